"""What a change from today's programme does to transmission and to imports, in each simulation.

A fit gives Rc under today's programme, so a plan acts through ratios of what it leaves to what today's leaves:

    transmission = capacity(planned) / capacity(today) × Π left_i(planned) / left_i(today)

The capacity is that of the feeding cycle, for spraying and nets together. The product is over the other interventions.
"""

from __future__ import annotations

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from statistics import NormalDist
from typing import Any, TypeAlias

import numpy as np

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array, significant
from malaria_planner.models.declaration import Draws, Model
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.interventions.feeding_cycle import capacity
from malaria_planner.models.interventions.intervention import Effect, Intervention, Package
from malaria_planner.models.interventions.programme import LEAST_INDOOR_BITING, UNKNOWN_SPRAYING, Programme
from malaria_planner.models.interventions.standard import (
    NET_RESISTANCE,
    NETS,
    SPRAY_RESISTANCE,
    SPRAYING,
    interventions_of,
)
from malaria_planner.models.levers import SOURCE_REDUCTION
from malaria_planner.models.steady import fitting_of
from malaria_planner.models.transmission import transmission_scale
from malaria_planner.models.yearly.record import DRAWS

# The user's own lowest and highest value, by the effect's name.
OwnEffects: TypeAlias = Mapping[str, tuple[float, float]]

_SEED = 1955
_WIDTH_OF_95 = 2 * NormalDist().inv_cdf(0.975)  # in standard deviations
_INDOORS, _SPRAYED = "indoor biting", "spraying today"


@dataclass(frozen=True, eq=False)
class EffectDraws:
    """Each uncertain value, once for each simulation. All scenarios and areas share them."""

    interventions: Mapping[str, Intervention]
    values: Mapping[str, Array]  # by the effect's name, and levels from 0 to 1 for what a programme may not know

    @classmethod
    def of(cls, model: Model, count: int = DRAWS, replaced: OwnEffects | None = None) -> EffectDraws:
        """One draw alone has the median of every value."""
        interventions, own = interventions_of(model), replaced or {}
        values = {name: _levels(name, count) for name in (_INDOORS, _SPRAYED)}
        for effect in (effect for each in interventions.values() for effect in each.effects):
            values[effect.name] = _drawn(with_own_range(effect, own), _levels(effect.name, count))
        return cls(interventions, values)

    @property
    def count(self) -> int:
        return len(self.values[_INDOORS])

    def take(self, chosen: Sequence[int]) -> EffectDraws:
        return replace(self, values={name: np.take(drawn, chosen) for name, drawn in self.values.items()})

    def central(self) -> EffectDraws:
        return replace(self, values={name: np.median(drawn, keepdims=True) for name, drawn in self.values.items()})

    def indoor_biting(self, today: Programme) -> float | Array:
        if today.indoor_biting is not None:
            return today.indoor_biting
        return _between(LEAST_INDOOR_BITING, today.main_vector.indoors, self.values[_INDOORS])

    def coverage_today(self, today: Programme) -> dict[str, float | Array]:
        """Of every intervention."""
        coverage: dict[str, float | Array] = {name: today.central(each) for name, each in self.interventions.items()}
        if SPRAYING.name in coverage and not today.knows_spraying:
            coverage[SPRAYING.name] = _between(*UNKNOWN_SPRAYING, self.values[_SPRAYED])
        return coverage

    def coverage_planned(self, today: Programme, planned: Package) -> dict[str, float | Array]:
        """What the area does not allow stays as today."""
        allowed = {name: share for name, share in planned.items() if today.allows(self.interventions[name])}
        return self.coverage_today(today) | allowed


@dataclass(frozen=True)
class Ratios:
    """Planned over today's, with the simulations along the last axis."""

    transmission: Array  # of Rc
    imports: Array  # of the imported cases that can infect others
    arrivals: Array  # of all imported cases, which include those that screening finds


def ratios(draws: EffectDraws, today: Programme, planned: Package) -> Ratios:
    """A coverage may be an array that broadcasts against the draws, such as one of shape (packages, 1)."""
    before, after = draws.coverage_today(today), draws.coverage_planned(today, planned)
    ones = np.ones(np.broadcast_shapes((draws.count,), *(np.shape(share) for share in after.values())))

    def ratio(formulas: Mapping[str, str]) -> Array:
        product = ones
        for name, formula in formulas.items():
            if formula:
                left = [evaluate(formula, _formula_values(draws, coverage, name)) for coverage in (after, before)]
                product = product * (left[0] / np.maximum(left[1], 1e-12))
        return product

    known = draws.interventions.items()
    transmission = ratio({name: each.transmission for name, each in known})
    if planned.keys() & {each.name for each in (SPRAYING, NETS, SPRAY_RESISTANCE, NET_RESISTANCE)}:
        transmission = transmission * (_capacity(draws, today, after) / _capacity(draws, today, before))
    arrivals = ratio({name: each.arrivals for name, each in known})
    return Ratios(transmission, arrivals * ratio({name: each.passed_on for name, each in known}), arrivals)


