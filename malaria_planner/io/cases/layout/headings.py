"""The heading of each column, gathered from one or several rows, and what it says."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.meaning import Meaning, combine, heading_of, is_summary, meaning_of, tags_of
from malaria_planner.io.cases.cells.period_series import as_reporting_periods, read_series
from malaria_planner.io.cases.cells.periods import Period, split_period, within
from malaria_planner.io.cases.grid.sheet import Cell, column_letters, shown
from malaria_planner.io.cases.layout.blocks import Block, Kind, kind_of, numbered_run
from malaria_planner.io.cases.names import without_marks
from malaria_planner.io.cases.notebook import Notebook
from malaria_planner.io.cases.options import Role


@dataclass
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


def read_headings(block: Block, notes: Notebook) -> list[Column]:
    rows = [_spread_row(block, depth) for depth in range(len(block.heading))]
    columns = [Column(index) for index in block.columns]
    for cells in rows:
        unit = numbered_run(list(cells.values()))
        found = as_reporting_periods(
            read_series(cells.values(), unit, notes.options.year_start, block.sheet.place, notes.ask)
        )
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


def find_areas_across(columns: list[Column], beside_others: bool) -> None:
    """Names the area of each column of counts, where areas run across: in a heading row, or within the headings."""
    own_rows = {
        column.index: next((text for text in column.levels if _is_name(text)), "") for column in columns
    }  # fmt: skip
    names = set(own_rows.values()) - {""}
    named = [column for column in columns if own_rows[column.index]]
    has_measures = any(column.meaning.measure and not is_summary(column.words) for column in columns)
    if names and (all(column.meaning.measure for column in named) or not has_measures):
        if len(names) > 1 or beside_others or len(named[0].levels) > 1:
            for column in named:
                column.area = without_marks(own_rows[column.index])
                column.meaning = combine(meaning_of(text) for text in column.levels if text != own_rows[column.index])
            for column in columns:
                if not column.area and column.levels and is_summary(column.levels[0]):
                    column.role = "ignore"
        return
    _find_areas_within(columns)


def _is_name(text: str) -> bool:
    meaning = meaning_of(text)
    return bool(meaning.rest) and not meaning.says_something and not heading_of(text).pure and not is_summary(text)


def _find_areas_within(columns: list[Column]) -> None:
    """ "Imported cases_Mopani" and "Imported cases_Vhembe"; but not "Imported from Malawi" beside a plain "Local"."""
    groups: defaultdict[str, list[Column]] = defaultdict(list)
    for column in columns:
        if column.meaning.measure and column.meaning.rest:
            groups[column.meaning.measure].append(column)
    plain = [column for column in columns if column.meaning.measure and not column.meaning.rest]
    if any(not is_summary(column.words) and column.meaning.measure != "population" for column in plain):
        return
    splits = [_varying_parts([column.words for column in group]) for group in groups.values()]
    names = [set(split[1]) for split in splits]
    if not names or any(len(each) < 2 or "" in each or not each & names[0] for each in names):
        return
    for group, (common, areas) in zip(groups.values(), splits, strict=True):
        if re.search(r"\b(from|ex)\b", common, re.IGNORECASE) or not meaning_of(common).measure:
            return
        for column, area in zip(group, areas, strict=True):
            column.area, column.meaning = area, meaning_of(common)._replace(rest="")
    for column in plain:
        column.role = "ignore"


def _varying_parts(headings: list[str]) -> tuple[str, list[str]]:
    """What the headings share at their two ends, as far as it is about the measure, and what is left of each."""
    pieces = [re.split(r"([\s_:,|()]+)", heading) for heading in headings]

    def shared(ends: list[list[str]]) -> int:
        length = 0
        for at, alike in enumerate(zip(*ends, strict=False)):
            if len(set(alike)) > 1:
                break
            if any(tag not in ("", "link", "bound") for tag in tags_of(alike[0])) or re.search(r"[:|]", alike[0]):
                length = at + 1
        return length

    head, tail = shared(pieces), shared([each[::-1] for each in pieces])
    common = "".join([*pieces[0][:head], " ", *pieces[0][len(pieces[0]) - tail :]])
    return common, ["".join(each[head : len(each) - tail]).strip(" _:,|()-–") for each in pieces]
