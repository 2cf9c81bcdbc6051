"""Runs a model for many parameter sets at once, as NumPy arrays with one column a draw."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.declaration import Draws, Model
from malaria_planner.models.equations import changes
from malaria_planner.models.solver import integrate, lower_bounds
from malaria_planner.models.stepping.paths import Accuracy
from malaria_planner.models.stepping.stepper import solve_many
from malaria_planner.models.stepping.system import Equation, System

_RELATIVE_TOLERANCE = 2e-5  # of one step; results are within 1e-4
_ABSOLUTE_TOLERANCE = 1e-7
_ROUGHEST = 1e-4  # in an outbreak, the error of a step is about half of this


@dataclass(frozen=True)
class Advance:
    state: Array  # (states, draws), in the order of `Model.state_names`
    totals: Mapping[str, Array]  # each tally over this stretch, for each draw


def advance(
    model: Model,
    parameters: Draws,
    state: Array,
    duration: float,
    constant_outflow: bool = False,
    progress: Progress = SILENT,
) -> Advance:
    """Runs every draw for `duration` under fixed parameters, each a number or an array of draws."""
    size, draws = state.shape
    if model.stiff:
        moved = np.full((size + len(model.all_tallies), draws), np.nan)
    else:
        system, accuracy = _prepared(model, constant_outflow)
        moved = solve_many(system, model.resolve(parameters), state, duration, accuracy, progress)
    for draw in np.flatnonzero(np.isnan(moved[0])):
        progress.check()
        own = {name: float(np.broadcast_to(value, draws)[draw]) for name, value in parameters.items()}
        start = np.pad(state[:, draw], (0, len(model.all_tallies)))
        moved[:, draw] = integrate(model, own, start, np.array([0.0, duration]), constant_outflow)[-1]
    moved = np.maximum(moved, lower_bounds(model, constant_outflow)[:, None])
    return Advance(moved[:size], dict(zip(model.all_tallies, moved[size:], strict=True)))


@cache
def _prepared(model: Model, constant_outflow: bool) -> tuple[System, Accuracy]:
    formulas = changes(model, constant_outflow)
    equations = {name: Equation.of(name, formula, formulas.keys()) for name, formula in formulas.items()}
    infected = tuple(row for row, compartment in enumerate(model.compartments) if compartment.infected)
    accuracy = Accuracy(_RELATIVE_TOLERANCE, _ABSOLUTE_TOLERANCE, vanishing=infected, roughest=_ROUGHEST)
    return System(model.name, equations, list(model.all_tallies.values())), accuracy
