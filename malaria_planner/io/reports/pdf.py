"""A document as an A4 PDF, with embedded fonts and charts that stay sharp at any size."""

import io
import threading
from collections.abc import Iterator
from itertools import takewhile
from typing import Any

from reportlab import platypus
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import CondPageBreak, Flowable, Paragraph, Spacer
from reportlab.platypus.tableofcontents import TableOfContents

from malaria_planner.base.in_turn import ForEach, in_turn
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.base.version import VERSION
from malaria_planner.io import lettering
from malaria_planner.io.charts.render import PAGE_WIDTH, Plate, render_plates
from malaria_planner.io.document import Block, Document, KeyFigures, Picture, Table, Text
from malaria_planner.io.reports import pdf_blocks as blocks
from malaria_planner.io.reports import pdf_text as styles
from malaria_planner.io.reports.captions import Number, byline, kept_with_picture, numbered
from malaria_planner.io.reports.logo import placed_logo
from malaria_planner.io.reports.pdf_pages import with_plates
from malaria_planner.io.reports.pdf_text import markup, paragraph

_LEFT = (A4[0] - PAGE_WIDTH) / 2
_BOTTOM = 22 * mm
_HEIGHT = A4[1] - _BOTTOM - 20 * mm
_FEW_LINES = 70  # points

# ReportLab's fonts belong to the whole process.
_ONE_AT_A_TIME = threading.Lock()


def pdf_report(document: Document, progress: Progress = SILENT, for_each: ForEach = in_turn) -> bytes:
    plates = render_plates(document.pictures, "pdf", progress.part(0, 0.8), for_each)
    with _ONE_AT_A_TIME:
        styles.load_fonts()
        output = io.BytesIO()
        pages = _Pages(output, document, plates, progress)
        pages.multiBuild(pages.story())
    return with_plates(output.getvalue(), pages.placements)


def _one_page(flowables: list[Flowable]) -> Flowable:
    """It never runs over. Its charts give way first, and then all of it is scaled down."""
    for space in (one for one in flowables if isinstance(one, blocks.PlateSpace)):
        space.most_height -= max(blocks.height_of(flowables) - _HEIGHT, 0)
    return platypus.KeepInFrame(PAGE_WIDTH, _HEIGHT, flowables, hAlign="CENTER")


class _SectionHeading(Paragraph):
    entry = ""


class _Unit(Flowable):
    """One block with any headings before it. `room` is what must be left on a page for it to start there."""

    def __init__(self, flowables: list[Flowable], room: float, kind: str, has_heading: bool) -> None:
        super().__init__()
        self.flowables, self.room, self.kind, self.has_heading = flowables, room, kind, has_heading


