"""The Word file's page and named styles, so that staff can restyle a report in one place."""

from typing import Any

import docx
from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph
from docx.text.run import Run
from reportlab.pdfbase.pdfmetrics import stringWidth

from malaria_planner.io.charts.render import PAGE_WIDTH
from malaria_planner.io.lettering import ACCENT, INK, MUTED, RULE, TINT, WARNING, WARNING_TINT, wrapped
from malaria_planner.io.reports.columns import PADDING

FONT = "Arial"  # on every computer that has Word, with Greek and accents
TABLE_SIZE = 8.5
TABLE_STYLE = "Report Table"
TEXT_HEIGHT = (297 - 18 - 22) / 25.4 * 72  # points
BOXED = ("Finding", "Warning")
_LINE_SPACING = 1.12
_HEADING_LIST = 90

# Name: size, bold, colour, space before, space after.
_PARAGRAPHS = {
    "Normal": (10, False, INK, 0, 6),
    "Title": (22, True, ACCENT, 6, 4),
    "Subtitle": (12, False, INK, 0, 2),
    "Organisation": (10.5, True, MUTED, 0, 0),
    "Byline": (9.5, False, MUTED, 0, 11),
    "Key Value": (18, True, ACCENT, 6, 0),
    "Key Label": (8.5, False, INK, 0, 0),
    "Key Detail": (8, False, MUTED, 0, 6),
    "Heading 1": (15, True, ACCENT, 22, 7),
    "Heading 2": (11.5, True, ACCENT, 12, 4),
    "TOC Heading": (15, True, ACCENT, 0, 7),
    "toc 1": (10, False, INK, 0, 1),
    "List Number": (10, False, INK, 0, 4),
    "Finding": (10, False, INK, 0, 6),
    "Warning": (9.5, False, INK, 3, 8),
    "Note": (8, False, MUTED, 4, 9),
    "Caption": (9.5, True, INK, 11, 4),
    "Figure": (10, False, INK, 0, 3),
    "Table Text": (TABLE_SIZE, False, INK, 0, 0),
    "Table Number": (TABLE_SIZE, False, INK, 0, 0),
    "Footer": (8, False, MUTED, 0, 0),
}
_BEFORE_SPACING = ("w:tabs", "w:spacing")  # Word insists on the order of a paragraph's properties


def new_file() -> WordFile:
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm(20)
    page.top_margin, page.bottom_margin, page.footer_distance = Mm(18), Mm(22), Mm(11)
    for name, settings in _PARAGRAPHS.items():
        _define(file, name, *settings)
    styles: Any = file.styles
    styles["Normal"].paragraph_format.line_spacing = _LINE_SPACING
    for name in ("Caption", "TOC Heading"):
        styles[name].paragraph_format.keep_with_next = True
    styles["TOC Heading"].paragraph_format.page_break_before = True
    styles["Figure"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["Footer"].paragraph_format.tab_stops.add_tab_stop(Pt(PAGE_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    styles["toc 1"].paragraph_format.tab_stops.add_tab_stop(Pt(20))
    styles["toc 1"].paragraph_format.tab_stops.add_tab_stop(Pt(PAGE_WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    _border(styles["Footer"], ("top", RULE, 4, 6))
    for name, edge, fill in (("Finding", ACCENT, TINT), ("Warning", WARNING, WARNING_TINT)):
        _box(styles[name], edge, fill)
        styles[name].paragraph_format.keep_together = True
    _number(file, styles["Heading 1"], _HEADING_LIST, 28)
    _number(file, styles["List Number"], _HEADING_LIST + 1, 17)
    styles.element.append(_table_style())
    for language in styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), "en-GB")
    # Without this, Word opens the file in the compatibility mode of Word 2010.
    for setting in file.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
    return file


def new_list(file: WordFile) -> int:
    """A list of findings that counts from 1."""
    numbering = file.part.numbering_part.element.add_num(_HEADING_LIST + 1)
    numbering.add_lvlOverride(0).add_startOverride(1)
    return int(numbering.numId)


def put_in_list(paragraph: Any, numbering: int) -> None:
    paragraph._p.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = numbering


def text_width(text: str, bold: bool, size: float = TABLE_SIZE) -> float:
    """Helvetica has Arial's widths."""
    return stringWidth(text, "Helvetica-Bold" if bold else "Helvetica", size)


def set_text(text: str, style: str, width: float = PAGE_WIDTH) -> tuple[int, float, float, float]:
    """A paragraph's number of lines, its height, and the space before and after it."""
    size, bold, _colour, before, after = _PARAGRAPHS[style]
    room = width - (12 if style in BOXED else 17 if style == "List Number" else 0)
    lines = sum(
        max(len(wrapped(part, room, lambda line: text_width(line, bold, size))), 1) for part in text.split("\n")
    )
    return lines, lines * size * 1.15 * _LINE_SPACING + 6.5 * (style in BOXED), before, after


def text_height(text: str, style: str) -> float:
    """About what a paragraph takes, erring on the large side."""
    return sum(set_text(text, style, PAGE_WIDTH - 10)[1:])


def element(tag: str, **attributes: object) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})


def shading(colour: str) -> Any:
    return element("shd", val="clear", color="auto", fill=colour[1:])


def start_field(paragraph: Paragraph, instruction: str) -> None:
    """What is written between this and `end_field` stands until Word next updates the field."""
    code = element("instrText")
    code.text = instruction
    for part in (element("fldChar", fldCharType="begin"), code, element("fldChar", fldCharType="separate")):
        paragraph.add_run().element.append(part)


def end_field(paragraph: Paragraph) -> None:
    paragraph.add_run().element.append(element("fldChar", fldCharType="end"))


def add_field(paragraph: Paragraph, instruction: str, value: object) -> Run:
    """Gives the run that holds the value."""
    start_field(paragraph, instruction)
    shown = paragraph.add_run(str(value))
    end_field(paragraph)
    return shown


def _define(file: WordFile, name: str, size: float, bold: bool, colour: str, before: float, after: float) -> None:
    styles: Any = file.styles
    style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, name == "toc 1")
    for properties in (style.element.rPr, style.element.pPr):
        if properties is not None:
            style.element.remove(properties)
    if name != "Normal":
        style.base_style = styles["Normal"]
    style.font.name, style.font.size, style.font.bold = FONT, Pt(size), bold
    style.font.color.rgb = RGBColor.from_string(colour[1:].upper())
    style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
    style.paragraph_format.widow_control = True
    if name.startswith("Heading"):
        style.paragraph_format.keep_with_next = True
        style.element.pPr.append(element("outlineLvl", val=int(name[-1]) - 1))


