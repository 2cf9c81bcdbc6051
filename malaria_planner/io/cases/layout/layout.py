"""A table on a sheet, with the role of each of its columns and what became of each cell."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.layout.account import CellAccount, Reason, why_ignored
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.table_blocks import Block
from malaria_planner.io.cases.options import Role
from malaria_planner.io.cases.table import MEASURES


@dataclass
class RowAnswers:
    """What the user's answers say about a table's rows."""

    roles: dict[str, Role] = field(default_factory=dict)  # by the label of a row
    only: tuple[SheetColumn, Cell] | None = None  # rows with any other cell in this column are left out
    adds_repeats: bool = False
    captions_are_parents: bool = False  # a line above a group of rows names their wider area
    without_area: str = ""  # what a row that names no area is: "above", "unknown", or else left out
    subtotals: set[str] = field(default_factory=set)  # areas that only add up others


class ReadAgain(Exception):
    """An answer has changed the layout of the table that is being read."""


@dataclass(eq=False)
class Layout:
    block: Block
    columns: list[SheetColumn]
    samples: dict[int, list[Cell]] = field(repr=False)
    line_list: bool = False
    parents: list[SheetColumn] = field(default_factory=list)  # the wider areas, the nearest first
    code: SheetColumn | None = None  # each area's code, beside its name
    level: SheetColumn | None = None  # says whether a row is a country, a region or the world
    answers: RowAnswers = field(default_factory=RowAnswers)
    account: CellAccount = field(default_factory=CellAccount, repr=False)

    def having(self, *roles: str) -> list[SheetColumn]:
        return [column for column in self.columns if column.role in roles]

    @property
    def counts(self) -> list[SheetColumn]:
        return self.having("value", *MEASURES)

    @property
    def is_our_own(self) -> bool:
        """The data sheet of an exported workbook."""
        return {"label", "incomplete"} <= {column.kind for column in self.columns}

    def choosable(self) -> Iterator[tuple[SheetColumn, str]]:
        """Every text by which the user can give a role: headings, and the labels of rows."""
        for column in self.columns:
            yield from ((column, name) for name in column.names)
            if column.role in ("indicator", "classification"):
                yield from ((column, shown(cell)) for cell in set(self.known(column)))

    def why_unused(self, row: int, index: int) -> Reason | None:
        """Why a cell of the body was not used, or None if it was."""
        column = next((column for column in self.columns if column.index == index), None)
        if column is None:
            return Reason.OUTSIDE
        if column.role == "ignore" and column is not self.code and column not in self.parents:
            return why_ignored(column)
        if column.role in ("value", *MEASURES) and not self.line_list:
            return self.account.reason(row, index)
        return self.account.whole or self.account.rows.get(row)

    def known(self, column: SheetColumn) -> list[Cell]:
        return [cell for cell in self.samples[column.index] if cell is not None]

    def variety(self, column: SheetColumn) -> int:
        return len(set(self.known(column)))