class _Pages(platypus.BaseDocTemplate):
    def __init__(
        self, output: io.BytesIO, document: Document, plates: dict[Picture, Plate], progress: Progress
    ) -> None:
        super().__init__(
            output,
            pagesize=A4,
            title=lettering.printable(document.title),
            author=lettering.printable(document.author or document.organisation),
            subject=lettering.printable(document.subtitle),
            creator=f"Malaria Planner {VERSION}",
            initialFontName=styles.REGULAR,
            displayDocTitle=True,
        )
        self._document, self._plates, self._progress = document, plates, progress
        self.placements: list[blocks.Placement] = []
        frame = platypus.Frame(_LEFT, _BOTTOM, PAGE_WIDTH, _HEIGHT, 0, 0, 0, 0)
        self.addPageTemplates(platypus.PageTemplate(frames=[frame], onPage=self._draw_margins))

    def beforeDocument(self) -> None:
        """The pages are set more than once, until the table of contents is right."""
        self.placements.clear()

    def afterFlowable(self, flowable: Flowable) -> None:
        self._progress.report(0.9, _("Setting the pages"))
        if isinstance(flowable, _SectionHeading):
            key = f"section {flowable.entry.split()[0]}"
            self.canv.bookmarkHorizontalAbsolute(key, self._top_of_free_space() + 50)
            self.canv.addOutlineEntry(flowable.entry, key)
            self.notify("TOCEntry", (0, markup(flowable.entry), self.page, key))

    def story(self) -> list[Flowable]:
        story = [_one_page(list(self._first_page()))]
        if self._document.overleaf:
            parts = (part for block in self._document.overleaf for part in self._parts(block, None))
            story += [platypus.PageBreak(), _one_page([one for flowables, _room in parts for one in flowables])]
        if not self._document.sections:
            return story
        story += [platypus.PageBreak(), *self._contents()]
        for position, (section, content) in enumerate(numbered(self._document), 1):
            entry = f"{position}\N{EN SPACE}{section.title}"
            heading = _SectionHeading(
                markup(entry, styles.BOLD).replace("\N{EN SPACE}", "&nbsp;&nbsp;"), styles.SECTION
            )
            heading.entry = f"{position}. {lettering.printable(section.title)}"
            waiting: list[Flowable] = [heading]
            kept = kept_with_picture(section.blocks)
            for at, (block, number) in enumerate(content):
                if at in kept or (isinstance(block, Text) and block.tone == "heading"):
                    waiting += [one for flowables, _room in self._parts(block, number) for one in flowables]
                    continue
                # A heading stays with the start of what follows it.
                for flowables, room in self._parts(block, number):
                    needed = (
                        (room or min(blocks.height_of(flowables), _FEW_LINES)) + blocks.height_of(waiting)
                        if room or waiting
                        else 0
                    )
                    story.append(_Unit([*waiting, *flowables], needed, number.kind if number else "", bool(waiting)))
                    waiting = []
            story += waiting
        return story

    def filterFlowables(self, flowables: list[Flowable]) -> None:
        """Opens the next unit. Where that needs a new page, a later table or figure may fill the gap first."""
        if not isinstance(first := flowables[0], _Unit):
            return
        left = self._top_of_free_space() - _BOTTOM
        passed = {""}
        for index, unit in enumerate(takewhile(lambda one: isinstance(one, _Unit), flowables)):
            assert isinstance(unit, _Unit)
            if not unit.kind or unit.has_heading:
                break
            # Numbers stay in order, and what jumps ahead must fit whole.
            if unit.kind not in passed and (blocks.height_of(unit.flowables) if index else unit.room) <= left:
                first = unit
                break
            passed.add(unit.kind)
        flowables.remove(first)
        flowables[:0] = [CondPageBreak(min(first.room, _HEIGHT - 1)), *first.flowables]

    def _top_of_free_space(self) -> float:
        frame: Any = self.frame
        return float(frame._y)

    def _parts(self, block: Block, number: Number | None) -> list[tuple[list[Flowable], float]]:
        if isinstance(block, Text):
            return [([blocks.text_flowable(block)], 0)]
        if isinstance(block, KeyFigures):
            tiles = [blocks.key_figures(block.figures)]
            return [(tiles, blocks.height_of(tiles))]
        if isinstance(block, Table):
            return blocks.table_flowables(block, number)
        closing = blocks.closing(block.note)
        space = blocks.PlateSpace(self._plates[block], self.placements, blocks.height_of(closing))
        figure = [blocks.caption(block.title, number), space, *closing]
        height = blocks.height_of(figure)
        if height >= _HEIGHT:
            return [([platypus.KeepInFrame(PAGE_WIDTH, _HEIGHT - 1, figure)], height)]
        return [(figure, height - space.give)]

    def _first_page(self) -> Iterator[Flowable]:
        document = self._document
        yield from self._letterhead()
        yield paragraph(document.title, styles.TITLE)
        yield paragraph(document.subtitle, styles.SUBTITLE)
        yield paragraph(byline(document), styles.BYLINE)
        yield Spacer(0, 13)
        if document.key_figures:
            yield blocks.key_figures(document.key_figures)
        findings = 0
        for block in document.summary:
            if isinstance(block, Text) and block.tone == "finding":
                findings += 1
                yield paragraph(block.text, styles.MAIN_FINDING, str(findings))
            else:
                if isinstance(block, Text) and block.tone == "heading":
                    findings = 0
                for flowables, _room in self._parts(block, None):
                    yield from flowables

    def _letterhead(self) -> Iterator[Flowable]:
        name = paragraph(self._document.organisation, styles.ORGANISATION)
        if self._document.logo:
            content, width, height = placed_logo(self._document.logo)
            yield blocks.box(
                [[name, platypus.Image(io.BytesIO(content), width, height)]],
                ["*", width],
                blocks.everywhere("VALIGN", "MIDDLE"),
                *(blocks.everywhere(f"{side}PADDING", 0) for side in ("LEFT", "TOP", "BOTTOM")),
            )
        elif self._document.organisation:
            yield name
        yield Spacer(0, 8)

    def _contents(self) -> list[Flowable]:
        contents = TableOfContents(levelStyles=[styles.CONTENTS], dotsMinLevel=0)
        padding = [blocks.everywhere(f"{side}PADDING", 0) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")]
        contents.tableStyle = platypus.TableStyle([blocks.everywhere("FONTNAME", styles.REGULAR), *padding])
        return [paragraph(_("Contents"), styles.SECTION), contents]

    def _draw_margins(self, canvas: Canvas, _pages: object) -> None:
        canvas.saveState()
        if self.page == 1:
            canvas.setFillColor(lettering.ACCENT)
            canvas.rect(_LEFT, A4[1] - 16 * mm, PAGE_WIDTH, 3.5, stroke=0, fill=1)
        canvas.setStrokeColor(lettering.RULE)
        canvas.setLineWidth(0.5)
        canvas.line(_LEFT, 17 * mm, _LEFT + PAGE_WIDTH, 17 * mm)
        size = styles.RUNNING.fontSize
        title = lettering.shortened(self._document.title, PAGE_WIDTH - 80, lambda text: styles.text_width(text, size))
        running = paragraph(title, styles.RUNNING)
        running.wrap(PAGE_WIDTH, size)
        running.drawOn(canvas, _LEFT, 12.5 * mm - (styles.RUNNING.leading - size))
        canvas.setFont(styles.REGULAR, size)
        canvas.setFillColor(lettering.MUTED)
        canvas.drawRightString(_LEFT + PAGE_WIDTH, 12.5 * mm, _("Page {page}").format(page=self.page))
        canvas.restoreState()
