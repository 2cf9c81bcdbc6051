"""Which periods are alerts: those above the chosen threshold, and any case after a year with none."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.surveillance.expected_count import expected_limits
from malaria_planner.models.surveillance.period_grid import PeriodGrid
from malaria_planner.models.surveillance.who_thresholds import WHO_THRESHOLDS, who_limits

ThresholdName: TypeAlias = Literal["expected", "quartile", "mean-2sd", "c-sum", "c-sum-sd", "fixed"]
THRESHOLD_NAMES: tuple[ThresholdName, ...] = get_args(ThresholdName)

_ROUNDING = 1e-9


@dataclass(frozen=True)
class AlertRule:
    threshold: ThresholdName = "expected"
    fixed_count: int = 0  # the threshold "fixed"
    left_out_years: tuple[int, ...] = ()  # epidemic years, which set no threshold
    year_start: int = 1

    def left_out(self, grid: PeriodGrid) -> NDArray[np.bool_]:
        return np.isin([grid.year(index, self.year_start) for index in range(grid.count)], self.left_out_years)


@dataclass(frozen=True, eq=False)
class Verdicts:
    """Each is (areas, periods). `usual` and `threshold` are NaN where the history is too short."""

    cases: Array
    usual: Array
    threshold: Array
    first_case: NDArray[np.bool_]  # after a year with none

    @property
    def alert(self) -> NDArray[np.bool_]:
        return (self.cases > self.threshold + _ROUNDING) | self.first_case

    @property
    def seriousness(self) -> Array:
        """Cases above the threshold, over its square root: 20 above 2 outranks 30 above 700."""
        limit = np.where(self.first_case, 0.0, self.threshold)
        return np.asarray((self.cases - limit) / np.sqrt(limit + 1))


def judge(
    rule: AlertRule, grid: PeriodGrid, counts: Array, periods: Sequence[int], progress: Progress = SILENT
) -> Verdicts:
    """Each threshold rests on earlier periods of its own area only. A period beyond the last has no cases yet."""
    beyond = max(max(periods, default=0) + 1 - grid.count, 0)
    padded = np.pad(counts, ((0, 0), (0, beyond)), constant_values=np.nan)
    cases, clear = padded[:, list(periods)], _follows_clear_year(padded, round(grid.a_year))[:, list(periods)]
    if rule.threshold in WHO_THRESHOLDS:
        usual, limit = who_limits(WHO_THRESHOLDS[rule.threshold], grid, counts, rule.left_out(grid), periods)
    elif rule.threshold == "fixed":
        usual, limit = np.full(cases.shape, np.nan), np.full(cases.shape, float(rule.fixed_count))
    else:
        usual, limit = expected_limits(counts, grid.a_year, rule.left_out(grid), periods, progress)
        usual[clear] = limit[clear] = 0.0
    return Verdicts(cases, usual, limit, clear & (cases > 0))


def _follows_clear_year(counts: Array, a_year: int) -> NDArray[np.bool_]:
    """No case in the year before. The record must cover that year, with at least three in four of its returns."""

    def in_year_before(values: NDArray[np.bool_]) -> NDArray[np.int64]:
        running = np.pad(np.cumsum(values, axis=1), ((0, 0), (a_year + 1, 0)))
        return np.asarray(running[:, a_year:-1] - running[:, : -a_year - 1])

    known = ~np.isnan(counts)
    covered = in_year_before(np.logical_or.accumulate(known, axis=1)) == a_year
    return np.asarray(covered & (in_year_before(known) >= 0.75 * a_year) & (in_year_before(counts > 0) == 0))
