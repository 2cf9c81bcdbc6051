"""Tables from several files, joined by area and period."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.areas import Area, AreaRegister, display_names
from malaria_planner.io.cases.names import area_key
from malaria_planner.io.cases.period_sums import YearSum, year_sum, years_of
from malaria_planner.io.cases.quiet_areas import quiet_areas
from malaria_planner.io.cases.row_merging import joined_row
from malaria_planner.io.cases.series_merging import MergeLog, joined_kinds
from malaria_planner.io.cases.summing import covered_by, is_typed, returns_by_area, with_returns
from malaria_planner.io.cases.table import (
    MEASURES,
    UNDATED,
    UNNAMED_AREA,
    CaseRow,
    CaseTable,
    Coverage,
    Measure,
    Problem,
    Returns,
    Source,
)
from malaria_planner.io.cases.year_start import with_year_start


@dataclass(frozen=True)
class ChangedValue:
    area: str
    year: int
    measure: Measure
    old: float | None
    new: float | None


def changes(before: CaseTable, after: CaseTable) -> tuple[ChangedValue, ...]:
    names = new_names(before, after)
    old_rows = {(names.get(row.area, row.area), row.year): row for row in before.rows}
    found = []
    for row in after.rows:
        old = old_rows.get((row.area, row.year), CaseRow(row.area, row.year))
        differing = (measure for measure in MEASURES if old.value(measure) != row.value(measure))
        found += [
            ChangedValue(row.area, row.year, measure, old.value(measure), row.value(measure)) for measure in differing
        ]
    return tuple(found)


def new_names(before: CaseTable, after: CaseTable) -> dict[str, str]:
    """What each area is now called, for those that were renamed, or merged into another."""
    by_id = {area.id: name for name, area in after.places.items()}
    by_spelling = {spelling: name for name, area in after.places.items() for spelling in area.spellings}
    found = {
        name: by_id.get(area.id) or by_spelling.get(name) or by_spelling.get(area.name, name)
        for name, area in ((name, before.area(name)) for name in before.places or before.areas)
    }
    return {old: new for old, new in found.items() if old != new}


def merge_tables(tables: Iterable[CaseTable], spellings: Mapping[str, str] | None = None) -> CaseTable:
    """Where two differ the later table wins, and the conflict is marked. `spellings` are those the user merged."""
    tables = list(tables)
    year_start = next((table.year_start for table in reversed(tables) if table.rows or table.returns), 1)
    tables = [table if table.year_start == year_start else with_year_start(table, year_start) for table in tables]
    log = MergeLog(year_start)
    register, labels = _identified(tables, spellings or {}, log)
    names = dict(zip(register.areas, display_names(list(register.areas.values())), strict=True))
    returns: dict[str, Returns] = {}
    for table, own_labels in zip(tables, labels, strict=True):
        own_names = {name: names[label] for name, label in own_labels.items()}
        log.problems += renamed_problems(table.problems, own_names)
        incoming = [(own_names[name], found) for name, found in returns_by_area(table).items()]
        for name, found in (*incoming, *quiet_areas(returns, dict(incoming), log)):
            returns[name] = joined_returns(returns.get(name, Returns()), found, name, log)
    for name, found in list(returns.items()):
        if not found.counts and [row.year for row in found.years] == [UNDATED]:
            text = _("{area} has a population with no year, and no cases, so it was left out.").format(area=name)
            log.problems.append(Problem(text, remark=True))
            returns[name] = Returns()
    files = tuple(dict.fromkeys(file for table in tables for file in table.files))
    places = {names[label]: area for label, area in register.areas.items()}
    return with_returns(CaseTable((), files, logged_problems(log), places, year_start=year_start), returns)


def renamed_problems(problems: Iterable[Problem], names: Mapping[str, str]) -> tuple[Problem, ...]:
    return tuple(
        replace(each, area=names[each.area]) if each.area and each.area in names else each for each in problems
    )


def logged_problems(log: MergeLog) -> tuple[Problem, ...]:
    text = _("{new} has duplicates of values in {old}, which were counted once ({count} of them).")
    repeats = [
        Problem(text.format(old=old, new=new, count=whole(count)), remark=True)
        for (old, new), count in log.duplicates.items()
    ]
    return tuple(dict.fromkeys(log.problems + repeats))


def _identified(
    tables: list[CaseTable], spellings: Mapping[str, str], log: MergeLog
) -> tuple[AreaRegister, list[dict[str, str]]]:
    """The places in all the tables, and each table's areas with their labels in that register."""
    merged = {area_key(spelling): name for spelling, name in spellings.items()}
    register = AreaRegister()
    labels: list[dict[str, str]] = []
    for table in tables:
        areas = {name: table.area(name) for name in (*table.places, *table.areas) if name != UNNAMED_AREA}
        codes = Counter(area.code for area in areas.values())
        namesakes = Counter(area_key(area.name) for area in areas.values() if area.parents or area.code)
        own: dict[str, str] = {}
        for name, area in areas.items():
            chosen = merged.get(area_key(name))
            if chosen and area_key(chosen) != area_key(name):
                area = replace(area, name=chosen, spellings=(*area.spellings, area.name), parents=(), code="")
            found = register.matches(area, codes[area.code] == 1)
            if table.places and not chosen:  # areas that one table tells apart stay apart
                found = [label for label in found if label not in own.values()]
            if namesakes[area_key(area.name)] > 1 and not chosen:  # a place known by its name alone may be either
                found = [label for label in found if register.areas[label].full_name != area.name]
            if len(found) == 1:
                _remark_on_code(register.areas[found[0]], area, log)
            own[name] = register.join(found[0], area) if len(found) == 1 else register.add(area)
            if len(found) > 1:
                text = _("{files} does not say which “{name}” it means. Merge that area with the right one.")
                log.problems.append(Problem(text.format(name=name, files=", ".join(table.files))))
        labels.append(own)
    only = next(iter(register.areas)) if len(register.areas) == 1 else ""  # a file that names no area is about it
    for table, own in zip(tables, labels, strict=True):
        if UNNAMED_AREA in (*table.places, *table.areas):
            own[UNNAMED_AREA] = only = only or register.add(table.area(UNNAMED_AREA))
    return register, labels


