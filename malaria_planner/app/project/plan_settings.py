"""What the project keeps of the Plan page."""

from dataclasses import dataclass, field, replace
from typing import Annotated

from malaria_planner.base.fields import AreaName, NonNegative, Within
from malaria_planner.models.ensemble import MOST_YEARS
from malaria_planner.models.planning.scenario import Scenario, Target

MOST_GIVEN_RC = 20.0


@dataclass(frozen=True)
class GivenRc:
    """Stands in for a fit where an area has no cases: a number, or else the fitted Rc of the areas in `like`."""

    rc: Annotated[float, Within(0, MOST_GIVEN_RC)] | None = None
    like: tuple[AreaName, ...] = ()
    imported: NonNegative | None = None  # cases a year

    @property
    def is_complete(self) -> bool:
        return self.rc is not None or bool(self.like)


@dataclass(frozen=True)
class PlanSettings:
    """`scenarios` are by the model's name; a model that has no entry uses its ready ones.

    The search for `target` adds its levers to the scenario named `on_top_of`, and maps the two in `mapped`.
    """

    scenarios: dict[str, tuple[Scenario, ...]] = field(default_factory=dict)
    horizon: Annotated[int, Within(1, MOST_YEARS)] = 10
    target: Target = field(default_factory=Target)
    on_top_of: str = ""
    mapped: tuple[str, ...] = ()
    year_one: int | None = None  # the calendar year that year 1 stood for when years were last chosen
    given_rc: dict[AreaName, GivenRc] = field(default_factory=dict)

    def aligned(self, first_year: int | None) -> "PlanSettings":
        """Keeps chosen calendar years where they are when newer data move the first projected year."""
        if first_year is None or first_year == self.year_one:
            return self
        shift = 0 if self.year_one is None else self.year_one - first_year
        scenarios = {
            model: tuple(replace(s, actions=tuple(action.shifted(shift) for action in s.actions)) for s in own)
            for model, own in self.scenarios.items()
        }
        year = None if self.target.year is None else max(self.target.year + shift, 1)
        return replace(self, scenarios=scenarios, target=replace(self.target, year=year), year_one=first_year)
