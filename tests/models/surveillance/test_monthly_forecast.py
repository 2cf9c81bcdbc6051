import numpy as np
import pytest

from malaria_planner.models.surveillance.forecast_record import record_of
from malaria_planner.models.surveillance.monthly_forecast import _quantile, forecast_months
from tests.models.surveillance.districts import District


def wandering_province(areas, months, seed):
    """A shared season, and levels that wander."""
    random = np.random.default_rng(seed)
    level = random.uniform(1, 5, (areas, 1)) + np.cumsum(random.normal(0, 0.2, (areas, months)), axis=1)
    return random.poisson(np.exp(level + 0.7 * np.cos(2 * np.pi * np.arange(months) / 12))).astype(float)


@pytest.mark.parametrize("counts", [wandering_province(25, 96, 0), District(15).draw(25, np.random.default_rng(0))[0]])
@pytest.mark.parametrize("ahead", [1, 3])
def test_it_beats_the_best_yardstick_with_bands_that_hold_nine_in_ten(counts, ahead):
    record = record_of(forecast_months(counts), ahead, months_before=48)
    assert record.error < 0.93 * min(record.yardsticks.values())
    assert 0.85 <= record.inside_band <= 0.95


@pytest.mark.parametrize("known", [24, 31, 50])
def test_no_forecast_can_see_a_later_month(known):
    counts = wandering_province(5, 60, 1)
    counts[1, :20], counts[2, 28:33] = np.nan, np.nan
    whole, cut = forecast_months(counts), forecast_months(counts[:, :known])
    assert np.isfinite(cut.median[:, 0, -1]).all()
    for part in ("median", "low", "high"):
        np.testing.assert_array_equal(getattr(whole, part)[:, :, :known], getattr(cut, part))
    np.testing.assert_array_equal(whole.filled[:, :known], cut.filled)


def test_a_small_area_takes_the_season_of_the_province():
    season = np.exp(1.2 * np.cos(2 * np.pi * np.arange(69) / 12))  # it ends three months before a peak
    counts = np.vstack([np.round(np.outer([40, 70, 100], season)), np.full(69, np.nan)])
    counts[-1, -12:] = np.round(3 * season[-12:])
    with_province = forecast_months(counts).band(3, 3).median
    assert with_province == pytest.approx(3 * season[8 + 3], rel=0.25)


def test_years_of_zeros_foretell_none_and_a_silent_area_has_no_forecast():
    counts = wandering_province(3, 72, 2)
    counts[0, 12:], counts[1, 60:] = 0, np.nan
    found = forecast_months(counts)
    assert (found.band(0, 3).high, found.band(1, 1), found.band(2, 1, made_at=22)) == (0, None, None)


def test_the_years_total_holds_the_reported_months_and_estimates_the_rest():
    counts = np.full((1, 45), 100.0)
    counts[0, 40] = np.nan
    found = forecast_months(counts)
    total = found.total(0, 36, 48)
    assert 1000 < total.low < 1200 < total.high < 1500
    assert total.median == pytest.approx(1200, rel=0.02)
    assert found.total(0, 36, 48, at_least=900).low > 1900


def test_the_quantiles_are_those_of_a_poisson_count_with_a_lognormal_mean():
    random = np.random.default_rng(3)
    for mean, variance in [(0.2, 0.5), (2, 0.3), (9, 0.05), (40, 0.6), (3000, 0.01)]:
        draws = random.poisson(mean * np.exp(random.normal(0, variance**0.5, 100_000)))
        found = [_quantile(np.log([mean]), np.array([variance]), z)[0] for z in (-1.6449, 0, 1.6449)]
        assert found == pytest.approx(np.quantile(draws, [0.05, 0.5, 0.95]), abs=1, rel=0.03)


def test_the_yardsticks_have_the_errors_worked_out_by_hand():
    record = record_of(forecast_months(np.array([[9.0, 99] * 18])), 1)
    assert record.forecasts == 12
    assert record.yardsticks["last_month"] == pytest.approx(np.log(10))
    assert record.yardsticks["last_three_months"] == pytest.approx((np.log(70 / 10) + np.log(100 / 40)) / 2)
    assert (record.best_yardstick, record.is_worse) == ("same_month_last_year", True)
