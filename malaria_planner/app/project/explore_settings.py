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
