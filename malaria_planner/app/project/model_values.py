"""Checks the values in a project whose ranges only its models know."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from malaria_planner.app.project.project import Project
from malaria_planner.base.errors import PlannerError
from malaria_planner.models import catalogue, checks
from malaria_planner.models.declaration import Model
from malaria_planner.models.planning.actions import applied_lever, intervention_levers


def check_model_values(project: Project) -> None:
    with _named("overrides"):
        _check_parameters(project.model, project.overrides)
    for name, values in project.calibration.assumed.items():
        with _named(f"calibration.assumed.{name}"):
            _check_parameters(catalogue.find_model(name), values)
    for basis, explored in project.explorations.items():
        with _named(f"explorations.{basis}"):
            _check_parameters(_model_of(basis), explored.changes)
    for name, scenarios in project.plan.scenarios.items():
        with _named(f"plan.scenarios.{name}"):
            model = catalogue.find_model(name)
            # The range of a lever on a single parameter may rest on the fit, so the plan checks it.
            fixed = {lever.key for lever in (*model.levers, *intervention_levers(model))}
            for action in (action for scenario in scenarios for action in scenario.actions if action.lever in fixed):
                applied_lever(model, action, {})


def _model_of(basis: str) -> Model:
    name, is_fitted, _area = basis.partition(" for ")
    return catalogue.find_model(name) if is_fitted else catalogue.find_preset(name)[0]


def _check_parameters(model: Model, values: Mapping[str, float]) -> None:
    """A limit that was typed in other units may be a rounding error outside."""
    limits = {name: (each.low, each.high) for name, each in checks.settable(model).items()}
    inside = {
        name: next((end for end in limits.get(name, ()) if math.isclose(value, end)), value)
        for name, value in values.items()
    }
    checks.check_values(model, inside)


@contextmanager
def _named(key: str) -> Iterator[None]:
    try:
        yield
    except PlannerError as error:
        raise PlannerError(f"{key}: {error}") from None
