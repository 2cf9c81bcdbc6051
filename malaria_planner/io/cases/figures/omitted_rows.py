"""Rows that a long table leaves out because their count is zero."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import TypeAlias

from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.figures.cell_entries import Entry, Key
from malaria_planner.io.cases.figures.figure import Figure
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.options import ImportQuestion
from malaria_planner.io.cases.table import MEASURE_NAMES, MEASURES, Measure, Problem

_Reported: TypeAlias = dict[tuple[str, Period], dict[Measure, Figure]]
_MOST_BESIDE_A_ZERO = 10  # an area that never has fewer cases than this is unlikely to have had none


def omitted_zeros(
    figures: list[Figure], entries: dict[Key, list[Entry]], layout: Layout, log: ImportLog
) -> list[Figure]:
    """A class with no row beside others is zero if the table never writes one. Other gaps are asked about."""
    reported: _Reported = defaultdict(dict)
    for figure in figures:
        if figure.period and figure.period.unit != "day" and figure.measure != "population" and not figure.part:
            reported[figure.area, figure.period][figure.measure] = figure
    if not reported or layout.is_our_own or any(column.period for column in layout.counts):
        return []
    writes_zeros = any(entry.value == 0 for key, found in entries.items() if key[2] != "population" for entry in found)
    in_year: defaultdict[int | None, set[Measure]] = defaultdict(set)
    for (_area, period), own in reported.items():
        in_year[period.year] |= own.keys()
    measures = [measure for measure in MEASURES if any(measure in own for own in in_year.values())]
    by_row = not any(column.meaning.is_specific for column in layout.counts) and len(measures) > 1
    sure: list[Figure] = []
    doubtful: list[Figure] = []
    for zero in _missing_classes(reported, measures, entries) if by_row else ():
        is_collected = zero.period is not None and zero.measure in in_year[zero.period.year]
        (sure if is_collected and not writes_zeros else doubtful).append(zero)
    if not writes_zeros and (by_row or len(measures) == 1):
        doubtful += _missing_periods(reported, in_year, by_row)
    zeros = sure + (doubtful if doubtful and _are_zeros(doubtful, writes_zeros, layout, log) else [])
    if zeros:
        text = _("{place}: rows that are left out were read as zero ({count} of them).")
        log.report(Problem(text.format(place=layout.block.sheet.place, count=whole(len(zeros))), remark=True))
    return zeros


def _missing_classes(reported: _Reported, measures: list[Measure], entries: dict[Key, list[Entry]]) -> list[Figure]:
    """Not those that follow from other rows, nor where the total shows that cases are missing."""
    zeros = []
    has_classes = "imported" in measures and ("local" in measures or "indigenous" in measures)
    for (area, period), own in reported.items():
        values = {measure: figure.value or 0.0 for measure, figure in own.items() if figure.value is not None}
        split = values.get("indigenous", 0) + values.get("introduced", 0)
        classified = values.get("local", split) + sum(
            values.get(each, 0) for each in ("imported", "unclassified", "other")
        )
        for measure in measures if values else ():
            has_rest = (
                has_classes and measure != "deaths" and not math.isclose(values.get("total", classified), classified)
            )
            is_split = measure in ("indigenous", "introduced") and values.get("local", split) != split
            is_implied = has_rest or is_split or (measure == "local" and split) or (measure == "total" and classified)
            if (area, period, measure) not in entries and not is_implied:
                zeros.append(next(iter(own.values()))._replace(measure=measure, value=0.0))
    return zeros


def _missing_periods(reported: _Reported, in_year: dict[int | None, set[Measure]], by_row: bool) -> list[Figure]:
    """An area's periods that have no row at all, while other areas report them."""
    lowest: dict[str, float] = {}
    kinds: defaultdict[str, set[tuple[str, int]]] = defaultdict(set)
    examples: dict[Period, Figure] = {}
    for (area, period), own in reported.items():
        lowest[area] = min(lowest.get(area, math.inf), *(figure.value or math.inf for figure in own.values()))
        kinds[area].add((period.unit, period.length))
        if by_row or period.unit != "year":
            examples.setdefault(period, next(iter(own.values())))
    return [
        example._replace(area=area, measure=measure, value=0.0)
        for area in lowest
        if lowest[area] <= _MOST_BESIDE_A_ZERO
        for period, example in examples.items()
        if (area, period) not in reported and (period.unit, period.length) in kinds[area]
        for measure in MEASURES
        if measure in in_year[period.year]
    ]


def _are_zeros(doubtful: list[Figure], writes_zeros: bool, layout: Layout, log: ImportLog) -> bool:
    first = doubtful[0]
    text = _(
        "{place} has no row for some counts ({count} of them), such as “{measure}” for {area} "
        "in the period of row {row}. What does a missing row mean?"
    ).format(
        place=layout.block.sheet.place,
        count=whole(len(doubtful)),
        measure=MEASURE_NAMES[first.measure],
        area=first.area,
        row=first.place.first[0] + 1,
    )
    choices = {"zero": _("There were no cases"), "unknown": _("It was not reported")}
    # A yearly table that writes its zeros has most likely no figure for these, and unknown misleads nobody.
    is_sure = writes_zeros and all(each.period and each.period.unit == "year" for each in doubtful)
    question = ImportQuestion(f"missing-rows:{log.scope()}", text, choices, default="unknown" * is_sure)
    return log.ask(question) == "zero"
