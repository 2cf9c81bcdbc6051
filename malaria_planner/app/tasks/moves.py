"""Each area's imported cases by place of infection, and those among them that moved within a group of areas."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from itertools import product

from malaria_planner.app.tasks.levels import own_areas
from malaria_planner.io.cases.names import area_key
from malaria_planner.io.cases.table import UNNAMED_AREA, CaseTable
from malaria_planner.io.cases.timeline import parts_by_year

WHOLE_PROVINCE = UNNAMED_AREA
RECENT_YEARS = 3  # whose origins are taken to hold in the years to come


@dataclass(frozen=True)
class YearOfOrigins:
    """One area's imports in one year. A source that is one of the table's areas goes by that area's name."""

    sources: dict[str, float]
    reported: float | None

    @property
    def imported(self) -> float:
        """Never fewer than those with a source."""
        return max(self.reported or 0.0, sum(self.sources.values()))

    @property
    def excess(self) -> float:
        return 0.0 if self.reported is None else self.imported - self.reported


def has_origins(table: CaseTable) -> bool:
    return any(
        series.part and series.part.by == "origin" and series.part.name
        for returns in table.returns.values()
        for series in returns.counts.get("imported", ())
    )


def origins_of(table: CaseTable, areas: Collection[str]) -> dict[str, dict[int, YearOfOrigins]]:
    """For each area, the years in which any of these areas states an origin. Unknown imports are left out.

    Where the only origins are from a table for the whole province, they stand under `WHOLE_PROVINCE`.
    """
    spellings: dict[str, str] = {}

    @cache
    def named(source: str) -> str:
        return source and (table.find(source) or spellings.setdefault(area_key(source), source))

    stated = {area: parts_by_year(table, area, "origin", "imported") for area in areas}
    reported = {(row.area, row.year): row.imported for row in table.rows if row.area in stated}
    found: dict[str, dict[int, YearOfOrigins]] = {area: {} for area in areas}
    if not any(stated.values()) and WHOLE_PROVINCE not in table.areas and set(areas) >= set(own_areas(table)):
        stated = {WHOLE_PROVINCE: parts_by_year(table, WHOLE_PROVINCE, "origin", "imported")}
        for year in stated[WHOLE_PROVINCE]:
            reported[WHOLE_PROVINCE, year] = sum(reported.get((area, year)) or 0.0 for area in areas)
    years = sorted({year for own in stated.values() for year, parts in own.items() if any(parts)})
    for area, year in product(stated, years):
        sources: defaultdict[str, float] = defaultdict(float)
        for source, count in stated[area].get(year, {}).items():
            if count and named(source) not in ("", area):
                sources[named(source)] += count
        if reported.get((area, year)) is not None or sources:
            found.setdefault(area, {})[year] = YearOfOrigins(dict(sources), reported.get((area, year)))
    return found


def places_inside(table: CaseTable, areas: Collection[str]) -> set[str]:
    """The keys of these areas, and of any wider place that holds none but them, such as their own province."""
    holds: defaultdict[str, set[str]] = defaultdict(set)
    for area in own_areas(table):
        for parent in table.area(area).parents:
            holds[area_key(parent)].add(area)
    wider = {key for key, held in holds.items() if len(held) > 1 and held <= set(areas)}
    return wider | set(map(area_key, areas))


def moved_within(table: CaseTable, areas: Collection[str]) -> dict[int, float]:
    """By year, the cases that one of these areas reported as imported, and that were caught in another of them."""
    if len(areas) < 2 or not has_origins(table):
        return {}
    inside, moved, reported = (
        places_inside(table, areas),
        defaultdict[int, float](float),
        defaultdict[int, float](float),
    )
    for years in origins_of(table, areas).values():
        for year, own in years.items():
            moved[year] += sum(cases for source, cases in own.sources.items() if area_key(source) in inside)
            reported[year] += own.reported or 0.0
    return {year: min(cases, reported[year]) for year, cases in moved.items()}
