"""Changes to what the project says about its months."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from statistics import fmean
from typing import TYPE_CHECKING, Any

from malaria_planner.app.project.climate_settings import MONTH_DAYS, Month
from malaria_planner.app.project.project import Project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _

if TYPE_CHECKING:
    from malaria_planner.io.climate import ClimateMonth, ClimateSeries


def with_months(project: Project, **changes: Any) -> Project:
    return replace(project, months=replace(project.months, **changes))


def with_rainfall(project: Project, places: Iterable[ClimateSeries]) -> Project:
    """Keeps each place's usual year, in place of any given before."""
    usual = {place.area: rain for place in places if (rain := usual_rainfall(place.months))}
    if not usual:
        raise PlannerError(_("The file has no rainfall for a whole year. It needs all twelve months of one place."))
    return with_months(project, rainfall=usual)


def usual_rainfall(months: Iterable[Month | ClimateMonth]) -> tuple[float, ...]:
    """In mm, from January. Empty unless each month of the year is known."""
    daily: list[list[float]] = [[] for _days in MONTH_DAYS]
    for month in months:
        if month.rainfall is not None:
            daily[month.month - 1].append(month.rainfall)
    return tuple(round(fmean(mm) * days, 1) for mm, days in zip(daily, MONTH_DAYS, strict=True)) if all(daily) else ()
