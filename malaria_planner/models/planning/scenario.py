"""What a user plans and aims for. Years count from 1, the first projected year."""

from dataclasses import dataclass, field, replace
from typing import Annotated, Literal, TypeAlias

from malaria_planner.base.fields import AreaName, NonNegative, Share, Within

TargetKind: TypeAlias = Literal["elimination", "indigenous", "local", "per_1000"]


@dataclass(frozen=True)
class Action:
    """A lever in use. A setting that is left out has the lever's suggested value.

    With `never_less`, an area that has a higher coverage already keeps it. With no `areas`, it acts in all.
    """

    lever: str
    settings: dict[str, float] = field(default_factory=dict)
    first_year: Annotated[int, Within(1)] = 1
    last_year: int | None = None
    phase_in: Annotated[int, Within(0)] = 0  # years
    never_less: bool = False
    areas: tuple[AreaName, ...] = ()

    def strength(self, time: float) -> float:
        """From 0 to 1, at a time in years since the start."""
        elapsed = time - (self.first_year - 1)
        if elapsed < 0 or (self.last_year is not None and time >= self.last_year):
            return 0.0
        return min(elapsed / self.phase_in, 1.0) if self.phase_in > 0 else 1.0

    def acts_in(self, year: int) -> bool:
        return self.strength(year - 0.5) > 0

    def shifted(self, years: int) -> "Action":
        """What starts at once still starts at once."""
        first = 1 if self.first_year == 1 else max(self.first_year + years, 1)
        return replace(self, first_year=first, last_year=None if self.last_year is None else self.last_year + years)


@dataclass(frozen=True)
class Scenario:
    """`yearly_cost` comes on top of the priced interventions, in each year in which a lever acts.

    A scenario that is not `compared` is only kept. Its `id` stays the same under another name or language.
    """

    name: str
    actions: tuple[Action, ...] = ()
    yearly_cost: NonNegative | None = None
    compared: bool = True
    id: str = field(default="", compare=False)

    def actions_in(self, area: str) -> tuple[Action, ...]:
        return tuple(action for action in self.actions if not action.areas or area in action.areas)


@dataclass(frozen=True)
class Target:
    """To be under `limit` in `year`, or for "elimination" to end three years then with no indigenous case.

    `chance` is how likely that must be. With no `year`, it is the last of the plan.
    """

    kind: TargetKind = "elimination"
    limit: NonNegative = 1.0
    chance: Share = 0.5
    year: Annotated[int, Within(1)] | None = None
