"""The chance of no case, with the last infections as a branching process with immigration.

Let u_i(t) be the chance that one infected person or mosquito, in class i at time t, leads to a counted case
within a window of years. Backwards in time from u = 0 at the window's end,

    -du_i/dt = Σ_moves r u_j - exit_i u_i + (1 - u_i) Σ_infections β w_j

where w_j is 1 if that infection is itself a counted case, and u_j otherwise. Arrivals come at random at rates K_i,
and the numbers infected at the start are Poisson with the model's means x_i, so

    P(no case) = exp(-Σ x_i u_i(0) - ∫ Σ K_i u_i dt)

For indigenous cases each class is held twice: migrants and the mosquitoes that they infect cause introduced cases,
which are not counted but whose own infections are.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.declaration import Model
from malaria_planner.models.ensemble import Projection, Stretch
from malaria_planner.models.formulas import evaluate, names_used
from malaria_planner.models.planning.chain import chain_of

CLEAR_YEARS = 3  # WHO's test of elimination

_STEP = 2.0  # times the mean stay in the fastest class; Runge-Kutta is stable up to 2.78
_MOST_STEPS_A_YEAR = 2000
_LOCAL, _IMPORTED = 0, -1  # lines of descent; the same line where both are counted alike


def no_local_case(projection: Projection, years: Sequence[int], progress: Progress = SILENT) -> Array | None:
    """(years, draws), for rising years that count from 1. None where the model's cases are not chance events."""
    return _no_case(projection, years, span=1, lines=1, progress=progress)


def no_indigenous_case(projection: Projection, years: Sequence[int], progress: Progress = SILENT) -> Array | None:
    """The same for the three years that end with each year, which must be the third or later."""
    return _no_case(projection, years, span=CLEAR_YEARS, lines=2, progress=progress)


def _no_case(projection: Projection, years: Sequence[int], span: int, lines: int, progress: Progress) -> Array | None:
    model, draws, ends = projection.ensemble.model, projection.ensemble.draws, np.asarray(years)
    if model.fitting is None or model.time.a_year is None:
        return None
    chain = chain_of(model)
    risk = np.zeros((len(chain.classes), lines, len(ends), draws))
    hazard = np.zeros((len(ends), draws))
    later_states = [*(stretch.state for stretch in projection.stretches[1:]), projection.final_state]
    for done, (stretch, end_state) in enumerate(zip(projection.stretches[::-1], later_states[::-1], strict=True)):
        progress.report(done / len(later_states))
        # Windows from `first` on have yet to end, and the first `inside` of those have begun.
        first = int(np.searchsorted(ends, stretch.year, side="right"))
        if first == len(ends):
            continue
        inside = int(np.searchsorted(ends, stretch.year + span, side="right")) - first
        rates = _Rates(model, stretch, end_state)
        if rates.fastest * model.time.a_year > _STEP * _MOST_STEPS_A_YEAR:
            return None
        risk[:, :, first:], arrived = _step_back(rates, risk[:, :, first:], inside, progress)
        hazard[first:] += arrived
    start = dict(zip(model.state_names, projection.ensemble.state, strict=True))
    for own, name, part in zip(risk, chain.classes, chain.imported_parts, strict=True):
        imported = np.minimum(start.get(part, 0.0), start[name])
        hazard += (start[name] - imported) * own[_LOCAL] + imported * own[_IMPORTED]
    return np.asarray(np.exp(-np.maximum(hazard, 0.0)))


class _Rates:
    """The rates for one infected individual in a stretch, among the projection's uninfected people and mosquitoes."""

    def __init__(self, model: Model, stretch: Stretch, end_state: Array) -> None:
        self.chain, self.duration = chain_of(model), stretch.duration
        self._start = dict(zip(model.state_names, stretch.state, strict=True))
        self._end = dict(zip(model.state_names, end_state, strict=True))
        self._values = model.resolve(stretch.parameters) | self._start | dict.fromkeys(self.chain.classes, 1.0)
        infecting = {name for link in self.chain.infections for name in names_used(link.rate)}
        self._renewal = {
            name: self._renewal_rate(model, name)
            for name in infecting & model.compartment.keys() - {*self.chain.classes}
        }
        self.arrivals = [(index, evaluate(rate, self._values)) for index, rate in self.chain.arrivals]
        self.moves = [evaluate(link.rate, self._values) for link in self.chain.moves]
        self.exits = np.zeros((len(self.chain.classes), 1, 1, end_state.shape[1]))
        for index, rate in self.chain.exits:
            self.exits[index] += evaluate(rate, self._values)
        leaving = self.exits.max(axis=(1, 2, 3))
        for link, *at_ends in zip(self.chain.infections, self.infecting(0), self.infecting(self.duration), strict=True):
            leaving[link.origin] += max(np.max(rate) for rate in at_ends)
        self.fastest = float(leaving.max())

    def _renewal_rate(self, model: Model, name: str) -> Any:
        leaving = [flow.rate for flow in model.flows if flow.source == name and not flow.new_infection]
        return np.maximum(sum(evaluate(rate, self._values | {name: 1.0}) for rate in leaving), 1e-12)

    def infecting(self, elapsed: float) -> list[Any]:
        """The uninfected settle on their new level as fast as they are replaced: mosquitoes within weeks."""
        for name, rate in self._renewal.items():
            settled = np.expm1(-rate * elapsed) / np.expm1(-rate * self.duration)
            self._values[name] = self._start[name] + settled * (self._end[name] - self._start[name])
        return [evaluate(link.rate, self._values) for link in self.chain.infections]


def _step_back(rates: _Rates, risk: Array, inside: int, progress: Progress) -> tuple[Array, Array]:
    """Classical Runge-Kutta through one stretch. Gives u at its start, and ∫ Σ K u dt."""
    steps = max(math.ceil(rates.duration * rates.fastest / _STEP), 4)
    step = rates.duration / steps
    integral = np.zeros_like(risk[:, _IMPORTED])
    later = rates.infecting(rates.duration)
    for left in range(steps - 1, -1, -1):
        progress.check()
        middle, earlier = rates.infecting((left + 0.5) * step), rates.infecting(left * step)
        k1 = _slope(rates, later, risk, inside)
        k2 = _slope(rates, middle, risk + step / 2 * k1, inside)
        k3 = _slope(rates, middle, risk + step / 2 * k2, inside)
        k4 = _slope(rates, earlier, risk + step * k3, inside)
        k2 += k3
        k1 += k2
        integral += step * (risk[:, _IMPORTED] + step / 6 * k1[:, _IMPORTED])
        risk, later = risk + step / 6 * (k1 + k2 + k4), earlier
    return risk, sum((rate * integral[index] for index, rate in rates.arrivals), np.zeros_like(integral[0]))


def _slope(rates: _Rates, infecting: list[Any], risk: Array, inside: int) -> Array:
    chain = rates.chain
    slope = -rates.exits * risk
    for link, rate in zip(chain.moves, rates.moves, strict=True):
        slope[link.origin] += rate * risk[link.reaches]
    for link, rate in zip(chain.infections, infecting, strict=True):
        passed_on = risk[link.reaches]
        if chain.is_person[link.reaches]:
            passed_on = np.repeat(passed_on[_LOCAL][None], len(passed_on), axis=0)
            passed_on[_LOCAL, :inside] = 1.0
        slope[link.origin] += rate * passed_on * (1 - risk[link.origin])
    return slope
