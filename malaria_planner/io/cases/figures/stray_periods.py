"""Labels in a column of periods that are not understood, such as "2O19" between 2018 and 2020."""

from __future__ import annotations

import itertools

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.meaning import is_summary
from malaria_planner.io.cases.cells.number_text import read_number
from malaria_planner.io.cases.cells.period_guesses import (
    PeriodRun,
    is_slip_for,
    looks_like_period,
    period_id,
    period_name,
    spans_years,
    with_part_years,
)
from malaria_planner.io.cases.cells.periods import Period, split_period
from malaria_planner.io.cases.figures.dating import Dating
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import ImportQuestion

_LEFT_OUT = "?"  # in place of a blank, which would make its row stand for the whole year
_MOST_ASKED = 5  # further rows are left out with a warning


def corrected_periods(dating: Dating, layout: Layout, log: ImportLog) -> dict[int, dict[int, Cell]]:
    """By row and column, the label that stands in for a damaged one. Each is added to the readings of `dating`."""
    corrections: dict[int, dict[int, Cell]] = {}
    for column in dating.columns:
        is_part = len(dating.columns) > 1 and column is dating.columns[-1]
        for row, period in _corrected(column, dating.readings[column.index], is_part, layout, log).items():
            label = period_name(period) if period else _LEFT_OUT
            dating.readings[column.index] |= {label: period} if period else {}
            corrections.setdefault(row, {})[column.index] = label
    return corrections


def _corrected(
    column: SheetColumn, readings: dict[Cell, Period], is_part: bool, layout: Layout, log: ImportLog
) -> dict[int, Period | None]:
    """`is_part` says that the column divides the year of another, so that a blank in it is not carried down."""
    sheet = layout.block.sheet
    cells = {row: sheet.spread(row, column.index) for row in layout.block.body}
    for row in [row for row, cell in cells.items() if cell not in readings]:
        has_counts = any(read_number(sheet.cell(row, each.index)) is not None for each in layout.counts)
        is_total = any(isinstance(cell, str) and is_summary(cell) for cell in sheet.rows[row])
        if not has_counts or is_total or (cells[row] is None and not is_part):
            del cells[row]
    if all(cell in readings for cell in cells.values()):
        return {}
    runs = [list(rows) for _cell, rows in itertools.groupby(cells, key=cells.__getitem__)]
    series = PeriodRun([readings.get(cells[rows[0]]) for rows in runs])
    repeats = any(len(rows) > 1 for rows in runs)
    corrected: dict[int, Period | None] = {}
    asked: set[str] = set()
    for at, rows in enumerate(runs):
        text = shown(cells[rows[0]])
        if (
            series.periods[at]
            or spans_years(text)
            or not (looks_like_period(text) or split_period(text)[0] or series.between(at))
        ):
            continue
        beside = [period for period in series.periods[max(at - 1, 0) : at + 2] if period and repeats]
        guesses = {period_id(guess): guess for guess in with_part_years([*beside, *series.guesses(at)], text)}
        meant = next((guess for guess in guesses.values() if is_slip_for(text, guess)), None)
        key = f"period:{log.scope()}:{'-'.join([*fold(text).split(), *guesses])}"
        if guesses and not meant and (key in asked or len(asked) < _MOST_ASKED):
            asked.add(key)
            if text:
                wording = _("{place}: “{text}” is not understood. Which period is it?")
            else:
                wording = _("{place} is blank. Which period is its row for?")
            choices = {name: period_name(guess) for name, guess in guesses.items()} | {"none": _("None: leave it out")}
            place = sheet.source(rows[0], column.index)
            meant = guesses.get(log.ask(ImportQuestion(key, wording.format(place=place, text=text[:40]), choices)))
        if meant or (key in asked and not text):
            corrected |= dict.fromkeys(rows, meant)
    return corrected
