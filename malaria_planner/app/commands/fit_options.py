"""The options that `calibrate` and `backtest` share."""

import argparse
from dataclasses import replace

from malaria_planner.app.calibration.records import LEAST_DETECTED
from malaria_planner.app.calibration.settings import Method
from malaria_planner.app.commands.sources import add_source, number, project_from
from malaria_planner.app.project import Project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _

# Each is a field of the calibration settings, with its least value.
_SHARES = {
    "detected_local": (LEAST_DETECTED, _("the share of local infections that are detected (default 1)")),
    "detected_imported": (LEAST_DETECTED, _("the share of imported infections that are detected (default 1)")),
    "infectious_import_share": (0.0, _("the share of imported cases that arrive already infectious (default 0)")),
}


def add_fit_options(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    for name, (_least, meaning) in _SHARES.items():
        parser.add_argument(_option(name), type=number, metavar="X", help=meaning)


def project_to_fit(arguments: argparse.Namespace, method: Method | None, one_area: bool) -> Project:
    """With --set replacing defaults before the fit."""
    project = project_from(arguments, method, one_area)
    if not project.cases.rows:
        raise PlannerError(_("There are no case data in {source}. Give data files.").format(source=arguments.source[0]))
    shares = {name: share for name in _SHARES if (share := getattr(arguments, name)) is not None}
    for name, share in shares.items():
        if not _SHARES[name][0] <= share <= 1:
            message = _("{option} cannot be {share:g}. Give a share from {least:g} to 1, such as 0.8.")
            raise PlannerError(message.format(option=_option(name), share=share, least=_SHARES[name][0]))
    project = replace(project, calibration=replace(project.calibration, **shares))
    return project.with_assumed(project.calibration.assumed.get(project.model_name, {}) | dict(arguments.set))


def _option(name: str) -> str:
    return "--" + name.replace("_", "-")
