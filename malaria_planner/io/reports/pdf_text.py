"""The PDF's fonts and paragraph styles, and plain text turned into paragraphs."""

import re
import unicodedata
import zlib
from functools import cache
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph

from malaria_planner.io import lettering
from malaria_planner.io.lettering import ACCENT, INK, MUTED
from malaria_planner.io.other_scripts import font_for

REGULAR, BOLD = "Report", "Report-Bold"
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff]+(?: [\u0590-\u08ff]+)+")
_SHAPED_SCRIPTS = re.compile("[\u0590-\u109f\u1780-\u17ff]")  # from Hebrew to Myanmar, and Khmer
_FONT_CHANGE = re.compile(r'(?<=[^\s>])<font name="[^"]+">|</font>(?=[^\s<])')
_THIN = '<font size="0.1"> </font>'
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
def load_fonts() -> None:
    for name in (REGULAR, BOLD):
        pdfmetrics.registerFont(TTFont(name, str(lettering.font_file(name == BOLD))))


@cache
def _font_of(letter: str, font: str) -> str:
    """The name of a font that has the letter, registered when first needed."""
    file = font_for(letter, font == BOLD) if letter.isprintable() and not letter.isascii() else None
    if file in (None, lettering.font_file(font == BOLD)):
        return font
    name = f"Other-{zlib.crc32(str(file).encode())}"
    if name not in pdfmetrics.getRegisteredFontNames():
        pdfmetrics.registerFont(TTFont(name, str(file)))
    return name


def _runs(text: str, font: str) -> list[tuple[str, str]]:
    """A mark or a joiner stays in the font of the letter before it."""
    runs: list[tuple[str, str]] = []
    if (text := lettering.printable(text)).isascii():
        return [(font, text)]
    for letter in text:
        follows = runs and runs[-1][0] != font and unicodedata.category(letter) in ("Mn", "Mc", "Cf")
        name = runs[-1][0] if follows else _font_of(letter, font)
        runs.append((name, runs.pop()[1] + letter if runs and runs[-1][0] == name else letter))
    return runs


def markup(text: str, font: str = REGULAR, colour: str = "") -> str:
    """The only way in which text enters a paragraph, so that none is read as markup."""
    # Shaping turns each word's letters round, but ReportLab sets the words from left to right.
    text = _RIGHT_TO_LEFT.sub(lambda name: " ".join(name[0].split(" ")[::-1]), text)
    runs = [
        (name, escape(run).replace("\n", "<br/>").replace(" = ", "&nbsp;=&nbsp;")) for name, run in _runs(text, font)
    ]
    marked = "".join(run if name == font else f'<font name="{name}">{run}</font>' for name, run in runs)
    return f'<font color="{colour}">{marked}</font>' if colour else marked


def shaped(marked: str, style: ParagraphStyle) -> tuple[str, ParagraphStyle]:
    """Markup and its style, with letters joined and reordered where the script needs it, as Arabic and Hindi do."""
    if not _SHAPED_SCRIPTS.search(marked):
        return marked, style
    # ReportLab shapes a whole word in its first letter's font, so a space too thin to see ends it at each change.
    apart = _FONT_CHANGE.sub(lambda tag: f"{_THIN}{tag[0]}" if tag[0][1] != "/" else f"{tag[0]}{_THIN}", marked)
    return apart, ParagraphStyle(style.name, style, shaping=1)


def paragraph(text: str, style: ParagraphStyle, bullet: str | None = None) -> Paragraph:
    return Paragraph(*shaped(markup(text, style.fontName), style), bulletText=bullet)


def text_width(text: str, size: float, bold: bool = False) -> float:
    return sum(pdfmetrics.stringWidth(run, name, size) for name, run in _runs(text, BOLD if bold else REGULAR))
