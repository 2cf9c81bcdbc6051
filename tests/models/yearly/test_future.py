"""What the fit learns from an area's steadiness, its months and its neighbours, and what it projects."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from malaria_planner.models.ensemble import project
from malaria_planner.models.yearly import signals
from malaria_planner.models.yearly.backtest import backtest_yearly
from malaria_planner.models.yearly.constants import CONSTANTS
from malaria_planner.models.yearly.counts import count_band
from malaria_planner.models.yearly.drift import t_density, t_quantiles
from malaria_planner.models.yearly.fit import fit_yearly
from malaria_planner.models.yearly.neighbours import neighbours_of_each
from malaria_planner.models.yearly.record import YearSoFar
from malaria_planner.models.yearly.trend import outbreak_years
from tests.models.yearly.simulated import forecast, holds, relapsing_model, typed

STEADY, ERRATIC = [1000, 1050, 980, 1020, 950, 1000], [1000, 250, 1500, 400, 3000, 1000]
RAINY_SEASON = (4, 6, 10, 20, 25, 15, 8, 4, 2, 2, 2, 2)


def next_year(record):
    return forecast(record, fit_yearly(record).ensemble, record.years[-1].year + 1, record.years[-1].imported)


def width(band):
    return np.log(band.high / band.low)


def among(record, local, count=10):
    areas = {"own": record.years} | dict.fromkeys(range(count), typed(local, [0] * len(local)).years)
    return replace(record, neighbours=neighbours_of_each(areas)["own"])


def with_months(record, last):
    patterns = [RAINY_SEASON] * (len(record.years) - 1) + [last]
    years = (
        replace(y, months=tuple(y.local * np.divide(p, sum(p)))) for y, p in zip(record.years, patterns, strict=True)
    )
    return replace(record, years=tuple(years))


def test_the_closed_forms_are_students_t():
    assert t_quantiles(200) == pytest.approx(stats.t.ppf((np.arange(200) + 0.5) / 200, 4), abs=1e-9)
    assert t_density(np.array([-9.0, 0, 1]), 0.4) == pytest.approx(stats.t.pdf([-9, 0, 1], 4, scale=0.4))


def test_bands_are_narrower_where_the_area_or_its_neighbours_have_been_steady():
    steady, erratic = typed(STEADY, [100] * 6), typed(ERRATIC, [100] * 6)
    alone = next_year(steady)
    assert 500 < alone.low < 1000 < alone.high < 2000
    assert width(next_year(erratic)) > 1.5 * width(alone)
    assert width(next_year(among(steady, STEADY))) < width(alone) < width(next_year(among(steady, ERRATIC)))


def test_an_area_is_not_its_own_neighbour_and_later_years_are_not_read():
    record = typed(STEADY, [100] * 6)
    assert among(record, STEADY, count=0).neighbours == ()
    falling = [3200, 1600, 800, 400, 200, 100]
    moved = signals.neighbours_movement(among(record, falling, count=100), CONSTANTS)
    assert moved == pytest.approx(np.log(0.5), rel=0.03)
    assert signals.neighbours_movement(among(record, [*falling, 9000], count=100), CONSTANTS) == moved


def test_a_late_rise_raises_the_forecast_and_the_usual_season_does_not():
    record = typed(STEADY, [100] * 6)
    usual, plain = next_year(with_months(record, RAINY_SEASON)).median, next_year(record).median
    assert usual == pytest.approx(plain, rel=0.3)
    assert next_year(with_months(record, (*RAINY_SEASON[:9], 4, 8, 12))).median > 1.5 * usual


@pytest.mark.parametrize(("months", "local", "total"), [(6, 800, 1000), (6, 8000, 10_000), (11, 98, 100)])
def test_a_year_in_progress_is_forecast_from_its_months_and_the_season(months, local, total):
    record = with_months(typed(STEADY, [100] * 6), RAINY_SEASON)
    fit = fit_yearly(replace(record, so_far=YearSoFar(2016, months, local, 100 * months / 12)))
    band = count_band(project(fit.ensemble, 1).reported("local")[0])
    assert band.median == pytest.approx(total, rel=0.12)
    assert width(band) < 0.45


def test_late_in_the_year_the_last_months_may_still_surprise():
    """Where whole years swing fourfold, one month may well be half or double the others."""
    record = with_months(typed(ERRATIC, [100] * 6), (1,) * 12)
    fit = fit_yearly(replace(record, so_far=YearSoFar(2016, 11, 1100, 92)))
    december = count_band(project(fit.ensemble, 1).reported("local")[0] - 1100)
    assert 0 <= december.low < december.median / 2
    assert december.high > 2 * december.median


@pytest.mark.parametrize(("local", "imported"), [(12, 40), (300, 500), (5000, 20)])
def test_a_steady_area_is_not_promised_elimination(local, imported):
    tenth = project(fit_yearly(typed([local] * 6, [imported] * 6, 1e7)).ensemble, 10).reported("local")[-1]
    assert local / 1.6 < np.median(tenth) < local * 1.6
    assert np.mean(tenth == 0) < (0.15 if local < 100 else 0.02)


def test_cabo_verdes_2017_is_an_outbreak_that_grows_unless_it_is_answered():
    # World Malaria Report 2023, annex 4I
    local, imported = [7, 1, 22, 26, 7, 49, 423, 2, 0], [29, 35, 24, 20, 20, 28, 23, 18, 39]
    record = typed(local, imported, 140_000, years=range(2011, 2020))
    assert [year.year for year in outbreak_years(fit_yearly(record))] == [2017]
    fit = fit_yearly(record.first(7))
    answered, unanswered = (project(each, 5).expected["local"] for each in (fit.ensemble, fit.unanswered))
    assert (answered[0] == unanswered[0]).all()
    assert np.median(unanswered[-1]) > 1.5 * np.median(answered[-1])


def test_a_model_with_local_cases_but_no_transmission_is_fitted_from_its_declaration():
    model = relapsing_model()
    relapses_only = fit_yearly(replace(typed([0, 1, 0, 0, 1], [200] * 5), model=model))
    assert relapses_only.rc.median < 0.05
    assert np.isfinite(project(relapses_only.ensemble, 2).reported("local")).all()
    (found,) = backtest_yearly(replace(typed([400] * 5, [200] * 5), model=model))
    assert holds(found.local, 400)
    assert found.local.median == pytest.approx(400, rel=0.2)
