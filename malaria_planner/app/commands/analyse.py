"""The options of `analyse`."""

import argparse
from pathlib import Path

from malaria_planner.app.api.analysing import analyse
from malaria_planner.app.commands.options import add_run, number
from malaria_planner.base.language import _

run = analyse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_run(parser)
    parser.add_argument(
        "--imports-for-local",
        type=number,
        metavar="N",
        help=_("find the arrivals that give N local cases a year, on average over the run"),
    )
    parser.add_argument(
        "--sweep", type=_sweep, metavar="NAME[=FROM:TO]", help=_("move one parameter over a range of its values")
    )
    parser.add_argument(
        "--charts", type=Path, metavar="FOLDER", help=_("save the charts, the flow diagram and the equations as PNG")
    )


def _sweep(text: str) -> str | tuple[str, float, float]:
    name, equals, ends = text.partition("=")
    first, colon, last = ends.partition(":")
    if not name.strip() or (equals and not colon):
        message = _("“{text}” should be NAME or NAME=FROM:TO, such as K1=0:2.5.")
        raise argparse.ArgumentTypeError(message.format(text=text))
    return (name.strip(), number(first), number(last)) if equals else name.strip()
