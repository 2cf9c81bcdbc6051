"""What an area's own counts and its neighbours' say about the coming year, before any model is run.

With w, Δ and r as in `neighbours.py`, and older years weighed less:

    usual      = (k + Σ w r) / (k + Σ w)                       over the neighbours' years
    volatility = size factor × (k′ usual + Σ w r) / (k′ + Σ w)   over the area's own years
    movement   = Σ w Δ / (k + Σ w)                             over the neighbours' years
    late rise  = ln[(1 + Σ λʲ n(j)) / (1 + n Σ λʲ p(j))]       j months before the end of the last year

where n(j) is a month's local cases, n the year's, and p(j) that month's usual share of them. Each function reads
nothing that is later than the record's last year.
"""

from collections.abc import Iterator

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.yearly.constants import Constants
from malaria_planner.models.yearly.neighbours import changes, season_of, size_factor
from malaria_planner.models.yearly.record import MONTHS, NeighboursYear, Record


def volatility(record: Record, constants: Constants) -> float:
    """How far the area's cases move from year to year. It is 1 for the usual area of about twenty cases a year."""
    last = record.years[-1]
    total = weight = constants.neighbours_prior
    for fading, others in _neighbours(record, constants.change_memory):
        total, weight = total + fading * others.volatility, weight + fading * others.weight
    total, weight = constants.own_prior * total / weight, constants.own_prior
    for change in changes(record.years):
        counted = constants.change_memory ** (last.year - change.year) * change.weight
        total, weight = total + counted * change.volatility, weight + counted
    return total / weight * size_factor(last.local)


def neighbours_movement(record: Record, constants: Constants) -> float:
    """The recent yearly change in the log of the neighbours' cases."""
    total, weight = 0.0, constants.neighbours_prior
    for fading, others in _neighbours(record, constants.neighbours_memory):
        total, weight = total + fading * others.change, weight + fading * others.weight
    return total / weight


def late_rise(record: Record, constants: Constants) -> float:
    """The log of the last months' cases over those that the year's total and the season would give them."""
    last = record.years[-1]
    if not last.months:
        return 0.0
    weights = constants.month_memory ** np.arange(MONTHS)[::-1]
    return float(np.log((1 + weights @ last.months) / (1 + weights @ season(record) * last.local)))


def earlier_change(record: Record) -> float:
    """The change in log cases into the year before the last."""
    return sum(change.log_ratio for change in changes(record.years[-3:-1]))


def season(record: Record) -> Array:
    """Each month's usual share of a year's local cases, here and among the neighbours. One even year is added."""
    own = [season_of(year) for year in record.years]
    theirs = [np.array(others.season) for _fading, others in _neighbours(record, 1.0)]
    total = np.sum([np.full(MONTHS, 1 / MONTHS), *own, *theirs], axis=0)
    return np.asarray(total / total.sum())


def usual_share(record: Record, months: int) -> float:
    """Of a year's local cases, in its first months."""
    return float(season(record)[:months].sum())


def _neighbours(record: Record, memory: float) -> Iterator[tuple[float, NeighboursYear]]:
    last = record.years[-1].year
    return ((memory ** (last - others.year), others) for others in record.neighbours if others.year <= last)
