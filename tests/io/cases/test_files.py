"""Formats, encodings, limits, and files that cannot be opened."""

import io
import zipfile

import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import Cancelled, Progress
from malaria_planner.io.cases.grid.opening import pasted_sheets
from malaria_planner.io.cases.reading import read_files
from malaria_planner.io.cases.template import write_template
from tests.io.cases import samples
from tests.io.cases.samples import as_csv, as_xlsx, read, rezipped, values, zipped

ROWS = [["Área", "Ano", "Casos locais", "Óbitos"], ["Manhiça", 2019, 1234, 2], ["São João", 2019, 5, samples.ERROR]]
EXPECTED = {("Manhiça", 2019): (1234, 2), ("São João", 2019): (5, None)}
SHEET = "xl/worksheets/sheet1.xml"


@pytest.mark.parametrize("kind", samples.WRITERS)
def test_every_format_is_told_by_its_bytes_and_reports_error_cells(kind):
    table = read(samples.WRITERS[kind]({"Dados": ROWS}), "export.xls")
    assert values(table, "local", "deaths") == EXPECTED
    assert "D3 shows the error #N/A" in table.problems[0].text


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"])
def test_encodings_and_separators(encoding, separator):
    assert values(read(as_csv({"": ROWS}, separator, encoding), "a.csv"), "local", "deaths") == EXPECTED


def test_a_declared_separator_and_decimal_commas():
    assert read(b"sep=;\r\nYear;Local;Deaths\r\n2019;74;6,32\r\n", "a.csv").rows[0].deaths == 6.32


def test_a_stray_byte_spoils_no_other_letter_and_is_reported():
    table = read("Area,Year,Local\nManhiça,2019,1\nSão João,2019,2\n".encode() + b"Bo\xffane,2019,3\n", "a.csv")
    assert table.areas[:2] == ("Manhiça", "São João")
    assert "line 4: a character could not be read" in table.problems[0].text


def test_pasted_cells():
    (sheet,) = pasted_sheets('Year\t"Local\ncases"\r\n2019\t1,234\r\n')
    assert sheet.rows == [["Year", "Local cases"], ["2019", "1,234"]]


def test_a_web_page_with_spanning_cells():
    page = b"""<html><h2>Returns</h2><table><tr><th rowspan=2>Area<th rowspan=2>Year<th colspan=2>Cases
        <tr><th>Local<th>Imported<tr><td rowspan=2>Mopani<td>2019<td>1&nbsp;200<sup>1</sup><td>4
        <tr><td>2020<td>12<td>5</table></html>"""
    assert values(read(page), "local", "imported") == {("Mopani", 2019): (1200, 4), ("Mopani", 2020): (12, 5)}


def test_strict_open_xml_and_wrong_dimensions():
    content = rezipped(as_xlsx({"Data": ROWS}), SHEET, lambda xml: xml.replace(b'ref="A1:D3"', b'ref="A1:XFD1048576"'))
    for member in (SHEET, "xl/workbook.xml", "xl/sharedStrings.xml"):
        usual, strict = b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"
        content = rezipped(content, member, lambda xml, usual=usual, strict=strict: xml.replace(usual, strict))
    assert values(read(content), "local", "deaths") == EXPECTED


def test_hidden_sheets_are_read_only_on_request():
    content = as_xlsx({"Now": ROWS, "Old": [ROWS[0], ["Boane", 2019, 1, 1]]}, lambda book: book.worksheets()[1].hide())
    assert read(content).areas == ("Manhiça", "São João")
    assert read(content, sheets=("old",)).areas == ("Boane",)


def wide_rows(xml):
    rows = b"".join(b'<row r="%d"><c r="XFD%d"><v>1</v></c></row>' % (row, row) for row in range(4, 1300))
    return xml.replace(b"</sheetData>", rows + b"</sheetData>")


def unpacks_too_far():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.filelist[0].file_size = 2**30 + 1
    return content.getvalue()


def repeated_rows():
    def repeat(xml):
        return xml.replace(b"<table:table-row>", b'<table:table-row table:number-rows-repeated="2000000">', 1)

    return rezipped(samples.as_ods({"Data": ROWS}), "content.xml", repeat)


