"""The options of `backtest`."""

import argparse

from malaria_planner.app.api.backtesting import backtest
from malaria_planner.app.commands.options import add_fit_options
from malaria_planner.base.language import _

run = backtest


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_fit_options(parser)
    parser.add_argument("--monthly", action="store_true", help=_("check the outlook on past months instead"))
