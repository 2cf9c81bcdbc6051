"""What each scenario of a comparison costs, against today's programme."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from malaria_planner.app.tasks.comparison import NOTICEABLE, Compared, Comparison
from malaria_planner.app.tasks.plan_start import PlanStart
from malaria_planner.base.numbers import Array, Band
from malaria_planner.models.interventions.costs import Prices
from malaria_planner.models.interventions.standard import SPRAYING
from malaria_planner.models.planning.actions import AppliedLever
from malaria_planner.models.planning.spending import spending

OTHER = "other"  # names the cost that the user typed for a scenario


@dataclass(frozen=True)
class Costing:
    """Yearly means over the comparison's first years, but for `first_year`. Its items are medians, by name.

    `extra` is against business as usual. It is None where the scenario changes something that has no price.
    `guessed` names the figures that rest on today's spraying, where that is not given.
    """

    items: Mapping[str, float | None]
    first_year: Mapping[str, float | None]
    whole: float
    extra: Band | None
    per_local_case: Band | None
    guessed: frozenset[Literal["whole", "extra"]]


def costings(comparison: Comparison, prices: Prices) -> tuple[Costing, ...]:
    """For each row."""
    spent = [_spent(comparison, row, prices) for row in comparison.rows]
    years, usual = comparison.near_years, _total(spent[0])
    found = []
    for row, own in zip(comparison.rows, spent, strict=True):
        difference = (_total(own) - usual)[:years].sum(axis=0)
        is_known = row.scenario.yearly_cost is not None or _is_priced(row.outlook.levers, own)
        items = {name: None if c is None else float(np.median(c[:years].mean(axis=0))) for name, c in own.items()}
        found.append(
            Costing(
                items,
                {name: None if cost is None else float(np.median(cost[0])) for name, cost in own.items()},
                sum(filter(None, items.values())),
                Band.of(difference / years) if is_known else None,
                _for_each(difference, comparison.averted(row, "local", years=years)) if is_known else None,
                _guessed(comparison, row),
            )
        )
    return tuple(found)


def _guessed(comparison: Comparison, row: Compared) -> frozenset[Literal["whole", "extra"]]:
    situation, levers = comparison.start.situation, row.outlook.levers
    if situation.today.knows_spraying or not comparison.is_priced:
        return frozenset()
    if SPRAYING.name not in situation.package(levers):
        return frozenset({"whole"})
    return frozenset({"extra"} if SPRAYING.name in situation.package(levers, 0.0) else {"whole", "extra"})


def typed_cost_per_case(comparison: Comparison, row: Compared) -> Band | None:
    """The scenario's own cost, over the local and imported cases averted in the whole plan."""
    if row.scenario.yearly_cost is None:
        return None
    return _for_each(_typed_cost(comparison, row).sum(), comparison.averted(row, "local", "imported"))


def extra_cost(
    start: PlanStart, before: Sequence[AppliedLever], after: Sequence[AppliedLever], prices: Prices, years: int
) -> float | None:
    """A year's mean, from one simulation made of medians."""
    central = start.situation.central()
    old, new = (spending(central, own, central.run(own, years), prices, start.population) for own in (before, after))
    added = [applied for applied in after if applied.action not in [each.action for each in before]]
    return float((_total(new) - _total(old)).mean()) if _is_priced(added, new) else None


def _spent(comparison: Comparison, row: Compared, prices: Prices) -> dict[str, Array | None]:
    start, run = comparison.start, row.outlook
    spent = (
        spending(start.situation, run.levers, run.projection, prices, start.population) if comparison.is_priced else {}
    )
    return spent if row.scenario.yearly_cost is None else spent | {OTHER: _typed_cost(comparison, row)}


def _typed_cost(comparison: Comparison, row: Compared) -> Array:
    levers, years = row.outlook.levers, range(1, comparison.horizon + 1)
    paid = np.array([[any(applied.action.acts_in(year) for applied in levers)] for year in years])
    return np.where(paid, row.scenario.yearly_cost or 0.0, 0.0)


def _total(spent: Mapping[str, Array | None]) -> Array:
    return sum((cost for cost in spent.values() if cost is not None), np.zeros((1, 1)))


def _is_priced(levers: Sequence[AppliedLever], spent: Mapping[str, Array | None]) -> bool:
    """What happens to a programme, such as a surge, costs nothing in itself."""

    def has_price(applied: AppliedLever) -> bool:
        lever = applied.lever
        return spent.get(lever.intervention) is not None if lever.control else not lever.nominal

    return bool(spent) and all(map(has_price, levers))


def _for_each(cost: float | Array, averted: Array) -> Band | None:
    """None where nothing is averted. The median alone where the range reaches no benefit."""
    cost, averted = np.broadcast_arrays(cost, averted)
    if (band := Band.of(averted)).median < NOTICEABLE:
        return None
    middle = float(np.median(cost)) / band.median
    if band.low <= 0:
        return Band(middle, middle, middle)
    each = Band.of(cost[averted > 0] / averted[averted > 0])
    return Band(middle, min(each.low, middle), max(each.high, middle))
