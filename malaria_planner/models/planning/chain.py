"""A model's infected classes, read from its flows as the life of one infected person or mosquito.

Each rate is that of one infected individual among the uninfected. So what takes two infected to meet, such as a new
bite on a person with a dormant infection, is left out: it is rare wherever there is a chance of no case at all.
"""

from dataclasses import dataclass
from functools import cache

from malaria_planner.models.algebra import ZERO, substituted
from malaria_planner.models.declaration import Model
from malaria_planner.models.formulas import names_used


@dataclass(frozen=True)
class Link:
    """One of class `origin` moves to class `reaches`, or infects someone who then is in it."""

    origin: str
    reaches: str
    rate: str
    is_case: bool  # it is a local case: a new infection of a person, or a relapse


@dataclass(frozen=True)
class InfectedClass:
    """The rates are formulas of the parameters and the uninfected compartments."""

    name: str
    imported_part: str  # the tracker of migrants, or of the mosquitoes that they infected
    arrivals: str
    exits: str  # every way out, moves included
    quiet_exits: str  # those that are not relapses
    cases: str  # all the local cases that one individual gives, also those that are cured at once
    moves: tuple[Link, ...]
    infections: tuple[Link, ...]


@cache
def chain_of(model: Model) -> tuple[InfectedClass, ...]:
    infected = {one.name: one for one in model.compartments if one.infected}
    nobody = dict.fromkeys([*infected, *(tracker.name for tracker in model.trackers)], ZERO)
    people = model.compartment[model.infectious].group

    def for_one(name: str, rate: str) -> str:
        """What one individual of this class adds to a rate."""
        if name not in names_used(rate):
            return ZERO
        with_one, with_nobody = substituted(rate, nobody | {name: "1.0"}), substituted(rate, nobody)
        return ZERO if with_one == with_nobody else _sum([with_one], less=with_nobody)

    def described(name: str) -> InfectedClass:
        leaving = [flow for flow in model.flows if flow.source == name and not flow.new_infection]
        entering = [flow for flow in model.flows if flow.target in infected and flow.source not in infected]
        return InfectedClass(
            name,
            infected[name].migrants or infected[name].from_migrants,
            arrivals=_sum([substituted(flow.rate, nobody) for flow in entering if flow.target == name]),
            exits=_sum([for_one(name, flow.rate) for flow in leaving]),
            quiet_exits=_sum([for_one(name, flow.rate) for flow in leaving if not flow.relapse]),
            cases=for_one(name, model.tallies["local"]),
            moves=tuple(
                Link(name, flow.target, for_one(name, flow.rate), flow.relapse)
                for flow in leaving
                if flow.target in infected
            ),
            infections=tuple(
                Link(name, flow.target, rate, infected[flow.target].group == people)
                for flow in entering
                if flow.target in infected and (rate := for_one(name, flow.rate)) != ZERO
            ),
        )

    return tuple(map(described, infected))


def _sum(rates: list[str], less: str = ZERO) -> str:
    return substituted(" + ".join([ZERO, *(f"({rate})" for rate in rates)]) + f" - ({less})", {})
