"""An area's counts in order of time: as they were reported, or as an unbroken run of weeks or months."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from malaria_planner.io.cases.deriving import derived_over_time
from malaria_planner.io.cases.series import Breakdown, Series
from malaria_planner.io.cases.steps import MONTHLY, ONE_DAY, Step, numbered_weeks, year_of
from malaria_planner.io.cases.table import MEASURES, CaseRow, CaseTable, Measure, Returns

Unit: TypeAlias = Literal["month", "week"]
Values: TypeAlias = NDArray[np.float64]
_Run: TypeAlias = tuple[int, Values]  # the first period's number, and the counts from there


@dataclass(frozen=True, eq=False)
class Timeline:
    """Periods of one length that follow each other without a gap. NaN is unknown."""

    step: Step
    indices: range
    counts: Mapping[Measure, Values]

    @property
    def unit(self) -> Unit:
        return "month" if self.step.unit == "month" else "week"

    @property
    def length(self) -> int:
        return self.step.length

    @property
    def starts(self) -> tuple[dt.date, ...]:
        return tuple(map(self.step.start, self.indices))

    @property
    def ends(self) -> tuple[dt.date, ...]:
        return tuple(map(self.step.end, self.indices))

    def values(self, measure: Measure) -> Values:
        return self.counts[measure] if measure in self.counts else np.full(len(self.indices), np.nan)


@dataclass(frozen=True)
class PeriodRow:
    """The dates are None for a season whose first month no file gave."""

    start: dt.date | None
    end: dt.date | None
    year: int
    values: Mapping[Measure, float | None]


def timeline(table: CaseTable, area: str, by: Unit | None = None) -> Timeline | None:
    """Without `by`, in the kind of period reported last; line lists give months. A week counts in one month only."""
    members = [table.returns.get(name, Returns()) for name in table.parts_of(area)]
    step = _step_for([each for returns in members for each in _counts_in(returns)], by)
    return _timeline(members, step, exact=False) if step else None


def reported_periods(table: CaseTable, area: str, by: Unit | None = None) -> list[PeriodRow]:
    """Every period with a count, and the years that have none. A period with no population has its year's."""
    members = [table.returns.get(name, Returns()) for name in table.parts_of(area)]
    steps = dict.fromkeys(_as_reported(each.step) for returns in members for each in _counts_in(returns))
    lines = [timeline(table, area, by)] if by else [_timeline(members, step, exact=True) for step in steps]
    start = table.first_month(area)
    rows = {row.year: row for row in table.rows_of(area)}
    periods = [period for line in lines if line for period in _period_rows(line, rows, start)]
    divided = {period.year for period in periods}
    periods += [_year_row(row, start) for year, row in rows.items() if year not in divided]
    return sorted(periods, key=lambda period: (period.year, period.start or dt.date.min, period.end or dt.date.min))


def parts_by_year(table: CaseTable, area: str, by: Breakdown, measure: Measure) -> dict[int, dict[str, float]]:
    """For each reporting year, the count of each origin or species. For a sum, those of its parts added up."""
    found: defaultdict[int, defaultdict[str, float]] = defaultdict(lambda: defaultdict(float))
    for name in table.parts_of(area):
        kinds = [each for each in table.returns.get(name, Returns()).counts.get(measure, ()) if each.part]
        by_step: defaultdict[int, defaultdict[Step, defaultdict[str, float]]]
        by_step = defaultdict(lambda: defaultdict(lambda: defaultdict(float)))
        start = table.first_month(name)
        for series in kinds:
            for at, value in series.known() if series.part and series.part.by == by else ():
                day = series.step.dated(at)
                year = day.year if series.step.length == 12 else year_of(day, start)
                by_step[year][series.step][series.part.name if series.part else ""] += value
        for year, versions in by_step.items():  # a year given both by month and whole counts once
            for part, value in max(versions.values(), key=lambda counts: sum(counts.values())).items():
                found[year][part] += value
    return {year: dict(found[year]) for year in sorted(found)}


def _counts_in(returns: Returns) -> list[Series]:
    return [series for measure in returns.counts if measure != "population" for series in returns.series(measure)]


def _as_reported(step: Step) -> Step:
    return MONTHLY if step.unit == "split week" else step


def _step_for(kinds: list[Series], by: Unit | None) -> Step | None:
    if by == "month":
        return MONTHLY if any(each.step.length == 1 for each in kinds) else None
    if by == "week":
        kinds = [each for each in kinds if each.step.unit != "month" and each.step.length == 1]
    if not kinds:
        return None
    latest = max(each.step.end(each.indices[-1]) for each in kinds)
    current = [each for each in kinds if (latest - each.step.end(each.indices[-1])).days < 7]
    step = max(current, key=lambda each: len(each.values)).step
    return numbered_weeks(step.offset) if by == "week" and step.unit == "split week" else _as_reported(step)


