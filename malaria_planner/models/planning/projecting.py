"""Runs a scenario forward, through the same projection that the backtest scores."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.declaration import Draws, Model, Values
from malaria_planner.models.ensemble import MOST_YEARS, Ensemble, Projection, project
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.interventions.effects import (
    EffectDraws,
    OwnEffects,
    Ratios,
    ratios,
    with_moves,
    with_ratios,
)
from malaria_planner.models.interventions.intervention import Package
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.planning.actions import COVERAGE, AppliedLever, applied_lever, in_order, package_actions
from malaria_planner.models.yearly.record import DRAWS

STEPS_A_YEAR = 4  # of a phase-in
_STIFF_DRAWS = 60  # a stiff model is projected one simulation at a time


@dataclass(frozen=True, eq=False)
class Situation:
    """What all of an area's scenarios start from: its simulations, today's programme, and the drawn effects."""

    ensemble: Ensemble
    today: Programme
    effects: EffectDraws

    @classmethod
    def of(cls, ensemble: Ensemble, today: Programme | None = None, own: OwnEffects | None = None) -> Situation:
        """A preset has one simulation, but the doubt about effects needs many."""
        count = ensemble.draws if ensemble.draws > 1 else _STIFF_DRAWS if ensemble.model.stiff else DRAWS
        return cls(ensemble, today or Programme(), EffectDraws.of(ensemble.model, count, own))

    def widened_for(self, levers: Sequence[AppliedLever]) -> Situation:
        """With a simulation for each draw of the effects, where these levers use them."""
        if self.ensemble.draws == self.effects.count or not any(each.lever.intervention for each in levers):
            return self
        return replace(self, ensemble=chosen_draws(self.ensemble, [0] * self.effects.count))

    def take(self, chosen: Sequence[int]) -> Situation:
        return Situation(chosen_draws(self.ensemble, chosen), self.today, self.effects.take(chosen))

    def central(self) -> Situation:
        return Situation(central_draw(self.ensemble), self.today, self.effects.central())

    def package(self, levers: Sequence[AppliedLever], time: float | None = None) -> dict[str, float | Array]:
        """The coverage that the levers set, at a time in years or else in full. A later start outweighs an earlier."""
        today, package = self.effects.coverage_today(self.today), dict[str, float | Array]()
        for each in sorted(levers, key=lambda each: each.action.first_year):
            strength = 1.0 if time is None else each.action.strength(time)
            if (name := each.lever.intervention) and strength:
                before, wanted = package.get(name, today[name]), each.settings[COVERAGE]
                wanted = np.maximum(wanted, before) if each.action.never_less else wanted
                package[name] = wanted if strength == 1 else before + strength * (wanted - before)
        return package

    def transmission_ratio(self, levers: Sequence[AppliedLever]) -> Array:
        """What Rc is multiplied by in each simulation, with every lever in full."""
        model, package = self.ensemble.model, self.package(levers)
        moved = today = self.ensemble.parameters
        for each in in_order(levers):
            moved = each.moved(model, moved)
        after, before = model.rc(with_moves(model, moved, self.effects, self.today, package)), model.rc(today)
        through_parameters = np.where(before > 0, after / np.where(before > 0, before, 1.0), 1.0)
        return np.asarray(through_parameters * ratios(self.effects, self.today, package).transmission)

    def run(self, levers: Sequence[AppliedLever], years: int, progress: Progress = SILENT) -> Projection:
        check_horizon(years)
        model, ordered = self.ensemble.model, in_order(levers)
        screened: list[float | Array] = []  # in each stretch, the rate at which arrivals are found and cured
        last: list[tuple[list[float], dict[str, float | Array], Ratios]] = []

        def intervention(time: float, parameters: Draws) -> Draws:
            found: float | Array = 0.0
            strengths = [each.action.strength(time) for each in ordered]
            for each, strength in zip(ordered, strengths, strict=True):
                before, parameters = parameters, each.moved(model, parameters, strength)
                if each.lever.still_counted:
                    found = found + _arrivals(model, before) - _arrivals(model, parameters)
            if not last or last[0][0] != strengths:  # the ratios hold until a lever's strength changes
                package = self.package(ordered, time)
                last[:] = [(strengths, package, ratios(self.effects, self.today, package))]
            _strengths, package, changed = last[0]
            if package:
                found = found + _arrivals(model, parameters) * (changed.arrivals - changed.imports)
                parameters = with_moves(model, parameters, self.effects, self.today, package)
                parameters = with_ratios(model, parameters, changed.transmission, changed.imports)
            _check_limits(model, parameters)
            screened.append(found)
            return parameters

        breaks = [
            each.action.first_year - 1 + step / STEPS_A_YEAR
            for each in levers
            for step in range(min(each.action.phase_in, MOST_YEARS) * STEPS_A_YEAR)
        ]
        projection = project(self.widened_for(levers).ensemble, years, intervention, breaks, progress)
        imported = projection.expected["imported"].copy()
        for stretch, rate in zip(projection.stretches, screened, strict=True):
            imported[stretch.year] += rate * stretch.duration
        return replace(projection, expected={**projection.expected, "imported": imported})


def run_package(
    ensemble: Ensemble, draws: EffectDraws, today: Programme, planned: Package, years: int, progress: Progress = SILENT
) -> Projection:
    """A package that starts at once."""
    actions = package_actions(dict.fromkeys(planned, 0.0))
    levers = [
        applied_lever(ensemble.model, action, {}).at(share)
        for action, share in zip(actions, planned.values(), strict=True)
    ]
    return Situation(ensemble, today, draws).run(levers, years, progress)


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
    return np.asarray(model.imports(parameters))


def _check_limits(model: Model, parameters: Draws) -> None:
    for rule in model.limits:
        if not np.all(evaluate(rule.holds, model.resolve(parameters))):
            raise PlannerError(rule.message)


def central_draw(ensemble: Ensemble) -> Ensemble:
    """One simulation made of medians, which is quick to run."""
    return replace(
        ensemble,
        parameters={name: float(np.median(value)) for name, value in ensemble.parameters.items()},
        state=np.median(ensemble.state, axis=1, keepdims=True),
        drift={name: np.median(path, axis=1, keepdims=True) for name, path in ensemble.drift.items()},
        scatter={},
    )
