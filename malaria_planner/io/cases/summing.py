"""An area's yearly rows, derived from its periods and from the figures given for whole years."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.areas import Area, unused
from malaria_planner.io.cases.cells.periods import season
from malaria_planner.io.cases.deriving import with_derived, without_derived
from malaria_planner.io.cases.origin_sums import imports_from_origins
from malaria_planner.io.cases.period_sums import YearSum, disagreement, parts_covered, periods_used, year_sum, years_of
from malaria_planner.io.cases.series import Series
from malaria_planner.io.cases.table import (
    CASE_MEASURES,
    MEASURES,
    UNDATED,
    UNNAMED_AREA,
    CaseRow,
    CaseTable,
    Coverage,
    Measure,
    Returns,
    Source,
)

_UNKNOWN_PART = Coverage(())  # of a year that is called incomplete without saying which months it has


def returns_of(table: CaseTable, area: str) -> Returns:
    return table.returns.get(area) or Returns(years=tuple(map(without_derived, table.rows_of(area))))


def returns_by_area(table: CaseTable) -> dict[str, Returns]:
    """What was reported for every area, also for those that have yearly figures only."""
    rows = table.by_area()
    return {
        name: table.returns.get(name) or Returns(years=tuple(map(without_derived, rows.get(name, ()))))
        for name in (*table.places, *rows)
    }


def with_returns(table: CaseTable, changed: Mapping[str, Returns]) -> CaseTable:
    """The table with these areas' rows derived afresh. An area with nothing left is removed."""
    rows: dict[str, Iterable[CaseRow]] = {**dict.fromkeys(table.places, ()), **table.by_area()}
    is_only_area = len({*rows, *changed}) == 1
    rows |= {name: yearly_rows(name, returns, table.year_start, is_only_area) for name, returns in changed.items()}
    returns = {name: kept for name, kept in (table.returns | dict(changed)).items() if kept.counts}
    return replace(
        table,
        rows=tuple(row for own in rows.values() for row in own),
        places=_with_own_ids({name: table.area(name) for name, own in rows.items() if own or name in returns}),
        returns=returns,
    )


def _with_own_ids(places: dict[str, Area]) -> dict[str, Area]:
    """A new area may have the name, and so the id, that another had before it was renamed."""
    taken: set[str] = set()
    for name, area in places.items():
        if area.id in taken:
            places[name] = replace(area, id=unused(area.id, taken))
        taken.add(places[name].id)
    return places


def yearly_rows(area: str, returns: Returns, year_start: int, is_only_area: bool = True) -> tuple[CaseRow, ...]:
    start = returns.season_start or year_start
    stated = {row.year: row for row in returns.years}
    kinds = {measure: found for measure in MEASURES if (found := returns.series(measure))}
    # Origins that name no area are for all the areas together.
    if (is_only_area or area != UNNAMED_AREA) and (summed := imports_from_origins(returns)):
        kinds["imported"] = summed
    years = {year for found in kinds.values() for series in found for year in years_of(series, start)}
    standing = stated.pop(UNDATED, None)
    rows = []
    for year in sorted(years | stated.keys()):
        row = _row(area, year, kinds, stated.get(year), start) if year in years else stated[year]
        if row and standing and row.population is None:
            row = row.with_value("population", standing.population, standing.sources.get("population"))
        if row and year in returns.marked:
            row = replace(row, incomplete=returns.marked[year], coverage=None)
        rows += [row] if row else []
    return with_derived(rows or ([standing] if standing else []))


def is_typed(source: Source | None) -> bool:
    return source is not None and not source.file


def covered_by(row: CaseRow, measure: Measure) -> Coverage | None:
    """The part of the year that a stated figure is for. None for all of it."""
    source = row.sources.get(measure)
    if source and source.covers:
        return source.covers
    return (row.coverage or _UNKNOWN_PART) if row.incomplete else None


