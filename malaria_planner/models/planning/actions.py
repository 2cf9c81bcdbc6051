"""Finds the lever that an action names, and turns its settings into parameter values."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array
from malaria_planner.models import checks
from malaria_planner.models.declaration import Draws, Model, Parameter, Values
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.interventions.standard import interventions_of
from malaria_planner.models.levers import Lever, Setting
from malaria_planner.models.planning.scenario import Action

COVERAGE = "coverage"  # the one setting of an intervention's lever

_SET, _SCALE, _PROGRAMME = "set:", "scale:", "programme:"


def find_lever(model: Model, key: str, today: Values) -> Lever:
    """One of the model's own, or an intervention or a single parameter as a lever."""
    for lever in (*model.levers, *intervention_levers(model)):
        if lever.key == key:
            return lever
    for prefix, make in ((_SET, _setting_lever), (_SCALE, _scaling_lever)):
        if key.startswith(prefix) and (parameter := checks.settable(model).get(key.removeprefix(prefix))):
            return make(parameter, float(model.resolve(today)[parameter.name]))
    message = _("{model} has no lever “{key}”. Choose from: {keys}.")
    raise PlannerError(message.format(model=model.title, key=key, keys=", ".join(own.key for own in model.levers)))


@cache
def intervention_levers(model: Model) -> tuple[Lever, ...]:
    return tuple(
        Lever(
            _PROGRAMME + name,
            each.label,
            (Setting(COVERAGE, each.coverage_label, each.suggested, step=0.05),),
            {},
            each.does,
            control=each.control,
            intervention=name,
        )
        for name, each in interventions_of(model).items()
    )


def usual_levers(model: Model, by_programme: bool) -> tuple[Lever, ...]:
    """The papers' levers, or else the interventions and what may happen to a programme, such as a surge."""
    events = (lever for lever in model.levers if not (lever.control or lever.nominal))
    return (*intervention_levers(model), *events) if by_programme else model.levers


def package_actions(package: Mapping[str, float], never_less: bool = False) -> tuple[Action, ...]:
    """Each coverage as an action that starts at once."""
    return tuple(Action(_PROGRAMME + name, {COVERAGE: share}, never_less=never_less) for name, share in package.items())


def parameter_lever(model: Model, name: str, today: Values) -> Lever:
    """What comes from an area's data is scaled, so that it keeps its uncertainty and suits another area too."""
    fitting = model.fitting
    from_data = fitting and name in (*fitting.transmission, fitting.death_rate, *fitting.from_data)
    return find_lever(model, (_SCALE if from_data and today.get(name) else _SET) + name, today)


def parameter_action(model: Model, name: str, today: Values, value: float) -> Action:
    lever = parameter_lever(model, name, today)
    return Action(lever.key, {lever.main.name: value / today[name] if lever.key.startswith(_SCALE) else value})


def _title(parameter: Parameter) -> str:
    return f"{parameter.label} ({parameter.symbol})"


def _setting_lever(parameter: Parameter, today: float) -> Lever:
    shown_as = parameter.shown_as
    usual = [shown_as.stored(shown) for shown in parameter.slider or ()]
    usual += [today / 5 if shown_as.inverse else 0.0, (today or parameter.default) * 3 or min(parameter.high, 1.0)]
    ends = max(min(usual), parameter.low), min(max(usual), parameter.high)
    setting = Setting("value", _title(parameter), today, shown_as, parameter.low, parameter.high, step=0, slider=ends)
    assumes = _("Only this parameter changes, and its new value counts as certain.")
    moves = {parameter.name: "value"}
    return Lever(_SET + parameter.name, _title(parameter), (setting,), moves, assumes, neutral=parameter.name)


def _scaling_lever(parameter: Parameter, _today: float) -> Lever:
    label = _("{parameter} against today's").format(parameter=_title(parameter))
    setting = Setting("level", label, 1.0, high=1e6, slider=(0, 3))
    assumes = _("Only this parameter changes. It keeps the uncertainty that it has today.")
    moves = {parameter.name: f"{parameter.name} * level"}
    return Lever(_SCALE + parameter.name, _title(parameter), (setting,), moves, assumes, neutral="1")


def moves_one_parameter(lever: Lever) -> bool:
    return lever.key.startswith((_SET, _SCALE))


def neutral_setting(model: Model, lever: Lever, today: Values) -> float:
    """The main setting that changes nothing, for a lever that is no intervention."""
    return float(evaluate(lever.neutral, model.resolve(today)))


def caveats(model: Model, levers: Iterable[Lever]) -> tuple[str, ...]:
    """What must be said with any result that comes from moving these levers."""
    moved = {name for lever in levers for name in lever.moves}
    return tuple(dial.note for dial in model.dials if dial.note and moved.intersection(dial.parameters))


@dataclass(frozen=True)
class AppliedLever:
    """An action with its lever and all its settings, each a number or an array of draws."""

    action: Action
    lever: Lever
    settings: Draws

    @property
    def main_setting(self) -> float:
        return float(self.settings[self.lever.main.name])

    def at(self, main: float | Array) -> AppliedLever:
        return replace(self, settings={**self.settings, self.lever.main.name: main})

    def moved(self, model: Model, parameters: Draws, strength: float = 1.0) -> Draws:
        """The parameters with this lever at a strength from 0 to 1. An intervention acts apart from this."""
        if strength == 0 or not self.lever.moves:
            return parameters
        values, main = {**model.resolve(parameters), **self.settings}, self.lever.main.name
        if strength < 1:
            neutral = evaluate(self.lever.neutral, values)
            values[main] = neutral + strength * (values[main] - neutral)
        known = checks.settable(model)
        moved = {
            name: np.clip(evaluate(formula, values), known[name].low, known[name].high)
            for name, formula in self.lever.moves.items()
        }
        return {**parameters, **moved}


def applied_lever(model: Model, action: Action, today: Values) -> AppliedLever:
    lever = find_lever(model, action.lever, today)
    return AppliedLever(action, lever, _complete_settings(lever, action.settings))


def in_order(levers: Iterable[AppliedLever]) -> list[AppliedLever]:
    """The order in which a user added levers makes no difference.

    Single parameters are changed first, then comes what happens to the programme, then what it does about that.
    Screening is last, as it meets only those who do arrive.
    """

    def turn(applied: AppliedLever) -> tuple[bool | str, ...]:
        lever = applied.lever
        return (
            not lever.key.startswith(_SET),
            not lever.key.startswith(_SCALE),
            lever.control,
            lever.still_counted,
            lever.key,
        )

    return sorted(levers, key=turn)


def _complete_settings(lever: Lever, given: Mapping[str, float]) -> dict[str, float]:
    settings = {setting.name: given.get(setting.name, setting.suggested) for setting in lever.settings}
    if unknown := given.keys() - settings.keys():
        message = _("The lever “{lever}” has no setting “{name}”. Choose from: {names}.")
        raise PlannerError(message.format(lever=lever.label, name=min(unknown), names=", ".join(settings)))
    for s in lever.settings:
        label = f"{lever.label}: {s.label}"
        value = settings[s.name]
        # A bound that went through the shown units may come back a rounding error outside.
        if not any(math.isclose(value, end) for end in (s.low, s.high)):
            checks.check_value(Parameter(s.name, s.name, label, s.suggested, s.shown_as, low=s.low, high=s.high), value)
    return settings
