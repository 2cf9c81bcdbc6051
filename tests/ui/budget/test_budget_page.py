"""The Budget page, used as a manager would."""

import openpyxl
import pytest
from PySide6.QtWidgets import QPushButton

from malaria_planner.app.project.budget_settings import AreaLimits, WorkAbroad
from malaria_planner.app.project.scenario_edits import scenarios_of
from malaria_planner.ui.budget.abroad_dialog import AbroadDialog
from malaria_planner.ui.budget.limits_dialog import LimitsDialog
from tests.app.linked_province import linked_project


@pytest.fixture
def page(window, settle, tmp_path):
    window.context.edit(linked_project(tmp_path), "data")
    shown = window.show_page("budget")
    settle()
    return shown


def spraying(page):
    return {area.area: area.package["spraying"] for area in page.results.confirmed.areas}


def test_without_data_it_says_what_to_do(window):
    page = window.show_page("budget")
    assert [each.text() for each in page.findChildren(QPushButton) if each.isVisible()] == ["Open data or an example"]


def test_it_starts_from_todays_cost_and_follows_the_slider_at_once(page, settle):
    first, overview = page.results.confirmed, page.results.overview
    assert first.amount == first.today.cost
    assert first.outcome.cases < first.today.cases
    before = overview.map.blocks
    overview.slider.setSliderDown(True)
    overview.slider.setValue(overview.slider.maximum())
    assert overview.map.blocks != before
    assert page.context.project.budget.amount is None
    overview.slider.setSliderDown(False)
    settle()
    assert page.context.project.budget.amount == pytest.approx(2 * first.amount, rel=0.005)
    assert page.results.confirmed.outcome.cases < first.outcome.cases
    page.context.session.undo()
    settle()
    assert page.results.confirmed.outcome == first.outcome


def test_a_floor_above_the_amount_states_the_shortfall(page, settle):
    page.controls.limits.click()
    dialog = page.findChild(LimitsDialog)
    dialog.area.choose("C")
    dialog.rules["spraying"].choose("floor")
    dialog.shares["spraying"].enter("60")
    dialog.accept()
    settle()
    assert page.context.project.budget.areas == {"C": AreaLimits(floors={"spraying": 0.6})}
    assert spraying(page)["C"] >= 0.6
    page.controls.amount.enter("1000000")
    settle()
    assert "short" in page.results.overview.above.sentences[0]
    assert not page.export.isEnabled()


def test_work_abroad_needs_both_figures(page, settle):
    page.controls.abroad.click()
    dialog = page.findChild(AbroadDialog)
    share, cost = dialog.fields["Farland"]
    share.enter("50")
    dialog.accept()
    assert "both figures for Farland" in dialog.problem.text()
    cost.enter("1000")
    dialog.accept()
    settle()
    assert page.context.project.budget.abroad == {"Farland": WorkAbroad(0.5, 1000)}
    assert "Pay for the work in Farland" in page.results.overview.above.sentences[0]


def test_the_plan_is_exported_and_kept_as_a_scenario(page, window, settle, tmp_path):
    page.controls.ticks["nets"].click()
    settle()
    page.export_work_plan(tmp_path / "plan.xlsx")
    page.keep.click()
    settle()
    assert "Work plan" in openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames
    kept = scenarios_of(window.context.project)[-1]
    planned = {a.area: dict(a.changes) for a in page.results.confirmed.areas}
    assert any("nets" in changes for changes in planned.values())
    for area, changes in planned.items():
        assert {a.lever.split(":")[1]: a.settings["coverage"] for a in kept.actions_in(area)} == changes
