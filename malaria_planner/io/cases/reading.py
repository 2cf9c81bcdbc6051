"""Case data from files: cell grid, then layout, then figures, then one tidy table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.cases.grid.opening import open_sheets
from malaria_planner.io.cases.interpreting import Interpretation, interpret
from malaria_planner.io.cases.merging import merge_tables
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import ReadOptions, Unanswered
from malaria_planner.io.cases.table import CaseTable


def read_files(
    paths: Sequence[Path | str], options: ReadOptions | None = None, progress: Progress = SILENT
) -> CaseTable:
    """Raises Unanswered, a PlannerError, where a file can be read in two ways and `options` does not say which."""
    options = options or ReadOptions()
    return not_empty(merge_tables([file.table for file in read_each(paths, options, options, progress)]))


def read_each(
    paths: Sequence[Path | str], options: ReadOptions, expected: ReadOptions, progress: Progress = SILENT
) -> list[Interpretation]:
    """The sheets and headings that `expected` names must exist, unlike those remembered from earlier files."""
    files: list[Interpretation] = []
    sheet_names: list[str] = []
    headings: dict[str, str] = {}
    for index, path in enumerate(map(Path, paths)):
        step = progress.part(index / len(paths), (index + 1) / len(paths), _("Reading {file}").format(file=path.name))
        found = interpret(open_sheets(path, step.part(0, 0.5)), options, step.part(0.5, 1))
        sheet_names += [sheet.name for sheet in found.sheets if sheet.name]
        headings |= {fold(name): column.name for layout in found.layouts for column, name in layout.choosable()}
        if index == len(paths) - 1:
            _check_expected(expected, sheet_names, headings)
        files.append(replace(found, table=accepted(found, options)))
    return files


def accepted(interpretation: Interpretation, options: ReadOptions) -> CaseTable:
    for question in interpretation.questions:
        if not question.answer_in(options):
            raise Unanswered(question)
    if interpretation.failure:
        raise interpretation.failure
    return interpretation.table


def not_empty(table: CaseTable) -> CaseTable:
    if not table.rows:
        text = _(
            "{files}: there is a population, but no year and no cases. Add a Year column, or open it with the cases."
        )
        raise PlannerError(text.format(files=", ".join(table.files)))
    return table


def _check_expected(expected: ReadOptions, sheets: list[str], headings: dict[str, str]) -> None:
    for wanted in expected.sheets:
        if fold(wanted) not in map(fold, sheets):
            text = _("There is no sheet called “{name}” (--sheet). The sheets are: {names}.")
            if not sheets:
                text = _("There is no sheet called “{name}” (--sheet). A text file has no sheets.")
            raise PlannerError(text.format(name=wanted, names=", ".join(sheets)))
    for wanted in expected.columns:
        if headings and fold(wanted) not in headings:
            text = _("There is no heading “{name}” (--column). The headings are: {names}.")
            raise PlannerError(text.format(name=wanted, names=", ".join(list(dict.fromkeys(headings.values()))[:30])))
