"""`read`: the table that was understood."""

import argparse
from collections.abc import Container, Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from malaria_planner.app.commands.data_options import add_data_options, read_options, with_data_files
from malaria_planner.app.commands.outcome import Outcome
from malaria_planner.app.commands.sources import year_range
from malaria_planner.app.data.counts import counts_of, find_area, match_area
from malaria_planner.app.data.findings import climate_blocks, listed_problems, whole_table
from malaria_planner.app.data.settings import DataSettings
from malaria_planner.app.project import Project
from malaria_planner.app.storage import is_project, open_project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases.checks import all_problems, worded
from malaria_planner.io.cases.interpreting import ClimateFile
from malaria_planner.io.cases.options import ReadOptions
from malaria_planner.io.cases.table import MEASURES, CaseRow, CaseTable
from malaria_planner.io.climate import read_climate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help=_("data files, merged by area and year"))
    parser.add_argument("--area", metavar="NAME", help=_("print only this area"))
    parser.add_argument("--years", type=year_range, metavar="2015-2022", help=_("print only these years"))
    add_data_options(parser)


def run(arguments: argparse.Namespace) -> Outcome:
    first, *others = arguments.files
    start, paths = (open_project(first), others) if is_project(first) else (Project(), arguments.files)
    try:
        project = with_data_files(start, paths, arguments)
    except ClimateFile:
        if others:
            raise
        return _climate(first, arguments)
    area = find_area(project.cases, arguments.area) if arguments.area else None
    pairs = list(_rows(project.cases, project.data, area, arguments.years))
    if not pairs:
        raise PlannerError(_("There are no rows to print. Check --years, and that the files hold data."))
    problems = [
        p for p in all_problems(project.cases, area) if not (p.year and arguments.years) or p.year in arguments.years
    ]
    data = {"rows": [described for _row, described in pairs], "warnings": [worded(problem) for problem in problems]}
    shown = CaseTable(tuple(row for row, _described in pairs))
    return Outcome(data, (whole_table(shown), *listed_problems(problems, with_area=True)))


def _rows(
    table: CaseTable, settings: DataSettings, area: str | None, years: Container[int] | None
) -> Iterator[tuple[CaseRow, dict[str, Any]]]:
    """The options fill in what the files lack. Unclassified cases stay apart, except under "counted"."""
    for name, rows in table.by_area().items():
        for row, counts in zip(rows, counts_of(rows, settings), strict=True):
            if area not in (None, name) or (years and row.year not in years):
                continue
            if row.local is None and row.imported is None:
                row = replace(row, local=counts.local, imported=counts.imported)
            row = replace(row, population=row.population or counts.population)
            values: dict[str, Any] = {measure: _plain(row.value(measure)) for measure in MEASURES}
            counted = {"local": _plain(counts.local), "imported": _plain(counts.imported)}
            about = {"period": row.period, "incomplete": row.incomplete, "counted": counted}
            yield row, {"area": name, "year": row.year, **values, **about}


def _plain(value: float | None) -> float | None:
    return int(value) if value is not None and float(value).is_integer() else value


def _climate(path: Path, arguments: argparse.Namespace) -> Outcome:
    series = read_climate(path, read_options(arguments, ReadOptions()))
    if arguments.area:
        area = match_area([each.area for each in series], arguments.area)
        series = tuple(each for each in series if each.area == area)
    if arguments.years:
        series = tuple(
            replace(each, months=tuple(m for m in each.months if m.year in arguments.years)) for each in series
        )
    months = [{"area": each.area, **asdict(month)} for each in series for month in each.months]
    blocks = climate_blocks(series)
    return Outcome({"rows": [], "climate": months, "warnings": [blocks[0].text, *series[0].notes]}, blocks)
