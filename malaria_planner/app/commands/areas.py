"""The options of `areas`."""

import argparse

from malaria_planner.app.api.area_listing import areas
from malaria_planner.app.commands.options import add_data_options, add_province_options, number
from malaria_planner.base.language import _

run = areas


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", nargs="+", metavar="SOURCE", help=_("data files or a project file"))
    add_province_options(parser)
    add("--area", metavar="NAME", help=_("list only this area"))
    add("--level", type=int, metavar="N", help=_("1 adds the areas up to their parents, and 2 to theirs"))
    add("--strata", type=_limits, metavar="0.1,1,10", help=_("the limits between strata, in cases per 1,000"))
    add("--fit", action="store_true", help=_("also fit each area, and give its Rc"))
    add("--years", metavar="2015-2022", help=_("the years to fit"))
    add_data_options(parser)


def _limits(text: str) -> list[float]:
    return [number(part) for part in text.split(",")]
