"""Renaming, merging and adding up the areas of a case table."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases.areas import Area
from malaria_planner.io.cases.merging import joined_returns, logged_problems, renamed_problems
from malaria_planner.io.cases.names import area_key, tidy
from malaria_planner.io.cases.series_merging import MergeLog
from malaria_planner.io.cases.summing import returns_by_area, with_returns
from malaria_planner.io.cases.table import (
    MEASURES,
    UNNAMED_AREA,
    CaseRow,
    CaseTable,
    Measure,
    Problem,
    Returns,
    Source,
)


def free_name(table: CaseTable, name: str, besides: Collection[str] = ()) -> str:
    """The name, tidied, if no other area has it."""
    if not (name := tidy(name)):
        raise PlannerError(_("Type a name for the area."))
    if any(area_key(area) == area_key(name) for area in table.areas if area not in besides):
        raise PlannerError(_("There is already an area called “{name}”. Choose another name.").format(name=name))
    return name


def merge_areas(table: CaseTable, spellings: Sequence[str], name: str) -> CaseTable:
    """Several spellings of one area become one, with the first's id. With a single spelling, the area is renamed."""
    name = free_name(table, name, besides=spellings)
    first = name if name in spellings else spellings[0]
    area = table.area(first)
    area = area if name == first else replace(area, name=name, spellings=())
    for spelling in spellings:
        area = area.joined(table.area(spelling)).joined(Area("", spelling))
    area = replace(area, spellings=tuple(each for each in area.spellings if each not in (name, UNNAMED_AREA)))
    ids = {table.area(spelling).id: area.id for spelling in spellings}
    log = MergeLog(table.year_start, joins_spellings=True)
    places: dict[str, Area] = {}
    returns: dict[str, Returns] = {}
    for old, found in returns_by_area(table).items():
        new, place = (name, area) if old in spellings else (old, table.area(old))
        places[new] = replace(place, sum_of=tuple(dict.fromkeys(ids.get(part, part) for part in place.sum_of)))
        returns[new] = joined_returns(returns.get(new, Returns()), found, new, log)
    problems = renamed_problems(table.problems, dict.fromkeys(spellings, name)) + logged_problems(log)
    return with_returns(CaseTable((), table.files, problems, places, year_start=table.year_start), returns)


def with_area_name(table: CaseTable, name: str) -> CaseTable:
    """Gives its name to the area of a table that names none."""
    if UNNAMED_AREA not in (*table.places, *table.areas) or name == UNNAMED_AREA:
        return table
    same = [area for area in table.areas if area_key(area) == area_key(name)]
    named = merge_areas(table, [*same, UNNAMED_AREA], name)
    return named if same else replace(named, places=named.places | {tidy(name): Area(area_key(name), tidy(name))})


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
    table = with_returns(replace(table, problems=(*(p for p in table.problems if p.area != name), *problems)), {})
    place = replace(table.area(name), sum_of=tuple(table.area(area).id for area in members))
    places = {other: area for other, area in table.places.items() if other != name} | {name: place}
    others = tuple(row for row in table.rows if row.area != name)
    returns = {other: found for other, found in table.returns.items() if other != name}
    return replace(table, rows=(*others, *rows), places=places, returns=returns)


def _part(row: CaseRow, measure: Measure) -> float | None:
    """An area that classifies its cases and lists none as unclassified has none."""
    is_remainder = measure in ("unclassified", "other") and row.local is not None and row.imported is not None
    return row.value(measure) or 0.0 if is_remainder else row.value(measure)


def _listed(areas: Iterable[str]) -> str:
    names = list(areas)
    return ", ".join(names[:6]) + (", …" if len(names) > 6 else "")
