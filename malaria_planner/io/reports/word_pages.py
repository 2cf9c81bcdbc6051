"""Works out the page on which Word will set each section's heading, for the list of contents.

Word stores no pages, and works them out again only when asked to update the list. So they are reckoned here, by
Word's own rules, from the height of each paragraph and table row.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import Any

from docx.document import Document as WordFile
from docx.oxml.ns import qn

from malaria_planner.io.charts.render import PAGE_WIDTH
from malaria_planner.io.reports import word_styles as styles
from malaria_planner.io.reports.columns import PADDING

_EMU, _TWIPS = 12700, 20  # to a point
_ROW_MARGINS = 4.5
_KEPT_WITH_NEXT = ("Heading 1", "Heading 2", "TOC Heading", "Caption")


@dataclass(frozen=True)
class _Piece:
    """A paragraph or a table row."""

    height: float
    before: float = 0
    after: float = 0
    with_next: bool = False
    opens_page: bool = False
    is_section: bool = False
    lines: int = 1  # more where a page may end inside it
    paragraph: Any = None  # none for a row
    repeated: float = 0  # the height of its table's headings, which a new page repeats


def settle_pages(file: WordFile) -> list[int]:
    """Gives each section's page, and puts in the page breaks that not every word processor would make."""
    pieces = list(_pieces(file))
    pages, page, used, gap = [], 1, 0.0, 0.0
    for index, piece in enumerate(pieces):
        starts_chain = not (index and pieces[index - 1].with_next)
        needed = _least_room(pieces, index) if starts_chain else _least_room([piece], 0)
        if piece.opens_page or (used and used + max(gap, piece.before) + needed > styles.TEXT_HEIGHT):
            page, used = page + 1, piece.repeated
            if piece.paragraph is not None and _is_kept_past_a_table(pieces, index):
                piece.paragraph.get_or_add_pPr().pageBreakBefore_val = True
        elif used:
            used += max(gap, piece.before)
        pages += [page] * piece.is_section
        used, gap = used + piece.height, piece.after
        while used > styles.TEXT_HEIGHT:
            page, used = page + 1, max(used - styles.TEXT_HEIGHT, 2 * piece.height / max(piece.lines, 2))
    return pages


def _is_kept_past_a_table(pieces: list[_Piece], index: int) -> bool:
    """LibreOffice does not keep a table with what follows, and would part an area's key figures from its chart."""
    kept = takewhile(lambda piece: piece.with_next, pieces[index:])
    return any(one.paragraph is None and other.paragraph is not None for one, other in pairwise(kept))


def _least_room(pieces: list[_Piece], index: int) -> float:
    """For a piece and all that it is kept with. A long paragraph needs two lines to start."""
    room = 0.0
    while pieces[index].with_next and index + 1 < len(pieces):
        room += pieces[index].height + max(pieces[index].after, pieces[index + 1].before)
        index += 1
    last = pieces[index]
    return room + (last.height if last.lines < 4 else 2 * last.height / last.lines)


def _pieces(file: WordFile) -> Iterator[_Piece]:
    names = {style.style_id: style.name for style in file.styles}
    for part in file.element.body:
        if part.tag == qn("w:p"):
            yield _paragraph(part, names, PAGE_WIDTH)
        elif part.tag == qn("w:tbl"):
            widths = [int(column.get(qn("w:w"))) / _TWIPS - 2 * PADDING for column in part.iter(qn("w:gridCol"))]
            headings = 0.0
            for row in part.iter(qn("w:tr")):
                cells = [
                    [_paragraph(line, names, width) for line in cell.iter(qn("w:p"))]
                    for cell, width in zip(row.iter(qn("w:tc")), widths, strict=True)
                ]
                height = max(sum(p.before + p.height + p.after for p in cell) for cell in cells) + _ROW_MARGINS
                yield _Piece(height, with_next=cells[0][0].with_next, repeated=headings)
                headings = headings or height


def _paragraph(part: Any, names: dict[str, str], width: float) -> _Piece:
    def has(tag: str) -> bool:
        found = next(part.iter(qn(tag)), None)
        return found is not None and found.get(qn("w:val")) not in ("0", "false")

    style = names.get(part.style, "Normal")
    indent = sum(int(each.get(qn("w:left"), 0)) for each in part.iter(qn("w:ind"))) / _TWIPS
    is_shrunk = has("w:sz")  # a trend line's bars, which are sized to fit one line
    lines, height, before, after = styles.set_text("" if is_shrunk else part.text, style, width - indent)
    picture = max((int(size.get("cy")) / _EMU for size in part.iter(qn("wp:extent"))), default=0)
    return _Piece(
        max(height, picture),
        before,
        after,
        with_next=style in _KEPT_WITH_NEXT or has("w:keepNext"),
        opens_page=style == "TOC Heading" or has("w:pageBreakBefore"),
        is_section=style == "Heading 1",
        lines=1 if style in styles.BOXED else lines,
        paragraph=part,
    )
