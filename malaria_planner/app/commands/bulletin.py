"""The options of `bulletin`."""

import argparse
from pathlib import Path

from malaria_planner.app.api.alerting import bulletin
from malaria_planner.app.commands.options import add_map
from malaria_planner.app.commands.period_arguments import add_period_source, add_threshold
from malaria_planner.base.language import _

run = bulletin


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_period_source(parser, with_choice=False)
    add_threshold(parser)
    add_map(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="PATH", help=_("a .pdf or .docx file"))
