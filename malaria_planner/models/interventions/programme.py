"""What a programme does today in one area, and what is known of its mosquitoes."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import significant
from malaria_planner.models.interventions.feeding_cycle import USUAL_VECTOR, VECTORS, Vector
from malaria_planner.models.interventions.intervention import Intervention
from malaria_planner.models.interventions.standard import SOURCE, SPRAYING

UNKNOWN_SPRAYING = (0.2, 0.9)  # the range assumed where today's coverage is not given
LEAST_INDOOR_BITING = 0.3  # assumed: the low end of the range where the share is not given


@dataclass(frozen=True)
class Programme:
    """What is missing from `coverage`, empty or None was not given.

    Spraying that is not given is drawn from a wide range. Any other coverage that is not given counts as none.
    """

    coverage: dict[str, float] = field(default_factory=dict)
    vector: str = ""
    indoor_biting: float | None = None
    few_breeding_sites: bool | None = None
    travellers: float | None = None  # who enter in a year

    @property
    def main_vector(self) -> Vector:
        return VECTORS[self.vector or USUAL_VECTOR]

    @property
    def knows_spraying(self) -> bool:
        return SPRAYING.name in self.coverage

    def central(self, intervention: Intervention) -> float:
        """Today's coverage as one number."""
        name = intervention.name  # another core has a copy of the intervention, so only its name tells which it is
        return self.coverage.get(name, sum(UNKNOWN_SPRAYING) / 2 if name == SPRAYING.name else 0.0)

    def allows(self, intervention: Intervention) -> bool:
        """Larviciding needs an area that is marked as suitable, or that has it today."""
        suitable = self.few_breeding_sites or self.central(intervention) > 0
        return suitable or not intervention.needs_few_breeding_sites

    def over(self, general: Programme) -> Programme:
        """With whatever is not given here taken from `general`."""
        given = {each.name: value for each in fields(self) if (value := getattr(self, each.name)) not in (None, "")}
        return replace(general, **{**given, "coverage": general.coverage | self.coverage})

    def check(self) -> None:
        check_coverage(self.coverage)
        if self.coverage.get(SOURCE.name) == 1:
            raise PlannerError(_("Today's work at the source cannot prevent all imports. Give a share under 100%."))
        if self.vector and self.vector not in VECTORS:
            message = _("There are no values for the vector “{name}”. Choose the most similar of: {names}.")
            raise PlannerError(message.format(name=self.vector, names=", ".join(VECTORS)))
        if self.indoor_biting is not None:
            check_share(_("Bites indoors"), self.indoor_biting)
        if self.travellers is not None and not 0 <= self.travellers < math.inf:
            message = _("The number of travellers cannot be {value}. Give zero or more.")
            raise PlannerError(message.format(value=significant(self.travellers, 6)))


def check_coverage(coverage: Mapping[str, float]) -> None:
    for name, share in coverage.items():
        check_share(_("Coverage of {name}").format(name=name), share)


def check_share(name: str, share: float) -> None:
    if not 0 <= share <= 1:
        message = _("{name} cannot be {value}%. Give a share from 0% to 100%.")
        raise PlannerError(message.format(name=name, value=significant(100 * share, 6)))


def share_of_people(people: float, population: float, what: str, area: str) -> float:
    """The coverage that a count of people stands for. `what` names the count in a message."""
    if not 0 <= people <= population:
        message = _("“{what}” is {people} for {area}, but {population} people live there. Check both numbers.")
        raise PlannerError(
            message.format(what=what, people=significant(people, 12), area=area, population=significant(population, 12))
        )
    return people / population if people else 0.0
