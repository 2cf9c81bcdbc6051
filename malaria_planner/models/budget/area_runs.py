"""One area's runs for a budget. Each is made once and kept.

Today's programme and a chosen package are run with all simulations. The response to other ratios may be run with
fewer: simulations are put in order of Rc and cut into groups, and all in a group change in the same proportion as its
middle one. Groups are small where cases and Rc are high, so that a simulation with an outbreak stands for itself.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from malaria_planner.base.numbers import Array
from malaria_planner.models.budget.links import against_today, with_import_factor
from malaria_planner.models.budget.response import Response, measure_response
from malaria_planner.models.ensemble import Ensemble, Projection, project
from malaria_planner.models.interventions.effects import EffectDraws, with_ratios
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.planning.chance import no_indigenous_case
from malaria_planner.models.planning.projecting import chosen_draws, run_package

HAZARD = 2  # a response's outcomes are local cases, those against today's, and if wanted -ln(chance of being free)

Held: TypeAlias = tuple[tuple[str, float], ...]  # new values of the parameters that hold a coverage
Changes: TypeAlias = dict[Held, dict[tuple[float, float], Array]]  # (outcomes, groups) against today's

_TINY = 1e-300
_NEXT_TO_NONE = 1e-12


@dataclass(frozen=True)
class AreaRun:
    """Cases are the means of what would be reported."""

    local: Array  # (years, draws)
    imported: Array  # (years, draws)
    rc: Array  # (draws,), the mean over the plan
    free: Array | None  # (draws,): the chance of no indigenous case in the plan's last three years


@dataclass(frozen=True)
class KeptRuns:
    today: AreaRun
    changes: Changes


class AreaRuns:
    def __init__(self, ensemble: Ensemble, years: int, with_chance: bool, groups: int) -> None:
        self.years, self.with_chance, self.groups = years, with_chance, groups
        self.ensemble = ensemble
        self._changes: Changes = {}

    @cached_property
    def today(self) -> AreaRun:
        return self._summary(project(self.ensemble, self.years))

    @property
    def kept(self) -> KeptRuns:
        return KeptRuns(self.today, self._changes)

    def take_over(self, kept: KeptRuns) -> None:
        """The runs that a copy of this made in another process."""
        self.today, self._changes = kept.today, kept.changes

    def under(
        self, draws: EffectDraws, today: Programme, package: Mapping[str, float], import_factor: Array
    ) -> AreaRun:
        if not package and np.all(import_factor == 1):
            return self.today
        ensemble = with_import_factor(self.ensemble, import_factor)
        return self._summary(run_package(ensemble, draws, today, package, self.years))

    def response(self, ratios: tuple[float, ...], imports_vary: bool, held: Held = ()) -> Response:
        return measure_response(partial(self._at_ratios, held), ratios, imports_vary)

    def _at_ratios(self, held: Held, pairs: Sequence[tuple[float, float]]) -> Array:
        middles, group = self._grouped
        today = _outcomes(self.today, self.today.local)
        known = self._changes.setdefault(held, {} if held else {(1.0, 1.0): np.ones((len(today), len(middles)))})
        if new := [pair for pair in pairs if pair not in known]:
            draws = np.tile(middles, len(new))
            transmission, imports = np.repeat(np.transpose(new), len(middles), axis=1)
            projection = project(
                chosen_draws(self.ensemble, draws.tolist()),
                self.years,
                lambda _time, drifted: with_ratios(
                    self.ensemble.model, {**drifted, **dict(held)}, transmission, imports
                ),
            )
            change = _outcomes(self._summary(projection), self.today.local[:, draws]) / today[:, draws]
            known.update(zip(new, np.split(change, len(new), axis=1), strict=True))
        return np.array([today * known[pair][:, group] for pair in pairs])

    @cached_property
    def _grouped(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Each group's middle simulation, and each simulation's group."""
        rc, local = self.today.rc, self.today.local.sum(axis=0)
        if self.groups >= len(rc):
            return np.arange(len(rc)), np.arange(len(rc))
        order = np.argsort(rc, kind="stable")
        weight = np.sum([part / max(part.sum(), _TINY) for part in (np.ones(len(rc)), local, rc**2)], axis=0)[order]
        reached = (np.cumsum(weight) - weight / 2) / weight.sum()
        _cut, starts, ranked, sizes = np.unique(
            (reached * self.groups).astype(int), return_index=True, return_inverse=True, return_counts=True
        )
        return order[starts + sizes // 2], ranked[np.argsort(order)]

    def _summary(self, projection: Projection) -> AreaRun:
        chance = no_indigenous_case(projection, [self.years], least=0) if self.with_chance else None
        return AreaRun(
            projection.mean_reported("local"),
            projection.mean_reported("imported"),
            projection.rc.mean(axis=0),
            None if chance is None else chance[0],
        )


def _outcomes(run: AreaRun, today: Array) -> Array:
    outcomes = [run.local.sum(axis=0), against_today(run.local, today).mean(axis=0)]
    if run.free is not None:
        outcomes.append(-np.log(np.maximum(run.free, _TINY)))
    return np.maximum(outcomes, _NEXT_TO_NONE)


def mean_outcomes(outcomes: Array) -> Array:
    """Over the draws of (nodes, outcomes, draws). The hazard is that of the mean chance."""
    mean = outcomes.mean(axis=2, keepdims=True)
    mean[:, HAZARD:] = -np.log(np.maximum(np.exp(-outcomes[:, HAZARD:]).mean(axis=2, keepdims=True), _TINY))
    return np.asarray(mean)
