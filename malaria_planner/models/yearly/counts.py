"""Counts that scatter more than Poisson: negative binomial, with variance mean + (scatter × mean)²."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from malaria_planner.base.numbers import Array, Band

_SCATTERS = np.geomspace(0.01, 1.5, 60)
_USUAL_SCATTER, _SCATTER_LOG_SD = 0.3, 1.0  # the median and the log standard deviation of the prior
_JEFFREYS = 0.5


@dataclass(frozen=True)
class RateDraws:
    rate: Array
    scatter: Array


def log_likelihood(count: Any, mean: Any, scatter: Any) -> Any:
    """The negative binomial's, up to a term that depends on the count alone. A count need not be whole."""
    size = 1 / np.square(scatter)
    return special.gammaln(count + size) - special.gammaln(size) + log_kernel(count, mean, size)


def log_kernel(count: Any, mean: Any, size: Any) -> Any:
    mean = np.maximum(mean, 1e-100)
    return -size * np.log1p(mean / size) - count * np.log1p(size / mean)


def multipliers(scatter: Array, years: int, rng: np.random.Generator) -> Array:
    """(years, draws) with mean 1. A Poisson count about a mean so multiplied is negative binomial."""
    size = 1 / np.square(scatter)
    return rng.gamma(size, 1 / size, (years, len(scatter)))


def even_levels(draws: int, rng: np.random.Generator) -> Array:
    """Evenly spread between 0 and 1, in random order: quantiles of these vary less than those of plain draws."""
    return (rng.permutation(draws) + 0.5) / draws


def count_band(counts: Array) -> Band:
    """The median and central 90% of whole counts, as whole numbers."""
    return Band(*np.quantile(counts, [0.5, 0.05, 0.95], method="inverted_cdf").tolist())


def resample(log_weights: Array, count: int, rng: np.random.Generator) -> Any:
    """Systematic resampling: `count` indices, in random order, each in proportion to its weight."""
    cumulative = np.cumsum(np.exp(log_weights - log_weights.max()))
    return rng.permutation(np.searchsorted(cumulative, (np.arange(count) + 0.5) / count * cumulative[-1]))


def draw_rate(
    counts: Array, exposure: Array, draws: int, rng: np.random.Generator, independent_share: float = 1.0
) -> RateDraws:
    """The posterior of the rate and the scatter, where each count has the mean rate × exposure.

    With equal exposures and Jeffreys' prior, the rate for a given scatter is exactly a ratio of two gamma variables.
    `independent_share` is how many independent years one year is worth.
    """
    total = counts.sum() + _JEFFREYS
    means, scatters = total / exposure.sum() * exposure, _SCATTERS[:, None]
    information = (means / (1 + scatters**2 * means)).sum(axis=1)
    log_prior = -0.5 * (np.log(_SCATTERS / _USUAL_SCATTER) / _SCATTER_LOG_SD) ** 2
    # The last term (Cox and Reid's) allows for the rate having been estimated from the same counts.
    log_weights = log_prior + log_likelihood(counts, means, scatters).sum(axis=1) - 0.5 * np.log(information)
    scatter = _SCATTERS[resample(log_weights, draws, rng)]
    size = max(exposure.sum() ** 2 / np.square(exposure).sum() * independent_share, 1.0) / scatter**2
    poisson_part = special.gammaincinv(total, even_levels(draws, rng)) / exposure.sum()
    return RateDraws(poisson_part * size / special.gammaincinv(size, even_levels(draws, rng)), scatter)
