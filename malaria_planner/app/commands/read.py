"""The options of `read`."""

import argparse

from malaria_planner.app.api.case_tables import read
from malaria_planner.app.commands.options import add_data_options
from malaria_planner.base.language import _

run = read


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", nargs="+", metavar="FILE", help=_("data files, merged by area and period"))
    parser.add_argument("--area", metavar="NAME", help=_("print only this area"))
    parser.add_argument("--years", metavar="2015-2022", help=_("print only these years"))
    parser.add_argument(
        "--periods", action="store_true", help=_("print the weeks, months or quarters behind the years")
    )
    parser.add_argument("--by", choices=("week", "month"), help=_("print whole weeks or whole months"))
    add_data_options(parser)
