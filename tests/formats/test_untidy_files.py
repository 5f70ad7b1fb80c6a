"""Pabulib files that spreadsheets and careless writers have changed."""

import pytest

from axiomcheck import Election, InputError, read_election

pytestmark = pytest.mark.filterwarnings("ignore:.*e.pb")

FILE = """META
key;value
num_projects;3
num_votes;4
budget;90
rule;greedy
vote_type;approval
PROJECTS
project_id;name;cost;votes;selected
1;Library;50;3;1
2;Bridge;70;2;0
3;Garden;40;1;1
VOTES
voter_id;vote
11;1,2
12;1,3
13;2
14;1
"""
COSTS = {"1": 50, "2": 70, "3": 40}
BALLOTS = [["1", "2"], ["1", "3"], ["2"], ["1"]]
ELECTION = Election(90, COSTS, BALLOTS)
UNCOUNTED = FILE.replace("num_projects;3\nnum_votes;4\n", "")


@pytest.fixture
def run(cli, tmp_path):
    def run_city(text):
        (tmp_path / "e.pb").write_text(text, encoding="utf-8")
        return cli("run", "city", "e.pb", "--format", "json")

    return run_city


@pytest.fixture
def read(tmp_path):
    def election_in(text):
        (tmp_path / "e.pb").write_text(text, encoding="utf-8")
        return read_election(tmp_path / "e.pb")

    return election_in


def each_line(change, text=FILE):
    return "".join(change(line) + "\n" for line in text.splitlines())


def quoted(line):
    return '"' + line.replace('"', '""') + '"'


def titled(first, second="Bridge", text=FILE):
    return text.replace("Library", first).replace("Bridge", second)


