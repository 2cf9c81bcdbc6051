"""Which areas are above their threshold, and how one area's year compares with its earlier years."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.period_counts import PeriodCounts
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.surveillance.alert_rules import AlertRule, Verdicts, judge
from malaria_planner.models.surveillance.who_thresholds import earlier_years

Status: TypeAlias = Literal["new", "continuing", "quiet", "missing", "still_coming", "short_history"]

_FEW_REPORTED = 0.4  # of the usual cases of all areas
_MANY_EXPECTED = 30


@dataclass(frozen=True)
class PeriodAlert:
    """One area in one period. NaN is unknown."""

    area: str
    start: date
    cases: float
    usual: float
    threshold: float
    status: Status
    first_case: bool  # after a year with none
    in_a_row: int  # alerts up to this one, followed back for at least a year. A missing return ends no run
    seriousness: float

    @property
    def alert(self) -> bool | None:
        """None where it cannot be said."""
        return True if self.in_a_row else False if self.status == "quiet" else None


@dataclass(frozen=True, eq=False)
class LatestAlerts:
    counts: PeriodCounts
    rule: AlertRule
    areas: tuple[PeriodAlert, ...]

    @property
    def alerts(self) -> list[PeriodAlert]:
        """The most serious first."""
        return sorted(
            (area for area in self.areas if area.alert), key=lambda area: (-area.seriousness, not area.first_case)
        )

    def having(self, status: Status) -> list[PeriodAlert]:
        return [
            area for area in (self.alerts if status in ("new", "continuing") else self.areas) if area.status == status
        ]

    @cached_property
    def hidden_by_unclassified(self) -> list[str]:
        """The areas that would have an alert if unclassified cases were local, in earlier periods too."""
        counts = self.counts
        rows = [counts.row(one.area) for one in self.areas if not one.alert]
        rows = [row for row in rows if counts.unclassified[row, -1] > 0]
        both = counts.cases[rows] + np.nan_to_num(counts.unclassified[rows])
        raised = judge(self.rule, counts.grid, both, [counts.latest]).alert[:, 0] if rows else ()
        return [counts.areas[row] for row, is_raised in zip(rows, raised, strict=True) if is_raised]

    @property
    def cases(self) -> float:
        return float(np.nansum([area.cases for area in self.areas]))

    @property
    def usual(self) -> float:
        """Of the areas that reported. NaN unless those with a usual count hold nearly all the cases."""
        both = [area for area in self.areas if not math.isnan(area.cases + area.usual)]
        return (
            sum(area.usual for area in both) if both and sum(a.cases for a in both) >= 0.95 * self.cases else math.nan
        )

    @property
    def looks_incomplete(self) -> bool:
        """Far fewer cases than in each of the periods before, and than is usual."""
        before = np.nansum(self.counts.cases[self.counts.is_part, -4:-1], axis=0)
        least = min(self.usual, *before) if before.size else math.nan
        return not self.counts.still_coming and least >= _MANY_EXPECTED and self.cases < _FEW_REPORTED * least


@dataclass(frozen=True, eq=False)
class Channel:
    """One area over the periods of this year. `earlier` is (up to five years, periods)."""

    counts: PeriodCounts
    rule: AlertRule
    periods: range
    found: tuple[PeriodAlert, ...]  # up to the latest period
    thresholds: Array
    earlier: Array

    @property
    def latest(self) -> PeriodAlert:
        return self.found[-1]

    @property
    def quartiles(self) -> Array:
        """(3, periods). Of five years they are the second lowest, the middle one and the second highest."""
        found, known = np.full((3, len(self.periods)), np.nan), ~np.isnan(self.earlier).all(axis=0)
        if known.any():
            found[:, known] = np.nanquantile(self.earlier[:, known], [0.25, 0.5, 0.75], axis=0)
        return found


_latest: Memo[tuple[PeriodAlert, ...]] = Memo(4)


def alert_history(
    counts: PeriodCounts, rule: AlertRule, areas: Sequence[str], first: int, progress: Progress = SILENT
) -> list[list[PeriodAlert]]:
    """Each area's periods from `first` on. The year before is judged too, to tell new alerts from continuing ones."""
    rows = [counts.row(area) for area in areas]
    periods = range(max(first - round(counts.grid.a_year), 0), counts.grid.count)
    verdicts = judge(rule, counts.grid, counts.cases[rows], periods, progress)
    return [own[max(first, 0) - periods.start :] for own in _period_alerts(counts, rows, periods, verdicts)]


