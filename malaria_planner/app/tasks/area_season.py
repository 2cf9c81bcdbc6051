"""The season of an area, or of all areas together, and the months in which to act."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from malaria_planner.app.tasks.period_counts import PeriodCounts
from malaria_planner.base.numbers import Array
from malaria_planner.models.surveillance.period_grid import MONTHS_A_YEAR
from malaria_planner.models.surveillance.usual_year import UsualYear, months_ahead, usual_year

_REPORTING_LAG = 1  # months from the bite that infects a mosquito to the report of the case that it causes


@dataclass(frozen=True)
class Rain:
    year: UsualYear
    is_own: bool  # or else the mean of all the places given
    places: tuple[str, ...]


@dataclass(frozen=True)
class Season:
    """Months of the year count from 0, January. A usual year is None where there is too little to go on."""

    area: str | None  # None for all areas together
    are_local: bool
    months_known: int
    cases_known: float
    cases: UsualYear | None
    imported: UsualYear | None
    rain: Rain | None
    year_start: int

    @property
    def clear(self) -> UsualYear | None:
        return self.cases if self.cases and self.cases.is_clear else None

    @property
    def imports_lead(self) -> int | None:
        """In months. Negative where imports follow."""
        return months_ahead(self.imported, self.cases) if self.imported and self.cases else None

    @property
    def rain_leads(self) -> int | None:
        return months_ahead(self.rain.year, self.cases) if self.rain and self.cases else None

    @property
    def transmission_months(self) -> tuple[int, ...]:
        """The high season, and the month before it, in which its first cases were passed on."""
        if not self.clear:
            return ()
        high = self.clear.high_season
        return *((high[0] - before) % MONTHS_A_YEAR for before in range(_REPORTING_LAG, 0, -1)), *high

    @property
    def spray_by(self) -> int | None:
        """Spraying should be finished by the end of this month."""
        return (self.transmission_months[0] - 1) % MONTHS_A_YEAR if self.clear else None

    @property
    def screening_months(self) -> tuple[int, ...]:
        """When imports are many and are also likely to be passed on. Where the two never meet, the latter."""
        if not self.imported:
            return ()
        arriving = self.imported.high_season if self.imported.is_clear else ()
        both = [at for at, month in enumerate(self.transmission_months) if month in arriving]
        return self.transmission_months[both[0] : both[-1] + 1] if both else self.transmission_months or arriving


def season_of(months: PeriodCounts, area: str | None, rainfall: Mapping[str, tuple[float, ...]]) -> Season:
    """`rainfall` is by the area's name, where the place is one of the areas."""

    def series(values: Array) -> Array:
        return months.summed(values) if area is None else values[months.row(area)]

    cases, first = series(months.cases), months.grid.first.month - 1
    return Season(
        area,
        months.are_local if area is None else area not in months.as_total,
        int((~np.isnan(cases)).sum()),
        float(np.nansum(cases)),
        usual_year(cases, first),
        usual_year(series(months.imported), first),
        _rain(rainfall, area),
        months.year_start,
    )


def _rain(rainfall: Mapping[str, tuple[float, ...]], area: str | None) -> Rain | None:
    places = (area,) if area and area in rainfall else tuple(rainfall)
    usual = np.sum([rainfall[place] for place in places], axis=0)
    if not usual.any():
        return None
    return Rain(UsualYear.of_normals(usual), area in rainfall, places)
