"""Many parameter sets at once, as NumPy arrays with one column a draw.

The method is classical Runge-Kutta. The slope at the end of a step gives a third-order error estimate for free,
and each draw has a step size of its own, so that a draw's result does not depend on its neighbours.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.declaration import Draws, Model
from malaria_planner.models.equations import rates_of_many
from malaria_planner.models.formulas import evaluate, names_used
from malaria_planner.models.solver import integrate, lower_bounds

_RELATIVE_TOLERANCE = 2e-4  # of the third-order estimate; the fourth-order result is well within 1e-4
_ABSOLUTE_TOLERANCE = 1e-7
_STABLE_STEP = 2.5  # times the fastest rate; the method is stable up to 2.78
_STEPS_FOR_ONE_SOLVE = 6  # an array step costs about a sixth of solving one draw alone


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
    current = np.vstack([state, np.zeros((len(model.tallies), draws))])
    left = np.full(draws, float(duration))
    if not model.stiff:
        with np.errstate(all="ignore"):  # a step that overflows is rejected
            current, left = _step_together(model, parameters, current, left, constant_outflow, progress)
    for draw in np.flatnonzero(left > 0):
        progress.check()
        own = {name: float(np.broadcast_to(value, draws)[draw]) for name, value in parameters.items()}
        current[:, draw] = integrate(model, own, current[:, draw], np.array([0.0, left[draw]]), constant_outflow)[-1]
    current = np.maximum(current, lower_bounds(model, constant_outflow)[:, None])
    return Advance(current[:size], dict(zip(model.tallies, current[size:], strict=True)))


def _step_together(
    model: Model, parameters: Draws, current: Array, left: Array, constant_outflow: bool, progress: Progress
) -> tuple[Array, Array]:
    """Steps until the draws that are left are cheaper to solve one by one. Gives the state and the time left."""
    size = len(model.state_names)
    rates = rates_of_many(model, parameters, constant_outflow)
    k1, k2, k3, k4, k5 = np.empty((5, *current.shape))

    def slope(state: Array, out: Array) -> None:
        for row, rate in zip(out, rates(state, 0.0), strict=True):
            row[:] = rate

    step = longest = _STABLE_STEP / _fastest_rate(model, parameters, current[:size])
    slope(current[:size], k1)
    taken = 0
    while (unfinished := np.count_nonzero(left)) and taken <= _STEPS_FOR_ONE_SOLVE * unfinished + 60 * (unfinished > 3):
        progress.check()
        taken += 1
        step = np.minimum(step, left)
        state, half, sixth = current[:size], step / 2, step / 6
        slope(state + half * k1[:size], k2)
        slope(state + half * k2[:size], k3)
        slope(state + step * k3[:size], k4)
        k2 += k3
        k2 *= 2
        k2 += k1
        k2 += k4
        k2 *= sixth
        proposed = current + k2
        slope(proposed[:size], k5)
        scale = np.abs(proposed[:size])
        scale += _ABSOLUTE_TOLERANCE / _RELATIVE_TOLERANCE
        error = (np.abs(k4[:size] - k5[:size]) / scale).max(axis=0) * (sixth / _RELATIVE_TOLERANCE)
        rejected = ~(error <= 1)
        if rejected.any():
            proposed[:, rejected], k5[:, rejected] = current[:, rejected], k1[:, rejected]
        current, k1, k5 = proposed, k5, k1
        left = np.where(rejected, left, left - step)
        step = np.minimum(step * np.fmin(np.fmax(0.85 / np.sqrt(np.sqrt(error)), 0.2), 3.0), longest)
    return current, left


def _fastest_rate(model: Model, parameters: Draws, state: Array) -> Array:
    """The highest rate, for each head, at which any compartment empties."""
    values = model.resolve(parameters) | dict(zip(model.state_names, state, strict=True))
    fastest = np.full(state.shape[1], 1e-12)
    for name in model.compartment:
        leaving = [flow.rate for flow in model.flows if flow.source == name and name in names_used(flow.rate)]
        fastest = np.maximum(fastest, sum(evaluate(rate, values | {name: 1.0}) for rate in leaving))
    return fastest
