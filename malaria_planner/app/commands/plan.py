"""The options of `plan`."""

import argparse
from typing import get_args

from malaria_planner.app.api.planning import plan
from malaria_planner.app.commands.options import Pairs, add_source, assignment, number
from malaria_planner.app.commands.programme_arguments import add_programme_options
from malaria_planner.base.language import _
from malaria_planner.models.planning.scenario import TargetKind

run = plan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    add_programme_options(parser)
    change = _("a coverage in one scenario that starts at once, in place of the usual scenarios; repeatable")
    parser.add_argument("--change", type=assignment, action=Pairs, metavar="NAME=SHARE", help=change)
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
    add = parser.add_argument_group(_("the whole province")).add_argument
    add("--all-areas", action="store_true", help=_("plan all areas together, with totals for the province"))
    add("--in-area", action="append", default=[], metavar="AREA", help=_("the scenarios act only here; repeatable"))
    stratum = _("or only in this stratum, counted from 0 for no cases; repeatable")
    add("--in-stratum", type=number, action="append", default=[], metavar="N", help=stratum)
    add = parser.add_argument_group(_("an area with no cases to fit")).add_argument
    add("--rc", type=number, metavar="X", help=_("its Rc under today's programme"))
    add("--rc-from", action="append", default=[], metavar="AREA", help=_("take Rc from this area instead; repeatable"))
    add("--imported", type=number, metavar="N", help=_("its imported cases a year"))
