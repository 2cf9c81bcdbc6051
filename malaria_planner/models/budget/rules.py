"""Sharing the money by a rule of thumb, such as population or cases, to set beside the best plan.

The rule is given every chance. Each area buys the best package that its share pays for, or its cheapest if none, and
all shares are raised together until what the areas leave over is spent too.
"""

from __future__ import annotations

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.budget.allocation import Allocation, AllocationProblem
from malaria_planner.models.budget.knapsack import affordable

_HALVINGS = 24
_MOST_RAISED = 1e4


def shared_by(problem: AllocationProblem, weights: Array, amount: float) -> Allocation:
    """The cheapest plan, where the amount pays for no sharing."""
    loss, cost = problem.loss.value, problem.cost.value
    order = np.lexsort((cost, loss), axis=1)
    ranked_cost, least = np.take_along_axis(cost, order, axis=1), cost.min(axis=1)
    shares = amount * weights / (weights.sum() or 1.0)

    def plan(raised: float) -> Allocation:
        first_within = np.argmax(ranked_cost <= np.maximum(raised * shares, least)[:, None], axis=1)
        return problem.outcome(order[np.arange(len(order)), first_within])

    best, low, high = problem.cheapest(), 1 / _MOST_RAISED, _MOST_RAISED
    for _halving in range(_HALVINGS):
        middle = float(np.sqrt(low * high))
        if affordable((tried := plan(middle)).cost, amount):
            best, low = tried, middle
        else:
            high = middle
    return best
