"""What the project keeps of the Budget page."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.fields import AreaName, NonNegative, Share, Within
from malaria_planner.base.language import _
from malaria_planner.models.budget.packages import Aim
from malaria_planner.models.planning.chance import CLEAR_YEARS

MOST_BUDGET_YEARS = 10
EVERY_AREA = ""


@dataclass(frozen=True)
class AreaLimits:
    """Coverage by the intervention's name. None stands for today's."""

    fixed: dict[str, Share | None] = field(default_factory=dict)
    floors: dict[str, Share | None] = field(default_factory=dict)

    def over(self, general: AreaLimits) -> AreaLimits:
        """An area's own limit on an intervention replaces the general one, of either kind."""

        def others(limits: Mapping[str, float | None]) -> dict[str, float | None]:
            return {name: share for name, share in limits.items() if name not in self.fixed | self.floors}

        return AreaLimits(others(general.fixed) | self.fixed, others(general.floors) | self.floors)


@dataclass(frozen=True)
class WorkAbroad:
    """The user's own figures for one source outside the province."""

    prevented: Share
    cost: NonNegative  # a year


@dataclass(frozen=True)
class BudgetSettings:
    amount: NonNegative | None = None  # a year; None for the cost of today's programme
    allowed: tuple[str, ...] | None = None  # what may change; None for all that has a price
    aim: Aim = "cases"
    years: Annotated[int, Within(1, MOST_BUDGET_YEARS)] = 3
    target: NonNegative | None = None  # local cases a year, or areas free
    general: AreaLimits = field(default_factory=AreaLimits)
    areas: dict[AreaName, AreaLimits] = field(default_factory=dict)
    abroad: dict[str, WorkAbroad] = field(default_factory=dict)  # by the source's name
    on_a_guess: bool = False  # the user chose to go on without giving today's spraying

    def limits_of(self, area: str) -> AreaLimits:
        return self.areas.get(area, AreaLimits()).over(self.general)

    def own_limits(self, area: str) -> AreaLimits:
        return self.general if area == EVERY_AREA else self.areas.get(area, AreaLimits())

    def with_limits(self, area: str, limits: AreaLimits) -> BudgetSettings:
        if area == EVERY_AREA:
            return replace(self, general=limits)
        areas = {name: own for name, own in (self.areas | {area: limits}).items() if own != AreaLimits()}
        return replace(self, areas=areas)

    def with_aim(self, aim: Aim) -> BudgetSettings:
        """A target is in the aim's own unit, so it does not carry over."""
        if aim == self.aim:
            return self
        return replace(self, aim=aim, target=None, years=max(self.years, CLEAR_YEARS if aim == "free" else 1))

    def check(self) -> None:
        if self.aim == "free" and self.years < CLEAR_YEARS:
            raise PlannerError(_("An area is free after 3 years with no indigenous case. Plan for 3 years or more."))
