"""All areas' weekly or monthly cases, side by side on one run of periods."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from malaria_planner.app.project.months_settings import PeriodInputs
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.levels import own_areas
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.cases.table import CaseTable, Measure
from malaria_planner.io.cases.timeline import Timeline, timeline
from malaria_planner.models.surveillance.monthly_forecast import FirstWeeks
from malaria_planner.models.surveillance.period_grid import PeriodGrid, Unit, by_month

_MEASURES: tuple[Measure, ...] = ("local", "total", "imported", "unclassified")
_LOCAL, _TOTAL, _IMPORTED, _UNCLASSIFIED = range(4)
_MOST_WEEKS = 4  # in a period
_LARGEST_GAP = 0.1  # the share of the usual cases that missing returns may hold, in a sum of areas
_QUIET_DAYS, _CASES_MISSED = 2, 3  # a list may pause for a weekend; a pause that would miss three cases is no chance

_Run: TypeAlias = tuple[PeriodGrid, Array]  # (measures, periods)


@dataclass(frozen=True, eq=False)
class PeriodCounts:
    """The arrays are (areas, periods), and NaN is a missing return. The last period has a return from some area."""

    areas: tuple[str, ...]
    grid: PeriodGrid
    cases: Array  # local cases, or all cases in the areas `as_total`
    imported: Array
    unclassified: Array  # left out, unless the user has said what they are
    as_total: tuple[str, ...]
    is_part: NDArray[np.bool_]  # the area is no sum of others, so it counts towards the whole
    without_periods: tuple[str, ...]
    year_start: int
    still_coming: bool = False  # the last period
    list_stops_on: date | None = None  # well before the end of the last period, which is not marked as still coming

    @property
    def latest(self) -> int:
        return self.grid.count - 1

    @property
    def are_local(self) -> bool:
        """Nearly all of them. A note names the areas that give only totals."""
        totals = np.nansum(self.cases[np.isin(self.areas, self.as_total)])
        return len(self.as_total) < len(self.areas) and bool(totals <= _LARGEST_GAP * np.nansum(self.cases))

    def row(self, area: str) -> int:
        if area not in self.areas:
            message = _("{area} has no cases by week or by month. Choose another area, or add its returns.")
            raise PlannerError(message.format(area=area))
        return self.areas.index(area)

    def summed(self, values: Array) -> Array:
        """Over the areas. Unknown where the missing returns usually hold more than a tenth of the cases."""
        values = values[self.is_part]
        known = ~np.isnan(values)
        usual = np.nansum(values, axis=1) / np.maximum(known.sum(axis=1), 1)
        is_whole = known.any(axis=0) & (usual @ ~known <= _LARGEST_GAP * usual.sum())
        return np.where(is_whole, np.nansum(values, axis=0), np.nan)

    def first(self, periods: int) -> PeriodCounts:
        return replace(
            self,
            grid=replace(self.grid, count=periods),
            cases=self.cases[:, :periods],
            imported=self.imported[:, :periods],
            unclassified=self.unclassified[:, :periods],
            still_coming=False,
            list_stops_on=None,
        )


class WholeMonths(NamedTuple):
    counts: PeriodCounts  # of the months that are complete
    so_far: Array  # each area's cases in the month after them
    weeks: FirstWeeks | None  # the complete weeks of that month


_counts: Memo[PeriodCounts] = Memo(4)


def has_periods(table: CaseTable) -> bool:
    return any(returns.has_periods for returns in table.returns.values())


def can_be_weekly(table: CaseTable) -> bool:
    """Whether every area that has periods has weeks."""
    steps = [
        {
            series.step.unit
            for measure in returns.counts
            if measure != "population"
            for series in returns.series(measure)
        }
        for returns in table.returns.values()
    ]
    return any(steps) and all(units - {"month"} for units in steps if units)


def period_counts(inputs: PeriodInputs, unit: Unit | None = None, progress: Progress = SILENT) -> PeriodCounts:
    """Without a unit: in weeks where all areas report the same weeks, and otherwise in months."""
    plain = replace(inputs, still_coming=None)
    counts = _counts.get((plain, unit), lambda: _gathered(plain, unit, progress), progress)
    is_open = inputs.still_coming is not None and counts.grid.index_of(inputs.still_coming) == counts.latest
    return replace(counts, still_coming=is_open, list_stops_on=None if is_open else _list_stop(inputs, counts))


def whole_months(inputs: PeriodInputs, progress: Progress = SILENT) -> WholeMonths:
    months, reported = period_counts(inputs, "month", progress), period_counts(inputs, None, progress)
    marked = inputs.still_coming and (months.still_coming or reported.still_coming)
    if marked and reported.grid.start(reported.latest) <= months.grid.end(months.latest) and months.latest:
        months, so_far = months.first(months.latest), np.nan_to_num(months.cases[:, -1])
    else:
        months, so_far = replace(months, still_coming=False), np.zeros(len(months.areas))
    if reported.grid.unit == "month" or reported.areas != months.areas:
        return WholeMonths(months, so_far, None)
    first, stop = months.grid.start(months.grid.count), months.grid.start(months.grid.count + 1)
    inside = reported.grid.shares_between(first, stop)
    so_far = np.maximum(so_far, np.round(np.nan_to_num(reported.cases) @ inside))
    inside[-1] *= not reported.still_coming
    share = inside.sum() * 7 * reported.grid.weeks / (stop - first).days
    weeks = FirstWeeks(np.round(reported.cases[:, inside > 0] @ inside[inside > 0]), share)
    return WholeMonths(months, so_far, weeks if 0 < share < 1 else None)


def _list_stop(inputs: PeriodInputs, counts: PeriodCounts) -> date | None:
    """The last day of the lists of cases, where the rest of the latest period would surely have brought more."""
    ends = (last for area in counts.areas if (last := _listed_until(inputs.cases, area)))
    start, end = counts.grid.start(counts.latest), counts.grid.end(counts.latest)
    if not start <= (last := max(ends, default=end)) < end:
        return None
    a_day = np.nansum(counts.cases[counts.is_part, -2:]) / ((last - counts.grid.start(counts.latest - 1)).days + 1)
    return last if a_day * ((end - last).days - _QUIET_DAYS) >= _CASES_MISSED else None


def _listed_until(table: CaseTable, area: str) -> date | None:
    """The last day of the area's lists of cases. None if it has none, or has later returns of another kind."""
    members = (table.returns[name] for name in table.parts_of(area) if name in table.returns)
    kinds = [each for own in members for name in _MEASURES for each in own.series(name)]
    last = max((end for each in kinds for _start, end in each.listed), default=None)
    return last if last and all(each.listed or each.step.end(each.indices[-1]) <= last for each in kinds) else None


