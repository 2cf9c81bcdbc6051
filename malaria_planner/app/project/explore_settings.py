"""What the user changed on the Explore page. It is saved with the project."""

from dataclasses import dataclass, field
from typing import Annotated, Literal, TypeAlias

from malaria_planner.base.fields import NamesArea, NonNegative, Positive

Basis: TypeAlias = Annotated[str, NamesArea(after=" for ")]  # a preset, or a model for an area


@dataclass(frozen=True)
class ExploreSettings:
    """Changes to one baseline."""

    changes: dict[str, float] = field(default_factory=dict)
    until: Positive | None = None  # in the model's time unit
    start: Literal["baseline", "equilibrium", "typed"] = "baseline"
    typed_start: dict[str, NonNegative] = field(default_factory=dict)
    constant_outflow: bool = False
