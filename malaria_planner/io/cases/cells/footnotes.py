"""Footnotes that say that a marked year is not over: "2024*" above "* January to June only"."""

from __future__ import annotations

import re

from malaria_planner.io.cases.cells.periods import MONTHS, Period
from malaria_planner.io.cases.grid.sheet import Cell, Sheet
from malaria_planner.io.cases.names import fold, without_marks

_LAST_ROWS = 50
_PARTIAL = re.compile(r"\b(ytd|to date|so far|partial|incomplete|parcia\w+|incomplet\w*|partiel\w*|(week|seman\w+) \d)")
_UP_TO = re.compile(r"\b(to|until|through|as at|as of|only|ate|a|au|jusqu|apenas|seulement)\b")


def with_footnotes(found: dict[Cell, Period], sheet: Sheet) -> dict[Cell, Period]:
    marks = {cell: mark for cell in found if isinstance(cell, str) and (mark := _mark_of(cell))}
    if not marks:
        return found
    lines = (" ".join(cell for cell in row if isinstance(cell, str)) for row in sheet.rows[-_LAST_ROWS:])
    notes = [line for line in lines if line]
    partial = {
        cell: found[cell]._replace(partial=True)
        for cell, mark in marks.items()
        for note in notes
        if found[cell].unit == "year" and note.startswith(mark) and not note.startswith(mark + mark[-1])
        if _says_partial(fold(note), found[cell])
    }
    return found | partial


def _mark_of(text: str) -> str:
    return text.removeprefix(without_marks(text)).strip()


def _says_partial(note: str, period: Period) -> bool:
    if _PARTIAL.search(note):
        return True
    named = [MONTHS[word] for word in note.split() if word in MONTHS]
    if not named or not (_UP_TO.search(note) or len(named) == 2):
        return False
    if len(named) == 2:
        return (named[1] - named[0]) % 12 != 11
    last_year = (period.year or 0) + bool(period.label)
    is_later = any(int(year) > last_year for year in re.findall(r"\b\d{4}\b", note))  # the day of extraction
    return not is_later and (bool(period.label) or named[-1] != 12)
