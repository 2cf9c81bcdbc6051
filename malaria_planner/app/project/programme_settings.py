"""What the project keeps of today's programme, with the user's own prices and effects."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from malaria_planner.base.fields import AreaName
from malaria_planner.models.interventions.costs import Prices
from malaria_planner.models.interventions.effects import with_own_range
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.interventions.standard import STANDARD

ALL_AREAS = ""


@dataclass(frozen=True)
class ProgrammeSettings:
    """`general` holds wherever an area gives no value of its own."""

    general: Programme = field(default_factory=Programme)
    areas: dict[AreaName, Programme] = field(default_factory=dict)
    prices: Prices = field(default_factory=Prices)
    effects: dict[str, tuple[float, float]] = field(default_factory=dict)  # the lowest and highest value, by name
    refused: tuple[str, ...] = ()  # why the last import left values out; these go at the next edit
    doubts: tuple[str, ...] = ()  # its other warnings

    def of(self, area: str) -> Programme:
        return self.areas[area].over(self.general) if area in self.areas else self.general

    def own(self, area: str) -> Programme:
        """What was given for this area itself, or for `ALL_AREAS`."""
        return self.general if area == ALL_AREAS else self.areas.get(area, Programme())

    def with_own(self, area: str, programme: Programme) -> ProgrammeSettings:
        programme.check()
        edited = replace(self, refused=(), doubts=())
        if area == ALL_AREAS:
            return replace(edited, general=programme)
        return replace(
            edited, areas={name: own for name, own in (self.areas | {area: programme}).items() if own != Programme()}
        )

    def with_added(self, given: Mapping[str, Programme]) -> ProgrammeSettings:
        """Values that are given replace those before, and the rest stay."""
        settings = self
        for area, programme in given.items():
            settings = settings.with_own(area, programme.over(settings.own(area)))
        return settings

    def check(self) -> None:
        for effect in (effect for each in STANDARD.values() for effect in each.effects):
            with_own_range(effect, self.effects)
