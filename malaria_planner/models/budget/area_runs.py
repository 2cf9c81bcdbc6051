"""One area's full runs for a budget. Each is made once and kept."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.budget.links import against_today, with_import_factor
from malaria_planner.models.budget.response import Response, measure_response
from malaria_planner.models.ensemble import Ensemble, Projection, project
from malaria_planner.models.interventions.effects import EffectDraws, with_ratios
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.planning.chance import no_indigenous_case
from malaria_planner.models.planning.outlook import run_package

HAZARD = 2  # a response's outcomes are local cases, those against today's, and if wanted -ln(chance of being free)

_LEAST_CHANCE = 1e-300


@dataclass(frozen=True)
class AreaRun:
    """Cases are the means of what would be reported."""

    local: Array  # (years, draws)
    imported: Array  # (years, draws)
    rc: Array  # (draws,), the mean over the plan
    free: Array | None  # (draws,): the chance of no indigenous case in the plan's last three years


class AreaRuns:
    def __init__(self, ensemble: Ensemble, years: int, with_chance: bool) -> None:
        self.years, self.with_chance = years, with_chance
        self.ensemble = replace(
            ensemble,
            drift={name: path[:years].copy() for name, path in ensemble.drift.items()},
            scatter={name: path[:years].copy() for name, path in ensemble.scatter.items()},
        )
        self._outcomes: dict[tuple[float, float], Array] = {}

    @cached_property
    def today(self) -> AreaRun:
        return self._summary(project(self.ensemble, self.years))

    def under(
        self, draws: EffectDraws, today: Programme, package: Mapping[str, float], import_factor: Array
    ) -> AreaRun:
        if not package and np.all(import_factor == 1):
            return self.today
        ensemble = with_import_factor(self.ensemble, import_factor)
        return self._summary(run_package(ensemble, draws, today, package, self.years))

    def response(self, ratios: tuple[float, ...], imports_vary: bool, progress: Progress = SILENT) -> Response:
        return measure_response(self._at_ratios, ratios, imports_vary, progress)

    def _at_ratios(self, transmission: float, imports: float) -> Array:
        if (transmission, imports) not in self._outcomes:
            run = self.today
            if (transmission, imports) != (1, 1):
                changed = partial(with_ratios, self.ensemble.model, transmission=transmission, imports=imports)
                run = self._summary(project(self.ensemble, self.years, lambda _time, drifted: changed(drifted)))
            outcomes = [run.local.sum(axis=0), against_today(run.local, self.today.local).mean(axis=0)]
            if run.free is not None:
                outcomes.append(-np.log(np.maximum(run.free, _LEAST_CHANCE)))
            self._outcomes[transmission, imports] = np.array(outcomes)
        return self._outcomes[transmission, imports]

    def _summary(self, projection: Projection) -> AreaRun:
        chance = no_indigenous_case(projection, [self.years]) if self.with_chance else None
        return AreaRun(
            projection.mean_reported("local"),
            projection.mean_reported("imported"),
            projection.rc.mean(axis=0),
            None if chance is None else chance[0],
        )


def mean_outcomes(outcomes: Array) -> Array:
    """Over the draws of (nodes, outcomes, draws). The hazard is that of the mean chance."""
    mean = outcomes.mean(axis=2, keepdims=True)
    mean[:, HAZARD:] = -np.log(np.exp(-outcomes[:, HAZARD:]).mean(axis=2, keepdims=True))
    return np.asarray(mean)
