"""The heading of each column, gathered from one or several rows, and what it says."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.date_steps import as_reporting_periods
from malaria_planner.io.cases.cells.footnotes import with_footnotes
from malaria_planner.io.cases.cells.meaning import Meaning, combine, heading_of, meaning_of
from malaria_planner.io.cases.cells.period_series import read_series, with_months_spelt
from malaria_planner.io.cases.cells.periods import Period, split_period, within
from malaria_planner.io.cases.grid.sheet import Cell, column_letters, shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.stray_headings import HeadingCell, StrayHeadings, merged_runs
from malaria_planner.io.cases.layout.table_blocks import Block, Kind, kind_of, numbered_run
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import Role
from malaria_planner.io.cases.table import MEASURES

_LONGEST_HEADING = 190


@dataclass(eq=False)
class SheetColumn:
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
    is_stray: bool = False  # it stands among periods, but is none
    origin: str | None = None  # the place of infection that its heading names; empty for the others or unknown
    is_total: bool = False  # it sums other columns, and serves to check them
    key: str = ""  # under which the user's choice is kept
    piece: int | None = None  # which figure of its cells it stands for, where they hold two
    second: SheetColumn | None = None  # stands for the second figures

    def choose(self, role: Role) -> None:
        """Gives it the role that the user chose."""
        self.role, self.chosen = role, True
        if role in MEASURES:
            self.meaning = Meaning(role, preferred=True, scale=self.meaning.scale)
        elif role == "value":
            self.meaning = Meaning()

    @property
    def answer(self) -> str:
        """Stands for this column in the answer to a question."""
        return "-".join(fold(self.words).split()) or column_letters(self.index)

    @property
    def words(self) -> str:
        return " ".join(self.levels)

    @property
    def name(self) -> str:
        return self.heading or self._letter

    @property
    def names(self) -> list[str]:
        return [
            name for name in (self.key, self.heading, self.words, *self.levels, self._letter, self.by_letter) if name
        ]

    @property
    def by_letter(self) -> str:
        """The same in every language, so that a role given by it still holds in another."""
        return f"column {column_letters(self.index)}"

    @property
    def _letter(self) -> str:
        return _("column {letter}").format(letter=column_letters(self.index))


def read_headings(block: Block, samples: dict[int, list[Cell]], log: ImportLog) -> list[SheetColumn]:
    """`samples` has some cells of each column that holds anything."""
    columns = {index: SheetColumn(index) for index in samples}
    around = " ".join(shown(cell) for row in (*block.above[-1:], *block.heading) for cell in block.filled(row).values())
    around = around[:_LONGEST_HEADING]
    for depth, row in enumerate(block.heading):
        cells = with_months_spelt(_spread_row(block, depth))
        found = read_series(cells.values(), numbered_run(list(cells.values())), block.sheet, log)
        found = with_footnotes(as_reporting_periods(found, around), block.sheet)
        read = []
        for index in columns:
            cell = cells.get(index)
            period, words = (found[cell], "") if cell in found else split_period(shown(cell))
            read.append(HeadingCell([index], shown(cell), period, words))
        is_merged = any(merge.top == row and merge.right > merge.left for merge in block.sheet.merges)
        read = merged_runs(read) if row != block.heading[-1] or is_merged else read
        StrayHeadings(block, row, samples, log).settle(read)
        for each, column in ((one, columns[index]) for one in read for index in one.columns):
            column.is_stray, column.is_total = column.is_stray or each.is_stray, column.is_total or each.is_total
            if each.text not in column.levels:
                column.heading = f"{column.heading} {each.text}".strip()
                column.period = within(each.period, column.period)
                column.levels += [each.words] if each.words and not each.is_total else []
    for column in columns.values():
        column.heading = block.sheet.as_written(column.heading)
        column.meaning = combine(map(meaning_of, column.levels))
        column.kind = next((kind for text in reversed(column.levels) if (kind := heading_of(text).kind)), "")
    return list(columns.values())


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
