"""The options of `template`."""

import argparse
from pathlib import Path

from malaria_planner.app.api.case_tables import template
from malaria_planner.base.language import _

run = template


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="PATH", help=_("the workbook to write (.xlsx)"))
