"""Writing a file so that a crash or a failure leaves either the old file or the new one, never half of one."""

import errno
import os
import secrets
import shutil
from pathlib import Path

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _


class WriteError(PlannerError):
    """The content is fine but the place is not, so trying again or elsewhere can work."""


def write_file(path: Path, content: bytes, keep_previous_as: Path | None = None) -> None:
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        if keep_previous_as and path.is_file():
            _replace(keep_previous_as, path.read_bytes())
        _replace(path.resolve(), content)
    except OSError as error:
        raise WriteError(_explain(path, error)) from error


def _replace(path: Path, content: bytes) -> None:
    scratch = path.with_name(f".{secrets.token_hex(4)}.part")
    try:
        with scratch.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.is_file():
            shutil.copymode(path, scratch)
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def _explain(path: Path, error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        text = _("{file} was not saved: the disk is full. Free some space and try again, or save it elsewhere.")
    elif path.is_dir():
        text = _("{file} was not saved: a folder has that name. Choose another name.")
    elif not path.parent.is_dir():
        text = _("{file} was not saved: the folder {folder} does not exist. Choose another folder.")
    elif isinstance(error, PermissionError) and path.exists():
        text = _(
            "{file} was not saved: it is open in another program, or read-only. "
            "Close it there and try again, or save it elsewhere."
        )
    elif isinstance(error, PermissionError) or error.errno == errno.EROFS:
        text = _("{file} was not saved: the folder {folder} is read-only. Save it elsewhere.")
    else:
        text = _("{file} was not saved: {reason}. Try again, or save it elsewhere.")
    return text.format(file=path.name, folder=path.parent, reason=error.strerror or error)
