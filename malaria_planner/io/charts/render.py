"""Any picture as PNG, SVG or PDF. Matplotlib loads at the first call, and any thread may call."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias

from malaria_planner.base.in_turn import ForEach, in_turn
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.charts.look import Look
from malaria_planner.io.document import Picture

PictureFormat: TypeAlias = Literal["png", "svg", "pdf"]
PictureSize: TypeAlias = Literal["slide", "page"]

DRAWING_MODULES = ("malaria_planner.io.charts.figure", "matplotlib.backends.backend_pdf")
PRINT_DPI = 300
PAGE_WIDTH = 170 / 25.4 * 72  # points between the margins of A4
_LOOKS: dict[PictureSize, Look] = {
    "slide": Look(width=960, height=540, type_size=18, margin=30),
    "page": Look(width=PAGE_WIDTH, type_size=9.5, margin=8),
}
_IN_REPORT = Look(width=PAGE_WIDTH, type_size=9, margin=1, captioned=False)
_SCREEN_DPI = 96

# Matplotlib's settings, fonts and formula parser belong to the whole process.
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class Plate:
    """A picture for a report, which sets the title and the note itself. Sizes are in points."""

    content: bytes
    width: float
    height: float


_last_plates: dict[PictureFormat, dict[Picture, Plate]] = {}


def render_picture(picture: Picture, format: PictureFormat = "png", size: PictureSize = "page") -> bytes:
    """With title, legend and note: 16:9 for a slide, or as wide as the text of an A4 page."""
    return _render(picture, _LOOKS[size], format, PRINT_DPI).content


def render_for_screen(picture: Picture, width: int, scale: float = 1.0, dark: bool = False) -> bytes:
    """A transparent PNG of `width` × `scale` pixels across, without title or note."""
    look = Look(width=max(width, 200) * 72 / _SCREEN_DPI, type_size=10, captioned=False, dark=dark, transparent=True)
    return _render(picture, look, "png", _SCREEN_DPI * scale).content


def render_plates(
    pictures: Sequence[Picture], format: PictureFormat, progress: Progress = SILENT, for_each: ForEach = in_turn
) -> dict[Picture, Plate]:
    """The last document's plates are kept, so that the preview follows the user's typing without drawing again."""
    kept = _last_plates.get(format, {})
    new = [picture for picture in dict.fromkeys(pictures) if picture not in kept]
    drawn = for_each(partial(_plate, format), new, progress.part(0, 1, _("Drawing the charts")))
    known = kept | dict(zip(new, drawn, strict=True))
    _last_plates[format] = plates = {picture: known[picture] for picture in pictures}
    return plates


def _plate(format: PictureFormat, picture: Picture, _progress: Progress) -> Plate:
    return _render(picture, _IN_REPORT, format, PRINT_DPI)


def _render(picture: Picture, look: Look, format: PictureFormat, dpi: float) -> Plate:
    with _ONE_AT_A_TIME:
        from malaria_planner.io.charts.figure import picture_file

        content, height = picture_file(picture, look, format, dpi)
    return Plate(content, look.width, height)
