"""Tables as spreadsheets want them: one number a cell."""

import math

from malaria_planner.base.language import _
from malaria_planner.base.numbers import Band
from malaria_planner.io.document import Cell, Column, Table


def flattened(table: Table) -> Table:
    """Each column that holds bands becomes three. Numbers that are not finite become unknown."""
    banded = [any(isinstance(row[index], Band) for row in table.rows) for index in range(len(table.columns))]
    columns: list[Column] = []
    for column, has_bands in zip(table.columns, banded, strict=True):
        headings = band_headings(column.heading) if has_bands else (column.heading,)
        columns += [Column(heading, column.format) for heading in headings]
    rows = tuple(
        tuple(known(part) for cell, has_bands in zip(row, banded, strict=True) for part in _parts(cell, has_bands))
        for row in table.rows
    )
    return Table(table.title, tuple(columns), rows, table.note)


def band_headings(heading: str) -> tuple[str, str, str]:
    return heading, _("{heading}: low").format(heading=heading), _("{heading}: high").format(heading=heading)


def known(cell: Cell) -> Cell:
    return cell if cell is None or isinstance(cell, str | Band) or math.isfinite(cell) else None


def _parts(cell: Cell, has_bands: bool) -> tuple[Cell, ...]:
    if isinstance(cell, Band):
        return cell.median, cell.low, cell.high
    return (cell, None, None) if has_bands else (cell,)