LAYOUTS = {
    "every row in quotes": each_line(quoted),
    "rows with a comma in quotes": each_line(lambda line: quoted(line) if "," in line else line),
    "quotes within quoted rows": each_line(quoted, titled('"A; B"')),
    "notes beside the headings": each_line(lambda line: line + ";;seen" * line.isupper()),
    "notes after the headings": each_line(lambda line: line + " (final)" * line.isupper()),
    "a note beside META alone": FILE.replace("META\nkey;value", "META;draft"),
    "an empty column": each_line(lambda line: ";" + line),
    "two empty columns and tabs": each_line(lambda line: ";;" + line).replace(";", "\t"),
    "an empty column beside quoted rows": each_line(lambda line: "," + quoted(line)),
    "a title in brackets": "[2024] Results\n" + FILE,
    "a title in braces": "{draft}\n\n" + FILE,
    "bars": FILE.replace(";", "|"),
    "bars round rows with quotes": each_line("|{}|".format, titled('"A;B"')).replace(";", "|"),
    "counts with decimals": FILE.replace("votes;4", "votes;4,00").replace(";3;1", ";3.000;1"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_changes_nothing(layout, read, run):
    assert read(LAYOUTS[layout]) == ELECTION
    told = run(LAYOUTS[layout]).json
    assert (told["selected"], told["warnings"]) == (["1", "3"], [])


@pytest.mark.parametrize("count", ["4,00", "4.0", "4.000", "+4", "4e0", "1 004", "1,004"])
def test_a_cut_off_file_is_refused_however_its_count_is_written(count, run):
    text = FILE.replace("num_votes;4", f"num_votes;{count}").removesuffix("14;1\n")
    assert run(text).refused("line 4", "cut off")


def test_the_votes_column_exposes_a_cut_however_it_is_written(run):
    text = UNCOUNTED.replace(";3;1", ";3,00;1").removesuffix("14;1\n")
    assert "the votes column differs" in run(text).err


def test_a_note_beside_a_value_is_left_out(read, run):
    text = FILE.replace(";90", ";90;;agreed").replace("approval", "approval;seen")
    assert read(text) == ELECTION
    assert "line 5: the note beside budget is left out" in run(text).err


def test_a_count_that_is_no_number_is_not_passed_over(run):
    assert "num_votes is four" in run(FILE.replace("num_votes;4", "num_votes;four")).err


@pytest.mark.parametrize("text", [FILE, UNCOUNTED], ids=["counted", "uncounted"])
@pytest.mark.parametrize(
    "footer", ["Total;", "TOTAL;3", "Razem:;4", "Total", ";\nSum;6\nSource: town hall;", "End;"]
)
def test_a_footer_is_no_voter(text, footer, read, run):
    assert read(f"{text}{footer}\n") == ELECTION
    assert "left out" in run(f"{text}{footer}\n").err


def test_a_footer_is_no_project(read):
    for footer in ("Total;;160;6;2", ";Total;160;;"):
        assert read(UNCOUNTED.replace("VOTES", f"{footer}\nVOTES")) == ELECTION


def test_a_row_that_only_looks_like_a_footer_stays(read):
    with_empty = Election(90, COSTS, [*BALLOTS, []])
    assert read(FILE.replace("num_votes;4", "num_votes;5") + "Sum;\n") == with_empty
    assert read(UNCOUNTED + "15;\n") == with_empty
    assert read(UNCOUNTED.replace("11;", "Ann;") + "Bob;\n") == with_empty
    assert "sum" in read(UNCOUNTED.replace("3;Garden", "sum;Garden").replace("1,3", "1,sum")).items


@pytest.mark.parametrize("text", [FILE, UNCOUNTED], ids=["counted", "uncounted"])
@pytest.mark.parametrize(
    "titles",
    [
        ("Library; east wing", "A;B;C"),
        ("Library;2", "Bridge; 2025"),
        ("Library;", ";Bridge"),
        ('"Old library', 'Pipe 8"'),
        ('"Old; library', 'Pipe; 8"'),
        ('The "old"; library', '"Bridge'),
    ],
)
def test_titles_without_quotes(text, titles, read, run):
    assert read(titled(*titles, text)) == ELECTION
    assert run(titled(*titles, text)).json["selected"] == ["1", "3"]


def test_a_title_with_a_separator_before_an_empty_last_cell(read):
    assert read(titled("A; B").replace(";3;1", ";3;")) == ELECTION


def test_a_lone_quote_in_meta_does_not_take_in_a_heading(read):
    assert read(titled('Pipe 8"').replace("rule;", 'unit;"Town\nrule;')) == ELECTION


SHORT = "META\nbudget;9\nPROJECTS\nproject_id;name;cost\n{}\nVOTES\nvoter_id;vote\n1;a\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SHORT.format("a;Hall;5;7"), "line 5: 4 cells, but 3 columns"),
        (SHORT.format('a;"Hall;5\nb;Pipe";7'), "line 5: a quote takes in lines"),
        (titled('"A', 'B"').replace(";50;", ";-50;"), "a quote takes in further lines: line 10"),
        (each_line("{};;".format).replace(";50;", ";fifty;"), "line 10: the cost of '1'"),
        (FILE.replace("PROJECTS", "ITEMS"), "no line has that heading"),
        (FILE.replace("project_id;name;cost;votes;selected", "project_id:cost"), "put ';'"),
        (FILE.replace("VOTES", ";VOTES"), "line 13: the heading VOTES must start its line"),
        (FILE.replace("budget;90", "budget;90;now 80"), "line 5: the budget must be a plain"),
        ('[{"limit": 1', "not JSON .*cut off"),
        ('{"limit": 1,\n}', "not JSON .*comma"),
        ('{"limit": 1 // euros\n}', "not JSON .*comments"),
        ("{'limit': 1}", "not JSON .*double quotes"),
    ],
)
def test_a_refusal_names_the_cause(text, message, read):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("line", "ignored"),
    [
        ("max_sum_cost_per_category;50,40", True),
        ("min_sum_cost_per_category;10,10", True),
        ("budget_per_neighbourhood;50,40", True),
        ("max_project_cost;60", True),
        ("max_sum_cost;90", False),
        ("max_length_per_category;2", False),
        ("min_project_score_threshold;1", False),
    ],
)
def test_the_citys_rule_is_approximate_while_a_constraint_is_ignored(line, ignored, run, cli):
    done = run(FILE.replace("rule;", f"{line}\nrule;"))
    assert done.json["approximate"] == ignored
    assert (f"not modelled: {line.partition(';')[0]}" in done.err) == ignored
    audit = cli("audit", "e.pb", "--rule", "city", "--axioms", "exhaustive", "--format", "json")
    assert audit.json["files"][0]["approximate"] == ignored
