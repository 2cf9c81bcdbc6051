from dataclasses import replace

import pytest

from malaria_planner.app.project import Project
from malaria_planner.app.project.climate_settings import ClimateSettings, Month
from malaria_planner.app.reports.exploring import exploration_of, trial_of
from tests.projects import example_project


def in_climate(**settings):
    return replace(Project.of_preset("climate"), climate=ClimateSettings(**settings))


def test_twelve_equal_months_are_a_constant_climate():
    normals = tuple(Month(number, 20, 10) for number in range(1, 13))
    run = exploration_of(in_climate(use="normals", normals=normals)).run
    # A separate implementation's figures for a constant 20 °C and 10 mm.
    assert (run.series["IV"][-1], run.series["MA"][-1]) == pytest.approx((278446.59, 991910.12), rel=1e-5)


def test_a_series_runs_month_by_month_and_then_on_its_monthly_averages():
    series = (Month(1, None, 4, 2010), Month(2, None, 9, 2010), Month(1, None, 8, 2011))
    schedule = trial_of(in_climate(use="series", series=series)).setup.schedule
    assert [(change.time, change.values) for change in schedule[:3]] == [
        (0, {"rainfall": 4}),
        (31, {"rainfall": 9}),
        (59, {}),
    ]
    assert [schedule[month].values["rainfall"] for month in (12, 13, 24)] == [8, 9, 6]


def test_the_sliders_move_every_month():
    project = in_climate(use="normals", normals=(Month(1, 20, 2), Month(2, 30, 6)))
    schedule = trial_of(project.with_explore(changes={"temperature": 27, "rainfall": 8})).setup.schedule
    assert [change.values for change in schedule[:2]] == [
        {"temperature": 22, "rainfall": 4},
        {"temperature": 32, "rainfall": 12},
    ]


def test_one_cold_month_is_warned_of():
    normals = (Month(1, 30), Month(2, 30), Month(7, 12))
    assert any(
        "outside the curves" in text for text in exploration_of(in_climate(use="normals", normals=normals)).run.warnings
    )


def test_a_fit_gives_the_observed_cases_through_real_seasons():
    normals = tuple(Month(number, 25, 6 if number < 5 else 0.5) for number in range(1, 13))
    project = example_project("kwazulu-natal").with_model("climate")
    run = exploration_of(replace(project, climate=ClimateSettings("normals", normals)).with_explore(until=730)).run
    assert run.totals["local"] == pytest.approx(2 * 74, rel=0.01)