def latest_alerts(
    counts: PeriodCounts, rule: AlertRule, areas: Sequence[str] | None = None, progress: Progress = SILENT
) -> LatestAlerts:
    """Of these areas, or of all that are no sum of others."""
    rows = [counts.row(area) for area in areas] if areas else np.flatnonzero(counts.is_part).tolist()

    def compute() -> tuple[PeriodAlert, ...]:
        last = range(counts.latest, counts.grid.count)
        verdicts = judge(rule, counts.grid, counts.cases[rows], last, progress.part(0, 0.3))
        found = {own[0].area: own[0] for own in _period_alerts(counts, rows, last, verdicts)}
        if raised := [area for area, one in found.items() if one.alert]:
            runs = alert_history(counts, rule, raised, counts.latest, progress.part(0.3, 1))
            found |= {own[0].area: own[0] for own in runs}
        return tuple(found.values())

    key = rule, rows, counts.areas, counts.grid, counts.still_coming, counts.cases.tobytes()
    return LatestAlerts(counts, rule, _latest.get(key, compute, progress))


def channel_of(counts: PeriodCounts, rule: AlertRule, area: str, progress: Progress = SILENT) -> Channel:
    """The reporting year of the latest period, begun earlier if need be so that half a year of cases shows."""
    grid, own = counts.grid, counts.cases[[counts.row(area)]]
    year = grid.year(counts.latest, counts.year_start)
    first = min(grid.first_of(year, counts.year_start), grid.count - round(grid.a_year / 2))
    periods = range(max(first, 0), min(grid.first_of(year + 1, counts.year_start), first + math.ceil(grid.a_year)))
    found = alert_history(counts, rule, [area], periods.start, progress)[0]
    thresholds = np.full(len(periods), np.nan)
    thresholds[: len(found)] = [one.threshold for one in found]
    # The expected count follows the trend, so it is known for the next period only.
    if coming := range(grid.count, periods.stop)[: 1 if rule.threshold == "expected" else None]:
        thresholds[len(found) : len(found) + len(coming)] = judge(rule, grid, own, coming).threshold[0]
    left_out = rule.left_out(grid)
    earlier = np.transpose([earlier_years(grid, own, left_out, index, 0)[0, :, 0] for index in periods])
    return Channel(counts, rule, periods, tuple(found), thresholds, earlier)


def _period_alerts(
    counts: PeriodCounts, rows: Sequence[int], periods: range, verdicts: Verdicts
) -> list[list[PeriodAlert]]:
    starts = [counts.grid.start(index) for index in periods]
    columns = (
        *(verdicts.cases, verdicts.usual, verdicts.threshold),
        *(verdicts.alert, verdicts.first_case, verdicts.seriousness),
    )
    found: list[list[PeriodAlert]] = []
    for at, row in enumerate(rows):
        found.append([])
        run = 0
        for start, *values in zip(starts, *(column[at].tolist() for column in columns), strict=True):
            cases, usual, threshold, alert, first_case, seriousness = values
            run = run + 1 if alert else run if math.isnan(cases) else 0
            status = _status(cases, threshold, alert * run, counts.still_coming and start == starts[-1])
            facts = (cases, usual, threshold, status, first_case, alert * run, seriousness)
            found[-1].append(PeriodAlert(counts.areas[row], start, *facts))
    return found


def _status(cases: float, threshold: float, in_a_row: int, still_coming: bool) -> Status:
    if math.isnan(cases):
        return "missing"
    if in_a_row:
        return "new" if in_a_row == 1 else "continuing"
    if math.isnan(threshold):
        return "short_history"
    return "still_coming" if still_coming else "quiet"
