"""Imports in the years to come, which the year-by-year fit takes as given in the past.

The log of a year's imports is a wandering level plus noise. How much there is of each is weighed over a grid by a
Kalman filter, so that an area whose imports jump about a fixed mean gets its mean, and one whose imports have moved
gets its recent years.
"""

from dataclasses import dataclass

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.yearly.counts import resample

_WANDER, _NOISE = (grid.ravel() for grid in np.meshgrid(np.geomspace(0.03, 1.5, 16), np.geomspace(0.03, 1.5, 16)))
_USUAL_WANDER, _USUAL_NOISE, _PRIOR_LOG_SD = 0.25, 0.25, 0.8
_FUTURE_MEMORY = 0.85  # keeps the wandering within bounds over a long horizon
_LEAST = 0.3  # stands in for a year with none


@dataclass(frozen=True)
class FutureImports:
    usual: float  # reported cases a year
    multipliers: Array  # (years, draws)


def future_imports(years: Array, imported: Array, horizon: int, draws: int, rng: np.random.Generator) -> FutureImports:
    if not imported.any():
        return FutureImports(0.0, np.ones((horizon, draws)))
    logs = np.log(np.maximum(imported, min(_LEAST, imported.mean())))
    poisson = 1 / np.maximum(imported, 1.0)
    log_weights = -0.5 * (np.log(_WANDER / _USUAL_WANDER) ** 2 + np.log(_NOISE / _USUAL_NOISE) ** 2) / _PRIOR_LOG_SD**2
    level, variance = np.full(len(_WANDER), logs[0]), _NOISE**2 + poisson[0]
    for gap, seen, chance in zip(np.diff(years), logs[1:], poisson[1:], strict=True):
        variance = variance + gap * _WANDER**2
        surprise = variance + _NOISE**2 + chance
        log_weights -= 0.5 * (np.log(surprise) + (seen - level) ** 2 / surprise)
        level, variance = level + variance / surprise * (seen - level), variance * (1 - variance / surprise)

    chosen = resample(log_weights, draws, rng)
    usual = level[chosen].mean()
    today = rng.normal(level[chosen] - usual, np.sqrt(variance[chosen]))
    wandered, paths = np.zeros(draws), np.empty((horizon, draws))
    for path in paths:
        wandered = _FUTURE_MEMORY * wandered + rng.normal(0, _WANDER[chosen])
        path[:] = today + wandered + rng.normal(0, _NOISE[chosen])
    return FutureImports(float(np.exp(usual)), np.exp(paths))
