import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton

from malaria_planner.app.project import Project
from malaria_planner.app.project.analysis_edits import sweep_choice
from malaria_planner.app.project.storage import open_project, save_project
from malaria_planner.io.document import Chart, HeatMap, Table
from malaria_planner.ui.explore.page import ExplorePage


@pytest.fixture
def tabs(window, settle):
    def of_preset(preset):
        window.context.edit(Project.of_preset(preset), "preset")
        window.show_page("explore")
        settle()
        return window.findChild(ExplorePage).tabs

    return of_preset


@pytest.fixture
def open_tab(tabs, settle):
    def titled(preset, title):
        found = tabs(preset)
        tab = found.open([found.tabText(index) for index in range(found.count())].index(title))
        settle()
        return tab

    return titled


def first(kind, view):
    return next(block for block in view.result if isinstance(block, kind))


def test_only_the_tabs_that_apply_are_shown(tabs):
    def hidden(preset):
        found = tabs(preset)
        return {found.tabText(index) for index in range(found.count()) if not found.isTabVisible(index)}

    assert hidden("kzn") == {"Climate map"}
    assert hidden("climate") == set()
    assert hidden("susceptible-immigration") == {"Climate map", "Arrivals"}


def test_the_analysis_follows_the_form(window, open_tab, settle):
    tab = open_tab("kzn", "Analysis")
    assert "R0 is 0.3703" in tab.blocks.sentences[1]
    window.context.edit(window.context.project.with_explore(changes={"a": 2.0022e-8}), "a")
    settle()
    assert "R0 is 0.7405" in tab.blocks.sentences[1]


def test_the_climate_map_marks_the_climate(open_tab):
    points = first(HeatMap, open_tab("climate", "Climate map")).points
    assert (points.x, points.y) == ((25,), (30,))


def test_asking_for_arrivals(qtbot, open_tab, settle):
    tab = open_tab("south-africa", "Arrivals")
    advice = tab.answer.blocks.views[0].contentsMargins()
    assert "Type the local cases" in tab.answer.blocks.sentences[0]
    qtbot.keyClicks(tab.local.field, "33451")
    qtbot.keyClick(tab.local.field, Qt.Key.Key_Return)
    settle()
    assert "5,875 infected arrivals a year" in tab.answer.blocks.sentences[0]
    assert tab.answer.blocks.views[0].contentsMargins().left() > advice.left()  # a finding has its padding

    tab.length.field.enter("3")
    settle()
    assert "over 3 years" in tab.answer.blocks.sentences[0]

    tab.local.field.enter("10")
    settle()
    assert "No number of arrivals" in tab.answer.problem.text()
    assert tab.local.isVisible()

    tab.clear.click()
    settle()
    assert (tab.local.field.text(), tab.length.field.value) == ("", pytest.approx(6))


def test_a_sweep_is_typed_in_days_and_undone(window, open_tab, settle):
    tab = open_tab("kzn", "Sweep")
    tab.parameter.choose("sigma")
    settle()
    tab.ends[0].field.enter("20")
    tab.ends[1].field.enter("100")
    settle()
    assert [series.name for series in first(Chart, tab.answer).series][::2] == ["20 days", "60 days", "100 days"]
    assert sweep_choice(window.context.project).first == 1 / 20
    window.context.session.undo()
    settle()
    assert [end.field.value for end in tab.ends] == pytest.approx([20, 360])
    tab.usual.click()
    settle()
    assert [end.field.value for end in tab.ends] == pytest.approx([10, 360])


def test_a_changed_comparison_is_run_saved_and_reset(window, open_tab, settle, tmp_path):
    tab = open_tab("kzn", "Published")
    tab.experiment.choose("kzn-figure-5")
    tab.add.click()
    tab.curves[3]["K1"].field.enter("920")
    tab.findChild(QToolButton, "remove curve 1").click()
    next(action for action in tab.others.actions() if action.data() == "sigma").trigger()
    settle()
    assert [list(rows) for rows in tab.curves] == [["K1", "sigma"]] * 3
    assert [row[3] for row in first(Table, tab.results).rows] == pytest.approx([138.46929, 268.28274, 506.2729])

    tab.length.field.enter("5")
    save_project(window.context.project, tmp_path / "kept.mplan")
    assert open_project(tmp_path / "kept.mplan").analysis.comparisons["kzn-figure-5"].until == pytest.approx(1825)
    assert open_project(tmp_path / "kept.mplan") == window.context.project

    tab.reset.click()
    assert not window.context.project.analysis.comparisons
    assert [rows["K1"].field.value for rows in tab.curves] == pytest.approx([0, 240, 480])


def test_an_impossible_value_is_put_back_with_the_reason(window, open_tab):
    tab = open_tab("climate", "Published")
    tab.experiment.choose("climate-figure-3")
    tab.curves[1]["p"].field.enter("95")
    assert "more than 100%" in tab.problem.text()
    assert tab.curves[1]["p"].field.text() == "20"
    assert not window.context.project.analysis.comparisons
