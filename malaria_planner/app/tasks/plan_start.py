"""What a plan starts from: the baseline, or an Rc given in its place, and today's programme."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.app.project.plan_settings import GivenRc
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.baseline import Baseline, Origin
from malaria_planner.app.tasks.calibration import calibrate
from malaria_planner.app.tasks.fit_record import area_counts, assumptions_of
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.declaration import Model
from malaria_planner.models.interventions.effects import with_model_coverage
from malaria_planner.models.interventions.intervention import Intervention
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.planning.actions import AppliedLever, applied_lever
from malaria_planner.models.planning.given_rc import start_from_rc
from malaria_planner.models.planning.projecting import Situation, population
from malaria_planner.models.planning.scenario import Action
from malaria_planner.models.transmission import drifted
from malaria_planner.models.yearly.record import DRAWS

ASSUMED_IMPORTS = 10.0  # cases a year, where none were reported and the user gives no figure
_USUAL_YEARS = 10


@dataclass(frozen=True)
class PlanStart:
    """With `by_programme`, ready scenarios and searches use interventions, not the papers' levers."""

    baseline: Baseline
    programme: Programme
    effects: dict[str, tuple[float, float]]
    by_programme: bool

    @cached_property
    def situation(self) -> Situation:
        today = with_model_coverage(self.programme, self.model, self.baseline.setup.parameters)
        return Situation.of(self.baseline.ensemble, today, self.effects)

    @property
    def model(self) -> Model:
        return self.baseline.setup.model

    @property
    def area(self) -> str:
        """Empty for a preset."""
        return "" if self.baseline.first_year is None else self.baseline.label

    @property
    def population(self) -> float:
        """As reported for the last year, where there is a fit."""
        fit = self.baseline.calibration
        return fit.record.years[-1].population if fit else population(self.model, self.baseline.setup.start)

    @property
    def rc(self) -> Array:
        """Under today's programme, in each simulation. They are a sample of the fit, so they take its median."""
        ensemble, fit = self.baseline.ensemble, self.baseline.calibration
        if fit and fit.estimate.last_surge:  # the smoothed level is then far below what the plan projects
            first_year = {name: path[0] for name, path in ensemble.drift.items()}
            return np.atleast_1d(self.model.rc(drifted(self.model, ensemble.parameters, first_year)))
        drawn = np.atleast_1d(self.model.rc(ensemble.parameters))
        middle = float(np.median(drawn))
        return drawn * (fit.estimate.rc.median / middle) if fit and middle and fit.estimate.rc.median else drawn

    def levers(self, actions: Sequence[Action]) -> tuple[AppliedLever, ...]:
        return tuple(applied_lever(self.model, action, self.baseline.setup.parameters) for action in actions)

    def intervention(self, applied: AppliedLever) -> Intervention | None:
        return self.situation.effects.interventions.get(applied.lever.intervention)


@dataclass(frozen=True, eq=False, kw_only=True)
class GivenBaseline(Baseline):
    """Of an area that was not fitted. `imported` is the yearly number that it assumes."""

    given: GivenRc
    imported: float


_given: Memo[Baseline] = Memo(4)


def given_baseline(inputs: FitInputs, given: GivenRc, progress: Progress = SILENT) -> Baseline:
    return _given.get((inputs, given), lambda: _from_given_rc(inputs, given, progress), progress)


def _from_given_rc(inputs: FitInputs, given: GivenRc, progress: Progress) -> Baseline:
    model, counts = inputs.model, area_counts(inputs)
    if not model.arrivals:
        raise PlannerError(_("{model} has no imported cases to bring malaria back.").format(model=model.title))
    people = next((year.population for year in reversed(counts) if year.population), None)
    if people is None:
        message = _("{area} has no population at risk. Add it on the Data page, or with --population.")
        raise PlannerError(message.format(area=inputs.area))
    reported = [year.imported for year in counts if year.imported is not None and not year.incomplete]
    usual = float(np.mean(reported)) if any(reported) else ASSUMED_IMPORTS
    imported = usual if given.imported is None else given.imported
    if imported >= people:
        raise PlannerError(_("{area} cannot have more imported cases than people.").format(area=inputs.area))
    rc = np.array([given.rc]) if given.rc is not None else _borrowed_rc(inputs, given.like, progress)
    setup, ensemble = start_from_rc(model, assumptions_of(inputs), people, imported, rc)
    until, first_year = _USUAL_YEARS * (model.time.a_year or 1), counts[-1].year + 1
    origins: dict[str, Origin] = dict.fromkeys(setup.parameters, "user")
    return GivenBaseline(inputs.area, setup, ensemble, origins, until, first_year, None, given=given, imported=imported)


def _borrowed_rc(inputs: FitInputs, areas: Sequence[str], progress: Progress) -> Array:
    """Each area lends an equal share of its own draws."""
    drawn = []
    for place, area in enumerate(areas):
        try:
            fit = calibrate(replace(inputs, area=area), progress.part(place / len(areas), (place + 1) / len(areas)))
        except PlannerError as error:
            message = _("Rc cannot be taken from {area}. {reason}")
            raise PlannerError(message.format(area=area, reason=error)) from None
        drawn.append(np.resize(inputs.model.rc(fit.ensemble.parameters), DRAWS))
    rc: Array = np.array(drawn)[np.arange(DRAWS) % len(areas), np.arange(DRAWS)]
    return rc[: fit.ensemble.draws]
