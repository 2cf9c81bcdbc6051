"""A document as a Word file that staff can edit: real headings, lists, captions, tables and page numbers."""

import datetime
import io
from typing import Any

from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Pt, RGBColor
from docx.text.paragraph import Paragraph
from docx.text.run import Run

from malaria_planner.base.in_turn import ForEach, in_turn
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.base.version import VERSION
from malaria_planner.io import lettering, palette
from malaria_planner.io.charts.render import PAGE_WIDTH, Plate, render_plates
from malaria_planner.io.document import Block, Document, KeyFigure, KeyFigures, Picture, Table, Text
from malaria_planner.io.lettering import printable
from malaria_planner.io.reports import word_styles as styles
from malaria_planner.io.reports.captions import Number, byline, continued, kept_with_picture, numbered
from malaria_planner.io.reports.columns import FittedColumn, cell_parts, fit_table
from malaria_planner.io.reports.logo import placed_logo
from malaria_planner.io.reports.word_pages import settle_pages
from malaria_planner.io.reports.word_styles import element
from malaria_planner.io.sparkline import Sparkline

_TONES = {"finding": "Finding", "plain": "Normal", "warning": "Warning", "note": "Note", "heading": "Heading 2"}
_UNSPLIT_ROWS = 10
_TALLEST_PICTURE = 620  # points
_BAND_HEIGHT = 64  # points, for the logo and for the key figures
_ROW_HEIGHT = 17  # points, for a table's row of one line
_LONGEST_PROPERTY = 255


def word_report(document: Document, progress: Progress = SILENT, for_each: ForEach = in_turn) -> bytes:
    plates = render_plates(document.pictures, "png", progress.part(0, 0.8), for_each)
    writer = _Writer(document, plates)
    writer.first_page()
    writer.overleaf()
    writer.contents()
    for position, (section, content) in enumerate(numbered(document)):
        progress.report(0.8 + 0.2 * position / len(document.sections), _("Setting the pages"))
        writer.section_heading(section.title, position)
        kept = kept_with_picture(section.blocks)
        for at, (block, number) in enumerate(content):
            writer.block(block, number, with_next=at in kept)
    return writer.finish()


def _bookmark(position: int) -> str:
    return f"_Toc{9000 + position}"


