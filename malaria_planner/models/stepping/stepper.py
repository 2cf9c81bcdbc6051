"""Solves many draws of x' = g(x, t) - d x together, most of them a whole year at a time.

Given the paths of the other unknowns, each equation is linear, and one matrix product solves it over the whole step
(see `grid`). A sweep does so for each unknown in turn, and adds one more generation of infection to the paths. A year
holds few generations, and at low transmission each is smaller than the last, so a few sweeps settle the paths. The
method is known as waveform relaxation.

Draws that have settled drop out. Those that do not settle, or whose paths are too sharp for the grid, take two half
steps instead. So an outbreak costs more than a quiet year, and is as accurate.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import Progress
from malaria_planner.models.stepping.grid import (
    AFTER_POINTS,
    FIRST_DECAY,
    MOST_DECAY,
    gauss,
    points_for,
    solving_matrix,
)
from malaria_planner.models.stepping.paths import Accuracy, Columns, Paths, of_columns
from malaria_planner.models.stepping.system import System

# Given times since the start and some of the draws, gives each input as (times, draws).
Inputs: TypeAlias = Callable[[Array, Columns], Sequence[Array]]

_MOST_HALVINGS = 8
_SETTLED = 20  # e-folds, after which a class has no jump left for the grid to follow
_MOST_E_FOLDS = 100_000  # of the fastest class in a run; a stiff solver does better with more
_BYTES_A_ROW = 9000  # of the draws that are solved at once; more would not fit in the processor's cache
_WIDEST_DECAYS = 1.7  # the ratio of two rates of decay that may share a matrix


def solve_many(
    system: System,
    values: Mapping[str, Any],
    start: Array,
    duration: float,
    accuracy: Accuracy,
    progress: Progress,
    inputs: Inputs | None = None,
) -> Array:
    """The unknowns at the end and then the tallies, with a column for each draw. NaN where a draw is too extreme.

    Each of `values` is one number, or one for each draw.
    """

    def numbers(value: Any) -> Array:
        array: Array = np.asarray(value, accuracy.precision)
        return array.reshape(()) if array.size == 1 else array

    results = np.vstack([start, np.zeros((system.tallies, start.shape[1]))])
    if duration <= 0:
        return results
    with np.errstate(all="ignore"):  # paths that overflow do not settle
        constants = {name: numbers(value) for name, value in system.constants(values).items()}
        decays = [numbers(value) for value in system.decays(values)]
        run = _Run(system, constants, decays, inputs, accuracy, progress, results)
        usual_step = duration / max(max(decay.mean() for decay in decays) * duration / FIRST_DECAY, 1)
        for columns in _alike(decays, np.arange(start.shape[1]), usual_step):
            e_folds = max(float(np.max(of_columns(decay, columns))) for decay in decays) * duration
            if e_folds < _MOST_E_FOLDS:
                run.steps(columns, 0.0, duration * _shares(e_folds), _MOST_HALVINGS)
            else:
                results[:, columns] = np.nan
    return results


def _shares(e_folds: float) -> Array:
    """Each step's share of the run. The fast classes settle in the first step, so later ones can be longer."""
    steps = [float(FIRST_DECAY)]
    while sum(steps) < e_folds:
        steps.append(min(2 * steps[-1], MOST_DECAY))
    return np.asarray(np.divide(steps, sum(steps)))


def _alike(decays: Sequence[Array], columns: Columns, step: float) -> list[Columns]:
    """Groups of draws whose rates of decay are close enough to share matrices."""
    for decay in decays:
        if decay.ndim:
            rates = decay[columns] + 4 / step  # slow rates are all alike
            if math.inf > (high := float(rates.max())) > _WIDEST_DECAYS * (low := float(rates.min())) > 0:
                slow = rates < math.sqrt(low * high)
                return [*_alike(decays, columns[slow], step), *_alike(decays, columns[~slow], step)]
    return [columns]


@dataclass(frozen=True)
class _Run:
    system: System
    constants: Mapping[str, Array]
    decays: Sequence[Array]
    inputs: Inputs | None
    accuracy: Accuracy
    progress: Progress
    results: Array  # so far

    def steps(self, columns: Columns, time: float, lengths: Array, halvings: int) -> None:
        most = _BYTES_A_ROW // np.dtype(self.accuracy.precision).itemsize
        for now, length in zip((time + np.cumsum(lengths) - lengths).tolist(), lengths.tolist(), strict=True):
            chunks = np.array_split(columns, math.ceil(len(columns) / most))
            failed = np.concatenate([self._step(chunk, now, length) for chunk in chunks])
            if not failed.size:
                continue
            if halvings:
                self.steps(failed, now, np.full(2, length / 2), halvings - 1)
            else:
                self.results[:, failed] = np.nan
            if not (columns := columns[~np.isnan(self.results[0, columns])]).size:
                return

    def _step(self, columns: Columns, time: float, length: float) -> Columns:
        """Moves on the draws for which one step is accurate, and gives the others."""
        self.progress.check()
        size, precision = len(self.decays), self.accuracy.precision
        decays = [of_columns(decay, columns) for decay in self.decays]
        shared = [float(decay.mean() if decay.ndim else decay) for decay in decays]
        unsettled = min(max(shared), _SETTLED / time) if time else max(shared)
        times, weights = gauss(points := points_for(unsettled * length))
        results = self.results.take(columns, axis=1)
        start: Array = results[:size].astype(precision)
        paths = Paths(
            {name: of_columns(value, columns) for name, value in self.constants.items()},
            [solving_matrix(points, decay, length, precision) for decay in shared],
            [mean - own if own.ndim else None for mean, own in zip(shared, decays, strict=True)],
            self.inputs(time + length * times, columns) if self.inputs else (),
            start,
            np.repeat(start[:, None], points + AFTER_POINTS, axis=1),
        )
        sound = paths.solve(self.system, self.accuracy)
        results[:size] = paths.end
        for total, rate in zip(results[size:], paths.tally_rates(self.system), strict=True):
            total += length * (weights.astype(precision) @ rate if rate.ndim == 2 else rate)
        self.results[:, columns[sound]] = results if sound.all() else results[:, sound]
        return columns[~sound]
