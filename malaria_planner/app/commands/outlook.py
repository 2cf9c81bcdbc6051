"""The options of `outlook`."""

import argparse
from pathlib import Path

from malaria_planner.app.api.outlooks import outlook
from malaria_planner.app.commands.period_arguments import add_period_source
from malaria_planner.base.language import _
from malaria_planner.models.surveillance.monthly_forecast import MONTHS_AHEAD

run = outlook


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_period_source(parser)
    add = parser.add_argument
    add("--months", type=int, default=MONTHS_AHEAD, metavar="N", help=_("how many months ahead, from 1 to 3"))
    add("--rainfall", type=Path, metavar="FILE", help=_("monthly rainfall, to compare with the season"))
