"""One file's sheets, understood: the layout of each table, and the rows that they give together."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.cells.meaning import Meaning, tags_of
from malaria_planner.io.cases.figures.count_tables import CountReader, what_is_counted
from malaria_planner.io.cases.figures.figure import Figure
from malaria_planner.io.cases.figures.line_list import CaseCounter
from malaria_planner.io.cases.figures.years import yearly_rows
from malaria_planner.io.cases.grid.sheet import NO_RESULT, Sheet
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.forms import find_forms
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.layout.roles import find_layout
from malaria_planner.io.cases.layout.surroundings import surroundings
from malaria_planner.io.cases.layout.table_blocks import find_blocks
from malaria_planner.io.cases.layout.table_context import Context
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import ImportQuestion, ReadOptions
from malaria_planner.io.cases.table import CASE_MEASURES, MEASURES, CaseRow, CaseTable, Measure, Problem
from malaria_planner.io.climate import is_climate_table

_MOST_LISTED = 8


@dataclass(frozen=True)
class Interpretation:
    """`failure` says why nothing could be read. The layouts are there even so, for the user to correct."""

    sheets: tuple[Sheet, ...]
    layouts: tuple[Layout, ...]
    table: CaseTable
    questions: tuple[ImportQuestion, ...]
    failure: PlannerError | None = None
    has_parts_of_years: bool = False


class ClimateFile(PlannerError):
    """The file holds climate data where cases were expected."""


def interpret(sheets: Sequence[Sheet], options: ReadOptions, progress: Progress) -> Interpretation:
    log = ImportLog(sheets[0].file, options)
    sheets = _decoded(sheets, log)
    layouts = _layouts(_wanted(sheets, log), log, progress.part(0, 0.2))
    early = tuple(log.questions.values())  # their answers may make a file readable that is not yet
    try:
        rows = _rows(layouts, log, progress.part(0.2, 1))
    except PlannerError as error:
        failure = error.with_traceback(None)
        return Interpretation(tuple(sheets), tuple(layouts), CaseTable(), early, failure)
    table = CaseTable(tuple(rows), (log.file,), log.problems)
    return Interpretation(
        tuple(sheets), tuple(layouts), table, tuple(log.questions.values()), None, log.has_parts_of_years
    )


def _decoded(sheets: Sequence[Sheet], log: ImportLog) -> Sequence[Sheet]:
    """The sheets in the code page that the user chose, where the bytes leave it open."""
    if not (decodings := {each.code_page: each for each in sheets[0].decodings}):
        return sheets
    text = _("{file} is saved in an old code page. Which of these shows its words correctly?").format(file=log.file)
    choices = {page: f"{each.example} ({page})" for page, each in decodings.items()}
    answer = log.ask(ImportQuestion(f"code-page:{log.scope()}", text, choices))
    return sheets if answer == next(iter(decodings)) else decodings[answer].read()


def _wanted(sheets: Sequence[Sheet], log: ImportLog) -> list[Sheet]:
    names = {fold(name) for name in log.options.sheets}
    if named := [sheet for sheet in sheets if fold(sheet.name) in names]:
        return named
    visible = [sheet for sheet in sheets if not sheet.hidden and any(sheet.rows)]
    for sheet in sheets:
        if visible and sheet.hidden and any(sheet.rows):
            text = _("{place} is hidden, and was not read.").format(place=sheet.place)
            log.report(Problem(text, remark=True))
    return visible or list(sheets)


def _layouts(sheets: list[Sheet], log: ImportLog, progress: Progress) -> list[Layout]:
    layouts = []
    for index, sheet in enumerate(sheets):
        for warning in sheet.warnings:
            log.report(Problem(warning))
        step = progress.part(index / len(sheets), (index + 1) / len(sheets))
        for block in find_forms(sheet) or find_blocks(sheet, step):
            progress.check()
            layouts.append(find_layout(block, log))
    own = [layout for layout in layouts if layout.is_our_own]
    if own:  # the rest of an exported workbook is modelled
        log.questions.clear()
    return own or layouts


def _rows(layouts: list[Layout], log: ImportLog, progress: Progress) -> list[CaseRow]:
    tables = list(zip(layouts, surroundings(layouts, log.file), strict=True))
    reader = _FileReader(log)
    detailed = [(layout, context) for layout, context in tables if not context.summary]
    reader.read(detailed, progress.part(0, 0.8))
    summaries = [(layout, replace(context, summary=False)) for layout, context in tables if context.summary]
    summaries_classify = any(layout.having("local", "indigenous", "imported") for layout, _context in summaries)
    if not reader.has(*CASE_MEASURES) and (summaries_classify or not reader.has("deaths")):
        reader.read(summaries, progress.part(0.8, 0.8))
    elif summaries:
        text = _("{place}: a table of totals was left out, so that no case is counted twice.")
        for layout, _context in summaries:
            log.report(Problem(text.format(place=layout.block.sheet.place), remark=True))
    reader.take_up_the_rest(progress.part(0.8, 0.8))
    rows = yearly_rows([*reader.figures, *reader.counter.figures()], log, progress.part(0.8, 1))
    if not rows:
        raise _nothing_found(layouts, reader, log)
    is_unambiguous = reader.counter.counts or any(layout.is_our_own for layout in layouts)
    return rows if is_unambiguous else _settle_local(rows, layouts, log)


class _FileReader:
    def __init__(self, log: ImportLog) -> None:
        self.log = log
        self.figures: list[Figure] = []
        self.counter = CaseCounter(log)
        self.lacking: list[tuple[Layout, Context, str]] = []
        self.unused: dict[str, None] = {}

    def has(self, *measures: Measure) -> bool:
        return bool(self.counter.counts) or any(figure.measure in measures for figure in self.figures)

    def read(self, tables: list[tuple[Layout, Context]], progress: Progress) -> None:
        total, done = sum(len(layout.block.body) for layout, _context in tables) or 1, 0
        for layout, context in tables:
            step = progress.part(done / total, (done := done + len(layout.block.body)) / total)
            if layout.line_list:
                if not self.counter.add(layout, context, step):
                    self.lacking.append((layout, context, "period"))
            elif layout.counts and layout.block.body:
                self._read_counts(layout, context, step)

    def _read_counts(self, layout: Layout, context: Context, progress: Progress, given: Meaning | None = None) -> None:
        reader = CountReader(layout, context, self.log, given)
        figures = [figure for figure in reader.read(progress) if figure.value is not None]
        self.figures += figures
        if (
            reader.lacks
            and not any(figure.period for figure in figures)
            and not (figures and reader.lacks == "measure")
        ):
            self.lacking.append((layout, context, reader.lacks))
        elif reader.unused and figures:
            text = _("{place}: not used, as they are not counts that the model needs: {labels}.")
            self.log.report(
                Problem(text.format(place=layout.block.sheet.place, labels=_listed(reader.unused)), remark=True)
            )
        self.unused |= reader.unused

    def take_up_the_rest(self, progress: Progress) -> None:
        """Asks about tables that lack a measure or a year, unless the file has case data without them."""
        lacking, self.lacking = self.lacking, []
        has_cases = self.has(*CASE_MEASURES, "deaths")
        several = len({layout.block.sheet for layout, _context, _lack in lacking}) > 1
        for layout, context, lack in lacking:
            sheet = layout.block.sheet
            is_dated = context.period or layout.having("period") or any(column.period for column in layout.counts)
            if has_cases:
                text = _("{place}: the table at row {row} was left out, as it names no {lack}.")
                what = _("year") if lack == "period" else _("kind of case")
                text = text.format(place=sheet.place, row=layout.block.heading[0] + 1, lack=what)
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


def _listed(labels: Sequence[str] | dict[str, None]) -> str:
    names = [f"“{label[:60]}”" for label in labels]
    return ", ".join(names[:_MOST_LISTED]) + (", …" if len(names) > _MOST_LISTED else "")


def _nothing_found(layouts: list[Layout], reader: _FileReader, log: ImportLog) -> PlannerError:
    headings = [column.heading for layout in layouts for column in layout.columns if column.heading]
    if any(is_climate_table(layout.columns) for layout in layouts):
        text = _("{file} holds climate data, not malaria cases. Use it with the climate model, on the Explore page.")
        return ClimateFile(text.format(file=log.file))
    if unreadable := [problem.text for problem in log.problems if problem.measure]:
        return PlannerError(_("No count could be read. {first}").format(first=unreadable[0]))
    if any(NO_RESULT in cells for layout in layouts for cells in layout.samples.values()):
        text = _("{file} has formulas with no stored results in place of counts. Open it in Excel and save it again.")
    elif any(lack == "period" for _layout, _context, lack in reader.lacking):
        text = _(
            "{file} gives no year for its counts. Add a Year column, or put the year in the title. "
            "If a column holds it, say which (--column year=HEADING)."
        )
    elif (layouts and not any(layout.block.body for layout in layouts)) or (
        any(layout.counts for layout in layouts)
        and not reader.unused
        and not any(c.content == "numbers" for layout in layouts for c in layout.columns)
    ):
        text = _("{file} has headings but no counts under them. Fill in the table, save it and open it again.")
    elif headings:
        text = _(
            "{file} has no column or row that is clearly reported malaria cases, deaths or population. "
            "It has {headings}. Say which is which (--column local=HEADING), or use the template."
        )
    else:
        text = _("{file} has no table with headings such as Year, Local and Imported. The template shows a layout.")
    return PlannerError(text.format(file=log.file, headings=_listed(reader.unused or dict.fromkeys(headings))))


def _settle_local(rows: list[CaseRow], layouts: list[Layout], log: ImportLog) -> list[CaseRow]:
    """Beside "Introduced", some programmes write "Local" for indigenous cases alone."""
    split = [row for row in rows if row.local is not None and row.introduced]
    if (
        not split
        or any(row.indigenous is not None for row in rows)
        or any(layout.having("indigenous") for layout in layouts)
    ):
        return rows

    def adds_up(row: CaseRow, parts: tuple[Measure, ...]) -> bool:
        return row.total is not None and math.isclose(row.total, sum(row.value(part) or 0 for part in parts))

    classes = tuple(measure for measure in MEASURES[:6] if measure != "introduced")
    apart = any(adds_up(row, (*classes, "introduced")) or (row.introduced or 0) > (row.local or 0) for row in split)
    included = any(adds_up(row, classes) for row in split)
    headings = [tags_of(column.words) for layout in layouts for column in layout.having("local")]
    asides = {tag for tags in headings if "introduced" in tags for tag in tags}
    if apart == included:  # "Local (including introduced)" says it in words
        apart, included = "excluding" in asides, "including" in asides
    if apart == included:
        text = _("{file} gives both local and introduced cases. Are the introduced cases among the local ones?")
        choices = {"included": _("Yes, local includes them"), "apart": _("No, add them to the local cases")}
        apart = log.ask(ImportQuestion(f"introduced:{log.scope()}", text.format(file=log.file), choices)) == "apart"
    if not apart:
        return rows
    return [row.with_value("indigenous", row.local, row.sources.get("local")).with_value("local", None) for row in rows]
