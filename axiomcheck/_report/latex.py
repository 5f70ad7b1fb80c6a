"""Results as a LaTeX document, whose table and examples can be pasted into a paper."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from axiomcheck._model.city import Audit
from axiomcheck._model.grammar import counted, listed
from axiomcheck._model.instance import Instance
from axiomcheck._model.results import Cell, Proof, Scene, Table, Witness
from axiomcheck._numbers.amounts import written
from axiomcheck._report import verdict_phrases as phrases
from axiomcheck._report.audit_summary import Summary
from axiomcheck._report.text import printable
from axiomcheck._report.witness_prose import WitnessWriter, other_witness

_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[margin=2.5cm]{geometry}
\usepackage{amsmath,amssymb,amsthm,booktabs,graphicx}
\theoremstyle{definition}
\newtheorem{example}{Example}
\sloppy
\begin{document}"""

_SPECIAL = {char: f"\\{char}" for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "[": "{[}",
    "]": "{]}",
}
_TYPESETTABLE = re.compile(r"[ -~¡-ÿ–—‘’‚“”„…€]|(?![ĦħĸĿŀŉŦŧ])[Ā-ž]|[Ș-ț]")

# The paper's notation. It is for display only.
_APPROACHES = {"max": "m", "greedy": "g", "prop": "p"}
_SATISFACTIONS = {"card": "|B_v|", "cover": r"\mathbf{1}_{|B_v|>0}", "cost": "c(B_v)"}
_MARKS = {
    "proved": r"$\checkmark$",
    "violated": r"$\times$",
    "bounded": r"$\leq {}$",
    "enumerated": r"$(\leq {})$",
    "unrefuted": r"$\sim$",
    "unknown": "?",
    "error": "error",
}
_COLUMNS_A_TABLE = 9
_SIGNS = {"<=": r"\leq", ">=": r"\geq", "!=": r"\neq", "<": "<", ">": ">", "*": r"\cdot"}


def escaped(text: str) -> str:
    """What pdfLaTeX has no glyph for is given by its code point."""
    chars = unicodedata.normalize("NFC", printable(text)).replace("\xa0", " ")
    safe = (_SPECIAL.get(c, c) if _TYPESETTABLE.match(c) else f"(U+{ord(c):04X})" for c in chars)
    return re.sub(r"([-,'])(?=\1)", r"\1{}", "".join(safe))


def _rule(name: str) -> str:
    approach, _, satisfaction = name.partition("-")
    if approach in _APPROACHES and satisfaction in _SATISFACTIONS:
        return rf"$\mathcal{{R}}^{_APPROACHES[approach]}_{{{_SATISFACTIONS[satisfaction]}}}$"
    return rf"\textsf{{{escaped(name)}}}"


def _item(name: str) -> str:
    if match := re.fullmatch(r"([a-z]+)(\d*)", name):
        stem = match[1] if len(match[1]) == 1 else rf"\mathit{{{match[1]}}}"
        return f"{stem}_{{{match[2]}}}" if match[2] else stem
    return rf"\text{{{escaped(name)}}}"


def _set(election: Instance, items: Iterable[str]) -> str:
    return rf"$\{{{', '.join(map(_item, election.ordered(items)))}\}}$"


def _sentence(text: str, witness: Witness) -> str:
    """One of the witness's sentences, with its items set as mathematics."""
    items = {i for scene in (witness.before, witness.after) if scene for i in scene.instance.items}
    words = re.split(r"(\w+)", text)
    return "".join(f"${_item(word)}$" if word in items else escaped(word) for word in words)


def _winners(scene: Scene) -> str:
    sets = listed(_set(scene.instance, budget) for budget in scene.winners)
    if len(scene.winners) == 1:
        return f"the only winning budget is {sets}"
    return f"the winning budgets are {sets}"


def _setting(election: Instance) -> str:
    costs = listed(f"$c({_item(item)}) = {written(cost)}$" for item, cost in election.costs.items())
    votes = listed(
        f"{voters} voter{' who approves' if voters == 1 else 's who approve'} "
        f"{_set(election, items)}"
        for items, voters in election.ballots
    )
    return rf"{costs}, with limit $\ell = {written(election.limit)}$ and {votes}"


