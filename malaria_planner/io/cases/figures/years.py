"""A file's figures, summed into one row for each area and reporting year."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.cells.periods import Period, season
from malaria_planner.io.cases.figures.figure import Figure, Place, reporting_year, spanning
from malaria_planner.io.cases.figures.overlaps import repeat_text
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.table import CASE_MEASURES, UNDATED, CaseRow, Coverage, Measure, Problem, Source

_WEEKS = 52
_WHOLE_YEAR = Coverage(tuple(range(1, 13)))


class _Sum(NamedTuple):
    value: float
    coverage: Coverage
    place: Place
    is_yearly: bool


def yearly_rows(figures: Iterable[Figure], log: ImportLog, progress: Progress) -> list[CaseRow]:
    year_start = log.options.year_start
    grouped: defaultdict[tuple[str, int], defaultdict[Measure, list[Figure]]] = defaultdict(lambda: defaultdict(list))
    for figure in figures:
        if figure.value is not None:
            grouped[figure.area, reporting_year(figure.period, year_start) or UNDATED][figure.measure].append(figure)
    rows = []
    for (area, year), by_measure in grouped.items():
        progress.check()
        sums = {measure: _sum(found, year, log) for measure, found in by_measure.items()}
        periods = [figure.period for found in by_measure.values() for figure in found if figure.period]
        label = next((period.label for period in periods if period.label), "")
        if not label and any(period.unit != "year" for period in periods):
            log.has_parts_of_years = True
            label = season(year).label if year_start > 1 else ""
        coverage = _coverage(area, year, sums, log)
        values: dict[Any, Any] = {measure: found.value for measure, found in sums.items()}
        rows.append(
            CaseRow(
                area,
                year,
                **values,
                label=label,
                incomplete=coverage is not None or any(period.partial for period in periods),
                sources={measure: _source(measure, found.place) for measure, found in sums.items()},
                coverage=coverage,
            )
        )
    return rows


def _source(measure: Measure, place: Place) -> Source:
    if place.cells == 0:
        return place.source(_("cases counted from these rows"))
    text = _("from {count:,} cells") if measure == "population" else _("the sum of {count:,} cells")
    return place.source(text.format(count=place.cells) if place.cells > 1 else "")


def _coverage(area: str, year: int, sums: dict[Measure, _Sum], log: ImportLog) -> Coverage | None:
    """That of the least reported kind of case, or None for a complete year."""
    needed = ("local", "imported") if {"local", "imported"} <= sums.keys() else CASE_MEASURES
    cases = [found.coverage for measure, found in sums.items() if measure in needed]
    others = [found.coverage for measure, found in sums.items() if measure != "population"]
    least = min(cases or others, key=lambda coverage: coverage.share, default=_WHOLE_YEAR)
    for measure, found in sums.items():
        if measure != "population" and found.coverage.share < least.share:
            text = _("{place} has blanks for part of the year, so this sum may be too low.")
            log.report(Problem(text.format(place=found.place), area, year, measure), "blank part")
    return least if least.share < 1 else None


def _sum(figures: list[Figure], year: int, log: ImportLog) -> _Sum:
    """Months, quarters and the year may all be given. One kind is used, so that no case is counted twice."""
    first = figures[0]
    if len(figures) == 1 and (first.period is None or first.period.unit == "year"):
        return _Sum(first.value or 0.0, _WHOLE_YEAR, first.place, True)
    kinds: defaultdict[tuple[str, int], dict[Period, Figure]] = defaultdict(dict)
    for figure in figures:
        period = figure.period or Period(year)
        period = Period(year) if period.unit == "year" else period
        known = kinds[period.unit, period.length].setdefault(period, figure)
        if known is not figure and (known.value != figure.value or known.place.sheet is figure.place.sheet):
            text = repeat_text(known.place, known.value, figure.place, figure.value)
            log.report(Problem(text, first.area, year, first.measure), "repeat")
    sums = [_sum_of_kind(found, log.options.year_start) for found in kinds.values()]
    if len(sums) == 1:
        return sums[0]
    parts = [part for found in sums for part in found.coverage.parts]
    if (
        len(set(parts)) == len(parts)
        and all(found.coverage.out_of == 12 for found in sums)
        and first.measure != "population"
    ):
        place = spanning([found.place for found in sums])
        return _Sum(sum(found.value for found in sums), Coverage(tuple(sorted(parts))), place, False)
    best = max(sums, key=lambda found: (found.coverage.share, found.is_yearly, found.place.cells))
    for other in sums:
        if other is best or first.measure == "population":
            continue
        if math.isclose(other.value, best.value):
            # A total that is only the sum of the months so far does not make the year complete.
            best = best._replace(coverage=min(best.coverage, other.coverage, key=lambda coverage: coverage.share))
        elif other.coverage.share == best.coverage.share:
            text = _("The parts do not add up: {parts} come to {sum}, but {place} has {value}, which is used.")
            text = text.format(parts=other.place, sum=whole(other.value), place=best.place, value=whole(best.value))
            log.report(Problem(text, first.area, year, first.measure), "parts")
    return best


def _sum_of_kind(figures: dict[Period, Figure], year_start: int) -> _Sum:
    parts: set[int] = set()
    for period, figure in figures.items():
        if period.unit == "week":
            week = period.date.isocalendar().week if period.month else period.number
            parts.update(range(week, min(week + (period.length or 1), _WEEKS + 2)))
            continue
        covered = [
            (period.month + step - 1) % 12 + 1 for step in range(12 if period.unit == "year" else period.length or 1)
        ]
        if period.unit == "months" and not period.label and year_start in covered[1:]:
            text = _(
                "{place} is for a period that runs across the start of the reporting year, month {month}. "
                "Choose a first month in which one of the file's periods starts (--year-start)."
            )
            raise PlannerError(text.format(place=figure.place, month=year_start))
        parts.update(covered)
    values = [figure.value or 0.0 for figure in figures.values()]
    period, figure = next(iter(figures.items()))
    value = math.fsum(values) / (len(values) if figure.measure == "population" else 1)
    coverage = Coverage(tuple(sorted(parts)), _WEEKS if period.unit == "week" else 12)
    return _Sum(value, coverage, spanning([figure.place for figure in figures.values()]), period.unit == "year")
