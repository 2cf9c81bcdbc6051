"""Forecasts of the next months, made at every month from the months up to it.

One pass through the record gives today's outlook and all past ones, so they are made in exactly the same way.

A count Y is Poisson about a mean whose logarithm is N(f, v). Y ≤ k when a Gamma(k + 1) variable exceeds that mean, and
the logarithm of this variable is nearly normal, so

    P(Y ≤ k) ≈ Φ((ψ(k + 1) - f) / √(v + ψ'(k + 1)))

Where the province's past errors were larger or smaller than v foretold, v is scaled to match.
"""

from __future__ import annotations

from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from malaria_planner.base.numbers import Array, Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.surveillance.level_filter import CONSTANTS, FilterConstants, LevelFilter, draw_cases
from malaria_planner.models.surveillance.period_grid import MONTHS_A_YEAR
from malaria_planner.models.surveillance.shared_season import SharedSeason

MONTHS_NEEDED = 24  # of the province, for a season
OWN_MONTHS_NEEDED = 12  # of an area's own returns, the last of them within a year
MONTHS_AHEAD = 3

_Z_90 = 1.6449
_INWARD = 0.25  # cases. Both ends of a band count as inside it, so a band of few cases would hold far over 90%
_DRAWS = 2000

_TELLING_COUNT = 2.0  # smaller forecasts say little about v
_LARGEST_ERROR = 9.0  # squared, in standard deviations
_ERROR_MEMORY = 0.98  # a month
_PRIOR_ERRORS = 20


@dataclass(frozen=True, eq=False)
class FirstWeeks:
    """The part of the coming month that weekly returns already cover."""

    cases: Array  # by area; NaN where a week is missing
    share: float  # of the month's days, above 0 and under 1


@dataclass(frozen=True, eq=False)
class MonthlyForecasts:
    """`median[ahead - 1, area, month]` is made at the end of that month. It is NaN where the history is too short."""

    counts: Array
    median: Array
    low: Array
    high: Array
    _log_mean: Array
    _log_variance: Array
    _filter: LevelFilter
    _season: SharedSeason
    _weeks: FirstWeeks | None = None

    def band(self, area: int, ahead: int, made_at: int = -1) -> Band | None:
        median, low, high = (float(one[ahead - 1, area, made_at]) for one in (self.median, self.low, self.high))
        return None if np.isnan(median) else Band(median, low, high)

    @cached_property
    def filled(self) -> Array:
        """The counts, with a missing return replaced by its forecast while the area is still reporting."""
        guess = np.where(_is_reporting(self.counts), _quantile(self._log_mean[0], self._log_variance[0], 0.0), np.nan)
        earlier = np.pad(guess[:, :-1], ((0, 0), (1, 0)), constant_values=np.nan)
        return np.where(np.isnan(self.counts), earlier, self.counts)

    def after(self, weeks: FirstWeeks) -> MonthlyForecasts:
        """The weeks enter the filter as a short month. The record of past forecasts stays as it was."""
        levels = deepcopy(self._filter)
        levels.update(weeks.cases, self._season_of_part(0.0, weeks.share))
        return replace(self, _filter=levels, _weeks=weeks)

    def coming(self, area: int) -> list[Band]:
        """The next months of an area that has a forecast."""
        if self._weeks is None:
            return [band for ahead in range(len(self.median)) if (band := self.band(area, ahead + 1))]
        return [_band_of(month) for month in self._simulate(area, len(self.median), np.random.default_rng(0))]

    def total(self, area: int, first: int, stop: int, at_least: float = 0.0) -> Band:
        """The cases of these months: as reported, or simulated where they are missing or yet to come.

        `at_least` is the cases already counted in the first month to come.
        """
        random, known = np.random.default_rng(0), self.counts.shape[1]
        missing = first + np.flatnonzero(np.isnan(self.counts[area, first:stop]))
        mean, variance = (one[0, area, missing - 1, None] for one in (self._log_mean, self._log_variance))
        gaps = draw_cases(random.normal(mean, np.sqrt(variance), (len(missing), _DRAWS)), random)
        coming = self._simulate(area, stop - known, random)
        coming[:1] = np.maximum(coming[:1], at_least)
        draws = (
            np.nansum(self.counts[area, first:stop]) + gaps.sum(axis=0) + coming[max(first - known, 0) :].sum(axis=0)
        )
        return _band_of(draws)

    def _simulate(self, area: int, months: int, random: np.random.Generator) -> Array:
        seasons = self._season.log_factors[area, (self.counts.shape[1] + np.arange(months)) % MONTHS_A_YEAR]
        so_far = 0.0
        if self._weeks and not np.isnan(self._weeks.cases[area]):
            seasons[:1], so_far = self._season_of_part(self._weeks.share, 1.0)[area], self._weeks.cases[area]
        draws = self._filter.simulate(area, seasons, _DRAWS, random)
        draws[:1] += so_far
        return draws

    def _season_of_part(self, start: float, stop: float) -> Array:
        """For a part of the coming month, over which the season slopes from the month before to the month after."""
        before, own, after = self._season.log_factors[:, (self.counts.shape[1] + np.arange(-1, 2)) % MONTHS_A_YEAR].T
        return np.asarray(own + (after - before) / 2 * (start + stop - 1) / 2 + np.log(stop - start))


