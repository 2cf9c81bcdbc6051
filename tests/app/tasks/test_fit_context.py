"""What the year-by-year fit is told beside an area's own years, and that no forecast sees what it should not."""

from dataclasses import astuple, replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

import malaria_planner as mp
from malaria_planner.app.api.fitting import open_to_fit
from malaria_planner.app.tasks.fit_context import with_context
from malaria_planner.app.tasks.fit_record import area_counts, record_of


def returns(months=64):
    """Made up: three areas by month from January 2015. Hill's local cases are the month's number."""
    rng, rows = np.random.default_rng(0), []
    for area in ("Hill", "Lake", "Town"):
        for at in range(months):
            local = at % 12 + 1 if area == "Hill" else rng.poisson(20)
            rows.append((area, 2015 + at // 12, at % 12 + 1, local, 5, 1, 100_000))
    return pd.DataFrame(rows, columns=["area", "year", "month", "local", "imported", "unclassified", "population"])


def record(table, still_coming=None, **options):
    project = open_to_fit(table, {"area": "Hill", "unclassified": "drop", **options}, None, one_area=True).project
    inputs = replace(project.fit_inputs, still_coming=still_coming)
    return with_context(inputs, record_of(inputs, area_counts(inputs)))


def test_months_follow_the_reporting_year():
    calendar, season = record(returns()), record(returns(), year_start=7)
    assert calendar.years[-1].months == pytest.approx(range(1, 13))
    assert astuple(calendar.so_far) == (2020, 4, 10, 20, None)
    assert season.years[-1].months == pytest.approx([*range(7, 13), *range(1, 7)])
    assert astuple(season.so_far) == (2019, 10, 67, 50, None)
    assert [year.year for year in calendar.neighbours] == list(range(2015, 2020))


def test_months_that_are_missing_still_coming_or_left_out_are_not_taken_for_quiet():
    table = returns()
    assert record(table[(table.year != 2020) | (table.month != 3)]).so_far.months == 2
    assert record(table, still_coming=date(2020, 4, 30)).so_far.months == 3
    assert record(returns(60), still_coming=date(2019, 12, 31)).years[-1].months == ()
    assert record(table, years="2015-2019").so_far is None


def test_the_year_in_progress_is_mentioned_with_either_method():
    table = returns()
    table.loc[table.year == 2020, "local"] = 100
    options = {"area": "Hill", "unclassified": "drop"}
    assert any("(400 in 4 months)" in text for text in mp.calibrate(table, method="yearly", **options).warnings)
    assert any("in 2020 are 400" in text for text in mp.calibrate(table, method="steady", **options).warnings)
    assert mp.calibrate(table, method="yearly", **options).to_dict()["recommended"] == "yearly"


def nearly_clear(kind, cases):
    """Made up: a local case in two of five years, then half a year with `cases` of this kind."""
    rows = [("Hill", 2015 + at // 12, at % 12 + 1, 0, int(at in (5, 42)), 1, 100_000) for at in range(66)]
    table = pd.DataFrame(rows, columns=["area", "year", "month", "introduced", "indigenous", "imported", "population"])
    table.loc[62, kind] = cases
    return table


def planned(table, method):
    found = mp.plan(table, method=method, cut_imports=1, horizon=4).to_dict()
    return [scenario["years"] for scenario in found["scenarios"]]


@pytest.mark.parametrize("method", ["yearly", "steady"])
def test_cases_already_counted_stay_in_the_year_and_end_its_chance_of_none(method):
    for years in planned(nearly_clear("indigenous", 3), method):
        assert (years[0]["local"]["low"], years[0]["p_no_local"], years[2]["p_no_indigenous_3y"]) == (3, 0, 0)
        assert min(years[1]["p_no_local"], years[3]["p_no_indigenous_3y"]) > 0
    _usual, no_imports = planned(nearly_clear("introduced", 3), method)
    assert no_imports[0]["imported"] == {"median": 6, "low": 6, "high": 6}
    assert no_imports[0]["p_no_local"] == 0 < no_imports[2]["p_no_indigenous_3y"]


def test_clear_months_raise_the_chance_of_a_clear_year():
    table = nearly_clear("indigenous", 0)
    half, before = (planned(part, "steady")[0][0]["p_no_local"] for part in (table, table[:60]))
    assert before + 0.1 < half < before**0.4


@pytest.mark.parametrize("classified", [True, False])
def test_no_forecast_sees_local_cases_of_its_own_year_or_later_in_any_area(classified):
    def first_forecast(table):
        if classified:
            return mp.backtest(table, area="Hill").draws.loc["Hill", 2019]
        totals = table.assign(total=table.local + table.imported).drop(columns=["local", "imported", "unclassified"])
        return mp.backtest(totals, area="Hill", imported_share=0.3).draws.loc["Hill", 2019]

    table = returns()
    table.loc[(table.area == "Lake") & (table.year == 2017), ["local", "imported"]] = 0  # only unclassified cases
    later, earlier = table.copy(), table.copy()
    later.loc[later.year >= 2019, "local"] *= 9
    earlier.loc[(earlier.year == 2018) & (earlier.area == "Town"), "local"] *= 9
    assert first_forecast(later).equals(first_forecast(table))
    assert not first_forecast(earlier).equals(first_forecast(table))
