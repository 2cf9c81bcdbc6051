"""The chance of no case, with the last infections as a branching process with immigration.

Let u_i(t) be the chance that one infected person or mosquito, in class i at time t, leads to a counted case
within a window of years. Backwards in time from u = 0 at the window's end,

    -du_i/dt = Σ_moves r (u_j - u_i) - (other exits) u_i + (1 - u_i) (c_i + Σ_infections β u_j)

Before the window c_i = 0. Inside it, c_i is the rate at which the individual gives counted cases, and the relapses and
infections that are such cases leave the sums. Arrivals come at random at rates K_i, and the numbers infected at the
start are Poisson with the model's means x_i, so

    P(no case) = exp(-Σ x_i u_i(0) - ∫ Σ K_i u_i dt)

For indigenous cases each class is held twice. Migrants, and the mosquitoes that they infect, give no counted case:
neither a migrant's relapse nor an introduced case is indigenous. All that follows from an introduced case is.

Where the first year is under way, a window that holds it has no chance if a case is already counted. If none is, the
exponent is cut to the share of the window that is still to come.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.algebra import ZERO, substituted
from malaria_planner.models.declaration import Model
from malaria_planner.models.ensemble import Counted, Projection, YearPart
from malaria_planner.models.formulas import evaluate, names_used
from malaria_planner.models.planning.chain import InfectedClass, chain_of
from malaria_planner.models.stepping.paths import Accuracy, Columns, of_columns
from malaria_planner.models.stepping.stepper import solve_many
from malaria_planner.models.stepping.system import Equation, System

CLEAR_YEARS = 3  # WHO's test of elimination
NEGLIGIBLE = 1e-7

_MOST_EVENTS_A_YEAR = 4000  # for one individual; beyond this, infections are too common to be independent
_RELATIVE_TOLERANCE, _ABSOLUTE_TOLERANCE = 3e-4, 1e-7  # of u in one step; chances are within 1e-4
_LOCAL, _IMPORTED = "local", "imported"  # lines of descent


def no_local_case(projection: Projection, years: Sequence[int], progress: Progress = SILENT) -> Array | None:
    """(years, draws), for rising years that count from 1. None where the model's cases are not chance events."""
    return _no_case(projection, "local", years, 1, (_LOCAL,), NEGLIGIBLE, progress)


def no_indigenous_case(
    projection: Projection, years: Sequence[int], progress: Progress = SILENT, least: float = NEGLIGIBLE
) -> Array | None:
    """The same for the three years that end with each year, which must be the third or later.

    A chance is followed only until it is known to be under `least`. Give 0 where its logarithm is wanted.
    """
    return _no_case(projection, "indigenous", years, CLEAR_YEARS, (_LOCAL, _IMPORTED), least, progress)


def _no_case(
    projection: Projection,
    tally: str,
    years: Sequence[int],
    span: int,
    lines: tuple[str, ...],
    least: float,
    progress: Progress,
) -> Array | None:
    model, draws = projection.ensemble.model, projection.ensemble.draws
    if model.fitting is None or model.time.a_year is None:
        return None
    chain = chain_of(model)
    end_year, draw = (grid.ravel() for grid in np.meshgrid(years, np.arange(draws), indexing="ij"))
    risk, hazard = np.zeros((len(lines) * len(chain), len(draw))), np.zeros(len(draw))
    accuracy = Accuracy(_RELATIVE_TOLERANCE, _ABSOLUTE_TOLERANCE, tuple(range(len(risk))), np.float32)
    counted, is_first = projection.ensemble.counted.get(tally, Counted(0.0, 1.0)), end_year <= span
    to_come = 1 - is_first * (1 - counted.share_left) / span
    hazard[is_first & (counted.cases > 0)] = math.inf
    hopeless = (-math.log(least) if least else math.inf) / to_come
    later_states = [*(stretch.state for stretch in projection.stretches[1:]), projection.final_state]
    for done, (stretch, end_state) in enumerate(zip(projection.stretches[::-1], later_states[::-1], strict=True)):
        progress.report(done / len(later_states))
        if stretch.year >= max(years, default=0):
            continue
        surroundings = _Surroundings(model, stretch, end_state)
        if surroundings.fastest * model.time.a_year > _MOST_EVENTS_A_YEAR:
            return None
        undecided, begun = (end_year > stretch.year) & (hazard < hopeless), end_year <= stretch.year + span
        for inside in (True, False):
            if (columns := np.flatnonzero(undecided & (begun == inside))).size:
                backward = _backward(model, lines, inside)
                solved = surroundings.back_to_start(backward, risk[:, columns], draw[columns], accuracy, progress)
                if np.isnan(solved).any():
                    return None
                risk[:, columns] = np.clip(solved[:-1], 0, 1)
                hazard[columns] += solved[-1]
    start = dict(zip(model.state_names, projection.ensemble.state, strict=True))
    by_line, by_year = risk.reshape(len(lines), len(chain), len(years), draws), hazard.reshape(len(years), draws)
    for one, own, migrants in zip(reversed(chain), by_line[0], by_line[-1], strict=True):
        imported = np.minimum(start.get(one.imported_part, 0.0), start[one.name])
        by_year += (start[one.name] - imported) * own + imported * migrants
    return np.asarray(np.exp(-np.maximum(by_year, 0.0) * to_come.reshape(by_year.shape)))


