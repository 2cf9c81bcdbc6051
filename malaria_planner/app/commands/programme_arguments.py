"""The options that describe today's programme, for the commands that plan."""

import argparse

from malaria_planner.app.commands.options import Pairs, assignment, number
from malaria_planner.base.language import _
from malaria_planner.models.interventions.feeding_cycle import VECTORS
from malaria_planner.models.interventions.standard import STANDARD


def add_programme_options(parser: argparse.ArgumentParser) -> None:
    about = _("Shares run from 0 to 1. Interventions: {names}.").format(names=", ".join(STANDARD))
    add = parser.add_argument_group(_("today's programme"), about).add_argument
    add("--today", type=assignment, action=Pairs, metavar="NAME=SHARE", help=_("a coverage today; repeatable"))
    add("--vector", choices=VECTORS, help=_("the main vector (default: arabiensis)"))
    add("--indoor-biting", type=number, metavar="SHARE", help=_("the share of bites on people that are indoors"))
    add("--few-breeding-sites", action="store_const", const=True, help=_("larviciding can work here"))
    add("--travellers", type=number, metavar="N", help=_("people who enter in a year, to price screening"))
    price = _("for a person a year, a case or a traveller; repeatable")
    add("--price", type=assignment, action=Pairs, metavar="NAME=AMOUNT", help=price)
    add("--currency", metavar="NAME", help=_("the currency of all prices (default: US$)"))
    add("--per-dollar", type=number, metavar="N", help=_("how much of it one US dollar buys"))
    add("--effect", type=_range, action=Pairs, metavar="NAME=LOW,HIGH", help=_("your own range for an effect"))


def _range(text: str) -> tuple[str, tuple[float, float]]:
    first, comma, high = text.partition(",")
    name, low = assignment(first)
    return name, (low, number(high) if comma else low)
