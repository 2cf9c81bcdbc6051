import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QToolButton

from malaria_planner.app.project import Project
from malaria_planner.app.project.scenario_edits import scenarios_of, with_plan, with_scenarios
from malaria_planner.io.cases.table import CaseRow, CaseTable
from malaria_planner.models.planning.scenario import Action, Scenario
from malaria_planner.ui.plan.page import PlanPage

HALVED = Scenario("Halved", (Action("source"),))
PROJECT = with_plan(with_scenarios(Project(), [HALVED]), horizon=4)


@pytest.fixture
def page(window, settle):
    window.context.edit(PROJECT, "start")
    window.show_page("plan")
    settle()
    return window.findChild(PlanPage)


def own(page):
    return scenarios_of(page.context.project)


def trigger(menu, text):
    menu.aboutToShow.emit()
    next(action for action in menu.actions() if action.text().startswith(text)).trigger()


def test_a_drag_moves_the_line_and_is_undone_in_one_step(page, settle):
    tab, slider = page.tabs.open(0), page.editor.cards[0].rows["cut"].slider
    tab.measure.choose("local")
    slider.setSliderDown(True)
    for position in (250, 301, 400):
        slider.setValue(position)
    assert not tab.below.isEnabled()
    slider.setSliderDown(False)
    settle()
    assert tab.below.isEnabled()
    assert tab.chart.plot.chart.series[-1].y[-1] == 0
    assert "460 → 0 a year" in page.editor.cards[0].effect.text()
    page.context.session.undo()
    settle()
    assert own(page) == (HALVED,)
    assert tab.chart.plot.chart.series[-1].y[-1] == pytest.approx(36, abs=1)


def test_a_scenario_is_built_from_nothing(page, settle):
    trigger(page.scenarios.menu, "Empty scenario")
    assert "changes nothing yet" in page.editor.advice.text()
    trigger(page.editor.menu, "Screen travellers")
    card = page.editor.cards[0]
    card.rows["reached"].field.enter("80")
    card.last.choose(2)
    card.first.choose(3)
    card.phase_in.choose(1)
    page.editor.cost.enter("250000")
    settle()
    screening = Action("screening", {"reached": 0.8, "detected": 0.6}, 3, 3, 1)
    assert own(page)[1] == Scenario("New scenario", (screening,), 250_000)
    figures = page.tabs.open(0).above.blocks[0].figures
    assert (figures[-1].value, figures[-1].label) == ("US$ 62,500", "more a year")
    card.remove.click()
    assert own(page)[1].actions == ()


def test_copy_rename_untick_and_delete(page, settle, qtbot):
    page.findChild(QToolButton, "copy-scenario").click()
    item = page.scenarios.list.currentItem()
    assert item.text() == "Halved (2)"
    item.setText("halved")
    assert "already a scenario" in page.scenarios.problem.text()
    assert item.text() == "Halved (2)"
    item.setText("<b>R&D</b>")
    page.scenarios.list.item(1).setCheckState(Qt.CheckState.Unchecked)
    settle()
    assert [series.name for series in page.tabs.open(0).chart.plot.chart.series] == ["Business as usual", "<b>R&D</b>"]
    for _scenario in range(3):
        page.scenarios.delete()
    settle()
    assert own(page) == ()
    assert page.tabs.open(0).above.sentences[0].startswith("With business as usual")


def test_the_chance_follows_the_selection_and_the_horizon(page, settle):
    tab = page.tabs.open(1)
    page.editor.cards[0].rows["cut"].field.enter("100")
    page.horizon.setValue(5)
    settle()
    assert "is 48% in year 5" in tab.above.sentences[0]
    page.scenarios.list.setCurrentRow(0)
    assert "With “Business as usual”" in tab.above.sentences[0]


def test_an_answer_is_kept_as_a_scenario_that_meets_the_target(page, settle):
    tab = page.tabs.open(2)
    tab.kind.choose("local")
    tab.limit.enter("45")
    tab.year.choose(1)
    settle()
    assert "reaches it: preventing" in tab.blocks.sentences[0]
    tab.up.choose("source")
    settle()
    assert tab.picture.picture.y.label == "Imports prevented at the source"
    assert tab.picture.picture.contour == 45
    trigger(tab.menu, "Plan: preventing")
    compared = page.tabs.open(0)
    settle()
    compared.measure.choose("local")
    assert 42 < compared.chart.plot.chart.series[-1].y[0] < 45


def test_a_change_of_model_on_another_page_is_followed(page, window, settle):
    page.tabs.open(1)
    window.show_page("data")
    window.context.edit(PROJECT.with_model("susceptible-immigration-scaled"), "model")
    window.show_page("plan")
    settle()
    assert page.scenarios.list.item(1).text() == "One immigrant for two births"
    assert "works in shares" in page.tabs.open(1).above.sentences[0]


def test_data_that_cannot_be_fitted_say_why(page, settle):
    page.context.edit(PROJECT.with_cases(CaseTable((CaseRow("Here", 2022, local=3, imported=9),))), "data")
    settle()
    assert "population" in page.problem.text()
    assert not page.scenarios.isVisible()
    page.context.session.undo()
    settle()
    assert page.scenarios.isVisible()


def test_a_baseline_that_arrives_while_the_page_is_hidden_is_shown_later(window, settle):
    window.context.edit(PROJECT, "start")
    window.show_page("plan")
    window.show_page("data")
    settle()
    window.show_page("plan")
    settle()
    assert "“Halved” would give" in window.findChild(PlanPage).tabs.open(0).above.sentences[0]


@pytest.mark.parametrize(("lever", "settings"), [("set:sigma", {"value": 0.01}), ("scale:a", {"level": 2.0})])
def test_the_card_of_a_single_parameter_says_its_name_once(page, settle, lever, settings):
    page.context.edit(with_scenarios(PROJECT, [Scenario("Mine", (Action(lever, settings),))]), "lever")
    settle()
    (card,) = page.editor.cards
    name = PROJECT.model.parameter[lever.partition(":")[2]].label
    assert sum(name in label.text() for label in card.findChildren(QLabel)) == 1
    assert "→" in card.effect.text()
