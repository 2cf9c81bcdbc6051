"""A scenario run forward through the same projection that the backtest scores."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.declaration import Draws, Model, Values
from malaria_planner.models.ensemble import MOST_YEARS, Ensemble, Projection, project
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.interventions.effects import EffectDraws, ratios, with_package
from malaria_planner.models.interventions.intervention import Package
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.planning.actions import Pull, in_order

_STEPS_A_YEAR = 4  # of a phase-in


def run_forward(ensemble: Ensemble, pulls: Sequence[Pull], years: int, progress: Progress = SILENT) -> Projection:
    check_horizon(years)
    model, ordered = ensemble.model, in_order(pulls)
    screened: list[float | Array] = []  # in each stretch, the rate at which arrivals are found and cured

    def intervention(time: float, parameters: Draws) -> Draws:
        found: float | Array = 0.0
        for pull in ordered:
            before, parameters = parameters, pull.applied(model, parameters, pull.action.strength(time))
            if pull.lever.still_counted:
                found = found + _arrivals(model, before) - _arrivals(model, parameters)
        _check_limits(model, parameters)
        screened.append(found)
        return parameters

    breaks = [
        pull.action.first_year - 1 + step / _STEPS_A_YEAR
        for pull in pulls
        for step in range(min(pull.action.phase_in, MOST_YEARS) * _STEPS_A_YEAR)
    ]
    projection = project(ensemble, years, intervention, breaks, progress)
    imported = projection.expected["imported"].copy()
    for stretch, rate in zip(projection.stretches, screened, strict=True):
        imported[stretch.year] += rate * stretch.duration
    return replace(projection, expected={**projection.expected, "imported": imported})


def run_package(
    ensemble: Ensemble, draws: EffectDraws, today: Programme, planned: Package, years: int, progress: Progress = SILENT
) -> Projection:
    """A package that starts at once. `draws` has as many simulations as the ensemble."""
    found, model = ratios(draws, today, planned), ensemble.model
    projection = project(
        ensemble, years, lambda _time, drifted: with_package(model, drifted, draws, today, planned), (), progress
    )
    imported = projection.expected["imported"] * found.arrivals / np.maximum(found.imports, 1e-300)
    return replace(projection, expected={**projection.expected, "imported": imported})


def check_horizon(years: int) -> None:
    if not 1 <= years <= MOST_YEARS:
        message = _("The plan cannot look {years} years ahead. Give a horizon from 1 to {most} years.")
        raise PlannerError(message.format(years=years, most=MOST_YEARS))


def population(model: Model, state: Values) -> float:
    people = model.compartment[model.infectious].group
    return sum(state.get(compartment.name, 0.0) for compartment in model.compartments if compartment.group == people)


def chosen_draws(ensemble: Ensemble, chosen: Sequence[int]) -> Ensemble:
    """A draw may be chosen many times."""
    index = np.asarray(chosen)
    return replace(
        ensemble,
        parameters={name: np.take(v, index) if np.size(v) > 1 else v for name, v in ensemble.parameters.items()},
        state=ensemble.state[:, index],
        drift={name: path[:, index] for name, path in ensemble.drift.items()},
        scatter={name: path[:, index] for name, path in ensemble.scatter.items()},
    )


def _arrivals(model: Model, parameters: Draws) -> Array:
    return np.asarray(evaluate(model.tallies["imported"], model.resolve(parameters)))


def _check_limits(model: Model, parameters: Draws) -> None:
    for rule in model.limits:
        if not np.all(evaluate(rule.holds, model.resolve(parameters))):
            raise PlannerError(rule.message)


def central_draw(ensemble: Ensemble) -> Ensemble:
    """One future made of medians, which is quick to run."""
    return replace(
        ensemble,
        parameters={name: float(np.median(value)) for name, value in ensemble.parameters.items()},
        state=np.median(ensemble.state, axis=1, keepdims=True),
        drift={name: np.median(path, axis=1, keepdims=True) for name, path in ensemble.drift.items()},
        scatter={},
    )
