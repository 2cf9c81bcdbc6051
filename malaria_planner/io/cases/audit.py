"""The last step of reading a file: no number may be left over without a word, and no needed column be empty."""

from __future__ import annotations

import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence

from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.cells.meaning import PERIOD_KINDS
from malaria_planner.io.cases.cells.number_text import is_unknown, read_number
from malaria_planner.io.cases.grid.sheet import Sheet, shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.account import Reason
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.layout.table_blocks import Block, Kind, kind_of
from malaria_planner.io.cases.options import ImportQuestion, Role
from malaria_planner.io.cases.table import MEASURES, Problem

# The measures that are missed when their column is empty, and those that can stand in for each.
_STAND_INS: dict[Role, tuple[Role, ...]] = {
    "local": ("indigenous",),
    "indigenous": ("local",),
    "imported": (),
    "total": ("local", "indigenous"),
    "deaths": (),
    "population": (),
}
_FEWEST_OUTSIDE = 4  # numbers; fewer are a date, a version or a telephone number in a letterhead


class SheetAccount:
    """Tells for any cell of a sheet why it was not used."""

    def __init__(self, sheet: Sheet, layouts: Sequence[Layout]) -> None:
        self.sheet = sheet
        self.layouts = [layout for layout in layouts if layout.block.sheet is sheet]
        self._starts = [_first_row(layout) for layout in self.layouts]

    def layout_at(self, row: int, column: int) -> Layout | None:
        """The table whose headings are the nearest above the cell, or else the first."""
        if not self.layouts:
            return None
        start = self._starts[max(bisect.bisect_right(self._starts, row) - 1, 0)]
        beside = self.layouts[bisect.bisect_left(self._starts, start) : bisect.bisect_right(self._starts, start)]
        return next((layout for layout in beside if column in layout.block.columns), None)

    def why_unused(self, row: int, column: int) -> Reason | None:
        """None for a cell that was used, and for blanks, headings and text outside the tables."""
        cell, layout = self.sheet.cell(row, column), self.layout_at(row, column)
        if cell is None or (layout and row in layout.block.heading):
            return None
        if layout and (body := layout.block.body) and body[min(bisect.bisect_left(body, row), len(body) - 1)] == row:
            reason = layout.why_unused(row, column)
            is_text = reason in (Reason.CAPTION, Reason.OUTSIDE, Reason.UNEXPLAINED) and read_number(cell) is None
            return None if is_text or (row, column) in layout.account.in_captions else reason
        is_used = any((row, column) in each.account.in_captions for each in self.layouts)
        return Reason.OUTSIDE if kind_of(cell) is Kind.NUMBER and not is_used else None


def _first_row(layout: Layout) -> int:
    return layout.block.heading[0]


def audit(sheets: Sequence[Sheet], layouts: Sequence[Layout], log: ImportLog) -> None:
    for layout in layouts:
        if not layout.account.whole and not layout.is_our_own:
            _ask_about_unexplained(layout, log)
            _report_empty_columns(layout, log)
    if not any(layout.is_our_own for layout in layouts):
        by_sheet = defaultdict(list)
        for layout in layouts:
            by_sheet[layout.block.sheet].append(layout)
        for sheet in sheets:
            _report_outside(sheet, by_sheet[sheet], log)


def _unexplained(layout: Layout) -> Iterator[tuple[int, int]]:
    sheet, account, columns = layout.block.sheet, layout.account, [column.index for column in layout.counts]
    all_used = sum(1 << index for index in columns)
    for row in () if layout.line_list else layout.block.body:
        if account.used.get(row) != all_used and row not in account.rows:
            for index in columns:
                if account.reason(row, index) is Reason.UNEXPLAINED and read_number(sheet.cell(row, index)) is not None:
                    yield row, index


def _ask_about_unexplained(layout: Layout, log: ImportLog) -> None:
    if not (cells := list(_unexplained(layout))):
        return
    sheet = layout.block.sheet
    values = {"place": sheet.source(*cells[0]), "number": shown(sheet.cell(*cells[0])), "count": whole(len(cells))}
    text = ngettext(
        "{count} number has no year or no area, so it cannot be used. It is {number} ({place}).",
        "{count} numbers have no year or no area, so they cannot be used. The first is {number} ({place}).",
        len(cells),
    ).format(**values)
    question = " ".join((text, _("Fix the file, or go on without them.")))
    log.ask(ImportQuestion(f"unplaced:{log.scope()}:{len(cells)}", question, {"none": _("Go on without them")}))
    log.report(Problem(text))


def empty_columns(layout: Layout) -> list[SheetColumn]:
    """Those whose heading names a measure, a period or the area, but that hold nothing."""
    sheet = layout.block.sheet
    return [
        column
        for column in layout.columns
        if not column.content and not column.period and not column.area and layout.block.body
        if column.role in MEASURES or (column.kind in (*PERIOD_KINDS, "area") and not column.meaning.not_count)
        if all(is_unknown(sheet.cell(row, column.index)) for row in layout.block.body)
    ]


def _report_empty_columns(layout: Layout, log: ImportLog) -> None:
    empty = empty_columns(layout)
    given = {column.role for column in layout.columns if column not in empty}
    for column in empty:
        is_needed = column.role in _STAND_INS or column.kind == "area"
        if is_needed and not given & {column.role, *_STAND_INS.get(column.role, ("area",))}:
            text = _("{place}: the column “{heading}” is empty.")
            text = text.format(place=layout.block.sheet.place, heading=column.name)
            log.report(Problem(text, remark=column.role == "deaths"))


def _rows_of(block: Block) -> list[int]:
    """Its headings and its body, with any row of tags or column numbers between them."""
    return [*range(block.heading[0], min([*block.body[:1], block.heading[-1] + 3])), *block.body]


def _report_outside(sheet: Sheet, layouts: list[Layout], log: ImportLog) -> None:
    inside = {row for layout in layouts for row in _rows_of(layout.block)}
    numbers = [
        (row, column)
        for row, cells in enumerate(sheet.rows)
        if cells and row not in inside
        for column, cell in enumerate(cells)
        if cell is not None and kind_of(cell) is Kind.NUMBER
    ]
    if len(numbers) >= _FEWEST_OUTSIDE:
        text = ngettext(
            "{place}: {count} number from here on stands under no headings that are understood, and was not used.",
            "{place}: {count} numbers from here on stand under no headings that are understood, and were not used.",
            len(numbers),
        )
        log.report(Problem(text.format(place=sheet.source(*numbers[0]), count=whole(len(numbers)))))
