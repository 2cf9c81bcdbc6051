"""The options of `budget`."""

import argparse
from pathlib import Path

from malaria_planner.app.api.budgeting import budget
from malaria_planner.app.commands.options import Pairs, add_source, assignment, number
from malaria_planner.app.commands.programme_arguments import add_programme_options
from malaria_planner.base.language import _

run = budget


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    add = parser.add_argument_group(_("the budget")).add_argument
    add("--amount", type=number, metavar="N", help=_("the money for a year (default: what today's programme costs)"))
    add("--allow", metavar="NAME,NAME", help=_("the interventions that may change (default: all with a price)"))
    add("--aim", choices=("cases", "free"), help=_("fewest local cases (default), or most areas free"))
    add("--horizon", type=number, metavar="YEARS", help=_("the length of the plan (default: 3)"))
    add("--target", type=number, metavar="N", help=_("local cases a year, or areas free, to find the least amount for"))
    limit = "[AREA:]NAME=SHARE"
    add("--fix", type=_limit, action=Pairs, metavar=limit, help=_("a fixed coverage, or “today”; repeatable"))
    add("--floor", type=_limit, action=Pairs, metavar=limit, help=_("the least coverage, or “today”; repeatable"))
    abroad = _("work on offer at a source: the share of its exports prevented, and the yearly cost; repeatable")
    add("--abroad", type=_work, action=Pairs, metavar="SOURCE=SHARE,COST", help=abroad)
    add("--options", action="store_true", help=_("list every package that was compared"))
    add("--out", type=Path, metavar="PATH", help=_("write the work plan to this .xlsx file"))
    add_programme_options(parser)


def _limit(text: str) -> tuple[str, float | str]:
    name, _equals, value = text.partition("=")
    return (name.strip(), "today") if value.strip() == "today" else assignment(text)


def _work(text: str) -> tuple[str, tuple[float, float]]:
    first, comma, cost = text.rpartition(",")
    if not comma or "=" not in first:
        message = _("“{text}” should be SOURCE=SHARE,COST, such as Mozambique=0.3,50000.")
        raise argparse.ArgumentTypeError(message.format(text=text))
    name, share = assignment(first)
    return name, (share, number(cost))
