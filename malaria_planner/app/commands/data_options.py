"""The options that say how data files are read."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from malaria_planner.app.data.editing import with_rules
from malaria_planner.app.data.importing import named, with_tables
from malaria_planner.app.data.settings import UNCLASSIFIED_RULES
from malaria_planner.app.project import Project
from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.numbers import read_number
from malaria_planner.io.cases.cells.periods import MONTHS
from malaria_planner.io.cases.names import fold, tidy
from malaria_planner.io.cases.options import ROLE_NAMES, ReadOptions, Role
from malaria_planner.io.cases.reading import read_each
from malaria_planner.io.cases.table import LARGEST_COUNT, UNNAMED_AREA

_ROLES: dict[str, Role] = {
    **{role: role for role in ROLE_NAMES},
    **dict.fromkeys(("year", "season", "date", "month"), "period"),
    "induced": "other",
    "cases": "total",
}


def add_data_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(_("reading data files")).add_argument
    add("--year-start", type=_month, metavar="MONTH", help=_("1 to 12: the month in which a reporting year starts"))
    add("--population", type=_people, metavar="N", help=_("population at risk, where the files give none"))
    add("--imported-share", type=_share, metavar="X", help=_("0 to 1, where the files give only total cases"))
    add("--unclassified", choices=UNCLASSIFIED_RULES, help=_("how unclassified cases count (default: proportional)"))
    add("--sheet", action="append", default=[], metavar="NAME", help=_("read only this sheet"))
    add("--column", type=_column, action="append", default=[], metavar="MEASURE=HEADING", help=_("what a column holds"))
    add(
        "--answer",
        type=_pair,
        action="append",
        default=[],
        metavar="KEY=ANSWER",
        help=_("answer a question that was asked"),
    )


def read_options(arguments: argparse.Namespace, kept: ReadOptions) -> ReadOptions:
    return ReadOptions(
        arguments.year_start or kept.year_start,
        tuple(arguments.sheet) or kept.sheets,
        kept.columns | dict(arguments.column),
        kept.answers | dict(arguments.answer),
    )


def with_data_files(project: Project, paths: Sequence[Path], arguments: argparse.Namespace) -> Project:
    """Applies the options, and adds the files, of which there may be none."""
    rules = {name: getattr(arguments, name) for name in ("population", "imported_share", "unclassified")}
    project = with_rules(project, **{name: value for name, value in rules.items() if value is not None})
    if not paths:
        return project
    options = read_options(arguments, project.data.reading)
    tables = read_each(paths, options, expected=read_options(arguments, ReadOptions()))
    if arguments.area and all(table.areas == (UNNAMED_AREA,) for table in tables):
        tables = [named(table, tidy(arguments.area)) for table in tables]
    return with_tables(project, tables, replace(options, sheets=project.data.reading.sheets))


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


def _column(text: str) -> tuple[str, Role]:
    role, heading = _pair(text)
    if role.lower() not in _ROLES:
        message = _("“{role}” is not a measure. Put one of these before the =: {roles}.")
        raise argparse.ArgumentTypeError(message.format(role=role, roles=", ".join(_ROLES)))
    return heading, _ROLES[role.lower()]
