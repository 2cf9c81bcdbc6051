"""Case data from files: cell grid, then layout, then figures, then one tidy table."""

from __future__ import annotations

from collections.abc import Sequence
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


def read_files(paths: Sequence[Path | str], options: ReadOptions | None = None, progress: Progress = SILENT) -> CaseTable:
    """Raises Unanswered, a PlannerError, where a file can be read in two ways and `options` does not say which."""
    options = options or ReadOptions()
    tables = []
    sheet_names: list[str] = []
    for index, path in enumerate(map(Path, paths)):
        step = progress.part(index / len(paths), (index + 1) / len(paths), _("Reading {file}").format(file=path.name))
        sheets = open_sheets(path, step.part(0, 0.5))
        sheet_names += [sheet.name for sheet in sheets if sheet.name]
        if index == len(paths) - 1:
            _check_sheets(options, sheet_names)
        tables.append(accepted(interpret(sheets, options, step.part(0.5, 1)), options))
    return checked(merge_tables(tables))


def accepted(interpretation: Interpretation, options: ReadOptions) -> CaseTable:
    if interpretation.failure:
        raise PlannerError(interpretation.failure)
    for question in interpretation.questions:
        if not question.answer_in(options):
            raise Unanswered(question)
    return interpretation.table


def checked(table: CaseTable) -> CaseTable:
    if not table.rows:
        text = _("{files}: there is a population, but no year and no cases. Open it together with the case data.")
        raise PlannerError(text.format(files=", ".join(table.files)))
    return table


def _check_sheets(options: ReadOptions, names: list[str]) -> None:
    for wanted in options.sheets:
        if fold(wanted) not in map(fold, names):
            text = _("There is no sheet called “{name}” (--sheet). The sheets are: {names}.")
            raise PlannerError(text.format(name=wanted, names=", ".join(names) or _("none, as text files have no sheets")))
