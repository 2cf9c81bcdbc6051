"""One file's sheets, understood: the layout of each table, and the rows that they give together."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.audit import audit
from malaria_planner.io.cases.cells.meaning import tags_of
from malaria_planner.io.cases.editing import with_measure_renamed
from malaria_planner.io.cases.figures.mismatches import totals_sentence
from malaria_planner.io.cases.figures.tabulating import tabulate
from malaria_planner.io.cases.file_tables import FileTables
from malaria_planner.io.cases.grid.own_sheets import is_instructions, with_own_words_known
from malaria_planner.io.cases.grid.sheet import Sheet
from malaria_planner.io.cases.import_log import ImportLog, TotalCheck
from malaria_planner.io.cases.layout.forms import find_forms
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.layout.roles import find_layout
from malaria_planner.io.cases.layout.table_blocks import find_blocks
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import ImportQuestion, ReadOptions
from malaria_planner.io.cases.refusals import nothing_found
from malaria_planner.io.cases.table import MEASURES, CaseRow, CaseTable, Measure, Problem
from malaria_planner.io.programme.described_cells import Entry, entries_of, has_rows_of_cases, holds_only_a_programme


@dataclass(frozen=True)
class Interpretation:
    """`failure` says why nothing could be read. The layouts are there even so, for the user to correct."""

    sheets: tuple[Sheet, ...]
    layouts: tuple[Layout, ...]
    table: CaseTable
    questions: tuple[ImportQuestion, ...]
    failure: PlannerError | None = None
    has_parts_of_years: bool = False
    totals: tuple[TotalCheck, ...] = ()
    programme: tuple[Entry, ...] = ()  # the cells that describe today's programme


def interpret(sheets: Sequence[Sheet], options: ReadOptions, progress: Progress) -> Interpretation:
    log = ImportLog(sheets[0].file, options)
    sheets = with_own_words_known(_decoded(sheets, log))
    chosen = [sheet for sheet in _wanted(sheets, log) if not is_instructions(sheet)]
    wanted = [sheet for sheet in chosen if not holds_only_a_programme(sheet)]
    if not wanted and not _programme(chosen, []):
        wanted = chosen  # to say what they lack
    layouts = _layouts(wanted, log, progress.part(0, 0.2))
    programme = _programme(chosen, layouts)
    early = tuple(log.questions.values())  # their answers may make a file readable that is not yet
    try:
        has_counts = not programme or any(map(_has_figures, layouts)) or any(map(has_rows_of_cases, wanted))
        table = _table(wanted, layouts, log, progress.part(0.2, 1)) if has_counts else CaseTable()
    except PlannerError as error:
        failure = error.with_traceback(None)
        asked = tuple(each for each in log.questions.values() if each in early or each.answer_in(options))
        return Interpretation(tuple(sheets), tuple(layouts), CaseTable(), asked, failure)
    return Interpretation(
        tuple(sheets),
        tuple(layouts),
        table,
        tuple(log.questions.values()),
        None,
        log.has_parts_of_years,
        tuple(log.totals),
        programme,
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


def _programme(sheets: list[Sheet], layouts: list[Layout]) -> tuple[Entry, ...]:
    """A line list describes patients, and an exported workbook holds results."""
    if any(layout.is_our_own for layout in layouts):
        return ()
    of_patients = {layout.block.sheet for layout in layouts if layout.line_list}
    return tuple(entry for sheet in sheets if sheet not in of_patients for entry in entries_of(sheet))


def _has_figures(layout: Layout) -> bool:
    """False for the template's empty sheet of cases."""
    return bool(layout.line_list) or any(column.content == "numbers" for column in layout.columns)


def _table(sheets: list[Sheet], layouts: list[Layout], log: ImportLog, progress: Progress) -> CaseTable:
    reader = FileTables(log)
    reader.read(layouts, progress.part(0, 0.8))
    if not reader.counter.counts and all(figure.value is None for figure in reader.figures):
        raise nothing_found(layouts, reader, log)
    audit(sheets, layouts, log)
    if log.totals:
        log.report(Problem(totals_sentence(log.totals), remark=all(check.agrees for check in log.totals)))
    table = tabulate(reader.figures, reader.counter, log, progress.part(0.8, 1))
    is_unambiguous = reader.counter.counts or any(layout.is_our_own for layout in layouts)
    return table if is_unambiguous else _settle_local(table, layouts, log)


def _settle_local(table: CaseTable, layouts: list[Layout], log: ImportLog) -> CaseTable:
    """Beside "Introduced", some programmes write "Local" for indigenous cases alone."""
    split = [row for row in table.rows if row.stated("local") is not None and row.introduced]
    if (
        not split
        or any(row.indigenous is not None for row in table.rows)
        or any(layout.having("indigenous") for layout in layouts)
    ):
        return table

    def adds_up(row: CaseRow, parts: tuple[Measure, ...]) -> bool:
        return row.total is not None and math.isclose(row.total, sum(row.stated(part) or 0 for part in parts))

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
    return with_measure_renamed(table, "local", "indigenous") if apart else table
