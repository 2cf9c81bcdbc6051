"""Turning a command's SOURCE and options into a project."""

import argparse
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from malaria_planner.app.calibration.settings import Method, YearChoice
from malaria_planner.app.commands.data_options import add_data_options, with_data_files
from malaria_planner.app.data.counts import find_area
from malaria_planner.app.explore.climate_series import with_climate_series
from malaria_planner.app.project import Project
from malaria_planner.app.storage import is_project, open_project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases.names import area_key
from malaria_planner.models import catalogue


def add_source(parser: argparse.ArgumentParser) -> None:
    """SOURCE, the data options, --area, --years, --model, --method and --set."""
    presets = ", ".join(catalogue.presets())
    what = _("data files, a project file, or a preset ({names})").format(names=presets)
    parser.add_argument("source", nargs="+", metavar="SOURCE", help=what)
    parser.add_argument("--area", metavar="NAME", help=_("the area, where the files hold several"))
    parser.add_argument("--years", type=year_range, metavar="2015-2022", help=_("the years to use"))
    parser.add_argument("--model", choices=catalogue.models(), help=_("the model to fit to the data"))
    parser.add_argument("--method", choices=("steady", "yearly"), help=_("how to fit it"))
    parser.add_argument(
        "--set", type=assignment, action="append", default=[], metavar="NAME=VALUE", help=_("a parameter's value")
    )
    parser.add_argument("--climate", type=Path, metavar="FILE", help=_("a monthly series, for the climate model"))
    parser.add_argument("--climate-area", metavar="NAME", help=_("its area, where it holds several"))
    add_data_options(parser)


def project_from(arguments: argparse.Namespace, method: Method | None = None, one_area: bool = True) -> Project:
    """Leaves --set to the caller. `method` is the default for data files; a project keeps its own."""
    project, saved = _opened(arguments)
    if arguments.model:
        if project.preset and not project.cases.rows and arguments.model != project.model_name:
            message = _("The preset {name} belongs to another model. Leave out --model.")
            raise PlannerError(message.format(name=project.preset))
        project = project.with_model(arguments.model)
    if arguments.climate:
        project = _in_climate(project, arguments)
    if not project.cases.rows:
        for option in ("area", "years", "method"):
            if getattr(arguments, option):
                raise PlannerError(_("--{option} needs data, and SOURCE has none.").format(option=option))
        return project
    if arguments.area or (one_area and not saved):
        project = replace(project, area=find_area(project.cases, arguments.area), preset="")
    if chosen := arguments.method or (None if saved else method):
        project = replace(project, calibration=replace(project.calibration, method=chosen))
    return _within(project, arguments.years) if arguments.years else project


def changed_project(arguments: argparse.Namespace, method: Method | None = None) -> Project:
    """With --set taking effect at time 0, as part of the baseline."""
    project, values = project_from(arguments, method), dict(arguments.set)
    kept = {name: value for name, value in project.explore.changes.items() if name not in values}
    return replace(project, overrides=project.overrides | values).with_explore(changes=kept)


def explored_project(arguments: argparse.Namespace) -> Project:
    """With --set as changes to compare with the baseline. Data files are fitted as `calibrate` fits them."""
    project = project_from(arguments, "steady")
    return project.with_explore(changes=project.explore.changes | dict(arguments.set))


def add_run(parser: argparse.ArgumentParser) -> None:
    """SOURCE and its options, --until and --constant-outflow."""
    add_source(parser)
    parser.add_argument("--until", type=number, metavar="T", help=_("the length of the run, in the model's time unit"))
    parser.add_argument(
        "--constant-outflow", action="store_true", help=_("recovered migrants leave at the papers' constant rate")
    )


def project_to_run(arguments: argparse.Namespace) -> Project:
    project = explored_project(arguments)
    if arguments.until is not None:
        project = project.with_explore(until=arguments.until)
    if arguments.constant_outflow:
        project = project.with_explore(constant_outflow=True)
    return project


def number(text: str) -> float:
    """Also a fraction, as the papers write rates: 460/365."""
    top, slash, bottom = text.partition("/")
    try:
        value = float(top) / (float(bottom) if slash else 1)
    except (ValueError, ZeroDivisionError):
        value = math.nan
    if not math.isfinite(value):
        message = _("“{text}” is not a number. Write it like 0.25, 1e-8 or 460/365.")
        raise argparse.ArgumentTypeError(message.format(text=text))
    return value


def assignment(text: str) -> tuple[str, float]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise argparse.ArgumentTypeError(_("“{text}” should be NAME=VALUE, such as K1=0.5.").format(text=text))
    try:
        return name.strip(), number(value)
    except argparse.ArgumentTypeError as error:
        raise argparse.ArgumentTypeError(f"{name.strip()}: {error}") from None


def year_range(text: str) -> frozenset[int]:
    """2015-2022, one year, or several of either with commas between."""
    years: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(r"\s*(\d{4})(?:\s*[-–]\s*(\d{4}))?\s*", part)
        if not match or int(match[2] or match[1]) < int(match[1]):
            message = _("“{text}” is not a range of years. Write it like 2015-2022, the earlier year first.")
            raise argparse.ArgumentTypeError(message.format(text=text))
        years.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return frozenset(years)


def _opened(arguments: argparse.Namespace) -> tuple[Project, bool]:
    """The project, and whether it comes from a project file. Data files after a project file are added to it."""
    words: Sequence[str] = arguments.source
    first = Path(words[0])
    if len(words) == 1 and not first.is_file() and not first.suffix and len(first.parts) == 1:
        if words[0] in catalogue.presets():
            return Project.of_preset(words[0]), False
        message = _("“{name}” is neither a file nor a preset. The presets are: {names}.")
        raise PlannerError(message.format(name=words[0], names=", ".join(catalogue.presets())))
    paths = [Path(word) for word in words]
    saved = [path for path in paths if is_project(path)]
    if len(saved) > 1:
        raise PlannerError(_("Give one project file at a time."))
    project = open_project(saved[0]) if saved else Project()
    return with_data_files(project, [path for path in paths if path not in saved], arguments), bool(saved)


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


def _in_climate(project: Project, arguments: argparse.Namespace) -> Project:
    from malaria_planner.io.climate import read_climate

    if not project.model.monthly:
        raise PlannerError(_("{model} takes no climate. Leave out --climate.").format(model=project.model.title))
    found = read_climate(arguments.climate, project.data.reading)
    wanted = area_key(arguments.climate_area or arguments.area or project.area)
    chosen = [series for series in found if area_key(series.area) == wanted]
    if not chosen and (len(found) > 1 or arguments.climate_area):
        message = _("Choose the area of {file} with --climate-area. It holds: {areas}.")
        raise PlannerError(message.format(file=arguments.climate.name, areas=", ".join(s.area for s in found)))
    return with_climate_series(project, (chosen or found)[0])
