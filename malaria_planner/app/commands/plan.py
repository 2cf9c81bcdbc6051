"""The options of `plan`."""

import argparse
from typing import get_args

from malaria_planner.app.api.planning import plan
from malaria_planner.app.commands.options import add_source, number
from malaria_planner.base.language import _
from malaria_planner.models.planning.scenario import TargetKind

run = plan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument(
        "--cut-imports",
        type=number,
        action="append",
        default=[],
        metavar="SHARE",
        help=_("compare a cut in imports that acts at once, such as 0.95, in place of the scenarios; repeatable"),
    )
    parser.add_argument("--horizon", type=number, metavar="YEARS", help=_("how many years to look ahead"))
    parser.add_argument("--target", choices=get_args(TargetKind), help=_("find what each lever needs for this target"))
    parser.add_argument("--under", type=number, metavar="N", help=_("the target's limit (default 1)"))
    parser.add_argument("--chance", type=number, help=_("how likely the target must be (default 0.5)"))