class _Writer:
    def __init__(self, document: Document, plates: dict[Picture, Plate]) -> None:
        self._document, self._plates = document, plates
        self._file = styles.new_file()
        self._page_numbers: list[Run] = []
        # Looking a style up by name for each cell would take most of the time.
        self._style_ids = {style.name: style.style_id for style in self._file.styles}

    def first_page(self) -> None:
        document = self._document
        self._letterhead()
        self._paragraph(document.title, "Title")
        self._paragraph(document.subtitle, "Subtitle")
        self._paragraph(byline(document), "Byline")
        if document.key_figures:
            self.block(KeyFigures(document.key_figures), None)
        numbering = styles.new_list(self._file)
        for block in document.summary:
            if isinstance(block, Text) and block.tone == "finding":
                styles.put_in_list(self._paragraph(block.text, "List Number"), numbering)
            else:
                if isinstance(block, Text) and block.tone == "heading":
                    numbering = styles.new_list(self._file)
                self.block(block, None)
        self._fit_page(document.summary, 0, _BAND_HEIGHT * (bool(document.logo) + bool(document.key_figures)))

    def overleaf(self) -> None:
        if blocks := self._document.overleaf:
            first = len(self._file.paragraphs)
            for block in blocks:
                self.block(block, None)
            self._file.paragraphs[first].paragraph_format.page_break_before = True
            self._fit_page(blocks, first, 0)

    def _fit_page(self, blocks: tuple[Block, ...], first_paragraph: int, taken: float) -> None:
        """Shrinks the pictures of the page just written, if its words and tables would push one on to the next."""
        if not (count := sum(isinstance(block, Picture) for block in blocks)):
            return
        pictures, lines = list(self._file.inline_shapes)[-count:], self._file.paragraphs[first_paragraph:]
        taken += sum(styles.text_height(line.text, line.style.name or "") for line in lines if line.style)
        taken += sum(_ROW_HEIGHT * (len(block.rows) + 1.5) for block in blocks if isinstance(block, Table))
        scale = min(max((styles.TEXT_HEIGHT - taken) / sum(one.height.pt for one in pictures), 0.55), 1)
        for one in pictures:
            one.width, one.height = Pt(one.width.pt * scale), Pt(one.height.pt * scale)

    def contents(self) -> None:
        """A real list of contents, which Word can update. `finish` fills in the pages."""
        if not self._document.sections:
            return
        self._paragraph(_("Contents"), "TOC Heading")
        for position, section in enumerate(self._document.sections):
            line = self._paragraph("", "toc 1")
            if position == 0:
                styles.start_field(line, 'TOC \\o "1-1" \\h')
            link = element("hyperlink", anchor=_bookmark(position))
            link.append(line.add_run(f"{position + 1}\t{printable(section.title)}\t").element)
            line._p.append(link)
            self._page_numbers.append(styles.add_field(line, f"PAGEREF {_bookmark(position)} \\h", ""))
        styles.end_field(line)

    def section_heading(self, title: str, position: int) -> None:
        heading = self._paragraph(title, "Heading 1")
        heading._p.insert(1, element("bookmarkStart", id=position, name=_bookmark(position)))
        heading._p.append(element("bookmarkEnd", id=position))

    def block(self, block: Block, number: Number | None, with_next: bool = False) -> None:
        if isinstance(block, Text):
            self._paragraph(block.text, _TONES[block.tone]).paragraph_format.keep_with_next = with_next or None
        elif isinstance(block, KeyFigures):
            self._key_figures(block.figures)
            gap = self._paragraph("", "Table Text")  # or Word would join the tiles to a table that follows
            gap.paragraph_format.keep_with_next = with_next or None
        elif isinstance(block, Table):
            self._table(block, number)
        else:
            self._picture(block, number)

    def finish(self) -> bytes:
        for number, page in zip(self._page_numbers, settle_pages(self._file), strict=True):
            number.text = str(page)
        document = self._document
        title = lettering.shortened(document.title, PAGE_WIDTH - 80, lambda text: styles.text_width(text, False))
        footer = self._file.sections[0].footer.paragraphs[0]
        before, _number, after = _("Page {page}").partition("{page}")
        footer.add_run(f"{title}\t{before}")
        styles.add_field(footer, "PAGE", 1)
        footer.add_run(after)
        properties = self._file.core_properties
        properties.title = printable(document.title)[:_LONGEST_PROPERTY]
        properties.author = printable(document.author or document.organisation)[:_LONGEST_PROPERTY]
        properties.comments = f"Malaria Planner {VERSION}"
        properties.created = properties.modified = datetime.datetime.now(datetime.UTC)
        output = io.BytesIO()
        self._file.save(output)
        return output.getvalue()

    def _letterhead(self) -> None:
        if self._document.logo:
            content, width, height = placed_logo(self._document.logo)
            name, logo = self._grid([PAGE_WIDTH - width - 12, width + 12]).add_row().cells
            name.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
            self._write(name.paragraphs[0], self._document.organisation, "Organisation")
            name.paragraphs[0].paragraph_format.left_indent = Pt(-5.4)
            logo.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.RIGHT
            self._place(logo.paragraphs[0], content, width, height, _("Logo"))
        elif self._document.organisation:
            self._paragraph(self._document.organisation, "Organisation")

    def _key_figures(self, figures: tuple[KeyFigure, ...]) -> None:
        tiles = self._grid([PAGE_WIDTH / len(figures)] * len(figures)).add_row()
        tiles._tr.get_or_add_trPr().append(element("cantSplit"))
        for cell, figure in zip(tiles.cells, figures, strict=True):
            cell._tc.get_or_add_tcPr().append(styles.shading(lettering.TINT))
            self._write(cell.paragraphs[0], figure.value, "Key Value").paragraph_format.keep_with_next = True
            self._write(cell.add_paragraph(), figure.label, "Key Label")
            self._write(cell.add_paragraph(), figure.detail, "Key Detail")

    def _picture(self, picture: Picture, number: Number | None) -> None:
        plate = self._plates[picture]
        self._caption(picture.title, number)
        holder = self._paragraph("", "Figure")
        holder.paragraph_format.keep_with_next = bool(picture.note)
        scale = min(_TALLEST_PICTURE / plate.height, 1)
        self._place(holder, plate.content, plate.width * scale, plate.height * scale, picture.title)
        if picture.note:
            self._paragraph(picture.note, "Note")

    def _table(self, table: Table, number: Number | None) -> None:
        for part, columns in enumerate(fit_table(table, PAGE_WIDTH, styles.text_width)):
            self._caption(continued(table.title) if part else table.title, number, repeated=part > 0)
            self._rows(table, columns)
        after = self._paragraph(table.note, "Note")
        if not table.note:
            after.paragraph_format.space_before = after.paragraph_format.space_after = Pt(0)

    def _rows(self, table: Table, columns: list[FittedColumn]) -> None:
        grid = self._grid([column.width for column in columns])
        grid.style = styles.TABLE_STYLE
        count = len(table.rows)
        for index, values in enumerate((None, *table.rows)):
            row = grid.add_row()
            row._tr.get_or_add_trPr().append(element("cantSplit"))
            if values is None:
                row._tr.get_or_add_trPr().append(element("tblHeader"))
            held = count <= _UNSPLIT_ROWS or index < 4 or index > count - 3
            for cell, fitted in zip(row.cells, columns, strict=True):
                column, line = table.columns[fitted.index], cell.paragraphs[0]
                text, span = cell_parts(column, values[fitted.index]) if values else (column.heading, "")
                self._write(line, text, "Table Number" if fitted.on_right else "Table Text")
                if values and isinstance(values[fitted.index], Sparkline):
                    line.runs[0].font.size = Pt(
                        min((fitted.width - fitted.indent - 10) / len(text), styles.TABLE_SIZE) // 0.5 / 2
                    )
                    line.runs[0].font.color.rgb = RGBColor.from_string(palette.LOCAL.colour[1:].upper())
                if fitted.indent:
                    line.paragraph_format.left_indent = Pt(fitted.indent)
                if span:
                    run = line.add_run(("\n" if fitted.stacked else " ") + span)
                    run.font.color.rgb = RGBColor.from_string(lettering.MUTED[1:].upper())
                if values is None:
                    line.runs[0].bold = True
                    cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
                if held and (index < count or table.note):
                    line.paragraph_format.keep_with_next = True

    def _grid(self, widths: list[float]) -> Any:
        grid = self._file.add_table(0, len(widths))
        grid.autofit = False
        for column, width in zip(grid.columns, widths, strict=True):
            column.width = Pt(width)
        return grid

    def _caption(self, title: str, number: Number | None, repeated: bool = False) -> None:
        line = self._paragraph(f"{number.word} " if number else "", "Caption")
        if number:
            styles.add_field(line, f"SEQ {number.kind} \\* ARABIC" + (" \\c" if repeated else ""), number.value)
        line.add_run((". " if number else "") + printable(title))

    def _paragraph(self, text: str, style: str) -> Paragraph:
        return self._write(self._file.add_paragraph(), text, style)

    def _write(self, paragraph: Paragraph, text: str, style: str) -> Paragraph:
        paragraph._p.style = self._style_ids[style]
        paragraph.add_run(printable(text))
        return paragraph

    @staticmethod
    def _place(paragraph: Paragraph, png: bytes, width: float, height: float, description: str) -> None:
        shape: Any = paragraph.add_run().add_picture(io.BytesIO(png), Pt(width), Pt(height))
        for side in "LR":
            shape._inline.set(f"dist{side}", "0")
        shape._inline.docPr.set("descr", printable(description))
