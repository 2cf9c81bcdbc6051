"""Brings the forecast of a year in progress into line with the cases counted so far.

Let λ be the mean of a whole year's cases, and y the count in months that usually hold a share p of them:

    y ~ NB(p λ, s √((1 − p) / p))              the months differ from each other, the more so in a volatile area
    year's cases = y + NB((1 − p) λ, s′ √p)    a scenario changes the second term alone

The posterior of λ is worked out on a grid, from a Student's t with the median and spread of the draws of ln λ. Each
draw then moves to its own quantile of the posterior. So no draw is lost, however far the count is from the forecast.
"""

from dataclasses import replace

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.ensemble import Counted
from malaria_planner.models.yearly import counts, signals
from malaria_planner.models.yearly.constants import Constants
from malaria_planner.models.yearly.drift import t_density
from malaria_planner.models.yearly.future import NextYear, Today
from malaria_planner.models.yearly.imports import FutureImports
from malaria_planner.models.yearly.particles import year_parameters
from malaria_planner.models.yearly.record import HIGHEST_RC, MONTHS, Record, YearSoFar
from malaria_planner.models.yearly.year_map import YearMap

_GRID = np.linspace(-12, 12, 2401)  # about the median of ln λ
_T_RANGE = 2 * 1.533  # from the 10th to the 90th percentile of Student's t with 4 degrees of freedom
_LEAST_SPREAD = 0.05
_SHARES = (0.01, 0.99)  # a season is never known well enough to go beyond these


def counted_so_far(record: Record) -> dict[str, Counted]:
    """By tally. Local cases are split into their parts only where the returns say which are indigenous."""
    if not (so_far := record.so_far):
        return {}
    local, left = float(round(so_far.local)), 1 - _local_share(record, so_far)
    found = {
        "local": Counted(local, left),
        "imported": Counted(float(round(so_far.imported)), 1 - so_far.months / MONTHS),
    }
    if so_far.indigenous is not None or not local:
        indigenous = min(float(round(so_far.indigenous or 0.0)), local)
        found |= {"indigenous": Counted(indigenous, left), "introduced": Counted(local - indigenous, left)}
    return found


def _local_share(record: Record, so_far: YearSoFar) -> float:
    return float(np.clip(signals.usual_share(record, so_far.months), *_SHARES))


def imports_given(so_far: YearSoFar, forecast: FutureImports, constants: Constants) -> FutureImports:
    """Imports are taken to have no season. Half of the change in their log lasts into later years."""
    share = so_far.months / MONTHS
    if not forecast.usual:  # the first imports that the area has reported
        return replace(forecast, usual=so_far.imported / share)
    before = forecast.usual * forecast.multipliers[0]
    change = _updated_mean(before, so_far.imported, share, constants.part_year_scatter) / before
    lasting = np.sqrt(np.median(change))
    return replace(
        forecast, multipliers=np.vstack([forecast.multipliers[0] * change, forecast.multipliers[1:] * lasting])
    )


def next_year_given(
    so_far: YearSoFar,
    record: Record,
    today: Today,
    first: NextYear,
    imported: float,
    scatter: Array,
    constants: Constants,
) -> NextYear:
    """`first`, with each draw's Rc moved to give its new λ. `scatter` multiplies that year's reported cases."""
    parameters = year_parameters(record, record.years[-1].population, imported)
    year_map = YearMap.of(record.model, parameters, today.state)
    table = year_map.log_cases(today.state)
    before = year_map.look_up(table, np.log(first.rc))
    forecast = record.assumptions.detected_local * scatter * np.exp(before)
    share, between_months = _local_share(record, so_far), constants.part_year_scatter * first.volatility
    moved = np.log(_updated_mean(forecast, so_far.local, share, between_months) / forecast)
    log_rc = [np.interp(cases, column, year_map.log_rc) for cases, column in zip(before + moved, table.T, strict=True)]
    return replace(first, rc=np.minimum(np.exp(log_rc), HIGHEST_RC), shift=first.shift + moved)


def rest_of_year(
    so_far: YearSoFar, record: Record, first: NextYear, constants: Constants, rng: np.random.Generator
) -> Array:
    """Multiplies the cases still to come. However well λ is known, the last months may differ from the first."""
    scatter = constants.rest_of_year_scatter * first.volatility * np.sqrt(_local_share(record, so_far))
    return np.asarray(counts.multipliers(np.full(len(first.rc), scatter), 1, rng)[0])


def _updated_mean(forecast: Array, count: float, share: float, scatter: float) -> Array:
    low, median, high = np.quantile(np.log(forecast), [0.1, 0.5, 0.9])
    log_prior = np.log(t_density(_GRID, max((high - low) / _T_RANGE, _LEAST_SPREAD)))
    rates = np.exp(median + _GRID)
    log_weights = log_prior + counts.log_likelihood(count, share * rates, scatter * np.sqrt((1 - share) / share))
    cumulative = np.cumsum(np.exp(log_weights - log_weights.max()))
    levels = (np.argsort(np.argsort(forecast)) + 0.5) / len(forecast)
    return np.asarray(np.interp(levels * cumulative[-1], cumulative, rates))
