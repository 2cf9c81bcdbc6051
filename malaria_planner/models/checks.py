"""Refusing impossible input by name, and cautioning about doubtful input."""

import difflib
from collections.abc import Collection

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import significant
from malaria_planner.base.typed_numbers import as_given
from malaria_planner.models.declaration import LARGEST, Model, Parameter, Values
from malaria_planner.models.formulas import evaluate


def settable(model: Model) -> dict[str, Parameter]:
    """Every name that may be given a value."""
    direct = {d.name: Parameter(d.name, d.name, d.label, 0.0) for d in model.derived if d.settable}
    return model.parameter | direct


def check_values(model: Model, values: Values) -> None:
    """Each name is the model's, and each value is in its range."""
    known = settable(model)
    for name, value in values.items():
        if name not in known:
            raise PlannerError(_unknown(name, known, _("{model} has no parameter “{name}”."), model))
        check_value(known[name], value)


def check_value(parameter: Parameter, value: float) -> None:
    if parameter.low <= value <= parameter.high:
        return
    message = _("{name} cannot be {value}. Give a value from {low} to {high}.")
    if parameter.shown_as.inverse:
        message += " " + _("It is a rate: one divided by “{label}”.")
    else:
        message += " " + _("It stands for “{label}”.")
    given, low, high = map(as_given, (value, parameter.low, parameter.high))
    raise PlannerError(message.format(name=parameter.name, label=parameter.label, value=given, low=low, high=high))


def check_parameters(model: Model, parameters: Values) -> None:
    """A full set of parameters is possible, one by one and together."""
    check_values(model, parameters)
    values = model.resolve(parameters)
    for rule in model.limits:
        if not evaluate(rule.holds, values):
            raise PlannerError(rule.message)


def cautions(model: Model, parameters: Values) -> list[str]:
    values = model.resolve(parameters)
    return [rule.message for rule in model.cautions if not evaluate(rule.holds, values)]


def check_state(model: Model, state: Values) -> None:
    most = LARGEST**2 if model.fitting else LARGEST
    for name, value in state.items():
        if name not in model.state_names:
            raise PlannerError(_unknown(name, model.compartment, _("{model} has no compartment “{name}”."), model))
        if not 0 <= value <= most:
            message = _("The start value of {name} cannot be {value}. Give a number that is zero or more.")
            raise PlannerError(message.format(name=name, value=as_given(value)))


def check_duration(model: Model, until: float) -> None:
    if not 1e-6 <= until <= model.time.longest_run:
        message = _("The length of the run cannot be {until} {unit}. Give from 0.000001 to {most} {unit}.")
        most = significant(model.time.longest_run)
        raise PlannerError(message.format(until=as_given(until), unit=model.time.name, most=most))


def _unknown(name: str, known: Collection[str], opening: str, model: Model) -> str:
    close = [other for other in known if other.lower() == name.lower()] or difflib.get_close_matches(name, known, 1)
    hint = _("Did you mean “{name}”?").format(name=close[0]) + " " if close else ""
    choices = _("Choose from: {names}.").format(names=", ".join(known))
    return f"{opening.format(model=model.title, name=name)} {hint}{choices}"
