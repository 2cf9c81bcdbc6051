"""Opening and saving projects."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from os import PathLike
from os.path import lexists, realpath
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from malaria_planner.app.project.field_rules import check_fields
from malaria_planner.app.project.migrations import migrated
from malaria_planner.app.project.model_values import check_model_values
from malaria_planner.app.project.project import Project
from malaria_planner.app.project.stored_texts import in_english, in_own_language
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io import project_file
from malaria_planner.io.atomic import BackupError, write_file
from malaria_planner.io.cases.summing import with_returns
from malaria_planner.io.cases.table import CaseTable
from malaria_planner.io.project_file import Original
from malaria_planner.models import catalogue


class Opened(NamedTuple):
    project: Project
    fingerprint: str
    copy_of: Original | None  # for a recovery file, the project file that the work belongs to


class Saved(NamedTuple):
    path: Path
    fingerprint: str
    warning: str = ""


def is_project(path: Path) -> bool:
    return path.suffix.lower() == project_file.SUFFIX


def save_project(project: Project, path: str | PathLike[str], opened: Original | None = None) -> Saved:
    """Adds the ending if it is missing. A file that was there is kept beside it.

    Raises ChangedElsewhere if the file is the one that was `opened`, and has changed since.
    """
    target = Path(path) if is_project(Path(path)) else Path(f"{path}{project_file.SUFFIX}")
    text = project_file.project_text(in_english(_without_derived_rows(project)))
    expected = opened.fingerprint if opened and realpath(opened.path) == realpath(target) else None
    try:
        project_file.write_project(target, text, expected)
    except BackupError as error:
        return Saved(target, project_file.fingerprint(text), str(error))
    return Saved(target, project_file.fingerprint(text))


def save_recovery_copy(project: Project, path: Path, copy_of: Original | None) -> None:
    write_file(path, project_file.project_text(in_english(_without_derived_rows(project)), copy_of))


def packed(project: Project) -> bytes:
    """For a process with another language, which takes it `unpacked`."""
    return msgspec.json.encode(in_english(_without_derived_rows(project)))


def unpacked(content: bytes) -> Project:
    return _with_derived_rows(msgspec.convert(in_own_language(msgspec.json.decode(content)), Project, str_keys=True))


def free_path(path: Path) -> Path:
    """A name beside this one that no file has: "Plan (2).mplan"."""
    return next(other for number in count(2) if not lexists(other := path.with_stem(f"{path.stem} ({number})")))


def open_project(path: str | PathLike[str]) -> Project:
    return open_project_file(Path(path)).project


def open_project_file(path: Path) -> Opened:
    stored = project_file.read_project(path)
    try:
        project = msgspec.convert(content := in_own_language(stored.content), Project, str_keys=True)
        if unknown := next(_unknown_keys(content, msgspec.to_builtins(project, str_keys=True)), None):
            raise PlannerError(_("the key {key} is not known").format(key=unknown))
        check_fields(project)
        _check_identities(project.cases)
        project = _with_derived_rows(migrated(project, stored.version))
        _check(project)
    except (PlannerError, msgspec.ValidationError) as error:
        raise project_file.damaged(path, str(error)) from None
    return Opened(project, stored.fingerprint, stored.copy_of)


def _without_derived_rows(project: Project) -> Project:
    cases = project.cases
    return replace(project, cases=replace(cases, rows=tuple(r for r in cases.rows if r.area not in cases.returns)))


def _with_derived_rows(project: Project) -> Project:
    cases = project.cases
    return replace(project, cases=with_returns(cases, cases.returns)) if cases.returns else project


def _unknown_keys(given: Any, understood: Any, path: str = "") -> Iterator[str]:
    """The keys of a file that the project, written out again, does not have."""
    if isinstance(given, dict) and isinstance(understood, dict):
        for key, value in given.items():
            inner = f"{path}.{key}" if path else key
            yield from _unknown_keys(value, understood[key], inner) if key in understood else [inner]
    elif isinstance(given, list) and given and isinstance(given[0], dict | list):
        for at, pair in enumerate(zip(given, understood, strict=False)):
            yield from _unknown_keys(pair[0], pair[1], f"{path}[{at}]")


def _check_identities(cases: CaseTable) -> None:
    years = [*cases.rows, *(row for returns in cases.returns.values() for row in returns.years)]
    if len({(row.area, row.year) for row in years}) < len(years):
        raise PlannerError(_("an area and year appear twice"))
    if len({area.id for area in cases.places.values()}) < len(cases.places):
        raise PlannerError(_("two areas have one id"))
    for name, returns in cases.returns.items():
        if name not in cases.places or any(row.area != name for row in returns.years):
            raise PlannerError(_("the counts of {area} belong to no area").format(area=name))


def _check(project: Project) -> None:
    """What the types alone do not guarantee, and the pages rely on."""
    check_model_values(project)
    if project.preset and catalogue.find_preset(project.preset)[0] is not project.model:
        raise PlannerError(_("its preset belongs to another model"))
    if project.cases.rows and project.area not in project.cases.areas:
        raise PlannerError(_("its chosen area is not in its data"))
