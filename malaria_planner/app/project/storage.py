"""Opening and saving projects."""

from os import PathLike
from pathlib import Path

from malaria_planner.app.project.project import Project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io import project_file
from malaria_planner.io.cases.table import MEASURES
from malaria_planner.models import catalogue, checks


def is_project(path: Path) -> bool:
    return path.suffix.lower() == project_file.SUFFIX


def save_project(project: Project, path: str | PathLike[str]) -> Path:
    """Adds the ending if it is missing, and gives the path written. A file that was there is kept beside it."""
    target = Path(path)
    if not is_project(target):
        target = Path(f"{target}{project_file.SUFFIX}")
    project_file.write_project(target, project)
    return target


def open_project(path: str | PathLike[str]) -> Project:
    project = project_file.read_project(Path(path), Project)
    try:
        _check(project)
    except PlannerError as error:
        raise project_file.damaged(Path(path), str(error)) from None
    return project


def _check(project: Project) -> None:
    """What the types alone do not guarantee, and the pages rely on."""
    checks.check_values(project.model, project.overrides)
    if project.preset and catalogue.find_preset(project.preset)[0] is not project.model:
        raise PlannerError(_("its preset belongs to another model"))
    rows = project.cases.rows
    if len({(row.area, row.year) for row in rows}) < len(rows):
        raise PlannerError(_("an area and year appear twice"))
    if any((row.value(measure) or 0) < 0 for row in rows for measure in MEASURES):
        raise PlannerError(_("a count is negative"))
    if rows and project.area not in project.cases.areas:
        raise PlannerError(_("its chosen area is not in its data"))