def _timeline(members: list[Returns], step: Step, exact: bool) -> Timeline | None:
    runs = [
        {measure: _runs(returns.series(measure), measure, step, exact) for measure in MEASURES} for returns in members
    ]
    spans = [run for own in runs for measure in MEASURES if measure != "population" for run in own[measure]]
    if not spans:
        return None
    indices = range(min(first for first, _values in spans), max(first + len(values) for first, values in spans))
    areas = [derived_over_time({measure: _laid(own[measure], indices) for measure in MEASURES}) for own in runs]
    counts = {measure: np.sum([_addend(own, measure) for own in areas], axis=0) for measure in MEASURES}
    for measure in MEASURES:
        counts[measure][np.isnan([own[measure] for own in areas]).all(axis=0)] = np.nan
    return Timeline(step, indices, counts)


def _addend(counts: dict[Measure, Values], measure: Measure) -> Values:
    """An area that classifies its cases and lists none as unclassified has none."""
    if measure not in ("unclassified", "other"):
        return counts[measure]
    return np.where(np.isnan(counts[measure]), 0 * (counts["local"] + counts["imported"]), counts[measure])


def _runs(kinds: Iterable[Series], measure: Measure, step: Step, exact: bool) -> list[_Run]:
    """Each kind that can be put in these periods, the one that fits best first."""
    ranked = sorted(kinds, key=lambda each: each.step != step)
    runs = (_regrouped(each, step, measure) for each in ranked if not exact or _as_reported(each.step) == step)
    return [run for run in runs if run]


def _regrouped(series: Series, step: Step, measure: Measure) -> _Run | None:
    own = series.step
    if own == step:
        return series.indices.start, np.array(series.values, dtype=float)
    first, last = own.dated(series.indices[0]), own.dated(series.indices[-1])
    if own.unit == step.unit == "week" and own.length == step.length:  # weeks that start on another day
        return step.index(own.middle(series.indices[0])), np.array(series.values, dtype=float)
    if own.length > 1 or (own.unit == "month" and step.unit == "week"):
        return None
    if series.listed and step.unit == "week":  # weeks outside the list are not known to be quiet
        first, last = max(first, series.listed[0][0]), min(last, max(end for _start, end in series.listed))
    indices = range(step.index(first), step.index(last) + 1)
    if not indices:
        return None
    edges = np.array([own.between(day, day).start for day in map(step.start, range(indices.start, indices.stop + 1))])
    values = np.array(series.over(range(edges[0], edges[-1])), dtype=float)
    if series.listed and step.unit == "week":  # the list's first or last week may reach into another month
        values[: max(series.indices.start - edges[0], 0)] = 0
        values[series.indices.stop - edges[0] :] = 0
    sums = np.add.reduceat(values, edges[:-1] - edges[0])
    return indices.start, sums / np.diff(edges) if measure == "population" else sums


def _laid(runs: list[_Run], indices: range) -> Values:
    laid = np.full(len(indices), np.nan)
    for first, values in runs:
        low, high = max(first, indices.start), min(first + len(values), indices.stop)
        if low < high:
            target = laid[low - indices.start : high - indices.start]
            np.copyto(target, values[low - first : high - first], where=np.isnan(target))
    return laid


def _period_rows(line: Timeline, years: dict[int, CaseRow], start: int) -> Iterable[PeriodRow]:
    columns = [[None if value != value else value for value in line.values(measure).tolist()] for measure in MEASURES]
    for at, cells in zip(line.indices, zip(*columns, strict=True), strict=True):
        values: dict[Measure, float | None] = dict(zip(MEASURES, cells, strict=True))
        if any(value is not None for measure, value in values.items() if measure != "population"):
            year = year_of(line.step.dated(at), start)
            people = values["population"] or (years[year].population if year in years else None)
            yield PeriodRow(line.step.start(at), line.step.end(at), year, values | {"population": people})


def _year_row(row: CaseRow, start: int) -> PeriodRow:
    period = PeriodRow(None, None, row.year, {measure: row.value(measure) for measure in MEASURES})
    if row.label and start == 1:
        return period
    month = start if row.label else 1
    return replace(period, start=dt.date(row.year, month, 1), end=dt.date(row.year + 1, month, 1) - ONE_DAY)
