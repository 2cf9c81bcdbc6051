"""All the packages that each area may have, with what they bring and cost. No amount is needed yet."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from malaria_planner.app.project.budget_settings import BudgetSettings
from malaria_planner.app.project.inputs import BudgetInputs
from malaria_planner.app.project.programme_settings import ProgrammeSettings
from malaria_planner.app.runtime.cores.sharing import on_all_cores
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.linked_areas import LinkedAreas, UnfittedArea, linked_areas
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.budget.allocation import Allocation
from malaria_planner.models.budget.area_runs import AreaRuns
from malaria_planner.models.budget.group import Group, OutsideWork
from malaria_planner.models.budget.menu import Member
from malaria_planner.models.budget.packages import Limits, packages_within
from malaria_planner.models.declaration import Model
from malaria_planner.models.interventions.costs import is_priced, quantities, yearly_costs
from malaria_planner.models.interventions.effects import EffectDraws
from malaria_planner.models.interventions.intervention import Intervention
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.interventions.standard import interventions_of

# The groups of simulations in each area's response: all areas share the first number, but each gets the second.
_GROUPS_IN_ALL, _FEWEST_GROUPS = 6000, 120


@dataclass(frozen=True)
class KeptArea:
    """It cannot be fitted, so it keeps today's programme but for the user's fixed choices."""

    area: UnfittedArea
    today: dict[str, float]  # every coverage
    package: dict[str, float]  # what changes
    coverage: dict[str, float]
    quantities: dict[str, float | None]
    costs: dict[str, float | None]  # what is paid for each person is None where the population is unknown
    cost_today: float

    @property
    def cost(self) -> float:
        return sum(cost or 0.0 for cost in self.costs.values())


@dataclass(frozen=True, eq=False)
class Options:
    model: Model
    areas: LinkedAreas
    group: Group
    kept: tuple[KeptArea, ...]
    abroad: tuple[str, ...]  # the sources of `group.outside`
    unmatched_abroad: tuple[str, ...]  # those that the recent data do not name
    spraying_unknown: tuple[str, ...]  # the areas whose spraying today is a guess

    @property
    def cost_today(self) -> float:
        return self.group.today.cost + sum(kept.cost_today - kept.cost for kept in self.kept)

    @cached_property
    def cheapest(self) -> Allocation:
        return self.group.problem.cheapest()

    @cached_property
    def nearest_today(self) -> Allocation:
        """Today's programme, where the limits permit it."""
        return self.group.problem.outcome(np.zeros(len(self.group.shares), dtype=np.intp))


_runs: Memo[tuple[AreaRuns, ...]] = Memo(2)
_options: Memo[Options] = Memo(2)


def buyable(model: Model, programme: ProgrammeSettings) -> dict[str, Intervention]:
    """The interventions that have a price, and that at least one area can use."""
    programmes = [programme.general, *map(programme.of, programme.areas)]
    return {
        name: each
        for name, each in interventions_of(model).items()
        if each.control and any(_can_buy(each, model, today, programme) for today in programmes)
    }


def _can_buy(each: Intervention, model: Model, today: Programme, programme: ProgrammeSettings) -> bool:
    return bool(each.price) and today.allows(each) and is_priced(each.name, model, today, programme.prices)


def budget_options(inputs: BudgetInputs, progress: Progress = SILENT) -> Options:
    inputs.settings.check()
    key = replace(inputs, settings=replace(inputs.settings, amount=None, target=None, on_a_guess=False))
    return _options.get(key, lambda: _weighed(inputs, progress), progress)


def _weighed(inputs: BudgetInputs, progress: Progress) -> Options:
    settings, programme = inputs.settings, inputs.programme
    areas = linked_areas(inputs.baseline, settings.years, progress.part(0, 0.7))
    first = areas.fitted[0].ensemble
    model, draws = first.model, EffectDraws.of(first.model, first.draws, programme.effects)
    if not buyable(model, programme):
        raise PlannerError(_("{model} has no interventions with a price to choose from.").format(model=model.title))
    groups, with_chance = max(_GROUPS_IN_ALL // len(areas.fitted), _FEWEST_GROUPS), settings.aim == "free"
    runs = _runs.get(
        (areas, settings.years, with_chance),
        lambda: tuple(AreaRuns(area.ensemble, settings.years, with_chance, groups) for area in areas.fitted),
    )
    members = [
        Member(
            own,
            programme.of(area.name),
            area.population,
            _packages(model, area.name, settings, programme, area.only_relapses, alone=len(runs) == 1),
        )
        for area, own in zip(areas.fitted, runs, strict=True)
    ]
    kept = tuple(_kept(model, area, settings, programme) for area in areas.unfitted)
    abroad = {name: work for name, work in settings.abroad.items() if name in areas.outside}
    group = Group(
        members,
        areas.shares,
        [OutsideWork(areas.outside[name], work.prevented, work.cost) for name, work in abroad.items()],
        sum(area.cost for area in kept),
        draws,
        programme.prices,
        settings.aim,
        progress.part(0.7, 1, _("Comparing the packages for each area")),
        on_all_cores,
    )
    names = (*(area.name for area in areas.fitted), *(area.name for area in areas.unfitted))
    unknown = tuple(name for name in names if not programme.of(name).knows_spraying)
    unmatched = tuple(name for name in settings.abroad if name not in abroad)
    return Options(model, areas, group, kept, tuple(abroad), unmatched, unknown)


def _packages(
    model: Model,
    area: str,
    settings: BudgetSettings,
    programme: ProgrammeSettings,
    keeps_control: bool = False,
    alone: bool = False,
) -> tuple[dict[str, float], ...]:
    """With `keeps_control`, today's vector control is a floor, unless the user gives another."""
    known, today, own = interventions_of(model), programme.of(area), settings.limits_of(area)
    on_sale = {name: each for name, each in known.items() if _can_buy(each, model, today, programme)}

    def shares(limits: Mapping[str, float | None]) -> dict[str, float]:
        usable = {name: share for name, share in limits.items() if name in on_sale}
        return {name: today.central(known[name]) if share is None else share for name, share in usable.items()}

    allowed = tuple(name for name in on_sale if settings.allowed is None or name in settings.allowed)
    kept = dict.fromkeys(name for name, each in known.items() if keeps_control and each.vector_control)
    return packages_within(Limits(allowed, shares(own.fixed), shares({**kept, **own.floors})), today, on_sale, alone)


def _kept(model: Model, area: UnfittedArea, settings: BudgetSettings, programme: ProgrammeSettings) -> KeptArea:
    today, people = programme.of(area.name), area.population or np.nan
    (package,) = _packages(model, area.name, replace(settings, allowed=()), programme)

    def known(amounts: Mapping[str, float | None]) -> dict[str, float | None]:
        return {name: None if amount is None or np.isnan(amount) else amount for name, amount in amounts.items()}

    planned, now = (
        known(yearly_costs(model, today, each, programme.prices, people, area.recent_cases)) for each in (package, {})
    )
    needed = known(quantities(model, today, package, people, area.recent_cases))
    coverage = {name: today.central(each) for name, each in interventions_of(model).items() if each.price}
    return KeptArea(
        area, coverage, package, coverage | package, needed, planned, sum(cost or 0.0 for cost in now.values())
    )
