"""The options of `alerts`."""

import argparse

from malaria_planner.app.api.alerting import alerts
from malaria_planner.app.commands.period_arguments import add_period_source, add_threshold
from malaria_planner.base.language import _

run = alerts


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_period_source(parser)
    add_threshold(parser)
    parser.add_argument("--since", metavar="2008-01", help=_("the first month or day to list"))
