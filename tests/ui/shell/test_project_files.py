import subprocess
import sys

import pytest
from PySide6.QtWidgets import QMessageBox

from malaria_planner.app.project import Project
from malaria_planner.app.project.storage import open_project
from malaria_planner.app.runtime.log import log_path
from malaria_planner.app.runtime.preferences import load_preferences
from malaria_planner.ui.application import report_errors_in
from tests.projects import example_project

Button = QMessageBox.StandardButton


@pytest.fixture
def work(window):
    window.context.edit(example_project("kwazulu-natal"), "example")
    return window.context.project


def test_saving_and_reopening(window, work, tmp_path):
    assert window.isWindowModified()
    assert window.files.save_to(tmp_path / "Natal")
    assert not window.isWindowModified()
    window.files.new()
    assert window.context.project == Project()
    window.menus.recent.aboutToShow.emit()
    window.menus.recent.actions()[0].trigger()
    assert window.context.project == work
    assert load_preferences().recent == (str(tmp_path / "Natal.mplan"),)


@pytest.mark.parametrize(("answer", "closes"), [(Button.Cancel, False), (Button.Discard, True), (Button.Save, True)])
def test_closing_with_unsaved_work_asks(window, work, tmp_path, monkeypatch, answer, closes):
    path = tmp_path / "kept.mplan"
    monkeypatch.setattr(QMessageBox, "exec", lambda box: answer)
    monkeypatch.setattr(window.context, "ask_save_path", lambda *arguments: path)
    assert window.close() is closes
    assert path.exists() is (answer == Button.Save)


def test_a_failed_save_keeps_the_window_open_and_can_be_retried(window, work, tmp_path, monkeypatch):
    path = tmp_path / "stick" / "kept.mplan"
    monkeypatch.setattr(QMessageBox, "exec", lambda box: Button.Save)
    monkeypatch.setattr(window.context, "ask_save_path", lambda *arguments: path)
    assert not window.close()
    path.parent.mkdir()
    window.notices.notice.actions["Try again"]()
    assert open_project(path) == work


def test_a_damaged_project_leaves_the_open_one_as_it_was(window, work, tmp_path):
    path = tmp_path / "torn.mplan"
    path.write_text('{"format": "malaria-planner-project", "vers')
    window.open_paths([path])
    assert "torn.mplan is damaged" in window.notices.notice.text
    assert window.context.project is work


def test_work_is_recovered_after_a_crash(window):
    crash = """
import os
from malaria_planner.ui.application import MainWindow, application
qt, window = application(), MainWindow()
window.context.edit(window.context.project.with_explore(changes={"K1": 0.5}), "edit")
window.files.autosave.save_now()
while window.context.jobs.busy():
    qt.processEvents()
os._exit(9)
"""
    assert subprocess.run([sys.executable, "-c", crash], check=False).returncode == 9
    window.files.offer_recovery()
    window.notices.notice.actions["Recover it"]()
    assert window.context.project.explore.changes == {"K1": 0.5}
    assert window.isWindowModified()
    assert window.files.autosave.left_behind() == []


def test_a_running_windows_autosave_is_not_offered_and_goes_once_saved(window, work, settle, tmp_path):
    autosave = window.files.autosave
    autosave.save_now()
    settle()
    assert open_project(autosave.path) == work
    assert autosave.left_behind() == []
    window.files.save_to(tmp_path / "kept")
    settle()
    assert not autosave.path.exists()


def test_an_unexpected_error_is_calm_logged_and_leaves_the_work_saveable(window, work, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(window.context, "ask_save_path", lambda *arguments: tmp_path / "kept.mplan")
    report_errors_in(window)
    sys.excepthook(KeyError, KeyError("x"), None)
    assert "KeyError" in log_path().read_text()
    window.notices.notice.actions["Save project"]()
    assert open_project(tmp_path / "kept.mplan") == work
