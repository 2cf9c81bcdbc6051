"""A table on a sheet, with the role of each of its columns."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.layout.headings import Column
from malaria_planner.io.cases.layout.table_blocks import Block
from malaria_planner.io.cases.table import MEASURES


@dataclass(eq=False)
class Layout:
    block: Block
    columns: list[Column]
    samples: dict[int, list[Cell]] = field(repr=False)
    line_list: bool = False
    parent: Column | None = None  # the wider area, which tells two districts of one name apart
    level: Column | None = None  # says whether a row is a country, a region or the world

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    @property
    def counts(self) -> list[Column]:
        return self.having("value", *MEASURES)

    @property
    def is_our_own(self) -> bool:
        """The data sheet of an exported workbook."""
        return {"label", "incomplete"} <= {column.kind for column in self.columns}

    def choosable(self) -> Iterator[tuple[Column, str]]:
        """Every text by which the user can give a role: headings, and the labels of rows."""
        for column in self.columns:
            yield from ((column, name) for name in column.names)
            if column.role in ("indicator", "classification"):
                yield from ((column, shown(cell)) for cell in set(self.known(column)))

    def known(self, column: Column) -> list[Cell]:
        return [cell for cell in self.samples[column.index] if cell is not None]

    def variety(self, column: Column) -> int:
        return len(set(self.known(column)))
