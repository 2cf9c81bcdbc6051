"""The question "What would it take?", put to each lever, to combinations, and to a pair on a map."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.app.tasks.comparison import NEAR_YEARS, equal_parts
from malaria_planner.app.tasks.plan_costs import extra_cost
from malaria_planner.app.tasks.plan_start import PlanStart
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.interventions.costs import Prices
from malaria_planner.models.interventions.standard import interventions_of
from malaria_planner.models.levers import Lever
from malaria_planner.models.planning.actions import AppliedLever, neutral_setting, usual_levers
from malaria_planner.models.planning.combination import best_combination
from malaria_planner.models.planning.projecting import population
from malaria_planner.models.planning.scenario import Action, Scenario, Target
from malaria_planner.models.planning.search import Goal, TargetReading

# Points run along a side of the map, and draws at each point.
_MAP_SIZE = (11, 80)
_CERTAIN_MAP_SIZE = (21, 1)
_STIFF_MAP_SIZE = (6, 5)


@dataclass(frozen=True)
class TargetQuestion:
    """The levers are added to `scenario`. One that it has already keeps its timing and its other settings."""

    start: PlanStart
    scenario: Scenario
    target: Target
    year: int
    prices: Prices

    @property
    def baseline(self) -> Baseline:
        return self.start.baseline

    @property
    def goal(self) -> Goal:
        people = population(self.start.model, self.baseline.setup.start)
        return Goal(self.start.situation, self.target, self.year, people)

    @property
    def levers(self) -> dict[str, Lever]:
        """Those that the area can use, and any others that the scenario has."""
        start = self.start
        possible = (
            lever
            for lever in usual_levers(start.model, start.by_programme)
            if not lever.intervention or start.situation.today.allows(interventions_of(start.model)[lever.intervention])
        )
        return {lever.key: lever for lever in (*possible, *(a.lever for a in start.levers(self.scenario.actions)))}

    def applied(self, key: str) -> AppliedLever:
        """An intervention's range ends at the highest coverage that is possible."""
        action = next((action for action in self.scenario.actions if action.lever == key), None)
        (applied,) = self.start.levers([action or Action(key, never_less=bool(self.levers[key].intervention))])
        if (intervention := self.start.intervention(applied)) is None:
            return applied
        most = max(intervention.most, self.start.situation.today.central(intervention))
        lever = replace(applied.lever, settings=(replace(applied.lever.main, slider=(0.0, most)),))
        return replace(applied, lever=lever)

    def apart_from(self, *levers: AppliedLever) -> tuple[Action, ...]:
        return tuple(action for action in self.scenario.actions if action.lever not in [a.lever.key for a in levers])

    def today(self, lever: Lever) -> float:
        """Spraying that is not given stands at the middle of its range."""
        known = self.start.situation.effects.interventions.get(lever.intervention)
        return self.start.situation.today.central(known) if known else self.neutral(lever)

    def neutral(self, lever: Lever) -> float:
        if lever.intervention:
            return float(
                np.min(self.start.situation.effects.coverage_today(self.start.situation.today)[lever.intervention])
            )
        return neutral_setting(self.start.model, lever, self.baseline.setup.parameters)


@dataclass(frozen=True)
class Answer:
    """One lever at the setting that was found, or several together. `cost` is the extra cost of a year."""

    levers: tuple[AppliedLever, ...]
    reading: TargetReading
    needed: bool  # false where the target is met without them
    actions: tuple[Action, ...]  # the whole scenario, to run forward
    cost: float | None

    @property
    def applied(self) -> AppliedLever:
        return self.levers[0]


@dataclass(frozen=True)
class Search:
    """`combined` is there where nothing that the programme can do itself is enough alone."""

    question: TargetQuestion
    as_it_is: TargetReading
    answers: tuple[Answer, ...]
    combined: Answer | None = None
    is_cheapest: bool = False  # of the combinations that have a price

    @property
    def reaching(self) -> tuple[Answer, ...]:
        """The single levers that would turn a missed target into a met one."""
        return () if self.as_it_is.met else tuple(a for a in self.answers if a.reading.met and a.needed)


@dataclass(frozen=True, eq=False)
class TradeOff:
    """`readings` run between the ends `xs` and `ys`, in stored units, evenly as the settings are shown."""

    question: TargetQuestion
    across: AppliedLever
    xs: tuple[float, float]
    up: AppliedLever
    ys: tuple[float, float]
    readings: Array


_readings: Memo[TargetReading] = Memo(16)
_searches: Memo[Search] = Memo(8)
_maps: Memo[TradeOff] = Memo(8)


def search(asked: TargetQuestion, progress: Progress = SILENT) -> Search:
    return _searches.get(asked, lambda: _search(asked, progress), progress)