def with_ratios(model: Model, parameters: Draws, transmission: float | Array, imports: float | Array) -> Draws:
    """The parameters with Rc and the imports multiplied by these ratios."""
    moved = dict(parameters)
    if np.any(np.not_equal(transmission, 1)):
        scale = transmission_scale(model, transmission)
        moved |= {name: parameters[name] * scale for name in fitting_of(model).transmission}
    if np.any(np.not_equal(imports, 1)):
        values = model.resolve(moved) | {"cut": 1 - imports}
        for lever in (lever for lever in model.levers if lever.key == SOURCE_REDUCTION):
            moved |= {name: evaluate(formula, values) for name, formula in lever.moves.items()}
    return moved


def with_moves(model: Model, parameters: Draws, draws: EffectDraws, today: Programme, planned: Package) -> Draws:
    """The parameters after those of the model's own interventions that move them."""
    for name, each in draws.interventions.items():
        if each.moves and name in planned:
            values = model.resolve(parameters) | _formula_values(draws, draws.coverage_planned(today, planned), name)
            values["today"] = today.central(each)
            parameters = {**parameters, **{moved: evaluate(formula, values) for moved, formula in each.moves.items()}}
    return parameters


def with_package(model: Model, parameters: Draws, draws: EffectDraws, today: Programme, planned: Package) -> Draws:
    found = ratios(draws, today, planned)
    return with_ratios(model, with_moves(model, parameters, draws, today, planned), found.transmission, found.imports)


def with_model_coverage(today: Programme, model: Model, parameters: Mapping[str, float]) -> Programme:
    """Today's programme, with the coverage that the model's own parameters hold."""
    held = {each.name: float(parameters[each.in_model]) for each in model.interventions if each.in_model}
    return replace(today, coverage=today.coverage | held)


def with_own_range(effect: Effect, own: OwnEffects) -> Effect:
    """The effect as it is drawn. A user's range is drawn evenly."""
    if effect.name not in own:
        return effect
    low, high = own[effect.name]
    if not effect.limits[0] <= low <= high <= effect.limits[1]:
        message = _("“{name}” cannot run from {low} to {high}. Give a range within {least} to {most}, lowest first.")
        ends = dict(zip(("low", "high", "least", "most"), (low, high, *effect.limits), strict=True))
        shown = {key: significant(effect.shown_as.shown(end)) for key, end in ends.items()}
        raise PlannerError(message.format(name=effect.label, **shown))
    return replace(effect, low=low, high=high, estimate=None, assumed=False)


def _formula_values(draws: EffectDraws, coverage: Package, name: str) -> dict[str, Any]:
    return {**draws.values, "coverage": coverage[name], "sprayed": coverage.get(SPRAYING.name, 0.0)}


def _capacity(draws: EffectDraws, today: Programme, coverage: Package) -> Array:
    sprayed = coverage[SPRAYING.name] * (1 - coverage[SPRAY_RESISTANCE.name])
    netted = coverage[NETS.name] * (1 - coverage[NET_RESISTANCE.name])
    of = partial(capacity, today.main_vector, draws.indoor_biting(today))
    if max(np.ndim(sprayed), np.ndim(netted)) != 2:
        return of(sprayed, netted)
    # A row is a package, and many packages have the same spraying and nets.
    rows = list(zip(*np.broadcast_arrays(sprayed, netted), strict=True))
    keys = [spraying.tobytes() + nets.tobytes() for spraying, nets in rows]
    found = {key: of(*row) for key, row in dict(zip(keys, rows, strict=True)).items()}
    return np.array([found[key] for key in keys])


@lru_cache(maxsize=128)
def _levels(name: str, count: int) -> Array:
    """Even steps from 0 to 1, in an order that depends on the name alone."""
    return np.random.default_rng([_SEED, zlib.crc32(name.encode())]).permutation((np.arange(count) + 0.5) / count)


def _drawn(effect: Effect, levels: Array) -> Array:
    if effect.estimate is None:
        return _between(effect.low, effect.high, levels)
    from scipy import special  # only now, as the window loads this module at its start

    spread = np.log(effect.high / effect.low) / _WIDTH_OF_95
    return np.asarray(effect.estimate * np.exp(spread * special.ndtri(levels)))


def _between(low: float, high: float, levels: Array) -> Array:
    return low + (high - low) * levels
