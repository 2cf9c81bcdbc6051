"""`calibrate`: fits the model to one area's cases, or to every area's."""

import argparse
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from malaria_planner.app.calibration import areas, caveats, findings
from malaria_planner.app.calibration.calibrate import Calibration, calibrate, why_not_yearly
from malaria_planner.app.calibration.robustness import robustness, robustness_blocks
from malaria_planner.app.commands.fit_options import add_fit_options, project_to_fit
from malaria_planner.app.commands.outcome import Outcome
from malaria_planner.app.project import Project
from malaria_planner.app.storage import save_project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_fit_options(parser)
    parser.add_argument("--all-areas", action="store_true", help=_("fit every area, and list those that cannot be"))
    parser.add_argument(
        "--save", type=Path, metavar="PROJECT", help=_("write a project file with the data and choices")
    )
    parser.add_argument(
        "--assumptions", action="store_true", help=_("also show how far the findings move with the assumptions")
    )


def run(arguments: argparse.Namespace) -> Outcome:
    if arguments.all_areas and (arguments.area or arguments.assumptions):
        raise PlannerError(_("--area and --assumptions are for one area. Leave them out, or leave out --all-areas."))
    project = project_to_fit(arguments, "steady", one_area=not arguments.all_areas)
    outcome = _all_areas(project, arguments) if arguments.all_areas else _one_area(project, arguments)
    if arguments.save:
        save_project(replace(project, preset=""), arguments.save)
    return outcome


def _one_area(project: Project, arguments: argparse.Namespace) -> Outcome:
    data = _as_data(_fit(project, arguments))
    blocks = () if arguments.json else findings.calibration_blocks(project)
    if arguments.assumptions:
        data["assumptions"] = [
            {"assumption": variant.label, "Rc": variant.rc, "imported_share": variant.imported_share}
            for variant in robustness(project).variants
        ]
        blocks += robustness_blocks(project)
    return Outcome(data, blocks)


def _all_areas(project: Project, arguments: argparse.Namespace) -> Outcome:
    def fit_one(one: Project, progress: Progress) -> tuple[dict[str, Any], areas.AreaSummary]:
        fit = _fit(one, arguments, progress)
        return _as_data(fit), areas.AreaSummary.of(fit)

    results, skipped = areas.each_area(project, fit_one)
    data = {"areas": [data for data, _summary in results], "skipped": [asdict(area) for area in skipped]}
    return Outcome(data, areas.blocks_of(areas.AllAreas(tuple(summary for _data, summary in results), skipped)))


def _fit(project: Project, arguments: argparse.Namespace, progress: Progress = SILENT) -> Calibration:
    """The window falls back on the average year, but a script must get the method that it asked for."""
    fit = calibrate(project, progress, compare=not arguments.json)
    if arguments.method == "yearly" and not fit.yearly:
        raise PlannerError(_("{reason} Use --method steady.").format(reason=why_not_yearly(fit.record, requested=True)))
    return fit


def _as_data(fit: Calibration) -> dict[str, Any]:
    model, parameters, estimate = fit.record.model, fit.setup.parameters, fit.estimate
    equilibrium = model.equilibria(parameters)[-1].state
    data = {
        "area": fit.area,
        "model": model.name,
        "method": fit.method,
        "years": fit.years,
        "observed": asdict(fit.record.average),
        "parameters": model.resolve(parameters),
        "R0": model.r0(parameters),
        "Rc": model.rc(parameters),
        "equilibrium": {name: equilibrium[name] for name in model.compartment},
        "bands": {"Rc": estimate.rc, **estimate.parameters},
        "warnings": caveats.warnings(fit),
    }
    if fit.method == "yearly" and fit.trend:
        data["by_year"] = [
            {"year": year.year, "observed": year.observed, "fitted": year.local, "Rc": year.rc}
            for year in estimate.by_year
        ]
        data |= {"course": fit.trend.course, "recommended": fit.recommended}
    return data
