"""Corrections to a case table. Each gives a new table, so that it can be undone."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.numbers import is_unknown, read_number
from malaria_planner.io.cases.cells.periods import read_period
from malaria_planner.io.cases.deriving import with_derived
from malaria_planner.io.cases.merging import merge_tables
from malaria_planner.io.cases.names import area_key, tidy
from malaria_planner.io.cases.table import LARGEST_COUNT, MEASURES, CaseRow, CaseTable, Measure, Problem, Source


def typed_count(text: str) -> float | None:
    if is_unknown(tidy(text)):
        return None
    value = read_number(tidy(text))
    if value is None or not 0 <= value < LARGEST_COUNT:
        raise PlannerError(
            _("“{text}” is not a count. Type 0 or more, or leave it blank if unknown.").format(text=text)
        )
    return value


def set_value(table: CaseTable, area: str, year: int, measure: Measure, value: float | None) -> CaseTable:
    def edited(row: CaseRow) -> CaseRow:
        earlier = row.sources.get(measure)
        note = _("typed in, in place of {place}").format(place=earlier.place) if earlier and earlier.file else ""
        return row.with_value(measure, value, Source("", note=note or _("typed in")))

    rows = (edited(row) if (row.area, row.year) == (area, year) else row for row in table.rows)
    problems = (p for p in table.problems if (p.area, p.year, p.measure) != (area, year, measure))
    return CaseTable(with_derived(rows), table.files, tuple(problems))


def set_incomplete(table: CaseTable, area: str, years: Collection[int], incomplete: bool) -> CaseTable:
    rows = (
        replace(row, incomplete=incomplete, coverage=None) if row.area == area and row.year in years else row
        for row in table.rows
    )
    return replace(table, rows=tuple(rows))


def set_period(table: CaseTable, area: str, year: int, text: str) -> CaseTable:
    period = read_period(tidy(text))
    if not period or period.unit != "year" or period.year is None:
        raise PlannerError(
            _("“{text}” is not a year. Type one such as 2024, or a season such as 2024/25.").format(text=text)
        )
    if period.year != year and any(row.year == period.year for row in table.rows_of(area)):
        raise PlannerError(
            _("{area} already has a row for {year}. Edit or remove that row.").format(area=area, year=text)
        )
    rows = (
        replace(row, year=period.year, label=period.label) if (row.area, row.year) == (area, year) else row
        for row in table.rows
    )
    problems = (replace(p, year=period.year) if (p.area, p.year) == (area, year) else p for p in table.problems)
    return CaseTable(tuple(rows), table.files, tuple(problems))


def add_year(table: CaseTable, area: str, first_year: int) -> CaseTable:
    """An empty row after the area's last one, or for `first_year` if it has none."""
    rows = table.rows_of(area)
    year = rows[-1].year + 1 if rows else first_year
    label = f"{year}/{(year + 1) % 100:02}" if rows and rows[-1].label else ""
    return replace(table, rows=(*table.rows, CaseRow(area, year, label=label)))


def remove_rows(table: CaseTable, area: str, years: Collection[int]) -> CaseTable:
    rows = tuple(row for row in table.rows if row.area != area or row.year not in years)
    problems = tuple(p for p in table.problems if p.area != area or p.year not in years)
    return CaseTable(with_derived(rows), table.files, problems) if rows else CaseTable()


def free_name(table: CaseTable, name: str, besides: Collection[str] = ()) -> str:
    """The name, tidied, if no other area has it."""
    if not (name := tidy(name)):
        raise PlannerError(_("Type a name for the area."))
    if any(area_key(area) == area_key(name) for area in table.areas if area not in besides):
        raise PlannerError(_("There is already an area called “{name}”. Choose another name.").format(name=name))
    return name


def merge_areas(table: CaseTable, spellings: Sequence[str], name: str) -> CaseTable:
    """Several spellings of one area become one. With a single spelling, the area is renamed."""
    name = free_name(table, name, besides=spellings)
    rows = tuple(replace(row, area=name) if row.area in spellings else row for row in table.rows)
    problems = tuple(replace(p, area=name) if p.area in spellings else p for p in table.problems)
    return merge_tables([CaseTable(rows, table.files, problems)])


def check_summable(table: CaseTable, areas: Sequence[str]) -> None:
    if len(areas) < 2:
        raise PlannerError(_("Tick at least two areas to add up."))
    cases = {area: sum(_cases(row) for row in table.rows_of(area)) for area in areas}
    largest = max(cases, key=lambda area: cases[area])
    if len(areas) > 2 and cases[largest] > 0 and math.isclose(2 * cases[largest], sum(cases.values())):
        text = _("{area} is already the sum of the others, so its cases would be counted twice. Untick it.")
        raise PlannerError(text.format(area=largest))


def _cases(row: CaseRow) -> float:
    return row.total if row.total is not None else (row.local or 0) + (row.imported or 0)


def sum_areas(table: CaseTable, areas: Sequence[str], name: str) -> CaseTable:
    """Adds, or replaces, the area `name`. A sum is unknown where one of its parts is."""
    grouped = table.by_area()
    members = {area: {row.year: row for row in grouped[area]} for area in areas if area in grouped}
    rows, problems = [], []
    for year in sorted({year for years in members.values() for year in years}):
        parts = [years.get(year, CaseRow(area, year)) for area, years in members.items()]
        label = next((part.label for part in parts if part.label), "")
        row = CaseRow(name, year, label=label, incomplete=any(part.incomplete for part in parts))
        for measure in MEASURES:
            lacking = [part.area for part in parts if _part(part, measure) is None]
            if any(part.value(measure) is not None for part in parts) and not lacking:
                source = Source("", note=_("the sum of {areas}").format(areas=_listed(members)))
                row = row.with_value(measure, sum(_part(part, measure) or 0 for part in parts), source)
            elif len(lacking) < len(parts) and measure in ("local", "imported", "deaths", "population"):
                text = _("The sum is unknown, as there is no figure for {areas}.").format(areas=_listed(lacking))
                problems.append(Problem(text, name, year, measure))
        rows.append(row)
    others = tuple(row for row in table.rows if row.area != name)
    return CaseTable((*others, *rows), table.files, (*(p for p in table.problems if p.area != name), *problems))


def _part(row: CaseRow, measure: Measure) -> float | None:
    """An area that classifies its cases and lists none as unclassified has none."""
    is_remainder = measure in ("unclassified", "other") and row.local is not None and row.imported is not None
    return row.value(measure) or 0.0 if is_remainder else row.value(measure)


def _listed(areas: Iterable[str]) -> str:
    names = list(areas)
    return ", ".join(names[:6]) + (", …" if len(names) > 6 else "")
