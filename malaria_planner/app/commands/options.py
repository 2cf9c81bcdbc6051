"""The options that several commands share. Each is stored under the keyword that the Python interface gives it."""

import argparse
import math
from pathlib import Path
from typing import Any

from malaria_planner.app.project.data_rules import UNCLASSIFIED_RULES
from malaria_planner.base.language import _
from malaria_planner.base.region import number_marks
from malaria_planner.base.typed_numbers import read_in_two_ways
from malaria_planner.io.cases.cells.number_text import read_number, reads_either_way
from malaria_planner.io.cases.cells.periods import MONTHS
from malaria_planner.io.cases.names import fold, tidy
from malaria_planner.io.cases.species_shares import FITTED
from malaria_planner.io.cases.table import LARGEST_COUNT
from malaria_planner.models import catalogue


class Pairs(argparse.Action):
    """Gathers a repeatable NAME=VALUE option into a dict."""

    def __call__(
        self, parser: argparse.ArgumentParser, found: argparse.Namespace, pair: Any, option: str | None = None
    ) -> None:
        setattr(found, self.dest, (getattr(found, self.dest) or {}) | dict([pair]))


def add_data_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(_("reading data files")).add_argument
    add("--year-start", type=_month, metavar="MONTH", help=_("1 to 12: the month in which a reporting year starts"))
    add("--week-start", metavar="DAY", help=_("the first day of the week, in English, such as sunday"))
    add("--population", type=_people, metavar="N", help=_("population at risk, where the files give none"))
    add("--imported-share", type=_share, metavar="X", help=_("0 to 1, where the files give only total cases"))
    add("--unclassified", choices=UNCLASSIFIED_RULES, help=_("how unclassified cases count (default: proportional)"))
    add("--sheet", dest="sheets", action="append", metavar="NAME", help=_("read only this sheet"))
    add(
        "--column", dest="columns", type=_column, action=Pairs, metavar="MEASURE=HEADING", help=_("what a column holds")
    )
    add("--answer", dest="answers", type=_pair, action=Pairs, metavar="KEY=ANSWER", help=_("answer a question"))


def add_source(parser: argparse.ArgumentParser) -> None:
    """SOURCE, the data options, --area, --years, --model, --method, --set and the climate."""
    add = parser.add_argument
    what = _("data files, a project file, or a preset ({names})").format(names=", ".join(catalogue.presets()))
    add("source", nargs="+", metavar="SOURCE", help=what)
    add("--area", metavar="NAME", help=_("the area, where the files hold several"))
    add("--years", metavar="2015-2022", help=_("the years to use"))
    add("--model", choices=catalogue.models(), help=_("the model to fit to the data"))
    add("--method", choices=("steady", "yearly"), help=_("how to fit it"))
    add("--species", choices=("all", *FITTED), help=_("the cases to fit, where the data give species"))
    add("--set", dest="changes", type=assignment, action=Pairs, metavar="NAME=VALUE", help=_("a parameter's value"))
    add("--climate", type=Path, metavar="FILE", help=_("a monthly series, for the climate model"))
    add("--climate-area", metavar="NAME", help=_("its area, where it holds several"))
    add_data_options(parser)


def add_fit_options(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    for option, meaning in (
        ("--detected-local", _("the share of local infections that are detected (default 1)")),
        ("--detected-imported", _("the share of imported infections that are detected (default 1)")),
        ("--infectious-import-share", _("the share of imported cases that arrive already infectious (default 0)")),
    ):
        parser.add_argument(option, type=number, metavar="X", help=meaning)


def add_province_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--year", type=int, metavar="YEAR", help=_("the year to show for all areas (default: the last whole one)"))
    add_map(parser)


def add_map(parser: argparse.ArgumentParser) -> None:
    kinds = _("boundaries: GeoJSON, TopoJSON, a shapefile or its zip, KML or KMZ")
    parser.add_argument("--map", type=Path, metavar="FILE", help=kinds)


def add_run(parser: argparse.ArgumentParser) -> None:
    """SOURCE and its options, --until and --constant-outflow."""
    add_source(parser)
    parser.add_argument("--until", type=number, metavar="T", help=_("the length of the run, in the model's time unit"))
    parser.add_argument(
        "--constant-outflow", action="store_true", help=_("recovered migrants leave at the papers' constant rate")
    )


def number(text: str) -> float:
    """Also a fraction, as the papers write rates: 460/365."""
    top, slash, bottom = text.partition("/")
    try:
        value = _plain_number(top) / (_plain_number(bottom) if slash else 1)
    except (ValueError, ZeroDivisionError):
        value = math.nan
    if not math.isfinite(value):
        message = _("“{text}” is not a number. Write it like 0.25, 1e-8 or 460/365.")
        raise argparse.ArgumentTypeError(message.format(text=text))
    return value


def _plain_number(text: str) -> float:
    """Either mark may start the decimals. 1.234 is in doubt only where points mark thousands."""
    if reads_either_way(text.strip().lstrip("+-")) in (",", number_marks().group):
        raise argparse.ArgumentTypeError(str(read_in_two_ways(text.strip())))
    return float(text.replace(",", "."))


def assignment(text: str) -> tuple[str, float]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise argparse.ArgumentTypeError(_("“{text}” should be NAME=VALUE, such as K1=0.5.").format(text=text))
    try:
        return name.strip(), number(value)
    except argparse.ArgumentTypeError as error:
        raise argparse.ArgumentTypeError(f"{name.strip()}: {error}") from None


def _month(text: str) -> int:
    month = int(text) if text.isdecimal() else MONTHS.get(fold(text), 0)
    if not 1 <= month <= 12:
        raise argparse.ArgumentTypeError(
            _("“{text}” is not a month. Give 1 to 12, such as 7 for July.").format(text=text)
        )
    return month


def _people(text: str) -> float:
    people = read_number(tidy(text))
    if people is None or not 1 <= people < LARGEST_COUNT:
        raise argparse.ArgumentTypeError(
            _("“{text}” is not a number of people. Write it like 250000.").format(text=text)
        )
    return people


def _share(text: str) -> float:
    share = read_number(tidy(text), ".")
    if share is None or not 0 <= share <= 1:
        raise argparse.ArgumentTypeError(_("“{text}” is not a share from 0 to 1. Write 30% as 0.3.").format(text=text))
    return share


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (equals and name.strip() and value.strip()):
        raise argparse.ArgumentTypeError(_("“{text}” needs a name, then =, then a value.").format(text=text))
    return name.strip(), value.strip()


def _column(text: str) -> tuple[str, str]:
    role, heading = _pair(text)
    return heading, role
