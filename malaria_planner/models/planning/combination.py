"""The cheapest combination of interventions that meets a target, or else the best that can be reached.

Every combination on a grid of coverages is run once, on a simulation made of medians. That gives its cost and ranks
its outcome. Those that nothing cheaper beats form a ladder, which is bisected with full runs.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.interventions.costs import Prices, is_priced
from malaria_planner.models.planning.actions import AppliedLever
from malaria_planner.models.planning.search import Goal, TargetReading
from malaria_planner.models.planning.spending import spending

_MOST_COMBINATIONS, _MOST_STIFF_COMBINATIONS = 2000, 64
_STEPS = (0.1, 0.15, 0.2, 0.3, 0.5, 1.0)  # of coverage; the finest that keeps within those counts is used
_STEPS_FOR_A_CASE = 3  # times coarser for what is paid by the case: cost and effect both rise evenly there


@dataclass(frozen=True)
class Combination:
    """`is_cheapest` is false where it holds everything possible, because nothing with a price was enough."""

    levers: tuple[AppliedLever, ...]
    reading: TargetReading
    is_cheapest: bool


def best_combination(
    goal: Goal,
    others: Sequence[AppliedLever],
    candidates: Sequence[AppliedLever],
    prices: Prices,
    progress: Progress = SILENT,
) -> Combination:
    """`candidates` are interventions that never lower a coverage. They are added to `others`."""
    situation = goal.situation
    model = situation.ensemble.model
    priced = [each for each in candidates if is_priced(each.lever.intervention, model, situation.today, prices)]
    grid = _grid(goal, priced)
    ladder = grid[_ladder(goal, others, priced, grid, prices, progress.part(0, 0.2))]

    def tried(rung: int) -> Combination:
        levers = tuple(each.at(float(share)) for each, share in zip(priced, ladder[rung], strict=True) if share)
        return Combination(levers, goal.read([*others, *levers], progress.part(0.5, 0.5)), True)

    found = tried(enough := len(ladder) - 1)
    if not found.reading.met:
        unpriced = [each for each in candidates if each not in priced]
        return _with_unpriced(goal, others, replace(found, is_cheapest=False), unpriced, progress.part(0.5, 1))
    too_little = -1
    while enough - too_little > 1:
        trial = tried(middle := (enough + too_little) // 2)
        if trial.reading.met:
            found, enough = trial, middle
        else:
            too_little = middle
    return found


def _with_unpriced(
    goal: Goal, others: Sequence[AppliedLever], best: Combination, unpriced: Sequence[AppliedLever], progress: Progress
) -> Combination:
    """Adds all that the programme can do itself, and then as little work elsewhere as is enough."""
    today, known = goal.situation.today, goal.situation.effects.interventions
    elsewhere = [each for each in unpriced if known[each.lever.intervention].elsewhere]
    if own := [each.at(each.lever.main.usual[1]) for each in unpriced if each not in elsewhere]:
        levers = (*best.levers, *own)
        best = Combination(levers, goal.read([*others, *levers], progress.part(0, 0.2)), False)
    for each in elsewhere:
        neutral = today.central(known[each.lever.intervention])
        found = goal.smallest_setting([*others, *best.levers], each, neutral, best.reading, progress.part(0.2, 1))
        if found.setting != neutral:
            best = Combination((*best.levers, each.at(found.setting)), found.reading, False)
    return best


def _grid(goal: Goal, levers: Sequence[AppliedLever]) -> Array:
    """(combinations, levers) of coverage, where zero leaves an intervention as it is."""
    situation = goal.situation
    most = _MOST_STIFF_COMBINATIONS if situation.ensemble.model.stiff else _MOST_COMBINATIONS

    def levels(each: AppliedLever, step: float) -> list[float]:
        intervention = situation.effects.interventions[each.lever.intervention]
        by_case = intervention.price is not None and intervention.price.per == "case"
        down = np.arange(each.lever.main.usual[1], 0, -step * (_STEPS_FOR_A_CASE if by_case else 1)).round(2)
        return [0.0, *down[down > situation.today.coverage.get(intervention.name, 0.0)]]

    options = [[levels(each, step) for each in levers] for step in _STEPS]
    chosen = next((each for each in options if np.prod([len(own) for own in each]) <= most), options[-1])
    return np.array(list(itertools.product(*chosen)))


def _ladder(
    goal: Goal,
    others: Sequence[AppliedLever],
    levers: Sequence[AppliedLever],
    grid: Array,
    prices: Prices,
    progress: Progress,
) -> list[int]:
    """Rows of the grid from the cheapest up, each with fewer cases than all before it."""
    columns = goal.situation.central().take([0] * len(grid))
    applied = [*others, *(each.at(shares) for each, shares in zip(levers, grid.T, strict=True))]
    projection = columns.run(applied, goal.year, progress)
    costs = spending(columns, applied, projection, prices, goal.population)
    order = np.argsort(np.sum([cost.sum(axis=0) for cost in costs.values() if cost is not None], axis=0), kind="stable")
    cases = goal.cases_that_count(projection)[order]
    better = cases < np.minimum.accumulate(np.concatenate([[np.inf], cases[:-1]]))
    return [int(row) for row in order[better]]
