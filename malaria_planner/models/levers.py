"""What a model declares about the things that a programme can change, or that can happen to it."""

from collections.abc import Mapping
from dataclasses import dataclass

from malaria_planner.models.units import PERCENT, Display

SOURCE_REDUCTION = "source"  # the key of the lever that cuts imports, by its setting "cut"


@dataclass(frozen=True)
class Setting:
    """One slider of a lever, in stored units. A `step` of zero takes any value.

    `slider` is the range that sliders and searches cover, where that is narrower than what may be typed.
    """

    name: str
    label: str
    suggested: float
    shown_as: Display = PERCENT
    low: float = 0.0
    high: float = 1.0
    step: float = 0.01
    slider: tuple[float, float] | None = None

    @property
    def usual(self) -> tuple[float, float]:
        return self.slider or (self.low, self.high)


@dataclass(frozen=True)
class Ready:
    """A ready-made scenario of one lever, at this first setting."""

    id: str
    name: str
    setting: float


@dataclass(frozen=True)
class Lever:
    """`moves` gives each parameter's new value, as a formula of the parameters and the settings.

    The first setting is the one that is phased in and searched; `neutral` is a formula for the value at which it
    changes nothing. `doing` words it for a sentence, with {value} for that setting.
    """

    key: str
    label: str
    settings: tuple[Setting, ...]
    moves: Mapping[str, str]
    assumes: str
    doing: str = ""
    neutral: str = "0"
    control: bool = True  # false for what happens to a programme, such as a surge
    still_counted: bool = False  # the arrivals that it stops are found, so they remain imported cases
    nominal: bool = False  # its effect is a paper's constant or an example, so real areas use interventions instead
    ready: tuple[Ready, ...] = ()
    intervention: str = ""  # the intervention whose coverage it sets, in place of `moves`

    @property
    def main(self) -> Setting:
        return self.settings[0]
