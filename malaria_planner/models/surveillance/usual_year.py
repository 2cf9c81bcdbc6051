"""The usual year of a monthly series: whether it has a season, when that is, and whether another series leads it.

Each month of the last 15 years is divided by the mean m of the twelve months around it, which removes the trend. The
usual year is the mean of these ratios for each month of the year, with weights 1 / (1/m + scatter). So a year with
very few cases counts little, and an epidemic year counts no more than an ordinary one.

A season is clear when it is large enough to plan by, and comes back: two yearly waves must explain the square roots
of the ratios in an F test, after the likeness of each month to the one before has been taken out.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.special import fdtrc

from malaria_planner.base.numbers import Array
from malaria_planner.models.surveillance.period_grid import MONTHS_A_YEAR

SEASON_MONTHS_NEEDED = 24
SEASON_CASES_NEEDED = 24

_YEARS_USED = 15
_LEAST_KNOWN = 10  # months of the twelve around a month
_SCATTER = 0.2
_SIGNIFICANCE = 0.01
_LEAST_RISE = 1.3  # of the three highest months in a row over the three lowest
_PEAK_HEIGHT = 0.6  # peak months lie above this share of the way from the lowest month to the highest
_LEAST_LIKENESS = 0.6  # the correlation of two usual years, once shifted, for one to lead the other


@dataclass(frozen=True)
class UsualYear:
    """Months of the year count from 0, January. A run of months is in order, and may pass the turn of the year."""

    shares: tuple[float, ...]  # of a year's cases, from January
    is_clear: bool

    @classmethod
    def of_normals(cls, means: Array) -> UsualYear:
        """From twelve means that are taken as exact. It is clear if it rises enough."""
        quarters = means + np.roll(means, 1) + np.roll(means, 2)
        return cls(tuple((means / means.sum()).tolist()), bool(quarters.max() >= _LEAST_RISE * quarters.min()))

    @property
    def peak(self) -> tuple[int, ...]:
        smooth = self._smooth
        return self._run_above(smooth.min() + _PEAK_HEIGHT * np.ptp(smooth))

    @property
    def high_season(self) -> tuple[int, ...]:
        """The months around the peak that are above the average."""
        return max(self._run_above(1 / MONTHS_A_YEAR), self.peak, key=len)

    @property
    def second_peak(self) -> tuple[int, ...]:
        """Peak months that stand apart from the high season, as where there are two rainy seasons."""
        smooth = self._smooth
        height = max(smooth.min() + _PEAK_HEIGHT * np.ptp(smooth), 1 / MONTHS_A_YEAR)
        apart = np.where(np.isin(np.arange(MONTHS_A_YEAR), self.high_season), 0.0, smooth)
        return _run_around(apart, height) if apart.max() >= height else ()

    def share_in(self, months: tuple[int, ...]) -> float:
        return sum(self.shares[month] for month in months)

    @property
    def _smooth(self) -> Array:
        shares = np.array(self.shares)
        return np.asarray((np.roll(shares, 1) + 4 * shares + np.roll(shares, -1)) / 6)

    def _run_above(self, height: float) -> tuple[int, ...]:
        return _run_around(self._smooth, height)


def _run_around(values: Array, height: float) -> tuple[int, ...]:
    first = last = int(values.argmax())
    while last - first < MONTHS_A_YEAR - 1 and values[(first - 1) % MONTHS_A_YEAR] >= height:
        first -= 1
    while last - first < MONTHS_A_YEAR - 1 and values[(last + 1) % MONTHS_A_YEAR] >= height:
        last += 1
    return tuple(month % MONTHS_A_YEAR for month in range(first, last + 1))


def usual_year(values: Array, first_month: int) -> UsualYear | None:
    """`first_month` is the month of the year of the first value. None with too few months or too few cases."""
    if not (values > 0).any():
        return None
    # The years used end with the last case: where malaria has gone, its old season is still the time to watch.
    stop = min(int(np.flatnonzero(values > 0)[-1]) + MONTHS_A_YEAR, int(np.flatnonzero(~np.isnan(values))[-1]) + 1)
    start = max(stop - _YEARS_USED * MONTHS_A_YEAR, int(np.flatnonzero(~np.isnan(values))[0]))
    values, places = values[start:stop], (first_month + np.arange(start, stop)) % MONTHS_A_YEAR
    known = ~np.isnan(values)
    if len(values) < SEASON_MONTHS_NEEDED or np.nansum(values) < SEASON_CASES_NEEDED:
        return None
    level = np.where(known, _level_around(values), 0.0)
    ratio, weight = np.divide(values, level, out=np.zeros_like(level), where=level > 0), level / (1 + _SCATTER * level)
    weights = np.bincount(places, weight, MONTHS_A_YEAR)
    if not weights.all():
        return None
    year = UsualYear.of_normals(np.bincount(places, weight * ratio, MONTHS_A_YEAR) / weights)
    return replace(year, is_clear=year.is_clear and _chance_of_waves(ratio, weight, places) < _SIGNIFICANCE)


def _level_around(values: Array) -> Array:
    """At either end of the record, the nearest twelve months stand in. Zero where too few are known."""
    windows = sliding_window_view(values, MONTHS_A_YEAR)
    known = (~np.isnan(windows)).sum(axis=1)
    means = np.where(known >= _LEAST_KNOWN, np.nansum(windows, axis=1) / np.maximum(known, 1), np.nan)
    padded = np.pad(means, MONTHS_A_YEAR // 2, mode="edge")
    return np.asarray(np.nan_to_num((padded[:-1] + padded[1:]) / 2))


def _chance_of_waves(ratio: Array, weight: Array, places: NDArray[np.int64]) -> float:
    """The p-value of the two waves, with first-order autoregressive errors (Cochrane and Orcutt)."""
    angle = 2 * np.pi * places / MONTHS_A_YEAR
    columns = [np.sqrt(ratio), np.ones_like(ratio), *(wave(h * angle) for h in (1, 2) for wave in (np.cos, np.sin))]
    table = (np.array(columns) * np.sqrt(weight)).T[weight > 0]

    def errors(rows: Array, terms: int) -> Array:
        return np.asarray(
            rows[:, 0] - rows[:, 1 : terms + 1] @ np.linalg.lstsq(rows[:, 1 : terms + 1], rows[:, 0], None)[0]
        )

    left = errors(table, 5)
    # Fitting the waves hides some of the likeness, by about 5/n.
    likeness = np.clip(left[1:] @ left[:-1] / max(float(left @ left), 1e-12) + 5 / len(left), 0, 0.9)
    table = table[1:] - likeness * table[:-1]
    without, with_waves = (float(np.sum(errors(table, terms) ** 2)) for terms in (1, 5))
    freedom = len(table) - 6
    return float(fdtrc(4, freedom, max(without - with_waves, 0) / 4 / (max(with_waves, 1e-12) / freedom)))


def months_ahead(first: UsualYear, second: UsualYear) -> int | None:
    """By how many months the first season comes before the second, from -5 to 6. None if they are not alike."""
    if not (first.is_clear and second.is_clear):
        return None
    shifts = range(-5, 7)
    likeness = [np.corrcoef(np.roll(first.shares, shift), second.shares)[0, 1] for shift in shifts]
    return shifts[int(np.argmax(likeness))] if max(likeness) >= _LEAST_LIKENESS else None
