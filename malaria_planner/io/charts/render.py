"""Any picture as PNG, SVG or PDF. Matplotlib loads at the first call, and any thread may call."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias

from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.charts.look import Look
from malaria_planner.io.document import Picture

PictureFormat: TypeAlias = Literal["png", "svg", "pdf"]
PictureSize: TypeAlias = Literal["slide", "page"]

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


def render_picture(picture: Picture, format: PictureFormat = "png", size: PictureSize = "page") -> bytes:
    """With title, legend and note: 16:9 for a slide, or as wide as the text of an A4 page."""
    return _render(picture, _LOOKS[size], format, PRINT_DPI).content


def render_for_screen(picture: Picture, width: int, scale: float = 1.0, dark: bool = False) -> bytes:
    """A transparent PNG of `width` × `scale` pixels across, without title or note."""
    look = Look(width=max(width, 200) * 72 / _SCREEN_DPI, type_size=10, captioned=False, dark=dark, transparent=True)
    return _render(picture, look, "png", _SCREEN_DPI * scale).content


def render_plates(
    pictures: Sequence[Picture], format: PictureFormat, progress: Progress = SILENT
) -> dict[Picture, Plate]:
    plates = {}
    for index, picture in enumerate(pictures):
        progress.report(index / len(pictures), _("Drawing the charts"))
        plates[picture] = _plate(picture, format)
    return plates


@lru_cache(maxsize=48)  # so that the preview follows the user's typing without drawing again
def _plate(picture: Picture, format: PictureFormat) -> Plate:
    return _render(picture, _IN_REPORT, format, PRINT_DPI)


def _render(picture: Picture, look: Look, format: PictureFormat, dpi: float) -> Plate:
    with _ONE_AT_A_TIME:
        from malaria_planner.io.charts.figure import picture_file

        content, height = picture_file(picture, look, format, dpi)
    return Plate(content, look.width, height)
