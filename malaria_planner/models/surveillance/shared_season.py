"""Each area's season as it was known at each month, drawn towards the season of the whole province.

A month's count is divided by the mean m of the twelve months around it, which removes the trend. These ratios are
averaged for each month of the year, with weights 1 / (1/m + scatter). The logarithms of the averages are then smoothed
as a Gaussian process on the circle of the year: the province's about no season, and each area's about the province's.
An area with few cases so takes the province's season, and one with many keeps its own.
"""

from __future__ import annotations

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.surveillance.period_grid import MONTHS_A_YEAR

_HALF_YEAR = MONTHS_A_YEAR // 2
_WINDOW = np.array([0.5, *[1.0] * (MONTHS_A_YEAR - 1), 0.5])
_LEAST_KNOWN = 10  # months of a window

_SCATTER = 0.08  # the variance of a ratio where cases are many
_YEARLY_DISCOUNT = 0.92
_PRIOR_CASES = 0.5
_USUAL_NOISE, _USUAL_NOISE_MONTHS = 2.0, 6  # as a multiple of what the weights assume, and how firmly
_NEIGHBOURS_ALIKE = 1.5  # errors of nearby months are not independent, so they average out more slowly
_PROVINCE_SD, _AREA_SD = 0.3, 0.14  # the least that the priors allow

_WAVES = np.arange(1, _HALF_YEAR + 1)[:, None, None]
_APART = np.subtract.outer(np.arange(MONTHS_A_YEAR), np.arange(MONTHS_A_YEAR))
_KERNEL = (np.cos(2 * np.pi * _WAVES * _APART / MONTHS_A_YEAR) / _WAVES**3).sum(axis=0) / (1 / _WAVES**3).sum()


class SharedSeason:
    """`log_factors[area, index % 12]` is the season of the month at `index`, from the months shown so far."""

    def __init__(self, areas: int) -> None:
        self.log_factors = np.zeros((areas, MONTHS_A_YEAR))
        # Σw, Σwr, Σwr² and the number of ratios r. The last row is the province.
        self._sums = np.zeros((4, areas + 1, MONTHS_A_YEAR))

    def learn(self, counts: Array) -> None:
        """Call once for each month, with the counts up to it."""
        latest = counts.shape[1] - 1
        if latest < MONTHS_A_YEAR:
            return
        window = counts[:, -len(_WINDOW) :]
        known = ~np.isnan(window) @ _WINDOW
        level = np.where(known >= _LEAST_KNOWN, np.nan_to_num(window) @ _WINDOW / np.maximum(known, 1), 0.0)
        # The first half year has no window of its own, and takes the first that there is.
        for month in range(0 if latest == MONTHS_A_YEAR else latest - _HALF_YEAR, latest - _HALF_YEAR + 1):
            self._add(month % MONTHS_A_YEAR, counts[:, month], level)
        province = _smooth(self._sums[:, -1:], np.zeros((1, MONTHS_A_YEAR)), _PROVINCE_SD)
        self.log_factors = _smooth(self._sums[:, :-1], province, _AREA_SD)

    def _add(self, place: int, cases: Array, level: Array) -> None:
        level = np.where(np.isnan(cases), 0.0, level)
        ratio = np.divide(cases, level, out=np.zeros_like(level), where=level > 0)
        level = np.append(level, level.sum())
        weight = level / (1 + _SCATTER * level)
        ratio = np.append(ratio, weight[:-1] @ ratio / max(weight[:-1].sum(), 1e-9))
        self._sums[:, :, place] *= _YEARLY_DISCOUNT
        self._sums[:, :, place] += [weight, weight * ratio, weight * ratio**2, weight > 0]


def _smooth(sums: Array, prior: Array, least_sd: float) -> Array:
    weight, first, second, number = sums
    ratio = (first + _PRIOR_CASES * np.exp(prior)) / (weight + _PRIOR_CASES)
    squares = np.maximum(second - first**2 / np.maximum(weight, 1e-9), 0) / ratio
    freedom = np.maximum(number - 1, 0).sum(axis=1) + _USUAL_NOISE_MONTHS
    scale = (squares.sum(axis=1) + _USUAL_NOISE * _USUAL_NOISE_MONTHS) / freedom
    noise = _NEIGHBOURS_ALIKE * scale[:, None] / (ratio * weight + _PRIOR_CASES)
    gap = np.log(ratio) - prior
    gap -= np.average(gap, axis=1, weights=1 / noise, keepdims=True)
    beyond_noise = np.average(gap**2 - noise, axis=1, weights=1 / (noise + _PROVINCE_SD))
    covariance = (np.maximum(beyond_noise, 0) + least_sd**2)[:, None, None] * _KERNEL
    # Adding 1 throughout leaves the mean of the twelve free.
    solved = np.linalg.solve(covariance + 1 + noise[:, :, None] * np.eye(MONTHS_A_YEAR), gap[:, :, None])
    smooth = prior + (covariance @ solved)[:, :, 0]
    return np.asarray(smooth - np.log(np.exp(smooth).mean(axis=1, keepdims=True)))
