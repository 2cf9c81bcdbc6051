"""Adds data files and pandas tables to a project, under the options that say how they are read."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

from malaria_planner.app.api.arguments import checked_choice, checked_number, checked_share, checked_whole
from malaria_planner.app.api.own_tables import table_of_frame
from malaria_planner.app.project import Project
from malaria_planner.app.project.data_edits import with_rules, with_year_start
from malaria_planner.app.project.data_rules import UNCLASSIFIED_RULES, UnclassifiedRule
from malaria_planner.app.project.importing import with_tables
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases.area_editing import with_area_name
from malaria_planner.io.cases.names import tidy
from malaria_planner.io.cases.options import ROLE_NAMES, ReadOptions, Role
from malaria_planner.io.cases.reading import read_each
from malaria_planner.io.cases.table import LARGEST_COUNT, UNNAMED_AREA, CaseRow

if TYPE_CHECKING:
    from pandas import DataFrame

Data: TypeAlias = "str | PathLike[str] | DataFrame"

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ROLES: dict[str, Role] = {
    **{role: role for role in ROLE_NAMES},
    **dict.fromkeys(("year", "season", "date", "month"), "period"),
    "induced": "other",
    "cases": "total",
}


class DataOptions(TypedDict, total=False):
    area: str | None
    years: str | int | Iterable[int] | None
    year_start: int | None
    week_start: str | None  # one of WEEKDAYS
    population: float | None
    imported_share: float | None
    unclassified: UnclassifiedRule | None
    sheets: str | Sequence[str] | None
    columns: Mapping[str, str] | None  # a role for each heading
    answers: Mapping[str, str] | None  # an answer for each question's key


def read_options(options: DataOptions, kept: ReadOptions) -> ReadOptions:
    month, sheets = options.get("year_start"), options.get("sheets") or ()
    if (day := options.get("week_start")) is not None:
        kept = replace(kept, week_start=WEEKDAYS.index(checked_choice("--week-start", str(day).lower(), WEEKDAYS)))
    return replace(
        kept,
        year_start=kept.year_start if month is None else checked_whole("--year-start", month, 1, 12),
        sheets=((sheets,) if isinstance(sheets, str) else tuple(sheets)) or kept.sheets,
        columns=kept.columns | {heading: _role(role) for heading, role in (options.get("columns") or {}).items()},
        answers=kept.answers | dict(options.get("answers") or {}),
    )


def with_data(project: Project, data: Sequence[Data], options: DataOptions) -> Project:
    """Applies the options, and adds the files and tables, of which there may be none."""
    project = with_rules(project, **_rules(options))
    reading = read_options(options, project.data.reading)
    if not data:
        return project if options.get("year_start") is None else with_year_start(project, reading.year_start)
    paths = [Path(each) for each in data if isinstance(each, str | PathLike)]
    files = read_each(paths, reading, expected=read_options(options, ReadOptions()))
    of_files = (file.table for file in files)
    tables = [next(of_files) if isinstance(each, str | PathLike) else table_of_frame(each, reading) for each in data]
    if (area := options.get("area")) and all(set(table.areas) <= {UNNAMED_AREA} for table in tables):
        tables = [with_area_name(table, tidy(area)) for table in tables]
    programme = [entry for file in files for entry in file.programme]
    return with_tables(project, tables, replace(reading, sheets=project.data.reading.sheets), programme)


def _rules(options: DataOptions) -> dict[str, Any]:
    rules: dict[str, Any] = {}
    if (people := options.get("population")) is not None:
        rules["population"] = checked_number("--population", people, 1, LARGEST_COUNT)
    if (share := options.get("imported_share")) is not None:
        rules["imported_share"] = checked_share("--imported-share", share)
    if (rule := options.get("unclassified")) is not None:
        rules["unclassified"] = checked_choice("--unclassified", rule, UNCLASSIFIED_RULES)
    return rules


def _role(name: str) -> Role:
    if name.lower() not in _ROLES:
        message = _("--column: “{role}” is not a measure. Choose from: {roles}.")
        raise PlannerError(message.format(role=name, roles=", ".join(_ROLES)))
    return _ROLES[name.lower()]


def idle_options(rows: Sequence[CaseRow], options: DataOptions, read_files: bool) -> tuple[str, ...]:
    """A note for each option that changes nothing in these rows."""
    has_own = {row.area for row in rows if row.population}
    reasons = {
        "population": _("{option} has no effect: the data already give the population.")
        if has_own == {row.area for row in rows}
        else "",
        "imported_share": ""
        if any(row.total is not None and row.local is None and row.imported is None for row in rows)
        else _("{option} has no effect: no year gives only total cases."),
        "unclassified": ""
        if any(row.unclassified for row in rows)
        else _("{option} has no effect: the data have no unclassified cases."),
        "year_start": _("{option} has no effect: the data give whole years only.")
        if not any(source.summed for row in rows for source in row.sources.values())
        else "",
    }
    if not rows:
        reasons = dict.fromkeys(reasons, _("{option} has no effect: there are no case data."))
    if not read_files:
        reasons |= dict.fromkeys(
            ("sheets", "columns", "answers", "week_start"), _("{option} has no effect: no data file is read.")
        )
    return tuple(
        reason.format(option="--" + name.replace("_", "-").removesuffix("s"))
        for name, reason in reasons.items()
        if reason and options.get(name) not in (None, [], (), {})
    )
