"""Messages say what is so, and advise only what the reader can do."""

from pathlib import Path

import pytest

from axiomcheck import Election, Objection, Outcome, axiom, check

TOWN = Path(__file__).parents[2] / "docs" / "examples" / "town.pb"
NO_TIME = ("--timeout", "0.000001")


def test_an_audit_that_decides_nothing_says_so(cli):
    done = cli("audit", TOWN, "--rule", "mes-cost-add1", "--axioms", "pareto-cost", *NO_TIME)
    assert done.status == 3
    assert "Nothing was decided" in done.out and "nothing was decided" in done.err


@pytest.mark.parametrize("form", ["text", "markdown", "latex", "csv", "html"])
def test_a_given_outcome_is_not_said_to_win(form, cli):
    done = cli("audit", TOWN, "--outcome", "pool,trees", "--axioms", "exhaustive", "--format", form)
    assert "Given outcome" in done.out and "winning budget" not in done.out.lower()


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("check mes-cost ejr-plus", "did you mean 'ejr-plus-cost' or 'ejr-plus-card'?"),
        ("check mes-cost EJR+", "'ejr-plus-cost'"),
        ("check cost_mes limit", "did you mean 'mes-cost'?"),
        ("check mes-cost-add1:size=2 limit", "(choose from step)"),
        ("table --ties first", "(choose from possible, necessary, unique, order)"),
        ("list --all", "--format, --load"),
    ],
)
def test_an_unknown_name_gets_the_near_ones_and_a_short_list(words, said, cli):
    assert cli(*words.split()).refused(said)


@pytest.mark.parametrize(
    ("rule", "said"), [("mes-cost-add1u", "in stages"), ("mes-cost-add1", "is rerun")]
)
def test_a_composed_rule_is_called_what_it_is(rule, said):
    notes = " ".join(check(rule, "limit", engine="smt").notes)
    assert said in notes and "plain Python" not in notes


def test_only_a_users_own_definition_gets_advice():
    @axiom
    def thrifty(election: Election, outcome: Outcome):
        """Something is left."""
        if election.cost(outcome) >= election.limit:
            yield Objection(True, "nothing is left.")

    assert "; use if_else" in " ".join(check("max-card", thrifty, engine="smt").notes)
    notes = " ".join(check("max-card", "priceable-strong", engine="smt").notes)
    assert "cannot" in notes and "; use" not in notes
