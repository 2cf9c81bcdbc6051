import io
from dataclasses import replace

import pytest
from PIL import Image
from pypdf import PdfReader

from malaria_planner.io.document import Axis, Chart, Column, Section, Series, Table, Text
from malaria_planner.io.reports.pdf import pdf_report
from malaria_planner.io.reports.pdf_pages import page_images
from tests.io.charts.samples import AWKWARD, LONG_NAME
from tests.io.reports.readers import pdf_pages, squeezed
from tests.io.reports.samples import FULL, TABLE, WIDE, document


@pytest.fixture(scope="module")
def report():
    return pdf_report(replace(FULL, sections=(Section("The data", (TABLE,)), Section("Scenarios", (WIDE,)))))


@pytest.fixture(scope="module")
def pages(report):
    return pdf_pages(report)


def test_pages_are_a4_and_numbered(report, pages):
    for page in PdfReader(io.BytesIO(report)).pages:
        assert (page.mediabox.width, page.mediabox.height) == pytest.approx((595.28, 841.89), abs=0.01)
    assert all(f"Page{number}" in text for number, text in enumerate(pages, 1))


def test_every_font_is_embedded(report):
    for page in PdfReader(io.BytesIO(report)).pages:
        fonts = page["/Resources"]["/Font"]
        assert all("/FontFile2" in fonts[name]["/FontDescriptor"] for name in fonts)


def test_the_first_page_holds_the_findings_and_its_chart(pages):
    for text in (AWKWARD, "δ is 4.3×10⁻⁵", FULL.author, FULL.organisation, "214", "Steady fit"):
        assert squeezed(text) in pages[0]
    assert "Contents" in pages[1]


def test_contents_and_bookmarks_point_to_the_right_pages(report, pages):
    reader = PdfReader(io.BytesIO(report))
    assert [mark.title for mark in reader.outline] == ["1. The data", "2. Scenarios"]
    assert "2Scenarios" in pages[reader.get_destination_page_number(reader.outline[1])]


def test_numbers_read_as_in_the_window(pages):
    assert squeezed("2021 São Tomé 2,630,100 25 (12 to 40) 0.64 1.815×10⁻⁷ 86%") in pages[1]


def test_a_wide_table_is_split_and_loses_no_cell(pages):
    text = "".join(pages)
    assert text.count("to99,000)") == 9 * 40
    assert all(squeezed(column.heading) in text for column in WIDE.columns)


def test_text_longer_than_a_page_flows_on():
    long = f"{LONG_NAME} " * 90 + "END"
    blocks = (Text(long), Text(long, "warning"), Table("Notes", (Column("A"), Column("B")), (("W" * 300, long),)))
    text = "".join(pdf_pages(pdf_report(replace(document(*blocks), title=LONG_NAME * 20))))
    assert text.count("END") == 3
    assert text.count("W") == 300


@pytest.mark.parametrize("names", [130, 400])
@pytest.mark.parametrize("lines_before", [8, 14, 20])
def test_a_table_with_a_long_last_row_has_its_headings_once_on_a_page(names, lines_before):
    rows = tuple(("1", "Some Lake Town, " * count) for count in (18, 11, 24, names))
    table = Table("Quiet", (Column("Span"), Column("Names")), rows, "A note.")
    pages = pdf_pages(pdf_report(document(*[Text("A line.")] * lines_before, table)))
    assert max(page.count("Span") for page in pages) == 1
    assert "".join(pages).count("Lake") == 53 + names


def test_the_preview_shows_the_pages_themselves():
    first, second = page_images(pdf_report(document(Text(AWKWARD))), 400)
    assert Image.open(io.BytesIO(first.png)).width == 400
    assert squeezed(AWKWARD) in squeezed(second.text)


def test_an_overleaf_is_one_more_page_with_no_contents_and_months_are_named():
    months = Axis("Month", names=("Jan", "Feb", "Mar"))
    chart = Chart("Cases", months, Axis("Count"), (Series("", (0.0, 1.0, 2.0), (5.0, 9.0, 7.0)),))
    pages = pdf_pages(pdf_report(replace(FULL, sections=(), overleaf=(chart, *[Text("A line.")] * 70))))
    assert len(pages) == 2
    assert "JanFebMar" in pages[1]
    assert "Contents" not in pages[1]
