"""The options of `origins`."""

import argparse

from malaria_planner.app.api.infection_origins import origins
from malaria_planner.app.commands.options import add_data_options, number
from malaria_planner.base.language import _

run = origins


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", nargs="+", metavar="SOURCE", help=_("data files, or a project file"))
    add("--area", metavar="NAME", help=_("the imports into this area alone"))
    add("--year", type=number, metavar="YEAR", help=_("one year (default: all years with origins)"))
    add("--years", metavar="2015-2022", help=_("several years, added up"))
    add_data_options(parser)
