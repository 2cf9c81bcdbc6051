"""What is declared about an intervention: its effect, the doubt about it, its price and its evidence."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from malaria_planner.base.numbers import Array
from malaria_planner.models.units import PERCENT, Display

# Coverage from 0 to 1, by the intervention's name. What is left out stays as today.
Package: TypeAlias = Mapping[str, float | Array]

Strength: TypeAlias = Literal["strong", "moderate", "weak", "assumed"]
PriceUnit: TypeAlias = Literal["person", "case", "traveller", "percent"]


@dataclass(frozen=True)
class Effect:
    """An uncertain number, which formulas use by its name.

    It is drawn evenly from `low` to `high`. With `estimate`, those are a trial's 95% interval, and it is log-normal.
    """

    name: str
    label: str
    low: float
    high: float
    estimate: float | None = None
    assumed: bool = False
    shown_as: Display = PERCENT
    limits: tuple[float, float] = (0.0, 1.0)  # of what a user may give instead


@dataclass(frozen=True)
class Price:
    """In US dollars, or None where only the user can know it.

    It is paid each year for a person covered, a case, a traveller, or each 1% of coverage.
    """

    amount: float | None
    per: PriceUnit
    label: str
    source: str = ""
    assumed: bool = False


@dataclass(frozen=True, eq=False)
class Intervention:
    """Formulas use `coverage`, the names of `effects`, and `sprayed`, the coverage of the spraying campaign.

    `transmission`, `arrivals` and `passed_on` give what is left, at a coverage, of Rc, of the imported cases, and of
    the infections that those cause. An intervention with none of them and no `moves` acts through the feeding cycle.

    A model's own intervention may instead have `moves`: each parameter's new value, as a formula that may also use
    the parameters and `today`, today's coverage. `in_model` names the parameter that holds today's coverage, if any.

    `change` words it for a sentence, with {before} and {after}, and `level` with {after} alone.
    """

    name: str
    label: str
    coverage_label: str
    change: str
    level: str
    does: str
    evidence: Strength
    source: str
    price: Price | None = None  # None for what is not bought
    effects: tuple[Effect, ...] = ()
    transmission: str = ""
    arrivals: str = ""
    passed_on: str = ""
    moves: Mapping[str, str] = field(default_factory=dict)
    in_model: str = ""
    among: str = ""  # the intervention whose coverage this one's is a share of
    suggested: float = 0.9
    most: float = 0.95  # the highest coverage that a search tries
    control: bool = True  # false for what happens to a programme, such as resistance
    vector_control: bool = False
    elsewhere: bool = False  # done outside the area, so not by its own programme
    needs_few_breeding_sites: bool = False
