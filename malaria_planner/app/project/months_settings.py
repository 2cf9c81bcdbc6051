"""What the user chooses about alerts, the season and the outlook. It is saved with the project."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import date
from typing import Annotated, Literal

from malaria_planner.app.project.data_rules import UnclassifiedRule
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.fields import NonNegative, Within, Year
from malaria_planner.base.language import _
from malaria_planner.io.cases.table import CaseTable
from malaria_planner.models.surveillance.alert_rules import ThresholdName
from malaria_planner.models.surveillance.period_grid import MONTHS_A_YEAR, Unit

LARGEST_FIXED_COUNT = 10_000_000


@dataclass(frozen=True)
class MonthsSettings:
    threshold: ThresholdName = "expected"
    fixed_count: Annotated[int, Within(0, LARGEST_FIXED_COUNT)] = 5
    epidemic_years: tuple[Year, ...] = ()  # left out of the thresholds
    unit: Unit | None = None  # of the alerts; None is as reported
    # The last day of a period that is still coming in. The mark lapses by itself when a later period is added.
    still_coming: date | None = None
    scope: Literal["all areas", "area"] = "all areas"  # of the season and the outlook
    rainfall: dict[str, tuple[NonNegative, ...]] = field(default_factory=dict)  # each place's usual mm, from January

    def check(self) -> None:
        if any(len(months) != MONTHS_A_YEAR for months in self.rainfall.values()):
            raise PlannerError(_("The usual rainfall of a place needs twelve months."))


@dataclass(frozen=True)
class PeriodInputs:
    """What the weekly and monthly counts depend on."""

    cases: CaseTable
    unclassified: UnclassifiedRule
    still_coming: date | None
    years: frozenset[int] | None = None  # the only ones to use
