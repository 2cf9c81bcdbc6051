"""Follows each area's level from month to month, with a Kalman filter for counts.

    cases ~ Poisson(exp(level + swing + season + noise))
    level' = level + drift + share·shock + N(0, step²)
    swing' = memory·swing + N(0, swing_step²)

The shock is how far the other areas of the province lay from their forecasts in that month, and the drift is a slow
mean of the shocks. A count enters by Laplace's approximation, so that a few cases move the level less than many do.

Areas differ in how steady they are. So the filter runs for several sizes of the steps and of the noise, and weights
these variants by how well each has forecast the area, and the province as a whole.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from malaria_planner.base.numbers import Array

_SIZES, _NOISES = np.reshape(np.meshgrid([0.15, 0.3, 0.55, 1.0, 1.7], [0.5, 1.5, 4.5]), (2, -1, 1))
_LOG_PRIOR = -0.5 * np.log(_SIZES) ** 2
_SCORE_MEMORY = 0.98  # a month
_UNSCORED_MONTHS = 13  # before any season is known
_OWN_SCORE, _PROVINCE_SCORE = 0.3, 0.5  # the powers of the two likelihoods

_FIRST_VARIANCE = 2.0
_LOWEST_LEVEL = -5.0  # about one case in twelve years
_DRIFT_MEMORY = 0.98
_LARGEST_LOG_MEAN = 25.0


@dataclass(frozen=True)
class FilterConstants:
    """Standard deviations are for a month, on the scale of ln(cases)."""

    step: float = 0.18
    swing_step: float = 0.35
    memory: float = 0.85
    noise: float = 0.12
    shock: float = 0.25
    shock_share: float = 0.7
    drift_gain: float = 0.02


CONSTANTS = FilterConstants()


class LevelFilter:
    """Its arrays are (variants, areas)."""

    def __init__(self, areas: int, constants: FilterConstants = CONSTANTS) -> None:
        self._constants = constants
        self._step, self._noise = (constants.step * _SIZES) ** 2, (constants.noise * _SIZES * _NOISES) ** 2
        self._settled_swing = (constants.swing_step * _SIZES) ** 2 / (1 - constants.memory**2)
        self._level, self._swing, self._score, self._level_variance, self._covariance = np.zeros(
            (5, len(_SIZES), areas)
        )
        self._swing_variance = self._swing + self._settled_swing
        self._weights = np.full_like(self._level, 1 / len(_SIZES))
        self._drift, self._months_seen, self._activity = np.zeros((3, areas))

    def update(self, cases: Array, season: Array) -> None:
        """Moves on one month. An area whose return is missing moves with the province, and grows less certain."""
        known, y = ~np.isnan(cases), np.nan_to_num(cases)
        self._level, self._swing, self._level_variance, self._covariance, self._swing_variance = self._ahead(1)
        fresh = self._months_seen == 0
        self._level[:, fresh], self._level_variance[:, fresh] = (np.log(y + 0.5) - season)[fresh], _FIRST_VARIANCE
        self._months_seen += known
        scored = known & (self._months_seen > _UNSCORED_MONTHS)
        variance = self._level_variance + 2 * self._covariance + self._swing_variance + self._noise
        shock = self._shock(y, scored, self._level + self._swing + season, variance)
        self._drift = _DRIFT_MEMORY * self._drift + self._constants.drift_gain * shock
        self._level += self._constants.shock_share * shock

        moved, narrowed, log_likelihood = _observe(y, self._level + self._swing + season, variance)
        level_gain = known * (self._level_variance + self._covariance) / variance
        swing_gain = known * (self._swing_variance + self._covariance) / variance
        self._level = np.maximum(self._level + level_gain * moved, _LOWEST_LEVEL)
        self._swing += swing_gain * moved
        self._level_variance -= level_gain**2 * narrowed
        self._covariance -= level_gain * swing_gain * narrowed
        self._swing_variance -= swing_gain**2 * narrowed

        self._score = _SCORE_MEMORY * self._score + scored * (log_likelihood - log_likelihood.max(axis=0))
        self._activity += (1 - _SCORE_MEMORY) * (scored * (y > 0) - self._activity)
        shared = self._score.sum(axis=1, keepdims=True) / max(self._activity.sum(), 1.0)
        log_weights = _LOG_PRIOR + _OWN_SCORE * self._score + _PROVINCE_SCORE * shared
        self._weights = np.exp(log_weights - log_weights.max(axis=0))
        self._weights /= self._weights.sum(axis=0)

    def forecast(self, months: int) -> tuple[Array, Array]:
        """The mean and variance of each area's ln(expected cases) so many months on, without the season."""
        level, swing, level_variance, covariance, swing_variance = self._ahead(months)
        mean = (self._weights * (level + swing)).sum(axis=0)
        variance = level_variance + 2 * covariance + swing_variance + self._noise + (level + swing - mean) ** 2
        return mean, (self._weights * variance).sum(axis=0)

    def simulate(self, area: int, seasons: Array, draws: int, random: np.random.Generator) -> Array:
        """(months, draws) of cases in the coming months, whose seasons are given."""
        variants = random.choice(len(_SIZES), draws, p=self._weights[:, area])
        at, memory = (variants, area), self._constants.memory
        step, noise, settled = (np.sqrt(one[variants, 0]) for one in (self._step, self._noise, self._settled_swing))
        slope = self._covariance[at] / self._level_variance[at]
        error = random.normal(0, np.sqrt(self._level_variance[at]))
        apart = np.sqrt(np.maximum(self._swing_variance[at] - slope * self._covariance[at], 0))
        level, swing = self._level[at] + error, random.normal(self._swing[at] + slope * error, apart)
        log_means = np.empty((len(seasons), draws))
        for month, season in enumerate(seasons):
            level = random.normal(level + self._drift[area], step)
            swing = random.normal(memory * swing, settled * np.sqrt(1 - memory**2))
            log_means[month] = random.normal(level + swing + season, noise)
        return draw_cases(log_means, random)

    def _ahead(self, months: int) -> tuple[Array, Array, Array, Array, Array]:
        kept = self._constants.memory**months
        return (
            self._level + months * self._drift,
            kept * self._swing,
            self._level_variance + months * self._step,
            kept * self._covariance,
            kept**2 * self._swing_variance + (1 - kept**2) * self._settled_swing,
        )

    def _shock(self, y: Array, scored: NDArray[np.bool_], mean: Array, variance: Array) -> Array:
        """For each area, one Newton step on the likelihood of a shift that is common to all the others."""
        moved, narrowed, _log_likelihood = _observe(y, mean, variance)
        slope = scored * (self._weights * moved / variance).sum(axis=0)
        curvature = scored * (self._weights * narrowed / variance**2).sum(axis=0)
        return np.asarray((slope.sum() - slope) / (curvature.sum() - curvature + 1 / self._constants.shock**2))


def draw_cases(log_means: Array, random: np.random.Generator) -> Array:
    return random.poisson(np.exp(np.minimum(log_means, _LARGEST_LOG_MEAN))).astype(float)


def _observe(y: Array, mean: Array, variance: Array) -> tuple[Array, Array, Array]:
    """How far a Poisson count moves a normal ln(mean), how much it narrows its variance, and its log likelihood."""
    mode = (mean / variance + (y + 0.5) * np.log(y + 0.5)) / (1 / variance + y + 0.5)
    for _ in range(3):
        rate = np.exp(mode)
        mode += (y - rate - (mode - mean) / variance) / (rate + 1 / variance)
    rate = np.exp(mode)
    after = 1 / (1 / variance + rate)
    log_likelihood = y * mode - rate - (mode - mean) ** 2 / (2 * variance) + np.log(after / variance) / 2
    skew = rate * after**2 / 2  # the mean lies this far below the mode
    return mode - skew - mean, variance - after, log_likelihood
