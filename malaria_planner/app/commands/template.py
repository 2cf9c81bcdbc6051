"""`template`: the blank data-entry workbook."""

import argparse
from pathlib import Path

from malaria_planner.app.commands.outcome import Outcome
from malaria_planner.base.language import _
from malaria_planner.io.cases.template import write_template
from malaria_planner.io.document import Text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="PATH", help=_("the workbook to write (.xlsx)"))


def run(arguments: argparse.Namespace) -> Outcome:
    write_template(arguments.out)
    return Outcome({"out": str(arguments.out)}, [Text(_("Saved {file}.").format(file=arguments.out))])
