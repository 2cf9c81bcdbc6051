"""The figures of a table of counts, in any arrangement: each cell takes its meaning from the labels around it."""

from __future__ import annotations

from collections import defaultdict
from functools import cache

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, quoted
from malaria_planner.base.numbers import whole
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.cells.meaning import Meaning, combine, is_summary, tags_of
from malaria_planner.io.cases.cells.number_text import (
    decimal_mark_of,
    is_percentage,
    is_unknown,
    read_count,
    read_number,
    reads_either_way,
)
from malaria_planner.io.cases.cells.periods import Period, in_season, runs_past_december, within
from malaria_planner.io.cases.figures.by_origin import with_origins, without_origins_across
from malaria_planner.io.cases.figures.by_species import with_species
from malaria_planner.io.cases.figures.cell_entries import Entry, Key
from malaria_planner.io.cases.figures.dashes import settle_dashes, with_omitted_columns
from malaria_planner.io.cases.figures.figure import Figure, Place, reporting_year
from malaria_planner.io.cases.figures.labels import RowLabels, RowReader
from malaria_planner.io.cases.figures.mismatches import settle_totals
from malaria_planner.io.cases.figures.omitted_rows import omitted_zeros
from malaria_planner.io.cases.figures.overlaps import settle
from malaria_planner.io.cases.figures.table_totals import TableTotals
from malaria_planner.io.cases.grid.sheet import NO_RESULT, Broken, Cell, shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.account import CellAccount, Reason
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.layout.pairs import piece_of, with_seconds
from malaria_planner.io.cases.layout.table_blocks import Kind, kind_of
from malaria_planner.io.cases.layout.table_context import TableContext
from malaria_planner.io.cases.options import ImportQuestion
from malaria_planner.io.cases.table import LARGEST_COUNT, MEASURE_NAMES, UNNAMED_AREA, Problem

_NOT_FIGURES = ("code", "note", "value", "area", "position", "year", "period")


