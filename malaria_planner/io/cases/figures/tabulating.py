"""A file's figures as a case table: periods are kept as they were reported, and years follow from them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import whole
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.areas import Area, display_names, plain_area
from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.figures.calendars import Calendar, calendar_of
from malaria_planner.io.cases.figures.case_counts import CaseCounts
from malaria_planner.io.cases.figures.figure import Figure, reporting_year
from malaria_planner.io.cases.figures.overlaps import repeat_text
from malaria_planner.io.cases.figures.to_series import series_from
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.merging import renamed_problems
from malaria_planner.io.cases.names import area_key, without_footnote_bracket
from malaria_planner.io.cases.period_sums import year_sum
from malaria_planner.io.cases.series import Part, Series
from malaria_planner.io.cases.summing import with_returns
from malaria_planner.io.cases.table import UNDATED, CaseRow, CaseTable, Measure, Problem, Returns, Source

_Counts = dict[Measure, tuple[Series, ...]]


def tabulate(figures: Iterable[Figure], counter: CaseCounts, log: ImportLog, progress: Progress) -> CaseTable:
    known = [figure for figure in (*figures, *counter.yearly_figures()) if figure.value is not None]
    calendar = calendar_of(known, log)
    listed = counter.series()
    by_area: dict[str, list[Figure]] = {}
    for figure in known:
        by_area.setdefault(figure.area, []).append(figure)
    by_area |= {label: [] for label in listed if label not in by_area}
    areas = {label: log.areas.areas.get(label) or plain_area(label) for label in by_area}
    footnoted = _drop_footnote_brackets(areas, by_area)
    names = dict(zip(areas, display_names(list(areas.values())), strict=True))
    returns = {}
    for label, own in by_area.items():
        progress.check()
        returns[names[label]] = _returns(names[label], own, listed.get(label, {}), calendar, log)
        if label in listed and counter.season_start:
            returns[names[label]] = replace(returns[names[label]], season_start=counter.season_start)
    log.has_parts_of_years = any(found.has_periods for found in returns.values())
    problems = renamed_problems(log.problems, names | {old: names[new] for old, new in footnoted.items()})
    places = {names[label]: area for label, area in areas.items()}
    return with_returns(CaseTable((), (log.file,), problems, places, year_start=log.options.year_start), returns)


def _drop_footnote_brackets(areas: dict[str, Area], figures: dict[str, list[Figure]]) -> dict[str, str]:
    """A bracket, as in "Mopani (a)", is a footnote unless it tells two areas apart. Gives the labels merged."""
    alike = defaultdict(list)
    for label, area in areas.items():
        alike[area_key(without_footnote_bracket(area.name)), area.parents, area.code].append(label)
    merged = {}
    for labels in alike.values():
        marked = [label for label in labels if without_footnote_bracket(areas[label].name) != areas[label].name]
        cells = [{(figure.period, figure.measure) for figure in figures[label]} for label in labels]
        if len(marked) != 1 or len(labels) > 2 or (len(labels) == 2 and (cells[0] & cells[1] or not all(cells))):
            continue
        name = areas[marked[0]].name
        first, stem = labels[0], without_footnote_bracket(name)
        areas[first] = replace(areas[first], name=stem, spellings=(name,))
        for label in labels[1:]:
            figures[first] += figures.pop(label)
            merged[label] = first
            del areas[label]
    return merged


def _returns(area: str, figures: list[Figure], listed: _Counts, calendar: Calendar, log: ImportLog) -> Returns:
    by_period: defaultdict[tuple[Measure, Part | None], list[Figure]] = defaultdict(list)
    yearly: list[Figure] = []
    for figure in _once_each(figures, log):
        is_divided = figure.period and (figure.part or figure.period.unit != "year")
        (by_period[figure.measure, figure.part] if is_divided else yearly).append(figure)
    counts = dict(listed)
    for (measure, _part), own in by_period.items():
        counts[measure] = (*counts.get(measure, ()), *series_from(own, calendar, log))
    periods = {figure.period for own in by_period.values() for figure in own if figure.period and not figure.part}
    is_seasonal = log.options.year_start == 1 and any(period.label for period in periods)
    partial = {reporting_year(period, log.options.year_start) or UNDATED for period in periods if period.partial}
    returns = Returns(counts, (), dict.fromkeys(partial, True), calendar.season_start if is_seasonal else None)
    by_year = defaultdict(list)
    for figure in yearly:
        if not figure.part and not _is_sum_of_periods(figure, returns, calendar):
            by_year[(figure.period and figure.period.year) or UNDATED].append(figure)
    return replace(returns, years=tuple(_row(area, year, by_year[year]) for year in sorted(by_year)))


def _row(area: str, year: int, figures: list[Figure]) -> CaseRow:
    periods = [figure.period for figure in figures if figure.period]
    values: dict[Any, Any] = {figure.measure: figure.value for figure in figures}
    return CaseRow(
        area,
        year,
        **values,
        label=next((period.label for period in periods if period.label), ""),
        incomplete=any(period.partial for period in periods),
        sources={figure.measure: _source(figure) for figure in figures},
    )


def _once_each(figures: list[Figure], log: ImportLog) -> Iterable[Figure]:
    kept: dict[tuple[Period | None, Measure, Part | None], Figure] = {}
    for figure in figures:
        period = Period(figure.period.year) if figure.period and figure.period.unit == "year" else figure.period
        known = kept.setdefault((period, figure.measure, figure.part), figure)
        if known is not figure and (known.value != figure.value or known.place.sheet is figure.place.sheet):
            text = repeat_text(known.place, known.value, figure.place, figure.value)
            year = reporting_year(figure.period, log.options.year_start)
            log.report(Problem(text, figure.area, year or UNDATED, figure.measure), "repeat")
    return kept.values()


def _is_sum_of_periods(figure: Figure, returns: Returns, calendar: Calendar) -> bool:
    """Such a total adds nothing, and does not make the months so far a complete year."""
    kinds = returns.series(figure.measure)
    if not kinds or not figure.period or not figure.period.year or figure.measure == "population":
        return False
    start = calendar.season_start if figure.period.label else 1
    if any(each.step.unit == "month" and (start - 1 - each.step.offset) % each.step.length for each in kinds):
        return False
    summed = year_sum(kinds, figure.measure, figure.period.year, start)
    return summed is not None and math.isclose(summed.value, figure.value or 0)


def _source(figure: Figure) -> Source:
    if figure.place.cells == 0:
        return figure.place.source(_("cases counted from these rows"))
    if figure.measure == "population":
        text = ngettext("from {count} cell", "from {count} cells", figure.place.cells)
    else:
        text = ngettext("the sum of {count} cell", "the sum of {count} cells", figure.place.cells)
    return figure.place.source(text.format(count=whole(figure.place.cells)) if figure.place.cells > 1 else "")
