"""Headings among periods that are not understood, or that break the run: "2O19", "octuber", a second "March"."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Container
from dataclasses import dataclass

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.meaning import heading_of, is_summary, meaning_of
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
from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.grid.sheet import Cell, address
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.table_blocks import Block
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import ImportQuestion
from malaria_planner.io.cases.table import Problem

_MISTYPED_YEAR = re.compile(r"(?=(?:\D?\d){3})[\dA-Za-z]{3,5}")
_LONGEST_SCRIBBLE = 4  # letters; a longer word beside the periods is taken for the heading of something else


@dataclass(eq=False)
class HeadingCell:
    """One cell of a heading row, with the columns that it covers."""

    columns: list[int]
    text: str
    period: Period | None
    words: str  # the text without the period
    is_stray: bool = False  # among periods, but none itself
    is_total: bool = False  # its numbers are the sums of the periods beside it


class StrayHeadings:
    def __init__(self, block: Block, row: int, samples: dict[int, list[Cell]], log: ImportLog) -> None:
        self.block, self.row, self.samples, self.log = block, row, samples, log

    def settle(self, cells: list[HeadingCell]) -> None:
        """Gives each stray heading its period, by asking unless it is a plain slip, or else marks it as stray."""
        doubted = {cell: cell.period for cell in cells if cell.period and _is_doubtful(cell, cells)}
        for cell in cells:
            cell.period = None if cell in doubted else cell.period
        for words in dict.fromkeys(cell.words for cell in cells if cell.period):
            strays = [cell for cell in cells[1:] if not cell.period and self._may_stray(cell, words, doubted)]
            run = [cell for cell in cells if cell in strays or (cell.period and cell.words == words)]
            dated = [cell for cell in run if cell.period]
            periods = PeriodRun([cell.period for cell in run])
            for at, cell in enumerate(run):
                if cell.period:
                    middle = periods.between(at)
                    if middle and middle != periods.periods[at] and _is_alike(cell.period, middle):
                        self._ask(cell, words, [middle, cell.period])
                elif len(dated) > 1 and self._is_sum_of(cell, dated):
                    cell.is_stray = cell.is_total = True
                elif cell in doubted or self._is_among(cell, dated, words):
                    self._settle(cell, words, with_part_years(periods.guesses(at), cell.text))
        for cell in cells:
            cell.period = cell.period or (None if cell.is_stray else doubted.get(cell))

    def _may_stray(self, cell: HeadingCell, words: str, doubted: Container[HeadingCell]) -> bool:
        known = [each for index in cell.columns for each in self.samples[index] if each is not None]
        if not any(read_number(each) is not None for each in known):
            return False
        text = cell.text
        if cell in doubted:
            return words in cell.words
        if not text:
            return not words and not any(self.block.sheet.spread(r, cell.columns[0]) for r in self.block.heading[-1:])
        if words:
            if not (text.startswith(words) or text.endswith(words)):
                return False
            text = text.removeprefix(words).removesuffix(words)
        meaning = meaning_of(text)
        if _MISTYPED_YEAR.fullmatch(text.strip(" _-()")):
            return True
        is_understood = is_summary(text) or meaning.not_count or meaning.measure or _is_part(text) or spans_years(text)
        is_label = heading_of(text).kind and (heading_of(text).pure or not looks_like_period(text))
        return (
            not is_understood and not is_label and bool(meaning.rest or meaning.parts or (not words and not fold(text)))
        )

    def _is_among(self, cell: HeadingCell, dated: list[HeadingCell], words: str) -> bool:
        first, last = dated[0].columns[0], dated[-1].columns[-1]
        text = cell.text.replace(words, "").strip()
        if looks_like_period(text) or (not words and first < cell.columns[0] < last):
            return True
        if words:
            return len(dated) > 1 and first < cell.columns[0] < last
        is_beside = cell.columns[-1] == first - 1 or cell.columns[0] == last + 1
        is_of_year = all(each.period and each.period.unit == "year" for each in dated)
        is_scribble = len(text) <= _LONGEST_SCRIBBLE or not is_of_year
        return is_beside and is_scribble

    def _is_sum_of(self, cell: HeadingCell, dated: list[HeadingCell]) -> bool:
        columns = [self.samples[each.columns[0]] for each in dated]
        rows = zip(self.samples[cell.columns[0]], zip(*columns, strict=True), strict=True)
        pairs = [(total, [read_number(c) or 0 for c in row]) for own, row in rows if (total := read_number(own))]
        is_telling = any(sum(map(bool, parts)) > 1 for _total, parts in pairs)
        return is_telling and all(math.isclose(total, sum(parts)) for total, parts in pairs)

    def _settle(self, cell: HeadingCell, words: str, guesses: list[Period]) -> None:
        place = self.block.sheet.source(self.row, cell.columns[0])
        if meant := next((guess for guess in guesses if is_slip_for(cell.text.replace(words, ""), guess)), None):
            cell.period, cell.words = meant, words
            text = _("{place}: “{heading}” was read as {period}.")
            self.log.report(
                Problem(text.format(place=place, heading=cell.text, period=period_name(meant)), remark=True)
            )
        elif guesses:
            self._ask(cell, words, guesses)
        else:
            cell.is_stray = True
            text = _("{place}: the heading “{heading}” stands among periods but is none, so its numbers were not used.")
            self.log.report(Problem(text.format(place=place, heading=cell.text)))

    def _ask(self, cell: HeadingCell, words: str, guesses: list[Period]) -> None:
        if cell.period:
            text = _("{place}: the heading “{heading}” does not follow from those beside it. Which period is it?")
        elif cell.text:
            text = _("{place}: the heading “{heading}” is not understood. Which period is it?")
        else:
            text = _("{place}: this column has numbers but no heading. Which period is it?")
        sheet, periods = self.block.sheet, {period_id(guess): guess for guess in guesses}
        subject = "-".join([*fold(cell.text).split(), *periods]) or address(self.row, cell.columns[0])
        question = ImportQuestion(
            f"heading:{self.log.scope()}:{subject}",
            text.format(place=sheet.source(self.row, cell.columns[0]), heading=cell.text),
            {**{name: period_name(period) for name, period in periods.items()}, "none": _("None: leave it out")},
        )
        cell.period, cell.words = periods.get(self.log.ask(question)), words
        cell.is_stray = cell.period is None


def _is_part(text: str) -> bool:
    """O3 is an age band to some, but among quarters it is a slip."""
    return bool(meaning_of(text).parts) and not re.search(r"(?<![A-Za-z])[OoUu]\d", text)


def _is_doubtful(cell: HeadingCell, cells: list[HeadingCell]) -> bool:
    """Whether only its year was understood, and its other words are its own: "Okt 2022" after "Sep 2022"."""
    if not cell.period or cell.period.unit != "year" or not cell.words or is_summary(cell.words):
        return False
    others = [other for other in cells if other.period and other is not cell]
    shared = [other for other in others if other.words != cell.words and other.words in cell.words]
    own = cell.words.replace(shared[0].words, "") if shared else ""
    meaning = meaning_of(own)
    is_understood = meaning.measure or meaning.not_count or _is_part(own) or not (meaning.rest or meaning.parts)
    is_among_parts = sum(other.period.unit != "year" for other in shared if other.period) > 1
    is_new_year = all(other.period and other.period.year != cell.period.year for other in shared)
    return bool(shared) and not is_understood and (is_among_parts or is_new_year)


def _is_alike(first: Period, second: Period) -> bool:
    return (first.unit, first.length, bool(first.label)) == (second.unit, second.length, bool(second.label))


def merged_runs(cells: list[HeadingCell]) -> list[HeadingCell]:
    """One cell for each run of equal ones, as an upper heading covers several columns."""
    runs = [list(run) for _text, run in itertools.groupby(cells, key=lambda cell: cell.text or id(cell))]
    for first, *others in runs:
        first.columns += [index for other in others for index in other.columns]
    return [run[0] for run in runs]
