"""A year of the model's equations as one matrix for each Rc, so that thousands of particles cost a few array products.

Where few people are infected the equations x′ = f(x) are nearly linear. About a state x̄, with J the Jacobian there,

    (x, tallies, 1)′ = A (x, tallies, 1)          A = [[J, 0, f(x̄) − J x̄], [0, 0, 0]]

and a stretch of length h is the matrix exp(A h). A first pass takes x̄ to be the typical particle at the start of the
year. A second takes x̄ from the middle of each quarter of the first, and multiplies the four matrices. This is done for
a grid of Rc, and interpolated by cubics in √Rc. With m a particle's local cases, m̄ the typical particle's at the
same Rc, d the relative difference in their susceptible people, and D the rate of local cases that A misses along the
typical path, the relative error is about

    Σ |∫ D dt| / m̄ + d (|m̄ / m − 1| + d)          summed over the stretches

Where this exceeds `TOLERANCE`, or Rc is beyond the fine grid, the particle is run through the full solver instead.

Here and in the filter, Rc stands for the level of `transmission.py`. They differ only in a model with relapses.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from malaria_planner.base.numbers import Array
from malaria_planner.models.batch import Advance, advance
from malaria_planner.models.declaration import TIME_INFECTIOUS, Draws, Model
from malaria_planner.models.equations import rates_of_many
from malaria_planner.models.transmission import relapse_chance, with_level
from malaria_planner.models.yearly.record import HIGHEST_RC

TOLERANCE = 0.01
_STRETCHES = 4
_TALLIES = ("local", TIME_INFECTIOUS)  # all that the filter reads
_SAMPLE = 101  # particles, which are in random order, that give the typical one
# The grid, as √(Rc × share susceptible). It is finest near zero, where cases are in proportion to Rc.
_FINE_ROOTS = np.concatenate([[1e-4, 1e-3, 0.005, 0.02, 0.06], np.linspace(0.15, 2.31, 17)])
_ROOTS = np.concatenate([_FINE_ROOTS, np.geomspace(2.7, np.sqrt(HIGHEST_RC), 6)])  # these only guide the first stage
# For even steps of ln Rc, the place on the grid. Reading it costs less than a search.
_LOOK_UP_STEP = 0.002
_PLACES = np.interp(
    np.arange(0, 2 * np.log(_ROOTS[-1] / _ROOTS[0]), _LOOK_UP_STEP), 2 * np.log(_ROOTS / _ROOTS[0]), range(len(_ROOTS))
)
_FAR = 0.3  # a relative error beyond which the second pass means nothing
_CUBIC = np.arange(4)[:, None]
_OTHERS = (_CUBIC + np.arange(1, 4)) % 4  # for each of a cubic's points, the other three
_LONGEST_SERIES_STEP = 0.5  # times the fastest rate, for the series of the matrix exponential
_COMPLEX_STEP = 1e-30
_NO_CASES, _UNTRUSTED = 1e-30, 1e30


@dataclass(frozen=True)
class YearMap:
    model: Model
    parameters: Draws
    roots: Array  # √Rc at each point of the grid
    matrices: Array  # (grid, states + tallies, states + 1): from (x, 1) at the start of the year to its end
    typical: Array  # (grid, states + tallies): the typical particle at the end of the year
    error: Array  # (grid,): the error in the typical particle's local cases

    @classmethod
    def of(cls, model: Model, parameters: Draws, states: Array) -> YearMap:
        """For particles like `states`, which is (states, particles)."""
        size, local = len(states), _local_row(model)
        finer = max(1 - float(relapse_chance(model, parameters)), 0.5)  # with relapses, cases rise more steeply
        roots = _ROOTS * finer / np.sqrt(susceptible_share(model, states))
        half = (model.time.a_year or 1.0) / _STRETCHES / 2
        start = np.tile([*_typical(states), *[0.0] * len(_TALLIES), 1.0], (len(roots), 1))
        with np.errstate(all="ignore"):  # an Rc that infects everyone may overflow, and is then never trusted
            at_start = _exponential(_linearised(model, parameters, roots, start[None, :, :size]), half)
            first = _path(np.repeat(at_start, _STRETCHES, axis=0), start)
            linear = _linearised(model, parameters, roots, np.maximum(first[1::2, :, :size], 0.0))
            halves = _exponential(linear, half)
            second = _path(halves, start)
            matrices = reduce(lambda earlier, later: later @ earlier, halves @ halves)[:, :-1, [*range(size), -1]]
            typical = second[-1, :, :-1]
            error = _missed_cases(model, parameters, roots, linear, second) * half
        far = ~(error < _FAR * typical[:, local])  # there the first pass is the safer guide, as it runs high
        matrices[far], typical[far] = 0.0, 0.0
        error[far] = error[len(_FINE_ROOTS) :] = _UNTRUSTED
        matrices[far, local, -1] = np.fmin(first[-1, far, local], start[0].sum())
        return cls(model, parameters, roots, matrices, typical, error)

    @property
    def log_rc(self) -> Array:
        return 2 * np.log(self.roots)

    def log_cases(self, states: Array) -> Array:
        """(grid, particles): the log of the year's local cases, never falling as Rc rises."""
        rows = self.matrices[:, _local_row(self.model)]
        cases = np.maximum(rows[:, :-1] @ states + rows[:, -1:], _NO_CASES)
        return np.asarray(np.log(np.maximum.accumulate(cases, out=cases), out=cases))

    def look_up(self, table: Array, log_rc: Array) -> Array:
        """Interpolates a table of `log_cases` at `log_rc`, which is (candidates, particles)."""
        fine = (log_rc - (self.log_rc[0] - _LOOK_UP_STEP / 2)) / _LOOK_UP_STEP
        place, particles = _PLACES.take(fine.astype(np.intp), mode="clip"), table.shape[1]
        below = place.astype(np.intp)
        cell = below * particles + np.arange(particles)
        lower = table.take(cell)
        return np.asarray(lower + (place - below) * (table.take(cell + particles) - lower))

    def advance(self, states: Array, rc: Array) -> Advance:
        """Runs each particle for the year at its own Rc."""
        model, size = self.model, len(states)
        weights = self._weights(np.sqrt(rc))
        own = (weights @ self.matrices.reshape(len(self.roots), -1)).reshape(len(rc), -1, size + 1)
        ends = np.einsum("pij,pj->ip", own, np.column_stack([states.T, np.ones(len(rc))]))
        typical, local, susceptible = (weights @ self.typical).T, _local_row(model), _susceptible_row(model)
        with np.errstate(all="ignore"):  # NaN counts as too large an error
            apart = np.abs(ends[susceptible] / typical[susceptible] - 1)
            apart = np.maximum(apart, np.abs(states[susceptible] / _typical(states)[susceptible] - 1))
            apart *= np.abs(typical[local] / ends[local] - 1) + apart
            error = np.abs(weights) @ self.error / np.abs(typical[local]) + apart
        if len(doubtful := np.flatnonzero(~(error <= TOLERANCE) | (ends[local] <= 0))):
            parameters = with_level(model, self.parameters, rc[doubtful])
            solved = advance(model, parameters, states[:, doubtful], model.time.a_year or 1.0)
            ends[:, doubtful] = np.vstack([solved.state, *(solved.totals[name] for name in _TALLIES)])
        ends = np.maximum(ends, 0.0)
        return Advance(ends[:size], dict(zip(_TALLIES, ends[size:], strict=True)))

    def _weights(self, roots: Array) -> Array:
        """(particles, grid) of Lagrange's weights for the four nearest points."""
        near = np.clip(np.searchsorted(self.roots, roots) - 2, 0, len(self.roots) - 4) + _CUBIC
        points, weights = self.roots[near], np.zeros((len(roots), len(self.roots)))
        others = points[_OTHERS]
        weights[np.arange(len(roots)), near] = (roots - others).prod(axis=1) / (points[:, None] - others).prod(axis=1)
        return weights


