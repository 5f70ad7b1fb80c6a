"""An answer as text, Markdown, HTML, LaTeX or JSON."""

import html
import re
from collections.abc import Callable, Iterable
from pathlib import Path

from axiomcheck._formats.json_answers import answer_to
from axiomcheck._formats.json_elections import dumps
from axiomcheck._model.answers import Answer, Implication
from axiomcheck._report import latex, markdown, text
from axiomcheck._report import theory_prose as prose
from axiomcheck._report.theory_prose import Block, Grid, Line
from axiomcheck._report.verdict_phrases import MADE_BY


def _meanings(answer: Answer) -> list[str]:
    return [f"{name}: {meaning}" for name, meaning in answer.meanings.items() if meaning]


def _text_block(block: Block) -> str:
    if isinstance(block, str):
        return text.wrapped(block, 0, 0)
    if isinstance(block, Grid):
        return text.grid([list(map(text.printable, row)) for row in block.rows], block.headers)
    return "\n".join(
        text.wrapped(f"{line.number}. {line.text}", min(2 * line.depth, 20), 3) for line in block
    )


def as_text(answer: Answer, explain: bool = True) -> str:
    blocks = [prose.headline(answer), prose.statement(answer)]
    is_long = isinstance(answer, Implication) and answer.proof and answer.proof.steps
    evidence = (
        ["--explain prints the proof."] if is_long and not explain else prose.evidence(answer)
    )
    remarks = "\n".join(map(text.wrapped, prose.remarks(answer)))
    made = text.made_by(prose.command(answer))
    return (
        "\n\n".join(filter(None, [*map(_text_block, [*blocks, *evidence]), remarks, made])) + "\n"
    )


def markdown_block(block: Block) -> str:
    if isinstance(block, str):
        return markdown.escaped(block)
    if isinstance(block, Grid):
        return markdown.grid([list(map(markdown.escaped, r)) for r in block.rows], block.headers)
    return "\n".join(
        f"{'  ' * line.depth}- **{line.number}** {markdown.escaped(line.text)}" for line in block
    )


def as_markdown(answer: Answer) -> str:
    blocks = [
        f"# {markdown.escaped(prose.headline(answer))}",
        *map(markdown_block, [prose.statement(answer), *prose.evidence(answer)]),
        *map(markdown.escaped, prose.remarks(answer)),
        "## Definitions",
        markdown.bullets(_meanings(answer)),
        markdown.made_by(prose.command(answer)),
    ]
    return "\n\n".join(blocks) + "\n"


def _tag(name: str, content: str, attributes: str = "") -> str:
    return f"<{name}{attributes}>{html.escape(text.printable(content))}</{name}>"


def _html_block(block: Block) -> str:
    if isinstance(block, str):
        return _tag("p", block)
    if isinstance(block, Grid):
        head = "".join(_tag("th", header, ' scope="col"') for header in block.headers)
        rows = ("".join(_tag("td", cell) for cell in row) for row in block.rows)
        body = "\n".join(f"<tr>{row}</tr>" for row in [head, *rows])
        return f'<div class="scroll"><table class="matrix">\n{body}\n</table></div>'
    return "\n".join(
        f'<p style="margin-left:{min(line.depth, 8) * 1.5}rem">'
        f"{_tag('b', f'{line.number}.')} {_tag('span', line.text)}</p>"
        for line in block
    )


def html_fragment(answer: Answer, heading: str = "h4", kind: str = "fragment") -> str:
    colour = {"impossible": "violated", "possible": "proved"}.get(answer.verdict, answer.verdict)
    meanings = (_tag("dt", name) + _tag("dd", meaning) for name, meaning in answer.meanings.items())
    style = (Path(__file__).parent / "assets" / "style.css").read_text(encoding="utf-8")
    parts = [
        f'<div class="axiomcheck {kind}">\n<style>\n{style}</style>',
        _tag(heading, prose.headline(answer)),
        _tag("p", prose.statement(answer), f' class="verdict {colour}"'),
        f'<dl class="meanings">{"".join(meanings)}</dl>',
        *map(_html_block, prose.evidence(answer)),
        *(_tag("p", remark, ' class="remark"') for remark in prose.remarks(answer)),
        f"<footer>{MADE_BY} {_tag('code', prose.command(answer))}</footer>\n</div>\n",
    ]
    return "\n".join(parts).encode("ascii", "xmlcharrefreplace").decode()


