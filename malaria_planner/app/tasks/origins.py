"""Where the imported cases were caught: the sources, their trend, and the flows between the areas."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from malaria_planner.app.tasks.levels import own_areas
from malaria_planner.app.tasks.moves import RECENT_YEARS, YearOfOrigins, has_origins, origins_of, places_inside
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases.names import area_key
from malaria_planner.io.cases.table import CaseTable


@dataclass(frozen=True)
class SourceOfImports:
    name: str
    inside: bool  # the province
    cases: float  # in the chosen years
    by_year: dict[int, float]  # for all years with origins
    main_receiver: str  # `WHOLE_PROVINCE` where the data do not say


@dataclass(frozen=True)
class CaseFlow:
    source: str
    target: str
    cases: float


@dataclass(frozen=True)
class Exchange:
    """With the province's other areas."""

    area: str
    sent: float
    received: float


@dataclass(frozen=True)
class OriginYear:
    year: int
    period: str
    within: float
    outside: float
    unknown: float
    is_whole: bool


@dataclass(frozen=True)
class Origins:
    area: str  # empty for all areas
    area_count: int
    chosen: tuple[OriginYear, ...]
    all_years: tuple[OriginYear, ...]
    sources: tuple[SourceOfImports, ...]  # the largest first
    flows: tuple[CaseFlow, ...]  # the same
    exchanges: tuple[Exchange, ...]  # from the largest net sender down
    above_reported: dict[str, float]  # by how many the cases with an origin exceed an area's imports; the most first

    @property
    def within(self) -> float:
        return sum(year.within for year in self.chosen)

    @property
    def outside(self) -> float:
        return sum(year.outside for year in self.chosen)

    @property
    def unknown(self) -> float:
        return sum(year.unknown for year in self.chosen)

    @property
    def imported(self) -> float:
        return self.within + self.outside + self.unknown


def origins(table: CaseTable, years: Collection[int] | None = None, area: str = "") -> Origins:
    """Of all years with origins, unless `years` are given. With `area`, the imports into that area alone."""
    province = own_areas(table)
    by_area, inside = origins_of(table, province), places_inside(table, province)
    receivers = [name for name in table.parts_of(area) if name in by_area] if area else list(by_area)
    known = sorted({year for name in receivers for year in by_area[name]})
    if not known:
        raise PlannerError(
            _(
                "The data do not say where imported cases were infected. Add a line list or a table of imported cases "
                "with a column such as “Place of infection”."
            )
        )
    if not (chosen := [year for year in known if years is None or year in years]):
        message = _("The places of infection are known from {first} to {last}. Choose a year among those.")
        raise PlannerError(message.format(first=known[0], last=known[-1]))
    counts: defaultdict[str, dict[int, float]] = defaultdict(lambda: dict.fromkeys(known, 0.0))
    pairs: defaultdict[tuple[str, str], float] = defaultdict(float)
    for target, own in by_area.items():
        for year, source, cases in ((year, *pair) for year, each in own.items() for pair in each.sources.items()):
            if target in receivers:
                counts[source][year] += cases
            if year in chosen:
                pairs[source, target] += cases
    flows = sorted((CaseFlow(*pair, cases) for pair, cases in pairs.items()), key=lambda flow: -flow.cases)
    main_receivers = {flow.source: flow.target for flow in flows[::-1] if flow.target in receivers}
    sources = [
        SourceOfImports(name, area_key(name) in inside, sum(by_year[year] for year in chosen), by_year, receiver)
        for name, by_year in counts.items()
        if (receiver := main_receivers.get(name))
    ]
    periods = {row.year: row.period for row in table.rows}
    partial = Counter(row.year for row in table.rows if row.incomplete)
    all_years = [
        OriginYear(
            year,
            periods.get(year, str(year)),
            sum(own[year] for name, own in counts.items() if area_key(name) in inside),
            sum(own[year] for name, own in counts.items() if area_key(name) not in inside),
            _unknown([by_area[name][year] for name in receivers if year in by_area[name]]),
            2 * partial[year] <= len(table.areas),
        )
        for year in known
    ]
    between = [flow for flow in flows if {flow.source, flow.target} <= set(province)]
    between = [flow for flow in between if flow.source in receivers or flow.target in receivers]
    excess = {name: sum(own.excess for year, own in by_area[name].items() if year in chosen) for name in receivers}
    return Origins(
        area,
        len(province),
        tuple(year for year in all_years if year.year in chosen),
        tuple(all_years),
        tuple(sorted(sources, key=lambda source: (-source.cases, source.name))),
        tuple(between),
        _exchanges(between, province),
        {name: cases for name, cases in sorted(excess.items(), key=lambda pair: -pair[1]) if cases},
    )


def _unknown(areas: list[YearOfOrigins]) -> float:
    """Taken together, so that the sources and these add up to the reported imports."""
    imported = sum(own.imported if own.reported is None else own.reported for own in areas)
    return max(imported - sum(sum(own.sources.values()) for own in areas), 0.0)


def _exchanges(flows: list[CaseFlow], areas: tuple[str, ...]) -> tuple[Exchange, ...]:
    sent, received = dict.fromkeys(areas, 0.0), dict.fromkeys(areas, 0.0)
    for flow in flows:
        sent[flow.source] += flow.cases
        received[flow.target] += flow.cases
    exchanges = (Exchange(area, sent[area], received[area]) for area in areas)
    return tuple(sorted(exchanges, key=lambda each: each.received - each.sent))


def last_whole_year(table: CaseTable) -> int:
    return _whole_years(table)[-1]


def _whole_years(table: CaseTable) -> list[int]:
    """Of those with origins; or all of them, where none is whole."""
    years = origins(table).all_years
    return [year.year for year in years if year.is_whole] or [year.year for year in years]


def recent_outside_sources(table: CaseTable) -> dict[str, float]:
    """The cases a year from each source outside the province, the largest first."""
    if not has_origins(table):
        return {}
    years = _whole_years(table)[-RECENT_YEARS:]
    return {source.name: source.cases / len(years) for source in origins(table, years).sources if not source.inside}
