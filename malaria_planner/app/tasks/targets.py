"""The question "What would it take?", put to each lever and to a pair of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.app.tasks.comparison import applied_levers, equal_parts
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.levers import Lever
from malaria_planner.models.planning.actions import AppliedLever, neutral_setting
from malaria_planner.models.planning.outlook import Situation, population
from malaria_planner.models.planning.scenario import Action, Scenario, Target
from malaria_planner.models.planning.search import Found, Goal, Reading

# Points run along a side of the map, and draws at each point.
_MAP_SIZE = (11, 80)
_CERTAIN_MAP_SIZE = (21, 1)
_STIFF_MAP_SIZE = (6, 5)


@dataclass(frozen=True)
class TargetQuestion:
    """The levers are added to `scenario`. One that it has already keeps its timing and its other settings."""

    baseline: Baseline
    scenario: Scenario
    target: Target
    year: int

    @property
    def goal(self) -> Goal:
        setup = self.baseline.setup
        return Goal(Situation.of(self.baseline.ensemble), self.target, self.year, population(setup.model, setup.start))

    @property
    def levers(self) -> dict[str, Lever]:
        """The model's own, and the single parameters that the scenario moves."""
        used = (applied.lever for applied in applied_levers(self.baseline, self.scenario.actions))
        return {lever.key: lever for lever in (*self.baseline.setup.model.levers, *used)}

    def applied(self, key: str) -> AppliedLever:
        action = next((action for action in self.scenario.actions if action.lever == key), Action(key))
        return applied_levers(self.baseline, [action])[0]

    def apart_from(self, *levers: AppliedLever) -> tuple[Action, ...]:
        return tuple(
            action for action in self.scenario.actions if all(action is not applied.action for applied in levers)
        )

    def neutral(self, lever: Lever) -> float:
        return neutral_setting(self.baseline.setup.model, lever, self.baseline.setup.parameters)


@dataclass(frozen=True)
class Answer:
    applied: AppliedLever  # at the setting that was found
    found: Found
    needed: bool  # false where the target is met without this lever
    actions: tuple[Action, ...]  # the whole scenario, to run forward


@dataclass(frozen=True)
class Search:
    question: TargetQuestion
    as_it_is: Reading
    answers: tuple[Answer, ...]

    @property
    def reaching(self) -> tuple[Answer, ...]:
        """The levers that would turn a missed target into a met one."""
        return () if self.as_it_is.met else tuple(a for a in self.answers if a.found.reading.met and a.needed)


@dataclass(frozen=True, eq=False)
class TradeOff:
    """`readings` run between the ends `xs` and `ys`, in stored units, evenly as the settings are shown."""

    question: TargetQuestion
    across: AppliedLever
    xs: tuple[float, float]
    up: AppliedLever
    ys: tuple[float, float]
    readings: Array


_readings: Memo[Reading] = Memo(16)
_searches: Memo[Search] = Memo(8)
_maps: Memo[TradeOff] = Memo(8)


def search(asked: TargetQuestion, progress: Progress = SILENT) -> Search:
    return _searches.get(asked, lambda: _search(asked, progress), progress)


def mapped_levers(found: Search, chosen: Sequence[str]) -> tuple[str, str]:
    """The user's pair, or else the first lever with the one of another kind that comes closest."""
    levers = found.question.levers
    if len(set(chosen)) == len(chosen) == 2 and set(chosen) <= levers.keys():
        return chosen[0], chosen[1]
    answers = sorted(found.answers, key=lambda answer: (not answer.found.reading.met, answer.found.reading.shortfall))
    first = found.answers[0].applied.lever if found.answers else next(iter(levers.values()), None)
    others = [lever for lever in (*(a.applied.lever for a in answers), *levers.values()) if lever != first]
    if first is None or not others:
        raise PlannerError(_("A map needs two levers. Add parameters to a scenario, and start from that."))
    return first.key, min(others, key=lambda lever: lever.moves.keys() == first.moves.keys()).key


def trade_off(asked: TargetQuestion, pair: tuple[str, str], progress: Progress = SILENT) -> TradeOff:
    return _maps.get((asked, pair), lambda: _trade_off(asked, *map(asked.applied, pair), progress=progress), progress)


def _search(asked: TargetQuestion, progress: Progress) -> Search:
    def read(actions: tuple[Action, ...], part: Progress) -> Reading:
        key = (asked.baseline, asked.target, asked.year, actions)
        return _readings.get(key, lambda: asked.goal.read(applied_levers(asked.baseline, actions), part), part)

    as_it_is = read(asked.scenario.actions, progress.part(0, 0))
    levers = [asked.applied(key) for key, lever in asked.levers.items() if lever.control]
    answers = []
    for applied, part in zip(levers, equal_parts(progress, len(levers)), strict=True):
        others, lever = asked.apart_from(applied), applied.lever
        unmoved = read(others, part.part(0, 0))
        found = asked.goal.smallest_setting(
            applied_levers(asked.baseline, others), applied, asked.neutral(lever), unmoved, part
        )
        action = replace(applied.action, settings=applied.action.settings | {lever.main.name: found.setting})
        answers.append(Answer(applied.at(found.setting), found, not unmoved.met, (*others, action)))
    return Search(asked, as_it_is, tuple(answers))


def _trade_off(asked: TargetQuestion, across: AppliedLever, up: AppliedLever, *, progress: Progress) -> TradeOff:
    ensemble = asked.baseline.ensemble
    side, draws = _STIFF_MAP_SIZE if ensemble.model.stiff else _MAP_SIZE if ensemble.draws > 1 else _CERTAIN_MAP_SIZE
    xs, ys = _grid(across.lever, side), _grid(up.lever, side)
    others = applied_levers(asked.baseline, asked.apart_from(across, up))
    readings = asked.goal.trade_off(others, across, xs, up, ys, draws, progress)
    return TradeOff(asked, across, (xs[0], xs[-1]), up, (ys[0], ys[-1]), readings)


def _grid(lever: Lever, side: int) -> Array:
    shown_as = lever.main.shown_as
    low, high = sorted(map(shown_as.shown, lever.main.usual))
    return np.array([shown_as.stored(shown) for shown in np.linspace(low, high, side)])
