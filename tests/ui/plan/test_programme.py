from dataclasses import replace

import pytest

from malaria_planner.app.project import Project
from malaria_planner.app.project.scenario_edits import scenarios_of, with_plan, with_scenarios
from malaria_planner.base.numbers import Band
from malaria_planner.io.cases.table import CaseRow, CaseTable
from malaria_planner.io.document import Column, Format, Table
from malaria_planner.models.planning.actions import package_actions
from malaria_planner.models.planning.scenario import Scenario, Target
from malaria_planner.ui.plan.page import COMPARE, COSTS, PROGRAMME, STOPPING, TARGET
from malaria_planner.ui.widgets.table import TableView


def province(year=2022, intervention="spraying"):
    rows = (
        CaseRow("Hill", year, local=100, imported=100, population=500_000),
        CaseRow("Isle", year, local=0, imported=0, population=90_000),
    )
    planned = [Scenario("Planned", package_actions({intervention: 0.85}))]
    return with_plan(with_scenarios(Project().with_cases(CaseTable(rows)), planned), horizon=3)


@pytest.fixture
def opened(window, settle):
    def open_project(project):
        window.context.edit(project, "start")
        page = window.show_page("plan")
        settle()
        return page

    return open_project


def test_todays_coverage_is_asked_for_beside_the_slider_and_used_at_once(opened, settle):
    page = opened(province())
    tab, (card,) = page.tabs.open(COMPARE), page.editor.cards
    assert "Please enter the real figure" in tab.above.sentences[1]
    card.today.field.enter("140")
    assert "People in sprayed homes, today must be at most 100" in card.today.field.problem
    card.today.field.enter("40")
    settle()
    assert "real figure" not in " ".join(tab.above.sentences)
    assert tab.above.sentences[0].startswith("“Planned” (spraying from 40% to 85%) would give")
    assert page.context.project.programme.areas["Hill"].coverage == {"spraying": 0.4}


def test_values_for_all_areas_show_through_and_reach_the_costs_and_the_danger(opened, settle):
    page = opened(province())
    general, own = page.tabs.open(PROGRAMME).columns
    general.coverage["spraying"].enter("50")
    own.vector.choose("funestus")
    assert own.coverage["spraying"].placeholderText() == "50"
    costs = page.tabs.open(COSTS)
    costs.prices.fields["spraying"].enter("-1")
    assert "price of “Indoor spraying” must be at least 0" in costs.prices.fields["spraying"].problem
    costs.prices.fields["spraying"].enter("2")
    costs.prices.fields["treatment"].enter("0")
    settle()
    assert [figure.value for figure in costs.blocks.blocks[0].figures] == ["US$ 500,000", "US$ 850,000", "US$ 350,000"]
    stopping = page.tabs.open(STOPPING)
    settle()
    assert stopping.blocks.sentences[0].startswith("Without today's vector control")


def test_an_effect_is_replaced_and_put_back(opened, settle):
    page = opened(province(intervention="larviciding"))
    (card,) = page.editor.cards
    assert card.effect.text().startswith("No effect")
    card.today.suitable.click()
    effect = card.evidence.effects["emergence_prevented"]
    assert effect.label.text() == "Emergence prevented (assumed)"
    effect.ends[0].enter("80")
    assert (effect.label.text(), card.effect.text()) == ("Emergence prevented (your own)", "Rc × 0.32")
    effect.ends[1].enter("")
    assert page.context.project.programme.effects == {}


def test_an_area_with_no_cases_takes_its_rc_from_another(opened, settle):
    page = opened(province())
    assert not page.given_rc.isVisible()
    opened(replace(province(), area="Isle"))
    assert page.given_rc.isVisible()
    page.given_rc.like.choose(("Hill",))
    settle()
    assert (
        "Isle is planned with the Rc of Hill. Imported cases a year: 10" in page.tabs.open(COMPARE).above.sentences[1]
    )
    assert scenarios_of(page.context.project) == scenarios_of(province())


def test_the_targets_year_follows_a_newly_opened_project(opened):
    def easy(year):
        return with_plan(province(year), target=Target("local", 1e6), horizon=1)

    tab = opened(easy(2022)).tabs.open(TARGET)
    assert tab.year.currentText() == "2023"
    opened(easy(2024))
    assert tab.year.currentText() == "2025"


def test_wide_ranges_wrap_before_a_table_runs_off_the_edge(window, qtbot):
    view = TableView(window.context)
    qtbot.addWidget(view)
    view.setFixedWidth(870)
    view.show()
    columns = (Column("Scenario"), *(Column(f"Cases {n}", Format.CASES) for n in range(6)))
    view.show_block(Table("Wide", columns, (("Imports halved", *[Band(31_900, 1170, 314_000)] * 6),)))
    assert sum(map(view.grid.columnWidth, range(7))) <= view.grid.viewport().width()
