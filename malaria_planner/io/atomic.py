"""Writing a file so that a crash or a failure leaves either the old file or the new one, never half of one."""

import contextlib
import errno
import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.system_errors import system_reason

_SCRATCH_FILES = "." + "[0-9a-f]" * 8 + ".part"
_ABANDONED_AFTER = 3600  # seconds; a younger scratch file may be another window's
_RENAME_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4)  # seconds; a virus scanner holds a new file for a moment
_WINDOWS_NAME_TOO_LONG = 206


class WriteError(PlannerError):
    """The content is fine but the place is not, so trying again or elsewhere can work."""


class BackupError(WriteError):
    """The file was saved, but the copy of its earlier content was not."""


def write_file(
    path: Path,
    content: bytes,
    keep_previous_as: Path | None = None,
    check_previous: Callable[[bytes], None] | None = None,
) -> None:
    """The backup is replaced last, and only by content that differs from the new.

    `check_previous` sees that content just before it is replaced, and can stop the save by raising.
    """
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        target = path.resolve()
        remove_abandoned(target.parent)
        with _scratch(target, content) as scratch:
            previous = target.read_bytes() if (keep_previous_as or check_previous) and target.is_file() else None
            if previous == content:
                return
            if check_previous and previous is not None:
                check_previous(previous)
            _rename(scratch, target)
    except OSError as error:
        raise WriteError(_explain(path, error)) from error
    if keep_previous_as and previous is not None:
        try:
            write_file(keep_previous_as, previous)
        except WriteError as error:
            text = _("{file} was saved, but its backup was not renewed. {reason}")
            raise BackupError(text.format(file=path.name, reason=error)) from error


def remove_abandoned(folder: Path) -> None:
    """Removes the scratch files that a crash left behind."""
    with contextlib.suppress(OSError):
        for scratch in folder.glob(_SCRATCH_FILES):
            with contextlib.suppress(OSError):
                if time.time() - scratch.stat().st_mtime > _ABANDONED_AFTER:
                    scratch.unlink()


@contextlib.contextmanager
def _scratch(path: Path, content: bytes) -> Iterator[Path]:
    scratch = path.with_name(f".{secrets.token_hex(4)}.part")
    try:
        with scratch.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):  # there may be no file yet, and a memory stick keeps no modes
            shutil.copymode(path, scratch)
        yield scratch
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def _rename(scratch: Path, path: Path) -> None:
    for pause in _RENAME_PAUSES:
        try:
            scratch.replace(path)
            return
        except PermissionError:
            time.sleep(pause)
    scratch.replace(path)


def _explain(path: Path, error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        text = _("{file} was not saved: the disk is full. Free some space and try again, or save it elsewhere.")
    elif error.errno == errno.ENAMETOOLONG or getattr(error, "winerror", None) == _WINDOWS_NAME_TOO_LONG:
        text = _("{file} was not saved: its name is too long for this disk. Choose a shorter name.")
    elif os.path.isdir(path):  # noqa: PTH112 (Path's own raises where the folder is out of reach)
        text = _("{file} was not saved: a folder has that name. Choose another name.")
    elif not os.path.isdir(path.parent):  # noqa: PTH112
        text = _("{file} was not saved: the folder {folder} does not exist. Choose another folder.")
    elif isinstance(error, PermissionError) and os.path.lexists(path):
        text = _(
            "{file} was not saved: it is open in another program, or read-only. "
            "Close it there and try again, or save it elsewhere."
        )
    elif isinstance(error, PermissionError) or error.errno == errno.EROFS:
        text = _("{file} was not saved: the folder {folder} is read-only. Save it elsewhere.")
    else:
        text = _("{file} was not saved: {reason}. Try again, or save it elsewhere.")
    return text.format(file=path.name, folder=path.parent, reason=system_reason(error))
