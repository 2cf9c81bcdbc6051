"""Monthly series of temperature and rainfall, for the climate model."""

from __future__ import annotations

import calendar
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Literal, TypeAlias

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.cases.cells.number_text import decimal_mark_of, is_unknown, read_number
from malaria_planner.io.cases.cells.periods import Period, within
from malaria_planner.io.cases.figures.labels import RowReader
from malaria_planner.io.cases.grid.opening import open_sheets
from malaria_planner.io.cases.grid.sheet import shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.layout.roles import find_layout
from malaria_planner.io.cases.layout.table_blocks import find_blocks
from malaria_planner.io.cases.layout.table_context import TableContext, context_of
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import ReadOptions, Unanswered
from malaria_planner.io.cases.table import UNNAMED_AREA

Quantity: TypeAlias = Literal["temperature", "rainfall"]
_Readings: TypeAlias = defaultdict[tuple[str, int, int], defaultdict[Quantity, list[float]]]

_WORDS: dict[Quantity, re.Pattern[str]] = {
    "rainfall": re.compile(r"\b(rain|precip|prcp|chuva|lluvia|pluie|pluvio|chirps|mm\b)"),
    "temperature": re.compile(r"\b(temp(?!o)|t ?(mean|avg|min|max|med|moy|2 m)|tas\b)"),
}
_EXTREME = re.compile(r"(min|max)")
_NOT_A_LEVEL = re.compile(r"anomal|\bdays\b|\bdias\b|\bjours\b|\blag|\bsd\b")
_A_DAY = re.compile(r"\b(day|daily|dia|diari[ao]s?|jour|journalieres?|quotidiennes?|mm d)\b")
_POSSIBLE: dict[Quantity, tuple[float, float]] = {"temperature": (-40, 55), "rainfall": (0, 2000)}


@dataclass(frozen=True)
class ClimateMonth:
    year: int
    month: int
    temperature: float | None = None  # °C
    rainfall: float | None = None  # mm a day

    @property
    def days(self) -> int:
        return calendar.monthrange(self.year, self.month)[1]


@dataclass(frozen=True)
class ClimateSeries:
    """Months are in order. `notes` say how the file was read."""

    area: str
    months: tuple[ClimateMonth, ...]
    file: str = ""
    notes: tuple[str, ...] = ()


class NoClimate(PlannerError):
    """The file is readable, but holds neither temperature nor rainfall."""


def _quantity(text: str) -> Quantity | None:
    words = fold(text)
    return (
        None
        if _NOT_A_LEVEL.search(words)
        else next((q for q, pattern in _WORDS.items() if pattern.search(words)), None)
    )


def is_climate_table(columns: Sequence[SheetColumn]) -> bool:
    return any(_quantity(column.words) and column.content == "numbers" for column in columns)


def read_climate(
    path: Path, options: ReadOptions | None = None, progress: Progress = SILENT
) -> tuple[ClimateSeries, ...]:
    """One series for each area in the file."""
    log = ImportLog(path.name, options or ReadOptions())
    wanted = {fold(name) for name in log.options.sheets}
    sheets = [sheet for sheet in open_sheets(path, progress.part(0, 0.5)) if not wanted or fold(sheet.name) in wanted]
    readings: _Readings = defaultdict(lambda: defaultdict(list))
    remarks: dict[str, None] = {}
    for sheet in sheets:
        for block in find_blocks(sheet, progress.part(0.5, 0.6)):
            title = " ".join([sheet.name, *(shown(cell) for row in block.above for cell in block.filled(row).values())])
            area = context_of(sheet.name).name if len(sheets) > 1 and not _quantity(sheet.name) else ""
            layout = find_layout(block, log)
            for key, quantity, value in _readings(
                layout, TableContext(area=area), f"{title} {path.stem}", log, remarks
            ):
                progress.check()
                readings[key][quantity].append(value)
    for question in log.questions.values():
        if not question.answer_in(log.options):
            raise Unanswered(question)
    if not readings:
        text = _("{file} has no monthly temperature or rainfall. It needs columns such as Year, Month and Rainfall.")
        raise NoClimate(text.format(file=path.name))
    by_area: defaultdict[str, list[ClimateMonth]] = defaultdict(list)
    for (area, year, month), found in readings.items():
        means = {quantity: fmean(values) for quantity, values in found.items()}
        by_area[area].append(ClimateMonth(year, month, means.get("temperature"), means.get("rainfall")))
    all_notes = (*remarks, *(problem.text for problem in log.problems))
    return tuple(
        ClimateSeries(area, tuple(sorted(months, key=lambda month: (month.year, month.month))), path.name, all_notes)
        for area, months in by_area.items()
    )


def _columns(layout: Layout, title: str) -> list[tuple[SheetColumn, Quantity]]:
    """A mean temperature is preferred to the mean of the lowest and the highest."""
    numeric = [column for column in layout.columns if column.content == "numbers"]
    found = [(column, quantity) for column in numeric if (quantity := _quantity(column.words))]
    if not found and (quantity := _quantity(title)):
        found = [(column, quantity) for column in numeric if column.role == "value"]
    has_mean = any(quantity == "temperature" and not _EXTREME.search(fold(c.words)) for c, quantity in found)
    return [(c, quantity) for c, quantity in found if not (has_mean and _EXTREME.search(fold(c.words)))]


def _readings(
    layout: Layout, context: TableContext, title: str, log: ImportLog, remarks: dict[str, None]
) -> Iterator[tuple[tuple[str, int, int], Quantity, float]]:
    sheet = layout.block.sheet
    columns = _columns(layout, title)
    if not columns:
        return
    layout.line_list = False
    mark = decimal_mark_of(cell for column, _quantity_of in columns for cell in layout.samples[column.index]) or "."
    for labels in RowReader(layout, context, log):
        for column, quantity in columns:
            period, cell = within(column.period, labels.period), sheet.cell(labels.row, column.index)
            if not period or not period.year or not period.month or period.length > 1 or is_unknown(cell):
                continue
            value = read_number(cell, mark)
            if value is not None:
                value = _in_our_units(
                    value, quantity, column.words if _quantity(column.words) else title, period, remarks
                )
            lowest, highest = _POSSIBLE[quantity]
            if value is None or not lowest <= value <= highest:
                text = _("{place} holds “{value}”, which is no temperature in °C or rainfall in mm. Fix or clear it.")
                raise PlannerError(text.format(place=sheet.source(labels.row, column.index), value=shown(cell)[:40]))
            area = log.area(("" if _quantity(column.area) else column.area) or labels.area or UNNAMED_AREA)
            yield (area, period.year, period.month), quantity, value


def _in_our_units(value: float, quantity: Quantity, heading: str, period: Period, remarks: dict[str, None]) -> float:
    words = fold(heading)
    if quantity == "temperature":
        if re.search(r"\b(f|fahrenheit)\b", words):
            return (value - 32) / 1.8
        return value - 273.15 if re.search(r"\b(k|kelvin)\b", words) or 240 < value < 325 else value
    if period.unit == "day" or _A_DAY.search(words):
        return value
    if period.unit == "week":
        return value / 7
    remarks[_("Rainfall was read as monthly totals in mm, and divided by the days of each month.")] = None
    return value / calendar.monthrange(period.date.year, period.month)[1]
