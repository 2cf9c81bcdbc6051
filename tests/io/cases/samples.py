"""Writers of small files in every format that the importer reads. Each takes {sheet name: rows} and gives bytes."""

import csv
import datetime as dt
import html
import io
import struct
import zipfile

import pytest

from malaria_planner.base.progress import SILENT
from malaria_planner.io.cases.grid.opening import sheets_of
from malaria_planner.io.cases.interpreting import interpret
from malaria_planner.io.cases.merging import merge_tables
from malaria_planner.io.cases.options import ReadOptions, Unanswered
from malaria_planner.io.cases.reading import accepted

ERROR = "#N/A"


def rows_of(text):
    """Rows from lines with | between the cells. Whole numbers become numbers."""
    lines = [line.strip().split("|") for line in text.strip("\n").rstrip().split("\n")]
    return [
        [int(cell) if (cell.isdecimal() and cell[0] != "0") or cell == "0" else cell or None for cell in line]
        for line in lines
    ]


def read(content, name="returns.xlsx", **options):
    """`content` is a file's bytes, the text of `rows_of`, or such a text for each sheet."""
    if isinstance(content, str):
        content, name = as_csv({"": rows_of(content)}), name.replace(".xlsx", ".csv")
    elif isinstance(content, dict):
        content = as_xlsx({sheet: rows_of(text) for sheet, text in content.items()})
    options = ReadOptions(**options)
    return merge_tables([accepted(interpret(sheets_of(name, content), options, SILENT), options)])


def asked(content, **options):
    """The first question that reading `content` raises."""
    with pytest.raises(Unanswered) as caught:
        read(content, **options)
    return caught.value.question


def answered(content, wording, **options):
    """The table after one question, answered by the one choice whose wording has these words."""
    question = asked(content, **options)
    exact = [answer for answer, text in question.choices.items() if text == wording]
    (answer,) = exact or [answer for answer, text in question.choices.items() if wording in text]
    return read(content, answers={question.key: answer}, **options)


def values(table, *measures):
    return {(row.area, row.year): tuple(map(row.value, measures)) for row in table.rows}


def _stacked(sheets):
    return [row for rows in sheets.values() for row in [*rows, []]][:-1]


def as_csv(sheets, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(_stacked(sheets))
    return text.getvalue().encode(encoding)


def as_html(sheets):
    def line(row):
        return "<tr>" + "".join(f"<td>{html.escape('' if cell is None else str(cell))}</td>" for cell in row) + "</tr>"

    return f"<html><body><table>{''.join(map(line, _stacked(sheets)))}</table></body></html>".encode()


def as_excel_xml(sheets):
    def cell(value):
        kind = "Number" if isinstance(value, int | float) else "String"
        return "<Cell/>" if value is None else f'<Cell><Data ss:Type="{kind}">{html.escape(str(value))}</Data></Cell>'

    space = "urn:schemas-microsoft-com:office:spreadsheet"
    pages = "".join(
        f'<Worksheet ss:Name="{name}"><Table>{"".join("<Row>" + "".join(map(cell, row)) + "</Row>" for row in rows)}'
        "</Table></Worksheet>"
        for name, rows in sheets.items()
    )
    return f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">{pages}</Workbook>'.encode()


def as_xlsx(sheets, finish=None, **settings):
    """`finish` is given the XlsxWriter workbook before it is closed."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "yyyy-mm-dd", **settings}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    if cell == ERROR:
                        sheet.write_formula(number, column, "=NA()", None, ERROR)
                    else:
                        sheet.write(number, column, cell)
        if finish:
            finish(book)
    return content.getvalue()


def as_xls(sheets, is_1904=False):
    import xlwt

    book, content = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = is_1904
    date_style = xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if cell == ERROR:
                    sheet.row(number).set_cell_error(column, "#N/A!")
                elif cell is not None:
                    sheet.write(number, column, cell, *[date_style] * isinstance(cell, dt.date))
    book.save(content)
    return content.getvalue()


def as_ods(sheets):
    from odf import opendocument, table, text

    book, content = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row or [None]:
                kind = {"valuetype": "float", "value": value} if isinstance(value, int | float) else {}
                line.addElement(cell := table.TableCell(**kind))
                if value is not None:
                    cell.addElement(text.P(text=str(value)))
    book.write(content)
    return content.getvalue()


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def rezipped(content, member, change):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    return zipped({**members, member: change(members[member])})


def as_xlsb(sheets):
    """No library writes this format, so the few records needed are written as [MS-XLSB] describes them."""

    def record(kind, body=b""):
        def short(number):
            return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + short(number >> 7)

        return short(kind) + short(len(body)) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        start = struct.pack("<II", column, 0)
        if value == ERROR:
            return record(3, start + b"\x2a")
        return record(6, start + text(value)) if isinstance(value, str) else record(5, start + struct.pack("<d", value))

    def links(targets):
        kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        items = "".join(
            f'<Relationship Id="r{n}" Type="{kinds}/{k}" Target="{t}"/>' for n, (k, t) in enumerate(targets)
        )
        return f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{items}</Relationships>'

    members = {"_rels/.rels": links([("officeDocument", "xl/workbook.bin")])}
    listed = b""
    for number, (name, rows) in enumerate(sheets.items()):
        listed += record(156, struct.pack("<II", 0, number + 1) + text(f"r{number}") + text(name))
        data = b"".join(
            record(0, struct.pack("<I", at) + bytes(13))
            + b"".join(cell(column, value) for column, value in enumerate(row) if value is not None)
            for at, row in enumerate(rows)
        )
        extent = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1))
        members[f"xl/worksheets/sheet{number}.bin"] = (
            record(129) + extent + record(145) + data + record(146) + record(130)
        )
    members["xl/workbook.bin"] = record(131) + record(143) + listed + record(144) + record(157, bytes(26)) + record(132)
    members["xl/_rels/workbook.bin.rels"] = links(
        [("worksheet", f"worksheets/sheet{n}.bin") for n in range(len(sheets))]
    )
    return zipped(members)


WORKBOOKS = {"xlsx": as_xlsx, "xls": as_xls, "xlsb": as_xlsb, "ods": as_ods, "xml": as_excel_xml}
WRITERS = {**WORKBOOKS, "csv": as_csv, "html": as_html}
