"""Compares a table's own total rows and total columns with the sums of the cells that were read."""

from __future__ import annotations

import bisect
import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from malaria_planner.io.cases.cells.meaning import is_sum, is_summary, tags_of
from malaria_planner.io.cases.cells.number_text import read_number
from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.figures.cell_entries import Entry, Key
from malaria_planner.io.cases.figures.labels import RowLabels
from malaria_planner.io.cases.grid.sheet import shown
from malaria_planner.io.cases.import_log import TotalCheck
from malaria_planner.io.cases.layout.account import Reason
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.layout.pairs import piece_of
from malaria_planner.io.cases.names import fold

_MOST_SECTIONS = 40  # that a subtotal is tried against, besides the whole table
_Read = tuple[Key, Entry]
_Selection = tuple[str | None, Period | None, str | None, tuple[str | None, ...]]  # None matches any


class TotalComparison(NamedTuple):
    check: TotalCheck
    row: int
    keys: frozenset[Key]  # of the cells that were summed, where they do not agree


class TableTotals:
    """A total may be of the whole table or of a section, above it or below. It agrees if any of those sums does."""

    def __init__(self, layout: Layout, rows: list[RowLabels], entries: dict[Key, list[Entry]], mark: str) -> None:
        self.layout, self.sheet, self.rows, self.decimal_mark = layout, layout.block.sheet, rows, mark
        self.read: defaultdict[int, list[_Read]] = defaultdict(list)
        for key, found in entries.items():
            for entry in found:
                if key[2] != "population" and entry.value is not None and self._counts(entry, found):
                    self.read[entry.row].append((key, entry))
        self._selected: dict[tuple[bool, ...], dict[_Selection, list[int]]] = {}
        self._across: dict[tuple[int, int], float] = {}  # what was read for each cell of a total column

    def _counts(self, entry: Entry, others: list[Entry]) -> bool:
        """A total of a column also takes in the cells that another column was preferred to."""
        reason = self.layout.account.reason(entry.row, entry.column)
        is_alone = all(e is entry or (e.column, e.meaning) != (entry.column, entry.meaning) for e in others)
        return reason is None or (reason in (Reason.PART, Reason.RIVAL) and is_alone)

    def compare(self, totals: Sequence[RowLabels]) -> list[TotalComparison]:
        columns = [column for column in self.layout.having("ignore") if column.is_total and not column.chosen]
        found = [each for column in columns for each in self._of_column(column, columns)]
        pairs = itertools.pairwise(self.rows)
        changes = [b.row for a, b in pairs if (a.parents, a.context) != (b.parents, b.context)]
        edges = sorted({0, *changes, *(total.row for total in totals), len(self.sheet.rows)})
        for total in totals:
            found += self._of_row(total, edges, [*self.layout.counts, *columns])
        return found

    def _stated(self, row: int, column: SheetColumn) -> float | None:
        return read_number(piece_of(self.sheet.cell(row, column.index), column.piece), self.decimal_mark)

    def _check(self, row: int, column: SheetColumn, stated: float, read: float) -> TotalCheck:
        return TotalCheck(self.sheet.source(row, column.index).place, stated, read)

    def _of_column(self, column: SheetColumn, totals: list[SheetColumn]) -> Iterator[TotalComparison]:
        if column.meaning.not_count or column.meaning.measure == "population":
            return
        edges = [-1, *(each.index for each in totals), self.sheet.width]
        at = edges.index(column.index)
        spans = ((edges[at - 1], column.index), (edges[0], edges[-1]), (column.index, edges[at + 1]))
        is_certain = "total" in tags_of(column.heading) and not column.meaning.rest and not column.is_stray
        for row, cells in self.read.items():
            if (stated := self._stated(row, column)) is None:
                continue
            fitting = [(key, entry) for key, entry in cells if self._belongs(key, entry, column)]
            measures = dict.fromkeys(key[2] for key, _entry in fitting)
            sums = [
                summed
                for first, last in spans
                for kinds in (*([measure] for measure in measures), measures.keys() - {"deaths", "total"})
                if (summed := [(k, e) for k, e in fitting if first < e.column < last and k[2] in kinds])
            ]
            checks = [(self._check(row, column, stated, _sum(summed)), summed) for summed in sums]
            if checks:
                check, summed = min(checks, key=lambda each: abs(each[0].read - stated))
                self._across[row, column.index] = check.read
                if check.agrees or is_certain:
                    yield TotalComparison(check, row, frozenset(key for key, _entry in summed))

    def _belongs(self, key: Key, entry: Entry, total: SheetColumn) -> bool:
        meaning = total.meaning
        if (meaning.is_specific and key[2] != meaning.measure) or not set(meaning.parts) <= set(entry.meaning.parts):
            return False
        is_used = bool(meaning.parts) or self.layout.account.is_used(entry.row, entry.column)
        is_in_row = not any(e.column == entry.column for _key, e in self.read[entry.row] if e is not entry)
        return (is_used or (is_in_row and self.layout.having("indicator") != [])) and _is_within(key[1], total.period)

    def _of_row(self, total: RowLabels, edges: list[int], columns: list[SheetColumn]) -> Iterator[TotalComparison]:
        labels = [shown(cell) for cell in self.sheet.rows[total.row] if isinstance(cell, str)]
        if any(is_summary(label) and not is_sum(label) for label in labels):
            return
        # "National" may cover more than the table does, and a bare total of several indicators anything.
        is_certain = any(is_sum(label) and _names_a_total(label) for label in labels)
        is_certain = is_certain and (bool(total.meaning.measure) or not self.layout.having("indicator"))
        selections = [rows for selection in self._selections(total) if (rows := self._rows_of(selection))]
        at = bisect.bisect_left(edges, total.row)
        spans = [(edge, total.row) for edge in edges[max(at - _MOST_SECTIONS, 0) : at][::-1]]
        spans += [(0, edges[-1]), *((total.row, edge) for edge in edges[at + 1 : at + _MOST_SECTIONS])]
        found, is_telling = [], False
        for column in columns:
            stated = self._stated(total.row, column)
            if stated is not None and (best := self._best(total.row, column, stated, selections, spans)):
                check, rows = best
                summed = () if check.agrees else (each for row in rows for each in self.read[row])
                keys = frozenset(key for key, entry in summed if entry.column == column.index)
                found.append(TotalComparison(check, total.row, keys))
                is_telling = is_telling or sum(bool(self._value(row, column)) for row in rows) > 1
        if is_certain or (all(each.check.agrees for each in found) and is_telling):
            yield from found

    def _best(
        self, row: int, column: SheetColumn, stated: float, selections: list[list[int]], spans: list[tuple[int, int]]
    ) -> tuple[TotalCheck, list[int]] | None:
        """The first sum that agrees, or else the likeliest, with its rows."""
        best = None
        for rows, (first, last) in itertools.product(selections, spans):
            inside = rows[bisect.bisect_left(rows, first) : bisect.bisect_left(rows, last)]
            if values := [value for each in inside if (value := self._value(each, column)) is not None]:
                check = self._check(row, column, stated * column.meaning.scale, sum(values))
                if check.agrees:
                    return check, inside
                best = best or (check, inside)
        return best

    def _value(self, row: int, column: SheetColumn) -> float | None:
        if column.is_total:
            return self._across.get((row, column.index))
        return next((entry.value for _key, entry in self.read[row] if entry.column == column.index), None)

    def _selections(self, total: RowLabels) -> Iterator[_Selection]:
        """Its labels may only have been carried down from the row above, so each is also tried without."""
        groups = tuple(None if not group or is_summary(group) else group for group in total.groups)
        label = _kind(total) if total.meaning.measure else None
        own = {shown(cell) for cell in self.sheet.rows[total.row]}
        labels = [label] if total.label in own and not is_summary(total.label) else [label, None]
        areas, periods = dict.fromkeys([total.area or None, None]), dict.fromkeys([total.period, None])
        yield from itertools.product(areas, periods, labels, dict.fromkeys([groups, (None,) * len(groups)]))

    def _rows_of(self, wanted: _Selection) -> list[int]:
        area, period, label, groups = wanted
        is_year = bool(period and period.unit == "year")
        shape = (is_year, *(part is None for part in (area, period, label, *groups)))
        if shape not in self._selected:
            index = self._selected[shape] = defaultdict(list)
            for row in self.rows:
                when = Period(row.period.year, label=row.period.label) if is_year and row.period else row.period
                others = tuple(group and own for group, own in zip(groups, row.groups, strict=False))
                index[area and row.area, period and when, label and _kind(row), others].append(row.row)
        return self._selected[shape].get(wanted, [])


def _kind(row: RowLabels) -> str:
    meaning = row.meaning
    return repr((meaning.measure, meaning.parts, meaning.not_count))


def _names_a_total(label: str) -> bool:
    """True of "Sum" and "T O T A L", but not of "All districts" or "National"."""
    return bool(re.search(r"total|totais|totaux|^s[uo]mm?[ae]?$", fold(label).replace(" ", "")))


def _sum(cells: list[_Read]) -> float:
    return sum(entry.value or 0.0 for _key, entry in cells)


def _is_within(period: Period | None, whole: Period | None) -> bool:
    if whole is None or period is None:
        return True
    if whole.unit == "year":
        return period.year == whole.year
    return period.unit == whole.unit and (period.month, period.number) == (whole.month, whole.number)
