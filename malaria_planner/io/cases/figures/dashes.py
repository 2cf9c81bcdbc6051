"""A dash means "unknown", except in the tables of systems that write it in place of every zero."""

from __future__ import annotations

import itertools

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.number_text import is_dash
from malaria_planner.io.cases.cells.period_guesses import shifted
from malaria_planner.io.cases.figures.cell_entries import Entry, Key
from malaria_planner.io.cases.figures.figure import Figure
from malaria_planner.io.cases.grid.sheet import shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import ImportQuestion
from malaria_planner.io.cases.table import Problem

_FEWEST_DASHES = 3
_SMALL_COUNT = 5  # a table with counts this low would be likely to have zeros too


def settle_dashes(entries: dict[Key, list[Entry]], has_totals: bool, layout: Layout, log: ImportLog) -> None:
    """Turns the dashes among `entries` into zeros, where the file or the user says that they are."""
    sheet = layout.block.sheet
    counts = {key: found for key, found in entries.items() if key[2] != "population"}
    dashes = [
        (key, at)
        for key, found in counts.items()
        for at, entry in enumerate(found)
        if entry.value is None and is_dash(sheet.cell(entry.row, entry.column))
    ]
    if not dashes:
        return
    numbers = [entry for found in counts.values() for entry in found if entry.value is not None]
    smallest = min((entry.value or 0 for entry in numbers), default=0)
    if not smallest:
        return
    if has_totals and _is_from_tabnet(layout):
        text = _("{place}: dashes were read as zero, as in all exports from TabNet.")
        log.report(Problem(text.format(place=sheet.place), remark=True))
    else:
        # Dashes after the last number are periods that are still to come.
        last = max((key[1].date, key[1].number) for key, found in counts.items() if key[1] and _is_filled(found))
        dashes = [(key, at) for key, at in dashes if key[1] and (key[1].date, key[1].number) <= last]
        has_parts = any(key[1] and key[1].unit != "year" for key, _at in dashes)
        if len(dashes) < _FEWEST_DASHES or smallest > _SMALL_COUNT or not (has_parts or has_totals):
            return
        text = _("{place} has dashes and no zeros. What does a dash mean?").format(place=sheet.place)
        choices = {"unknown": _("Not reported"), "zero": _("No cases")}
        if log.ask(ImportQuestion(f"dash:{log.scope()}", text, choices)) != "zero":
            return
    for key, at in dashes:
        entries[key][at] = entries[key][at]._replace(value=0.0)


def with_omitted_columns(figures: list[Figure], layout: Layout) -> list[Figure]:
    """TabNet leaves out the column of a month or week in which no place had a case."""
    if not _is_from_tabnet(layout):
        return figures
    zeros = []
    for figure, later in itertools.pairwise(figures):
        start, end = figure.period, later.period
        is_series = (figure.area, figure.measure) == (later.area, later.measure) and figure.value is not None
        if start and end and is_series and start.unit == end.unit != "year" and start.year == end.year:
            gap = (end.month - start.month) // start.length if start.unit == "months" else end.number - start.number
            zeros += [figure._replace(period=shifted(start, step), value=0.0) for step in range(1, gap)]
    return [*figures, *zeros]


def _is_filled(entries: list[Entry]) -> bool:
    return any(entry.value is not None for entry in entries)


def _is_from_tabnet(layout: Layout) -> bool:
    """Brazil's health system heads each export with a line such as "Período:2023"."""
    lines = [shown(cell) for row in layout.block.above for cell in layout.block.filled(row).values()]
    is_portuguese = any(" por " in line or " segundo " in line for line in lines)
    return is_portuguese and any(fold(line).startswith("periodo") and ":" in line for line in lines)
