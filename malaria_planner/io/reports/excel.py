"""A document as a workbook: a summary, the data, then a sheet for each table and chart."""

import io
import math
import re
from collections import Counter
from typing import Any

import xlsxwriter

from malaria_planner.base.language import _
from malaria_planner.base.numbers import Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.base.version import VERSION
from malaria_planner.io import lettering
from malaria_planner.io.document import Block, Column, Document, Format, KeyFigures, Table, Text
from malaria_planner.io.lettering import printable
from malaria_planner.io.reports.captions import Number, byline, numbered
from malaria_planner.io.reports.excel_charts import CHART_WIDTH, PictureSheet, native_charts, picture_sheet
from malaria_planner.io.reports.sheet_names import SheetNames
from malaria_planner.io.reports.spreadsheet_cells import flattened
from malaria_planner.io.reports.text import figure_line

_HEADING_ROW = 2  # under the title and the note
_SUMMARY_WIDTH = 100  # characters, as are the next two
_WIDEST_COLUMN = 60
_MOST_BEFORE_CHARTS = 6
_LINE_HEIGHT = 15
_TALLEST_ROW = 409
_YEAR = re.compile("[12][0-9]{3}")
_TONES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": lettering.ACCENT},
    "section": {"bold": True, "font_size": 13, "font_color": lettering.ACCENT},
    "heading": {"bold": True, "font_color": lettering.ACCENT},
    "finding": {"bold": True},
    "plain": {},
    "warning": {"bg_color": lettering.WARNING_TINT},
    "note": {"font_color": lettering.MUTED},
    "link": {"font_color": "#0563c1", "underline": 1},
}


def excel_report(document: Document, progress: Progress = SILENT) -> bytes:
    output = io.BytesIO()
    book = _Book(output, document)
    if document.data:
        book.data_sheet(document.data)
    book.say("")
    book.add(KeyFigures(document.key_figures), None)
    for block in document.summary:
        if isinstance(block, Text | KeyFigures) or not any(block in section.blocks for section in document.sections):
            book.add(block, None)
    for position, (section, content) in enumerate(numbered(document)):
        progress.report(position / len(document.sections), _("Writing the sheets"))
        book.say("")
        book.say(section.title, "section")
        for block, number in content:
            book.add(block, number, section.title if len(content) == 1 else "")
    book.close()
    return output.getvalue()


def number_format(format: Format, value: float) -> str:
    """Shows about as many digits as the window does. The cell keeps them all."""
    if format is Format.PERCENT:
        return "0.0%" if 0 < value < 0.005 or 0.995 <= value < 1 else "0%"
    if format is Format.CHANGE:
        return "+0%;-0%;0%"
    if format is Format.DECIMAL:
        return "#,##0.00"
    if format is Format.YEAR:
        return "0" if value == round(value) else "0.00"
    size = abs(value)
    if format is Format.CASES:
        return "#,##0" if size >= 10 or value == round(value) else "0.0"
    if size and not 1e-4 <= size < 1e12:
        return "0.000E+00"
    digits = 3 if format in (Format.COUNT, Format.RATE) else 4
    most = max(digits - 1 - math.floor(math.log10(size)), 0) if size else 0
    places = len(f"{size:.{most}f}".partition(".")[2].rstrip("0"))
    return "#,##0" + ("." + "0" * places if places else "")


