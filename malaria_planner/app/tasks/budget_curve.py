"""What other amounts would buy, and the least that reaches a target. All are quick estimates."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.budget_options import Options
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.budget.allocation import Allocation
from malaria_planner.models.budget.curve import least_that_reaches, plans_at_each

CHANGE = 0.2  # the cut, and the rise, that are set beside the amount
_STEPS = 40
_DIGITS = 3


@dataclass(frozen=True)
class Outcome:
    cases: float  # expected over the plan
    cost: float  # a year
    free: float | None  # the expected number of areas, where that is the aim


@dataclass(frozen=True)
class AreaChoice:
    area: str
    package: Mapping[str, float]  # every coverage, changed or not
    cases: float
    cost: float


@dataclass(frozen=True)
class CurveStep:
    amount: float
    outcome: Outcome
    areas: tuple[AreaChoice, ...]


@dataclass(frozen=True)
class TargetAnswer:
    target: float  # local cases a year, or areas free
    amount: float | None  # None where no amount is enough
    outcome: Outcome  # at that amount, or else the best that money buys


@dataclass(frozen=True, eq=False)
class Ladder:
    plans: tuple[Allocation, ...]
    steps: tuple[CurveStep, ...]


_ladders: Memo[Ladder] = Memo(3)
_targets: Memo[TargetAnswer] = Memo(3)


def outcome_of(options: Options, plan: Allocation) -> Outcome:
    group = options.group
    free = float(group.chances_free(plan).sum()) if group.aim == "free" else None
    return Outcome(float(group.cases(plan).sum()), plan.cost, free)


def choices_of(options: Options, plan: Allocation) -> tuple[AreaChoice, ...]:
    group = options.group
    cases, costs = group.cases(plan), group.problem.cost.of(plan.choice, plan.factor)
    return tuple(
        AreaChoice(area.name, group.coverage(at, plan.choice[at]), float(cases[at]), float(costs[at]))
        for at, area in enumerate(options.areas.fitted)
    )


def ladder(options: Options, amount: float, progress: Progress = SILENT) -> Ladder:
    """Up to twice today's cost, doubled until it passes the amount. So it holds still while the amount moves on it."""
    top = 2 * max(options.cost_today, options.cheapest.cost, 1.0)
    while _rounded_up(top) < amount:
        top *= 2
    return _ladders.get((options, top), lambda: _climbed(options, top, progress), progress)


def _climbed(options: Options, top: float, progress: Progress) -> Ladder:
    evenly = [top * step / _STEPS for step in range(1, _STEPS + 1)]
    amounts = {options.cost_today if math.isclose(each, options.cost_today) else _rounded_up(each) for each in evenly}
    known = (options.cheapest, options.nearest_today)
    plans = plans_at_each(options.group.problem, [*amounts, _rounded_up(options.cheapest.cost)], known, progress)
    steps = (CurveStep(amount, outcome_of(options, plan), choices_of(options, plan)) for amount, plan in plans.items())
    return Ladder((*known, *plans.values()), tuple(steps))


def least_for_target(options: Options, target: float | None, progress: Progress = SILENT) -> TargetAnswer:
    """With no target: half of the cases of today's programme, or one more area free."""
    return _targets.get((options, target), lambda: _least(options, target, progress), progress)


def _least(options: Options, given: float | None, progress: Progress) -> TargetAnswer:
    group, problem, years = options.group, options.group.problem, options.group.members[0].runs.years
    if group.aim == "free":
        usual = float(min(round(group.today.areas_free or 0) + 1, len(group.members)))
    else:
        usual = float(f"{group.today.cases / years / 2:.2g}")
    target = usual if given is None else given

    def reached(plan: Allocation) -> bool:
        outcome = outcome_of(options, plan)
        return outcome.cases <= target * years if outcome.free is None else outcome.free >= target

    known = ladder(options, 0).plans
    unlimited = problem.good(math.inf, known) or known[-1]
    found = least_that_reaches(problem, reached, [*known, unlimited], progress)
    return TargetAnswer(target, _rounded_up(found.cost) if found else None, outcome_of(options, found or unlimited))


def _rounded_up(amount: float) -> float:
    unit = 10.0 ** max(math.floor(math.log10(max(amount, 1))) + 1 - _DIGITS, 0)
    return math.ceil(amount / unit) * unit
