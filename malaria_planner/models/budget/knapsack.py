"""One option for each area, with the least loss that the money allows: a multiple-choice knapsack.

    minimise Σ loss[a, p] x[a, p]   with   Σ cost[a, p] x[a, p] ≤ amount,   Σ_p x[a, p] = 1,   x in {0, 1}

For any price λ ≥ 0 of money, no answer is below Σ_a min_p (loss + λ cost) - λ amount. An option whose loss + λ cost
exceeds its area's least by more than the gap between that bound and a known answer is in no best answer. Dropping
those leaves SciPy's `milp` a small problem with the same answer.

Arrays are (areas, options). An area with fewer options repeats one.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from malaria_planner.base.numbers import Array

Choice: TypeAlias = NDArray[np.intp]  # each area's option

_ROUNDING = 1e-10  # of a sum of costs
_SOLVER_SCALE = 1e3  # the solver's tolerances are absolute, at about 1e-6
_HALVINGS = 30
_STANDARD_OUTPUT = 1
_one_solver = threading.Lock()


def chosen(table: Array, choice: Choice) -> Array:
    return table[np.arange(len(choice)), choice]


def affordable(cost: float, amount: float) -> bool:
    return cost <= amount + _ROUNDING * abs(amount)


def good_choice(loss: Array, cost: Array, amount: float) -> Choice | None:
    """Quick, and mostly within a hundredth of the best. None where even the cheapest options cost too much."""
    if not affordable(cost.min(axis=1).sum(), amount):
        return None
    return _topped_up(loss, cost, amount, np.argmin(loss + price_of_money(loss, cost, amount) * cost, axis=1))


def best_choice(loss: Array, cost: Array, amount: float) -> Choice | None:
    """Exact. Of two options with one loss, the cheaper is taken."""
    known = good_choice(loss, cost, amount)
    if known is None:
        return None
    price = price_of_money(loss, cost, amount)
    priced = loss + price * cost
    least = priced.min(axis=1)
    gap = chosen(loss, known).sum() - (least.sum() - price * amount)
    worth_weighing = _efficient(loss, cost) & (priced - least[:, None] <= gap * (1 + 1e-9))
    worth_weighing[np.arange(len(known)), known] = True
    if gap <= 0 or worth_weighing.sum() == len(known):
        return known
    found = _solved(loss, cost, amount, worth_weighing, known, gap)
    return found if chosen(loss, found).sum() < chosen(loss, known).sum() else known


def price_of_money(loss: Array, cost: Array, amount: float) -> float:
    """The least λ at which the areas, each minimising loss + λ cost, stay within the amount."""

    def within(price: float) -> bool:
        return affordable(chosen(cost, np.argmin(loss + price * cost, axis=1)).sum(), amount)

    usual = (np.ptp(loss, axis=1).sum() or 1.0) / (np.ptp(cost, axis=1).sum() or 1.0)
    low, high = usual * 1e-12, usual * 1e12
    if within(low):
        return float(low)
    for _halving in range(_HALVINGS):
        middle = np.sqrt(low * high)
        low, high = (low, middle) if within(middle) else (middle, high)
    return float(high)


def _efficient(loss: Array, cost: Array) -> NDArray[np.bool_]:
    """The options that have a lower loss than every cheaper one."""
    order = np.lexsort((loss, cost), axis=1)
    ranked = np.take_along_axis(loss, order, axis=1)
    better = np.ones(loss.shape, dtype=bool)
    better[:, 1:] = ranked[:, 1:] < np.minimum.accumulate(ranked, axis=1)[:, :-1]
    efficient = np.empty_like(better)
    np.put_along_axis(efficient, order, better, axis=1)
    return efficient


def _topped_up(loss: Array, cost: Array, amount: float, start: Choice) -> Choice:
    """Spends what is left on the largest single gain, again and again."""
    choice = start.copy() if affordable(chosen(cost, start).sum(), amount) else np.argmin(cost, axis=1)
    while True:
        spent = chosen(cost, choice)
        gain = np.where(cost - spent[:, None] <= amount - spent.sum(), chosen(loss, choice)[:, None] - loss, 0.0)
        area = int(np.argmax(gain.max(axis=1)))
        if gain[area].max() <= 0:
            return choice
        choice[area] = np.argmin(np.where(gain[area] == gain[area].max(), cost[area], np.inf))


def _solved(loss: Array, cost: Array, amount: float, weighed: NDArray[np.bool_], known: Choice, gap: float) -> Choice:
    """Losses and costs are taken from those of the known answer, which keeps the solver's numbers small."""
    from scipy import optimize, sparse

    areas, options = np.nonzero(weighed & (weighed.sum(axis=1) > 1)[:, None])
    extra_loss = loss[areas, options] - chosen(loss, known)[areas]
    extra_cost = cost[areas, options] - chosen(cost, known)[areas]
    unit = (np.abs(extra_cost).max() or 1.0) / _SOLVER_SCALE
    left = amount * (1 + _ROUNDING) - chosen(cost, known).sum()
    rows = np.unique(areas, return_inverse=True)[1]
    one_each = optimize.LinearConstraint(sparse.csr_array((np.ones(len(rows)), (rows, np.arange(len(rows))))), 1, 1)
    # The solver may overspend by its tolerance. It is then asked again with that much less.
    for margin in (0.0, 1e-5, 1e-2):
        within = optimize.LinearConstraint(extra_cost[None] / unit, ub=left / unit - margin)
        with _without_standard_output():
            result = optimize.milp(
                extra_loss * _SOLVER_SCALE / gap,
                constraints=[one_each, within],
                integrality=np.ones(len(areas)),
                bounds=optimize.Bounds(0, 1),
                options={"mip_rel_gap": 0.0, "presolve": False},
            )
        if result.x is None:
            break
        choice, taken = known.copy(), result.x > 0.5
        choice[areas[taken]] = options[taken]
        if affordable(chosen(cost, choice).sum(), amount):
            return choice
    return known


@contextmanager
def _without_standard_output() -> Iterator[None]:
    """The solver in SciPy 1.17 prints a stray line now and then, whatever its options, which would spoil JSON."""
    with _one_solver:
        try:
            kept = os.dup(_STANDARD_OUTPUT)
        except OSError:  # a windowed program has none
            kept = None
        if kept is not None:
            with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), _STANDARD_OUTPUT)
        try:
            yield
        finally:
            if kept is not None:
                os.dup2(kept, _STANDARD_OUTPUT)
                os.close(kept)
