"""`read`: the table that was understood from data files, and the blank workbook."""

from __future__ import annotations

import datetime as dt
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack, get_args

from malaria_planner.app.api.arguments import check_keywords, checked_choice, checked_years
from malaria_planner.app.api.case_data import DataOptions, idle_options, read_options, with_data
from malaria_planner.app.api.own_tables import PERIOD_COLUMNS, TIDY_COLUMNS
from malaria_planner.app.api.result import Result
from malaria_planner.app.api.sources import AnySource, split_source
from malaria_planner.app.findings.data_checks import listed_problems
from malaria_planner.app.findings.import_summary import climate_file_blocks, whole_table
from malaria_planner.app.findings.reported_periods import periods_table
from malaria_planner.app.project.area_lookup import find_area, match_area
from malaria_planner.app.project.data_rules import DataSettings
from malaria_planner.app.tasks.year_counts import counts_of
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases.checks import all_problems, worded
from malaria_planner.io.cases.options import ReadOptions
from malaria_planner.io.cases.refusals import ClimateFile
from malaria_planner.io.cases.species_shares import mixes_of
from malaria_planner.io.cases.table import MEASURES, CaseRow, CaseTable
from malaria_planner.io.cases.template import write_template
from malaria_planner.io.cases.timeline import PeriodRow, Unit, reported_periods, timeline
from malaria_planner.io.climate import read_climate
from malaria_planner.io.document import Block, Text

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class TableResult(Result):
    _found: Mapping[str, Any]
    _findings: tuple[Block, ...]
    _checks: tuple[str, ...] = ()

    def to_frame(self) -> DataFrame:
        """The counts by area and year, or by area and first day. The data checks are in `attrs["warnings"]`."""
        from pandas import DataFrame

        if "periods" in self._found:
            frame = DataFrame(self._found["periods"], columns=list(PERIOD_COLUMNS))
            frame = frame.astype(dict.fromkeys(("start", "end"), "datetime64[s]")).set_index(["area", "start"])
        else:
            frame = DataFrame(self._found.get("rows"), columns=list(TIDY_COLUMNS)).set_index(["area", "year"])
        frame = frame.astype(dict.fromkeys(MEASURES, float))
        frame.attrs["warnings"] = self.warnings
        return frame

    def _data(self) -> Mapping[str, Any]:
        return self._found

    def _blocks(self) -> tuple[Block, ...]:
        return self._findings

    def _warnings(self) -> tuple[str, ...]:
        return self._checks


def read(
    source: AnySource, periods: bool = False, by: Unit | None = None, **options: Unpack[DataOptions]
) -> TableResult:
    """With `periods`, the weeks, months or quarters as they were reported, or else `by` "week" or "month"."""
    by = None if by is None else checked_choice("--by", by, get_args(Unit))
    check_keywords(options, DataOptions.__annotations__)
    start, _saved, data = split_source(source, presets=False)
    years = None if (given := options.get("years")) is None else checked_years(given)
    try:
        project = with_data(start, data, options)
    except ClimateFile:
        if len(data) > 1 or start.cases.rows or not isinstance(data[0], str | PathLike):
            raise
        return _climate(Path(data[0]), options, years)
    area = find_area(project.cases, options["area"]) if options.get("area") else None
    pairs = list(_rows(project.cases, project.data, area, years))
    if not pairs:
        raise PlannerError(_("There are no rows to print. Check --years, and that the files hold data."))
    problems = [p for p in all_problems(project.cases, area) if not (p.year and years) or p.year in years]
    shown = CaseTable(tuple(row for row, _described in pairs))
    found = {"rows": [described for _row, described in pairs]}
    findings = whole_table(shown)
    if periods or by:
        listed = _periods(project.cases, shown.areas, by, years)
        found["periods"] = [_described(name, period) for name, period in listed]
        findings = periods_table(listed)
    return TableResult(
        found,
        (findings, *listed_problems(problems, with_area=True)),
        tuple(map(worded, problems)),
        notes=idle_options(project.cases.rows_of(area) if area else project.cases.rows, options, bool(data)),
    )


def template(out: Path) -> TableResult:
    write_template(out)
    return TableResult({"out": str(out)}, (Text(_("Saved {file}.").format(file=out)),))


def _rows(
    table: CaseTable, settings: DataSettings, area: str | None, years: Container[int] | None
) -> Iterator[tuple[CaseRow, dict[str, Any]]]:
    """The options fill in what the files lack. Unclassified cases stay apart, except under "counted"."""
    for name, rows in table.by_area().items():
        place = table.area(name)
        identity = {"area_id": place.id, "name": place.name, "parent": place.parent or None, "code": place.code or None}
        mixes = mixes_of(table, name)
        for row, counts in zip(rows, counts_of(rows, settings), strict=True):
            if area not in (None, name) or (years and row.year not in years):
                continue
            if row.local is None and row.imported is None:
                row = replace(row, local=counts.local, imported=counts.imported)
            row = replace(row, population=row.population or counts.population)
            values: dict[str, Any] = {measure: _plain(row.value(measure)) for measure in MEASURES}
            counted = {"local": _plain(counts.local), "imported": _plain(counts.imported)}
            about = {"period": row.period, "incomplete": row.incomplete, "counted": counted}
            if row.year in mixes:
                about["species"] = {species: _plain(count) for species, count in mixes[row.year]["total"].items()}
            yield row, {"area": name, "year": row.year, **values, **about, **identity}


def _periods(
    table: CaseTable, areas: Sequence[str], by: Unit | None, years: Container[int] | None
) -> list[tuple[str, PeriodRow]]:
    if by and not any(timeline(table, area, by) for area in areas):
        no_weeks = _("The data have no weeks. Use --periods without --by.")
        raise PlannerError(no_weeks if by == "week" else _("The data have no months. Use --periods without --by."))
    listed = [(area, period) for area in areas for period in reported_periods(table, area, by)]
    kept = (pair for pair in listed if not years or pair[1].year in years)
    return sorted(kept, key=lambda pair: pair[1].start or dt.date(pair[1].year, 1, 1))


def _described(area: str, period: PeriodRow) -> dict[str, Any]:
    dates = {"start": period.start and period.start.isoformat(), "end": period.end and period.end.isoformat()}
    values: dict[str, Any] = {measure: _plain(value) for measure, value in period.values.items()}
    return {"area": area, **dates, "year": period.year, **values}


def _plain(value: float | None) -> float | None:
    return int(value) if value is not None and float(value).is_integer() else value


def _climate(path: Path, options: DataOptions, years: Container[int] | None) -> TableResult:
    series = read_climate(path, read_options(options, ReadOptions()))
    if options.get("area"):
        area = match_area([each.area for each in series], options["area"])
        series = tuple(each for each in series if each.area == area)
    if years:
        series = tuple(replace(each, months=tuple(m for m in each.months if m.year in years)) for each in series)
    months = [{"area": each.area, **asdict(month)} for each in series for month in each.months]
    blocks = climate_file_blocks(series)
    return TableResult({"rows": [], "climate": months}, blocks, (blocks[0].text, *series[0].notes))
