"""Sentences, tables and pictures as ReportLab sets them."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from reportlab import platypus
from reportlab.platypus import Flowable, Paragraph, Spacer

from malaria_planner.io import lettering, palette
from malaria_planner.io.charts.render import PAGE_WIDTH, Plate
from malaria_planner.io.document import Cell, Column, KeyFigure, Table, Text
from malaria_planner.io.reports import pdf_text as styles
from malaria_planner.io.reports.captions import Number, continued
from malaria_planner.io.reports.columns import PADDING, SPARKLINE_WIDTH, FittedColumn, cell_parts, fit_table
from malaria_planner.io.reports.pdf_text import markup, paragraph, text_width
from malaria_planner.io.sparkline import Sparkline

_LONG_TEXT = 600  # characters: a box with more may be split between pages
_TALL_ROW, _LEAST_OF_A_ROW = 280, 40  # points: a taller row may be split, into parts no smaller than this
_LEAST_SCALE = 0.84
_UNSPLIT_TABLE = 265  # points: a shorter table moves whole to the next page
_TONES = {"plain": styles.BODY, "note": styles.NOTE, "heading": styles.HEADING}
_BOXED_TONES = {
    "finding": (styles.FINDING, lettering.ACCENT, lettering.TINT),
    "warning": (styles.WARNING, lettering.WARNING, lettering.WARNING_TINT),
}


@dataclass(frozen=True)
class Placement:
    plate: Plate
    page: int
    x: float
    y: float
    scale: float


class PlateSpace(Flowable):
    """Keeps room for a picture and notes where it fell. ReportLab cannot itself place a page of another PDF."""

    def __init__(self, plate: Plate, placements: list[Placement], followed_by: float) -> None:
        super().__init__()
        self._plate, self._placements, self._followed_by = plate, placements, followed_by
        self.hAlign = "CENTER"
        self.give = plate.height * (1 - _LEAST_SCALE)
        self.most_height = plate.height

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        """Shrinks a little rather than leave a gap at the foot of the page."""
        scale = max(min(aH - self._followed_by - 0.1, self.most_height) / self._plate.height, _LEAST_SCALE)
        self.width, self.height = self._plate.width * scale, self._plate.height * scale
        return self.width, self.height

    def draw(self) -> None:
        x, y = self.canv.absolutePosition(0, 0)
        scale = (self.canv.absolutePosition(self.width, 0)[0] - x) / self._plate.width
        self._placements.append(Placement(self._plate, self.canv.getPageNumber() - 1, x, y, scale))


class _Gap(Spacer):
    """Gives way at the foot of a page, where a plain spacer would open a new one."""

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        return 0, min(self.height, aH)


class _FullWidth(Flowable):
    """A table made anew for each width, since ReportLab's keeps its first one when a page is scaled down."""

    def __init__(self, make: Callable[[float], platypus.Table]) -> None:
        super().__init__()
        self._make, self._table = make, make(PAGE_WIDTH)
        self.spaceAfter = self._table.getSpaceAfter()

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self._table = self._make(aW)
        self.width, self.height = self._table.wrap(aW, aH)
        return self.width, self.height

    def split(self, aW: float, aH: float) -> list[Flowable]:
        return list(self._make(aW).split(aW, aH))

    def draw(self) -> None:
        self._table.drawOn(self.canv, 0, 0)


def height_of(flowables: list[Flowable]) -> float:
    return sum(one.wrap(PAGE_WIDTH, 1e6)[1] + one.getSpaceBefore() + one.getSpaceAfter() for one in flowables)


def box(rows: list[list[Any]], widths: list[Any], *commands: tuple[Any, ...], **more: Any) -> platypus.Table:
    # The font is named even for cells that hold paragraphs, or the file would refer to one that is not embedded.
    base = [("FONTNAME", (0, 0), (-1, -1), styles.REGULAR), ("VALIGN", (0, 0), (-1, -1), "TOP")]
    return platypus.Table(rows, widths, style=[*base, *commands], **more)


def everywhere(command: str, *values: Any) -> tuple[Any, ...]:
    return (command, (0, 0), (-1, -1), *values)


def text_flowable(text: Text) -> Flowable:
    if text.tone in _TONES:
        return paragraph(text.text, _TONES[text.tone])
    style, edge, fill = _BOXED_TONES[text.tone]
    return _FullWidth(
        lambda width: box(
            [[paragraph(text.text, style)]],
            [width],
            everywhere("BACKGROUND", fill),
            everywhere("LINEBEFORE", 2, edge, "butt"),
            everywhere("LEFTPADDING", 9),
            everywhere("TOPPADDING", 4),
            everywhere("BOTTOMPADDING", 5),
            spaceAfter=5 if text.tone == "finding" else 3,
            splitInRow=int(len(text.text) > _LONG_TEXT),
        )
    )


