"""A group of areas as one problem, and the full runs that confirm a plan.

The places are the areas, then the sources outside at which work can be paid for, then all that is paid regardless.
An area's cases are those caught in it: its local cases, and those that it sends to other areas of the group.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from malaria_planner.base.in_turn import ForEach, in_turn
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.budget.allocation import Allocation, AllocationProblem, Line
from malaria_planner.models.budget.area_runs import AreaRun
from malaria_planner.models.budget.knapsack import Choice
from malaria_planner.models.budget.links import exports, run_linked
from malaria_planner.models.budget.menu import Member, Menu, menus_of, transmission_under
from malaria_planner.models.budget.packages import Aim
from malaria_planner.models.interventions.costs import Prices
from malaria_planner.models.interventions.effects import EffectDraws

# Where the aim is free areas, all of today's cases weigh as much as this share of one area. That only settles ties.
_WEIGHT_OF_CASES = 0.01
_MOST_KEPT_RUNS = 4  # for each area


@dataclass(frozen=True)
class OutsideWork:
    shares: Array  # of each area's imports that come from this source
    prevented: float
    cost: float  # a year


@dataclass(frozen=True)
class ConfirmedPlan:
    runs: tuple[AreaRun, ...]
    caught: Array  # (areas, draws) of cases over the plan
    costs: tuple[dict[str, float | None], ...]  # a year, for each area by intervention
    cost: float

    @property
    def cases(self) -> float:
        return float(self.caught.sum(axis=0).mean())

    @property
    def likely_cases(self) -> float:
        return float(np.median(self.caught.sum(axis=0)))

    @property
    def areas_free(self) -> float | None:
        chances = [run.free.mean() for run in self.runs if run.free is not None]
        return float(sum(chances)) if chances else None


@dataclass(frozen=True)
class _Tables:
    """The menus of all places. Each is (2, places, options, 1), for one version."""

    cases: Array
    reported: Array
    free: Array
    cost: Array
    relative: Array


class Group:
    def __init__(
        self,
        members: Sequence[Member],
        shares: Array,
        outside: Sequence[OutsideWork],
        paid_regardless: float,
        draws: EffectDraws,
        prices: Prices,
        aim: Aim,
        progress: Progress = SILENT,
        for_each: ForEach = in_turn,
    ) -> None:
        self.members, self.outside, self.paid_regardless = members, outside, paid_regardless
        self.draws, self.prices, self.aim = draws, prices, aim
        count = len(members)
        self.shares = np.zeros((count + len(outside) + 1,) * 2)
        self.shares[:-1, :count] = np.vstack([shares, *(work.shares for work in outside)])
        linked = [bool(column.any()) for column in self.shares.T]
        menus = menus_of(members, linked, draws, prices, progress, for_each)
        self._sent = exports(shares, np.array([member.runs.today.imported for member in members]))
        self._sent_in_all = self._sent.sum(axis=1).mean(axis=1).tolist()
        means, self._by_effects = zip(*menus, strict=True)
        self._means = self._tables(means)
        self._kept_runs: dict[tuple[int, int], AreaRun] = {}
        self.today = self._confirmed([{}] * count, [member.runs.today for member in members], np.ones(1), 0.0)
        self.problem = self._problem(self._means)

    def by_effects(self) -> Iterator[AllocationProblem]:
        """Each is put together when it is wanted, as all at once would double the memory that they take."""
        for version in range(self._by_effects[0].cost.shape[2]):
            yield self._problem(self._tables([menu.only(version) for menu in self._by_effects]))

    def cases(self, plan: Allocation) -> Array:
        """For each place, by the quick response."""
        return Line(*self._means.cases[..., 0]).of(plan.choice, plan.factor)

    def chances_free(self, plan: Allocation) -> Array:
        return np.clip(Line(*self._means.free[..., 0]).of(plan.choice, plan.factor), 0, 1)

    def reported(self, area: int, plan: Allocation) -> float:
        """An area's local and imported cases a year, by the quick response."""
        own = self._means.reported[:, area, plan.choice[area], 0]
        return float(own[0] + own[1] * (plan.factor[area] - 1))

    def coverage(self, area: int, option: int | None = None) -> dict[str, float]:
        """Of every intervention that can be bought, under one of an area's packages or else today."""
        member = self.members[area]
        today = {name: member.today.central(each) for name, each in self.draws.interventions.items() if each.price}
        return today if option is None else today | dict(member.packages[min(option, len(member.packages) - 1)])

    def chance_above_one(self, area: int, package: Mapping[str, float]) -> float:
        """That the area's Rc, on average over the plan, is above 1. No number of simulations can make it 0 or 1."""
        member = self.members[area]
        above = member.runs.today.rc * (transmission_under(member, package, self.draws) if package else 1.0) > 1
        return float((above.sum() + 0.5) / (len(above) + 1))

    def options(self, area: int, plan: Allocation) -> tuple[Array, Array]:
        """The cases and the cost of each of an area's packages, with its imports as under this plan."""
        own = np.s_[area, : len(self.members[area].packages)]
        cases, cost = (Line(*table[..., 0]).at(plan.factor)[own] for table in (self._means.cases, self._means.cost))
        return cases, cost

    def funded(self, choice: Choice) -> list[bool]:
        """For each work outside."""
        return [bool(option) for option in choice[len(self.members) : -1]]

    def confirm(self, choice: Choice, progress: Progress = SILENT) -> ConfirmedPlan:
        count = len(self.members)
        packages = [member.packages[option] for member, option in zip(self.members, choice, strict=False)]
        runs = list(self.today.runs)

        def local_cases(area: int, factor: Array) -> Array:
            member, key, unchanged = self.members[area], (area, int(choice[area])), bool(np.all(factor == 1))
            kept = self._kept_runs.get(key) if unchanged else None
            runs[area] = kept or member.runs.under(self.draws, member.today, packages[area], factor)
            if unchanged:
                if len(self._kept_runs) > _MOST_KEPT_RUNS * count:
                    self._kept_runs.clear()
                self._kept_runs[key] = runs[area]
            return runs[area].local

        funded = [work for work, paid in zip(self.outside, self.funded(choice), strict=True) if paid]
        beyond = -sum((work.shares * work.prevented for work in funded), np.zeros(count))
        plan = self.problem.outcome(choice)
        guess = self.problem.relative.of(choice, plan.factor)[:count, None, None]
        today = np.array([run.local for run in runs])
        linked = run_linked(local_cases, today, self.shares[:count, :count], beyond, guess, progress)
        return self._confirmed(packages, runs, linked.relative, sum(work.cost for work in funded))

    def _confirmed(
        self, packages: Sequence[Mapping[str, float]], runs: Sequence[AreaRun], relative: Array, outside: float
    ) -> ConfirmedPlan:
        caught = (np.array([run.local for run in runs]) + self._sent * relative).sum(axis=1)
        costs = tuple(
            member.costs(package, self.prices, float((run.local + run.imported).mean()))
            for member, package, run in zip(self.members, packages, runs, strict=True)
        )
        spent = sum(cost or 0.0 for area in costs for cost in area.values())
        return ConfirmedPlan(tuple(runs), caught, costs, spent + outside + self.paid_regardless)

    def _tables(self, menus: Sequence[Menu]) -> _Tables:
        outside, sent, nothing = self.outside, self._sent_in_all, [(0.0, 0.0)] * (len(self.outside) + 1)
        return _Tables(
            _stacked([menu.local + menu.relative * own for menu, own in zip(menus, sent, strict=True)], nothing),
            _stacked([menu.reported for menu in menus], nothing),
            _stacked([menu.free for menu in menus], nothing),
            _stacked(
                [menu.cost for menu in menus], [*((0.0, work.cost) for work in outside), (self.paid_regardless,) * 2]
            ),
            _stacked([menu.relative for menu in menus], [*((1.0, 1 - work.prevented) for work in outside), (1.0, 1.0)]),
        )

    def _problem(self, tables: _Tables) -> AllocationProblem:
        loss, cost, relative = tables.cases[..., 0], tables.cost[..., 0], tables.relative[..., 0]
        if self.aim == "free":
            loss = loss * _WEIGHT_OF_CASES / max(self.today.cases, 1.0) - tables.free[..., 0]
            loss[0, : len(self.members)] += 1
        return AllocationProblem(Line(*loss), Line(*cost), Line(*relative), self.shares)


def _stacked(areas: Sequence[Array], others: Sequence[tuple[float, float]]) -> Array:
    """(2, places, options, versions). Each of the other places has two options, which imports do not change."""
    options = max(2, *(area.shape[1] for area in areas))
    table = np.zeros((2, len(areas) + len(others), options, areas[0].shape[2]))
    for place, area in enumerate(areas):
        own = area.shape[1]
        table[:, place, :own], table[:, place, own:] = area, area[:, -1:]
    for place, (without, paid) in enumerate(others, len(areas)):
        table[0, place], table[0, place, 0] = paid, without
    return table
