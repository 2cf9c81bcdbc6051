"""The best use of a yearly amount: a package for each area, set beside today's programme and two rules of thumb."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from malaria_planner.app.project.budget_settings import BudgetSettings
from malaria_planner.app.project.inputs import BudgetInputs
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.budget_curve import (
    CHANGE,
    AreaChoice,
    CurveStep,
    Outcome,
    TargetAnswer,
    choices_of,
    ladder,
    least_for_target,
    outcome_of,
)
from malaria_planner.app.tasks.budget_options import Options, budget_options
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.budget.allocation import Allocation
from malaria_planner.models.budget.group import ConfirmedPlan
from malaria_planner.models.budget.knapsack import affordable
from malaria_planner.models.budget.rules import shared_by
from malaria_planner.models.budget.sureness import sureness
from malaria_planner.models.interventions.costs import quantities

_MOST_CONFIRMATIONS = 4


@dataclass(frozen=True)
class AreaPlan(AreaChoice):
    changes: Mapping[str, float]  # from today
    today: AreaChoice
    population: float
    quantities: dict[str, float | None]
    costs: dict[str, float | None]
    less_vector_control: bool
    above_one: tuple[float, float]  # the chance that Rc is above 1, under today's programme and under the plan
    free: tuple[float, float] | None  # the chance, in the same way
    holds: float | None  # in this share of the draws of the effects; None where the area has no choice
    runner_up: Mapping[str, float]


@dataclass(frozen=True)
class Gain:
    """Over today's programme, each simulation against itself."""

    cases: Band
    share: Band
    chance: float  # that the plan has fewer cases


@dataclass(frozen=True, eq=False)
class Budget:
    """Until `gain` is known, the plan's figures are quick estimates. With a `shortfall`, it is the cheapest plan."""

    options: Options
    settings: BudgetSettings
    amount: float
    shortfall: float
    allocation: Allocation
    outcome: Outcome
    today: Outcome
    by_population: Outcome
    by_cases: Outcome
    areas: tuple[AreaPlan, ...]
    funded_abroad: tuple[str, ...]
    gain: Gain | None
    gap: float  # how much better the best plan may be: in cases, or in areas free
    steps: tuple[CurveStep, ...]
    with_less: Outcome | None  # None where that pays for no plan
    with_more: Outcome | None
    target: TargetAnswer

    def weighed(self, area: int) -> list[AreaChoice]:
        """Every package of an area, with its imports as under this plan."""
        group, name = self.options.group, self.areas[area].area
        pairs = zip(*group.options(area, self.allocation), strict=True)
        return [AreaChoice(name, group.coverage(area, at), *map(float, pair)) for at, pair in enumerate(pairs)]


_quick: Memo[Budget] = Memo(2)
_confirmed: Memo[Budget] = Memo(2)


def quick_budget(inputs: BudgetInputs, progress: Progress = SILENT) -> Budget:
    def work() -> Budget:
        options = budget_options(inputs, progress.part(0, 0.9))
        amount = options.cost_today if inputs.settings.amount is None else inputs.settings.amount
        known = ladder(options, amount, progress.part(0.9, 1, _("Trying other amounts"))).plans
        plan = options.group.problem.best(amount, known) or options.cheapest
        return _budget(options, inputs.settings, amount, plan, None, progress)

    return _quick.get(inputs, work, progress)


def budget(inputs: BudgetInputs, progress: Progress = SILENT) -> Budget:
    """Confirmed by full runs."""

    def work() -> Budget:
        quick = quick_budget(inputs, progress.part(0, 0.9))
        plan, full = _within_amount(quick, progress.part(0.9, 1, _("Checking the plan with full runs")))
        return _budget(quick.options, inputs.settings, quick.amount, plan, full, progress)

    return _confirmed.get(inputs, work, progress)


def _within_amount(quick: Budget, progress: Progress) -> tuple[Allocation, ConfirmedPlan]:
    """Where the full runs cost more than the amount, the plan is made again with that much less."""
    options, plan = quick.options, quick.allocation
    group, known = options.group, ladder(options, quick.amount).plans
    full = group.confirm(plan.choice, progress)
    for attempt in range(_MOST_CONFIRMATIONS):
        if affordable(full.cost, quick.amount) or plan is options.cheapest:
            break
        less = quick.amount - (full.cost - plan.cost) * 1.5 * 3**attempt
        plan = group.problem.best(less, known) or options.cheapest
        full = group.confirm(plan.choice, progress)
    return plan, full


