"""Makes a document in the language chosen for it. A process has one language, so another one needs its own."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from malaria_planner.app.project import Project
from malaria_planner.app.project.storage import packed, unpacked
from malaria_planner.app.runtime.cores.own_process import in_own_process
from malaria_planner.app.runtime.language_choice import check_language, region_for
from malaria_planner.base.catalogues import languages
from malaria_planner.base.language import LANGUAGE_VARIABLE, _, current_language
from malaria_planner.base.progress import Progress
from malaria_planner.base.region import REGION_VARIABLE

Result = TypeVar("Result")


def with_report_language(project: Project, language: str | None) -> Project:
    if language is None:
        return project
    return replace(project, report=replace(project.report, language=check_language(language)))


def has_other_language(project: Project) -> bool:
    """A language that this copy lacks gives way to the window's."""
    return project.report.language != current_language() and project.report.language in languages()


def in_report_language(make: Callable[[Project, Progress], Result], project: Project, progress: Progress) -> Result:
    """`make` is a function that other processes can import by name, or a `functools.partial` of one."""
    if not has_other_language(project):
        return make(project, progress)
    language = project.report.language
    environment = {LANGUAGE_VARIABLE: language, REGION_VARIABLE: region_for(language)}
    working = progress.part(0, 1, _("Working…"))  # or its steps would be named in the other language
    return in_own_process(partial(_made, make, packed(project)), environment, working)


def _made(make: Callable[[Project, Progress], Result], content: bytes, progress: Progress) -> Result:
    return make(unpacked(content), progress)
