"""The options of `calibrate`."""

import argparse
from pathlib import Path

from malaria_planner.app.api.fitting import calibrate
from malaria_planner.app.commands.options import add_fit_options
from malaria_planner.base.language import _

run = calibrate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_fit_options(parser)
    parser.add_argument("--all-areas", action="store_true", help=_("fit every area, and list those that cannot be"))
    parser.add_argument(
        "--save", type=Path, metavar="PROJECT", help=_("write a project file with the data and choices")
    )
    parser.add_argument(
        "--assumptions", action="store_true", help=_("also show how far the findings move with the assumptions")
    )
