"""The packages that an area may choose from. A package holds only what changes from today's programme."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Literal, TypeAlias

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.interventions.effects import EffectDraws
from malaria_planner.models.interventions.intervention import Intervention
from malaria_planner.models.interventions.programme import Programme

Aim: TypeAlias = Literal["cases", "free"]  # the fewest local cases, or the most areas free of indigenous cases

_STEPS = (0.2, 0.4)  # of coverage; the second where the first gives too many packages
_FINE_STEPS = (0.05, 0.1, *_STEPS)
_MOST_PACKAGES = 1500


@dataclass(frozen=True)
class Limits:
    """What is neither `allowed` to change, nor `fixed`, nor under its floor stays as today."""

    allowed: tuple[str, ...] = ()
    fixed: Mapping[str, float] = field(default_factory=dict)
    floors: Mapping[str, float] = field(default_factory=dict)


def packages_within(
    limits: Limits, today: Programme, interventions: Mapping[str, Intervention], alone: bool = False
) -> tuple[dict[str, float], ...]:
    """Today's programme comes first, where the limits permit it.

    An area `alone` has finer steps, because no other can use the money that a step leaves over.
    """
    usable = [each for each in interventions.values() if today.allows(each)]
    for step in _FINE_STEPS if alone else _STEPS:
        levels = [_levels(each, today.central(each), limits, step) for each in usable]
        if math.prod(map(len, levels)) <= _MOST_PACKAGES:
            break
    return tuple(
        {each.name: share for each, share in zip(usable, shares, strict=True) if share != today.central(each)}
        for shares in product(*levels)
    )


def _levels(intervention: Intervention, today: float, limits: Limits, step: float) -> list[float]:
    """Each step of spraying or nets adds less than the last. The others act in proportion, so their ends are enough."""
    name = intervention.name
    if name in limits.fixed:
        return [limits.fixed[name]]
    floor = limits.floors.get(name, 0.0)
    if name not in limits.allowed:
        return [max(today, floor)]
    in_proportion = intervention.transmission or intervention.arrivals or intervention.passed_on
    steps = [intervention.suggested] if in_proportion else [*np.arange(0, intervention.most, step), intervention.most]
    if intervention.in_model:  # each level needs runs of its own, and care is not taken away
        steps, floor = [intervention.suggested, intervention.most], max(floor, today)
    levels = dict.fromkeys([today, floor, *(round(float(share), 2) for share in steps)])
    return [share for share in levels if share >= floor]


def side_by_side(packages: Sequence[Mapping[str, float]], today: Programme, draws: EffectDraws) -> dict[str, Array]:
    """Many packages as one, whose coverages are (packages, 1), or (packages, draws) where today's is drawn."""
    now = draws.coverage_today(today)
    names = {name for package in packages for name in package}
    shares = {name: np.array([[package.get(name, np.nan)] for package in packages]) for name in names}
    return {name: np.where(np.isnan(share), now[name], share) for name, share in shares.items()}
