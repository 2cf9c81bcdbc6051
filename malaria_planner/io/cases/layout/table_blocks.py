"""Finding the tables on a sheet: for each, the captions above it, its heading rows and its body."""

from __future__ import annotations

import datetime as dt
import itertools
import re
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import lru_cache

from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.cells.meaning import PERIOD_KINDS, Heading, heading_of, meaning_of
from malaria_planner.io.cases.cells.number_text import is_unknown, read_number
from malaria_planner.io.cases.cells.periods import read_period, split_period
from malaria_planner.io.cases.grid.sheet import Broken, Cell, Sheet, shown
from malaria_planner.io.cases.names import fold

_LABEL_KINDS = (*PERIOD_KINDS, "area", "facility", "indicator", "class")
_YEAR_AND_WORD = re.compile(r"(19|20)\d\d\W*[^\W\d]{3}")  # "2019 (local)" is a heading, not a count with a note
_HXL_TAG = re.compile(r"#[a-z][a-z\d_]*(?: ?\+\w+)*")
_SERIAL_DATES = (30_000, 55_000)  # 1982 to 2050
_MOST_HEADING_ROWS = 4
_LOOK_AHEAD = 25
_LONG_TABLE = 1000  # rows, after which only an empty row or its own headings end a table


class Kind(Enum):
    BLANK = auto()  # or a sign for "unknown"
    NUMBER = auto()
    YEAR = auto()  # a number that could also be a period
    PERIOD = auto()
    TEXT = auto()


@lru_cache(maxsize=65_536)
def kind_of(cell: Cell) -> Kind:
    if isinstance(cell, dt.date):
        return Kind.PERIOD
    if read_number(cell) is not None:
        if isinstance(cell, str) and _YEAR_AND_WORD.match(cell) and not read_period(cell):
            return Kind.TEXT
        return Kind.YEAR if read_period(cell) else Kind.NUMBER
    if isinstance(cell, Broken | float) or is_unknown(cell):
        return Kind.BLANK
    return Kind.PERIOD if read_period(cell) else Kind.TEXT


@dataclass
class Block:
    """Rows are listed by number, without the empty ones."""

    sheet: Sheet
    columns: range
    above: list[int]
    heading: list[int]
    body: list[int] = field(default_factory=list)
    beside_others: bool = False

    def filled(self, row: int) -> dict[int, Cell]:
        cells = self.sheet.rows[row][self.columns.start : self.columns.stop]
        return {column: cell for column, cell in enumerate(cells, self.columns.start) if cell is not None}


def is_labelled_line(cells: list[Cell]) -> bool:
    """Filled cells such as "District:", "Mopani"."""
    return len(cells) % 2 == 0 and all(isinstance(cell, str) and cell.endswith(":") for cell in cells[::2])


def numbered_run(cells: list[Cell]) -> str:
    """Gives "month", "week" or "date" where headings are only their numbers."""
    numbers = [number for cell in cells if kind_of(cell) is Kind.NUMBER and (number := read_number(cell))]
    if len(numbers) == 12 and all(later == earlier % 12 + 1 for earlier, later in itertools.pairwise(numbers)):
        return "month"
    steps = {later - earlier for earlier, later in itertools.pairwise(numbers)}
    is_regular = len(numbers) > 2 and (steps == {7} or steps <= {28, 29, 30, 31})
    if is_regular and _SERIAL_DATES[0] < numbers[0] < _SERIAL_DATES[1]:
        return "date"
    return "week" if len(numbers) in (52, 53) and numbers == list(range(1, len(numbers) + 1)) else ""


def _is_tags(row: list[Cell]) -> bool:
    """The row of HXL tags, such as #date+year, that humanitarian data sets have under their headings."""
    tags = [cell for cell in row if cell is not None]
    return len(tags) > 1 and all(isinstance(cell, str) and _HXL_TAG.fullmatch(cell) for cell in tags)


