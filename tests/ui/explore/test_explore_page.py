import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from malaria_planner.models.catalogue import models
from tests.projects import example_project


@pytest.fixture
def page(window, settle):
    shown = window.show_page("explore")
    settle()
    return shown


def last_value(page, name):
    return page.live.small[name].plot.chart.series[-1].y[-1]


def test_typing_imports_redraws_every_compartment_against_the_baseline(page, settle, qtbot):
    page.controls.options.length.field.enter("2")
    field = page.controls.form.rows["K1"].field
    field.selectAll()
    qtbot.keyClicks(field, "240")
    qtbot.keyClick(field, Qt.Key.Key_Return)
    settle()
    # A separate implementation's figures.
    expected = {
        "S": 2629915.6,
        "Eh": 9.1858797,
        "Ih": 138.46929,
        "R": 115.91075,
        "V": 62399919,
        "Ev": 19.210221,
        "Iv": 54.775995,
    }
    assert {name: last_value(page, name) for name in page.live.small} == pytest.approx(expected)
    assert page.live.large.plot.chart.series[0].y[-1] == pytest.approx(257.46497)
    assert "138 people infectious at the end (baseline 257)" in page.live.outcome.text()


def test_after_many_quick_moves_the_last_one_is_shown(page, settle):
    slider = page.controls.form.rows["K1"].slider
    for position in range(200, -1, -4):
        slider.setValue(position)
    settle()
    assert page.live.result.exploration.run.totals["imported"] == 0


def test_a_curve_that_hardly_moves_is_drawn_again_only_when_the_drag_ends(page, settle):
    slider = page.controls.form.rows["K1"].slider
    slider.setSliderDown(True)
    for position in (150, 20):
        slider.setValue(position)
        settle()

    def is_exact(name):
        return page.live.small[name].plot._marks[-1].top[-1] == last_value(page, name)

    assert [name for name in page.live.small if not is_exact(name)] == ["V"]
    slider.setSliderDown(False)
    settle()
    assert is_exact("V")


def test_axes_hold_during_a_drag_unless_a_curve_leaves_them(page, settle):
    slider, plot = page.controls.form.rows["K1"].slider, page.live.large.plot
    slider.setSliderDown(True)
    slider.setValue(slider.maximum())
    settle()
    widened = plot.y_range
    assert widened[1] > last_value(page, "Ih") > 700
    slider.setValue(10)
    settle()
    assert plot.y_range == widened
    slider.setSliderDown(False)
    assert plot.y_range[1] < 300


def test_spraying_scales_its_rates_and_says_what_it_rests_on(window, page, settle):
    (dial,) = page.controls.form.dials.values()
    dial.field.enter("7,5")
    settle()
    assert window.context.project.explore.changes == pytest.approx({"gamma1": 0.03, "gamma2": 0.03})
    assert "nominal guesses" in page.live.caution.text()


def test_a_value_out_of_range_is_marked_and_changes_nothing(window, page):
    field = page.controls.form.rows["b"].field
    field.enter("140")
    assert "at most 100" in field.problem
    assert window.context.project.explore.changes == {}


def test_impossible_values_give_a_message_in_place_of_the_plots_until_undone(window, page, settle):
    window.header.model.choose("climate")
    settle()
    page.controls.form.rows["p"].field.enter("90")
    settle()
    assert "more than 100%" in page.live.problem.text()
    assert not page.live.large.isVisible()
    window.menus.undo.trigger()
    settle()
    assert page.live.large.isVisible()
    assert page.controls.form.rows["p"].field.text() == "20"


def test_every_model_gets_its_form_and_plots(window, page, settle):
    for name, model in models().items():
        window.header.model.choose(name)
        settle()
        assert list(page.live.small) == list(model.compartment)
        assert list(page.controls.form.rows) == list(model.parameter)


def test_the_start_state_can_be_typed(page, settle):
    page.controls.options.start.choose("typed")
    page.controls.options.values["Ih"].field.enter("5000")
    settle()
    assert page.live.large.plot.chart.series[0].y[0] == 5000


def test_pointing_at_one_plot_reads_off_them_all_and_a_click_enlarges(page, qtbot):
    plot = page.live.small["Iv"].plot
    qtbot.keyClick(plot, Qt.Key.Key_Right)
    assert "Baseline: 257" in page.live.large.plot.readout.text()
    assert page.live.small["Ev"].plot.readout.text() == "35.7"
    qtbot.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton)
    assert page.live.large.plot.chart.title == "Infectious mosquitoes (Iv)"


def test_a_wheel_turn_changes_no_value(window, page):
    before = window.context.project
    for widget in (page.controls.form.rows["K1"].slider, page.controls.start_from, window.header.model):
        turn = QWheelEvent(
            QPointF(5, 5), QPointF(5, 5), QPoint(), QPoint(0, -120), Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False
        )
        QApplication.sendEvent(widget, turn)
    assert window.context.project is before


def test_data_become_the_baseline_on_calendar_years(window, page, settle):
    window.context.edit(example_project("kwazulu-natal"), "example")
    settle()
    assert page.controls.start_from.currentText() == "Fitted to KwaZulu-Natal"
    assert page.live.large.plot.chart.series[0].x[0] == 2018
    assert last_value(page, "Ih") == pytest.approx(257.91639)


def test_changes_can_be_kept_as_a_scenario_and_reset(window, page, settle):
    page.controls.form.rows["K1"].field.enter("0")
    page.controls.keep.click()
    page.controls.reset.click()
    project = window.context.project
    assert project.plan.scenarios[project.model_name][-1].name == "From Explore"
    assert project.explore.changes == {}


def test_climate_normals_are_typed_as_monthly_totals_and_series_are_imported(window, page, settle, tmp_path):
    window.header.model.choose("climate")
    climate = page.controls.climate
    climate.use.choose("normals")
    climate.rainfalls[0].enter("155")
    assert window.context.project.climate.normals[0].rainfall == 5
    path = tmp_path / "rain.csv"
    path.write_text("year,month,rainfall (mm a month)\n" + "".join(f"2021,{month},280\n" for month in range(1, 13)))
    climate.import_series(path)
    settle()
    assert page.live.result.exploration.trial.setup.schedule[1].values == {"rainfall": 10}
