import errno
import os

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from malaria_planner.io.reports.text import table_tsv
from malaria_planner.ui.widgets.table import TableView
from tests.app.report_projects import kwazulu_natal, made_up, with_sections
from tests.io.reports.readers import pdf_pages, squeezed, word_tables, workbook
from tests.io.reports.samples import logo


@pytest.fixture
def page(window, settle):
    window.context.session.start(with_sections(made_up(North=[(5, 20), (6, 21)], South=[(9, 3)]), "about"))
    made = window.show_page("report")
    settle()
    return made


def press(parent, text):
    next(button for button in parent.findChildren(QPushButton) if button.text() == text and button.isVisible()).click()


def previewed(page):
    return squeezed("".join(one.text for one in page.preview.pages.pages))


def test_typing_reaches_the_project_and_the_preview_and_is_undone_as_one(window, page, qtbot):
    assert "MalariainNorth" in previewed(page)
    qtbot.keyClicks(page.form.lines["title"], "<b>Plan</b> & more")
    qtbot.keyClicks(page.form.notes, "Rains were late.")
    assert window.context.project.report.title == "<b>Plan</b> & more"
    qtbot.waitUntil(lambda: "Rainswerelate." in previewed(page), timeout=60_000)
    assert "<b>Plan</b>&more" in previewed(page)
    window.context.session.undo()
    assert (page.form.notes.toPlainText(), page.form.lines["title"].text()) == ("", "<b>Plan</b> & more")


def test_sections_and_scope_change_the_preview(page, settle, qtbot):
    qtbot.keyClick(page.form.sections["limits"], Qt.Key.Key_Space)
    settle()
    assert "1Limits" in previewed(page)
    page.form.scope.choose("all areas")
    settle()
    assert "ranking" in page.form.sections and "target" not in page.form.sections
    assert "Malariabyarea" in previewed(page)


def test_a_bad_logo_is_refused_and_the_good_one_kept(window, page, settle, tmp_path):
    for name, content in (("good.jpg", logo("JPEG")), ("bad.png", b"words")):
        (tmp_path / name).write_bytes(content)
        page.form.load_logo(tmp_path / name)
        settle()
    assert window.context.project.report.logo.startswith(b"\x89PNG")
    assert "bad.png" in window.notices.notice.text
    page.form.remove_logo.click()
    assert window.context.project.report.logo == b""


@pytest.mark.parametrize(
    ("code", "cause"),
    [(errno.ENOSPC, "disk is full"), (errno.EACCES, "open in another program"), (errno.EROFS, "read-only")],
)
def test_a_failed_save_says_why_keeps_the_old_file_and_can_be_tried_again(
    window, page, settle, tmp_path, monkeypatch, code, cause
):
    def fail(_file):
        raise OSError(code, os.strerror(code))

    path = tmp_path / "report.xlsx"
    path.write_bytes(b"last year's")
    monkeypatch.setattr(window.context, "ask_save_path", lambda *_asked: path)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fail)
        press(page, "Excel…")
        settle()
    assert cause in window.notices.notice.text
    assert [one.read_bytes() for one in tmp_path.iterdir()] == [b"last year's"]
    press(window.notices, "Try again")
    settle()
    assert workbook(path.read_bytes())["Summary"]["A1"].value == "Malaria in North"


def test_an_export_can_be_cancelled(window, page, tmp_path):
    page.save_charts(tmp_path, "png", "slide")
    assert page.bar.busy.isVisible()
    page.bar.busy.cancel_button.click()
    assert not page.bar.busy.isVisible()
    window.context.jobs.close()
    assert list(tmp_path.iterdir()) == []


def test_all_three_formats_hold_the_numbers_that_the_window_shows(window, settle, tmp_path):
    window.context.session.start(with_sections(kwazulu_natal(), "fit", "scenarios", "interventions"))
    shown = {}
    for name in ("calibrate", "plan"):
        other = window.show_page(name)
        if name == "calibrate":
            press(other, "Calibrate")
        settle()
        shown |= {view.table.title: view for view in other.findChildren(TableView) if view.table.rows}
    assert len(shown) >= 5
    for ending in ("pdf", "docx", "xlsx"):
        window.page("report").export_to(tmp_path / f"report.{ending}")
        settle()
    pdf = "".join(pdf_pages((tmp_path / "report.pdf").read_bytes()))
    word = [table[1:] for table in word_tables((tmp_path / "report.docx").read_bytes())]
    sheets = {
        sheet["A1"].value.partition(". ")[2]: sheet for sheet in workbook((tmp_path / "report.xlsx").read_bytes())
    }
    for title, view in shown.items():
        model = view.grid.model()
        rows = [
            [" ".join(model.index(row, column).data().split()) for column in range(model.columnCount())]
            for row in range(model.rowCount())
        ]
        assert rows in word
        assert all(squeezed("".join(row)) in pdf for row in rows)
        copied = [line.split("\t") for line in table_tsv(view.table).splitlines()[1:]]
        for cells, fields in zip(list(sheets[title].values)[3:], copied, strict=True):
            for cell, field in zip(cells, fields, strict=True):
                assert cell == (pytest.approx(float(field)) if isinstance(cell, int | float) else field or None)
