"""The heading of each column, gathered from one or several rows, and what it says."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.footnotes import with_footnotes
from malaria_planner.io.cases.cells.meaning import Meaning, combine, heading_of, meaning_of
from malaria_planner.io.cases.cells.period_series import as_reporting_periods, read_series, with_months_spelt
from malaria_planner.io.cases.cells.periods import Period, split_period, within
from malaria_planner.io.cases.grid.sheet import Cell, column_letters, shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.table_blocks import Block, Kind, kind_of, numbered_run
from malaria_planner.io.cases.options import Role


@dataclass(eq=False)
class Column:
    index: int
    levels: list[str] = field(default_factory=list)  # the heading's rows from the top, without the period
    heading: str = ""
    period: Period | None = None
    meaning: Meaning = field(default_factory=Meaning)
    area: str = ""
    role: Role = "ignore"
    kind: str = ""  # what the heading calls it: a key of the vocabulary's HEADING_WORDS
    content: str = ""  # what most of its cells are: "numbers", "periods", "flags", "measures", "text" or ""
    chosen: bool = False  # the user gave it its role
    key: str = ""  # under which the user's choice is kept
    piece: int | None = None  # which figure of its cells it stands for, where they hold two
    second: Column | None = None  # stands for the second figures

    @property
    def words(self) -> str:
        return " ".join(self.levels)

    @property
    def name(self) -> str:
        return self.heading or self._letter

    @property
    def names(self) -> list[str]:
        return [name for name in (self.key, self.heading, self.words, *self.levels, self._letter) if name]

    @property
    def _letter(self) -> str:
        return _("column {letter}").format(letter=column_letters(self.index))


def read_headings(block: Block, indices: list[int], log: ImportLog) -> list[Column]:
    """`indices` are those of the columns that hold anything."""
    rows = [with_months_spelt(_spread_row(block, depth)) for depth in range(len(block.heading))]
    columns = [Column(index) for index in indices]
    for cells in rows:
        unit = numbered_run(list(cells.values()))
        found = read_series(cells.values(), unit, log.options.year_start, block.sheet.place, log.ask)
        found = with_footnotes(as_reporting_periods(found), block.sheet)
        for column in columns:
            if (cell := cells.get(column.index)) is None or shown(cell) in column.levels:
                continue
            period, text = (found[cell], "") if cell in found else split_period(shown(cell))
            column.heading = f"{column.heading} {shown(cell)}".strip()
            column.period = within(period, column.period)
            column.levels += [text] if text else []
    for column in columns:
        column.meaning = combine(map(meaning_of, column.levels))
        column.kind = next((kind for text in reversed(column.levels) if (kind := heading_of(text).kind)), "")
    return columns


def _spread_row(block: Block, depth: int) -> dict[int, Cell]:
    """An upper heading covers the columns up to the next one, as it did before a CSV export undid its merging."""
    sheet, row = block.sheet, block.heading[depth]
    cells: dict[int, Cell] = {
        column: cell for column in block.columns if (cell := sheet.spread(row, column)) is not None
    }
    if depth == len(block.heading) - 1 or any(merge.top == row and merge.right > merge.left for merge in sheet.merges):
        return cells
    below = _spread_row(block, depth + 1)
    times = Counter(below.values())
    upper: Cell = None
    for column in block.columns:
        if column in cells:
            upper = cells[column] if column in below else None
        elif upper is not None and column in below and (times[below[column]] > 1 or _covers(upper, below[column])):
            cells[column] = upper
        else:
            upper = None
    return cells


def _covers(upper: Cell, lower: Cell) -> bool:
    outer, inner = meaning_of(shown(upper)), meaning_of(shown(lower))
    if kind_of(upper) is not Kind.TEXT or not inner.is_specific:
        return True
    return inner.measure not in ("deaths", "population") and outer.measure in (None, "total", "local", "deaths")