def key_figures(figures: tuple[KeyFigure, ...]) -> Flowable:
    looks = (styles.KEY_VALUE, styles.KEY_LABEL, styles.KEY_DETAIL)
    cells = [list(map(paragraph, (one.value, one.label, one.detail), looks)) for one in figures]
    return _FullWidth(
        lambda width: box(
            [cells],
            [width / len(figures)] * len(figures),
            everywhere("BACKGROUND", lettering.TINT),
            everywhere("INNERGRID", 5, "white", "butt"),
            everywhere("LEFTPADDING", 11),
            everywhere("TOPPADDING", 6),
            everywhere("BOTTOMPADDING", 9),
            spaceAfter=7,
        )
    )


def caption(title: str, number: Number | None) -> Paragraph:
    label = markup(f"{number}. ", styles.BOLD, lettering.ACCENT) if number else ""
    return Paragraph(*styles.shaped(label + markup(title, styles.BOLD), styles.CAPTION))


def closing(note: str) -> list[Flowable]:
    return [*([paragraph(note, styles.NOTE)] if note else []), _Gap(0, 5 if note else 9)]


def table_flowables(table: Table, number: Number | None) -> list[tuple[list[Flowable], float]]:
    """Each part of the table, with the height that must be left on the page for it to start there."""
    groups = fit_table(table, PAGE_WIDTH, lambda text, bold: text_width(text, styles.TABLE_SIZE, bold))
    parts = []
    for columns in groups:
        title = table.title if columns is groups[0] else continued(table.title)
        part = [caption(title, number), _grid(table, columns, table.note if columns is groups[-1] else ""), _Gap(0, 8)]
        height = height_of(part)
        parts.append((part, height if height < _UNSPLIT_TABLE else 130))
    return parts


def _grid(table: Table, columns: list[FittedColumn], note: str) -> Flowable:
    """The note is a last row, so that no page break parts it from the table."""
    headings = [paragraph(table.columns[one.index].heading, styles.CELLS[True, one.on_right]) for one in columns]
    rows = [[_cell(table.columns[one.index], row[one.index], one) for one in columns] for row in table.rows]
    last = len(rows)
    is_tall = any(
        isinstance(text := values[one.index], str) and len(text) > 100 and cell.wrap(one.width, 1e6)[1] > _TALL_ROW
        for values, cells in zip(table.rows, rows, strict=True)
        for one, cell in zip(columns, cells, strict=True)
    )
    # Asked both to split a row and to keep it with the next, ReportLab sets the headings again and again.
    ending: list[tuple[Any, ...]] = [("NOSPLIT", (0, last - 1), (-1, -1))] if last > 3 and not is_tall else []
    if note:
        rows.append([paragraph(note, styles.NOTE)] * len(columns))
        ending += [
            ("SPAN", (0, -1), (-1, -1)),
            ("LEFTPADDING", (0, -1), (-1, -1), 0),
            ("TOPPADDING", (0, -1), (-1, -1), 4),
        ]
    return box(
        [headings, *rows],
        [one.width for one in columns],
        everywhere("RIGHTPADDING", PADDING),
        everywhere("TOPPADDING", 2.2),
        everywhere("BOTTOMPADDING", 3),
        ("LINEBELOW", (0, 0), (-1, last), 0.4, lettering.RULE),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("BACKGROUND", (0, 0), (-1, 0), lettering.TINT),
        ("LINEBELOW", (0, 0), (-1, 0), 0.8, lettering.ACCENT, "butt"),
        *(("LEFTPADDING", (at, 0), (at, -1), PADDING + one.indent) for at, one in enumerate(columns)),
        *ending,
        hAlign="LEFT",
        repeatRows=1,
        splitByRow=not is_tall,
        splitInRow=_LEAST_OF_A_ROW * is_tall,
    )


class _Spark(Flowable):
    def __init__(self, cell: Sparkline) -> None:
        super().__init__()
        self._cell, self.width, self.height = cell, SPARKLINE_WIDTH, 11

    def draw(self) -> None:
        self.canv.setStrokeColor(palette.LOCAL.colour)
        self.canv.setLineWidth(0.9)
        self.canv.setLineCap(1)
        for run in self._cell.lines(self.width, self.height - 1):
            self.canv.lines([(*start, *end) for start, end in pairwise(run)])


def _cell(column: Column, cell: Cell, fitted: FittedColumn) -> Flowable:
    if isinstance(cell, Sparkline):
        return _Spark(cell)
    text, span = cell_parts(column, cell)
    after = ("<br/>" if fitted.stacked else " ") + markup(span, colour=lettering.MUTED) if span else ""
    return Paragraph(*styles.shaped(markup(text) + after, styles.CELLS[False, fitted.on_right]))
