"""The project file: one JSON document that says what it is and which version of the format it follows."""

from pathlib import Path
from typing import TypeVar

import msgspec

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.version import VERSION
from malaria_planner.io.atomic import write_file

SUFFIX = ".mplan"
FORMAT = "malaria-planner-project"
FORMAT_VERSION = 1

Content = TypeVar("Content")


class _Heading(msgspec.Struct):
    format: str
    version: int
    written_by: str = ""


class _File(_Heading, kw_only=True):
    project: msgspec.Raw


def previous_version(path: Path) -> Path:
    """It keeps the ending, so that it opens like any project."""
    return path.with_name(f"{path.stem}.previous{path.suffix}")


def write_project(path: Path, content: object, keep_previous: bool = True) -> None:
    file = _File(FORMAT, FORMAT_VERSION, VERSION, project=msgspec.Raw(msgspec.json.encode(content)))
    text = msgspec.json.format(msgspec.json.encode(file), indent=1) + b"\n"
    write_file(path, text, previous_version(path) if keep_previous else None)


def read_project(path: Path, kind: type[Content]) -> Content:
    try:
        text = path.read_bytes().removeprefix(b"\xef\xbb\xbf")
    except FileNotFoundError:
        raise PlannerError(_("{file} was not found. Check its name and folder.").format(file=path)) from None
    except OSError as error:
        message = _("{file} could not be opened: {reason}. Copy it to a folder of your own and try again.")
        raise PlannerError(message.format(file=path.name, reason=error.strerror)) from None
    try:
        _check_heading(path, msgspec.json.decode(text, type=_Heading))
        return msgspec.json.decode(msgspec.json.decode(text, type=_File).project, type=kind)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise damaged(path, str(error)) from None


def damaged(path: Path, detail: str) -> PlannerError:
    message = _("{file} is damaged, or is not a Malaria Planner project ({detail}). It has not been changed.")
    if previous_version(path).is_file():
        mend = _("Try the version saved before it: {file}.").format(file=previous_version(path).name)
    else:
        mend = _("Open another copy of it, or import the data again.")
    return PlannerError(f"{message.format(file=path.name, detail=detail.rstrip('.'))} {mend}")


def _check_heading(path: Path, heading: _Heading) -> None:
    if heading.format != FORMAT or heading.version < 1:
        raise damaged(path, _("its format is not known"))
    if heading.version > FORMAT_VERSION:
        message = _(
            "{file} was saved by a newer version of Malaria Planner ({theirs}) than this one ({ours}). "
            "Install the newer version to open it. It has not been changed."
        )
        raise PlannerError(message.format(file=path.name, theirs=heading.written_by or "?", ours=VERSION))