def susceptible_share(model: Model, states: Array) -> float:
    """Where many are immune, it takes an Rc of 1 over this share to keep cases level."""
    mean = states.mean(axis=1)
    return float(np.clip(mean[_susceptible_row(model)] / mean[people_rows(model)].sum(), 1 / HIGHEST_RC, 1.0))


def people_rows(model: Model) -> NDArray[np.bool_]:
    people = model.compartments[_susceptible_row(model)].group
    return np.array([compartment.group == people for compartment in model.compartments] + [False] * len(model.trackers))


def _susceptible_row(model: Model) -> int:
    """The first uninfected class that new infections come from."""
    sources = (flow.source for flow in model.flows if flow.new_infection and flow.source)
    return model.state_names.index(next(name for name in sources if not model.compartment[name].infected))


def _typical(states: Array) -> Array:
    sample = np.sort(states[:, :_SAMPLE])
    return sample[:, sample.shape[1] // 2]


def _local_row(model: Model) -> int:
    return len(model.state_names) + _TALLIES.index("local")


def _rates(model: Model, parameters: Draws, roots: Array, points: NDArray[Any]) -> NDArray[Any]:
    """f at `points`, which are (states, ..., grid)."""
    rates = np.empty((len(points) + len(model.all_tallies), *points.shape[1:]), dtype=points.dtype)
    rates_of_many(model, with_level(model, parameters, roots**2))(points, rates)
    return rates[[*range(len(points)), *(len(points) + list(model.all_tallies).index(name) for name in _TALLIES)]]


def _linearised(model: Model, parameters: Draws, roots: Array, about: Array) -> Array:
    """A about each of (stretches, grid, states). The Jacobian is by a complex step, which is exact to rounding."""
    size = about.shape[-1]
    nudges = 1j * _COMPLEX_STEP * np.eye(size)[:, :, None, None]
    rates = _rates(model, parameters, roots, np.moveaxis(about, -1, 0)[:, None] + nudges).transpose(2, 3, 0, 1)
    rows, jacobian = rates.shape[2], rates.imag / _COMPLEX_STEP
    matrices = np.zeros((*about.shape[:2], rows + 1, rows + 1))
    matrices[..., :rows, :size] = jacobian
    matrices[..., :rows, -1] = rates[..., 0].real - _times(jacobian, about)
    return matrices


def _path(halves: Array, start: Array) -> Array:
    """(x, tallies, 1) at the start, the middle and the end of each stretch."""
    path = [start]
    for step in np.repeat(halves, 2, axis=0):
        path.append(_times(step, path[-1]))
    return np.array(path)


def _missed_cases(model: Model, parameters: Draws, roots: Array, linear: Array, path: Array) -> Array:
    """Simpson's rule for the local cases that the linear equations miss, over the length of half a stretch."""
    size, local = len(model.state_names), _local_row(model)
    exact = _rates(model, parameters, roots, np.moveaxis(path[..., :size], -1, 0))[local]
    start, middle, end = (
        exact[part] - (linear[:, :, local] * path[part]).sum(axis=-1)
        for part in (slice(0, -1, 2), slice(1, None, 2), slice(2, None, 2))
    )
    return np.asarray(np.abs(start + 4 * middle + end).sum(axis=0) / 3)


def _exponential(matrices: Array, duration: float) -> Array:
    """exp(A duration), by a fourth-order series and squaring.

    SciPy's scales by the norm, which is vast here because the classes differ so in size. The diagonal holds the rates.
    """
    rates = np.abs(np.diagonal(matrices, axis1=-2, axis2=-1)).max(axis=-1)
    squarings = int(np.log2(1 + np.nanmedian(rates) * duration / _LONGEST_SERIES_STEP)) + 1
    step, identity = matrices * (duration / 2**squarings), np.eye(matrices.shape[-1])
    square = step @ step
    result: Array = identity + step + square @ (identity / 2 + step / 6 + square / 24)
    for _squaring in range(squarings):
        result = result @ result
    return result


def _times(matrices: Array, vectors: Array) -> Array:
    return np.asarray((matrices @ vectors[..., None])[..., 0])
