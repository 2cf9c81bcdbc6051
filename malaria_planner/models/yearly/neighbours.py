"""What the other areas of a province say about each year: how far cases moved, which way, and in which months.

For an area with n local cases in a year and n′ in the year before, and n̄ their mean:

    Δ = ln(1 + n) − ln(1 + n′)
    w = n̄ / (n̄ + 10)                        a change in a handful of cases says little
    r = |Δ| / usual change at n̄             1 for an area as steady as most of its size

A `NeighboursYear` holds Σ w, Σ w Δ, Σ w r, and for each month Σ (its cases) / (n + 20).
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.yearly.record import MONTHS, NeighboursYear, Year

_USUAL_CHANGE = 0.95  # the mean of |Δ| in an area with `_USUAL_CASES`
_USUAL_CASES = 20
_SIZE_POWER = 0.135
_HALF_WEIGHT_CASES = 10
_HALF_SEASON_CASES = 20
_LARGEST_CHANGE = 2.0  # so that one outbreak or collapse does not speak for a province
_DIGITS = 9  # the sums are rounded, so that taking an area's own part away leaves no trace of it

Key = TypeVar("Key")


class YearlyChange(NamedTuple):
    year: int
    weight: float
    log_ratio: float
    volatility: float


def size_factor(cases: float) -> float:
    """Large counts move less from year to year than small ones."""
    return float(((1 + cases) / (1 + _USUAL_CASES)) ** -_SIZE_POWER)


def changes(years: Sequence[Year]) -> Iterator[YearlyChange]:
    """From each year to the next. A change across a gap is scaled to one year, as for a random walk."""
    for before, year in pairwise(years):
        cases = (before.local + year.local) / 2
        moved = np.log((1 + year.local) / (1 + before.local)) / np.sqrt(year.year - before.year)
        moved = min(max(float(moved), -_LARGEST_CHANGE), _LARGEST_CHANGE)
        weight = cases / (cases + _HALF_WEIGHT_CASES)
        yield YearlyChange(year.year, weight, moved, abs(moved) / (_USUAL_CHANGE * size_factor(cases)))


def season_of(year: Year) -> Array:
    """Each month's share of the year's cases, shrunk towards nothing where they are few."""
    return np.asarray(np.divide(year.months or [0.0] * MONTHS, year.local + _HALF_SEASON_CASES))


def neighbours_of_each(areas: Mapping[Key, Sequence[Year]]) -> dict[Key, tuple[NeighboursYear, ...]]:
    """For each area, the sums over all the others."""
    calendar = sorted({year.year for years in areas.values() for year in years})
    row = {year: index for index, year in enumerate(calendar)}
    parts = np.zeros((len(areas), len(calendar), 3 + MONTHS))
    for part, years in zip(parts, areas.values(), strict=True):
        for change in changes(years):
            part[row[change.year], :3] = change.weight * np.array([1, change.log_ratio, change.volatility])
        for year in years:
            part[row[year.year], 3:] = season_of(year)
    whole = np.rint(parts * 10**_DIGITS).astype(np.int64)
    others = (whole.sum(axis=0) - whole) / 10**_DIGITS
    return {
        key: tuple(
            NeighboursYear(year, sums[0], sums[1], sums[2], tuple(sums[3:]))
            for year, sums in zip(calendar, own.tolist(), strict=True)
            if any(sums)
        )
        for key, own in zip(areas, others, strict=True)
    }
