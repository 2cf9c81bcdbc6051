"""Types for the fields of a project. They say what range a number has, and which text names an area."""

import math
from dataclasses import dataclass
from typing import Annotated, TypeAlias


@dataclass(frozen=True)
class Within:
    """A project whose value lies outside these limits is refused when it is opened."""

    low: float = -math.inf
    high: float = math.inf
    above_low: bool = False  # `low` itself is not allowed

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high and not (self.above_low and value == self.low)


@dataclass(frozen=True)
class NamesArea:
    """The text, or its part that follows `after`, changes when that area is renamed or merged."""

    after: str = ""


AreaName: TypeAlias = Annotated[str, NamesArea()]
Share: TypeAlias = Annotated[float, Within(0, 1)]
NonNegative: TypeAlias = Annotated[float, Within(0)]
Positive: TypeAlias = Annotated[float, Within(0, above_low=True)]
Year: TypeAlias = Annotated[int, Within(1900, 2200)]
MonthNumber: TypeAlias = Annotated[int, Within(1, 12)]
