from dataclasses import replace

import pytest
from PySide6.QtWidgets import QMessageBox

from malaria_planner.app.project.storage import save_recovery_copy
from tests.projects import example_project


@pytest.fixture(autouse=True)
def work(window):
    window.context.edit(example_project("kwazulu-natal"), "example")


def edit(window):
    project = window.context.project
    window.context.edit(replace(project, report=replace(project.report, title="Changed")), "title")


@pytest.mark.parametrize("move_on", [edit, lambda window: window.show_page("calibrate")], ids=["edit", "page"])
@pytest.mark.parametrize("kind", [{"problem": True}, {"actions": {"Open": print}}], ids=["refusal", "offer"])
def test_a_notice_goes_once_the_user_moves_on(window, qtbot, move_on, kind):
    window.context.notify("Said", **kind)
    qtbot.wait(1)
    assert window.notices.isVisible()
    move_on(window)
    assert not window.notices.isVisible()


def test_a_refusal_made_by_leaving_the_page_is_seen(window):
    window.context.notify("Refused", problem=True)
    window.show_page("calibrate")
    assert window.notices.isVisible()


def test_the_offer_of_recovery_outlasts_edits_and_pages(window, qtbot):
    save_recovery_copy(window.context.project, window.files.autosave.path.with_stem("left"), None)
    window.files.offer_recovery()
    qtbot.wait(1)
    edit(window)
    window.show_page("calibrate")
    assert "Recover it" in window.notices.notice.actions


def test_a_failed_save_can_be_retried_until_that_work_is_given_up(window, tmp_path, monkeypatch):
    window.files.save_to(tmp_path / "stick" / "kept.mplan")
    edit(window)
    assert "Try again" in window.notices.notice.actions
    monkeypatch.setattr(QMessageBox, "exec", lambda box: QMessageBox.StandardButton.Discard)
    window.files.new()
    assert window.notices.notice is None
