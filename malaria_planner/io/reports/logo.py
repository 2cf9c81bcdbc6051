"""The user's logo, checked and made small enough to keep in a project."""

import io
from pathlib import Path

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.system_errors import system_reason

_MOST_PIXELS = 900  # across or down: 300 dpi at the largest size that it is printed
_ROOM = (150.0, 48.0)  # points


def read_logo(path: Path) -> bytes:
    """As a PNG."""
    try:
        content = path.read_bytes()
    except OSError as error:
        text = _("{file} could not be opened: {reason}. Choose another picture.")
        raise PlannerError(text.format(file=path.name, reason=system_reason(error))) from error
    return _as_png(content, path.name)[0]


def placed_logo(content: bytes) -> tuple[bytes, float, float]:
    """A PNG, and its width and height on the first page in points."""
    png, width, height = _as_png(content, _("The report's logo"))
    scale = min(_ROOM[0] / width, _ROOM[1] / height)
    return png, width * scale, height * scale


def _as_png(content: bytes, name: str) -> tuple[bytes, int, int]:
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")) as opened:
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        text = _("{file} is not a picture that can be read. Save the logo as PNG or JPEG, and choose it again.")
        raise PlannerError(text.format(file=name)) from error
    picture.thumbnail((_MOST_PIXELS, _MOST_PIXELS))
    output = io.BytesIO()
    picture.save(output, "PNG")
    return output.getvalue(), picture.width, picture.height
