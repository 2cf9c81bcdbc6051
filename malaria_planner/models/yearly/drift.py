"""The prior for how transmission moves from year to year.

A year's Rc is an underlying level times that year's shock. The level is a function of a `position`, which takes
a random walk with a slowly changing `trend`. `volatility` scales an area's steps and shocks.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special

from malaria_planner.base.numbers import Array

_MOST_SCATTER = 0.6
_OUTBREAK_RC = (1.15, 1.8)
_AFTER_OUTBREAK = 2.0  # added to a fresh position, as transmission seldom ends with an outbreak
_FREEDOM = 4  # of Student's t, for steps and shocks
_FEWEST_CASES = 0.02  # a year: no count can tell a level that gives fewer from none
_LARGEST_FUTURE_SHOCK = np.log(5)


@dataclass(frozen=True)
class Constants:
    """One set for all areas. docs/calibration.md says how they were chosen."""

    step: float = 0.35
    shock: float = 0.4
    scatter: float = 0.18
    scatter_spread: float = 0.7
    trend: float = 0.45
    trend_memory: float = 0.98
    future_fall_memory: float = 0.7
    future_rise_memory: float = 0.5
    lasting_wander: float = 1.0
    lasting_shock: float = 0.1
    volatility: float = 0.55
    volatility_memory: float = 0.98
    collapse_chance: float = 0.08
    collapse_depth: float = 10.0
    restart_chance: float = 0.01
    start_centre: float = -0.4
    start_spread: float = 1.3
    beyond_one: float = 0.01
    outbreak_chance: float = 0.03
    outbreak_end_chance: float = 0.25


CONSTANTS = Constants()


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
            _fresh_positions(draws, constants, rng),
            rng.normal(0, constants.trend, draws),
            rng.normal(0, constants.volatility, draws),
            rng.normal(0, constants.scatter_spread, draws),
        )

    def take(self, draws: Any) -> Drift:
        return Drift(self.position[draws], self.trend[draws], self.log_volatility[draws], self.log_scatter[draws])

    @property
    def volatility(self) -> Array:
        return np.exp(self.log_volatility)

    def scatter(self, constants: Constants) -> Array:
        """Of the reported count about its mean, over and above Poisson chance."""
        return np.minimum(constants.scatter * np.exp(self.log_scatter), _MOST_SCATTER)

    def level(self, constants: Constants) -> Array:
        """Nearly the logistic curve: close to 1 a small change in Rc is a large change in cases, so steps shrink."""
        return np.asarray(special.expit(self.position) + constants.beyond_one * np.logaddexp(0, self.position))

    def floored(self, imported: float) -> Drift:
        return replace(self, position=np.maximum(self.position, np.log(_FEWEST_CASES / (imported + 1))))

    def next_year(self, constants: Constants, rng: np.random.Generator) -> Drift:
        """A year in the past, in which transmission may also have collapsed, started afresh or taken off."""
        draws = len(self.position)
        trend = _autoregress(self.trend, constants.trend_memory, constants.trend, rng)
        log_volatility = _autoregress(self.log_volatility, constants.volatility_memory, constants.volatility, rng)
        log_scatter = _autoregress(self.log_scatter, constants.volatility_memory, constants.scatter_spread, rng)
        position = self.position + trend + constants.step * self.volatility * _heavy_tailed(draws, rng)
        uniform = rng.random(draws)
        collapsed = uniform < 2 * constants.collapse_chance * special.expit(-self.position / 2)
        position[collapsed] = self.position[collapsed] - 1 - constants.collapse_depth * rng.random(collapsed.sum())
        restarted = uniform > 1 - constants.restart_chance
        position[restarted] = _fresh_positions(int(restarted.sum()), constants, rng)
        took_off = rng.random(draws) < constants.outbreak_chance * special.expit(self.position)
        position = _outbreaks_ended(position, constants, rng)
        position[took_off] = (rng.uniform(*_OUTBREAK_RC, took_off.sum()) - 1) / constants.beyond_one
        return Drift(position, trend, log_volatility, log_scatter)

    def future(self, years: int, imported: float, constants: Constants, rng: np.random.Generator) -> Array:
        """(years, draws) of Rc against today's level.

        The trend fades, and a chance rise is mostly taken back the year after, as programmes respond to it.
        Transmission may start afresh, but it does not collapse: that takes a change which is a plan's to state.
        """
        draws = len(self.position)
        steps, shocks = (self.volatility * _evenly_heavy_tailed(years, draws, rng) for _kind in range(2))
        position, trend = self.position, self.trend * constants.trend_memory
        wandered, levels = np.zeros(draws), np.empty((years, draws))
        for level, step in zip(levels, steps, strict=True):
            restarted = rng.random(draws) < constants.restart_chance
            position = np.where(restarted, _fresh_positions(draws, constants, rng), position + trend)
            position = _outbreaks_ended(position, constants, rng)
            trend = trend * np.where(trend > 0, constants.future_rise_memory, constants.future_fall_memory)
            wandered = np.minimum(wandered, constants.lasting_wander) + constants.step * step
            level[:] = replace(self, position=position + wandered).floored(imported).level(constants)
        shocks = np.clip(constants.shock * shocks, -_LARGEST_FUTURE_SHOCK, _LARGEST_FUTURE_SHOCK)
        shocks[1:] -= np.maximum(shocks[:-1] - constants.lasting_shock, 0)
        return np.asarray(levels / self.level(constants) * np.exp(shocks))


def draw_shocks(scale: Array, rng: np.random.Generator) -> Array:
    return scale * _heavy_tailed(len(scale), rng)


def shock_density(shock: Array, scale: Any) -> Array:
    peak = np.exp(special.gammaln((_FREEDOM + 1) / 2) - special.gammaln(_FREEDOM / 2)) / np.sqrt(_FREEDOM * np.pi)
    return np.asarray(peak / scale * (1 + np.square(shock / scale) / _FREEDOM) ** (-(_FREEDOM + 1) / 2))


def _outbreaks_ended(position: Array, constants: Constants, rng: np.random.Generator) -> Array:
    under_way = position * constants.beyond_one > (_OUTBREAK_RC[0] - 1) / 2
    ended = under_way & (rng.random(len(position)) < constants.outbreak_end_chance)
    position = position.copy()
    position[ended] = _AFTER_OUTBREAK + _fresh_positions(int(ended.sum()), constants, rng)
    return position


def _fresh_positions(draws: int, constants: Constants, rng: np.random.Generator) -> Array:
    return constants.start_centre + constants.start_spread * _heavy_tailed(draws, rng)


def _heavy_tailed(draws: int, rng: np.random.Generator) -> Array:
    return rng.standard_t(_FREEDOM, draws)


def _evenly_heavy_tailed(years: int, draws: int, rng: np.random.Generator) -> Array:
    quantiles = special.stdtrit(_FREEDOM, (np.arange(draws) + 0.5) / draws)
    return rng.permuted(np.tile(quantiles, (years, 1)), axis=1)


def _autoregress(values: Array, memory: float, spread: float, rng: np.random.Generator) -> Array:
    """One step of an autoregression that keeps its standard deviation at `spread`."""
    return memory * values + rng.normal(0, spread * np.sqrt(1 - memory**2), len(values))
