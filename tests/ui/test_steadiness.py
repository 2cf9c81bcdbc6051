import os
import re
from dataclasses import replace

import pytest
from PySide6.QtGui import QDesktopServices, QGuiApplication
from PySide6.QtWidgets import QLabel, QMessageBox, QTabBar

from malaria_planner.app.runtime.log import log_path
from malaria_planner.app.runtime.memo import forget_all
from malaria_planner.ui.calibrate.requested import Requested
from malaria_planner.ui.charts.plot import Plot
from malaria_planner.ui.shell.pages import PAGES
from malaria_planner.ui.widgets.results import Computed
from malaria_planner.ui.widgets.table import TableView
from tests.app.linked_province import linked_project
from tests.projects import example_project
from tests.ui.fresh_window import stale_controls
from tests.ui.months.random_months_user import MonthsUser
from tests.ui.random_user import BudgetUser, RandomUser

# For a longer search: STEADINESS_SEEDS=40 python run.py test tests/ui/test_steadiness.py
SEEDS = range(int(os.environ.get("STEADINESS_SEEDS", 2)))


def visible(parent, kind):
    return [widget for widget in parent.findChildren(kind) if widget.isVisible()]


def words_in(view):
    tables = [each.table for each in visible(view, TableView)]
    cells = [c.write(cell) for t in tables for row in t.rows for c, cell in zip(t.columns, row, strict=True)]
    return [label.text() for label in visible(view, QLabel) if label.pixmap().isNull()] + cells


def results_in(view):
    words = [text for text in words_in(view) if text != "Drawing…"]
    return words, [repr(plot.chart) for plot in visible(view, Plot)]


def check_the_screen(window, settle):
    """What is shown, unless marked as out of date, equals what comes of working everything out afresh."""
    settle(quiet_ms=400)
    assert not [text for text in words_in(window) if re.search(r"\b(nan|inf)\b", text, re.IGNORECASE)]
    if not (page := window.page("data")).preview or not page.isVisible():
        assert stale_controls(window) == []
    stale = [each.findings for each in visible(window, Requested) if each.stale_mark.isVisible()]
    views = [view for view in visible(window, Computed) if view not in stale and view.result is not None]
    before = [results_in(view) for view in views]
    forget_all()
    for view in views:
        view.refresh()
    settle(quiet_ms=400)
    assert [results_in(view) for view in views] == before


@pytest.mark.parametrize("seed", SEEDS)
def test_long_random_use_ends_in_no_crash_no_leak_and_no_stale_result(window, settle, tmp_path, monkeypatch, seed):
    monkeypatch.setattr(QMessageBox, "exec", lambda box: QMessageBox.StandardButton.Discard)
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: True)
    window.context.edit(example_project("province"), "example")
    user = RandomUser(window, tmp_path, seed)
    try:
        for step in range(1, 200):
            user.act()
            if step % 60 == 0:
                check_the_screen(window, settle)
        window.show_page("report").export_to(tmp_path / "last.pdf")
        assert window.context.jobs.busy()
        assert window.close()
    finally:
        print("\n".join(user.done))
        QGuiApplication.clipboard().clear()
    assert not log_path().exists(), log_path().read_text()
    assert not list(tmp_path.glob("*.part"))


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_random_use_of_the_months_page_on_ragged_returns(window, settle, tmp_path, seed):
    user = MonthsUser(window, tmp_path, seed)
    try:
        for _round in range(2):
            user.start_afresh()
            settle()
            for _step in range(20):
                user.act()
            check_the_screen(window, settle)
        window.page("months").save_bulletin(tmp_path / "last.docx")
        settle()
    finally:
        print("\n".join(user.done))
        QGuiApplication.clipboard().clear()
    assert (tmp_path / "last.docx").exists()
    assert not log_path().exists(), log_path().read_text()


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_random_use_of_the_budget_and_the_origins(window, settle, tmp_path, seed):
    window.context.session.start(linked_project(tmp_path))
    user = BudgetUser(window, tmp_path, seed)
    try:
        for _step in range(50):
            user.act()
        for see in (user.see_budget, user.see_origins):
            see()
            check_the_screen(window, settle)
    finally:
        print("\n".join(user.done))
        QGuiApplication.clipboard().clear()
    assert not log_path().exists(), log_path().read_text()


@pytest.mark.parametrize("page", [page.name for page in PAGES if page.name != "report"])
def test_no_control_keeps_a_value_of_the_project_that_was_open_before(window, settle, page):
    earlier = example_project("eswatini")
    earlier = replace(earlier, plan=replace(earlier.plan, horizon=3)).with_method("steady")
    later = example_project("kwazulu-natal")
    window.context.session.start(earlier)
    shown = window.show_page(page)
    settle()
    bars = visible(shown, QTabBar)[:1]
    for index in [index for bar in bars for index in range(bar.count()) if bar.isTabVisible(index)] or [0]:
        window.context.session.start(earlier)
        for bar in bars:
            bar.setCurrentIndex(index)
        settle()
        window.context.session.start(replace(later, plan=replace(later.plan, horizon=4)))
        settle()
        assert stale_controls(window) == []
