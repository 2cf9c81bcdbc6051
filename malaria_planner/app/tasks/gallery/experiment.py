"""What the gallery holds about one figure or table of a paper."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

from malaria_planner.app.project.analysis_settings import CurveSet
from malaria_planner.base.numbers import significant
from malaria_planner.base.region import regional
from malaria_planner.models.catalogue import find_preset
from malaria_planner.models.declaration import Model


@dataclass(frozen=True)
class Printed:
    """A number with the digits that the paper gives it, and the way to work out ours."""

    quantity: str
    number: str
    ours: Callable[[], float]
    reason: str = ""  # why the two differ
    phrase: str = "{number}"

    @property
    def written(self) -> str:
        exact = Decimal(self.number)
        in_full = "e" not in self.number
        return self.phrase.format(number=regional(f"{exact:,f}") if in_full else significant(float(exact), self.digits))

    @property
    def digits(self) -> int:
        return len(Decimal(self.number).as_tuple().digits)

    def agrees_with(self, ours: float) -> bool:
        """To the last printed digit."""
        return Decimal(ours).quantize(Decimal(self.number)) == Decimal(self.number)


@dataclass(frozen=True)
class Trajectories:
    """These compartments over time, and a table of what each run gives."""

    compartments: tuple[str, ...]


@dataclass(frozen=True)
class SteadyStates:
    """The equilibrium of each set of values."""


@dataclass(frozen=True)
class ArrivalsNeeded:
    local_a_year: float


@dataclass(frozen=True)
class R0Against:
    parameter: str


View: TypeAlias = Trajectories | SteadyStates | ArrivalsNeeded | R0Against


@dataclass(frozen=True)
class Experiment:
    key: str
    title: str
    description: str
    preset: str
    view: View
    comparison: CurveSet
    printed: tuple[Printed, ...] = ()

    @property
    def model(self) -> Model:
        return find_preset(self.preset)[0]


@dataclass(frozen=True)
class Paper:
    title: str
    source: str
    experiments: tuple[Experiment, ...]