def _remark_on_code(known: Area, area: Area, log: MergeLog) -> None:
    is_new = area_key(area.name) not in map(area_key, (known.name, *known.spellings))
    if is_new and area.code and area.code == known.code:
        text = _("“{name}” has the same code as “{known}”, so they were taken as one area.")
        log.problems.append(Problem(text.format(name=area.name, known=known.name), remark=True))


def joined_returns(old: Returns, new: Returns, area: str, log: MergeLog) -> Returns:
    counts = dict(old.counts)
    for measure, kinds in new.counts.items():
        counts[measure] = joined_kinds(counts[measure], kinds, area, measure, log) if measure in counts else kinds
    both = Returns(counts, season_start=new.season_start or old.season_start)
    start = both.season_start or log.year_start
    years = {row.year: kept for row in old.years if (kept := _not_replaced(row, area, both, new, log))}
    for row in new.years:
        row = row if row.area == area else replace(row, area=area)
        years[row.year] = joined_row(years[row.year], row, log) if row.year in years else row
    renewed = {year for measure in new.counts for each in new.series(measure) for year in years_of(each, start)}
    marked = {year: mark for year, mark in old.marked.items() if year not in renewed} | new.marked
    return replace(both, years=tuple(years[year] for year in sorted(years)), marked=marked)


def _not_replaced(row: CaseRow, area: str, both: Returns, new: Returns, log: MergeLog) -> CaseRow | None:
    """An earlier row without the figures that the later file's periods replace. None if it has no others."""
    row = row if row.area == area else replace(row, area=area)
    start = both.season_start or log.year_start
    kept = row
    for measure in new.counts if row.year != UNDATED else ():
        value, source = row.value(measure), row.sources.get(measure, Source(_("the table")))
        is_same_year = bool(row.label) == (start > 1) or is_typed(source) or measure == "population"
        if value is None or not is_same_year or not year_sum(new.series(measure), measure, row.year, start):
            continue
        summed = year_sum((new if is_typed(source) else both).series(measure), measure, row.year, start)
        if summed and _takes_in(summed, covered := covered_by(row, measure)):
            kept = kept.with_value(measure, None)
            if math.isclose(value, summed.value):
                log.duplicates[source.file or str(source), summed.source.file] += 1
            elif summed.share == (covered.share if covered else 1):
                text = _("Two figures conflict: {old_place} has {old} and {new_place} has {new}. The second is used.")
                places = {"old_place": source.place or source, "new_place": summed.source.place}
                text = text.format(old=whole(value), new=whole(summed.value), **places)
                log.problems.append(Problem(text, area, row.year, measure))
    return None if kept.is_blank and not row.is_blank else kept


def _takes_in(summed: YearSum, covered: Coverage | None) -> bool:
    if not summed.coverage:
        return True
    is_alike = covered and covered.parts and (covered.out_of == 12) == (summed.coverage.out_of == 12)
    return bool(is_alike and covered and set(covered.parts) <= set(summed.coverage.parts))
