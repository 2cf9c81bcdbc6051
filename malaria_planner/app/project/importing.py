"""Adds files to a project, and shows beforehand what that would do."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeAlias

from malaria_planner.app.project.data_edits import with_table, with_year_start, without_data
from malaria_planner.app.project.project import Project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.area_editing import with_area_name
from malaria_planner.io.cases.checks import all_problems
from malaria_planner.io.cases.grid.opening import open_sheets
from malaria_planner.io.cases.grid.sheet import Sheet
from malaria_planner.io.cases.interpreting import Interpretation, interpret
from malaria_planner.io.cases.merging import ChangedValue, changes, merge_tables, new_names
from malaria_planner.io.cases.options import ImportQuestion, ReadOptions
from malaria_planner.io.cases.reading import not_empty
from malaria_planner.io.cases.table import UNNAMED_AREA, CaseTable, Problem
from malaria_planner.io.programme.coverage import read_programme
from malaria_planner.io.programme.described_cells import Entry
from malaria_planner.models.interventions.programme import Programme

OpenFiles: TypeAlias = tuple[tuple[Sheet, ...], ...]


@dataclass(frozen=True)
class ImportChoices:
    options: ReadOptions
    replaces: bool = False  # the project's data, and does not add to them
    area: str = ""  # for tables that name none


@dataclass(frozen=True)
class ImportDraft:
    """Until every question has an answer, `incoming` rests on the first choice of each."""

    files: tuple[Interpretation, ...]
    choices: ImportChoices
    incoming: CaseTable = field(default_factory=CaseTable)
    problems: tuple[Problem, ...] = ()
    changes: tuple[ChangedValue, ...] | None = None  # None where there is nothing to add to
    failure: str = ""
    programmes: dict[str, Programme] = field(default_factory=dict)  # what the files give, by area

    @property
    def questions(self) -> tuple[ImportQuestion, ...]:
        return tuple({question.key: question for file in self.files for question in file.questions}.values())

    @property
    def is_ready(self) -> bool:
        return not self.failure and all(question.answer_in(self.choices.options) for question in self.questions)

    @property
    def programme(self) -> tuple[Entry, ...]:
        return tuple(entry for file in self.files for entry in file.programme)

    @property
    def lacks_area(self) -> bool:
        return any(UNNAMED_AREA in file.table.areas for file in self.files)

    @property
    def has_parts_of_years(self) -> bool:
        return any(file.has_parts_of_years for file in self.files)

    @property
    def week_start(self) -> int | None:
        """The day from which dates or week numbers were counted. None where the files leave no choice."""
        areas = (returns for file in self.files for returns in file.table.returns.values())
        steps = (series.step for returns in areas for kinds in returns.counts.values() for series in kinds)
        return next((step.offset % 7 for step in steps if step.numbered or step.unit == "split week"), None)


def open_files(paths: Sequence[Path], progress: Progress) -> OpenFiles:
    message = _("Opening {file}")
    return tuple(
        open_sheets(path, progress.part(at / len(paths), (at + 1) / len(paths), message.format(file=path.name)))
        for at, path in enumerate(paths)
    )


def draft_import(project: Project, files: OpenFiles, choices: ImportChoices, progress: Progress) -> ImportDraft:
    message = _("Reading {file}")
    found = ImportDraft(
        tuple(
            interpret(
                sheets,
                choices.options,
                progress.part(at / len(files), (at + 1) / len(files), message.format(file=sheets[0].file)),
            )
            for at, sheets in enumerate(files)
        ),
        choices,
    )
    if failures := [str(file.failure) for file in found.files if file.failure]:
        return replace(found, failure="\n".join(failures))
    try:
        after = imported(project, found)
    except PlannerError as error:
        return replace(found, failure=str(error))
    incoming = merge_tables(_tables(found), project.data.spellings)
    adds = bool(project.cases.rows) and not choices.replaces
    known = set(all_problems(project.cases)) if adds else set()
    problems = tuple(problem for problem in all_problems(after.cases) if problem not in known)
    if found.programme:
        read = read_programme(found.programme, after.cases)
        refusals = tuple(map(Problem, read.refused))
        found, problems = replace(found, programmes=read.areas), (*refusals, *read.problems, *problems)
    return replace(
        found, incoming=incoming, problems=problems, changes=changes(project.cases, after.cases) if adds else None
    )


def _tables(found: ImportDraft) -> list[CaseTable]:
    return [with_area_name(file.table, found.choices.area or UNNAMED_AREA) for file in found.files]


def imported(project: Project, found: ImportDraft) -> Project:
    start = without_data(project) if found.choices.replaces else project
    return with_tables(start, _tables(found), found.choices.options, found.programme)


def with_tables(
    project: Project, tables: Sequence[CaseTable], options: ReadOptions, programme: Sequence[Entry] = ()
) -> Project:
    """The project with these tables added, and `options` remembered for the next file."""
    if options.year_start != project.cases.year_start:
        project = with_year_start(project, options.year_start)
    project = replace(project, data=replace(project.data, reading=options))
    tables = [table if table.returns else replace(table, year_start=options.year_start) for table in tables]
    if programme and not project.cases.rows and not any(table.rows for table in tables):
        raise PlannerError(_("This describes a programme, but there are no cases yet. Open it with the case data."))
    merged = not_empty(merge_tables([project.cases, *tables], project.data.spellings))
    updated = replace(with_table(project, merged), preset="")
    if programme:
        updated = _with_programme(updated, programme, alone=not any(table.rows for table in tables))
    if new_names(project.cases, merged).get(project.area, project.area) in merged.areas:
        return updated
    # With many areas, open on the one with the most local cases lately, of those that can be calibrated.
    usable = [row for row in merged.rows if row.local and row.imported and row.population]
    largest = max(usable, key=lambda row: (row.year, row.local), default=None)
    return replace(updated, area=largest.area) if largest else updated


def _with_programme(project: Project, entries: Sequence[Entry], alone: bool) -> Project:
    """An impossible value stops the import of a programme `alone`. Beside cases, only that value is left out."""
    read = read_programme(entries, project.cases)
    if alone and read.refused:
        raise PlannerError(read.refused[0])
    doubts = tuple(problem.text for problem in read.problems if not problem.remark)
    settings = replace(project.programme.with_added(read.areas), refused=read.refused, doubts=doubts)
    return replace(project, programme=settings)
