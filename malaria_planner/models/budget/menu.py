"""What each of an area's packages is expected to bring and to cost, by the quick response."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from malaria_planner.base.in_turn import ForEach
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import Progress
from malaria_planner.models.budget.area_runs import HAZARD, AreaRuns, Held, KeptRuns, mean_outcomes
from malaria_planner.models.budget.packages import side_by_side
from malaria_planner.models.budget.response import HALVED, Response, ratios_to_run
from malaria_planner.models.interventions.costs import Prices, yearly_costs
from malaria_planner.models.interventions.effects import EffectDraws, Ratios, ratios, with_moves
from malaria_planner.models.interventions.programme import Programme

EFFECT_DRAWS = 40  # under each of which the choices are weighed again

_AREAS_AT_ONCE = 4  # on one core, where they share the ratios of their packages
_AT_ONCE = 12  # packages; their arrays then stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Member:
    """An area of the group."""

    runs: AreaRuns
    today: Programme
    population: float
    packages: tuple[Mapping[str, float], ...]

    def costs(self, package: Mapping[str, Any], prices: Prices, cases: float | Array) -> dict[str, Any]:
        return yearly_costs(self.runs.ensemble.model, self.today, package, prices, self.population, cases)


@dataclass(frozen=True)
class Menu:
    """Each field is (2, packages, versions): the value with today's imports, and its slope in the import factor.

    Version 0 is the mean over all simulations. Each of the others takes one draw of the effects as certain.
    """

    local: Array  # cases over the plan
    relative: Array  # the local cases against today's programme
    free: Array  # the chance; zero where it was not asked for
    reported: Array  # local and imported cases a year
    cost: Array  # a year

    def only(self, version: int) -> Menu:
        return Menu(*(table[..., version : version + 1] for table in vars(self).values()))

    def parted(self, with_chance: bool) -> tuple[Menu, Menu]:
        """Version 0, and what is read of the others. They only say how sure a choice is, so seven digits will do."""
        mean = Menu(*(table[..., :1].copy() for table in vars(self).values()))
        others = Menu(*(table[..., 1:].astype(np.float32) for table in vars(self).values()))
        unread = np.empty((*self.cost.shape[:2], 0))
        return mean, replace(others, reported=unread, free=others.free if with_chance else unread)


def ratios_of_packages(member: Member, draws: EffectDraws) -> Ratios:
    """(packages, draws). They are the same for all areas with the same programme and packages."""
    found = ratios(draws, member.today, side_by_side(member.packages, member.today, draws))
    shape = (len(member.packages), draws.count)
    return Ratios(*(np.broadcast_to(each, shape) for each in (found.transmission, found.imports, found.arrivals)))


def _with_own_interventions(found: Ratios, member: Member, draws: EffectDraws) -> Ratios:
    """One that moves a model's own parameters counts by its effect on Rc."""
    transmission, model, today = found.transmission.copy(), member.runs.ensemble.model, member.runs.ensemble.parameters
    for row, package in zip(transmission, member.packages, strict=True):
        if any(draws.interventions[name].moves for name in package):
            row *= model.rc(with_moves(model, today, draws, member.today, package)) / np.maximum(
                model.rc(today), 1e-300
            )
    return replace(found, transmission=transmission)


def transmission_under(member: Member, package: Mapping[str, float], draws: EffectDraws) -> Array:
    alone = replace(member, packages=(package,))
    return np.asarray(_with_own_interventions(ratios_of_packages(alone, draws), alone, draws).transmission[0])


def menus_of(
    members: Sequence[Member],
    linked: Sequence[bool],
    draws: EffectDraws,
    prices: Prices,
    progress: Progress,
    for_each: ForEach,
) -> list[tuple[Menu, Menu]]:
    """Each as `Menu.parted` gives it. `linked` says for each area whether its imports follow the cases elsewhere."""
    pairs = list(zip(members, linked, strict=False))
    batches = [pairs[start : start + _AREAS_AT_ONCE] for start in range(0, len(pairs), _AREAS_AT_ONCE)]
    found = [each for batch in for_each(partial(_weighed, draws, prices), batches, progress) for each in batch]
    for member, (_menu, runs) in zip(members, found, strict=True):
        member.runs.take_over(runs)
    return [menu for menu, _runs in found]


