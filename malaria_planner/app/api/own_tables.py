"""Reads a caller's pandas table."""

from __future__ import annotations

import datetime
from numbers import Real
from typing import TYPE_CHECKING, Any

from malaria_planner.app.api.arguments import checked_number, checked_whole
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT
from malaria_planner.io.cases.cells.date_steps import period_between
from malaria_planner.io.cases.cells.periods import season
from malaria_planner.io.cases.figures.case_counts import CaseCounts
from malaria_planner.io.cases.figures.figure import Figure, Place
from malaria_planner.io.cases.figures.tabulating import tabulate
from malaria_planner.io.cases.grid.sheet import Sheet
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.interpreting import interpret
from malaria_planner.io.cases.names import tidy
from malaria_planner.io.cases.options import ReadOptions
from malaria_planner.io.cases.reading import accepted
from malaria_planner.io.cases.table import LARGEST_COUNT, MEASURES, CaseRow, CaseTable, Source

if TYPE_CHECKING:
    from pandas import DataFrame

TIDY_COLUMNS = ("area", "year", "period", *MEASURES, "incomplete")
PERIOD_COLUMNS = ("area", "start", "end", "year", *MEASURES)


def table_of_frame(frame: DataFrame, options: ReadOptions) -> CaseTable:
    """A table with the columns of `read_cases` is taken as it is. Any other is read like a file."""
    flat = frame.reset_index(drop=not any(frame.index.names))
    if {"area", "year"} < set(flat.columns) <= set(TIDY_COLUMNS) and flat["year"].dtype.kind in "iuf":
        return _tidy_table(flat)
    if {"area", "start", "end"} < set(flat.columns) <= set(PERIOD_COLUMNS):
        return _table_of_periods(flat, options)
    return accepted(interpret((_sheet(flat),), options, SILENT), options)


def _tidy_table(frame: DataFrame) -> CaseTable:
    source, rows = Source(_("the pandas table")), {}
    for record in _records(frame):
        if record["area"] is None:
            raise PlannerError(_("A row of the pandas table has no area. Give it one, or leave the row out."))
        area = str(record["area"])
        year = checked_whole(_("The year of {area}").format(area=area), record["year"], 1, 9999)
        if (area, year) in rows:
            message = _("The pandas table has two rows for {area} in {year}. Add them up, or leave one out.")
            raise PlannerError(message.format(area=area, year=year))
        values: dict[Any, Any] = {
            measure: checked_number(f"{area} {year}: {measure}", record[measure], 0, LARGEST_COUNT)
            for measure in MEASURES
            if record.get(measure) is not None
        }
        period = str(record.get("period") or year)
        rows[area, year] = CaseRow(
            area,
            year,
            **values,
            label="" if period == str(year) else period,
            incomplete=bool(record.get("incomplete")),
            sources=dict.fromkeys(values, source),
        )
    if not rows:
        raise PlannerError(_("The pandas table has no rows."))
    return CaseTable(tuple(rows.values()), (source.file,))


def _table_of_periods(frame: DataFrame, options: ReadOptions) -> CaseTable:
    from pandas import to_datetime

    log = ImportLog(_("the pandas table"), options)
    sheet = Sheet(log.file, "", [])
    dated = frame.assign(**{name: to_datetime(frame[name], errors="coerce").dt.date for name in ("start", "end")})
    figures = []
    for at, record in enumerate(_records(dated)):
        period = period_between(record["start"], record["end"]) if record["start"] and record["end"] else None
        if record["start"] is None and record.get("year") is not None:
            period = season(int(record["year"]))
        if period is None or record["area"] is None:
            message = _(
                "Row {row} of the pandas table needs an area, and a start and end that span whole weeks or months."
            )
            raise PlannerError(message.format(row=at + 1))
        area = log.area(str(record["area"]))
        for column, measure in enumerate(MEASURES):
            if record.get(measure) is not None:
                value = checked_number(f"{area} {record['start']}: {measure}", record[measure], 0, LARGEST_COUNT)
                figures.append(Figure(area, period, measure, value, Place(sheet, (at, column), (at, column))))
    if not figures:
        raise PlannerError(_("The pandas table has no rows."))
    return tabulate(figures, CaseCounts(log), log, SILENT)


def _records(frame: DataFrame) -> list[dict[Any, Any]]:
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def _sheet(frame: DataFrame) -> Sheet:
    """Numbers stay numbers, so that 1.234 is never taken for a thousand."""
    names = [" ".join(map(str, name)) if isinstance(name, tuple) else name for name in frame.columns]
    numbered = frame.set_axis(range(len(names)), axis="columns")
    rows = [names, *(record.values() for record in _records(numbered))]
    return Sheet(_("the pandas table"), "", [[_cell(value) for value in row] for row in rows])


def _cell(value: object) -> Any:
    if value is None or isinstance(value, datetime.date):
        return value.date() if isinstance(value, datetime.datetime) else value
    return float(value) if isinstance(value, Real) and not isinstance(value, bool) else tidy(str(value)) or None
