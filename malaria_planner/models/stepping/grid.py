"""The times at which a step is worked out, and the matrix that solves x' = g(t) - d x on them.

With time in steps, z = d h, and g known at the Gauss points and joined by a polynomial,

    x(t) = exp(-z t) x(0) + h ∫₀ᵗ exp(-z (t - s)) g(s) ds

The decay is exact however fast it is, and the end of the step has twice the order of the points inside it.
"""

import math
from functools import cache, lru_cache

import numpy as np
from numpy.polynomial import legendre

from malaria_planner.base.numbers import Array

FIRST_DECAY = 69  # z of the fastest class, in a step that follows a change of parameters
MOST_DECAY = 280  # in any step; the integrals above are exact up to here
_FEWEST_POINTS = 10
_HIDDEN_DECAY = 20  # e-folds that g itself may cause, as infection does to the susceptible
AFTER_POINTS = 3  # rows of a solution: its mean, its end and the error
_FINE = 40  # points for the integrals above


def points_for(decay: float) -> int:
    """Gauss's rule takes about 1.8 √z points to add up exp(-z t) to five digits."""
    return max(math.ceil(1.8 * math.sqrt(max(decay, 0))), _FEWEST_POINTS)


@cache
def gauss(points: int) -> tuple[Array, Array]:
    """Times from 0 to 1, and the weights that give a mean over them."""
    times, weights = legendre.leggauss(points)
    return (times + 1) / 2, weights / 2


@lru_cache(256)
def solving_matrix(points: int, decay: float, step: float, precision: type) -> Array:
    """Takes g at each point and then x(0). Gives x at each point, its mean, its end, and the error of that end."""
    (_times, weights), (fine, fine_weights) = gauss(points), gauss(_FINE)
    ends, polynomials, to_series = _fixed_parts(points)
    kernel = np.exp(-decay * step * ends[:, None] * (1 - fine)) * fine_weights * ends[:, None] * step
    moments = np.einsum("tq,tqk->tk", kernel, polynomials)
    path = np.column_stack([moments[:, :-1] @ to_series, np.exp(-decay * step * ends)])
    # The first term that the series of g lacks is taken to be as large as the last that it has.
    hidden = np.exp(-_HIDDEN_DECAY * (1 - fine)) @ (fine_weights * polynomials[-1, :, -1]) * step
    error = np.append(max(abs(moments[-1, -1]), abs(hidden) / (1 + abs(decay) * step)) * to_series[-1], 0.0)
    return np.vstack([path[:-1], weights @ path[:-1], path[-1], error]).astype(precision)


def last_terms(points: int) -> Array:
    """Takes a path's values at the points, and gives the last two terms of its series."""
    return _fixed_parts(points)[2][-2:]


@cache
def _fixed_parts(points: int) -> tuple[Array, Array, Array]:
    """The times wanted, Legendre's polynomials along the way to each, and the matrix from values to their series."""
    times, weights = gauss(points)
    ends = np.append(times, 1.0)
    polynomials = legendre.legvander(2 * ends[:, None] * gauss(_FINE)[0] - 1, points)
    to_series = (2 * np.arange(points) + 1)[:, None] * legendre.legvander(2 * times - 1, points - 1).T * weights
    return ends, polynomials, to_series
