"""Adding files to a project, and showing beforehand what that would do."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeAlias

from malaria_planner.app.data.editing import with_table, without_data
from malaria_planner.app.data.findings import measures_in
from malaria_planner.app.project import Project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.checks import all_problems
from malaria_planner.io.cases.grid.opening import open_sheets
from malaria_planner.io.cases.grid.sheet import Sheet
from malaria_planner.io.cases.interpreting import Interpretation, interpret
from malaria_planner.io.cases.merging import Change, changes, merge_tables
from malaria_planner.io.cases.options import Question, ReadOptions
from malaria_planner.io.cases.reading import not_empty
from malaria_planner.io.cases.table import MEASURE_NAMES, UNNAMED_AREA, CaseTable, Problem

OpenFiles: TypeAlias = tuple[tuple[Sheet, ...], ...]


@dataclass(frozen=True)
class ImportChoices:
    options: ReadOptions
    replaces: bool = False  # the project's data, and does not add to them
    area: str = ""  # for tables that name none


@dataclass(frozen=True)
class Preview:
    """Until every question has an answer, `incoming` rests on the first choice of each."""

    files: tuple[Interpretation, ...]
    choices: ImportChoices
    incoming: CaseTable = field(default_factory=CaseTable)
    problems: tuple[Problem, ...] = ()
    changes: tuple[Change, ...] | None = None  # None where there is nothing to add to
    failure: str = ""

    @property
    def questions(self) -> tuple[Question, ...]:
        return tuple({question.key: question for file in self.files for question in file.questions}.values())

    @property
    def is_ready(self) -> bool:
        return not self.failure and all(question.answer_in(self.choices.options) for question in self.questions)

    @property
    def lacks_area(self) -> bool:
        return any(UNNAMED_AREA in file.table.areas for file in self.files)

    @property
    def has_parts_of_years(self) -> bool:
        return any(file.has_parts_of_years for file in self.files)


def open_files(paths: Sequence[Path], progress: Progress) -> OpenFiles:
    message = _("Opening {file}")
    return tuple(
        open_sheets(path, progress.part(at / len(paths), (at + 1) / len(paths), message.format(file=path.name)))
        for at, path in enumerate(paths)
    )


def preview(project: Project, files: OpenFiles, choices: ImportChoices, progress: Progress) -> Preview:
    message = _("Reading {file}")
    found = Preview(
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
    return replace(
        found, incoming=incoming, problems=problems, changes=changes(project.cases, after.cases) if adds else None
    )


def summary(found: Preview) -> str:
    if found.failure:
        return _("Nothing can be imported yet. Select a column of your file to say what it holds, or mend the file.")
    if not found.is_ready:
        return _("The file can be read in more than one way. Please answer below; your answer is remembered.")
    areas, years = found.incoming.areas, [row.year for row in found.incoming.rows]
    sentences = []
    if years:
        text = _("{areas}, {years}. Figures found: {measures}.")
        sentences.append(
            text.format(
                measures=", ".join(MEASURE_NAMES[measure].lower() for measure in measures_in(found.incoming.rows)),
                areas=areas[0] if len(areas) == 1 else _("{count:,} areas").format(count=len(areas)),
                years=_("{first} to {last}").format(first=min(years), last=max(years))
                if len(set(years)) > 1
                else years[0],
            )
        )
    if found.changes is not None:
        altered = sum(change.old is not None for change in found.changes)
        text = _("New values: {new:,}. Changed values: {altered:,}.")
        sentences.append(text.format(new=len(found.changes) - altered, altered=altered))
    return " ".join(sentences)


def _tables(found: Preview) -> list[CaseTable]:
    return [named(file.table, found.choices.area or UNNAMED_AREA) for file in found.files]


def named(table: CaseTable, area: str) -> CaseTable:
    """Gives its name to the area of a table that names none."""
    rows = tuple(replace(row, area=area) if row.area == UNNAMED_AREA else row for row in table.rows)
    problems = tuple(replace(each, area=area) if each.area == UNNAMED_AREA else each for each in table.problems)
    return CaseTable(rows, table.files, problems)


def imported(project: Project, found: Preview) -> Project:
    start = without_data(project) if found.choices.replaces else project
    return with_tables(start, _tables(found), found.choices.options)


def with_tables(project: Project, tables: Sequence[CaseTable], options: ReadOptions) -> Project:
    """The project with these tables added, and `options` remembered for the next file."""
    project = replace(project, data=replace(project.data, reading=options))
    merged = not_empty(merge_tables([project.cases, *tables], project.data.spellings))
    updated = replace(with_table(project, merged), preset="")
    if project.area in merged.areas:
        return updated
    # With many areas, open on one that can be calibrated.
    usable = (row.area for row in merged.rows if row.local and row.imported and row.population)
    return replace(updated, area=next(usable, updated.area))
