"""The period of each row, from the one or several columns that give it."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

from malaria_planner.io.cases.cells.date_steps import as_reporting_periods
from malaria_planner.io.cases.cells.footnotes import with_footnotes
from malaria_planner.io.cases.cells.period_series import read_in_column, read_series
from malaria_planner.io.cases.cells.periods import Period, within
from malaria_planner.io.cases.grid.sheet import Cell
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.names import fold

_FINENESS = {"year": 0, "months": 1, "week": 2, "day": 3}
_CASE_DATES = ("diagnos", "notif", "confirm", "test", "report", "consult", "onset", "inicio", "debut", "fec not")


@dataclass
class Dating:
    """`columns` run from the coarsest period to the finest."""

    columns: list[SheetColumn]
    readings: dict[int, dict[Cell, Period]]

    def period(self, cells: list[Cell]) -> Period | None:
        """`cells` are those of `columns`. None where one of them is there but is no period."""
        whole = None
        for column, cell in zip(self.columns, cells, strict=True):
            if cell is None:
                continue
            part = self.readings[column.index].get(cell)
            if part is None:
                return None
            if part.unit == "day" and not part.month:
                continue
            if whole and whole.unit == "year" and column.kind != "date" and part.unit == "months":
                is_day_and_month = isinstance(cell, str) and part.year != whole.year and not whole.label
                part = part._replace(year=None) if is_day_and_month and str(part.year) not in str(cell) else part
            whole = within(part, whole)
        return whole


def find_dating(layout: Layout, log: ImportLog) -> Dating:
    candidates = [column for column in layout.having("period") if column.kind not in ("label", "incomplete")]
    epoch = layout.block.sheet.epoch
    sampled = {
        column.index: [read_in_column(cell, column.kind, epoch=epoch) for cell in layout.samples[column.index]]
        for column in candidates
    }

    def fineness(column: SheetColumn) -> tuple[int, int]:
        found = [period for period in sampled[column.index] if period]
        return max(((_FINENESS[period.unit], -period.length) for period in found), default=(0, 0))

    def has_years(column: SheetColumn) -> bool:
        found = [period for period in sampled[column.index] if period]
        return 2 * sum(period.year is not None for period in found) > len(found)

    years = [column for column in candidates if fineness(column)[0] == 0 or column.kind == "year"][:1]
    finer = [column for column in candidates if fineness(column)[0] > 0 and column.kind != "day"]
    finer = [column for column in finer if column not in years] or [
        c for c in candidates if c.kind == "day" and has_years(c)
    ]
    if years:
        outer = sampled[years[0].index]
        finer = [
            column
            for column in finer
            if not has_years(column)
            or column.kind == "month"
            or _divides(sampled[column.index], outer, layout.line_list)
        ]
    elif any(map(has_years, finer)):
        finer = [column for column in finer if has_years(column)]
    if layout.line_list:
        finer.sort(key=lambda column: (fineness(column), -_date_rank(column)), reverse=True)
    else:
        finer.sort(
            key=lambda column: (
                column.kind != "date",
                fineness(column),
                column.kind == "period" and "name" not in fold(column.words),
            ),
            reverse=True,
        )
    used = years + finer[:1]
    for column in candidates:
        if column not in used and not (layout.line_list and column in finer and has_years(column)):
            column.role = "ignore"
    return Dating(used, {column.index: readings_of(column, layout, log) for column in used})


def readings_of(column: SheetColumn, layout: Layout, log: ImportLog) -> dict[Cell, Period]:
    sheet = layout.block.sheet
    cells = (sheet.cell(row, column.index) for row in layout.block.body)
    found = read_series(cells, column.kind, sheet, log)
    return found if layout.line_list else with_footnotes(as_reporting_periods(found, column.words), sheet)


def _date_rank(column: SheetColumn) -> int:
    return next((rank for rank, word in enumerate(_CASE_DATES) if word in fold(column.words)), len(_CASE_DATES))


def _divides(inner: list[Period | None], outer: list[Period | None], line_list: bool) -> bool:
    """Whether dates divide the years beside them, and are not the day of an update or the first day of each year."""
    pairs = [
        (part, whole) for part, whole in zip(inner, outer, strict=True) if part and whole and part.year and whole.year
    ]
    inside = sum(0 <= part.date.year - whole.date.year <= bool(whole.label) for part, whole in pairs)
    parts = defaultdict(set)
    for part, whole in pairs:
        parts[whole].add(part)
    varies = line_list or any(len(each) > 1 for each in parts.values()) or all(p.unit != "day" for p, _whole in pairs)
    return inside >= 0.8 * len(pairs) and varies
