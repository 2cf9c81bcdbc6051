"""The Budget page, used as a manager would."""

from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractButton, QPushButton

from malaria_planner.app.project.budget_settings import AreaLimits, WorkAbroad
from malaria_planner.app.project.programme_settings import ProgrammeSettings
from malaria_planner.app.project.scenario_edits import scenarios_of
from malaria_planner.app.reports.budgets import area_blocks
from malaria_planner.app.tasks.origins import recent_outside_sources
from malaria_planner.io.document import Chart, Table
from malaria_planner.ui import theme
from malaria_planner.ui.budget.abroad_dialog import AbroadDialog
from malaria_planner.ui.budget.limits_dialog import LimitsDialog
from malaria_planner.ui.plan.page import PROGRAMME, PROVINCE
from malaria_planner.ui.plan.where_dialog import WhereDialog
from malaria_planner.ui.province.overview import ORIGINS
from tests.app.linked_province import linked_project
from tests.projects import example_project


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


def test_it_asks_for_todays_spraying_and_shows_a_guess_as_one(window, settle, tmp_path):
    window.context.edit(replace(linked_project(tmp_path), programme=ProgrammeSettings()), "data")
    page = window.show_page("budget")
    page.findChild(QAbstractButton, "use-coverage").click()
    assert "even if it is 0" in page.prompt.problem.text()
    assert not page.results.isVisible()
    assert not window.context.jobs.busy()
    page.findChild(QAbstractButton, "guess").click()
    page.results.tabs.setCurrentIndex(1)
    settle()
    table = next(block for block in area_blocks(page.results.confirmed) if isinstance(block, Table))
    assert all(row[1].startswith("? → ") for row in table.rows)
    window.context.session.undo()
    page.findChild(QAbstractButton, "by-area").click()
    assert window.page("plan").tabs.currentIndex() == PROGRAMME


def test_the_origins_tab_draws_the_flows_and_leaves_out_a_year_in_progress(window, settle):
    window.context.edit(example_project("province"), "example")
    overview = window.show_page("province").overview
    overview.tabs.setCurrentIndex(ORIGINS)
    settle()
    widest = max(overview.map.canvas.chart.flows, key=lambda flow: flow.amount)
    assert (widest.source, widest.target) == ("Riverside (made up)", "Sugar Estates (made up)")
    trend = next(block for block in overview.origins.blocks.blocks if isinstance(block, Chart)).series[0]
    assert trend.x[-1] == 2024
    assert recent_outside_sources(window.context.project.cases)[trend.name] == pytest.approx(sum(trend.y[-3:]) / 3)
    overview.tabs.setCurrentIndex(0)
    assert not overview.map.canvas.chart.flows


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
    window.context.go_to("plan", "last scenario")
    settle()
    plan = window.page("plan")
    assert (plan.state.selected.name, plan.tabs.currentIndex()) == (kept.name, PROVINCE)


def test_a_scenario_is_limited_to_a_stratum(window, settle, tmp_path):
    project = linked_project(tmp_path)
    window.context.edit(replace(project, plan=replace(project.plan, horizon=3)), "data")
    plan = window.show_page("plan")
    settle()
    tab = plan.tabs.open(PROVINCE)
    tab.choose.click()
    dialog = tab.findChild(WhereDialog)
    next(box for box, members in dialog.groups if members == ["C"]).click()
    dialog.ok.click()
    settle()
    assert {action.areas for action in plan.state.selected.actions} == {("A", "B")}
    assert "acts in 2 areas" in tab.blocks.sentences[0]


def test_the_curve_is_not_black_while_the_first_budget_is_worked_out(window):
    plot = window.show_page("budget").results.overview.curve.plot
    assert plot.chart is None
    assert plot.backgroundBrush().color() == QColor(theme.current().page)
