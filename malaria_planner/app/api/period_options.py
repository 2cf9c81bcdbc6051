"""The options that `alerts`, `outlook` and `bulletin` share."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, cast

from malaria_planner.app.api.arguments import check_keywords, checked_choice, checked_whole, checked_years
from malaria_planner.app.api.case_data import DataOptions
from malaria_planner.app.api.sources import AnySource, SourceOptions, open_source
from malaria_planner.app.project import Project
from malaria_planner.app.project.months_edits import with_months, with_rainfall
from malaria_planner.app.project.months_settings import LARGEST_FIXED_COUNT, PeriodInputs
from malaria_planner.app.tasks.period_counts import can_be_weekly, period_counts
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.models.surveillance.alert_rules import THRESHOLD_NAMES, ThresholdName
from malaria_planner.models.surveillance.period_grid import Unit

UNITS: tuple[Unit, ...] = ("week", "month")


class PeriodOptions(DataOptions, total=False):
    still_coming: bool  # the latest period's returns are not all in
    rainfall: str | PathLike[str] | None


class AlertOptions(PeriodOptions, total=False):
    threshold: ThresholdName | None
    count: int | None  # of the threshold "fixed"
    epidemic_years: str | int | Iterable[int] | None
    by: Unit | None


class OpenedPeriods(NamedTuple):
    project: Project
    inputs: PeriodInputs
    area: str | None  # None for all areas
    notes: tuple[str, ...]


def open_periods(source: AnySource, options: AlertOptions) -> OpenedPeriods:
    check_keywords(options, AlertOptions.__annotations__)
    reading = {name: value for name, value in options.items() if name in DataOptions.__annotations__}
    project, notes = open_source(source, cast(SourceOptions, reading), one_area=False)
    project = with_months(project, **_alert_settings(project, options))
    if rainfall := options.get("rainfall"):
        from malaria_planner.io.climate import read_climate

        project = with_rainfall(project, read_climate(Path(rainfall), project.data.reading))
    years = None if (given := options.get("years")) is None else checked_years(given)
    counts = period_counts(replace(project.period_inputs, years=years), project.months.unit)
    if options.get("by") == "week" and (counts.grid.unit != "week" or not can_be_weekly(project.cases)):
        raise PlannerError(_("--by week needs every area to report the same weeks, and these data do not."))
    if options.get("still_coming"):
        project = with_months(project, still_coming=counts.grid.end(counts.latest))
    unused = {"--population": "population", "--imported-share": "imported_share"}
    reason = _("{option} has no effect: alerts and outlooks use the cases as they were reported.")
    idle = [option for option, name in unused.items() if options.get(name) is not None]
    notes = (
        *(note for note in notes if not any(option in note for option in idle)),
        *(reason.format(option=option) for option in idle),
    )
    area = project.area if options.get("area") else None
    return OpenedPeriods(project, replace(project.period_inputs, years=years), area, notes)


def _alert_settings(project: Project, options: AlertOptions) -> dict[str, Any]:
    changes: dict[str, Any] = {}
    if (count := options.get("count")) is not None:
        changes = {"fixed_count": checked_whole("--count", count, 0, LARGEST_FIXED_COUNT), "threshold": "fixed"}
    if (name := options.get("threshold")) is not None:
        changes["threshold"] = checked_choice("--threshold", name, THRESHOLD_NAMES)
        if name != "fixed" and count is not None:
            raise PlannerError(
                _("--count sets a fixed threshold, so it cannot go with another. Leave out one of them.")
            )
        if name == "fixed" and count is None and project.months.threshold != "fixed":
            raise PlannerError(_("A fixed threshold needs its number of cases. Give --count N."))
    if (years := options.get("epidemic_years")) is not None:
        try:
            changes["epidemic_years"] = tuple(sorted(checked_years(years)))
        except PlannerError as error:
            raise PlannerError(str(error).replace("--years", "--epidemic-years")) from None
    if (unit := options.get("by")) is not None:
        changes["unit"] = checked_choice("--by", unit, UNITS)
    return changes


def checked_day(option: str, value: str | int | date) -> date:
    """A year, a month such as "2008-01", or a day; the first day of it."""
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    if match := re.fullmatch(r"(\d{4})(?:-(\d\d?)(?:-(\d\d?))?)?", str(value).strip()):
        with suppress(ValueError):
            return date(*(int(part or 1) for part in match.groups()))
    message = _("{option} cannot be “{value}”. Write a month like 2008-01, or a day like 2008-01-14.")
    raise PlannerError(message.format(option=option, value=value))
