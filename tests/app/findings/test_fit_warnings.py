"""Findings that could mislead carry their warning wherever they are shown. All figures are made up."""

from dataclasses import replace

import numpy as np
import pytest

import malaria_planner
from malaria_planner.app.findings.fit_results import estimates_table
from malaria_planner.app.findings.live_run import run_cautions
from malaria_planner.app.findings.parameters import climate_table
from malaria_planner.app.findings.scenario_warnings import plan_warnings, rc_warnings
from malaria_planner.app.project.climate_settings import ClimateSettings, Month
from malaria_planner.app.reports.calibration import calibration_blocks
from malaria_planner.app.reports.exploring import baseline_of, exploration_of
from malaria_planner.app.reports.plans import comparison_of
from malaria_planner.app.tasks.all_areas import AreaSummary
from malaria_planner.app.tasks.calibration import calibrate
from malaria_planner.models.ensemble import project as projected
from tests.app.fit_projects import example, project_of, rows, words

OUTBREAK = rows(local=[28, 31, 25, 27, 30, 26, 420], imported=[100] * 6 + [105])
STEADY = rows(local=[60, 55, 62], imported=[240, 250, 230])


def test_a_long_slow_fall_is_not_called_up_and_down():
    falling = project_of(rows(local=[400, 335, 280, 235, 195, 165, 137, 114, 95], imported=[0] * 9))
    assert calibrate(falling.fit_inputs).trend.course == "shrinking"
    assert "from 400 in 2015 to 95 in 2023" in words(calibration_blocks(falling))


def test_a_return_after_a_long_fall_is_called_a_rise():
    back = project_of(rows(local=[1040, 690, 380, 300, 290, 360, 550], imported=[200, 130, 100, 110, 160, 250, 380]))
    _figures, leading, *_rest = calibration_blocks(back)
    assert "risen year after year, from 290 in 2019 to 550 in 2021" in leading.text


def test_the_province_and_calibrate_give_one_rc():
    falling = project_of(rows(local=[400, 335, 280, 235, 195, 165, 137], imported=[100] * 7))
    fit = calibrate(falling.with_method("yearly").fit_inputs)
    assert AreaSummary.of(fit).rc_by_year[2021] == fit.estimate.rc != fit.estimate.by_year[-1].rc


def test_smoothing_never_hides_an_outbreak_in_the_last_year():
    project = project_of(rows(local=[8, 0, 1, 2, 0, 0, 236], imported=[75, 27, 14, 15, 7, 13, 15]))
    shown = AreaSummary.of(calibrate(project.fit_inputs)).rc_by_year[2021]
    blocks = calibration_blocks(project)
    rc, imported, *_others = blocks[0].figures
    assert shown.low > 1
    assert (rc.value, imported.value) == (f"{shown.median:.2f}", "6%")
    assert "too soon to say whether malaria would fade out" in words(blocks)
    plan = comparison_of(project)
    usual = plan.rows[0]
    assert plan.rc(usual).median == pytest.approx(np.median(usual.outlook.projection.rc[0]), rel=0.05)


def test_the_reported_share_and_the_last_years_own_rc_are_given():
    said = words(calibration_blocks(project_of(OUTBREAK)))
    assert "In 2021, 20% of reported cases were imported." in said
    assert "in 2021 itself it reached" in said


def test_a_poor_fit_is_named_in_plans_and_runs(tmp_path):
    assert "fits poorly" in words(plan_warnings(comparison_of(project_of(OUTBREAK).with_method("steady"))))
    path = tmp_path / "made up.csv"
    path.write_text("Year,Local,Imported\n" + "".join(f"{row.year},{row.local},{row.imported}\n" for row in OUTBREAK))
    for command in ("simulate", "analyse"):
        warnings = " ".join(malaria_planner.run(command, path, "--population", 500_000)["warnings"])
        assert "fits poorly" in warnings
        assert "year-by-year fit follows" in warnings


def test_stopping_spraying_in_an_outbreak_is_never_given_a_lower_rc_than_carrying_on():
    comparison = comparison_of(project_of(rows(local=[30, 90, 300, 900, 2600], imported=[20] * 5)))
    stopped = next(row for row in comparison.rows if row.scenario.name == "Spraying stopped")
    highest = np.median(stopped.outlook.projection.rc, axis=1).max()
    assert highest > np.median(comparison.rows[0].outlook.projection.rc[0]) > 1
    assert f"“Spraying stopped” takes Rc further above 1, to {highest:.3g}" in words(rc_warnings(comparison))


def test_reported_cases_and_infections_are_told_apart():
    project = project_of(STEADY, detected_local=0.25)
    said = words(calibration_blocks(project))
    assert "80% of cases are imported" in said
    assert "Of all infections, detected or not, 50% are imported." in said
    assert "all infections, detected or not" in words(run_cautions(exploration_of(project)))


def test_a_short_series_says_that_it_shows_no_trend():
    project = project_of(STEADY)
    assert "five separate years" in words(calibration_blocks(project), "warning")


def test_common_malaria_is_beyond_the_model():
    common = project_of(rows(local=[30_000], imported=[50]))
    assert "60 local cases per 1,000" in words(calibration_blocks(common), "warning")
    assert "suits low transmission" not in words(calibration_blocks(project_of(STEADY)))


def test_the_papers_climate_is_not_passed_off_as_the_areas():
    project = project_of(STEADY).with_model("climate")
    assert "the paper's: 25 °C and 30 mm a day" in words(calibration_blocks(project), "warning")
    normals = tuple(Month(number, 20 + number / 2, 3.0) for number in range(1, 13))
    own = replace(project, climate=ClimateSettings(use="normals", normals=normals))
    assert "the paper's" not in words(calibration_blocks(own), "warning")
    assert climate_table(own.model, own.baseline_inputs.months)[0].rows[1] == ("February", 21, 3)


def test_indigenous_cases_are_never_drawn_above_local_ones():
    projection = projected(baseline_of(example("eswatini")).ensemble, 3)
    assert (projection.reported("indigenous") <= projection.reported("local")).all()


def test_fitted_values_are_numbers():
    table = estimates_table(calibrate(example("eswatini").with_method("steady").fit_inputs))
    assert [row[1].median for row in table.rows] == pytest.approx(
        [0.6421324, 0.6421324**0.5, 1.8146992e-7, 4.3306772e-5]
    )
