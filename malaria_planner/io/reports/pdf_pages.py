"""What PDFium does for us: placing charts on a PDF's pages, and turning pages into pictures for the preview."""

from __future__ import annotations

import io
import threading
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TYPE_CHECKING

from malaria_planner.base.progress import SILENT, Progress

if TYPE_CHECKING:
    from malaria_planner.io.reports.pdf_blocks import Placement

# PDFium is not thread-safe. Closing a document closes all that came from it, so nothing is left to the collector.
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class PageImage:
    png: bytes
    text: str


def with_plates(pdf: bytes, placements: Iterable[Placement]) -> bytes:
    import pypdfium2 as pdfium

    output = io.BytesIO()
    with _ONE_AT_A_TIME, ExitStack() as stack:
        report = stack.enter_context(pdfium.PdfDocument(pdf))
        for place in placements:
            with pdfium.PdfDocument(place.plate.content) as source:
                drawing = source.page_as_xobject(0, report).as_pageobject()
            drawing.transform(pdfium.PdfMatrix().scale(place.scale, place.scale).translate(place.x, place.y))
            page = report[place.page]
            page.insert_obj(drawing)
            page.gen_content()
            page.close()
        report.save(output)
    return output.getvalue()


def page_images(pdf: bytes, width: int, progress: Progress = SILENT) -> tuple[PageImage, ...]:
    """Each page, `width` pixels across."""
    import pypdfium2 as pdfium

    images = []
    with _ONE_AT_A_TIME, pdfium.PdfDocument(pdf) as report:
        for index, page in enumerate(report):
            progress.report(index / len(report))
            bitmap = page.render(scale=width / page.get_width())
            output = io.BytesIO()
            bitmap.to_pil().save(output, "PNG", compress_level=1)
            bitmap.close()
            images.append(PageImage(output.getvalue(), page.get_textpage().get_text_bounded()))
            page.close()
    return tuple(images)
