"""Many parameter sets at once, as NumPy arrays with one column a draw.

The method is classical Runge-Kutta. The slope at the end of a step gives a third-order error estimate for free,
and each draw has a step size of its own, so that a draw's result does not depend on its neighbours.

Once a draw has settled, its step is limited by stability, not accuracy. Taking the last stage along the mean of the
two middle slopes gives up one order, and nearly doubles the stable step.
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
_STABLE_STEP, _STABLE_STRIDE = 2.7, 4.9  # times the fastest rate; the limits are 2.78 and 5.15
_STRIDE_CAUTION = 0.3  # a third-order stride is this much shorter than the error estimate would allow a step
_STEPS_FOR_ONE_SOLVE = 6  # an array step costs about a sixth of solving one draw alone


@dataclass(frozen=True)
class Advance:
    state: Array  # (states, draws), in the order of `Model.state_names`
    totals: Mapping[str, Array]  # each tally over this stretch, for each draw


class _Rows:
    """Working space, with its views made once: at this size making a view costs as much as using it."""

    def __init__(self, like: Array, states: int) -> None:
        rows = like.copy()
        self.all, self.states = rows, rows[:states]
        self.each, self.each_state = list(rows), list(rows[:states])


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
    current = np.vstack([state, np.zeros((len(model.all_tallies), draws))])
    left = np.full(draws, float(duration))
    if not model.stiff:
        with np.errstate(all="ignore"):  # a step that overflows is rejected
            current, left = _step_together(model, parameters, current, left, constant_outflow, progress)
    for draw in np.flatnonzero(left > 0):
        progress.check()
        own = {name: float(np.broadcast_to(value, draws)[draw]) for name, value in parameters.items()}
        current[:, draw] = integrate(model, own, current[:, draw], np.array([0.0, left[draw]]), constant_outflow)[-1]
    current = np.maximum(current, lower_bounds(model, constant_outflow)[:, None])
    return Advance(current[:size], dict(zip(model.all_tallies, current[size:], strict=True)))


def _step_together(
    model: Model, parameters: Draws, start: Array, left: Array, constant_outflow: bool, progress: Progress
) -> tuple[Array, Array]:
    """Steps until the draws that are left are cheaper to solve one by one. Gives the state and the time left."""
    size = len(model.state_names)
    rates = rates_of_many(model, parameters, constant_outflow)
    current, proposed, k1, k2, k3, k4, k5, spare = (_Rows(start, size) for _each in range(8))
    scale = spare.states

    def slope_after(length: Array, slope: _Rows, out: _Rows) -> None:
        np.multiply(slope.states, length, out=proposed.states)
        np.add(proposed.states, current.states, out=proposed.states)
        rates(proposed.each_state, out.each)

    fastest = _fastest_rate(model, parameters, current.states)
    step, longest_step, longest_stride = _STABLE_STEP / fastest, _STABLE_STEP / fastest, _STABLE_STRIDE / fastest
    rates(current.each_state, k1.each)
    taken = 0
    while (unfinished := np.count_nonzero(left)) and taken <= _STEPS_FOR_ONE_SOLVE * unfinished + 60 * (unfinished > 3):
        progress.check()
        taken += 1
        step = np.minimum(step, left)
        half, sixth = step / 2, step / 6
        slope_after(half, k1, k2)
        slope_after(half, k2, k3)
        total = k2.all
        total += k3.all
        if (striding := step > longest_step).any():
            np.copyto(k3.states, k2.states, where=striding)
            slope_after(np.where(striding, half, step), k3, k4)
        else:
            slope_after(step, k3, k4)
        total += total
        total += k1.all
        total += k4.all
        total *= sixth
        np.add(current.all, total, out=proposed.all)
        rates(proposed.each_state, k5.each)

        np.abs(proposed.states, out=scale)
        scale += _ABSOLUTE_TOLERANCE / _RELATIVE_TOLERANCE
        difference = k4.states
        difference -= k5.states
        difference /= scale
        error = np.abs(difference, out=difference).max(axis=0) * (sixth / _RELATIVE_TOLERANCE)
        left = left - step
        if not error.max() <= 1:
            again = np.flatnonzero(~(error <= 1))
            proposed.all[:, again], k5.all[:, again] = current.all[:, again], k1.all[:, again]
            left[again] += step[again]
        current, proposed, k1, k5 = proposed, current, k5, k1
        allowed = step * np.fmin(np.fmax(0.85 / np.sqrt(np.sqrt(error)), 0.2), 6.0)
        step = np.maximum(np.minimum(allowed, longest_step), np.minimum(_STRIDE_CAUTION * allowed, longest_stride))
    return current.all, left


def _fastest_rate(model: Model, parameters: Draws, state: Array) -> Array:
    """The highest rate, for each head, at which any compartment empties."""
    values = model.resolve(parameters) | dict(zip(model.state_names, state, strict=True))
    fastest = np.full(state.shape[1], 1e-12)
    for name in model.compartment:
        leaving = [flow.rate for flow in model.flows if flow.source == name and name in names_used(flow.rate)]
        fastest = np.maximum(fastest, sum(evaluate(rate, values | {name: 1.0}) for rate in leaving))
    return fastest
