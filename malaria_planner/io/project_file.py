"""The project file: one JSON document that says what it is and which version of the format it follows."""

import hashlib
import os
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.version import VERSION
from malaria_planner.io.atomic import write_file
from malaria_planner.io.system_errors import system_reason

SUFFIX = ".mplan"
FORMAT = "malaria-planner-project"
FORMAT_VERSION = 2
_LONGEST_LAID_OUT = 20_000  # bytes; a longer value is split into its members, and each of those takes one line


class Original(msgspec.Struct, frozen=True):
    """A project file, and a fingerprint of what it held when it was last opened or saved."""

    path: str
    fingerprint: str


class ChangedElsewhere(PlannerError):
    """Someone else has saved the file since it was opened."""


class ProjectOnDisk(NamedTuple):
    content: dict[str, Any]
    version: int
    fingerprint: str
    copy_of: Original | None


class _Heading(msgspec.Struct):
    format: str
    version: int
    written_by: str = ""


class _File(_Heading, kw_only=True, forbid_unknown_fields=True):
    copy_of: Original | None = None  # in a recovery file
    project: dict[str, Any]


def previous_version(path: Path) -> Path:
    """It keeps the ending, so that it opens like any project."""
    return path.with_name(f"{path.stem}.previous{path.suffix}")


def project_text(content: object, copy_of: Original | None = None) -> bytes:
    heading = {"format": FORMAT, "version": FORMAT_VERSION, "written_by": VERSION}
    file = heading | ({"copy_of": copy_of} if copy_of else {}) | {"project": content}
    return _laid_out(msgspec.json.encode(file)) + b"\n"


def fingerprint(text: bytes) -> str:
    return hashlib.sha256(text).hexdigest()


def write_project(path: Path, text: bytes, expected: str | None = None) -> None:
    """Keeps the file that was there beside it. With `expected`, that file must still have this fingerprint."""

    def check(previous: bytes) -> None:
        if expected is not None and fingerprint(previous) != expected:
            message = _(
                "{file} was not saved: it was changed in another window or by someone else since you opened it."
            )
            raise ChangedElsewhere(message.format(file=path.name))

    write_file(path, text, previous_version(path), check)


def read_project(path: Path) -> ProjectOnDisk:
    try:
        whole = path.read_bytes()
    except FileNotFoundError:
        raise PlannerError(_("{file} was not found. Check its name and folder.").format(file=path)) from None
    except OSError as error:
        message = _("{file} could not be opened: {reason}. Copy it to a folder of your own and try again.")
        raise PlannerError(message.format(file=path.name, reason=system_reason(error))) from None
    text = whole.removeprefix(b"\xef\xbb\xbf")
    try:
        _check_heading(path, msgspec.json.decode(text, type=_Heading))
        file = msgspec.json.decode(text, type=_File)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise damaged(path, str(error)) from None
    return ProjectOnDisk(file.project, file.version, fingerprint(whole), file.copy_of)


def _laid_out(text: bytes, depth: int = 0) -> bytes:
    """Settings are indented, for people to read. Long data take a line for each area or row."""
    margin = b"\n" + b" " * depth
    if len(text) <= _LONGEST_LAID_OUT:
        return msgspec.json.format(text, indent=1).replace(b"\n", margin)
    if text.startswith(b"["):
        lines = [bytes(member) for member in msgspec.json.decode(text, type=list[msgspec.Raw])]
    elif text.startswith(b"{"):
        lines = [
            msgspec.json.encode(key) + b": " + (_laid_out(bytes(member), depth + 1) if depth < 3 else bytes(member))
            for key, member in msgspec.json.decode(text, type=dict[str, msgspec.Raw]).items()
        ]
    else:
        return text
    return text[:1] + margin + b" " + (b"," + margin + b" ").join(lines) + margin + text[-1:]


def damaged(path: Path, detail: str) -> PlannerError:
    message = _("{file} is damaged, or is not a Malaria Planner project ({detail}). It has not been changed.")
    if os.path.lexists(previous_version(path)):
        fix = _("Try the version saved before it: {file}.").format(file=previous_version(path).name)
    else:
        fix = _("Open another copy of it, or import the data again.")
    return PlannerError(f"{message.format(file=path.name, detail=detail.rstrip('.'))} {fix}")


def _check_heading(path: Path, heading: _Heading) -> None:
    if heading.format != FORMAT or heading.version < 1:
        raise damaged(path, _("its format is not known"))
    if heading.version > FORMAT_VERSION:
        message = _(
            "{file} was saved by a newer version of Malaria Planner ({theirs}) than this one ({ours}). "
            "Install the newer version to open it. It has not been changed."
        )
        raise PlannerError(message.format(file=path.name, theirs=heading.written_by or "?", ours=VERSION))
