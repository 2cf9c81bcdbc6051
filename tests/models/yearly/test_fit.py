from dataclasses import replace

import numpy as np
import pytest

from malaria_planner.base.numbers import Band
from malaria_planner.base.progress import Cancelled, Progress
from malaria_planner.models.ensemble import project
from malaria_planner.models.yearly.backtest import Forecast, Score, backtest_average, backtest_yearly
from malaria_planner.models.yearly.fit import fit_yearly
from malaria_planner.models.yearly.record import Assumptions
from malaria_planner.models.yearly.trend import trend_of
from tests.models.yearly.simulated import DELTA, biting_rate, forecast, holds, random_area, simulate, typed


def test_bands_hold_the_rc_that_made_the_data():
    rng, held = np.random.default_rng(1), []
    for scatter in (0.1, 0.2, 0.3):
        truth, record = random_area(rng, 8, wander=0.25, scatter=scatter)
        held += [holds(year.rc, rc) for year, rc in zip(fit_yearly(record).by_year, truth, strict=True)]
    assert np.mean(held) >= 0.8


def test_a_lasting_outbreak_is_recovered_and_projected_to_grow():
    whole = simulate([0.6] * 3 + [1.35] * 6, [300] * 9, 0.05, np.random.default_rng(2))
    record = whole.first(8)
    fit = fit_yearly(record)
    assert [year.rc.median for year in fit.by_year[1:]] == pytest.approx([0.6] * 2 + [1.35] * 5, rel=0.15)
    assert holds(fit.rc, 1.35)
    assert holds(fit.parameters["a"], biting_rate(1.35))
    assert fit.parameters["delta"].median == pytest.approx(DELTA, rel=0.15)
    assert record.model.rc(fit.setup.parameters) == pytest.approx(fit.rc.median)
    next_year = forecast(record, fit.ensemble, 2018, 300)
    assert next_year.median > 1.2 * record.years[-1].local
    assert holds(next_year, whole.years[-1].local)
    assert trend_of(record, fit).course == "rising"


@pytest.mark.parametrize(
    ("local", "imported", "population", "course"),
    [
        ([0] * 5, [40] * 5, 1e6, "absent"),
        ([0, 0, 0, 0, 600], [0] * 5, 1e6, "jumped"),
        ([100 * 1.6**year for year in range(9)], [0] * 9, 1e7, "growing"),
        ([300, 200, 250, 0, 0], [90] * 5, 1e6, "stopped"),
        ([400, 200, 90, 40, 15], [500] * 5, 1e6, "falling"),
        ([5e6, 5.2e6, 4.9e6, 5.1e6, 5e6], [0] * 5, 3e7, "level"),
    ],
)
def test_the_fit_follows_counts_from_none_to_millions(local, imported, population, course):
    record = typed(local, imported, population)
    fit = fit_yearly(record)
    assert all(holds(year.local, year.observed) for year in fit.by_year)
    assert trend_of(record, fit).course == course
    assert np.isfinite(project(fit.ensemble, 2).reported("local")).all()


def test_a_gap_is_bridged_with_a_wider_band():
    fit = fit_yearly(typed([100, 110, 95, 105], [200] * 4, years=[2010, 2011, 2013, 2014]))
    before, gap = fit.by_year[1:3]
    assert (gap.year, gap.observed) == (2012, None)
    assert gap.rc.low < before.rc.low < 1 / 3 < before.rc.high < gap.rc.high


def test_missed_local_infections_raise_rc_but_not_the_cases_forecast():
    record = typed([100] * 4, [200] * 4, assumptions=Assumptions(detected_local=0.5))
    fit = fit_yearly(record)
    assert fit.rc.median == pytest.approx(200 / (200 + 200), rel=0.1)
    assert forecast(record, fit.ensemble, 2014, 200).median == pytest.approx(100, rel=0.15)


def test_the_backtest_is_the_plain_fit_and_projection_and_never_sees_the_answer():
    record = typed([50, 80, 60, 70, 9000], [100, 120, 90, 110, 300], deaths=[1, 0, 2, None, 50])
    (found,) = backtest_yearly(record)
    earlier = replace(record, years=record.years[:4])
    assert found == Forecast(2014, 9000, forecast(earlier, fit_yearly(earlier).ensemble, 2014, 300), 70, found.draws)
    assert 1.3 * 70 < found.local.median < 3 * 70  # three times the imports, felt for part of the year


def test_the_average_years_backtest_passes_over_years_with_nothing_to_fit():
    found = backtest_average(typed([0, 0, 0, 0, 5, 6], [0, 0, 0, 0, 50, 60]))
    assert [one.year for one in found] == [2015]


def test_score():
    score = Score.of([Forecast(2020, 9, Band(19, 10, 30), 9, None), Forecast(2021, 0, Band(0, 0, 2), 3, None)])
    assert (score.error, score.same_as_last_year) == pytest.approx((np.log(2) / 2, np.log(4) / 2))
    assert score.inside_band == 1


def test_a_fit_can_be_cancelled():
    progress = Progress(lambda fraction, _message: progress.cancel())
    with pytest.raises(Cancelled):
        fit_yearly(typed([5] * 6, [9] * 6), progress)
