"""What a target takes: the smallest setting of one lever, and the trade-off between two."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.ensemble import Projection
from malaria_planner.models.planning.actions import AppliedLever
from malaria_planner.models.planning.chance import CLEAR_YEARS, NEGLIGIBLE, no_indigenous_case
from malaria_planner.models.planning.projecting import Situation
from malaria_planner.models.planning.scenario import Target

_STEPS = 200  # between neutral and the end, for a setting that takes any value
_MAP_POINTS = 51
_HALVINGS = 13  # of a logarithm, which leaves about 0.2%
_TALLIES = {"indigenous": ("indigenous",), "local": ("local",), "per_1000": ("local", "imported")}


@dataclass(frozen=True)
class TargetReading:
    """The chance of elimination, or the figure that is not passed with the target's chance."""

    value: float
    met: bool
    shortfall: float  # zero where the target is met


@dataclass(frozen=True)
class Found:
    """The smallest setting that meets the target, or the one that comes closest."""

    setting: float
    reading: TargetReading


@dataclass(frozen=True)
class Goal:
    """A target in a given year, for one area."""

    situation: Situation
    target: Target
    year: int
    population: float

    def __post_init__(self) -> None:
        target, model = self.target, self.situation.ensemble.model
        if model.fitting is None:
            message = _("{model} works in shares, not people, so it has no cases to aim at. Choose another model.")
            raise PlannerError(message.format(model=model.title))
        if not 0 < target.chance < 1:
            raise PlannerError(_("No target can be certain or ruled out. Give a chance from 1% to 99%."))
        if target.kind == "elimination":
            if self.year < CLEAR_YEARS:
                raise PlannerError(_("Elimination takes three years with no case. Choose the third year or later."))
        elif not 0 < target.limit < math.inf:
            raise PlannerError(_("Cases cannot be under zero. For no cases at all, aim for under 1."))
        elif not set(_TALLIES[target.kind]) <= model.tallies.keys():
            message = _("{model} does not count indigenous cases apart. Aim at local cases instead.")
            raise PlannerError(message.format(model=model.title))

    def read(self, levers: Sequence[AppliedLever], progress: Progress = SILENT) -> TargetReading:
        """From the same draws as the comparison, so that a scenario that meets the target here does so there."""
        projection, target = self.situation.run(levers, self.year, progress.part(0, 0.6)), self.target
        if target.kind == "elimination":
            chance = float(self._chances(projection, progress.part(0.6, 1)).mean())
            return TargetReading(chance, chance >= target.chance, max(target.chance - chance, 0))
        counts = sum(projection.reported(tally)[-1] for tally in _TALLIES[target.kind])
        value = float(np.quantile(counts, target.chance, method="higher")) * self._unit
        return TargetReading(value, value < target.limit, max(value - target.limit, 0))

    def smallest_setting(
        self,
        others: Sequence[AppliedLever],
        applied: AppliedLever,
        neutral: float,
        unmoved: TargetReading,
        progress: Progress = SILENT,
    ) -> Found:
        """Bisects over the slider's own steps. `unmoved` is the reading with `others` alone."""
        if unmoved.met:
            return Found(neutral, unmoved)

        def tried(setting: float, done: float) -> Found:
            return Found(setting, self.read([*others, applied.at(setting)], progress.part(done, done)))

        low, high = applied.lever.main.usual
        furthest = (max(high, neutral),) if applied.lever.intervention else (high, low)
        ends = [tried(end, 0) for end in furthest if not math.isclose(end, neutral)]
        found = min([*ends, Found(neutral, unmoved)], key=lambda end: (not end.reading.met, end.reading.shortfall))
        if not found.reading.met:
            return found
        end = found.setting
        step = math.copysign(applied.lever.main.step or abs(end - neutral) / _STEPS, end - neutral)
        enough, too_little = 0, math.ceil(round((end - neutral) / step, 6))  # in steps back from the end
        halvings = math.log2(too_little + 1)
        while too_little - enough > 1:
            middle = (enough + too_little) // 2
            trial = tried(float(f"{end - middle * step:.12g}"), 1 - math.log2(too_little - enough) / halvings)
            if trial.reading.met:
                found, enough = trial, middle
            else:
                too_little = middle
        return found

    def trade_off(
        self,
        others: Sequence[AppliedLever],
        across: AppliedLever,
        xs: Array,
        up: AppliedLever,
        ys: Array,
        draws: int,
        progress: Progress,
    ) -> Array:
        """Readings on a finer grid than `ys` by `xs`, from one projection of a few draws that stand for the rest.

        A chance can leap between two settings, so what is filled in is each draw's hazard, which is smooth.
        """
        situation = self.situation.widened_for([*others, across, up])
        few = self._representative(situation, others, draws, progress.part(0, 0.1))
        x, y = (np.repeat(grid.ravel(), len(few)) for grid in np.meshgrid(xs, ys))
        columns = situation.take(few * (len(xs) * len(ys)))
        projection = columns.run([*others, across.at(x), up.at(y)], self.year, progress.part(0.1, 0.6))
        shape = (len(ys), len(xs), len(few))
        if self.target.kind == "elimination":
            hazards = -np.log(np.maximum(self._chances(projection, progress.part(0.6, 1), least=0), 1e-300))
            return np.asarray(np.exp(-_filled_in(hazards.reshape(shape))).mean(axis=-1))
        means = _filled_in(self._means(projection).reshape(shape))
        return _smooth_quantile(means, self.target.chance, progress.part(0.6, 1)) * self._unit

    def cases_that_count(self, projection: Projection) -> Array:
        """For each simulation, the expected cases that stand between it and the target."""
        if self.target.kind != "elimination":
            return self._means(projection)
        counted = projection.expected.get("indigenous", projection.expected["local"])
        return np.asarray(counted[-CLEAR_YEARS:].sum(axis=0))

    @property
    def _unit(self) -> float:
        return 1000 / self.population if self.target.kind == "per_1000" else 1.0

    def _chances(self, projection: Projection, progress: Progress, least: float = NEGLIGIBLE) -> Array:
        chances = no_indigenous_case(projection, [self.year], progress, least)
        if chances is None:
            raise PlannerError(
                _("Transmission is too intense here for a chance of elimination. Aim at a number of cases instead.")
            )
        return chances

    def _means(self, projection: Projection) -> Array:
        return np.asarray(sum(projection.mean_reported(tally)[-1] for tally in _TALLIES[self.target.kind]))

    def _representative(
        self, situation: Situation, others: Sequence[AppliedLever], draws: int, progress: Progress
    ) -> list[int]:
        """Simulations at even steps from the best to the worst."""
        if situation.ensemble.draws <= draws:
            return list(range(situation.ensemble.draws))
        badness = self.cases_that_count(situation.run(others, self.year, progress))
        places = ((np.arange(draws) + 0.5) / draws * len(badness)).astype(int)
        return [int(draw) for draw in np.argsort(badness)[places]]


def _filled_in(grid: Array) -> Array:
    from scipy.interpolate import PchipInterpolator

    for axis in (0, 1):
        curves = PchipInterpolator(np.linspace(0, 1, grid.shape[axis]), np.where(grid > 1e-12, grid, 0), axis=axis)
        grid = np.maximum(curves(np.linspace(0, 1, _MAP_POINTS)), 0)
    return grid


def _smooth_quantile(means: Array, chance: float, progress: Progress) -> Array:
    """The x at which P(count < x) = chance, for Poisson counts over the last axis, filled in between whole x.

    Whole counts would give the map steps where its contour should be a line.
    """
    low, high = np.full(means.shape[:-1], 1e-3), 2 * means.max(axis=-1) + 20
    for halving in range(_HALVINGS):
        progress.report(halving / _HALVINGS)
        middle = np.sqrt(low * high)
        enough = special.gammaincc(middle[..., None], means).mean(axis=-1) >= chance
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return np.asarray(high)