def _gathered(inputs: PeriodInputs, unit: Unit | None, progress: Progress) -> PeriodCounts:
    table = inputs.cases

    def each_area(run_of: Callable[[str], _Run | None]) -> dict[str, _Run]:
        found = {}
        for done, area in enumerate(areas := table.areas):
            progress.report(done / len(areas))
            if (run := run_of(area)) and not np.isnan(run[1][: _TOTAL + 1]).all():
                found[area] = run
        return found

    runs: dict[str, _Run] = {}
    if unit != "month" and can_be_weekly(table):
        runs = each_area(lambda area: _run_of(timeline(table, area, unit)))
    calendars = {(grid.unit, grid.weeks, grid.first.toordinal() % (7 * grid.weeks)) for grid, _values in runs.values()}
    if len(calendars) != 1 or calendars.pop()[0] != "week":
        runs = each_area(lambda area: _monthly_run(table, area))
    if not runs and unit == "month" and can_be_weekly(table):
        raise PlannerError(_("The weekly returns cover no whole month yet. Add more weeks, or the missing ones."))
    if not runs:
        raise PlannerError(
            _(
                "This needs cases by week or by month, and the data have none. "
                "Add weekly or monthly returns, or a list of cases with their dates."
            )
        )
    return _counts_of(inputs, tuple(runs), *_aligned(runs))


def _run_of(line: Timeline | None) -> _Run | None:
    if line is None or line.length > (_MOST_WEEKS if line.unit == "week" else 1):
        return None
    grid = PeriodGrid(line.unit, line.step.start(line.indices[0]), len(line.indices), line.length)
    return grid, np.array([line.values(measure) for measure in _MEASURES])


