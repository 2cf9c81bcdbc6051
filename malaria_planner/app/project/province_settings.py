"""What the user chooses on the Province page. The province report follows it."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Literal, TypeAlias

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.fields import Within
from malaria_planner.base.language import _

Colouring: TypeAlias = Literal["cases", "all_cases", "per_1000", "stratum", "imported", "change", "quiet_years", "rc"]

# One per 1,000 is South Africa's line between control and elimination (Raman and others 2016). The others are ours.
USUAL_BREAKS = (0.1, 1.0, 10.0)
MOST_BREAKS = 5


@dataclass(frozen=True)
class ProvinceSettings:
    year: int | None = None  # None for the last whole one
    level: Annotated[int, Within(0, 20)] = 0  # 0 for the areas themselves, 1 for their parents, and so on
    colouring: Colouring = "cases"
    all_columns: bool = False
    breaks: tuple[float, ...] = USUAL_BREAKS  # between the strata, in local cases per 1,000 people a year

    def check(self) -> None:
        rising = all(low < high for low, high in pairwise((0, *self.breaks, 1e6)))
        if not (rising and 1 <= len(self.breaks) <= MOST_BREAKS):
            raise PlannerError(_("The strata need one to five limits above 0, each larger than the one before."))
