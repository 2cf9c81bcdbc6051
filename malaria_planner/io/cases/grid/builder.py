"""Gathers a file's cells into sheets, in memory that follows the filled cells and not the farthest one."""

from __future__ import annotations

import datetime as dt

from malaria_planner.io.cases.grid import limits
from malaria_planner.io.cases.grid.sheet import EPOCH_1900, Cell, Merge, Sheet

_NO_CELLS: list[Cell] = []  # stands for every empty row, and is never changed


class SheetBuilder:
    """Builds the sheets of one file, one after another, within the file's limits."""

    def __init__(self, file: str, epoch: dt.date = EPOCH_1900) -> None:
        self.file, self.epoch = file, epoch
        self.merges: list[Merge] = []
        self._rows: list[list[Cell]] = []
        self._cells = 0

    def put(self, row: int, column: int, cell: Cell) -> None:
        if cell is None:
            return
        if row >= len(self._rows) or not self._rows[row]:
            self.put_row(row, [None])
        cells = self._rows[row]
        if (more := column + 1 - len(cells)) > 0:
            self._cells += more
            limits.check_size(self.file, cells=self._cells)
            cells += [None] * more
        cells[column] = cell

    def put_row(self, row: int, cells: list[Cell], repeats: int = 1) -> None:
        if cells:
            self._cells += len(cells) * repeats
            limits.check_size(self.file, row + repeats, self._cells)
            self._rows += [_NO_CELLS] * (row - len(self._rows))
            self._rows[row : row + repeats] = [cells] * repeats

    def finish(self, name: str, hidden: bool = False) -> Sheet:
        sheet = Sheet(self.file, name, self._rows, tuple(self.merges), hidden, epoch=self.epoch)
        self._rows, self.merges = [], []
        return sheet
