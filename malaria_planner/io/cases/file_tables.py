"""Reads the tables of one file into figures, and decides which of them to leave out."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import cast

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, quoted
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.cells.meaning import Meaning
from malaria_planner.io.cases.figures.count_tables import CountReader, what_is_counted
from malaria_planner.io.cases.figures.figure import Figure
from malaria_planner.io.cases.figures.line_list import CaseCounter
from malaria_planner.io.cases.figures.mismatches import check_summary, settle_years_and_parts
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.account import CellAccount, Reason
from malaria_planner.io.cases.layout.doubtful_headings import ask_what_it_counts, resembled_measure
from malaria_planner.io.cases.layout.layout import Layout, ReadAgain
from malaria_planner.io.cases.layout.surroundings import surroundings
from malaria_planner.io.cases.layout.table_context import TableContext
from malaria_planner.io.cases.table import CASE_MEASURES, MEASURES, Measure, Problem
from malaria_planner.io.programme.programme_labels import label_of

_MOST_LISTED = 8
_MOST_READINGS = 6  # of one table: each answer that changes its layout takes one more


class FileTables:
    def __init__(self, log: ImportLog) -> None:
        self.log = log
        self.figures: list[Figure] = []
        self.counter = CaseCounter(log)
        self.lacking: list[tuple[Layout, TableContext, str]] = []  # with what each lacks: "measure" or "period"
        self.unused: dict[str, None] = {}

    def read(self, layouts: list[Layout], progress: Progress) -> None:
        tables = list(zip(layouts, surroundings(layouts, self.log.file), strict=True))
        self._read_all([(layout, context) for layout, context in tables if not context.summary], progress)
        summaries = [(layout, replace(context, summary=False)) for layout, context in tables if context.summary]
        summaries_classify = any(layout.having("local", "indigenous", "imported") for layout, _context in summaries)
        if not self._has(*CASE_MEASURES) and (summaries_classify or not self._has("deaths")):
            self._read_all(summaries, progress.part(1, 1))
        else:
            for layout, context in summaries:
                self._leave_out_summary(layout, context, progress.part(1, 1))
        self._take_up_the_rest(progress.part(1, 1))
        self.figures = settle_years_and_parts(self.figures, self.log)

    def _has(self, *measures: Measure) -> bool:
        return bool(self.counter.counts) or any(each.measure in measures and not each.part for each in self.figures)

    def _read_all(self, tables: list[tuple[Layout, TableContext]], progress: Progress) -> None:
        total, done = sum(len(layout.block.body) for layout, _context in tables) or 1, 0
        for layout, context in tables:
            step = progress.part(done / total, (done := done + len(layout.block.body)) / total)
            if layout.line_list:
                if not self.counter.add(layout, context, step):
                    self._set_aside(layout, context, "period")
            elif layout.counts and layout.block.body:
                given = self._named_by_title(layout, context)
                if given and not given.measure:
                    layout.account.whole = Reason.CHOSEN
                else:
                    self._read_counts(layout, context, step, given)

    def _named_by_title(self, layout: Layout, context: TableContext) -> Meaning | None:
        """Asks where only the title or the sheet's name can say what is counted, and it is misspelt."""
        is_bare = all(column.role == "value" and not column.chosen for column in layout.counts)
        if not is_bare or layout.having("indicator") or not layout.having("area") or context.meaning.is_specific:
            return None
        if context.not_reported or not (likely := resembled_measure(context.name)):
            return None
        role = ask_what_it_counts(context.name, likely, layout.block.sheet.place, self.log)
        return Meaning(role if role in MEASURES else None)

    def _set_aside(self, layout: Layout, context: TableContext, lack: str) -> None:
        self.lacking.append((layout, context, lack))
        layout.account.whole = Reason.NO_PERIOD if lack == "period" else Reason.NOT_UNDERSTOOD

    def _read_counts(
        self, layout: Layout, context: TableContext, progress: Progress, given: Meaning | None = None
    ) -> None:
        reader, figures = _read_to_the_end(layout, context, self.log, given, progress)
        self.figures += figures
        is_read = any(figure.period for figure in figures) or (figures and reader.lacks == "measure")
        if reader.lacks and not is_read:
            self._set_aside(layout, context, reader.lacks)
            layout.account.whole = None if figures else layout.account.whole
        elif figures and (unused := [label for label in reader.unused if not label_of(label)]):
            text = _("{place}: not used, as they are not counts that the model needs: {labels}.")
            text = text.format(place=layout.block.sheet.place, labels=quoted_list(unused))
            self.log.report(Problem(text, remark=True))
        self.unused |= reader.unused

    def _leave_out_summary(self, layout: Layout, context: TableContext, progress: Progress) -> None:
        text = _("{place}: a table of totals was left out, so that no case is counted twice.")
        self.log.report(Problem(text.format(place=layout.block.sheet.place), remark=True))
        is_one_series = not layout.having("area", "breakdown", "origin") and not any(
            column.area for column in layout.counts
        )
        if is_one_series and layout.counts and layout.block.body and not layout.line_list:
            aside = ImportLog(self.log.file, self.log.options)
            with suppress(PlannerError):  # a table that cannot be read checks nothing
                totals = _read_to_the_end(layout, context, aside, None, progress)[1]
                check_summary([] if aside.questions else totals, self.figures, self.log)
        layout.account = CellAccount(whole=Reason.TOTAL)

    def _take_up_the_rest(self, progress: Progress) -> None:
        """Asks about tables that lack a measure or a year, unless the file has case data without them."""
        lacking, self.lacking = self.lacking, []
        has_cases = self._has(*CASE_MEASURES, "deaths")
        several = len({layout.block.sheet for layout, _context, _lack in lacking}) > 1
        for layout, context, lack in lacking:
            sheet = layout.block.sheet
            is_dated = context.period or layout.having("period") or any(column.period for column in layout.counts)
            if has_cases:
                if lack == "period":
                    text = _("{place}: the table at row {row} was left out, as it names no year.")
                else:
                    text = _("{place}: the table at row {row} was left out, as it names no kind of case.")
                text = text.format(place=sheet.place, row=layout.block.heading[0] + 1)
                self.log.report(Problem(text, remark=lack != "period"))
            elif (
                lack == "measure"
                and is_dated
                and not layout.having("indicator")
                and len({c.words for c in layout.counts if not c.area}) < 2
            ):
                scope = self.log.scope(sheet.name if several and layout.having("area") else "")
                answer = self.log.ask(what_is_counted(layout, f"counts:{scope}"))
                self._read_counts(layout, context, progress, Meaning(cast(Measure, answer)))
            else:
                self.lacking.append((layout, context, lack))


def quoted_list(labels: Sequence[str] | dict[str, None]) -> str:
    names = [quoted(label[:60]) for label in labels]
    return ", ".join(names[:_MOST_LISTED]) + (", …" if len(names) > _MOST_LISTED else "")


def _read_to_the_end(
    layout: Layout, context: TableContext, log: ImportLog, given: Meaning | None, progress: Progress
) -> tuple[CountReader, list[Figure]]:
    for reading in range(_MOST_READINGS):
        with suppress(ReadAgain), log.attempt():
            reader = CountReader(layout, context, log, given)
            figures = reader.read(progress.part(1, 1) if reading else progress)
            return reader, [figure for figure in figures if figure.value is not None]
    text = _("{place}: the answers given do not fit together. Set the role of each column, or use the template.")
    raise PlannerError(text.format(place=layout.block.sheet.place))
