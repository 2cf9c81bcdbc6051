"""What the user chooses in the analyses and the gallery. It is saved with the project.

Values are stored in the model's own units. None stands for the usual choice.
"""

from dataclasses import dataclass, field

from malaria_planner.app.project.explore_settings import Basis
from malaria_planner.base.fields import NonNegative, Positive


@dataclass(frozen=True)
class SweepChoice:
    """`first` and `last` are the two ends of the sweep."""

    parameter: str = ""
    first: float | None = None
    last: float | None = None


@dataclass(frozen=True)
class ImportsQuestion:
    """How many arrivals would give `local` cases a year, on average up to `until`?"""

    local: NonNegative | None = None
    until: Positive | None = None


@dataclass(frozen=True)
class Curve:
    """The parameters and start values in which one curve differs from its preset."""

    values: dict[str, float] = field(default_factory=dict)
    start: dict[str, NonNegative] = field(default_factory=dict)


@dataclass(frozen=True)
class CurveSet:
    """`until` is the length of the runs, or where the horizontal axis ends if that is not time."""

    curves: tuple[Curve, ...] = ()
    until: float = 1.0


@dataclass(frozen=True)
class AnalysisSettings:
    """`sweeps` and `questions` are by `Project.basis`. `comparisons` holds only those that the user changed."""

    sweeps: dict[Basis, SweepChoice] = field(default_factory=dict)
    questions: dict[Basis, ImportsQuestion] = field(default_factory=dict)
    experiment: str = ""
    comparisons: dict[str, CurveSet] = field(default_factory=dict)
