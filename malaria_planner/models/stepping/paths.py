"""The paths of some draws over one step, and the sweeps that settle them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from malaria_planner.base.numbers import Array
from malaria_planner.models.stepping.grid import AFTER_POINTS, last_terms
from malaria_planner.models.stepping.system import Loop, System

Columns: TypeAlias = NDArray[np.intp]

_MOST_SWEEPS = 24  # paths that need more change too fast for the grid
_LEAST_SCALE = 1e-25  # far below one infection, and well within single precision
_FEW = 100  # draws; a sweep of fewer takes no less time
_GRID_ERROR_MARGIN = 3  # the grid's estimate of its error is this much too high, or more


@dataclass(frozen=True)
class Accuracy:
    """The error allowed in a step is `relative` times each value, plus `absolute`.

    Infection can fall very low and then come back. So once all the `vanishing` rows are below 1, the absolute part
    shrinks with the largest of them.
    """

    relative: float
    absolute: float
    vanishing: tuple[int, ...]
    precision: type = np.float64
    roughest: float | None = None  # the last terms of a saturating path's series, against its mean

    def floor(self, state: Array) -> Array:
        """For each draw, the size below which a value's error counts as absolute."""
        largest = state[list(self.vanishing)].max(axis=0)
        return np.asarray(np.minimum(np.maximum(largest, _LEAST_SCALE), 1) * (self.absolute / self.relative))


def of_columns(value: Array, columns: Columns) -> Array:
    """`value` is one number for all draws, or one for each."""
    return value[columns] if value.ndim else value


@dataclass(frozen=True)
class Paths:
    """Each unknown's matrix holds one rate of decay for all draws. `spare_decay` is that rate less a draw's own."""

    constants: Mapping[str, Array]
    matrices: Sequence[Array]
    spare_decay: Sequence[Array | None]
    inputs: Sequence[Array]
    start: Array  # (unknowns, draws)
    values: Array  # (unknowns, the grid's points and then the mean, the end and its error, draws)

    @property
    def end(self) -> Array:
        return self.values[:, -2]

    def solve(self, system: System, accuracy: Accuracy) -> NDArray[np.bool_]:
        """Fills `values`, and says which draws are accurate."""
        sound = np.ones(self.start.shape[1], dtype=bool)
        for loop in system.loops:
            if loop.feeds_itself:
                sound &= self._settle(loop, accuracy, _MOST_SWEEPS, None)
            elif any(self.spare_decay[row] is not None for row in loop.rows):
                # These are cheap to settle further, and may be taken from a class of almost the same size.
                sound &= self._settle(loop, replace(accuracy, relative=accuracy.relative / 10), _MOST_SWEEPS, None)
            else:
                loop.sweep(*self._arguments)
        if accuracy.roughest:
            for row in system.saturating:
                sound &= self._is_smooth(row, accuracy.roughest)
        allowed = _GRID_ERROR_MARGIN * accuracy.relative * (abs(self.end) + accuracy.floor(self.end))
        return np.asarray(sound & (abs(self.values[:, -1]) <= allowed).all(axis=0))

    def tally_rates(self, system: System) -> tuple[Array, ...]:
        """Each is (points, draws), unless it does not change with time."""
        rates: tuple[Array, ...] = system.tally_rates(*self._arguments[:2])
        return rates

    def _is_smooth(self, row: int, roughest: float) -> NDArray[np.bool_]:
        """An outbreak that runs out of people can settle, and yet be too sharp for the grid."""
        path, mean = self.values[row, :-AFTER_POINTS], self.values[row, -AFTER_POINTS]
        return np.asarray(abs(last_terms(len(path)) @ path).max(axis=0) <= roughest * abs(mean) + _LEAST_SCALE)

    def _settle(self, loop: Loop, accuracy: Accuracy, sweeps: int, change: Array | None) -> NDArray[np.bool_]:
        """Sweeps until the means and the ends stop changing. Says which draws have settled."""
        rows, draws, tolerance = np.array(loop.rows), self.start.shape[1], accuracy.relative
        watched = self.values[:, -AFTER_POINTS:-1]
        before, floor, settled = watched[rows], accuracy.floor(self.start), np.zeros(draws, dtype=bool)
        while sweeps > 0:
            # For a few draws, checking costs as much as sweeping.
            for _sweep in range(2 if draws <= _FEW and change is not None else 1):
                loop.sweep(*self._arguments)
                sweeps -= 1
            now = watched[rows]
            last, change, before = change, (abs(now - before) / (abs(now) + floor)).max(axis=(0, 1)), now
            if last is None:
                continue
            # Changes that halve each time add up to less than the last one. One small change alone may be a fluke.
            settled = (change <= np.minimum(last / 2 + tolerance / 30, tolerance)) & (last <= 30 * tolerance)
            unsettled = draws - np.count_nonzero(settled)
            if not unsettled:
                break
            if sweeps > 0 and draws > _FEW and unsettled < draws / 3:
                columns = np.flatnonzero(~settled)
                few = self._only(columns)
                settled[columns] = few._settle(loop, accuracy, sweeps, change[columns])
                for row in loop.rows:
                    self.values[row][:, columns] = few.values[row]
                break
        return settled

    def _only(self, columns: Columns) -> Paths:
        return Paths(
            {name: of_columns(value, columns) for name, value in self.constants.items()},
            self.matrices,
            [None if spare is None else spare[columns] for spare in self.spare_decay],
            [given.take(columns, axis=1) for given in self.inputs],
            self.start.take(columns, axis=1),
            self.values.take(columns, axis=2),
        )

    @cached_property
    def _arguments(self) -> tuple[Any, ...]:
        """Those of a sweep. Views are made once: at this size, making one costs as much as using it."""
        work = np.empty((self.values.shape[1] - AFTER_POINTS + 1, self.values.shape[2]), self.values.dtype)
        rows = list(zip(self.matrices, self.spare_decay, self.start, self.values, strict=True))
        return self.constants, [*self.values[:, :-AFTER_POINTS], *self.inputs], rows, (work[:-1], work[-1], work)
