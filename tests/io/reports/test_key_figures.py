from malaria_planner.io.document import KeyFigure, KeyFigures
from malaria_planner.io.reports.excel import excel_report
from malaria_planner.io.reports.pdf import pdf_report
from malaria_planner.io.reports.text import blocks_text
from malaria_planner.io.reports.word import word_report
from tests.io.reports.readers import pdf_pages, word_file, workbook
from tests.io.reports.samples import document

FIGURES = KeyFigures((KeyFigure("9,514", "<b>Local</b> cases", "up 8%"), KeyFigure("0.64", "Rc")))


def test_every_format_gives_value_label_and_detail():
    made = document(FIGURES)
    lines = ["<b>Local</b> cases: 9,514 (up 8%)", "Rc: 0.64"]
    assert blocks_text([FIGURES]).splitlines() == lines
    assert [row[0].value for row in workbook(excel_report(made))["Summary"].rows][-2:] == lines
    assert "9,514<b>Local</b>casesup8%0.64Rc" in pdf_pages(pdf_report(made))[1]
    assert word_file(word_report(made)).tables[0].cell(0, 0).text == "9,514\n<b>Local</b> cases\nup 8%"
    assert not made.pictures
