from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from malaria_planner.ui.calibrate.page import ASSUMPTIONS, PAST_YEARS
from tests.app.fit_projects import project_of, rows
from tests.io.cases.samples import read

DISTRICTS = (
    rows("Hill", local=[100, 100, 400], imported=[300, 300, 300]),
    rows("River", local=[300, 310, 290, 305, 295], imported=[100] * 5),
    rows("Vale", local=[0], imported=[0]),
)


@pytest.fixture
def page(window):
    window.context.edit(project_of(*DISTRICTS), "data")
    return window.show_page("calibrate")


@pytest.fixture
def press(page, settle, qtbot):
    def calibrate():
        qtbot.mouseClick(page.calibrate_button, Qt.MouseButton.LeftButton)
        settle()

    return calibrate


def said(page):
    return " ".join(page.result.findings.blocks.sentences)


def test_without_data_the_page_says_what_to_do(window):
    assert not window.show_page("calibrate").calibrate_button.isVisible()


def test_one_click_then_choices_follow_at_once(page, press, settle):
    assert not page.result.findings.isVisible()
    press()
    assert "causes 0.40 new local cases" in said(page)
    page.controls.years[2017].click()
    settle()
    assert "causes 0.25 new local cases" in said(page)
    page.controls.shares["detected_local"].field.enter("50")
    settle()
    assert "causes 0.40 new local cases" in said(page)
    page.controls.parameters["sigma"].field.enter("60")
    assert page.context.project.assumed == pytest.approx({"sigma": 1 / 60})
    page.controls.reset.click()
    settle()
    assert "causes 0.25 new local cases" in said(page)
    assert not page.result.stale_mark.isVisible()


def test_changed_data_mark_the_result_stale_and_undo_clears_the_mark(page, press):
    press()
    page.context.edit(project_of(rows("Hill", local=[1], imported=[9])), "data")
    assert page.result.stale_mark.isVisible()
    page.context.session.undo()
    assert not page.result.stale_mark.isVisible()


def test_another_areas_result_is_never_shown_and_a_problem_stands_in_place(page, press):
    press()
    page.context.edit(replace(page.context.project, area="Vale"), "area")
    assert not page.result.findings.isVisible()
    press()
    assert "no cases at all" in page.result.findings.problem.text()


def test_cancel_then_overrule_the_recommendation(page, press, settle):
    page.context.edit(replace(page.context.project, area="River"), "area")
    page.calibrate()
    page.result.findings.veil.bar.cancel_button.click()
    assert page.result.findings.problem.text() == "Cancelled."
    press()
    assert "the average year, the published method, which is recommended" in said(page)
    page.controls.method.choose("yearly")
    settle()
    assert "but these findings use the year-by-year fit" in said(page)


def test_an_areas_past_and_assumptions_can_be_checked(page, settle):
    page.context.choose_area("River")
    page.calibrate()
    settle()
    assert "in River each case causes 0.75" in said(page)
    for tab, expected in ((PAST_YEARS, "same as last year"), (ASSUMPTIONS, "Does not move")):
        view = page.tabs.open(tab)
        settle()
        assert expected in " ".join(view.blocks.sentences)


@pytest.mark.parametrize("other", ["explore", "plan"])
def test_a_fit_that_another_page_rests_on_is_shown_without_a_click(window, page, settle, other):
    def visit():
        for name in (other, "calibrate"):
            window.show_page(name)
            settle()

    visit()
    assert page.result.findings.isVisible()
    assert "causes 0.40 new local cases" in said(page)
    page.context.edit(project_of(rows("Hill", local=[100], imported=[300])), "data")
    assert page.result.stale_mark.isVisible()
    visit()
    assert not page.result.stale_mark.isVisible()
    assert "causes 0.25 new local cases" in said(page)


def test_an_area_that_was_calibrated_shows_its_fit_on_return(page, press, settle):
    for area in ("Hill", "River"):
        page.context.edit(replace(page.context.project, area=area), "area")
        press()
    page.context.edit(replace(page.context.project, area="Hill"), "area")
    settle()
    assert page.result.findings.isVisible()
    assert "in Hill each case causes 0.40" in said(page)


def test_where_most_cases_are_vivax_one_click_fits_them_with_relapses(page, press, settle):
    assert not (page.controls.species.isVisible() or page.controls.use_suggested.isVisible())
    table = read("District|Year|Local|Imported|Pf|Pv|Population\nHill|2019|900|100|200|800|100000000")
    page.context.edit(page.context.project.with_cases(table), "data")
    page.controls.use_suggested.click()
    press()
    assert (page.controls.species.key, page.controls.use_suggested.isVisible()) == ("vivax", False)
    assert "About 50% of local cases are relapses" in said(page)
    page.controls.parameters["alpha"].field.enter("0")
    settle()
    assert "About 66% of local cases are relapses" in said(page)
    page.controls.species.choose(None)
    settle()
    assert "Only 80% of recent cases are vivax" in said(page)