REFUSED = {
    "nothing": (lambda: b"", "is empty"),
    "blank lines": (lambda: b"\xef\xbb\xbf\n,,\n", "is empty"),
    "blank workbook": (lambda: as_xlsx({"Data": []}), "is empty"),
    "only headings": (lambda: b"Area,Year,Local\n", "no counts under them"),
    "half a workbook": (lambda: as_xlsx({"Data": ROWS})[:3000], "cut short"),
    "half a sheet": (lambda: rezipped(as_xlsx({"Data": ROWS}), SHEET, lambda xml: xml[:700]), "cut short"),
    "half an old workbook": (lambda: samples.as_xls({"Data": ROWS})[:2000], "cut short"),
    "half a page": (lambda: samples.as_html({"": ROWS})[:150], "cut short"),
    "open quote": (lambda: b'Area,Year,Local\n"A,2019,1\nB,2019,2\n', "line 2: a quotation mark"),
    "password": (lambda: b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
    "pdf": (lambda: b"%PDF-1.7\n", "a PDF document"),
    "word": (lambda: zipped({"word/document.xml": ""}), "a Word document"),
    "bytes": (lambda: bytes(range(256)) * 9, "not a spreadsheet"),
    "prose": (lambda: b"Dear colleague\nThe figures will follow.\n", "no table"),
    "no year": (lambda: b"Area,Local\nMopani,3\n", "gives no year"),
    "wide rows": (lambda: rezipped(as_xlsx({"Data": ROWS}), SHEET, wide_rows), "20 million cells"),
    "unpacked": (unpacks_too_far, "1 GB unpacked"),
    "many lines": (lambda: b"1,2\n" * 1_048_577, "1,048,576 rows"),
    "many quoted lines": (lambda: b'"a",2\n' * 1_048_577, "1,048,576 rows"),
    "repeated rows": (repeated_rows, "1,048,576 rows"),
    "wide": (lambda: (b"," * 30_000 + b"1\n") * 700, "20 million cells"),
}


@pytest.mark.parametrize("fault", REFUSED)
def test_each_fault_has_its_message(fault):
    make, message = REFUSED[fault]
    with pytest.raises(PlannerError, match=f"bad.xlsx.*{message}"):
        read(make(), "bad.xlsx")


def test_size_and_missing_files_are_refused_by_name(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(100 * 2**20 + 1)
    for path, message in (("big.csv", "100 MB"), ("none.csv", "does not exist"), ("", "is a folder")):
        with pytest.raises(PlannerError, match=message):
            read_files([tmp_path / path])


def test_a_text_file_that_stops_in_mid_line_is_flagged():
    assert "cut short" in read(b"Year,Local,Imported\n2019,10,4\n2020,1", "a.csv").problems[0].text


def test_progress_rises_and_cancelling_stops_the_import(tmp_path):
    path = tmp_path / "list.csv"
    path.write_text("Date,Class\n" + "2019-01-15,Local\n2019-02-16,Imported\n" * 5000)
    fractions = []
    assert (
        read_files([path], progress=Progress(lambda fraction, _text: fractions.append(fraction))).rows[0].local == 5000
    )
    assert len(fractions) > 10
    assert fractions == sorted(fractions)
    progress = Progress(lambda fraction, _text: progress.cancel() if fraction > 0.5 else None)
    with pytest.raises(Cancelled):
        read_files([path], progress=progress)


def test_the_template_reads_back_once_filled_in(tmp_path):
    import openpyxl

    write_template(path := tmp_path / "cases.xlsx")
    with pytest.raises(PlannerError, match="no counts under them"):
        read_files([path])
    book = openpyxl.load_workbook(path)
    for column, value in enumerate(["Mopani", "2019/20", 10, 4, 1, 50000], 1):
        book["Cases"].cell(2, column, value)
    book.save(path)
    table = read_files([path])
    assert values(table, "local", "imported", "deaths", "population") == {("Mopani", 2019): (10, 4, 1, 50000)}
    assert not table.problems