def mapped_levers(found: Search, chosen: Sequence[str]) -> tuple[str, str]:
    """The user's pair, or else the first lever with the one of another kind that comes closest."""
    asked, levers = found.question, found.question.levers
    if len(set(chosen)) == len(chosen) == 2 and set(chosen) <= levers.keys():
        return chosen[0], chosen[1]
    answers = sorted(found.answers, key=lambda answer: (not answer.reading.met, answer.reading.shortfall))
    keys = [*(answer.applied.lever.key for answer in (*found.answers[:1], *answers)), *levers]
    if len(levers) < 2:
        raise PlannerError(_("A map needs two levers. Add parameters to a scenario, and start from that."))

    def kind(key: str) -> object:
        each = asked.start.intervention(asked.applied(key))
        return bool(each.arrivals or each.passed_on) if each else levers[key].moves.keys()

    return keys[0], min((key for key in keys if key != keys[0]), key=lambda key: kind(key) == kind(keys[0]))


def trade_off(asked: TargetQuestion, pair: tuple[str, str], progress: Progress = SILENT) -> TradeOff:
    return _maps.get((asked, pair), lambda: _trade_off(asked, *map(asked.applied, pair), progress=progress), progress)


def _search(asked: TargetQuestion, progress: Progress) -> Search:
    start = asked.start

    def read(actions: tuple[Action, ...], part: Progress) -> TargetReading:
        key = (start, asked.target, asked.year, actions)
        return _readings.get(key, lambda: asked.goal.read(start.levers(actions), part), part)

    as_it_is = read(asked.scenario.actions, progress.part(0, 0))
    levers = [asked.applied(key) for key, lever in asked.levers.items() if lever.control]
    answers = []
    for applied, part in zip(levers, equal_parts(progress.part(0, 0.7), len(levers)), strict=True):
        others = asked.apart_from(applied)
        unmoved = read(others, part.part(0, 0))
        found = asked.goal.smallest_setting(start.levers(others), applied, asked.neutral(applied.lever), unmoved, part)
        answers.append(_answer(asked, others, [applied.at(found.setting)], found.reading, not unmoved.met))
    singly = Search(asked, as_it_is, tuple(answers))
    own = (start.intervention(answer.applied) for answer in singly.reaching)
    if as_it_is.met or not start.by_programme or any(each and not each.elsewhere for each in own):
        return singly
    unused = [each for each in levers if each.lever.intervention and each.action not in asked.scenario.actions]
    return _with_combination(singly, unused, progress.part(0.7, 1))


def _with_combination(singly: Search, candidates: Sequence[AppliedLever], progress: Progress) -> Search:
    asked = singly.question
    best = best_combination(asked.goal, asked.start.levers(asked.scenario.actions), candidates, asked.prices, progress)
    if not best.levers:
        return singly
    combined = _answer(asked, asked.scenario.actions, best.levers, best.reading, True)
    return replace(singly, combined=combined, is_cheapest=best.is_cheapest)


def _answer(
    asked: TargetQuestion,
    others: Sequence[Action],
    levers: Sequence[AppliedLever],
    reading: TargetReading,
    needed: bool,
) -> Answer:
    start, cost = asked.start, None
    added = (
        replace(each.action, settings=each.action.settings | {each.lever.main.name: each.main_setting})
        for each in levers
    )
    actions = (*others, *added)
    if start.by_programme and needed:
        before, years = start.levers(asked.scenario.actions), min(asked.year, NEAR_YEARS)
        cost = extra_cost(start, before, start.levers(actions), asked.prices, years)
    return Answer(tuple(levers), reading, needed, actions, cost)


def _trade_off(asked: TargetQuestion, across: AppliedLever, up: AppliedLever, *, progress: Progress) -> TradeOff:
    ensemble = asked.start.situation.widened_for([across, up]).ensemble
    side, draws = _STIFF_MAP_SIZE if ensemble.model.stiff else _MAP_SIZE if ensemble.draws > 1 else _CERTAIN_MAP_SIZE
    xs, ys = _grid(across.lever, side), _grid(up.lever, side)
    others = asked.start.levers(asked.apart_from(across, up))
    freely = [replace(each, action=replace(each.action, never_less=False)) for each in (across, up)]
    readings = asked.goal.trade_off(others, freely[0], xs, freely[1], ys, draws, progress)
    return TradeOff(asked, across, (xs[0], xs[-1]), up, (ys[0], ys[-1]), readings)


def _grid(lever: Lever, side: int) -> Array:
    shown_as = lever.main.shown_as
    low, high = sorted(map(shown_as.shown, lever.main.usual))
    return np.array([shown_as.stored(shown) for shown in np.linspace(low, high, side)])
