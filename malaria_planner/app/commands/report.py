"""The options of `report`."""

import argparse
from pathlib import Path

from malaria_planner.app.api.reporting import report
from malaria_planner.app.commands.options import add_province_options, add_source
from malaria_planner.app.commands.programme_arguments import add_programme_options
from malaria_planner.app.reports.sections import SECTION_KEYS
from malaria_planner.base.language import _

run = report


_WORDS = {
    "title": _("the report's title"),
    "author": _("who wrote it"),
    "organisation": _("the name above the title"),
    "notes": _("your own notes, which follow the first page"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    add_programme_options(parser)
    add_province_options(parser)
    add = parser.add_argument
    add("--out", type=Path, required=True, metavar="PATH", help=_("a .pdf, .docx or .xlsx file"))
    add("--all-areas", action="store_true", help=_("write the province report; --map implies it"))
    add("--annex", action="store_true", help=_("add the annex: the data, the fit, the method and more"))
    for name, meaning in _WORDS.items():
        add(f"--{name}", metavar="TEXT", help=meaning)
    add("--logo", type=Path, metavar="FILE", help=_("a PNG or JPEG picture"))
    sections = _("a section to leave out; repeatable ({keys})").format(keys=", ".join(SECTION_KEYS))
    add("--leave-out", action="append", default=[], choices=SECTION_KEYS, metavar="SECTION", help=sections)
    include = _("a section to add, such as analysis or equations; repeatable")
    add("--include", action="append", default=[], choices=SECTION_KEYS, metavar="SECTION", help=include)
    add("--charts", type=Path, metavar="FOLDER", help=_("also save every chart as PNG, in a new folder inside this"))
    add("--anyway", action="store_true", help=_("report the data alone if the model cannot be fitted"))
