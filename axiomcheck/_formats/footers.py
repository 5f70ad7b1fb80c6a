"""Rows below a table that are no part of it, such as a spreadsheet's totals."""

import re

from axiomcheck._formats.sections import Rows

_TOTAL = re.compile(
    r"(?i)(grand |sub)?(totals?|sum|count|totaal|totale|summe|gesamt|suma|razem|ogółem|łącznie"
    r"|összesen)\b[^-_]*"
)


def _label(cells: list[str]) -> str:
    return next(filter(None, map(str.strip, cells)), "")


def _is_prose(label: str) -> bool:
    return bool(re.fullmatch(r"\D+|.*[\s:].*", label))


def below_projects(projects: Rows, votes: Rows) -> list[int]:
    """The lines of the last rows that are labelled as totals, and that no vote names."""
    footer = []
    for number, cells in projects.backwards():
        label, place = _label(cells), projects.columns.index("project_id")
        item = "".join(cells[place : place + 1]).strip()
        if not _TOTAL.fullmatch(label) or item not in ("", label) or votes.mentions(label):
            break
        footer.append(number)
    return footer[::-1]


def below_votes(votes: Rows, items: list[str], ends_a_line: bool) -> list[int]:
    """The lines of the last rows that are totals, or that have words and no vote.

    Words mark a footer only where the voters above are numbered, and not named.
    """
    at = votes.columns.index("vote")
    totals: list[int] = []
    footer: list[int] = []
    for number, cells in votes.backwards():
        label, vote = _label(cells), "".join(cells[at : at + 1]).strip()
        is_total = bool(_TOTAL.fullmatch(label)) and label not in items
        # A last row with no line end may be what is left of a vote that was cut off.
        is_remark = not vote and _is_prose(label) and (ends_a_line or len(cells) > at)
        if not (is_total or is_remark):
            break
        if is_total and totals == footer:
            totals.append(number)
        footer.append(number)
    if footer != totals:
        above = [_label(cells) for number, cells in votes if number < footer[-1]]
        if not above or any(map(_is_prose, above)):
            return totals[::-1]
    return footer[::-1]
