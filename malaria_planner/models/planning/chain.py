"""A model's infected classes, read from its flows as the life of one infected person or mosquito."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from malaria_planner.models.declaration import Model
from malaria_planner.models.formulas import names_used


@dataclass(frozen=True)
class Link:
    """Classes are numbered as in `Chain.classes`. `rate` is the flow's formula."""

    origin: int
    reaches: int
    rate: str


@dataclass(frozen=True)
class Chain:
    classes: tuple[str, ...]
    imported_parts: tuple[str, ...]  # for each class, the tracker of migrants or of mosquitoes that they infected
    is_person: tuple[bool, ...]
    arrivals: tuple[tuple[int, str], ...]
    exits: tuple[tuple[int, str], ...]  # every way out of a class, moves included
    moves: tuple[Link, ...]
    infections: tuple[Link, ...]


@cache
def chain_of(model: Model) -> Chain:
    infected = [compartment for compartment in model.compartments if compartment.infected]
    number = {compartment.name: index for index, compartment in enumerate(infected)}
    arrivals, exits, moves, infections = [], [], [], []
    for flow in model.flows:
        if flow.source in number:
            exits.append((number[flow.source], flow.rate))
        if flow.target not in number:
            continue
        if flow.new_infection:
            (driver,) = names_used(flow.rate) & number.keys()
            infections.append(Link(number[driver], number[flow.target], flow.rate))
        elif flow.source in number:
            moves.append(Link(number[flow.source], number[flow.target], flow.rate))
        else:
            arrivals.append((number[flow.target], flow.rate))
    people = model.compartment[model.infectious].group
    return Chain(
        tuple(number),
        tuple(compartment.migrants or compartment.from_migrants for compartment in infected),
        tuple(compartment.group == people for compartment in infected),
        tuple(arrivals),
        tuple(exits),
        tuple(moves),
        tuple(infections),
    )