def _numbers_the_columns(row: list[Cell], below: list[Cell]) -> bool:
    """Official tables have a row of 1, 2, 3 under their headings, even over their names and years."""
    texts = [shown(cell).strip("()[]") for cell in row if cell is not None]
    if len(texts) < 3 or texts != [str(number) for number in range(1, len(texts) + 1)]:
        return False
    pairs = zip(row, below, strict=False)
    return any(cell is not None and kind_of(lower) in (Kind.TEXT, Kind.PERIOD) for cell, lower in pairs) or (
        len(texts) < 12 and kind_of(below[len(row) - len(texts)] if len(below) >= len(row) else None) is Kind.YEAR
    )


def _names_labels(cell: Cell) -> bool:
    return isinstance(cell, str) and heading_of(cell).pure and heading_of(cell).kind in _LABEL_KINDS


def _is_known(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return False
    return bool(heading_of(cell).kind or meaning_of(cell).says_something or split_period(cell)[0])


class _Scanner:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.used = [number for number, row in enumerate(sheet.rows) if row and not (number < 30 and _is_tags(row))]
        for number, below in itertools.pairwise(self.used[1:30]):
            if _numbers_the_columns(sheet.rows[number], sheet.rows[below]):
                self.used.remove(number)
        self.blocks: list[Block] = []
        self.loose: list[int] = []  # the rows before the first table
        self.dated_by: int | None = None  # the open table's column of periods

    def scan(self, progress: Progress) -> list[Block]:
        follows_data = False
        for position, number in enumerate(self.used):
            if position % 2048 == 0:
                progress.report(position / len(self.used))
            row = self.sheet.rows[number]
            block = self.blocks[-1] if self.blocks else None
            is_caption = row.count(None) == len(row) - 1
            if block and not block.body and self._continues_heading(block, position):
                block.heading.append(number)
                self._note_period_column(block)
            elif (
                not is_caption
                and (not block or not follows_data or not self.sheet.rows[number - 1] or self._may_restart(block, row))
                and self._is_heading(block, position)
            ):
                self._open(block, number)
                is_caption = True
            else:
                (block.body if block else self.loose).append(number)
            follows_data = not is_caption and not (isinstance(row[0], str) and row[0].endswith(":"))
        return self.blocks

    def _may_restart(self, block: Block, row: list[Cell]) -> bool:
        """A quick test, since it is made of every row."""
        for number in block.heading:
            if row[-1] == self.sheet.rows[number][-1] and row[1:] == self.sheet.rows[number][1:]:
                return True
        return len(block.body) < _LONG_TABLE and _names_labels(next(cell for cell in row if cell is not None))

    def _filled(self, number: int) -> dict[int, Cell]:
        return {column: cell for column, cell in enumerate(self.sheet.rows[number]) if cell is not None}

    def _numeric_below(self, position: int, rows: int = _LOOK_AHEAD) -> set[int]:
        return {
            column
            for number in self.used[position + 1 : position + 1 + rows]
            for column, cell in enumerate(self.sheet.rows[number])
            if kind_of(cell) in (Kind.NUMBER, Kind.YEAR)
        }

    def _is_dated(self, number: int) -> bool:
        return self.dated_by is not None and kind_of(self.sheet.cell(number, self.dated_by)) in (Kind.YEAR, Kind.PERIOD)

    def _is_heading(self, block: Block | None, position: int) -> bool:
        number = self.used[position]
        filled = self._filled(number)
        cells = list(filled.values())
        kinds = [kind_of(cell) for cell in cells]
        names_labels = kinds[0] is Kind.TEXT and _names_labels(cells[0])
        if Kind.NUMBER in kinds:
            has_mistyped_year = not block and kinds.count(Kind.NUMBER) == 1 and Kind.YEAR in kinds
            return bool(numbered_run(cells) or has_mistyped_year) and any(map(_names_labels, cells))
        if is_labelled_line(cells) or self._is_pair_above_table(filled, position):
            return False
        if Kind.YEAR in kinds or Kind.PERIOD in kinds:
            return self._is_row_of_periods(block, number, names_labels)
        texts = {column: cell for column, cell in filled.items() if kind_of(cell) is Kind.TEXT}
        if len(set(texts.values())) < 2:
            return False
        if not block:
            return any(map(_is_known, cells)) or bool(texts.keys() & self._numeric_below(position, 1))
        repeats = any(self.sheet.rows[number][1:] == self.sheet.rows[other][1:] for other in block.heading)
        numeric = self._numeric_below(position, 1)
        return names_labels or repeats or (len(numeric) > 1 and numeric - {min(numeric)} <= texts.keys())

    def _is_pair_above_table(self, filled: dict[int, Cell], position: int) -> bool:
        """A line such as "Province | Limpopo" or "Year | 2021", with the real headings still to come."""
        if len(filled) != 2:
            return False
        (column, name), (_next, value) = filled.items()
        if kind_of(name) is not Kind.TEXT:
            return False
        could_head = _is_known(value) or kind_of(value) is Kind.YEAR
        for number in self.used[position + 1 : position + 10]:
            below = self._filled(number)
            first, *others = below.values()
            kinds = [kind_of(cell) for cell in others]
            has_numbers = Kind.NUMBER in kinds or (
                kinds.count(Kind.YEAR) == 1 and could_head and not _names_labels(first)
            )
            if others and not has_numbers and (len(others) > 1 or column not in below):
                return column in below or not could_head
            is_detail = kind_of(first) is Kind.TEXT and (
                not could_head or meaning_of(str(first)).measure == "population"
            )
            if has_numbers and not (len(others) == 1 and is_detail):
                return False
        return False

    def _is_row_of_periods(self, block: Block | None, number: int, names_labels: bool) -> bool:
        cells = list(self._filled(number).values())
        found = [period for cell in cells if (period := read_period(cell))]
        years = sorted({period.year for period in found if period.year})
        steps = {later - earlier for earlier, later in itertools.pairwise(years)}
        if names_labels or any(map(_names_labels, cells[:3])):
            return True
        if not block:
            return max(steps, default=0) <= 10 and (len(found) > 1 or self.sheet.rows[number][0] is None)
        if any(found == [p for cell in self.sheet.rows[row] if (p := read_period(cell))] for row in block.heading):
            is_measure = isinstance(cells[0], str) and meaning_of(cells[0]).measure
            return not (is_measure and self.sheet.rows[number - 1])
        if self._is_dated(number) and (self.dated_by == min(self._filled(number)) or found[0].unit == "day"):
            return False
        return len(set(found)) >= 3 and steps <= {1}

    def _continues_heading(self, block: Block, position: int) -> bool:
        number = self.used[position]
        filled = self._filled(number)
        kinds = {column: kind_of(cell) for column, cell in filled.items()}
        if len(block.heading) >= _MOST_HEADING_ROWS or is_labelled_line(list(filled.values())):
            return False
        left = min(min(self._filled(row)) for row in block.heading)
        starts_blank = min(filled) > left or _names_labels(next(iter(filled.values())))
        if Kind.NUMBER in kinds.values():
            return starts_blank and bool(numbered_run(list(filled.values())))
        dated = [column for column, kind in kinds.items() if kind in (Kind.YEAR, Kind.PERIOD)]
        if Kind.YEAR in kinds.values() or self._is_dated(number):
            found = [read_period(filled[column]) for column in dated]
            years = [period.year for period in found if period and period.year]
            above_is_dated = any(kind_of(c) is Kind.YEAR for row in block.heading for c in self.sheet.rows[row])
            is_run = len(set(found)) > 1 and max(years, default=0) - min(years, default=0) <= 2 * len(found)
            return starts_blank and not above_is_dated and (is_run or not self._is_dated(number))
        worded = {column for column, kind in kinds.items() if kind is not Kind.BLANK and column > left}
        over_numbers = worded & self._numeric_below(position)
        if starts_blank:
            return bool(over_numbers) or sum(map(_names_labels, filled.values())) > 1
        return len({filled[column] for column in over_numbers}) > 1 and any(_is_known(filled[c]) for c in over_numbers)

    def _open(self, previous: Block | None, number: int) -> None:
        before = previous.body if previous else self.loose
        heading = [number]
        while before and len(heading) < _MOST_HEADING_ROWS and self._is_upper_heading(before[-1], heading[0]):
            heading.insert(0, before.pop())
        start = len(before) if previous else 0
        while start and self._is_caption(before[start - 1]):
            start -= 1
        above = before[start:]
        del before[start:]
        if previous and not previous.body:
            above = [*self.blocks.pop().above, *previous.heading, *above]
        self.blocks.append(Block(self.sheet, range(self.sheet.width), above, heading))
        self._note_period_column(self.blocks[-1])

    def _is_caption(self, number: int) -> bool:
        cells = list(self._filled(number).values())
        is_pair = len(cells) == 2 and _names_labels(cells[0])
        return len(cells) == 1 or is_pair or is_labelled_line(cells)

    def _is_upper_heading(self, number: int, lower: int) -> bool:
        filled, below = self._filled(number), self._filled(lower)
        cells = list(filled.values())
        if any(kind_of(cell) is Kind.NUMBER for cell in cells) or is_labelled_line(cells):
            return False
        is_indented = min(filled) > min(below) or (min(below) > 0 and len(cells) > 1 and max(filled) > min(below))
        if len(cells) == 1:
            if (number, min(filled)) in self.sheet.merged:
                return is_indented
            meaning = meaning_of(str(cells[0]))
            return is_indented and number == lower - 1 and meaning.says_something and not meaning.rest
        repeats = len(set(below.values())) < len(below)
        is_pair = len(cells) == 2 and max(filled) - min(filled) == 1 and not is_indented
        return not is_pair and (repeats or (is_indented and (not self.blocks or any(map(_is_known, cells)))))

    def _note_period_column(self, block: Block) -> None:
        dated = (
            column
            for number in block.heading
            for column, cell in self._filled(number).items()
            if isinstance(cell, str) and heading_of(cell).kind in PERIOD_KINDS and not read_period(cell)
        )
        self.dated_by = next(dated, None)


def find_blocks(sheet: Sheet, progress: Progress) -> list[Block]:
    return [part for block in _Scanner(sheet).scan(progress) for part in _side_by_side(block)]


def _side_by_side(block: Block) -> list[Block]:
    """Tables stand side by side where the heading of the first column of labels comes again."""
    for number in reversed(block.heading):
        labels = [(column, fold(str(cell))) for column, cell in block.filled(number).items() if _names_labels(cell)]
        starts = [column for column, text in labels if text == labels[0][1]]
        if len(starts) > 1 and all(later - earlier > 1 for earlier, later in itertools.pairwise(starts)):
            edges = itertools.pairwise([0, *starts[1:], block.columns.stop])
            return [replace(block, columns=range(*edge), beside_others=True) for edge in edges]
    return _parted_by_gap(block)


def _parted_by_gap(block: Block) -> list[Block]:
    """Unlike tables stand side by side where, after counts and an empty column, labels and counts start again."""
    heading = block.filled(block.heading[-1])
    counts = [c for c, cell in heading.items() if read_period(cell) or meaning_of(str(cell)).measure]
    labels = [
        c for c, cell in heading.items() if _names_labels(cell) or heading_of(str(cell)) == Heading("group", True)
    ]
    for start in labels if counts and len(block.body) < _LONG_TABLE else ():
        is_between = labels[0] < counts[0] < start and start + 1 in counts
        if is_between and all(block.sheet.cell(row, start - 1) is None for row in (*block.heading, *block.body)):
            left, right = (replace(block, columns=range(*edge)) for edge in ((0, start), (start, block.columns.stop)))
            return [left, replace(right, above=[])]
    return [block]