def _row(
    area: str, year: int, kinds: dict[Measure, list[Series]], stated: CaseRow | None, start: int
) -> CaseRow | None:
    sums = {measure: found for measure in kinds if (found := year_sum(kinds[measure], measure, year, start))}
    if not sums:
        return stated
    if stated and sums.keys() == {"population"} and any(stated.value(m) is not None for m in MEASURES[:-1]):
        people = sums["population"]
        return stated.with_value("population", people.value, people.source) if stated.population is None else stated
    for measure in MEASURES if stated else ():
        if stated and stated.value(measure) is not None:
            sums[measure] = _settled(stated, measure, kinds.get(measure, []), sums.get(measure), start)
    least = _least_covered(sums)
    doubts = [(measure, found.doubt) for measure, found in sums.items() if found.doubt]
    for measure, found in sums.items():
        if found.source.summed and found.share < (least.share if least else 1):
            text = _("{place} has blanks for part of the year, so this sum may be too low.")
            doubts.append((measure, text.format(place=found.source.place)))
    values: dict[Any, Any] = {measure: found.value for measure, found in sums.items()}
    is_summed = any(found.source.summed for measure, found in sums.items() if measure != "population")
    keeps_label = stated and stated.has_cases and not is_summed and not any(map(is_typed, stated.sources.values()))
    return CaseRow(
        area,
        year,
        **values,
        label=stated.label if stated and keeps_label else season(year).label if start > 1 else "",
        incomplete=least is not None,
        sources={measure: found.source for measure, found in sums.items()},
        coverage=least if least and least.parts else None,
        doubts=tuple(doubts),
    )


def _least_covered(sums: dict[Measure, YearSum]) -> Coverage | None:
    """That of the least reported kind of case, or None for a complete year."""
    needed = ("local", "imported") if {"local", "imported"} <= sums.keys() else CASE_MEASURES
    cases = [found for measure, found in sums.items() if measure in needed]
    counts = cases or [found for measure, found in sums.items() if measure != "population"]
    return min(counts, key=lambda found: found.share).coverage if counts else None


def _settled(row: CaseRow, measure: Measure, kinds: list[Series], summed: YearSum | None, start: int) -> YearSum:
    """A figure for the year stands in place of the periods that it is for. Periods outside it are added."""
    source = row.sources.get(measure, Source(_("the table")))
    stated = YearSum(row.value(measure) or 0.0, None if measure == "population" else covered_by(row, measure), source)
    if measure == "population":
        return stated
    if bool(row.label) != (start > 1) and not is_typed(source):
        if summed and (not summed.coverage or (not row.label and year_sum(kinds, measure, row.year, 1))):
            return summed
        text = _("This figure is for {period}, while the weeks or months are summed from month {month}.")
        return stated._replace(doubt=text.format(period=row.period, month=start))
    if not summed:
        return stated
    if stated.coverage and stated.coverage.parts:
        stated = _completed(stated, stated.coverage, kinds, measure, row.year, start)
    elif stated.coverage and not is_typed(source) and (not summed.coverage or summed.value >= stated.value):
        return summed
    if math.isclose(stated.value, summed.value):
        return stated
    if is_typed(source):
        text = _(
            "{value} was typed in, but the weeks or months come to {sum}. They are kept, and monthly results use them. "
            "Clear the cell to use their sum again."
        )
        return stated._replace(doubt=text.format(value=whole(stated.value), sum=whole(summed.value)))
    if not summed.coverage or summed.value > stated.value:
        return stated._replace(doubt=disagreement(summed, stated.value, source))
    return stated


def _completed(
    stated: YearSum, covered: Coverage, kinds: list[Series], measure: Measure, year: int, start: int
) -> YearSum:
    value, parts = stated.value, set(covered.parts)
    for period in periods_used(kinds, measure, year, start):
        own = parts_covered(period.series.step, [period.at], by_week=covered.out_of > 12)
        if not set(own) & set(covered.parts):
            value, parts = value + period.value, parts | set(own)
    if len(parts) == len(set(covered.parts)):
        return stated
    coverage = Coverage(tuple(sorted(parts)), covered.out_of)
    source = replace(stated.source, note=_("with the periods that were added later"))
    return YearSum(value, coverage if coverage.share < 1 else None, source)
