"""What the user chose about calibration. It is stored in the project file."""

from dataclasses import dataclass, field, replace
from typing import Annotated, Literal, Self, TypeAlias

from malaria_planner.base.fields import AreaName, Share, Within
from malaria_planner.io.cases.species_shares import Fitted

Method = Literal["steady", "yearly"]
_Detected: TypeAlias = Annotated[float, Within(0, 1, above_low=True)]


@dataclass(frozen=True)
class YearChoice:
    """The user's own choices for one area. Other years are used unless the data mark them as incomplete."""

    left_out: tuple[int, ...] = ()
    put_back: tuple[int, ...] = ()


@dataclass(frozen=True)
class CalibrationSettings:
    years: dict[AreaName, YearChoice] = field(default_factory=dict)
    """By the area's name."""
    assumed: dict[str, dict[str, float]] = field(default_factory=dict)
    """For each model's name, the parameter values that replace its defaults before the fit."""
    infectious_import_share: Share = 0.0
    """The share of imported cases that are already infectious when they arrive."""
    detected_local: _Detected = 1.0
    detected_imported: _Detected = 1.0
    method: Method | None = None
    """The method to plan from; None takes the recommended one."""
    species: Fitted | None = None
    """The one to fit, with mixed infections; None takes all cases."""

    def uses_year(self, area: str, year: int, *, complete: bool = True) -> bool:
        choice = self.years.get(area, YearChoice())
        return year not in choice.left_out and (complete or year in choice.put_back)

    def with_year(self, area: str, year: int, *, used: bool, complete: bool = True) -> Self:
        """These settings with one year of one area used or left out."""
        choice = self.years.get(area, YearChoice())
        left_out = set(choice.left_out) - {year}
        put_back = set(choice.put_back) - {year}
        if used != complete:
            (put_back if used else left_out).add(year)
        years = {**self.years, area: YearChoice(tuple(sorted(left_out)), tuple(sorted(put_back)))}
        return replace(self, years={name: kept for name, kept in years.items() if kept != YearChoice()})


LEAST_DETECTED = 0.01
# The shares among the settings, each with its least value.
LEAST_SHARES = {"detected_local": LEAST_DETECTED, "detected_imported": LEAST_DETECTED, "infectious_import_share": 0.0}