def _budget(
    options: Options,
    settings: BudgetSettings,
    amount: float,
    plan: Allocation,
    full: ConfirmedPlan | None,
    progress: Progress,
) -> Budget:
    group, problem, rungs = options.group, options.group.problem, ladder(options, amount)
    estimate = outcome_of(options, plan)
    outcome = Outcome(full.cases, full.cost, full.areas_free) if full else estimate

    def beside(other: Allocation) -> Outcome:
        """Corrected as the full runs corrected the plan's estimate, so that a small difference is not their error."""
        if np.array_equal(other.choice, plan.choice):
            return outcome
        quick = outcome_of(options, other)
        free = quick.free and quick.free + (outcome.free or 0.0) - (estimate.free or 0.0)
        return Outcome(quick.cases * outcome.cases / (estimate.cases or 1.0), quick.cost, free)

    def rule(weights: list[float]) -> Outcome:
        return beside(shared_by(problem, np.pad(weights, (0, len(plan.choice) - len(weights))), amount))

    less, more = (problem.good(amount * (1 + change), [*rungs.plans, plan]) for change in (-CHANGE, CHANGE))
    least_loss = problem.least_possible_loss(amount) if problem.linked else plan.loss
    return Budget(
        options,
        settings,
        amount,
        0.0 if affordable(outcome.cost, amount) else outcome.cost - amount,
        plan,
        outcome,
        Outcome(group.today.cases, options.cost_today, group.today.areas_free),
        rule([area.population for area in options.areas.fitted]),
        rule(options.areas.recent_caught.tolist()),
        _area_plans(options, plan, full),
        tuple(name for name, paid in zip(options.abroad, group.funded(plan.choice), strict=True) if paid),
        _gain(group.today, full) if full else None,
        max(plan.loss - least_loss, 0.0),
        rungs.steps,
        beside(less) if less else None,
        beside(more) if more else None,
        least_for_target(options, settings.target, progress),
    )


def _gain(today: ConfirmedPlan, planned: ConfirmedPlan) -> Gain:
    before, after = today.caught.sum(axis=0), planned.caught.sum(axis=0)
    share = (before - after) / np.maximum(before, 1e-9)
    return Gain(Band.of(before - after), Band.of(share), float((np.sum(after < before) + 0.5) / (len(after) + 1)))


def _area_plans(options: Options, plan: Allocation, full: ConfirmedPlan | None) -> tuple[AreaPlan, ...]:
    group, plans = options.group, []
    sure, free = sureness(plan.choice, group.problem, group.by_effects()), group.chances_free(plan)
    for at, (member, choice) in enumerate(zip(group.members, choices_of(options, plan), strict=True)):
        changes, today, run = member.packages[plan.choice[at]], group.today.runs[at], full.runs[at] if full else None
        reported = float((run.local + run.imported).mean()) if run else group.reported(at, plan)
        costs = member.costs(changes, group.prices, reported)
        if full:
            choice = replace(choice, cases=float(full.caught[at].mean()), cost=_sum(costs))
        now = AreaChoice(
            choice.area, group.coverage(at), float(group.today.caught[at].mean()), _sum(group.today.costs[at])
        )
        known = group.draws.interventions
        chance = free[at] if run is None or run.free is None else run.free.mean()
        plans.append(
            AreaPlan(
                **vars(choice),
                changes=changes,
                today=now,
                population=member.population,
                quantities=quantities(options.model, member.today, changes, member.population, reported),
                costs=costs,
                less_vector_control=any(known[n].vector_control and s < now.package[n] for n, s in changes.items()),
                above_one=(group.chance_above_one(at, {}), group.chance_above_one(at, changes)),
                free=None if today.free is None else (float(today.free.mean()), float(chance)),
                holds=float(sure.holds[at]) if len(member.packages) > 1 else None,
                runner_up=group.coverage(at, sure.runner_up[at]),
            )
        )
    return tuple(plans)


def _sum(costs: Mapping[str, float | None]) -> float:
    return sum(cost or 0.0 for cost in costs.values())