def _monthly_run(table: CaseTable, area: str) -> _Run | None:
    """Weeks are shared among months by their days. Months reported before the weeks began are kept."""
    reported = _run_of(timeline(table, area))
    if reported and reported[0].unit == "month":
        return reported
    summed = _run_of(timeline(table, area, "month"))
    if not reported:
        return summed
    grid, shared = by_month(*reported)
    if not summed or not grid.count or summed[0].first >= grid.first:
        return (grid, shared) if grid.count else None
    earlier = np.full((len(_MEASURES), summed[0].index_of(grid.first)), np.nan)
    earlier[:, : summed[0].count] = summed[1][:, : earlier.shape[1]]
    if summed[0].first == reported[0].first.replace(day=1):  # only the part of a month in which the weeks began
        earlier[:] = np.nan
    return replace(summed[0], count=earlier.shape[1] + grid.count), np.hstack([earlier, shared])


def _aligned(runs: Mapping[str, _Run]) -> tuple[PeriodGrid, Array]:
    """(measures, areas, periods), from the earliest period to the latest."""
    grid = min((grid for grid, _values in runs.values()), key=lambda grid: grid.first)
    starts = [grid.index_of(own.first) for own, _values in runs.values()]
    count = max(start + own.count for start, (own, _values) in zip(starts, runs.values(), strict=True))
    values = np.full((len(_MEASURES), len(runs), count), np.nan)
    for row, (start, (own, counts)) in enumerate(zip(starts, runs.values(), strict=True)):
        values[:, row, start : start + own.count] = counts
    return replace(grid, count=count), values


def _counts_of(inputs: PeriodInputs, areas: tuple[str, ...], grid: PeriodGrid, values: Array) -> PeriodCounts:
    table = inputs.cases
    year_start = table.first_month(areas[0])
    if inputs.years is not None:
        values[:, :, [grid.year(index, year_start) not in inputs.years for index in range(grid.count)]] = np.nan
    for row, area in enumerate(areas):
        if last := _listed_until(table, area):  # a yearly sum may assume zeros after it, but no month is called quiet
            values[:, row, grid.index_of(last) + 1 :] = np.nan
    local, total, imported, unclassified = values
    as_total = np.array([_needs_totals(*own, round(grid.a_year)) for own in zip(local, total, strict=True)])
    is_blank = np.isnan(local).all(axis=1) & np.isnan(total).all(axis=1)
    as_total[is_blank] = as_total[~is_blank].all()
    if inputs.unclassified == "local":
        local = local + np.nan_to_num(unclassified)
    elif inputs.unclassified == "imported":
        imported = imported + np.nan_to_num(unclassified)
    if inputs.unclassified != "proportional":
        unclassified = np.zeros_like(local)
    cases = np.where(as_total[:, None], total, local)
    imported[as_total], unclassified[as_total] = np.nan, np.nan
    known = np.flatnonzero(~np.isnan(cases).all(axis=0))
    if not known.size:
        raise PlannerError(_("The chosen years have no cases by week or by month. Choose other years."))
    kept = slice(known[0], known[-1] + 1)
    is_part = np.isin(areas, own_areas(table))
    return PeriodCounts(
        areas,
        replace(grid, first=grid.start(int(known[0])), count=int(known[-1] - known[0] + 1)),
        cases[:, kept],
        imported[:, kept],
        unclassified[:, kept],
        tuple(area for area, is_total in zip(areas, as_total, strict=True) if is_total),
        is_part if is_part.any() else ~is_part,
        tuple(area for area in table.areas if area not in areas),
        year_start,
    )


def _needs_totals(local: Array, total: Array, a_year: int) -> bool:
    """Local cases are used unless the totals reach a year further, or the local ones are too few to work with."""
    has_local, has_total = np.flatnonzero(~np.isnan(local)), np.flatnonzero(~np.isnan(total))
    if not has_local.size or not has_total.size:
        return not has_local.size and bool(has_total.size)
    return bool(has_total[-1] - has_local[-1] >= a_year or has_local.size < min(2 * a_year, has_total.size / 2))
