"""A plan at each of a ladder of amounts, and the least amount that reaches a target."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.budget.allocation import Allocation, AllocationProblem

_CLOSE_ENOUGH = 0.002  # of the amount


def plans_at_each(
    problem: AllocationProblem, amounts: Sequence[float], known: Sequence[Allocation], progress: Progress = SILENT
) -> dict[float, Allocation]:
    """Each plan starts from those below it, so more money never does worse. Amounts that pay for none are left out."""
    plans: dict[float, Allocation] = {}
    for done, amount in enumerate(sorted(amounts)):
        progress.report(done / len(amounts))
        if plan := problem.good(amount, [*known, *plans.values()]):
            plans[amount] = plan
    return plans


def least_that_reaches(
    problem: AllocationProblem,
    reached: Callable[[Allocation], bool],
    known: Sequence[Allocation],
    progress: Progress = SILENT,
) -> Allocation | None:
    """By halving between the `known` plans, which must hold the cheapest and the best that any money buys."""
    enough = min(filter(reached, known), key=lambda plan: plan.cost, default=None)
    if enough is None:
        return None
    short = max((plan.cost for plan in known if plan.cost < enough.cost), default=enough.cost)
    while enough.cost - short > _CLOSE_ENOUGH * enough.cost:
        progress.check()
        middle = (short + enough.cost) / 2
        plan = problem.best(middle, known)
        if plan and reached(plan):
            enough = plan
        else:
            short = middle
    return enough
