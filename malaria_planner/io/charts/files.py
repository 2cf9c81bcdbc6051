"""Saving pictures, under names that every system accepts."""

import itertools
import os
import re
from collections.abc import Sequence
from pathlib import Path

from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.atomic import WriteError, write_file
from malaria_planner.io.charts.render import PictureFormat, PictureSize, render_picture
from malaria_planner.io.document import Picture
from malaria_planner.io.lettering import printable, wrapped
from malaria_planner.io.system_errors import system_reason

_LONGEST_NAME = 70  # bytes, which leaves room for the folder within Windows' 260 characters
_FORBIDDEN = re.compile(r'[<>:"/\\|?*]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\.|$)", re.IGNORECASE)


def safe_file_name(text: str) -> str:
    """The name without an ending."""
    lines = wrapped(_FORBIDDEN.sub(" ", printable(text)), _LONGEST_NAME, lambda line: len(line.encode()))
    name = (lines[0].strip(". ") if lines else "") or _("Untitled")
    return f"_{name}" if _DEVICE.match(name) else name


def unused_folder(parent: Path, name: str) -> Path:
    name = safe_file_name(name)
    paths = (parent / (name if number == 1 else f"{name} ({number})") for number in itertools.count(1))
    # Unlike Path.exists, this does not raise where the parent may not be read.
    return next(path for path in paths if not os.path.lexists(path))


def save_pictures(
    pictures: Sequence[Picture], folder: Path, format: PictureFormat, size: PictureSize, progress: Progress = SILENT
) -> tuple[Path, ...]:
    """Files are numbered in order. All are drawn before any is written, so that cancelling leaves none."""
    files = {}
    for index, picture in enumerate(pictures):
        progress.report(index / len(pictures), _("Drawing the charts"))
        name = f"{index + 1:02} {safe_file_name(picture.title)}.{format}"
        files[folder / name] = render_picture(picture, format, size)
    progress.report(1, _("Saving"))
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        text = _("The charts were not saved: no folder can be made in {parent} ({reason}). Choose another place.")
        raise WriteError(text.format(parent=folder.parent, reason=system_reason(error))) from error
    for path, content in files.items():
        write_file(path, content)
    return tuple(files)
