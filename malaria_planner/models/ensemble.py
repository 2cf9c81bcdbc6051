"""Simulations: draws of the parameters and of today's state, and the one projection that runs them forward."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.batch import advance
from malaria_planner.models.declaration import LOCAL_PARTS, Draws, Model
from malaria_planner.models.solver import Change, Setup
from malaria_planner.models.transmission import drifted

MOST_YEARS = 30

# Given the time in years since the start and the parameters as they would be, gives the parameters to use.
Intervention: TypeAlias = Callable[[float, Draws], Draws]


@dataclass(frozen=True)
class Counted:
    """The cases reported so far in a first year that is under way. No scenario can change them."""

    cases: float
    share_left: float  # of a year's cases, in the months still to come


@dataclass(frozen=True)
class Ensemble:
    """All chance is drawn here or from `seed`, so scenarios that share an ensemble share their random draws."""

    model: Model
    parameters: Draws
    state: Array  # (states, draws)
    drift: Mapping[str, Array] = field(default_factory=dict)  # parameter: (MOST_YEARS, draws) multipliers
    scatter: Mapping[str, Array] = field(default_factory=dict)  # tally: (MOST_YEARS, draws) multipliers of a count
    detected: Mapping[str, float] = field(default_factory=dict)  # tally: the share that is reported
    constant_outflow: bool = False
    schedule: tuple[Change, ...] = ()
    seed: int = 0
    counted: Mapping[str, Counted] = field(default_factory=dict)  # by tally

    @classmethod
    def certain(cls, setup: Setup) -> Ensemble:
        """One draw, with no drift."""
        state = setup.start_vector[:, None]
        return cls(
            setup.model, setup.parameters, state, constant_outflow=setup.constant_outflow, schedule=setup.schedule
        )

    @property
    def draws(self) -> int:
        return int(self.state.shape[1])


def shortened(ensemble: Ensemble, years: int) -> Ensemble:
    """It serves for this many years only, and takes less memory."""
    both = ensemble.drift, ensemble.scatter
    cut = {id(path): path[:years].copy() for paths in both for path in paths.values()}  # names may share a path
    drift, scatter = ({name: cut[id(path)] for name, path in paths.items()} for paths in both)
    return replace(ensemble, drift=drift, scatter=scatter)


@dataclass(frozen=True)
class YearPart:
    """A part of a year with fixed parameters. Times are in the model's unit."""

    year: int  # from 0
    start: float
    duration: float
    parameters: Draws
    state: Array  # at its start


@dataclass(frozen=True)
class Projection:
    ensemble: Ensemble
    expected: Mapping[str, Array]  # tally: (years, draws) of infections or deaths, reported or not
    rc: Array  # (years, draws), the mean over each year
    stretches: tuple[YearPart, ...]
    final_state: Array

    def mean_reported(self, tally: str) -> Array:
        """(years, draws): the mean of the count that would be reported."""
        return self._with_counted(tally, self._mean_to_come(tally))

    def reported(self, tally: str, least_draws: int = 1000) -> Array:
        """(years, at least `least_draws`) of whole counts. Every scenario gets the same random numbers."""
        means = np.tile(self._mean_to_come(tally), -(-least_draws // self.ensemble.draws))
        # The parts of the local cases share theirs too, so that a part is never drawn larger than the whole.
        stream = "local" if tally in LOCAL_PARTS else tally
        rng = np.random.default_rng([self.ensemble.seed, list(self.expected).index(stream)])
        evenly = (np.arange(means.shape[1]) + 0.5) / means.shape[1]
        levels = np.array([rng.permutation(evenly) for _year in means])
        return self._with_counted(tally, poisson_quantile(levels, means))

    def _mean_to_come(self, tally: str) -> Array:
        expected, ensemble = self.expected[tally], self.ensemble
        scatter = ensemble.scatter[tally][: len(expected)] if tally in ensemble.scatter else 1.0
        means = np.asarray(expected * scatter * ensemble.detected.get(tally, 1.0))
        if counted := ensemble.counted.get(tally):
            means[:1] *= counted.share_left
        return means

    def _with_counted(self, tally: str, to_come: Array) -> Array:
        if counted := self.ensemble.counted.get(tally):
            to_come[:1] += counted.cases
        return to_come


def project(
    ensemble: Ensemble,
    years: int,
    intervention: Intervention | None = None,
    breaks: Sequence[float] = (),
    progress: Progress = SILENT,
) -> Projection:
    """`intervention` is asked at the middle of each stretch. Years are cut into stretches at `breaks`, in years."""
    model, state = ensemble.model, ensemble.state
    a_year = model.time.a_year or 1.0
    cuts = {*range(years + 1), *breaks, *(change.time / a_year for change in ensemble.schedule)}
    expected = {tally: np.zeros((years, ensemble.draws)) for tally in model.tallies}
    rc = np.zeros((years, ensemble.draws))
    stretches = []
    for start, end in pairwise(sorted({round(cut, 9) for cut in cuts if 0 <= cut <= years})):
        progress.report(start / years)
        year, middle = int(start), (start + end) / 2
        scheduled = [change.values for change in ensemble.schedule if change.time <= middle * a_year]
        usual = {**ensemble.parameters, **(scheduled[-1] if scheduled else {})}
        usual = drifted(model, usual, {name: path[year] for name, path in ensemble.drift.items()})
        parameters = intervention(middle, usual) if intervention else usual
        stretches.append(YearPart(year, start * a_year, (end - start) * a_year, parameters, state))
        moved = advance(model, parameters, state, stretches[-1].duration, ensemble.constant_outflow, progress)
        state = moved.state
        for tally in model.tallies:
            expected[tally][year] += moved.totals[tally]
        rc[year] += (end - start) * model.rc(parameters)
    return Projection(ensemble, expected, rc, tuple(stretches), state)


def poisson_quantile(level: Array, mean: Array) -> Array:
    """The Cornish-Fisher guess, corrected against the exact distribution where a count of one matters.

    SciPy's own quantile searches for each value, which is too slow to follow a slider.
    """
    from scipy import special  # only now, as the window loads this module at its start

    z = special.ndtri(level)
    root, square = np.sqrt(mean), z * z
    smooth = mean + z * root + (square + 2) / 6
    count: Array = np.maximum(np.floor(smooth), 0.0)
    with np.errstate(all="ignore"):
        # Giles (2016, algorithm 955) gives the next term, and a bound on all that follow it.
        beyond = smooth - z * (2 + square) / (72 * root) - count
        error = (4 + square * (2 + square)) / (160 * mean)
        sure = (count >= 10) & (mean > 4) & (square < 9) & (error < beyond) & (beyond < 1 - error)
    doubtful = (mean < 1000) & ~sure
    count[doubtful] = _corrected(count[doubtful], level[doubtful], mean[doubtful])
    return count


def _corrected(count: Array, level: Array, mean: Array) -> Array:
    """Moves each count to the least whose chance of not being passed reaches the level."""
    from scipy import special

    at_most = special.pdtr(count, mean)
    exactly = np.exp(special.xlogy(count, mean) - mean - special.gammaln(count + 1))
    short = np.flatnonzero(at_most < level)
    while short.size:
        count[short] += 1
        short = short[special.pdtr(count[short], mean[short]) < level[short]]
    over = np.flatnonzero(at_most - exactly >= level - 1e-9)
    while (over := over[count[over] > 0]).size:
        over = over[special.pdtr(count[over] - 1, mean[over]) >= level[over]]
        count[over] -= 1
    return count
