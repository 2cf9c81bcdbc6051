"""Which choices hold whatever the interventions' true effects turn out to be.

For one draw of the effects, money has the price λ at which the areas just spend what the plan does. An area's choice
holds in that draw if its loss + λ cost is within a tenth of the best option's, or if the difference is too small to
matter to the group. Packages come in whole steps, so even at the expected effects another option may look better at λ,
though the money that it frees could buy nothing. That much of an option's lead is not counted.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.budget.allocation import AllocationProblem
from malaria_planner.models.budget.knapsack import Choice, chosen, price_of_money

FIRM = 0.8  # a choice that holds in fewer of the draws is a close call

_AS_GOOD = 0.1
_NEGLIGIBLE = 1e-4  # of the group's loss


@dataclass(frozen=True)
class Sureness:
    holds: Array  # for each area, the share of the draws
    runner_up: Choice  # the option that most often does better; the choice itself where none does


def sureness(choice: Choice, expected: AllocationProblem, by_effects: Iterable[AllocationProblem]) -> Sureness:
    held, winners = [], []
    priced, _loss = _priced(choice, expected)
    from_steps = np.maximum(chosen(priced, choice)[:, None] - priced, 0)
    for problem in by_effects:
        priced, loss = _priced(choice, problem)
        own, others = chosen(priced, choice), priced + from_steps
        held.append(own - others.min(axis=1) <= np.maximum(_AS_GOOD * np.abs(own), _NEGLIGIBLE * loss))
        winners.append(others.argmin(axis=1))
    rivals = [won[~kept] for won, kept in zip(np.transpose(winners), np.transpose(held), strict=True)]
    runner_up = [np.bincount(won).argmax() if len(won) else own for won, own in zip(rivals, choice, strict=True)]
    return Sureness(np.mean(held, axis=0), np.array(runner_up))


def _priced(choice: Choice, problem: AllocationProblem) -> tuple[Array, float]:
    """Each option's loss + λ cost, and the plan's loss."""
    plan = problem.outcome(choice)
    loss, cost = problem.seen_from(plan)
    return loss + price_of_money(loss, cost, plan.cost) * cost, plan.loss
