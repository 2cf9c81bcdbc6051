"""The figures of a table of counts, in any arrangement: each cell takes its meaning from the labels around it."""

from __future__ import annotations

from collections import defaultdict
from functools import cache

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.cells.meaning import Meaning, combine, is_summary, tags_of
from malaria_planner.io.cases.cells.numbers import (
    decimal_mark_of,
    is_percentage,
    is_unknown,
    read_number,
    reads_either_way,
)
from malaria_planner.io.cases.cells.periods import Period, in_season, runs_past_december, within
from malaria_planner.io.cases.figures.figure import Figure, Place, reporting_year
from malaria_planner.io.cases.figures.labels import RowLabels, RowReader
from malaria_planner.io.cases.figures.overlaps import Entry, Key, settle
from malaria_planner.io.cases.grid.sheet import Broken, Cell, shown, why_broken
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.headings import Column
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.layout.pairs import piece_of, with_seconds
from malaria_planner.io.cases.layout.table_blocks import Kind, kind_of
from malaria_planner.io.cases.layout.table_context import Context
from malaria_planner.io.cases.options import ImportQuestion
from malaria_planner.io.cases.table import LARGEST_COUNT, MEASURE_NAMES, UNNAMED_AREA, Problem

_NOT_FIGURES = ("code", "note", "value", "area", "position", "year", "period")


