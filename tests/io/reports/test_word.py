from dataclasses import replace

import pytest

from malaria_planner.io.document import Column, KeyFigure, KeyFigures, Section, Table, Text
from malaria_planner.io.reports.word import word_report
from tests.io.charts.samples import AWKWARD, BARS, LONG_NAME
from tests.io.reports.readers import word_file, word_tables
from tests.io.reports.samples import FULL, TABLE, WIDE, document


@pytest.fixture(scope="module")
def report():
    return word_report(replace(FULL, summary=FULL.summary[:2], sections=document(TABLE, BARS, WIDE).sections))


def styled(report, style):
    return [paragraph for paragraph in word_file(report).paragraphs if paragraph.style.name == style]


def test_headings_and_captions_are_words_own(report):
    assert [line.text for line in styled(report, "Title")] == [f"Malaria in {AWKWARD}"]
    assert [line.text for line in styled(report, "Heading 1")] == ["Results"]
    table, figure, *_wide = styled(report, "Caption")
    assert (table.text, figure.text) == ("Table 1. Results by year", "Figure 1. Cases by year")
    assert "SEQ Figure" in figure._p.xml


def test_pages_are_a4_and_numbered(report):
    (page,) = word_file(report).sections
    assert (page.page_width.mm, page.page_height.mm) == pytest.approx((210, 297), abs=0.1)
    assert ">PAGE<" in page.footer.paragraphs[0]._p.xml


def test_numbers_read_as_in_the_window(report):
    assert word_tables(report)[0][1:] == [
        ["2021", "São Tomé", "2,630,100", "25 (12 to 40)", "0.64", "1.815×10⁻⁷", "86%"],
        ["2022", AWKWARD, "–", "8.7", "1.20 (0.90 to 1.55)", "-0.5", "–"],
    ]


def test_tables_keep_within_the_margins_and_repeat_their_headings(report):
    tables = word_file(report).tables
    assert all(sum(column.width.mm for column in table.columns) < 170.2 for table in tables)
    assert "tblHeader" in tables[-1].rows[0]._tr.xml
    headings = [heading for part in word_tables(report)[1:] for heading in part[0][1:]]
    assert headings == [column.heading for column in WIDE.columns[1:]]


def test_control_characters_and_very_long_titles_do_no_harm():
    report = word_report(replace(document(Text("a\x00b\ud800c")), title=LONG_NAME * 5, author="\x07x"))
    assert styled(report, "Normal")[-1].text == "abc"
    assert styled(report, "Title")[0].text == LONG_NAME * 5


def test_key_figures_that_would_be_parted_from_their_chart_open_a_page():
    def opens_page(lines_before):
        half_page = Text("Lakeside", "heading"), KeyFigures((KeyFigure("12", "Cases"),)), Text("Words."), BARS
        report = word_report(document(*[Text("A line.")] * lines_before, *half_page))
        return bool(styled(report, "Heading 2")[-1].paragraph_format.page_break_before)

    assert (opens_page(1), opens_page(26)) == (False, True)


def test_the_contents_give_each_sections_page():
    """A page holds 728 points, and a row of a table takes 15.4, so 110 rows run over two page ends."""
    long = Table("Rows", (Column("Name"),), (("x",),) * 110)
    sections = (Section("Short", (Text("One line."),)), Section("Long", (long,)), Section("Last", (Text("End."),)))
    file = word_file(word_report(replace(document(), sections=sections)))
    lines = [line.text for line in file.paragraphs if line.style.name == "toc 1"]
    assert lines == ["1\tShort\t2", "2\tLong\t2", "3\tLast\t4"]
