"""Corrections to a case table. Each gives a new table, so that it can be undone."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.region import number_marks
from malaria_planner.base.typed_numbers import read_in_two_ways
from malaria_planner.io.cases.cells.number_text import is_unknown, read_number, reads_either_way
from malaria_planner.io.cases.cells.periods import read_period, season
from malaria_planner.io.cases.names import tidy
from malaria_planner.io.cases.steps import periods_in_year
from malaria_planner.io.cases.summing import returns_by_area, returns_of, with_returns
from malaria_planner.io.cases.table import (
    LARGEST_COUNT,
    MEASURES,
    CaseRow,
    CaseTable,
    Coverage,
    Measure,
    Returns,
    Source,
)


def typed_count(text: str) -> float | None:
    if is_unknown(tidy(text)):
        return None
    # People are counted whole, so the region's own mark for thousands is taken as that.
    if reads_either_way(tidy(text)) not in ("", number_marks().group):
        raise read_in_two_ways(tidy(text))
    value = read_number(tidy(text))
    if value is None or not 0 <= value < LARGEST_COUNT:
        raise PlannerError(
            _("“{text}” is not a count. Type 0 or more, or leave it blank if unknown.").format(text=text)
        )
    return value


def set_value(table: CaseTable, area: str, year: int, measure: Measure, value: float | None) -> CaseTable:
    """A typed figure stands in place of the year's periods, which are kept. Clearing it brings their sum back.

    Clearing a sum of periods removes them: ask `has_periods` first, and tell the user.
    """
    shown = next(row for row in table.rows_of(area) if row.year == year)
    returns = returns_of(table, area)
    earlier = shown.sources.get(measure)
    stated = next((row for row in returns.years if row.year == year), CaseRow(area, year, label=shown.label))
    if value is None and earlier and earlier.summed:
        returns = _without_periods(returns, [measure], [year], table.first_month(area))
    note = _("typed in, in place of {place}").format(place=earlier.place) if earlier and earlier.file else ""
    covers = (shown.coverage or Coverage(())) if shown.incomplete and returns.has_periods else None
    stated = stated.with_value(measure, value, Source("", note=note or _("typed in"), covers=covers))
    returns = replace(returns, years=_with_row(returns.years, stated))
    problems = (p for p in table.problems if (p.area, p.year, p.measure) != (area, year, measure))
    return with_returns(replace(table, problems=tuple(problems)), {area: returns})


def has_periods(table: CaseTable, area: str, years: Collection[int], measures: Iterable[Measure] = MEASURES) -> bool:
    """Whether weeks, months or quarters lie behind these years."""
    returns, start = table.returns.get(area, Returns()), table.first_month(area)
    return any(
        any(series.known(periods_in_year(series.step, year, start)))
        for measure in measures
        for series in returns.series(measure)
        for year in years
    )


def _with_row(rows: Iterable[CaseRow], row: CaseRow) -> tuple[CaseRow, ...]:
    return tuple(sorted([*(other for other in rows if other.year != row.year), row], key=lambda each: each.year))


def _without_periods(returns: Returns, measures: Collection[Measure], years: Collection[int], start: int) -> Returns:
    counts = dict(returns.counts)
    for measure in counts.keys() & set(measures):
        kept = (
            series.without(at for year in years for at in periods_in_year(series.step, year, start))
            for series in counts[measure]
        )
        counts[measure] = tuple(series for series in kept if series)
    return replace(returns, counts={measure: kinds for measure, kinds in counts.items() if kinds})


def set_incomplete(table: CaseTable, area: str, years: Collection[int], incomplete: bool) -> CaseTable:
    returns = returns_of(table, area)
    if returns.counts:
        return with_returns(table, {area: replace(returns, marked=returns.marked | dict.fromkeys(years, incomplete))})
    rows = (replace(row, incomplete=incomplete, coverage=None) if row.year in years else row for row in returns.years)
    return with_returns(table, {area: Returns(years=tuple(rows))})


def set_period(table: CaseTable, area: str, year: int, text: str) -> CaseTable:
    period = read_period(tidy(text))
    if not period or period.unit != "year" or period.year is None:
        raise PlannerError(
            _("“{text}” is not a year. Type one such as 2024, or a season such as 2024/25.").format(text=text)
        )
    if has_periods(table, area, [year]):
        raise PlannerError(
            _(
                "This year is the sum of weeks or months, which have their own dates. "
                "To count by seasons, change the year's first month."
            )
        )
    if period.year != year and any(row.year == period.year for row in table.rows_of(area)):
        raise PlannerError(
            _("{area} already has a row for {year}. Edit or remove that row.").format(area=area, year=text)
        )
    returns = returns_of(table, area)
    rows = (replace(row, year=period.year, label=period.label) if row.year == year else row for row in returns.years)
    marked = {period.year if each == year else each: mark for each, mark in returns.marked.items()}
    problems = (replace(p, year=period.year) if (p.area, p.year) == (area, year) else p for p in table.problems)
    returns = replace(returns, years=tuple(rows), marked=marked)
    return with_returns(replace(table, problems=tuple(problems)), {area: returns})


def add_year(table: CaseTable, area: str, first_year: int) -> CaseTable:
    """An empty row after the area's last one, or for `first_year` if it has none."""
    rows, returns = table.rows_of(area), returns_of(table, area)
    year = rows[-1].year + 1 if rows else first_year
    row = CaseRow(area, year, label=season(year).label if rows and rows[-1].label else "")
    return with_returns(table, {area: replace(returns, years=_with_row(returns.years, row))})


def remove_rows(table: CaseTable, area: str, years: Collection[int]) -> CaseTable:
    """Removes their periods too: ask `has_periods` first, and tell the user."""
    returns = _without_periods(returns_of(table, area), MEASURES, years, table.first_month(area))
    marked = {year: mark for year, mark in returns.marked.items() if year not in years}
    returns = replace(returns, years=tuple(row for row in returns.years if row.year not in years), marked=marked)
    if all(row.year in years for row in table.rows_of(area)):
        returns = Returns()
    problems = tuple(p for p in table.problems if p.area != area or p.year not in years)
    table = with_returns(replace(table, problems=problems), {area: returns})
    return table if table.rows else CaseTable(year_start=table.year_start)


def with_measure_renamed(table: CaseTable, old: Measure, new: Measure) -> CaseTable:
    def renamed(returns: Returns) -> Returns:
        counts = {new if measure == old else measure: kinds for measure, kinds in returns.counts.items()}
        years = (
            row.with_value(new, row.value(old), row.sources.get(old)).with_value(old, None) for row in returns.years
        )
        return replace(returns, counts=counts, years=tuple(years))

    return with_returns(table, {name: renamed(returns) for name, returns in returns_by_area(table).items()})
