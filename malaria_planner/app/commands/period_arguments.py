"""The options that `alerts`, `outlook` and `bulletin` share."""

import argparse

from malaria_planner.app.api.period_options import UNITS
from malaria_planner.app.commands.options import add_data_options
from malaria_planner.base.language import _
from malaria_planner.models.surveillance.alert_rules import THRESHOLD_NAMES


def add_period_source(parser: argparse.ArgumentParser, with_choice: bool = True) -> None:
    """`with_choice` adds --area and --years."""
    add = parser.add_argument
    add("source", nargs="+", metavar="SOURCE", help=_("weekly or monthly data files, a project file, or both"))
    if with_choice:
        add("--area", metavar="NAME", help=_("only this area"))
        add("--years", metavar="2015-2022", help=_("the years to use"))
    add("--still-coming", action="store_true", help=_("the latest period's returns are not all in yet"))
    add_data_options(parser)


def add_threshold(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--threshold", choices=THRESHOLD_NAMES, help=_("what counts as an alert (default: expected)"))
    add("--count", type=int, metavar="N", help=_("a fixed threshold: alert above this many cases"))
    add("--epidemic-years", metavar="2017,2020", help=_("years to leave out of the thresholds"))
    add("--by", choices=UNITS, help=_("weeks or months, where the data allow both"))