@dataclass(frozen=True)
class _Backward:
    """The equations for u, with time running backwards, and the tally Σ K u."""

    system: System
    changing_rates: tuple[str, ...]  # the system's inputs: rates that depend on the numbers uninfected


@cache
def _backward(model: Model, lines: tuple[str, ...], inside: bool) -> _Backward:
    inputs: dict[str, str] = {}

    def rate(formula: str) -> str:
        if names_used(formula).isdisjoint(model.state_names):
            return f"({formula})"
        return inputs.setdefault(formula, f"_rate{len(inputs)}")

    def change(one: InfectedClass, line: str) -> str:
        own, counted = f"_{line}_{one.name}", inside and line == _LOCAL
        moved = [f"{rate(link.rate)} * _{line}_{link.reaches}" for link in one.moves if not (counted and link.is_case)]
        passed_on = [
            f"{rate(link.rate)} * _{_LOCAL if link.is_case else line}_{link.reaches}"
            for link in one.infections
            if not (counted and link.is_case)
        ]
        caused = " + ".join([rate(one.cases) if counted else ZERO, *passed_on])
        leaving = rate(one.quiet_exits if counted else one.exits)
        return substituted(" + ".join([*moved, f"(1.0 - {own}) * ({caused}) - {leaving} * {own}"]), {})

    # Risk passes from the last class to the first, so a sweep in that order carries it furthest.
    chain = chain_of(model)[::-1]
    changes = {f"_{line}_{one.name}": change(one, line) for line in lines for one in chain}
    arriving = substituted(" + ".join(f"{rate(one.arrivals)} * _{lines[-1]}_{one.name}" for one in chain), {})
    equations = {name: Equation.of(name, formula, [*changes, *inputs.values()]) for name, formula in changes.items()}
    return _Backward(System(f"{model.name} chance", equations, [arriving], list(inputs.values())), tuple(inputs))


class _Surroundings:
    """What an infected individual meets in a stretch: its parameters, and the projection's uninfected."""

    def __init__(self, model: Model, stretch: YearPart, end_state: Array) -> None:
        self._model, self._duration = model, stretch.duration
        self._values = {name: _one_or_each(value) for name, value in model.resolve(stretch.parameters).items()}
        self._start = dict(zip(model.state_names, stretch.state, strict=True))
        self._end = dict(zip(model.state_names, end_state, strict=True))

    @property
    def fastest(self) -> float:
        """The highest rate at which anything happens to one individual."""
        return max(
            float(np.max(sum(evaluate(rate, values) for rate in (one.exits, *(link.rate for link in one.infections)))))
            for values in (self._values | self._start, self._values | self._end)
            for one in chain_of(self._model)
        )

    def back_to_start(
        self, backward: _Backward, risk: Array, draws: Columns, accuracy: Accuracy, progress: Progress
    ) -> Array:
        """From u at the stretch's end to u at its start, and then ∫ Σ K u dt. Each column is of one of `draws`."""

        def rates_at(times_back: Array, columns: Columns) -> list[Array]:
            chosen, elapsed = draws[columns], self._duration - times_back[:, None]
            used = frozenset[str]().union(*map(names_used, backward.changing_rates))
            values: dict[str, Array] = {
                name: self._uninfected(name, elapsed, chosen)
                if name in self._start
                else of_columns(self._values[name], chosen)
                for name in used
            }
            return [evaluate(rate, values).astype(accuracy.precision) for rate in backward.changing_rates]

        values = {name: of_columns(value, draws) for name, value in self._values.items()}
        return solve_many(backward.system, values, risk, self._duration, accuracy, progress, rates_at)

    def _uninfected(self, name: str, elapsed: Array, draws: Columns) -> Array:
        """They settle on their new level as fast as they are replaced: mosquitoes within weeks."""
        leaving = [flow.rate for flow in self._model.flows if flow.source == name and not flow.new_infection]
        for_each = self._values | self._start | {name: 1.0}
        renewal = of_columns(_one_or_each(sum(evaluate(rate, for_each) for rate in leaving) + 1e-12), draws)
        settled = np.expm1(-renewal * elapsed) / np.expm1(-renewal * self._duration)
        start, end = self._start[name][draws], self._end[name][draws]
        return np.asarray(start + settled * (end - start))


def _one_or_each(value: Any) -> Array:
    array = np.asarray(value, dtype=float)
    return array.reshape(()) if array.size == 1 else array
