"""Every result in every format. Each format's code is imported only when it is asked for."""

import html

from axiomcheck._formats import json_results
from axiomcheck._formats.json_elections import dumps
from axiomcheck._model.city import Audit
from axiomcheck._model.results import Cell, Table, Witness
from axiomcheck._report import text
from axiomcheck._report.audit_reports import audit_report
from axiomcheck._report.witness_prose import WitnessWriter

SUFFIXES = {"json": "json", "markdown": "md", "html": "html", "latex": "tex", "csv": "csv"}


def as_text(result: object) -> str:
    if isinstance(result, Witness):
        return "\n".join(map(text.wrapped, WitnessWriter().witness(result)))
    if isinstance(result, Cell):
        reading = f"\n  Ties are read as '{result.ties}'."
        return text.cell_text(result, explain=True) + reading
    assert isinstance(result, Table | Audit)
    return rendered(result, "text").rstrip("\n")


def as_json(result: object) -> str:
    if isinstance(result, Witness):
        return dumps(json_results.witness_to(result))
    if isinstance(result, Cell):
        return dumps(json_results.cell_to(result))
    if isinstance(result, Table):
        return dumps(json_results.table_to(result))
    assert isinstance(result, Audit)
    return rendered(result, "json").rstrip("\n")


def as_html(result: object) -> str:
    from axiomcheck._report.html import notebook_html

    if isinstance(result, Table | Cell | Witness):
        return notebook_html(result)
    return f"<pre>{html.escape(as_text(result))}</pre>"


def rendered(result: Table | Audit, form: str, explain: bool = False) -> str:
    """`explain` adds proofs to LaTeX. Markdown, HTML and JSON always have them."""
    if isinstance(result, Audit):
        return "".join(audit_report(result, form))
    if form == "json":
        return as_json(result) + "\n"
    if form == "text":
        return text.table_text(result)
    if form == "markdown":
        from axiomcheck._report.markdown import table_markdown

        return table_markdown(result)
    if form == "csv":
        from axiomcheck._report.spreadsheet import table_csv

        return table_csv(result)
    if form == "latex":
        from axiomcheck._report.latex import table_latex

        return table_latex(result, explain)
    from axiomcheck._report.html import table_html

    return table_html(result)