def _box(style: Any, edge: str, fill: str) -> None:
    """Borders in the fill's colour are the only way to pad a paragraph's shading."""
    _border(style, ("top", fill, 2, 3), ("left", edge, 18, 6), ("bottom", fill, 2, 3), ("right", fill, 2, 4))
    style.element.pPr.insert_element_before(shading(fill), *_BEFORE_SPACING)
    style.paragraph_format.left_indent, style.paragraph_format.right_indent = Pt(8), Pt(4)


def _border(style: Any, *sides: tuple[str, str, int, int]) -> None:
    """Each side has a name, a colour, a width in eighths of a point, and a distance from the text."""
    borders = element("pBdr")
    borders.extend(element(side, val="single", sz=sz, space=gap, color=colour[1:]) for side, colour, sz, gap in sides)
    style.element.pPr.insert_element_before(borders, *_BEFORE_SPACING)


def _number(file: WordFile, style: Any, list_id: int, indent: int) -> None:
    numbering = file.part.numbering_part.element
    definition = parse_xml(
        f"""<w:abstractNum {nsdecls("w")} w:abstractNumId="{list_id}"><w:lvl w:ilvl="0">
        <w:start w:val="1"/><w:numFmt w:val="decimal"/><w:pStyle w:val="{style.style_id}"/><w:lvlText w:val="%1"/>
        <w:pPr><w:ind w:left="{indent * 20}" w:hanging="{indent * 20}"/></w:pPr>
        <w:rPr><w:b/><w:color w:val="{ACCENT[1:]}"/></w:rPr></w:lvl></w:abstractNum>"""
    )
    for link in numbering.xpath(f'.//w:pStyle[@w:val="{style.style_id}"]'):
        link.getparent().remove(link)
    numbering.insert(0, definition)
    style.element.pPr.get_or_add_numPr().get_or_add_numId().val = numbering.add_num(list_id).numId


def _table_style() -> Any:
    side = int(PADDING * 20)
    return parse_xml(
        f"""<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="ReportTable">
        <w:name w:val="{TABLE_STYLE}"/><w:basedOn w:val="TableNormal"/>
        <w:tblPr><w:tblBorders><w:bottom w:val="single" w:sz="4" w:color="{RULE[1:]}"/>
        <w:insideH w:val="single" w:sz="4" w:color="{RULE[1:]}"/></w:tblBorders>
        <w:tblCellMar><w:top w:w="45" w:type="dxa"/><w:left w:w="{side}" w:type="dxa"/>
        <w:bottom w:w="35" w:type="dxa"/><w:right w:w="{side}" w:type="dxa"/></w:tblCellMar></w:tblPr>
        <w:tblStylePr w:type="firstRow"><w:tcPr><w:tcBorders><w:bottom w:val="single" w:sz="6" w:color="{ACCENT[1:]}"/>
        </w:tcBorders><w:shd w:val="clear" w:color="auto" w:fill="{TINT[1:]}"/></w:tcPr></w:tblStylePr></w:style>"""
    )
