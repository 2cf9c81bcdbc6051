"""Two figures in one cell: "352 (42)" under "Cases (imported)", or "310/42" under "Local/Imported"."""

from __future__ import annotations

import re
from dataclasses import replace

from malaria_planner.io.cases.cells.meaning import combine, meaning_of
from malaria_planner.io.cases.cells.number_text import read_number
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.layout.headings import SheetColumn

_PAIR = re.compile(r"([^()/]*?) ?(?:\(([^()]+)\)|/ ?([^()/]+))")


def piece_of(cell: Cell, piece: int | None) -> Cell:
    """A figure that stands alone is the first of its pair."""
    if piece is None:
        return cell
    found = _PAIR.fullmatch(cell) if isinstance(cell, str) else None
    if not found or read_number(found[1]) is None:
        return None if piece else cell
    return (found[2] or found[3]) if piece else found[1]


def note_pair(column: SheetColumn, cells: list[Cell]) -> None:
    """Gives the column the meaning of its first figures, and `second` that of the others."""
    found = _PAIR.fullmatch(column.levels[-1]) if column.levels else None
    if not found or not any(read_number(shown(piece_of(cell, 1)).rstrip(" %")) is not None for cell in cells):
        return
    outer = [meaning_of(text) for text in column.levels[:-1]]
    first, other = combine([*outer, meaning_of(found[1])]), meaning_of(found[2] or found[3])
    if other.measure or other.not_count:
        is_within = bool(found[2]) and other.measure == "deaths"
        second = combine([first, other]) if is_within else combine([*outer, other])
        column.meaning, column.piece = first, 0
        column.second = replace(column, meaning=second, piece=1)


def with_seconds(columns: list[SheetColumn]) -> list[SheetColumn]:
    seconds = [
        replace(column.second, period=column.period, area=column.area, role=column.second.meaning.measure)
        for column in columns
        if column.second and column.second.meaning.measure and not column.second.meaning.not_count
    ]
    return [*columns, *seconds]
