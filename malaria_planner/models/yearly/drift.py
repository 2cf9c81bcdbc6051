"""The prior for how transmission moves from year to year, in the years that are fitted.

A year's Rc is an underlying level times that year's shock. With each T a fresh Student's t with 4 degrees of freedom,
and v the area's volatility:

    level(t) = logistic(u) + 0.01 ln(1 + exp u)
    u(t)     = u(t − 1) + trend(t) + step v T             the `position`; now and then a break takes its place
    ln Rc(t) = ln level(t) + shock v T / (1 + near_one logistic(u))

Near Rc = 1 a small change in Rc is a large change in cases, so there both steps and shocks shrink. v is the volatility
that the counts so far point to (`signals.py`), times a factor of each draw's own. The trend, the log of that factor
and the log of the scatter are first-order autoregressions.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from malaria_planner.base.numbers import Array
from malaria_planner.models.yearly.constants import Constants

_MOST_SCATTER = 0.6
_OUTBREAK_RC = (1.15, 1.8)
AFTER_OUTBREAK = 2.0  # added to a fresh position, as transmission seldom ends with an outbreak
_FEWEST_CASES = 0.02  # a year: no count can tell a level that gives fewer from none
_HIGHEST_POSITION = 700  # beyond it exp overflows
_T_PEAK = 3 / 8  # the density of Student's t with 4 degrees of freedom, at 0


@dataclass(frozen=True)
class Drift:
    """Each field holds one value for each draw."""

    position: Array
    trend: Array
    log_volatility: Array
    log_scatter: Array

    @classmethod
    def at_start(cls, draws: int, constants: Constants, rng: np.random.Generator) -> Drift:
        return cls(
            fresh_positions(draws, constants, rng),
            rng.normal(0, constants.trend, draws),
            rng.normal(0, constants.volatility_spread, draws),
            rng.normal(0, constants.scatter_spread, draws),
        )

    def take(self, draws: Any) -> Drift:
        return Drift(self.position[draws], self.trend[draws], self.log_volatility[draws], self.log_scatter[draws])

    def volatility(self, area: float) -> Array:
        return area * np.exp(self.log_volatility)

    def scatter(self, usual: float) -> Array:
        """Of the reported count about its mean, over and above Poisson chance."""
        return np.minimum(usual * np.exp(self.log_scatter), _MOST_SCATTER)

    def aged(self, constants: Constants, rng: np.random.Generator) -> Drift:
        """With the slow parts a year on, and the position as it was."""
        return replace(
            self,
            trend=_autoregress(self.trend, constants.trend_memory, constants.trend, rng),
            log_volatility=_autoregress(
                self.log_volatility, constants.volatility_memory, constants.volatility_spread, rng
            ),
            log_scatter=_autoregress(self.log_scatter, constants.volatility_memory, constants.scatter_spread, rng),
        )

    def next_positions(self, each: int, area: float, constants: Constants, rng: np.random.Generator) -> Array:
        """(each, draws) of candidates for next year. Transmission may also collapse, start afresh or take off."""
        shape = (each, len(self.position))
        position = self.position + self.trend + constants.step * self.volatility(area) * heavy_tailed(shape, rng)
        uniform = rng.random(shape)
        collapsed = np.nonzero(uniform < 2 * constants.collapse_chance * special.expit(-self.position / 2))
        position[collapsed] = self.position[collapsed[1]] - 1 - constants.collapse_depth * rng.random(len(collapsed[1]))
        restarted = uniform > 1 - constants.restart_chance
        position[restarted] = fresh_positions(int(restarted.sum()), constants, rng)
        under_way = np.flatnonzero(in_outbreak(position, constants))
        ended = under_way[rng.random(len(under_way)) < constants.outbreak_end_chance]
        position.flat[ended] = AFTER_OUTBREAK + fresh_positions(len(ended), constants, rng)
        took_off = rng.random(shape) < constants.outbreak_chance * special.expit(self.position)
        position[took_off] = (rng.uniform(*_OUTBREAK_RC, took_off.sum()) - 1) / constants.beyond_one
        return position


def level_at(position: Array, constants: Constants) -> Array:
    odds = np.exp(np.minimum(position, _HIGHEST_POSITION))
    return np.asarray(odds / (1 + odds) + constants.beyond_one * np.log1p(odds))


def shock_damping(level: Array, constants: Constants) -> Array:
    """The change in ln Rc that stands for a change of 1 in the log of the year's cases."""
    return np.asarray(1 / (1 + constants.near_one * np.minimum(level, 1)))


def floored(position: Array, imported: float) -> Array:
    return np.asarray(np.maximum(position, np.log(_FEWEST_CASES / (imported + 1))))


def in_outbreak(position: Array, constants: Constants) -> NDArray[np.bool_]:
    """Whether the level is at least half way from 1 to that of the mildest outbreak."""
    return position * constants.beyond_one > (_OUTBREAK_RC[0] - 1) / 2


def fresh_positions(shape: Any, constants: Constants, rng: np.random.Generator) -> Array:
    return constants.start_centre + constants.start_spread * heavy_tailed(shape, rng)


def t_quantiles(count: int) -> Array:
    """Evenly spaced quantiles of Student's t with 4 degrees of freedom, which have a closed form (Shaw 2006)."""
    levels = (np.arange(count) + 0.5) / count
    root = 2 * np.sqrt(levels * (1 - levels))
    return np.asarray(2 * np.sign(levels - 0.5) * np.sqrt(np.maximum(np.cos(np.arccos(root) / 3) / root - 1, 0)))


_T_TABLE = t_quantiles(2**16)


def heavy_tailed(shape: Any, rng: np.random.Generator) -> Array:
    """Draws of T. A table is ten times quicker than NumPy's own sampler."""
    return np.asarray(_T_TABLE.take(rng.integers(len(_T_TABLE), size=shape, dtype=np.uint16)))


def t_density(value: Array, scale: Any) -> Array:
    base = 1 + np.square(value / scale) / 4
    return np.asarray(_T_PEAK / (scale * base * base * np.sqrt(base)))


def _autoregress(values: Array, memory: float, spread: float, rng: np.random.Generator) -> Array:
    """One step of an autoregression that keeps its standard deviation at `spread`."""
    return memory * values + rng.normal(0, spread * np.sqrt(1 - memory**2), len(values))