class _Book:
    def __init__(self, output: io.BytesIO, document: Document) -> None:
        self._book = xlsxwriter.Workbook(output, {"in_memory": True})
        about = {"title": document.title, "author": document.author, "company": document.organisation}
        properties = {name: lettering.shortened(text, 250, len) for name, text in about.items()}
        self._book.set_properties(properties | {"comments": f"Malaria Planner {VERSION}"})
        self._formats: dict[str, Any] = {}
        rows = document.data.rows if document.data else ()
        self._names = SheetNames(row[0] for row in rows if isinstance(row[0], str))  # the areas
        self._summary = self._new_sheet(_("Summary"))
        self._summary.hide_gridlines(2)
        self._summary.set_column(0, 0, _SUMMARY_WIDTH)
        self._line = 0
        self.say(document.title, "title")
        for line in (document.subtitle, document.organisation, byline(document)):
            if line:
                self.say(line, "note")
        self.say("")

    def say(self, text: str, tone: str = "plain", sheet: str = "") -> None:
        """Adds a line to the summary, as a link if a sheet is named."""
        text = printable(text)
        style = self._format(text_wrap=True, valign="top", **_TONES[tone])
        scale = _TONES[tone].get("font_size", 11) / 11
        lines = sum(max(math.ceil(len(line) * scale / _SUMMARY_WIDTH), 1) for line in text.split("\n"))
        self._summary.set_row(self._line, min(lines * _LINE_HEIGHT * scale + 4, _TALLEST_ROW))
        if sheet:
            self._summary.write_url(self._line, 0, f"internal:'{sheet}'!A1")
        self._write_text(self._summary, self._line, 0, text, style)
        self._line += 1

    def data_sheet(self, table: Table) -> None:
        """Nothing but headings and values, so that it imports again."""
        sheet = self._new_sheet(table.title)
        self._write_table(sheet, table, 0)
        self.say(_("The data, ready to import again"), "link", sheet.name)

    def add(self, block: Block, number: Number | None, name: str = "") -> None:
        """Without a `name`, the block's sheet is named after its title."""
        if isinstance(block, Text):
            self.say(block.text, block.tone)
            return
        if isinstance(block, KeyFigures):
            for figure in block.figures:
                self.say(figure_line(figure))
            return
        content = PictureSheet(block) if isinstance(block, Table) else picture_sheet(block)
        if content is None:
            return
        sheet = self._new_sheet(name or block.title)
        title = f"{number}. {block.title}" if number else block.title
        self.say(title, "link", sheet.name)
        self._write_text(sheet, 0, 0, title, self._format(**_TONES["section"]))
        self._write_text(sheet, 1, 0, block.note, self._format(**_TONES["note"]))
        columns = len(flattened(content.table).columns)
        # Beside a wide table the charts would be off the screen, so there they come first.
        left = int(bool(content.charts) and columns > _MOST_BEFORE_CHARTS)
        if left:
            sheet.set_column_pixels(0, 0, CHART_WIDTH + 20)
        self._write_table(sheet, content.table, _HEADING_ROW, left)
        for index, chart in enumerate(native_charts(self._book, content, sheet.name, _HEADING_ROW, left)):
            sheet.insert_chart(_HEADING_ROW + 2 + 18 * index, 0 if left else columns + 1, chart)

    def close(self) -> None:
        self._book.close()

    def _write_table(self, sheet: Any, table: Table, top: int, left: int = 0) -> None:
        flat = flattened(table)
        lines: Counter[int] = Counter()
        for index, column in enumerate(flat.columns, left):
            cells = [row[index - left] for row in flat.rows]
            if column.heading == _("Year") and all(isinstance(c, str) and _YEAR.fullmatch(c) for c in cells):
                # Years come as text because some are seasons. Excel would mark plain ones as mistakes.
                cells, column = [int(str(cell)) for cell in cells], Column(column.heading, Format.YEAR)
            longest = max((len(column.write(cell)) for cell in cells), default=0)
            longest_word = max(map(len, column.heading.split()), default=0)
            width = min(max(longest, longest_word, len(column.heading) // 3, 10) + 3, _WIDEST_COLUMN)
            sheet.set_column(index, index, width)
            for row, text in enumerate((column.heading, *cells), top):
                if isinstance(text, str):
                    lines[row] = max(lines[row], len(lettering.wrapped(text, width - 2, len)))
            align = {"align": "left", "indent": min(index, 1)} if column.format is Format.TEXT else {"align": "right"}
            heading = self._format(bold=True, text_wrap=True, bg_color=lettering.TINT, bottom=1, **align)
            self._write_text(sheet, top, index, column.heading, heading)
            for row, cell in enumerate(cells, top + 1):
                if isinstance(cell, str):
                    style = self._format(valign="top", text_wrap=True, **align)
                    self._write_text(sheet, row, index, cell, style)
                elif cell is not None and not isinstance(cell, Band):
                    style = self._format(valign="top", num_format=number_format(column.format, cell), **align)
                    sheet.write_number(row, index, cell, style)
        for row, count in lines.items():
            sheet.set_row(row, min(max(count, 1) * _LINE_HEIGHT + 2, _TALLEST_ROW))
        sheet.freeze_panes(top + 1, 0 if top else 1)
        sheet.repeat_rows(top)

    @staticmethod
    def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        text = printable(text)
        if text.startswith("<r>"):
            # XlsxWriter would copy this into the file as its own markup.
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
        elif text:
            sheet.write_string(row, column, text, style)

    def _new_sheet(self, title: str) -> Any:
        sheet = self._book.add_worksheet(self._names.take(title))
        sheet.set_paper(9)  # A4
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def _format(self, **properties: Any) -> Any:
        key = repr(properties)
        if key not in self._formats:
            self._formats[key] = self._book.add_format(properties)
        return self._formats[key]
