"""Titles and footnotes that say that a year is not over: "2024*" above "* January to June only"."""

from __future__ import annotations

import re

from malaria_planner.io.cases.cells.periods import MONTHS, Period
from malaria_planner.io.cases.grid.sheet import Cell, Sheet
from malaria_planner.io.cases.names import fold, without_marks

_FIRST_ROWS, _LAST_ROWS = 10, 50
_NAMES_MONTH = re.compile(rf"\b(?:{'|'.join(MONTHS)})\b")
_ENDS_IN = re.compile(
    r"\b(?:up ?to|till|until|through|as (?:at|of|on)|ate|hasta(?: el)?|jusqu (?:en|au|a))(?: \d\d?(?: \w\w)?)? "
    rf"(?P<month>{'|'.join(MONTHS)})(?: de| \d\d?)? (?P<year>\d{{4}})\b"
)
_PARTIAL = re.compile(r"\b(ytd|to date|so far|partial|incomplete|parcia\w+|incomplet\w*|partiel\w*|(week|seman\w+) \d)")
_UP_TO = re.compile(r"\b(to|upto|till|until|through|as (at|of|on)|only|ate|hasta|a|au|jusqu|apenas|solo|seulement)\b")


def with_footnotes(found: dict[Cell, Period], sheet: Sheet) -> dict[Cell, Period]:
    found = _with_titles(found, sheet)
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


def _with_titles(found: dict[Cell, Period], sheet: Sheet) -> dict[Cell, Period]:
    """Under the title "Malaria cases up to August 2023", that year is not over."""
    if not any(period.unit == "year" for period in found.values()):
        return found
    rows = (*sheet.rows[:_FIRST_ROWS], *sheet.rows[-_LAST_ROWS:])
    lines = [fold(row[-1]) for row in rows if row.count(None) == len(row) - 1 and isinstance(row[-1], str)]
    ends = [end for line in lines if (end := _ENDS_IN.search(line)) and not _NAMES_MONTH.search(line[: end.start()])]
    unfinished = {Period(int(end["year"])) for end in ends if MONTHS[end["month"]] < 12}
    return {cell: period._replace(partial=True) if period in unfinished else period for cell, period in found.items()}


def _mark_of(text: str) -> str:
    return text.removeprefix(without_marks(text.rstrip("+£"))).strip()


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
