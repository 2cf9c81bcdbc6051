"""One option for each area, with the least loss that the money allows: a multiple-choice knapsack.

    minimise Σ loss[a, p] x[a, p]   with   Σ cost[a, p] x[a, p] ≤ amount,   Σ_p x[a, p] = 1,   x in {0, 1}

For any price λ ≥ 0 of money, no answer is below Σ_a min_p (loss + λ cost) - λ amount. An option whose loss + λ cost
exceeds its area's least by more than the gap between that bound and a known answer is in no best answer. Dropping
those leaves SciPy's `milp` a small problem with the same answer.

The gap is wide where one large area's next step is just out of reach. So the problem is first split a few times into
the answers with such a step and those without, and each part gets its own λ and bound.

Arrays are (areas, options). An area with fewer options repeats one.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from malaria_planner.base.numbers import Array

Choice: TypeAlias = NDArray[np.intp]  # each area's option
Scalar = TypeVar("Scalar", bound=np.generic)

_ROUNDING = 1e-10  # of a sum of costs
_SOLVER_SCALE = 1e3  # the solver's tolerances are absolute, at about 1e-6
_HALVINGS = 24
_QUICK_SPLITS, _QUICK_GAP = 4, 2e-3  # the gap is a share of the loss
_EXACT_SPLITS, _EXACT_GAP = 16, 1e-4
_STANDARD_OUTPUT = 1
_one_solver = threading.Lock()


def chosen(table: NDArray[Scalar], choice: Choice) -> NDArray[Scalar]:
    return table[np.arange(len(choice)), choice]


def affordable(cost: float, amount: float) -> bool:
    return cost <= amount + _ROUNDING * abs(amount)


@dataclass(frozen=True)
class _Part:
    """The answers that use only the `allowed` options."""

    allowed: NDArray[np.bool_]
    bound: float
    excess: Array  # each option's loss + λ cost, above its area's least
    within: Choice  # the areas' own choices at λ
    area: int  # whose next step is out of reach


def good_choice(loss: Array, cost: Array, amount: float) -> Choice | None:
    """Quick, and mostly within a few thousandths of the best. None where even the cheapest options cost too much."""
    options, loss, cost = _worth_their_cost(loss, cost)
    known, _parts = _searched(loss, cost, amount, _QUICK_SPLITS, _QUICK_GAP)
    return None if known is None else chosen(options, known)


def best_choice(loss: Array, cost: Array, amount: float) -> Choice | None:
    """Exact. Of two options with one loss, the cheaper is taken."""
    options, loss, cost = _worth_their_cost(loss, cost)
    known, parts = _searched(loss, cost, amount, _EXACT_SPLITS, _EXACT_GAP)
    if known is None:
        return None
    reached = chosen(loss, known).sum()
    gap = reached - min(part.bound for part in parts)
    in_doubt = np.any([part.excess <= (reached - part.bound) * (1 + 1e-9) for part in parts], axis=0)
    in_doubt &= _efficient(loss, cost)
    in_doubt[np.arange(len(known)), known] = True
    if gap > 0 and in_doubt.sum() > len(known):
        found = _solved(loss, cost, amount, in_doubt, known, gap)
        known = found if chosen(loss, found).sum() < reached else known
    return chosen(options, known)


def price_of_money(loss: Array, cost: Array, amount: float) -> float:
    """The least λ at which the areas, each minimising loss + λ cost, stay within the amount."""
    return _prices_around(loss, cost, amount, np.ones(loss.shape, dtype=bool))[1]


def _prices_around(loss: Array, cost: Array, amount: float, allowed: NDArray[np.bool_]) -> tuple[float, float]:
    """Just below that λ, and at it."""
    open_loss, areas = np.where(allowed, loss, np.inf), np.arange(len(loss))

    def within(price: float) -> bool:
        return affordable(cost[areas, (open_loss + price * cost).argmin(axis=1)].sum(), amount)

    usual = float((np.ptp(loss, axis=1).sum() or 1.0) / (np.ptp(cost, axis=1).sum() or 1.0))
    low, high = usual * 1e-12, usual * 1e12
    if within(low):
        return low, low
    for _halving in range(_HALVINGS):
        middle = (low * high) ** 0.5
        low, high = (low, middle) if within(middle) else (middle, high)
    return low, high


def _part(loss: Array, cost: Array, amount: float, allowed: NDArray[np.bool_]) -> _Part | None:
    if not affordable(np.where(allowed, cost, np.inf).min(axis=1).sum(), amount):
        return None
    low, price = _prices_around(loss, cost, amount, allowed)
    cheaper, priced = (np.where(allowed, loss + each * cost, np.inf) for each in (low, price))
    within, least = priced.argmin(axis=1), priced.min(axis=1)
    step = chosen(cost, cheaper.argmin(axis=1)) - chosen(cost, within)
    bound = least.sum() - price * (amount if step.any() else chosen(cost, within).sum())
    return _Part(allowed, float(bound), priced - least[:, None], within, int(step.argmax()))


def _searched(loss: Array, cost: Array, amount: float, splits: int, gap: float) -> tuple[Choice | None, list[_Part]]:
    """The best answer seen, and parts that together hold every answer."""
    if (whole := _part(loss, cost, amount, np.ones(loss.shape, dtype=bool))) is None:
        return None, []
    parts, known = [whole], _topped_up(loss, cost, amount, whole.within)
    for _split in range(splits):
        parts.sort(key=lambda part: part.bound)
        weakest, reached = parts[0], chosen(loss, known).sum()
        spent = chosen(cost, weakest.within)
        beyond = cost[weakest.area] > spent[weakest.area] + amount - spent.sum()
        if reached - weakest.bound <= gap * abs(reached) or not np.any(beyond & weakest.allowed[weakest.area]):
            break
        del parts[0]
        for side in (beyond, ~beyond):
            allowed = weakest.allowed.copy()
            allowed[weakest.area] &= side
            if part := _part(loss, cost, amount, allowed):
                parts.append(part)
                if part.bound < reached:
                    tried = _topped_up(loss, cost, amount, part.within)
                    known = min(known, tried, key=lambda choice: chosen(loss, choice).sum())
    return known, parts


def _worth_their_cost(loss: Array, cost: Array) -> tuple[NDArray[np.intp], Array, Array]:
    """Each area's efficient options, with their loss and cost."""
    efficient = _efficient(loss, cost)
    counts = efficient.sum(axis=1, keepdims=True)
    first = np.argsort(~efficient, axis=1, kind="stable")
    options = np.take_along_axis(first, np.minimum(np.arange(counts.max()), counts - 1), axis=1)
    return options, np.take_along_axis(loss, options, axis=1), np.take_along_axis(cost, options, axis=1)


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
                integrality=np.ones(len(areas), dtype=int),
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