class CountReader:
    """After `read`, `lacks` says why there were no figures: "measure", "period" or nothing."""

    def __init__(self, layout: Layout, context: Context, log: ImportLog, given: Meaning | None = None) -> None:
        self.layout, self.context, self.log, self.sheet = layout, context, log, layout.block.sheet
        self.given = given  # the user's answer, for a table that does not say what it counts
        self.lacks = ""
        self.unused: dict[str, None] = {}
        self.columns = with_seconds(layout.counts)
        self.has_indicator = bool(layout.having("indicator"))
        self.named = {column.meaning.measure for column in self.columns} - {None}
        self.has_periods_across = any(column.period for column in self.columns)
        self.are_seasons = runs_past_december([column.period for column in self.columns])
        self.decimal_mark = decimal_mark_of(cell for column in self.columns for cell in layout.samples[column.index])
        self.meaning = cache(self._meaning)

    def read(self, progress: Progress) -> list[Figure]:
        entries: defaultdict[Key, list[Entry]] = defaultdict(list)
        populations = {}
        body = self.layout.block.body
        for position, labels in enumerate(RowReader(self.layout, self.context, self.log)):
            if position % 32 == 0:
                progress.report(0.8 * labels.row / body[-1])
            self._check_width(labels.row)
            for at, column in enumerate(self.columns):
                cell = piece_of(self.sheet.cell(labels.row, column.index), column.piece)
                meaning = self.meaning(at, labels.meaning, labels.context.meaning, labels.context.not_reported)
                period = self._period(labels, column)
                is_dated = period.year is not None if period else meaning.measure == "population"
                if meaning.measure and not meaning.not_count and is_dated:
                    area = self.log.area(column.area or labels.area or UNNAMED_AREA)
                    key = (area, period, meaning.measure)
                    value = self._value(cell, labels.row, column, key)
                    label = f"{labels.label} {'' if column.area else column.words}".strip()
                    value = None if value is None else value * meaning.scale
                    entries[key].append(Entry(value, labels.row, column.index, meaning, label, labels.groups))
                    if labels.context.population and not self.layout.having("area") and not column.area:
                        populations[area] = labels.context.population
                elif cell is not None and (read_number(cell) is not None or is_percentage(cell)):
                    self._pass_over(labels, column, meaning)
        figures = settle(entries, self.layout, self.log, self.unused, progress.part(0.8, 1))
        for area, (people, row, index) in populations.items():
            figures.append(Figure(area, None, "population", people, Place(self.sheet, (row, index), (row, index))))
        for column in self.layout.having("ignore"):
            has_figures = column.content == "numbers" or any(map(is_percentage, self.layout.samples[column.index]))
            if has_figures and not column.chosen and (column.kind not in _NOT_FIGURES or column.meaning.not_count):
                self.unused[column.words or column.name] = None
        return figures

    def _pass_over(self, labels: RowLabels, column: Column, meaning: Meaning) -> None:
        if meaning.not_count or not meaning.measure:
            self.unused[labels.label or column.words or column.name] = None
        if not meaning.not_count:
            self.lacks = "period" if meaning.measure else self.lacks or "measure"

    def _meaning(self, at: int, of_row: Meaning, of_title: Meaning, not_reported: bool) -> Meaning:
        column = self.columns[at]
        meaning = combine([of_row, column.meaning])
        is_other_row = self.has_indicator and not of_row.measure and (of_row.rest or not of_row.parts)
        if is_other_row and not column.meaning.is_specific:
            return meaning._replace(measure=None)
        if column.chosen and column.role != "value":
            return meaning
        if self.given:
            return combine([self.given, meaning._replace(rest="")])
        if self._title_applies(meaning, of_title):
            meaning = combine([of_title, meaning])
        if meaning.parts and not meaning.measure and not meaning.rest:
            meaning = meaning._replace(measure="total")
        is_estimate = not_reported and meaning.measure != "population" and "reported" not in tags_of(column.words)
        return meaning._replace(not_count=meaning.not_count or is_estimate)

    def _title_applies(self, meaning: Meaning, of_title: Meaning) -> bool:
        if not meaning.measure:
            return not meaning.rest
        if self.has_indicator or not of_title.is_specific or of_title.measure == "population":
            return False
        if meaning.measure == "total":
            return not self.named - {"total", "population"}
        return of_title.measure == "deaths" and not self.named & {"deaths", "population"}

    def _period(self, labels: RowLabels, column: Column) -> Period | None:
        period = within(column.period, labels.period)
        if period is None and self.has_periods_across:
            return None
        if period is None or period.year is None:
            period = within(period, labels.context.period)
        return in_season(period) if self.are_seasons else period

    def _check_width(self, row: int) -> None:
        cells, heading = self.sheet.rows[row], self.layout.block.heading
        if self.sheet.separated and len(cells) > (width := max(len(self.sheet.rows[number]) for number in heading)):
            pieces = [shown(cell) for cell in cells[1:]]
            if kind_of(cells[width]) is Kind.NUMBER and any(len(p) == 3 and p.isdecimal() for p in pieces):
                text = _(
                    "{file}, row {row} has more cells than there are headings, perhaps because a number such as "
                    "1,234 was split in two. Take the thousands separators out, or add the missing heading."
                )
                raise PlannerError(text.format(file=self.sheet.file, row=row + 1))

    def _value(self, cell: Cell, row: int, column: Column, key: Key) -> float | None:
        value = read_number(cell, self.decimal_mark)
        if cell is None or (value is not None and 0 <= value < LARGEST_COUNT and not reads_either_way(cell)):
            return value
        place = self.sheet.source(row, column.index)
        area, period, measure = key
        if value is not None and value < 0:
            text = _("{place} holds {value}, and a count cannot be negative. Mend the cell, or read it as unknown.")
            question = text.format(place=place, value=shown(cell))
            self.log.ask(ImportQuestion(f"negative:{self.log.scope()}", question, {"unknown": _("Read it as unknown")}))
            text = _("{place} holds {value}, which is negative, so the value is unknown.")
        elif value is not None and value < LARGEST_COUNT:
            return self._either_way(cell, row, column, value)
        elif isinstance(cell, Broken):
            text = _("{place} {reason}; until then the value is unknown.")
        elif is_unknown(cell) or is_summary(shown(cell)):
            return None
        else:
            text = _(
                "{place} holds “{value}”, which is not a count, so the value is unknown. Type it in, or mend the file."
            )
        year = reporting_year(period, self.log.options.year_start)
        text = text.format(
            place=place, value=shown(cell)[:40], reason=why_broken(cell) if isinstance(cell, Broken) else ""
        )
        self.log.report(Problem(text, area, year, measure), "unreadable")
        return None

    def _either_way(self, cell: Cell, row: int, column: Column, value: float) -> float:
        """People are counted whole, so 1.234 is over a thousand unless its column shows decimals."""
        sign = reads_either_way(cell)
        if (
            sign == self.decimal_mark
            and decimal_mark_of(self.layout.samples[column.index]) != sign
            and not self.layout.is_our_own
        ):
            text = _("{place}: is {text} a number in the thousands, or one with decimals?")
            choices = {
                "thousands": shown(cell).replace(sign, ""),
                "decimals": _("About {number:.0f}").format(number=value),
            }
            question = text.format(place=self.sheet.source(row, column.index), text=shown(cell))
            if self.log.ask(ImportQuestion(f"separator:{self.log.scope()}", question, choices)) == "thousands":
                return read_number(cell) or value
        elif sign == "." != self.decimal_mark:
            text = _("{file}: the point in numbers such as 1.234 was read as marking thousands.")
            self.log.report(Problem(text.format(file=self.sheet.file), remark=True))
        return value


def what_is_counted(layout: Layout, key: str) -> ImportQuestion:
    headings = ", ".join(f"“{column.name}”" for column in layout.counts[:3])
    text = _("{place} does not say what it counts under {headings}. What are these numbers?")
    choices: dict[str, str] = {measure: name for measure, name in MEASURE_NAMES.items()}  # noqa: C416
    return ImportQuestion(key, text.format(place=layout.block.sheet.place, headings=headings), {"total": "", **choices})