def _weighed(
    draws: EffectDraws, prices: Prices, batch: Sequence[tuple[Member, bool]], progress: Progress
) -> list[tuple[tuple[Menu, Menu], KeptRuns]]:
    found, known = list[tuple[tuple[Menu, Menu], KeptRuns]](), dict[str, Ratios]()
    for member, linked in batch:
        progress.report(len(found) / len(batch))
        if (alike := repr((member.today, member.packages))) not in known:
            known = {alike: ratios_of_packages(member, draws)}
        menu = menu_of(member, known[alike], draws, prices, linked)
        found.append((menu.parted(member.runs.with_chance), member.runs.kept))
    return found


def menu_of(member: Member, of_packages: Ratios, draws: EffectDraws, prices: Prices, linked: bool) -> Menu:
    """Treatment changes relapses as well as Rc, so each coverage that the model holds has a response of its own."""
    runs, holder = member.runs, {name: each.in_model for name, each in draws.interventions.items() if each.in_model}
    others = tuple({name: share for name, share in one.items() if name not in holder} for one in member.packages)
    found = _with_own_interventions(of_packages, replace(member, packages=others), draws)
    alike: defaultdict[Held, list[int]] = defaultdict(list)
    for at, package in enumerate(member.packages):
        alike[tuple((holder[name], package[name]) for name in holder if name in package)].append(at)
    to_run, imports_vary = ratios_to_run(found.transmission), linked or bool(np.any(found.imports != 1))
    versions = [
        _versions(runs.response(to_run, imports_vary, held), found.transmission[rows], found.imports[rows])
        for held, rows in alike.items()
    ]
    local, relative, free = np.concatenate(versions, axis=2)[:, :, np.argsort(np.concatenate(list(alike.values())))]
    imported = runs.today.imported.mean() * found.arrivals.mean(axis=1, keepdims=True)
    standing, a_case = _cost_of_packages(member, prices, draws)
    reported = local / runs.years + imported
    cost = a_case * reported
    cost[0] += standing
    return Menu(local, relative, free, reported, cost)


def _versions(response: Response, transmission: Array, imports: Array) -> Array:
    """As `_lines`, with the versions of a `Menu` in place of the draws."""
    pieces = [slice(start, start + _AT_ONCE) for start in range(0, len(transmission), _AT_ONCE)]
    means = [_lines(response, transmission[some], imports[some]).mean(axis=3) for some in pieces]
    few = np.s_[:, :EFFECT_DRAWS]
    each = _lines(response.pooled(mean_outcomes), transmission[few], imports[few])
    return np.concatenate([np.concatenate(means, axis=2)[..., None], each], axis=3)


def _lines(response: Response, transmission: Array, imports: Array) -> Array:
    """(local, relative and free; value and slope; packages; draws)"""
    values, slopes = response.at(transmission)
    lines = np.zeros((3, 2, *transmission.shape))
    lines[: len(values), 0], lines[: len(values), 1] = values + slopes * (imports - 1), slopes * imports
    if len(values) > HAZARD:
        hazard, slope = lines[HAZARD]
        chance, with_fewer = np.exp(-hazard), np.exp(slope * (1 - HALVED) - hazard)
        lines[HAZARD] = chance, (chance - with_fewer) / (1 - HALVED)
    return lines


def _cost_of_packages(member: Member, prices: Prices, draws: EffectDraws) -> tuple[Array, Array]:
    """(packages, 1) each: the cost with no cases, and what a case adds. What has no price is left out."""
    changed = {name for package in member.packages for name in package}
    now = {name: member.today.central(draws.interventions[name]) for name in changed}
    shares = {name: np.array([[package.get(name, now[name])] for package in member.packages]) for name in changed}
    none, one = (
        sum((cost for cost in member.costs(shares, prices, cases).values() if cost is not None), np.zeros((1, 1)))
        for cases in (0.0, 1.0)
    )
    shape = (len(member.packages), 1)
    return np.broadcast_to(none, shape), np.broadcast_to(one - none, shape)
