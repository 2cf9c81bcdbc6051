"""Workbooks in memory that follows their filled cells, and text files in old code pages."""

import datetime as dt
import struct
import tracemalloc

import pytest

from malaria_planner.io.cases.grid import xlsx
from malaria_planner.io.cases.grid.opening import sheets_of
from malaria_planner.io.cases.options import Unanswered
from tests.io.cases.samples import as_csv, as_excel_xml, as_ods, as_xlsb, as_xlsx, read, rezipped, values

ROWS = [["District", "Year", "Local"], ["Mopani", 2019, 31], ["Vhembe", 2019, 7]]
EXPECTED = {("Mopani", 2019): (31,), ("Vhembe", 2019): (7,)}
FAR_ROW = [None] * 19 + ["x"]


def far_xlsx(cell="T1000000"):
    return as_xlsx({"Data": ROWS}, lambda book: book.worksheets()[0].write(cell, "x"))


def far_xlsb():
    last, far = (b"\x00\x11" + struct.pack("<I", row) for row in (3, 999_999))
    content = as_xlsb({"Data": [*ROWS, FAR_ROW]})
    return rezipped(content, "xl/worksheets/sheet0.bin", lambda records: records.replace(last, far))


def far_ods():
    gap = b'<table:table-row table:number-rows-repeated="999996"/><table:table-row>'
    content = as_ods({"Data": [*ROWS, FAR_ROW]})
    return rezipped(content, "content.xml", lambda xml: gap.join(xml.rsplit(b"<table:table-row>", 1)))


def far_xml():
    return b'<Row ss:Index="1000000">'.join(as_excel_xml({"Data": [*ROWS, FAR_ROW]}).rsplit(b"<Row>", 1))


@pytest.mark.parametrize("make", [far_xlsx, far_xlsb, far_ods, far_xml])
def test_a_stray_cell_far_from_the_table_takes_little_memory(make):
    content = make()
    read(as_xlsx({"Data": ROWS}))  # loads the libraries
    tracemalloc.start()
    (sheet,) = sheets_of("far.xlsx", content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sheet.cell(999_999, 19) == "x"
    assert peak < 30e6
    assert values(read(content), "local") == EXPECTED


def test_the_last_cell_of_a_sheet_is_no_obstacle_even_to_a_large_sheet(monkeypatch):
    monkeypatch.setattr(xlsx, "LARGE_SHEET", 0)
    assert values(read(far_xlsx("XFD1048576")), "local") == EXPECTED


@pytest.mark.parametrize("extra", [None, "#N/A", "=1+1"])
def test_large_and_small_sheets_give_the_same_cells(monkeypatch, extra):
    def finish(book):
        sheet = book.worksheets()[0]
        sheet.merge_range("A5:B5", "merged")
        sheet.write_rich_string("C5", "12", book.add_format({"font_script": 1}), "3")

    content = as_xlsx({"Data": [*ROWS, ["two\r\nlines", dt.date(2020, 2, 29), extra]]}, finish, date_1904=True)
    (streamed,) = sheets_of("a.xlsx", content)
    monkeypatch.setattr(xlsx, "LARGE_SHEET", 0)
    (at_once,) = sheets_of("a.xlsx", content)
    assert streamed.rows[3][:2] == ["two lines", dt.date(2020, 2, 29)]
    assert streamed.rows[4] == ["merged", None, "12³"]
    assert (at_once.rows, at_once.merges) == (streamed.rows, streamed.merges)


def in_code_page(names, code_page):
    return as_csv({"": [ROWS[0], *([name, 2019, 1] for name in names)]}, ";", code_page)


@pytest.mark.parametrize(
    ("names", "code_page"),
    [
        *((("Хатлон", "Согд", "Душанбе"), page) for page in ("cp1251", "koi8_r", "cp866")),
        (("КУЛЯБ", "ВАХШ"), "cp1251"),
        (("腾冲", "盈江", "瑞丽"), "gbk"),
        (("臺北市", "高雄市"), "big5"),
        (("Nariño", "Chocó"), "cp850"),
    ],
)
def test_old_code_pages(names, code_page):
    assert read(in_code_page(names, code_page), "a.csv").areas == names


@pytest.mark.parametrize(
    ("name", "code_page"), [("云南", "gb18030"), ("파주시", "cp949"), ("ยะลา", "cp874"), ("沖縄ケース", "cp932")]
)
def test_a_code_page_in_doubt_is_asked_about_by_how_the_names_look(name, code_page):
    content = in_code_page([name], code_page)
    with pytest.raises(Unanswered) as asked:
        read(content, "a.csv")
    question = asked.value.question
    answer = next(answer for answer, wording in question.choices.items() if name in wording)
    assert read(content, "a.csv", answers={question.key: answer}).areas == (name,)
