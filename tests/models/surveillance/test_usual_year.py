import numpy as np
import pytest

from malaria_planner.models.surveillance.usual_year import months_ahead, usual_year
from tests.models.surveillance.districts import District

SOUTHERN = np.array([30, 28, 14, 6, 3, 1, 1, 1, 2, 4, 12, 26.0])


def test_the_usual_year_survives_a_trend_an_epidemic_and_a_start_in_mid_year():
    cases = 10 * np.tile(SOUTHERN, 9) * np.exp(-0.02 * np.arange(108))
    cases[42:54] *= 5
    year = usual_year(cases[4:], first_month=4)
    assert year.shares == pytest.approx(SOUTHERN / SOUTHERN.sum(), abs=0.02)
    assert (year.is_clear, year.peak, year.high_season, year.second_peak) == (True, (11, 0, 1), (10, 11, 0, 1, 2), ())


def test_two_rainy_seasons_give_two_peaks():
    year = usual_year(np.tile([5, 5, 9, 40, 45, 9, 5, 5, 9, 36, 36, 9.0], 4), 0)
    assert (year.peak, year.second_peak) == ((3, 4), (9, 10))


@pytest.mark.parametrize(
    ("district", "least", "most"), [(District(20, -0.3, 0), 0, 0.04), (District(20, years=3), 0.95, 1)]
)
def test_a_season_is_found_where_there_is_one_and_not_elsewhere(district, least, most):
    cases, _mean = district.draw(100, np.random.default_rng(0))
    assert least <= np.mean([usual_year(row, 0).is_clear for row in cases]) <= most


def test_one_outbreak_is_no_season():
    cases = np.full(60, 5.0)
    cases[28:32] = 200
    assert not usual_year(cases, 0).is_clear


def test_too_few_months_or_cases_give_nothing():
    assert usual_year(np.tile(SOUTHERN, 2), 0)
    assert usual_year(np.tile(SOUTHERN, 2)[1:], 0) is None
    assert usual_year(np.tile(SOUTHERN > 20, 6).astype(float), 0) is None
    assert usual_year(np.full(40, np.nan), 0) is None


@pytest.mark.parametrize("lead", [-3, 0, 2])
def test_a_lead_is_found_across_the_turn_of_the_year(lead):
    local, imported = (usual_year(np.tile(np.roll(SOUTHERN, -shift), 4), 0) for shift in (0, lead))
    assert months_ahead(imported, local) == lead
