"""A budget's plan as one scenario, which the Plan page can show and edit."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from malaria_planner.app.tasks.budget import Budget
from malaria_planner.models.interventions.standard import SOURCE
from malaria_planner.models.planning.actions import package_actions
from malaria_planner.models.planning.scenario import Scenario


def scenario_of(budget: Budget, name: str) -> Scenario:
    """One action for each coverage, with the areas that get it. Work abroad becomes a share of each area's imports."""
    options, funded = budget.options, {source: budget.settings.abroad[source] for source in budget.funded_abroad}
    prevented = sum(
        (options.areas.outside[s] * work.prevented for s, work in funded.items()), np.zeros(len(budget.areas))
    )
    areas: defaultdict[tuple[str, float], list[str]] = defaultdict(list)
    for area, share in zip(budget.areas, prevented, strict=True):
        package = dict(area.changes)
        if share >= 0.005:
            package[SOURCE.name] = round(1 - (1 - area.package[SOURCE.name]) * (1 - float(share)), 2)
        for change in package.items():
            areas[change].append(area.area)
    for kept in options.kept:
        for change in kept.package.items():
            areas[change].append(kept.area.name)
    order = list(options.group.draws.interventions)
    actions = (
        replace(package_actions(dict([change]))[0], areas=tuple(areas[change]))
        for change in sorted(areas, key=lambda change: (order.index(change[0]), -change[1]))
    )
    return Scenario(name, tuple(actions))
