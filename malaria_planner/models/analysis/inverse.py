"""The question of Witbooi, Abiodun and Nsuami 2021: how many infected arrivals explain this many local cases?"""

import math
from dataclasses import dataclass
from functools import cache

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import cases, significant
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.base.typed_numbers import as_given
from malaria_planner.models.analysis.sensitivity import local_cases
from malaria_planner.models.declaration import Model, Values
from malaria_planner.models.roots import root_between
from malaria_planner.models.solver import Setup

_MOST_FOR_EACH_RESIDENT = 100  # infected arrivals a year: the search stops here


@dataclass(frozen=True)
class ImportsNeeded:
    """`value` is that of the model's arrivals parameter. The rest are numbers a year."""

    value: float
    arrivals: float  # the infected people whom that value brings
    local_without: float  # local cases with none of them
    setup: Setup


def imports_needed(setup: Setup, local_a_year: float, until: float, progress: Progress = SILENT) -> ImportsNeeded:
    """The local cases are an average over the run, which begins at the setup's start state."""
    model, name, year = setup.model, setup.model.arrivals, setup.model.time.a_year or 1.0
    each_brings = _infected_for_each_unit(model, setup.parameters) * year
    if not 0 <= local_a_year < math.inf:
        message = _("The local cases to explain cannot be {value}. Give a number that is zero or more.")
        raise PlannerError(message.format(value=as_given(local_a_year)))

    @cache
    def local(value: float) -> float:
        progress.check()
        return local_cases(setup.changed({name: value}), until, progress) * year / until

    without = local(0.0)
    if math.isclose(without, local_a_year, rel_tol=1e-6, abs_tol=1e-9):
        return ImportsNeeded(0.0, 0.0, without, setup.changed({name: 0.0}))
    if without > local_a_year:
        message = _(
            "No number of arrivals gives as few as {wanted} local cases a year: with none at all, this run has "
            "{without} a year. Ask about more cases, or lower the transmission."
        )
        raise PlannerError(message.format(wanted=significant(local_a_year, 6), without=significant(without, 4)))

    most = min(_MOST_FOR_EACH_RESIDENT * max(residents(setup), 1.0) / each_brings, model.parameter[name].high)
    low, high = 0.0, min(1 / each_brings, most)
    while local(high) < local_a_year:
        if high == most:
            message = _(
                "No number of arrivals explains {wanted} local cases a year: even {arrivals} infected arrivals a year "
                "give only {reached}. Transmission would have to be higher too."
            )
            wanted, arrivals = significant(local_a_year, 6), cases(most * each_brings)
            raise PlannerError(message.format(wanted=wanted, arrivals=arrivals, reached=cases(local(most))))
        low, high = high, min(high * 4, most)
    value = root_between(lambda value: local(value) - local_a_year, low, high, 1e-10 * high, share=1e-8)
    return ImportsNeeded(value, value * each_brings, without, setup.changed({name: value}))


def residents(setup: Setup) -> float:
    """The people in the start state."""
    group = setup.model.compartment[setup.model.infectious].group
    return sum(setup.start.get(one.name, 0.0) for one in setup.model.compartments if one.group == group)


def _infected_for_each_unit(model: Model, parameters: Values) -> float:
    if not model.arrivals:
        message = _("{model} has no infected arrivals, so they cannot explain cases. Choose a model with imports.")
        raise PlannerError(message.format(model=model.title))
    none, one = (float(model.imports({**parameters, model.arrivals: value})) for value in (0.0, 1.0))
    if one <= none:
        raise PlannerError(
            _("With these values no arrival is infected, so arrivals cannot explain cases. Raise the share infected.")
        )
    return one - none
