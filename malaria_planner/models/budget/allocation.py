"""The best package for each place, where one area's cases change another's imports.

An option's loss, cost and g (see `links`) are straight lines in its area's import factor m. Without links m = 1, and
the knapsack is exact. With links, one more unit of g[i] raises m[j], through all chains of areas, by M[j, i]:

    M = (I - sᵀ diag(dg/dm))⁻¹ sᵀ

Each option is charged with what its change in g does to all areas' loss and cost, which is exact while no other area
changes. The knapsack is solved, and this is repeated from the new plan.

No plan can beat the bound found by giving each area its least possible m for free, and charging each source for
raising m above that at the lowest slope among the receiving area's options.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.budget.knapsack import Choice, affordable, best_choice, chosen, good_choice
from malaria_planner.models.budget.links import import_factors

_Solver: TypeAlias = Callable[[Array, Array, float], Choice | None]

_MOST_STEPS, _MOST_EXACT_STEPS = 6, 4
_SMALL_GAIN = 0.01  # after which the straight lines held, and another exact step would find nothing
_MOST_SWEEPS = 60
_LEAST_DAMPING = 0.05  # where cases that come back would multiply without end


@dataclass(frozen=True)
class Line:
    """A quantity for each option, at m = 1, with its slope in m."""

    value: Array
    slope: Array

    def at(self, factor: Array) -> Array:
        return self.value + self.slope * (factor[:, None] - 1)

    def of(self, choice: Choice, factor: Array) -> Array:
        return chosen(self.value, choice) + chosen(self.slope, choice) * (factor - 1)


@dataclass(frozen=True)
class Allocation:
    choice: Choice
    factor: Array  # m
    loss: float
    cost: float


@dataclass(frozen=True)
class AllocationProblem:
    """Lines are (places, options), and `shares` is (places, places). A place outside the group receives nothing."""

    loss: Line
    cost: Line
    relative: Line  # g
    shares: Array

    @property
    def linked(self) -> bool:
        return bool(self.shares.any())

    def outcome(self, choice: Choice) -> Allocation:
        factor = self._settled(Line(*(chosen(x, choice)[:, None] for x in (self.relative.value, self.relative.slope))))
        return Allocation(
            choice, factor, float(self.loss.of(choice, factor).sum()), float(self.cost.of(choice, factor).sum())
        )

    def seen_from(self, plan: Allocation) -> tuple[Array, Array]:
        """Each option's loss and cost, with all that it does to the others while they keep to this plan."""
        passed_on = chosen(self.relative.slope, plan.choice)
        spread = self._spread(passed_on)
        returning = np.diag(spread)[:, None]
        change = self.relative.at(plan.factor) - self.relative.of(plan.choice, plan.factor)[:, None]
        change /= np.maximum(1 - returning * (self.relative.slope - passed_on[:, None]), _LEAST_DAMPING)

        def charged(line: Line) -> Array:
            slope = chosen(line.slope, plan.choice)
            worth = (slope @ spread)[:, None] + returning * (line.slope - slope[:, None])
            return np.asarray(line.at(plan.factor) + worth * change)

        return charged(self.loss), charged(self.cost)

    def cheapest(self) -> Allocation:
        plans = [self.outcome(np.lexsort((self.loss.value, self.cost.value), axis=1)[:, 0])]
        for _step in range(_MOST_STEPS if self.linked else 0):
            plans.append(self.outcome(np.lexsort(self.seen_from(plans[-1]), axis=1)[:, 0]))
            if np.array_equal(plans[-1].choice, plans[-2].choice):
                break
        return min(plans, key=lambda plan: plan.cost)

    def good(self, amount: float, known: Sequence[Allocation] = ()) -> Allocation | None:
        """Quick, and never worse than an affordable plan among those `known`. None where the amount pays for none."""
        within = [plan for plan in known if affordable(plan.cost, amount)] or [self.cheapest()]
        start = min(within, key=lambda plan: (plan.loss, plan.cost))
        return self._improved(start, amount, good_choice, _MOST_STEPS) if affordable(start.cost, amount) else None

    def best(self, amount: float, known: Sequence[Allocation] = ()) -> Allocation | None:
        """Exact where there are no links."""
        start = self.good(amount, known)
        return start and self._improved(start, amount, best_choice, _MOST_EXACT_STEPS)

    def _improved(self, start: Allocation, amount: float, solve: _Solver, steps: int) -> Allocation:
        best = latest = start
        tried, margin = {start.choice.tobytes()}, 0.0
        for _step in range(steps if self.linked else 1):
            choice = solve(*self.seen_from(latest), amount - margin)
            if choice is None or choice.tobytes() in tried:
                break
            tried.add(choice.tobytes())
            latest = self.outcome(choice)
            if not affordable(latest.cost, amount):
                margin += (latest.cost - amount) * (len(tried) > 2)
            elif (latest.loss, latest.cost) < (best.loss, best.cost):
                gain, best = best.loss - latest.loss, latest
                if gain < _SMALL_GAIN * best.loss and solve is best_choice:
                    break
        return best

    def least_possible_loss(self, amount: float) -> float:
        least = self._settled(self.relative)
        relative = self.relative.at(least)
        above = relative - relative.min(axis=1, keepdims=True)
        spread = self._spread(self.relative.slope.min(axis=1))
        loss, cost = (
            line.at(least) + (line.slope.min(axis=1) @ spread)[:, None] * above for line in (self.loss, self.cost)
        )
        choice = best_choice(loss, cost, amount)
        return np.inf if choice is None else float(chosen(loss, choice).sum())

    def _settled(self, relative: Line) -> Array:
        """m, where each place takes its option with the least g."""
        factor = np.ones(len(self.shares))
        for _sweep in range(_MOST_SWEEPS if self.linked else 0):
            before, factor = factor, import_factors(self.shares, relative.at(factor).min(axis=1))
            if np.abs(factor - before).max() < 1e-12:
                break
        return factor

    def _spread(self, passed_on: Array) -> Array:
        """M, from each place's dg/dm."""
        if not self.linked:
            return self.shares
        return np.asarray(np.linalg.solve(np.eye(len(passed_on)) - self.shares.T * passed_on, self.shares.T), float)
