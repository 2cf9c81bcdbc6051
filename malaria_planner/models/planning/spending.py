"""What a scenario costs in each year of its projection."""

from collections.abc import Sequence

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.ensemble import Projection
from malaria_planner.models.interventions.costs import Prices, yearly_costs
from malaria_planner.models.planning.actions import AppliedLever
from malaria_planner.models.planning.projecting import STEPS_A_YEAR, Situation


def spending(
    situation: Situation, levers: Sequence[AppliedLever], projection: Projection, prices: Prices, population: float
) -> dict[str, Array | None]:
    """(years, draws) by the intervention's name, with the care of cases. None for what is used but has no price."""
    cases = projection.mean_reported("local") + projection.mean_reported("imported")
    today, draws = situation.effects.coverage_today(situation.today), situation.effects.count
    times = (np.arange(len(cases) * STEPS_A_YEAR) + 0.5) / STEPS_A_YEAR
    packages = [situation.package(levers, time) for time in times]
    coverage = dict(today)
    for name in {name for package in packages for name in package}:
        steps = np.array([np.broadcast_to(package.get(name, today[name]), draws) for package in packages])
        coverage[name] = steps.reshape(len(cases), STEPS_A_YEAR, draws).mean(axis=1)
    costs = yearly_costs(situation.ensemble.model, situation.today, coverage, prices, population, cases)
    return {name: None if cost is None else np.broadcast_to(cost, (len(cases), draws)) for name, cost in costs.items()}