def _band_of(draws: Array) -> Band:
    return Band(*np.quantile(draws, [0.5, 0.05, 0.95], method="nearest").tolist())


def forecast_months(
    counts: Array, months: int = MONTHS_AHEAD, constants: FilterConstants = CONSTANTS, progress: Progress = SILENT
) -> MonthlyForecasts:
    areas, length = counts.shape
    levels, season = LevelFilter(areas, constants), SharedSeason(areas)
    mean, variance = np.empty((2, months, areas, length))
    for month in range(length):
        progress.report(month / length)
        levels.update(counts[:, month], season.log_factors[:, month % MONTHS_A_YEAR])
        season.learn(counts[:, : month + 1])
        for ahead in range(1, months + 1):
            level, variance[ahead - 1, :, month] = levels.forecast(ahead)
            mean[ahead - 1, :, month] = level + season.log_factors[:, (month + ahead) % MONTHS_A_YEAR]
    known = ~np.isnan(counts)
    record = np.cumsum(np.logical_or.accumulate(known.any(axis=0)))
    ready = (record >= MONTHS_NEEDED) & (np.cumsum(known, axis=1) >= OWN_MONTHS_NEEDED) & _is_reporting(counts)
    median = np.where(ready, _quantile(mean, variance, 0.0), np.nan)
    corrected = variance * np.array([_correction(counts, mean[h], variance[h], h + 1) for h in range(months)])[:, None]
    low = np.minimum(_quantile(mean, corrected, -_Z_90, _INWARD), median)
    high = np.maximum(_quantile(mean, corrected, _Z_90, -_INWARD), median)
    return MonthlyForecasts(counts, median, low, high, mean, variance, levels, season)


def _correction(counts: Array, mean: Array, variance: Array, ahead: int) -> Array:
    """At each month, the factor on v that the province's errors up to that month call for."""
    errors = (np.log(counts[:, ahead:] + 0.56) - np.log(np.exp(mean[:, :-ahead]) + 0.06)) ** 2
    errors /= variance[:, :-ahead] + 1 / (np.exp(mean[:, :-ahead]) + 0.5)
    telling = (mean[:, :-ahead] > np.log(_TELLING_COUNT)) & ~np.isnan(errors)
    telling[:, :MONTHS_A_YEAR] = False
    monthly = np.array([np.where(telling, np.minimum(errors, _LARGEST_ERROR), 0).sum(axis=0), telling.sum(axis=0)])
    factors, sums = np.ones(counts.shape[1]), np.zeros(2)
    for month, more in enumerate(monthly.T, ahead):
        sums = _ERROR_MEMORY * sums + more
        factors[month] = (sums[0] + _PRIOR_ERRORS) / (sums[1] + _PRIOR_ERRORS)
    return factors


def _is_reporting(counts: Array) -> NDArray[np.bool_]:
    months = np.arange(counts.shape[1])
    last_return = np.maximum.accumulate(np.where(np.isnan(counts), -MONTHS_A_YEAR, months), axis=1)
    return np.asarray(months - last_return < MONTHS_A_YEAR)


def _quantile(mean: Array, variance: Array, z: float, shift: float = 0.0) -> Array:
    """Solves for x = exp ψ(k + 1), with x ≈ k + 0.56 and ψ'(k + 1) ≈ 1/x, by damped iteration."""
    log_x = mean + z * np.sqrt(variance)
    for _ in range(8 if z else 0):
        log_x = (log_x + mean + z * np.sqrt(variance + 1 / np.maximum(np.exp(log_x), 0.6))) / 2
    return np.asarray(np.maximum(np.ceil(np.exp(log_x) - 0.56 + shift), 0.0) + 0.0)