def as_html(answer: Answer) -> str:
    title = _tag("title", prose.headline(answer)).encode("ascii", "xmlcharrefreplace").decode()
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
        f"{title}\n</head>\n<body>\n<main>\n{html_fragment(answer, 'h1', 'page')}</main>\n"
        "</body>\n</html>\n"
    )


_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[margin=2.5cm]{geometry}
\usepackage{amsmath,amssymb,amsthm,booktabs,longtable}
\newtheorem{proposition}{Proposition}
\sloppy
\begin{document}"""
_MATHEMATICS = r"\{(?:[a-z]\d*(?:, [a-z]\d*)*)?\}|\bE\d+\b|(?<=\d )x(?= \{)|[<>]=?"
_ITEM = r"\b(?=[a-h])a?b?c?d?e?f?g?h?\d*(?!\w)"
"""Items are lettered, and a merged one spells out its members in their order."""


def _formula(piece: str) -> str:
    signs = {"x": r"\times", "<=": r"\leq", ">=": r"\geq"}
    piece = signs.get(piece) or piece.replace("{", r"\{").replace("}", r"\}")
    return "$" + re.sub(r"(\d+)", r"_{\1}", piece) + "$"


def _typeset(sentence: str, items: bool = False) -> str:
    pieces = re.split(f"({_MATHEMATICS}{f'|{_ITEM}' * items})", sentence)
    return "".join(_formula(p) if at % 2 else latex.escaped(p) for at, p in enumerate(pieces))


def _latex_line(line: Line) -> str:
    said = _typeset(line.lead) + _typeset(line.change, items=True) + _typeset(line.rest)
    indent = rf"\leftskip={min(line.depth, 8) * 1.5}em"
    return rf"{{{indent}\noindent\textbf{{{line.number}.}} {said}\par}}\smallskip"


def _latex_block(block: Block) -> str:
    if isinstance(block, str):
        return _typeset(block)
    if not isinstance(block, Grid):
        return "\n".join(map(_latex_line, block))
    head, *rows = (" & ".join(map(_typeset, row)) + r" \\" for row in [block.headers, *block.rows])
    lines = [r"\toprule", head, r"\midrule", *rows, r"\bottomrule"]
    return "\n".join(
        [rf"\begin{{longtable}}{{{'l' * len(block.headers)}}}", *lines, r"\end{longtable}"]
    )


def _environment(name: str, blocks: Iterable[str]) -> str:
    return f"\\begin{{{name}}}\n" + "\n\n".join(blocks) + f"\n\\end{{{name}}}"


def as_latex(answer: Answer) -> str:
    claim, shown = [_typeset(prose.statement(answer))], [*map(_latex_block, prose.evidence(answer))]
    if answer.verdict in ("impossible", "possible", "proved", "violated"):
        claim, shown = [_environment("proposition", claim)], [_environment("proof", shown)]
    command = latex.escaped(prose.command(answer)).replace(",", r",\allowbreak{}")
    blocks = [
        _PREAMBLE,
        *(rf"\noindent {_typeset(meaning)}" for meaning in _meanings(answer)),
        *claim,
        *shown,
        *map(_typeset, prose.remarks(answer)),
        rf"\bigskip\noindent {latex.escaped(MADE_BY)} {{\raggedright\texttt{{{command}}}\par}}",
        r"\end{document}",
    ]
    return "\n\n".join(blocks) + "\n"


def as_json(answer: Answer) -> str:
    return dumps(answer_to(answer)) + "\n"


FORMATS: dict[str, Callable[[Answer], str]] = {
    "text": as_text,
    "json": as_json,
    "markdown": as_markdown,
    "latex": as_latex,
    "html": as_html,
}


def shown(form: str, answer: Answer) -> str:
    """For `print`, a notebook, and `to_json`."""
    return html_fragment(answer) if form == "html" else FORMATS[form](answer).rstrip("\n")
