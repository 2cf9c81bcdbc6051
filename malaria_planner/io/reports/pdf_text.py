"""The PDF's fonts and paragraph styles, and plain text turned into paragraphs."""

import unicodedata
from functools import cache
from itertools import groupby
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph

from malaria_planner.io import lettering
from malaria_planner.io.lettering import ACCENT, INK, MUTED

REGULAR, BOLD = "Report", "Report-Bold"
_FALLBACKS = {REGULAR: "Fallback", BOLD: "Fallback-Bold"}
TABLE_SIZE = 9


def _style(name: str, size: float, font: str = REGULAR, colour: str = INK, **more: Any) -> ParagraphStyle:
    usual: dict[str, Any] = {"leading": size * 1.36, "allowWidows": 0, "bulletFontName": BOLD, "textColor": colour}
    return ParagraphStyle(name, fontName=font, fontSize=size, **(usual | more))


ORGANISATION = _style("organisation", 11, BOLD, MUTED)
TITLE = _style("title", 25, BOLD, ACCENT, leading=29, spaceAfter=4)
SUBTITLE = _style("subtitle", 13, spaceAfter=2)
BYLINE = _style("byline", 10, colour=MUTED)
KEY_VALUE = _style("key value", 20, BOLD, ACCENT, leading=24)
KEY_LABEL = _style("key label", 9, leading=11)
KEY_DETAIL = _style("key detail", 8.5, colour=MUTED, leading=10.5)
SECTION = _style("section", 16, BOLD, ACCENT, leading=20, spaceBefore=24, spaceAfter=8)
HEADING = _style("heading", 12, BOLD, ACCENT, spaceBefore=13, spaceAfter=4)
BODY = _style("body", 10.5, spaceAfter=6)
FINDING = _style("finding", 10.5)
MAIN_FINDING = _style("main finding", 11, spaceAfter=5, leftIndent=17, bulletColor=ACCENT, bulletFontSize=11)
WARNING = _style("warning", 9.5)
NOTE = _style("note", 8.5, colour=MUTED, spaceBefore=3, spaceAfter=5)
CAPTION = _style("caption", 10, BOLD, spaceBefore=11, spaceAfter=5)
CONTENTS = _style("contents", 10.5, spaceBefore=0, leading=14)
RUNNING = _style("running", 8, colour=MUTED)
CELLS = {
    (heading, on_right): _style(
        "cell", TABLE_SIZE, BOLD if heading else REGULAR, leading=11.2, alignment=TA_RIGHT if on_right else 0
    )
    for heading in (False, True)
    for on_right in (False, True)
}


@cache
def load_fonts() -> dict[str, frozenset[int]]:
    """Registers the fonts, and gives the characters that each has."""
    files = {name: lettering.font_file(name == BOLD) for name in _FALLBACKS}
    files |= {fallback: lettering.fallback_font_file(name == BOLD) for name, fallback in _FALLBACKS.items()}
    characters = {}
    for name, file in files.items():
        font = TTFont(name, str(file))
        pdfmetrics.registerFont(font)
        characters[name] = frozenset(font.face.charToGlyph)
    return characters


def unprintable_characters(text: str) -> str:
    """Those that neither font has, and those that run from right to left, which ReportLab would set backwards."""
    known = load_fonts()[REGULAR] | load_fonts()[_FALLBACKS[REGULAR]]
    letters = (letter for letter in dict.fromkeys(lettering.printable(text)) if not letter.isspace())
    return "".join(c for c in letters if ord(c) not in known or unicodedata.bidirectional(c) in ("R", "AL"))


def _runs(text: str, font: str) -> list[tuple[str, str]]:
    known = load_fonts()[font]
    groups = groupby(lettering.printable(text), lambda c: font if ord(c) in known or c == "\n" else _FALLBACKS[font])
    return [(name, "".join(characters)) for name, characters in groups]


def markup(text: str, font: str = REGULAR, colour: str = "") -> str:
    """The only way in which text enters a paragraph, so that none is read as markup."""
    runs = [
        (name, escape(run).replace("\n", "<br/>").replace(" = ", "&nbsp;=&nbsp;")) for name, run in _runs(text, font)
    ]
    marked = "".join(run if name == font else f'<font name="{name}">{run}</font>' for name, run in runs)
    return f'<font color="{colour}">{marked}</font>' if colour else marked


def paragraph(text: str, style: ParagraphStyle, bullet: str | None = None) -> Paragraph:
    return Paragraph(markup(text, style.fontName), style, bulletText=bullet)


def text_width(text: str, size: float, bold: bool = False) -> float:
    return sum(pdfmetrics.stringWidth(run, name, size) for name, run in _runs(text, BOLD if bold else REGULAR))
