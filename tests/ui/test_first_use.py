"""From a spreadsheet to a saved report, as a new user would: by mouse, and by keyboard alone."""

from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication

from malaria_planner.app.project.report_settings import ReportSettings
from malaria_planner.app.tasks.atlas import atlas_of
from malaria_planner.ui.shell.pages import PAGES
from tests.io.boundaries.samples import DISTRICTS, geojson, written
from tests.projects import example_project

Key = Qt.Key


@pytest.fixture
def report(window, qtbot, tmp_path, monkeypatch):
    """Answers the two file dialogs, and gives the report's path."""
    cases, path = tmp_path / "cases.csv", tmp_path / "report.pdf"
    cases.write_text("District,Year,Local,Imported,Deaths,Population\nLakeside,2022,120,80,3,50000\n")
    monkeypatch.setattr(window.context, "ask_open_paths", lambda *_: [cases])
    monkeypatch.setattr(window.context, "ask_save_path", lambda *_: path)
    window.context.edit(replace(window.context.project, report=ReportSettings(left_out=("target",))), "quicker")
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    return path


def first_page(path):
    return " ".join(PdfReader(path).pages[0].extract_text().split())


def button(window, text):
    return next(each for each in window.findChildren(QAbstractButton) if each.isVisible() and each.text() == text)


def test_four_clicks(window, report, settle, qtbot):
    for text in ("Open data files…", "Import"):
        qtbot.mouseClick(button(window, text), Qt.MouseButton.LeftButton)
        settle()
    last_page = window.sidebar.visualItemRect(window.sidebar.item(window.sidebar.count() - 1)).center()
    qtbot.mouseClick(window.sidebar.viewport(), Qt.MouseButton.LeftButton, pos=last_page)
    qtbot.mouseClick(button(window, "Save PDF…"), Qt.MouseButton.LeftButton)
    settle()
    assert "Malaria in Lakeside" in first_page(report)


def test_by_keyboard_alone(window, report, settle, qtbot):
    def press(text):
        for _ in range(60):
            if QApplication.focusWidget() is button(window, text):
                qtbot.keyClick(QApplication.focusWidget(), Key.Key_Return)
                return settle()
            qtbot.keyClick(QApplication.focusWidget(), Key.Key_Tab)
        pytest.fail(f"Tab never reaches {text}")

    press("Open data files…")
    press("Import")
    qtbot.keyClick(window, Key.Key_4, Qt.KeyboardModifier.ControlModifier)
    press("Calibrate")
    assert "0.6" in window.page("calibrate").result.findings.blocks.blocks[0].figures[0].value
    qtbot.keyClick(window, Key.Key_8, Qt.KeyboardModifier.ControlModifier)
    press("Save PDF…")
    assert "Malaria in Lakeside" in first_page(report)


@pytest.mark.parametrize("name", [page.name for page in PAGES[:4]])
def test_tab_reaches_every_control_and_comes_round(window, report, settle, qtbot, name):
    window.context.edit(example_project("kwazulu-natal"), "example")
    page = window.show_page(name)
    settle(quiet_ms=300)
    window.sidebar.setFocus()
    reached = []
    while len(reached) < 150 and window.sidebar not in reached:
        qtbot.keyClick(QApplication.focusWidget(), Key.Key_Tab)
        reached.append(QApplication.focusWidget())
    assert reached[-1] is window.sidebar
    buttons = [each for each in page.findChildren(QAbstractButton) if each.isVisible() and each.isEnabled()]
    assert not [each.text() for each in buttons if each.text() and each not in reached]


def test_a_boundary_file_can_be_chosen_with_the_cases(window, settle, tmp_path, monkeypatch):
    cases = written(tmp_path, {"cases.csv": b"District,Year,Local\nCoast,2022,12\nTown,2022,3\n"})
    shapes = written(tmp_path, {"map.geojson": geojson(DISTRICTS)})

    def choose_all_that_is_listed(_title, filters):
        return [path for path in (cases, shapes) if f"*{path.suffix}" in filters.split(";;")[0]]

    monkeypatch.setattr(window.context, "ask_open_paths", choose_all_that_is_listed)
    for text in ("Open data files…", "Import"):
        button(window, text).click()
        settle()
    project = window.context.project
    assert set(atlas_of(project.boundaries, project.cases).outlines) == {"Coast", "Town"}


@pytest.mark.parametrize(("example", "next_page"), [("eswatini", "calibrate"), ("province", "province")])
def test_the_data_page_leads_on_to_what_suits_the_data(window, settle, example, next_page):
    window.context.session.start(example_project(example))
    data = window.show_page("data")
    settle()
    data.findChild(QAbstractButton, "next").click()
    assert window.page(next_page).isVisible()
