"""Going down a table of counts, and telling for each row its area, its period and what it counts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.meaning import NO, Meaning, class_by_flag, combine, is_summary, meaning_of
from malaria_planner.io.cases.cells.number_text import read_number
from malaria_planner.io.cases.cells.periods import Period, in_season, runs_past_december, within
from malaria_planner.io.cases.figures.dating import find_dating
from malaria_planner.io.cases.figures.row_areas import AREA_NOT_GIVEN, Mention, RowAreas
from malaria_planner.io.cases.figures.stray_periods import corrected_periods
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.account import Reason
from malaria_planner.io.cases.layout.area_columns import areas_in_labels
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.layout.table_blocks import Kind, is_labelled_line, kind_of
from malaria_planner.io.cases.layout.table_context import TableContext, context_of, context_of_row
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.table import MEASURES, Problem

_SUMMARY_SECTIONS = {"summary", "resumo", "resume", "recapitulatif", "totals", "totais", "totaux"}
_DITTO = {'"', '""', "'", "“", "”", "„", "〃", "»", "do.", "ditto", "Ditto", "idem", "Idem", "id."}
_NOT_OWN = {None, *_DITTO}


class RowLabels(NamedTuple):
    row: int
    area: str
    period: Period | None
    meaning: Meaning
    label: str  # the words behind `meaning`
    groups: tuple[str, ...]
    context: TableContext
    parents: tuple[str, ...] = ()


class RowReader:
    """Yields the rows of figures. Those that are totals, or may be, gather in `totals` with what labels they have."""

    def __init__(self, layout: Layout, context: TableContext, log: ImportLog) -> None:
        self.layout, self.log, self.sheet = layout, log, layout.block.sheet
        self.outer = self.context = context
        self.dating = find_dating(layout, log)
        self.area = next(iter(layout.having("area")), None)
        self.indicators, self.groups = layout.having("indicator"), layout.having("breakdown", "origin")
        self.corrections = corrected_periods(self.dating, layout, log)
        before = [column for column in layout.parents if self.area and column.index < self.area.index]
        labelled = [*self.dating.columns, *self.indicators, *self.groups, self.area, *before]
        self.indices = sorted(column.index for column in labelled if column)
        self.carried: dict[int, Cell] = dict.fromkeys(self.indices)
        self.year: Period | None = None  # the last one named, for months that follow without
        self.meanings: dict[tuple[Cell, ...], tuple[Meaning, str]] = {}
        self.group = Meaning()  # a line such as "Deaths" above the lines "Local" and "Imported"
        self.seen: set[Cell] = set()  # the labels of the rows so far
        self.has_rows = False
        self.totals: list[RowLabels] = []
        self.periods: dict[tuple[Cell, ...], Period | None] = {}
        self.section: tuple[str, ...] = ()  # the wider area that the last caption named
        self.last_area: str | None = None
        self.exported = [column for column in layout.having("period") if column.kind in ("label", "incomplete")]
        self.areas = RowAreas(layout, self.area, log) if self.area else None
        self.labelled_areas = self._areas_in_labels()
        if self.areas and (layout.parents or layout.code):
            self.areas.survey(self._mentions())
        self.are_seasons = self._months_run_past_december()
        self.has_sections = not self.area and self._labels_repeat()
        if (
            self.has_sections
            and not context.area
            and any(len(layout.block.filled(row)) == 1 for row in layout.block.body[:-1])
        ):
            self.context = replace(context, area=context.name)  # the first section's name stands above the headings

    def __iter__(self) -> Iterator[RowLabels]:
        block, level, account = self.layout.block, self.layout.level, self.layout.account
        usual_level = Counter(self.sheet.cell(row, level.index) for row in block.body).most_common(1) if level else []
        only = self.layout.answers.only
        for position, row in enumerate(block.body):
            filled = block.filled(row)
            if not filled or self._starts_group(position, filled) or self._takes_caption(row, filled):
                account.rows[row] = Reason.CAPTION
                if self.layout.answers.captions_are_parents and len(filled) == 1:
                    self.section = tuple(map(shown, filled.values()))
                continue
            if self._starts_section(position, filled):
                self.totals.append(RowLabels(row, self.context.area, None, Meaning(), "", (), self.context))
                account.rows[row] = Reason.TOTAL
                continue
            labels = self._carry(row)
            if self.context.summary:
                account.rows[row] = Reason.TOTAL
            elif level and filled.get(level.index) != usual_level[0][0]:
                account.rows[row] = Reason.WIDER_AREA
            elif only and filled.get(only[0].index) != only[1]:
                account.rows[row] = Reason.CHOSEN
            elif found := self._read(row, labels, filled):
                self.has_rows = True
                yield found

    def _read(self, row: int, labels: dict[int, Cell], filled: dict[int, Cell]) -> RowLabels | None:
        mention = self._mention(row, labels)
        area = self._area_of(mention, labels, filled)
        cells = tuple(labels[column.index] for column in self.dating.columns)
        period = self._period_of(cells)
        if period and period.year:
            self.year = period
        elif period and self.year:
            period = within(period, Period(self.year.year, label=self.year.label))
        meaning, label = self._meaning_of(tuple(labels[column.index] for column in self.indicators))
        if self.group.says_something and meaning.measure not in ("deaths", "population"):
            meaning = combine([self.group, meaning])
        period = self._as_exported(in_season(period) if self.are_seasons else period, filled)
        groups = tuple(shown(labels[column.index]) for column in self.groups)
        found = RowLabels(row, area or "", period, meaning, label, groups, self.context, mention[1])
        is_subtotal = area in self.layout.answers.subtotals
        if area is not None and (period or not cells) and not is_subtotal:
            return found
        is_total = is_subtotal or any(isinstance(cell, str) and is_summary(cell) for cell in filled.values())
        if is_total or (self.areas and self.areas.is_total(mention)):
            reason = Reason.TOTAL
        else:
            reason = Reason.NO_AREA if area is None else Reason.NO_PERIOD
        self.layout.account.rows[row] = reason
        if reason is Reason.NO_PERIOD:
            self._report_undated(row, cells, filled)
        if self._has_counts(filled) and not is_subtotal:
            whole = period or next((self._period_of((cell, None)) for cell in cells[:-1]), None)
            self.totals.append(found._replace(period=whole))
        return None

    def _period_of(self, cells: tuple[Cell, ...]) -> Period | None:
        if cells not in self.periods:
            self.periods[cells] = self.dating.period(list(cells))
        return self.periods[cells]

    def _mention(self, row: int, labels: dict[int, Cell]) -> Mention:
        if not self.area:
            return "", (), ""
        parents = (labels.get(column.index) or self.sheet.spread(row, column.index) for column in self.layout.parents)
        code = self.sheet.spread(row, self.layout.code.index) if self.layout.code else None
        return shown(labels[self.area.index]), (*map(shown, parents), *self.section), shown(code)

    def _mentions(self) -> Iterator[tuple[Mention, int | None]]:
        """Each place that the rows name, with a year. Rows that say the same as the one above are passed over."""
        placing = [self.area, self.layout.code, *self.layout.parents, *self.dating.columns[:1]]
        indices, last = [column.index for column in placing if column], None
        for row in self.layout.block.body:
            cells = self.sheet.rows[row]
            if last == (last := [cells[index] for index in indices if index < len(cells)]) and None not in last:
                continue
            labels = self._carry(row)
            period = self._period_of(tuple(labels[column.index] for column in self.dating.columns))
            yield self._mention(row, labels), period.year if period else None
        self.carried = dict.fromkeys(self.indices)

    def _areas_in_labels(self) -> dict[str, tuple[str, str]]:
        if self.area or len(self.indicators) != 1:
            return {}
        index = self.indicators[0].index
        return areas_in_labels({shown(self.sheet.cell(row, index)) for row in self.layout.block.body})

    def _months_run_past_december(self) -> bool:
        found = []
        for row in self.layout.block.body[:24]:
            labels = self._carry(row)
            found.append(self.dating.period([labels[column.index] for column in self.dating.columns]))
        self.carried = dict.fromkeys(self.indices)
        return runs_past_december(found)

    def _starts_group(self, position: int, filled: dict[int, Cell]) -> bool:
        """A label with no figures, followed by labels that were used before."""
        if len(self.indicators) != 1 or len(self.indices) != 1:
            return False
        index, body = self.indices[0], self.layout.block.body
        following = self.sheet.cell(body[position + 1], index) if position + 1 < len(body) else None
        meaning = self._meaning_of((filled.get(index),))[0]
        if len(filled) == 1 and following in self.seen and (meaning.measure or meaning.not_count) and not meaning.rest:
            self.group = meaning
            return True
        if len(filled) > 1:
            self.seen.add(filled.get(index, ""))
        return False

    def _labels_repeat(self) -> bool:
        columns = [*self.dating.columns[:1], *self.indicators]
        return len(columns) == 1 and self.layout.variety(columns[0]) < len(self.layout.known(columns[0]))

    def _takes_caption(self, row: int, filled: dict[int, Cell]) -> bool:
        if len(filled) > 1:
            if not str(next(iter(filled.values()))).endswith(":"):
                return False
            is_figure = any(c.index in filled and meaning_of(shown(filled[c.index])).measure for c in self.indicators)
            if is_caption := is_labelled_line(list(filled.values())) and not (is_figure and self._has_counts(filled)):
                self._enter(context_of_row(row, filled))
            return is_caption
        ((index, cell),) = filled.items()
        kind = Kind.TEXT if cell == "X" and index in self.indices else kind_of(cell)
        if kind in (Kind.NUMBER, Kind.BLANK) or (kind is Kind.YEAR and index not in self.indices):
            return index not in {column.index for column in self.layout.counts}
        found = context_of_row(row, filled)
        is_period = cell in self.dating.readings.get(index, ())
        is_measure = any(c.index == index for c in self.indicators) and meaning_of(shown(cell)).says_something
        if is_period or (is_measure and not found.name):
            return False
        self._carry(row)
        if self.area and not _SUMMARY_SECTIONS & set(fold(shown(cell)).split()):
            found = replace(found, summary=False)
        self._enter(found)
        return True

    def _enter(self, section: TableContext) -> None:
        if section == TableContext():
            return
        # A lone remark half-way down a table is not the name of an area.
        may_name = self.has_sections or not self.has_rows or self.context.area != self.outer.area
        named = section.area or (section.name if may_name and not section.name[:1].islower() else "")
        around = replace(self.context, area="", name="", population=None) if named else self.context
        if section.meaning.says_something and (section.meaning.measure or section.meaning.not_count):
            around = replace(around, meaning=self.outer.meaning if section.name else Meaning())
        self.context = replace(section, area=named, name="").under(
            replace(around, not_reported=around.not_reported and not section.meaning.measure)
        )
        self.year, self.group = None, Meaning()
        self.seen.clear()

    def _starts_section(self, position: int, filled: dict[int, Cell]) -> bool:
        """As in a pivot table, where an area's name and total stand among its years or its measures."""
        if not self.has_sections or position + 1 == len(self.layout.block.body):
            return False
        column = (self.dating.columns or self.indicators)[0]

        def is_label(cell: Cell) -> bool:
            if self.dating.columns:
                return cell in self.dating.readings[column.index]
            return self._meaning_of((cell,))[0].says_something

        cell = filled.get(column.index)
        if not isinstance(cell, str) or is_label(cell) or is_summary(cell) or kind_of(cell) is not Kind.TEXT:
            return False
        body = self.layout.block.body
        labels = (self.sheet.cell(row, column.index) for row in body[position + 1 : position + 2])
        first = self.sheet.cell(body[0], column.index)
        repeated = self.layout.samples[column.index].count(cell) > 1
        if is_label(first) or repeated or not any(map(is_label, labels)):
            return False
        self._enter(replace(context_of(cell), area=cell))
        return True

    def _carry(self, row: int) -> dict[int, Cell]:
        """A label holds for the blank cells below it, while there is a further label to their right."""
        cells = [self.sheet.spread(row, index) for index in self.indices]
        if row in self.corrections:
            cells = [self.corrections[row].get(i, cell) for i, cell in zip(self.indices, cells, strict=True)]
        if _NOT_OWN.isdisjoint(cells):
            self.carried = dict(zip(self.indices, cells, strict=True))
            return self.carried
        if not _DITTO.isdisjoint(cells):
            cells = [self.carried[i] if cell in _DITTO else cell for i, cell in zip(self.indices, cells, strict=True)]
        last = max((at for at, cell in enumerate(cells) if cell is not None), default=-1)
        changed = False
        for at, (index, cell) in enumerate(zip(self.indices, cells, strict=True)):
            if cell is not None or changed or at > last:
                changed = changed or cell != self.carried[index]
                self.carried[index] = cell
        return self.carried

    def _area_of(self, mention: Mention, labels: dict[int, Cell], filled: dict[int, Cell]) -> str | None:
        """None for a total, and for a row that names no area where others do."""
        if self.labelled_areas:
            return self.labelled_areas.get(shown(labels[self.indicators[0].index]), (None,))[0]
        if not self.areas or not self.area:
            return self.context.area
        if mention[0]:
            self.last_area = self.areas.area(mention)
            return self.last_area
        if not self._has_counts(filled) or any(is_summary(shown(cell)) for cell in filled.values()):
            return None
        if self.layout.variety(self.area) == 1 and not self.layout.parents:
            return self.last_area or next(iter(self.areas.names.values()), "")
        return {"above": self.last_area, "unknown": AREA_NOT_GIVEN}.get(self.layout.answers.without_area)

    def _has_counts(self, filled: dict[int, Cell]) -> bool:
        return any(read_number(filled.get(column.index)) is not None for column in self.layout.counts)

    def _report_undated(self, row: int, cells: tuple[Cell, ...], filled: dict[int, Cell]) -> None:
        if self._has_counts(filled):
            pairs = list(zip(self.dating.columns, cells, strict=True))
            column, cell = next(((c, v) for c, v in pairs if v and v not in self.dating.readings[c.index]), pairs[0])
            if cell is None:
                text = _("{place} gives no year or date, so that row was left out.")
            else:
                text = _("{place}: “{text}” is not one year, season or date, so that row was left out.")
            place = self.sheet.source(row, column.index)
            self.log.report(Problem(text.format(place=place, text=shown(cell)[:40])), "no period")

    def _meaning_of(self, cells: tuple[Cell, ...]) -> tuple[Meaning, str]:
        if cells not in self.meanings:
            labels = [(column, shown(cell)) for column, cell in zip(self.indicators, cells, strict=True)]
            meanings = [self._meaning_in(column, text) for column, text in labels]
            self.meanings[cells] = combine(meanings), " ".join(text for _column, text in labels if text)
        return self.meanings[cells]

    def _meaning_in(self, column: SheetColumn, text: str) -> Meaning:
        role = self.log.options.role_of(text) or self.layout.answers.roles.get(text) if text else None
        if role in MEASURES:
            return Meaning(role, preferred=True)
        if column.content == "flags" and not is_summary(text):
            return Meaning(class_by_flag(column.meaning.measure, text))
        return Meaning(not_count=True) if role == "ignore" else meaning_of(self.labelled_areas.get(text, (text,))[-1])

    def _as_exported(self, period: Period | None, filled: dict[int, Cell]) -> Period | None:
        for column in self.exported if period and len(self.dating.columns) < 2 else ():
            if period and column.index in filled:
                if column.kind == "label":
                    period = period._replace(label=shown(filled[column.index]))
                elif column.kind == "incomplete":
                    period = period._replace(partial=fold(shown(filled[column.index])) not in NO)
        return period