class CountReader:
    """After `read`, `lacks` says why there were no figures: "measure", "period" or nothing."""

    def __init__(self, layout: Layout, context: TableContext, log: ImportLog, given: Meaning | None = None) -> None:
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
        self.meanings, self.periods = cache(self._meanings), cache(self._periods)
        self.width = max(len(self.sheet.rows[number]) for number in layout.block.heading)

    def read(self, progress: Progress) -> list[Figure]:
        entries: defaultdict[Key, list[Entry]] = defaultdict(list)
        populations = {}
        layout = self.layout
        rows: list[RowLabels] = []
        layout.account = CellAccount()
        reader = RowReader(layout, self.context, self.log)
        for labels in reader:
            if len(rows) % 32 == 0:
                progress.report(0.8 * labels.row / layout.block.body[-1])
            rows.append(labels)
            self._check_width(labels.row)
            self._read_row(labels, entries)
            if labels.context.population and not reader.area and not any(column.area for column in self.columns):
                populations[self._area(labels.area)] = labels.context.population
        if self.lacks == "period" and not any(key[1] for key in entries) and any(len(e) > 1 for e in entries.values()):
            return []  # the rows of each area are years, but nothing says which
        has_totals = bool(reader.totals) or any(column.is_total for column in layout.columns)
        settle_dashes(entries, has_totals, layout, self.log)
        figures = settle(without_origins_across(entries, layout), layout, self.log, self.unused, progress.part(0.8, 1))
        totals = TableTotals(layout, rows, entries, self.decimal_mark).compare(reader.totals) if has_totals else []
        figures = settle_totals(totals, with_omitted_columns(figures, layout), layout, self.log)
        figures = with_origins(figures, entries, layout, self.log)
        figures = with_species(figures, entries, layout, self.unused)
        figures += omitted_zeros(figures, entries, layout, self.log)
        for area, (people, row, index) in populations.items() if figures else ():
            layout.account.in_captions.add((row, index))
            figures.append(Figure(area, None, "population", people, Place(self.sheet, (row, index), (row, index))))
        for column in layout.having("ignore"):
            has_figures = column.content == "numbers" or any(map(is_percentage, layout.samples[column.index]))
            is_figure = column.kind not in _NOT_FIGURES or column.meaning.not_count
            if has_figures and is_figure and not (column.chosen or column.is_total or column is layout.code):
                self.unused[column.words or column.name] = None
        return figures

    def _area(self, name: str) -> str:
        """The label in the file's register, which the rows of a table with a column of areas have already."""
        return name if name in self.log.areas.areas else self.log.area(name or UNNAMED_AREA)

    def _read_row(self, labels: RowLabels, entries: defaultdict[Key, list[Entry]]) -> None:
        row, context, cells = labels.row, labels.context, self.sheet.rows[labels.row]
        meanings = self.meanings(labels.meaning, labels.label, context.meaning, context.not_reported)
        periods = self.periods(labels.period, context.period)
        for column, (meaning, label), period in zip(self.columns, meanings, periods, strict=True):
            cell = piece_of(cells[column.index], column.piece) if column.index < len(cells) else None
            is_dated = period.year is not None if period else meaning.measure == "population"
            if meaning.measure and not meaning.not_count and is_dated:
                key = (self._area(column.area or labels.area), period, meaning.measure)
                value = self._value(cell, row, column, key)
                value = None if value is None else value * meaning.scale
                entries[key].append(Entry(value, row, column.index, meaning, label, labels.groups))
            elif cell is not None:
                self._pass_over(cell, labels, column, meaning)

    def _pass_over(self, cell: Cell, labels: RowLabels, column: SheetColumn, meaning: Meaning) -> None:
        if meaning.not_count or not meaning.measure:
            reason = Reason.NOT_A_COUNT if meaning.not_count else Reason.NOT_UNDERSTOOD
            self.layout.account.cells[labels.row, column.index] = reason
        if read_number(cell) is None and not is_percentage(cell):
            return
        if meaning.not_count or not meaning.measure:
            self.unused[labels.label or column.words or column.name] = None
        if not meaning.not_count:
            self.lacks = "period" if meaning.measure else self.lacks or "measure"

    def _meanings(
        self, of_row: Meaning, label: str, of_title: Meaning, not_reported: bool
    ) -> list[tuple[Meaning, str]]:
        """For each column, what its cell in such a row counts, and the words that say so."""
        return [
            (self._meaning(c, of_row, of_title, not_reported), f"{label} {'' if c.area else c.words}".strip())
            for c in self.columns
        ]

    def _meaning(self, column: SheetColumn, of_row: Meaning, of_title: Meaning, not_reported: bool) -> Meaning:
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

    def _periods(self, of_row: Period | None, of_title: Period | None) -> list[Period | None]:
        return [self._period(within(column.period, of_row), of_title) for column in self.columns]

    def _period(self, period: Period | None, of_title: Period | None) -> Period | None:
        if period is None and self.has_periods_across:
            return None
        if period is None or period.year is None:
            period = within(period, of_title)
        return in_season(period) if self.are_seasons else period

    def _check_width(self, row: int) -> None:
        cells = self.sheet.rows[row]
        if self.sheet.separated and len(cells) > self.width:
            pieces = [shown(cell) for cell in cells[1:]]
            if kind_of(cells[self.width]) is Kind.NUMBER and any(len(p) == 3 and p.isdecimal() for p in pieces):
                text = _(
                    "{file}, row {row} has more cells than there are headings, perhaps because a number such as "
                    "1,234 was split in two. Take the thousands separators out, or add the missing heading."
                )
                raise PlannerError(text.format(file=self.sheet.file, row=row + 1))

    def _value(self, cell: Cell, row: int, column: SheetColumn, key: Key) -> float | None:
        if type(cell) is str and len(cell) < 11 and cell.isdecimal():  # the usual case, kept quick
            return float(cell)
        value = read_count(cell, self.decimal_mark)
        if cell is None or (value is not None and 0 <= value < LARGEST_COUNT and not reads_either_way(cell)):
            return value
        place = self.sheet.source(row, column.index)
        area, period, measure = key
        if value is not None and value < 0:
            text = _("{place} holds {value}, and a count cannot be negative. Fix the cell, or read it as unknown.")
            question = text.format(place=place, value=shown(cell))
            self.log.ask(ImportQuestion(f"negative:{self.log.scope()}", question, {"unknown": _("Read it as unknown")}))
            text = _("{place} holds {value}, which is negative, so the value is unknown.")
        elif value is not None and value < LARGEST_COUNT:
            return self._either_way(cell, row, column, value)
        elif cell == NO_RESULT:
            text = _(
                "{place} holds a formula with no stored result. "
                "Open the file in Excel and save it again; until then the value is unknown."
            )
        elif isinstance(cell, Broken):
            text = _("{place} shows the error {value}. Fix it in Excel; until then the value is unknown.")
        elif is_unknown(cell) or is_summary(shown(cell)):
            return None
        else:
            text = _(
                "{place} holds “{value}”, which is not a count, so the value is unknown. Type it in, or fix the file."
            )
        year = reporting_year(period, self.log.options.year_start)
        text = text.format(place=place, value=shown(cell)[:40])
        self.log.report(Problem(text, area, year, measure), "unreadable")
        self.layout.account.cells[row, column.index] = Reason.UNREADABLE
        return None

    def _either_way(self, cell: Cell, row: int, column: SheetColumn, value: float) -> float:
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
                "decimals": _("About {number}").format(number=whole(value)),
            }
            question = text.format(place=self.sheet.source(row, column.index), text=shown(cell))
            if self.log.ask(ImportQuestion(f"separator:{self.log.scope()}", question, choices)) == "thousands":
                return read_number(cell) or value
        elif sign == "." != self.decimal_mark:
            text = _("{file}: the point in numbers such as 1.234 was read as marking thousands.")
            self.log.report(Problem(text.format(file=self.sheet.file), remark=True))
        return value


def what_is_counted(layout: Layout, key: str) -> ImportQuestion:
    headings = ", ".join(quoted(column.name) for column in layout.counts[:3])
    text = _("{place} does not say what it counts under {headings}. What are these numbers?")
    choices: dict[str, str] = {measure: name for measure, name in MEASURE_NAMES.items()}  # noqa: C416
    return ImportQuestion(key, text.format(place=layout.block.sheet.place, headings=headings), {"total": "", **choices})
