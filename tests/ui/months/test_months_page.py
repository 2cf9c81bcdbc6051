import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton

from malaria_planner.app.api.sources import open_source
from malaria_planner.io.document import AreaMap, Chart, Table
from malaria_planner.ui.months.page import OUTLOOK, SEASON
from malaria_planner.ui.widgets.table import TableView
from tests.io.reports.readers import pdf_pages, squeezed
from tests.monthly_returns import LISTED_DAYS, LOCAL, write_list, write_province, write_rows
from tests.projects import example_project


@pytest.fixture
def page(window, settle, tmp_path):
    project = open_source(write_province(tmp_path / "province.csv"), {"area": "Calm"}).project
    window.context.edit(project, "")
    shown = window.show_page("months")
    settle()
    return shown


def lists(page):
    return [[row[0] for row in block.rows] for block in page.alerts.lists.blocks if isinstance(block, Table)]


def chart_of(blocks):
    chart = next(block for block in blocks if isinstance(block, Chart))
    return chart, {series.name: series for series in chart.series}


def test_yearly_data_are_offered_an_example_whose_alerts_are_on_the_map(window, settle):
    window.context.edit(example_project("eswatini"), "")
    page = window.show_page("months")
    assert not page.tabs.isVisible()
    page.findChild(QAbstractButton, "months example").click()
    settle()
    (drawn,) = page.alerts.map.blocks
    assert isinstance(drawn, AreaMap)
    shown = {
        one.name.split()[0]: drawn.unknown if one.group is None else drawn.classes[one.group].label
        for one in drawn.areas
    }
    assert shown == {
        **dict.fromkeys(("Lakeshore", "Highlands"), "New alert"),
        **dict.fromkeys(("Border", "Riverside"), "No alert"),
        "Sugar": "Continuing alert",
        "Far": "Return missing",
    }


def test_a_click_on_an_alert_draws_that_area_over_its_earlier_years(page, window, settle, qtbot):
    assert lists(page) == [["Fresh", "Slight", "Free"], ["Long"]]
    grid = next(view for view in page.alerts.lists.views if isinstance(view, TableView)).grid
    qtbot.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.visualRect(grid.model().index(0, 0)).center())
    settle()
    chart, series = chart_of(page.alerts.year.blocks)
    assert (window.context.project.area, chart.x.names[:6]) == ("Fresh", ("Oct", "Nov", "Dec", "Jan", "Feb", "Mar"))
    assert series["Local cases"].y == (6, 10, 20, 30, 40, 300)
    assert series["Earlier years"].y == LOCAL[9:] + LOCAL[:9]


def test_the_threshold_and_epidemic_years_are_chosen_saved_and_undone(page, window, settle, tmp_path):
    controls = page.alerts.controls
    controls.threshold.choose("fixed")
    controls.fixed_count.setValue(250)
    settle()
    assert lists(page) == [["Fresh", "Free"]]
    controls.threshold.choose("quartile")
    settle()
    for year in ("2020", "2019"):
        next(action for action in controls.years.menu().actions() if action.text() == year).trigger()
        settle()
    assert "five earlier years" in " ".join(page.alerts.lists.sentences)
    controls.still_coming.click()
    saved = window.context.project
    assert window.files.save_to(tmp_path / "a.mplan")
    assert window.files.open(tmp_path / "a.mplan")
    assert window.context.project.months == saved.months
    assert saved.months.epidemic_years == (2019, 2020)


def test_adding_the_next_month_ends_the_mark_and_one_button_writes_the_bulletin(page, window, settle, tmp_path):
    page.alerts.controls.still_coming.click()
    settle()
    assert page.alerts.found.result.counts.still_coming
    window.context.ask_open_paths = lambda *_: [write_province(tmp_path / "april.csv", 76, since=75)]
    page.findChild(QAbstractButton, "add returns").click()
    settle()
    window.page("data").preview.accept()
    settle()
    window.show_page("months")
    settle()
    assert not page.alerts.controls.still_coming.isChecked()
    window.context.ask_save_path = lambda title, name, kinds: tmp_path / f"{name}.pdf"
    page.findChild(QAbstractButton, "bulletin pdf").click()
    settle()
    front, _back = pdf_pages((tmp_path / "Malaria bulletin, April 2021.pdf").read_bytes())
    assert squeezed("No area has an alert (April 2021).") in front


def test_the_season_takes_rainfall_and_a_small_area_is_guided_by_the_province(page, window, settle, tmp_path):
    tab = page.tabs.open(SEASON)
    tab.add_rainfall(write_rows(tmp_path / "r.csv", "Year,Month,Rainfall", [(2019, m, 100) for m in range(1, 13)]))
    settle()
    assert chart_of(tab.findings.blocks.blocks)[1]["Rainfall"].y == pytest.approx([1 / 12] * 12)
    window.header.area.choose("Free")
    tab.scope.choose("area")
    settle()
    assert "at least 24 cases, and the data have 2. Plan by the season of all areas" in tab.findings.blocks.sentences[0]
    tab.add_rainfall(write_rows(tmp_path / "few.csv", "Year,Month,Rainfall", [(2019, m, 100) for m in range(1, 5)]))
    settle()
    assert "twelve months" in window.notices.notice.text
    tab.remove.click()
    settle()
    assert "Rainfall" not in chart_of(tab.findings.blocks.blocks)[1]


def test_the_outlook_follows_the_chosen_area(page, settle):
    tab = page.tabs.open(OUTLOOK)
    tab.scope.choose("area")
    settle()
    chart, series = chart_of(tab.findings.blocks.blocks)
    assert (chart.title, chart.x.names[-3]) == ("The next months in Calm", "Apr 2021")
    assert series["Outlook"].low[0] <= LOCAL[3] <= series["Outlook"].high[0]


def test_a_list_is_judged_in_weeks_from_the_day_chosen_at_its_import(window, settle, tmp_path):
    window.open_paths([write_list(tmp_path / "list.csv", LISTED_DAYS)])
    settle()
    window.page("data").preview.week_start.choose(5)
    settle()
    window.page("data").preview.accept()
    page = window.show_page("months")
    settle()
    page.alerts.controls.unit.choose("week")
    settle()
    assert page.alerts.found.result.counts.grid.first.strftime("%w") == "6"
    assert not window.header.model.isVisible()
