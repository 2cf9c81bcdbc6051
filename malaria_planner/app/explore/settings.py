"""What the user changed on the Explore page. It is saved with the project."""

from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class ExploreSettings:
    """Changes to one baseline."""

    changes: dict[str, float] = field(default_factory=dict)
    until: float | None = None  # in the model's time unit
    start: Literal["baseline", "equilibrium", "typed"] = "baseline"
    typed_start: dict[str, float] = field(default_factory=dict)
    constant_outflow: bool = False


@dataclass(frozen=True)
class Month:
    """°C and mm a day. None leaves that quantity to its constant value."""

    month: int
    temperature: float | None = None
    rainfall: float | None = None
    year: int | None = None  # None for a monthly normal


@dataclass(frozen=True)
class ClimateSettings:
    """Normals and series are both kept, so that switching between them loses nothing."""

    use: Literal["constant", "normals", "series"] = "constant"
    normals: tuple[Month, ...] = ()
    series: tuple[Month, ...] = ()
    series_name: str = ""
