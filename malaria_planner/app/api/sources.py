"""Turns a source and its options into a project."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from os.path import lexists
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

from malaria_planner.app.api.arguments import check_keywords, checked_choice, checked_values, checked_years
from malaria_planner.app.api.case_data import Data, DataOptions, idle_options, with_data
from malaria_planner.app.project import Project
from malaria_planner.app.project.area_lookup import find_area
from malaria_planner.app.project.climate_edits import with_climate_series
from malaria_planner.app.project.fit_settings import Method, YearChoice
from malaria_planner.app.project.storage import is_project, open_project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases.names import area_key
from malaria_planner.io.cases.species_shares import FITTED, Fitted
from malaria_planner.models import catalogue

# A preset's name, a project file, data files or pandas tables, or a project file and data to add to it.
AnySource: TypeAlias = "Data | Sequence[Data]"


class SourceOptions(DataOptions, total=False):
    model: str | None
    method: Method | None
    species: Fitted | Literal["all"] | None
    climate: str | PathLike[str] | None
    climate_area: str | None


class OpenedSource(NamedTuple):
    project: Project
    notes: tuple[str, ...]  # of options that had no effect


def open_source(
    source: AnySource, options: SourceOptions, method: Method | None = None, one_area: bool = True
) -> OpenedSource:
    """`method` is the default for data files; a project keeps its own."""
    check_keywords(options, SourceOptions.__annotations__)
    start, saved, data = split_source(source)
    project = with_data(start, data, options)
    if model := options.get("model"):
        if project.preset and not project.cases.rows and model != project.model_name:
            message = _("The preset {name} belongs to another model. Leave out --model.")
            raise PlannerError(message.format(name=project.preset))
        project = project.with_model(catalogue.find_model(model).name)
    if climate := options.get("climate"):
        project = _in_climate(project, Path(climate), options)
    area, years, chosen = options.get("area"), options.get("years"), options.get("method")
    species = options.get("species")
    if not project.cases.rows:
        for option, value in (("--area", area), ("--years", years), ("--method", chosen), ("--species", species)):
            if value is not None:
                raise PlannerError(_("{option} needs data, and SOURCE has none.").format(option=option))
    elif area or (one_area and not saved):
        project = replace(project, area=find_area(project.cases, area), preset="")
    if project.cases.rows and (chosen := chosen or (None if saved else method)):
        project = project.with_method(checked_choice("--method", chosen, get_args(Method)))
    if species is not None:
        checked_choice("--species", species, ("all", *FITTED))
        project = project.with_species(None if species == "all" else species)
    if years is not None:
        project = _within(project, checked_years(years))
    rows = project.cases.rows_of(project.area) if area or one_area else project.cases.rows
    notes = idle_options(rows, options, bool(data))
    if options.get("climate_area") and not climate:
        notes += (_("--climate-area has no effect: no climate file is given."),)
    return OpenedSource(project, notes)


def split_source(source: AnySource, presets: bool = True) -> tuple[Project, bool, list[Data]]:
    """The project to start from, whether it comes from a project file, and the data to add to it."""
    items: list[Any] = list(source) if isinstance(source, list | tuple) else [source]
    if not items or not all(isinstance(item, str | PathLike) or is_frame(item) for item in items):
        raise PlannerError(_("Give the path of a file, a pandas table, a list of these, or the name of a preset."))
    if presets and len(items) == 1 and not is_frame(items[0]):
        path = Path(items[0])
        if not (lexists(path) and path.is_file()) and not path.suffix and len(path.parts) == 1:
            if path.name in catalogue.presets():
                return Project.of_preset(path.name), False, []
            message = _("“{name}” is neither a file nor a preset. The presets are: {names}.")
            raise PlannerError(message.format(name=path.name, names=", ".join(catalogue.presets())))
    data = [item for item in items if is_frame(item) or not is_project(Path(item))]
    saved = [item for item in items if not is_frame(item) and is_project(Path(item))]
    if len(saved) > 1:
        raise PlannerError(_("Give one project file at a time."))
    return open_project(saved[0]) if saved else Project(), bool(saved), data


def is_frame(value: object) -> bool:
    """Without loading pandas: whoever has a table has loaded it already."""
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def with_overrides(project: Project, changes: Mapping[str, float] | None) -> Project:
    """The changes take effect at time 0, as part of the baseline."""
    values = checked_values("--set", changes)
    kept = {name: value for name, value in project.explore.changes.items() if name not in values}
    return replace(project, overrides=project.overrides | values).with_explore(changes=kept)


def with_trial_changes(project: Project, changes: Mapping[str, float] | None) -> Project:
    """The changes are compared with the baseline, as on the Explore page."""
    return project.with_explore(changes=project.explore.changes | checked_values("--set", changes))


def _within(project: Project, years: frozenset[int]) -> Project:
    """Other years are left out of the fit, but still help to fill gaps in the population."""
    choices = {}
    for area, rows in project.cases.by_area().items():
        put_back = project.calibration.years.get(area, YearChoice()).put_back
        left_out = tuple(row.year for row in rows if row.year not in years)
        choices[area] = YearChoice(left_out, tuple(year for year in put_back if year in years))
    if not any(row.year in years for row in project.cases.rows):
        known = [row.year for row in project.cases.rows]
        message = _("--years matches none of the data, which run from {first} to {last}.")
        raise PlannerError(message.format(first=min(known), last=max(known)))
    return replace(project, calibration=replace(project.calibration, years=choices))


def _in_climate(project: Project, path: Path, options: SourceOptions) -> Project:
    from malaria_planner.io.climate import read_climate

    if not project.model.monthly:
        raise PlannerError(_("{model} takes no climate. Leave out --climate.").format(model=project.model.title))
    found = read_climate(path, project.data.reading)
    wanted = area_key(options.get("climate_area") or options.get("area") or project.area)
    chosen = [series for series in found if area_key(series.area) == wanted]
    if not chosen and (len(found) > 1 or options.get("climate_area")):
        message = _("Choose the area of {file} with --climate-area. It holds: {areas}.")
        raise PlannerError(message.format(file=path.name, areas=", ".join(s.area for s in found)))
    return with_climate_series(project, (chosen or found)[0])