def _told(witness: Witness, ties: str) -> str:
    then, lines = "With ties broken by item order," if ties == "order" else "Then", []
    for number, scene in enumerate(witness.electorates, 1):
        lines.append(f"In electorate {number}, let {_setting(scene.instance)}.")
        lines.append(f"{then} {_winners(scene)}.")
    let = "Joined, they have" if witness.electorates else "Let"
    lines += [f"{let} {_setting(witness.before.instance)}.", f"{then} {_winners(witness.before)}."]
    if witness.after:
        lines.append(f"Now {_sentence(witness.action, witness)}")
        lines.append(f"After that, {_winners(witness.after)}.")
    fault = witness.fault.replace("Under", "under", 1).replace("The outcome", "the outcome", 1)
    return "\n".join([*lines, f"So {_sentence(fault, witness)}"])


def _remarks(cell: Cell) -> list[str]:
    """All but the disagreement with the paper, which has a paragraph under the table."""
    return _lines(r for r in phrases.remarks(cell) if r != phrases.disagreement(cell))


def _lines(sentences: Iterable[str]) -> list[str]:
    lines = (line.strip() for sentence in sentences for line in sentence.splitlines())
    return [_with_code(line) for line in lines if line]


def _with_code(line: str) -> str:
    """An option in backticks, as in `neutral=True`, is set as code."""
    pieces = map(escaped, re.split(r"`(\w+=\w*)`", line))
    return "".join(rf"\texttt{{{piece}}}" if at % 2 else piece for at, piece in enumerate(pieces))


def _example(cell: Cell, witness: Witness) -> str:
    size = "minimal" if witness.minimal else "shrunk"
    body = [_told(witness, cell.ties)]
    body += [f"\n{escaped(ties)}"] if (ties := phrases.without_ties(cell)) else []
    body += [_told(other, "unique")] if (other := other_witness(cell)) else []
    body += ["", rf"Ties are read as \emph{{{cell.ties}}}.", *_remarks(cell)]
    what = escaped(cell.axiom + phrases.in_domain(cell.domain))
    title = f"{_rule(cell.rule)} violates {what}; {size} witness"
    return "\n".join([rf"\begin{{example}}[{{{title}}}]", *body, r"\end{example}"])


def _prose(text: str) -> str:
    """A paragraph of a proof, with its signs, powers and quotation marks typeset."""

    def typeset(piece: str) -> str:
        if piece in _SIGNS:
            return f"${_SIGNS[piece]}$"
        if re.fullmatch(r"\^\d+", piece):
            return f"$^{{{piece[1:]}}}$"
        return f"``{escaped(piece[1:-1])}''" if re.fullmatch('".+"', piece) else escaped(piece)

    return "".join(map(typeset, re.split(r'([<>!]=|[<>*]|\^\d+|"[^"]+")', text)))


def _proposition(table: Table, cell: Cell, proof: Proof) -> str:
    meanings = (
        (cell.rule, table.rule_meanings[cell.rule]),
        (cell.axiom, table.axiom_meanings[cell.axiom]),
        *table.domain_meanings.items(),
    )
    steps = [rf"\item \emph{{{escaped(step.name)}.}} {_prose(step.claim)}" for step in proof.steps]
    lines = [
        *(rf"\noindent\textsf{{{escaped(name)}}}: {_prose(m)}\par" for name, m in meanings if m),
        r"\begin{proposition}",
        rf"{_rule(cell.rule)} satisfies {escaped(cell.axiom)}, with ties read as "
        rf"\emph{{{cell.ties}}}, in every election{escaped(phrases.in_domain(cell.domain))} "
        "with a voter, positive whole costs and a positive whole limit.",
        r"\end{proposition}",
        r"\begin{proof}",
        "\n\n".join(map(_prose, proof.argument.split("\n\n"))),
    ]
    if steps:
        lines += ["", "Steps that Z3 discharged:", r"\begin{enumerate}", *steps]
        lines.append(r"\qedhere\end{enumerate}")
    return "\n".join([*lines, r"\end{proof}"])


def _mark(cell: Cell) -> str:
    mark = _MARKS[phrases.kind_of(cell)].replace("{}", str(cell.bounds and cell.bounds.items))
    return mark + r"\rlap{$^{*}$}" * cell.disagrees


def _tabular(columns: str, header: list[str], rows: Iterable[list[str]]) -> str:
    body = ["{}" * row[0].startswith("*") + " & ".join(row) + r" \\" for row in [header, *rows]]
    lines = [r"\toprule", body[0], r"\midrule", *body[1:], r"\bottomrule"]
    return "\n".join([rf"\begin{{tabular}}{{{columns}}}", *lines, r"\end{tabular}"])


