from datetime import date

import numpy as np
import pytest

from malaria_planner.models.surveillance.alert_rules import THRESHOLD_NAMES, AlertRule, judge
from malaria_planner.models.surveillance.period_grid import PeriodGrid
from tests.models.surveillance.districts import District, alert_rates

# Machala, Ecuador, January 2003 to May 2008 (Fletcher and others 2020).
MACHALA = [
    *(91, 64, 72, 41, 20, 40, 27, 16, 23, 23, 22, 23),
    *(14, 13, 28, 10, 14, 23, 8, 10, 4, 3, 6, 4),
    *(4, 4, 3, 5, 7, 4, 2, 2, 2, 2, 1, 4),
    *(2, 4, 4, 0, 3, 2, 0, 2, 2, 0, 1, 5),
    *(0, 2, 3, 7, 9, 2, 3, 3, 0, 3, 2, 2),
    *(1, 6, 10, 12, 10),
]
APRIL_2008 = 63


def judged(cases, periods=None, **rule):
    counts = np.array([cases], dtype=float)
    grid = PeriodGrid("month", date(2003, 1, 1), len(cases))
    return judge(AlertRule(**rule), grid, counts, periods or range(len(cases)))


@pytest.mark.parametrize(
    ("name", "value"), [("quartile", 10), ("mean-2sd", 45.18), ("c-sum", 15.07), ("c-sum-sd", 52.79)]
)
def test_whos_thresholds_have_their_values_for_machala(name, value):
    found = judged(MACHALA, [APRIL_2008], threshold=name)
    assert found.threshold[0, 0] == pytest.approx(value, abs=0.005)
    assert found.alert[0, 0] == (name == "quartile")


def test_the_default_sees_machalas_return_by_march_after_a_long_decline():
    assert judged(MACHALA, range(APRIL_2008 - 3, APRIL_2008 + 2)).alert[0, [0, 2, 3, 4]].tolist() == [0, 1, 1, 1]


def test_a_count_at_the_threshold_is_no_alert():
    assert judged([4, 5, 6], threshold="fixed", fixed_count=5).alert.tolist() == [[False, False, True]]
    assert not judged([7] * 80, threshold="c-sum-sd").alert.any()


def test_an_older_year_stands_in_for_an_epidemic_year_or_a_missing_return():
    cases = np.repeat([1.0, 2, 3, 4, 500, 6, 7, 8], 12)
    assert judged(cases, [90], threshold="c-sum").threshold[0, 0] == (3 + 4 + 500 + 6 + 7) / 5
    assert judged(cases, [90], threshold="c-sum", left_out_years=(2007,)).threshold[0, 0] == (2 + 3 + 4 + 6 + 7) / 5
    cases[78] = np.nan
    assert judged(cases, [90], threshold="quartile", left_out_years=(2007,)).threshold[0, 0] == 4


@pytest.mark.parametrize(("name", "months"), [("expected", 12), ("quartile", 60), ("c-sum", 61), ("fixed", 0)])
def test_each_threshold_starts_when_its_history_is_long_enough(name, months):
    assert np.isnan(judged([9] * 70, threshold=name).threshold[0]).tolist() == [True] * months + [False] * (70 - months)


@pytest.mark.parametrize("name", THRESHOLD_NAMES)
def test_a_case_after_a_year_with_none_is_always_an_alert(name):
    after_year, after_less = ([50] * 70 + [0] * quiet + [1] for quiet in (12, 11))
    assert judged(after_year, [82], threshold=name, fixed_count=9).alert[0, 0]
    assert not judged(after_less, [81], threshold=name).first_case[0, 0]


def test_missing_returns_do_not_make_a_year_with_none():
    assert not judged([3] * 20 + [np.nan] * 12 + [1]).first_case.any()
    assert not judged([0] * 11 + [1]).first_case.any()


def test_runs_of_zeros_are_quiet_and_a_cluster_among_them_is_not():
    cases = np.zeros(80)
    cases[[30, 70, 79]] = 1, 1, 4
    assert np.flatnonzero(judged(cases).alert).tolist() == [30, 70, 79]


def test_earlier_outbreaks_hardly_raise_the_default():
    quiet, _mean = District(20).draw(60, np.random.default_rng(0))
    loud = quiet.copy()
    loud[:, 58:61] *= 6
    loud[:, 70:73] *= 6
    limits = [judge(AlertRule(), District(20).grid, cases, [83]).threshold for cases in (quiet, loud)]
    assert np.median(limits[1] / limits[0]) == pytest.approx(1, abs=0.1)


def test_the_default_alerts_in_few_quiet_months_and_catches_more_outbreaks_than_mean_plus_2_sd():
    districts = [District(cases, trend) for cases in (3, 40) for trend in (0, -0.25)]
    default, who = (np.array([alert_rates(one, name, 200) for one in districts]) for name in ("expected", "mean-2sd"))
    assert default[:, 0].max() <= 0.06
    assert default[:, 1].mean() > who[:, 1].mean() + 0.15


@pytest.mark.parametrize("district", [District(20, years=1.25), District(60, -0.1, years=3, unit="week")])
def test_the_default_works_on_a_short_history_and_on_weeks(district):
    false, caught = alert_rates(district, "expected", 60)
    assert false <= 0.06
    assert caught > 0.5


@pytest.mark.parametrize("unit", ["month", "week"])
@pytest.mark.parametrize("name", THRESHOLD_NAMES)
def test_no_threshold_can_see_its_own_period_or_a_later_one(name, unit):
    district, random = District(10, -0.1, unit=unit), np.random.default_rng(1)
    cases, now = district.draw(3, random)[0], round(6 * district.a_year) - 1
    changed = cases.copy()
    changed[:, now:] = random.integers(0, 900, changed[:, now:].shape)
    periods, rule = range(now - 3, now + 1), AlertRule(name)
    whole, other = (judge(rule, district.grid, counts, periods).threshold for counts in (cases, changed))
    cut = judge(rule, PeriodGrid(unit, district.grid.first, now), cases[:, :now], periods).threshold
    assert np.isfinite(whole).all()
    assert whole.tolist() == other.tolist() == cut.tolist()


def test_wild_counts_always_get_a_threshold():
    random = np.random.default_rng(2)
    cases = np.floor(np.exp(random.normal(0, 4, (300, 40))) * (random.random((300, 40)) < random.random((300, 1))))
    found = judge(AlertRule(), PeriodGrid("month", date(2003, 1, 1), 40), cases, [12, 25, 39])
    assert (found.threshold >= 0).all()
