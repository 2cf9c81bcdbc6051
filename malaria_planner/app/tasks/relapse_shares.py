"""The share of local cases that are relapses, and how far it moves with the treatment that is assumed."""

from dataclasses import dataclass, replace

from malaria_planner.app.tasks.calibration import Calibration
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.numbers import Band
from malaria_planner.models.declaration import Model
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.interventions.intervention import Intervention
from malaria_planner.models.steady import fit_steady


@dataclass(frozen=True)
class Relapses:
    """The last two are shares of the same local cases, in a steady fit. None where there is no such fit."""

    of_local: Band
    of_all: Band
    untreated: float | None
    best_treated: float | None


def treatments(model: Model) -> list[Intervention]:
    """The interventions whose coverage today is assumed before a fit."""
    return [each for each in model.interventions if each.in_model]


def treatment_extremes(model: Model) -> dict[str, dict[str, float]]:
    return {
        "none": {each.in_model: 0.0 for each in treatments(model)},
        "best": {each.in_model: each.most for each in treatments(model)},
    }


def relapses_of(fit: Calibration) -> Relapses | None:
    """None where the model has no relapses, or the area no local cases."""
    model, assumed = fit.record.model, fit.record.assumptions
    if not model.has_relapses or fit.shows_no_transmission:
        return None
    origins = fit.implied.origins
    year = replace(fit.record.average, local=origins.cases["local"].median, imported=origins.cases["imported"].median)

    def share_with(values: dict[str, float]) -> float | None:
        try:
            setup = fit_steady(model, assumed.infections(year), {**assumed.values, **values}).setup
        except PlannerError:
            return None
        at = model.resolve(setup.parameters) | dict(setup.start)
        local = evaluate(model.tallies["local"], at)
        return float(evaluate(model.tallies["relapses"], at) / local) if local else None

    untreated, best = map(share_with, treatment_extremes(model).values())
    return Relapses(origins.of_local["relapses"], origins.shares["relapses"], untreated, best)