def _tables(table: Table) -> Iterator[str]:
    ties, complexity = table.settings.ties, phrases.complexity_row(table)
    for start in range(0, len(table.rules), _COLUMNS_A_TABLE):
        rules = table.rules[start : start + _COLUMNS_A_TABLE]
        cells = [table[rule, axiom] for rule in rules for axiom in table.axioms]
        rows = [[escaped(a), *(_mark(table[rule, a]) for rule in rules)] for a in table.axioms]
        meanings = phrases.legend(cells).items()
        legend = [f"{_MARKS[kind].replace('{}', 'N')}: {escaped(m)}." for kind, m in meanings]
        if complexity and any(cited := complexity[start : start + _COLUMNS_A_TABLE]):
            rows.insert(0, [r"complexity$^{\dagger}$", *cited])
            legend.append(r"$\dagger$: cited from Faliszewski and Talmon, not checked.")
        if any(cell.disagrees for cell in cells):
            legend.append("$*$: disagrees with Faliszewski and Talmon.")
        grid = _tabular("l" + "c" * len(rules), ["", *map(_rule, rules)], rows)
        reading = rf"Ties are read as \emph{{{ties}}}: {phrases.READINGS[ties]}."
        reading = " ".join([*map(escaped, phrases.restriction(table)), reading])
        box = rf"\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{{grid}}}"
        caption = rf"\caption{{Properties of budgeting rules. {reading} {' '.join(legend)}}}"
        yield "\n".join([r"\begin{table}[!ht]", r"\centering", box, caption, r"\end{table}"])


def _document(blocks: list[str], result: Table | Audit) -> str:
    return "\n\n".join([_PREAMBLE, *blocks, _ending(result)])


def _ending(result: Table | Audit) -> str:
    command = escaped(phrases.command(result)).replace(",", r",\allowbreak{}")
    made = rf"\bigskip\noindent {escaped(phrases.MADE_BY)} {{\raggedright\texttt{{{command}}}\par}}"
    return "\n\n".join([made, r"\end{document}"]) + "\n"


def table_latex(table: Table, explain: bool = False) -> str:
    blocks = [*_tables(table), *map(escaped, phrases.coincidences(table))]
    blocks += [escaped(phrases.disagreement(cell)) for cell in table if cell.disagrees]
    blocks += [_example(cell, cell.witness) for cell in table if cell.witness]
    if proofs := [_proposition(table, c, c.proof) for c in table if explain and c.proof]:
        blocks += [r"\newtheorem{proposition}{Proposition}", *proofs]
    blocks += [
        "\n".join([escaped(f"{phrases.headline(cell)}."), *_remarks(cell)])
        for cell in table
        if not cell.witness and (cell.verdict != "proved" or _remarks(cell))
    ]
    return _document(blocks, table)


def audit_latex(audit: Audit) -> Iterator[str]:
    summary = Summary(audit)
    rows, headers = summary.table()
    set_rows = ([_rule(rule), *map(escaped, rest)] for rule, *rest in rows)
    grid = _tabular("l" * len(headers), headers, set_rows)
    box = rf"\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{{grid}}}"
    blocks = [r"\section*{Audit}", escaped(summary.totals), rf"\medskip\noindent{box}"]
    yield "\n\n".join([_PREAMBLE, *blocks, *map(escaped, summary.remarks), ""])
    for file in audit.files:
        blocks = [rf"\subsection*{{{escaped(file.title or file.file)}}}"]
        about = f"{file.file}; {counted(file.items, 'project')}, {counted(file.voters, 'voter')}"
        blocks += [escaped(f"Not audited: {file.error}" if file.error else f"File: {about}.")]
        blocks += [escaped(f"Warning: {warning}.") for warning in file.warnings]
        for cell in file.cells:
            told = "\n".join(_lines(WitnessWriter(file).cell(cell)))
            if cell.witness:
                title = f"{_rule(cell.rule)} violates {escaped(cell.axiom)}"
                blocks.append(f"\\begin{{example}}[{{{title}}}]\n{told}\n\\end{{example}}")
            else:
                blocks.append(f"{escaped(phrases.headline(cell))}. {told}")
        yield "\n\n".join([*blocks, ""])
    yield _ending(audit)
