"""WHO's four epidemic thresholds, each from the same period of the five years before.

    quartile    the second highest of the five values
    mean-2sd    their mean + 2 SD
    c-sum       the mean of 15 values: that period and its two neighbours, in each year
    c-sum-sd    that mean + 1.96 SD of the 15

SD is the sample standard deviation (Malaria Journal 10:260, 2011, table 2). An earlier year takes the place of one
that is left out, or that lacks a return.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from malaria_planner.base.numbers import Array
from malaria_planner.models.surveillance.period_grid import PeriodGrid

BASELINE_YEARS = 5
_FURTHEST_YEAR = 10


@dataclass(frozen=True)
class WhoThreshold:
    neighbours: int  # on each side of the period
    of: Callable[[Array], Array]  # from (areas, values)


WHO_THRESHOLDS = {
    "quartile": WhoThreshold(0, lambda values: np.sort(values, axis=1)[:, -2]),
    "mean-2sd": WhoThreshold(0, lambda values: values.mean(axis=1) + 2 * values.std(axis=1, ddof=1)),
    "c-sum": WhoThreshold(1, lambda values: values.mean(axis=1)),
    "c-sum-sd": WhoThreshold(1, lambda values: values.mean(axis=1) + 1.96 * values.std(axis=1, ddof=1)),
}


def earlier_years(grid: PeriodGrid, counts: Array, left_out: NDArray[np.bool_], index: int, neighbours: int) -> Array:
    """(areas, five years, the period and its neighbours), the latest year first. Years that cannot be found are NaN."""
    found = np.full((len(counts), BASELINE_YEARS + _FURTHEST_YEAR, 2 * neighbours + 1), np.nan)
    for years in range(1, _FURTHEST_YEAR + 1):
        same = grid.years_before(index, years)
        if neighbours <= same < grid.count - neighbours and not left_out[same]:
            found[:, years - 1] = counts[:, same - neighbours : same + neighbours + 1]
    lacking = np.isnan(found).any(axis=2)
    found[lacking] = np.nan
    return np.take_along_axis(found, np.argsort(lacking, axis=1, kind="stable")[:, :BASELINE_YEARS, None], axis=1)


def who_limits(
    rule: WhoThreshold, grid: PeriodGrid, counts: Array, left_out: NDArray[np.bool_], periods: Sequence[int]
) -> tuple[Array, Array]:
    """The median of the five years, and the threshold: each (areas, periods), and NaN without five years."""
    usual, limit = np.full((2, len(counts), len(periods)), np.nan)
    for column, index in enumerate(periods):
        values = earlier_years(grid, counts, left_out, index, rule.neighbours)
        whole = ~np.isnan(values).any(axis=(1, 2))
        if whole.any():
            usual[whole, column] = np.median(values[whole, :, rule.neighbours], axis=1)
            limit[whole, column] = rule.of(values[whole].reshape(whole.sum(), -1))
    return usual, limit
