from datetime import date, timedelta

import numpy as np
import pytest

from malaria_planner.models.surveillance.period_grid import PeriodGrid, by_month


def test_weeks_from_monday_are_iso_weeks():
    grid = PeriodGrid("week", date(2008, 12, 29), 700)
    for index in range(grid.count):
        assert (grid.year(index), grid.number(index)) == grid.start(index).isocalendar()[:2]


def test_weeks_from_sunday_are_epidemiological_weeks():
    grid = PeriodGrid("week", date(2014, 12, 28), 60)  # CDC's calendar has it as week 53 of 2014
    assert [(grid.year(index), grid.number(index)) for index in (0, 1, 52, 53)] == [
        (2014, 53),
        (2015, 1),
        (2015, 52),
        (2016, 1),
    ]


def test_week_53_is_compared_with_week_52_where_a_year_has_no_more():
    grid = PeriodGrid("week", date(2013, 12, 30), 400)
    last = grid.index_of(date.fromisocalendar(2020, 53, 1))

    def before(index, years):
        return tuple(grid.start(grid.years_before(index, years)).isocalendar()[:2])

    assert [before(last, years) for years in (1, 5)] == [(2019, 52), (2015, 53)]
    assert [before(last + 1, years) for years in (1, 5, 6)] == [(2020, 1), (2016, 1), (2015, 1)]


def test_a_reporting_year_may_start_in_any_month():
    grid = PeriodGrid("month", date(2019, 5, 1), 24)
    assert [grid.year(index, year_start=7) for index in (1, 2, 13, 14)] == [2018, 2019, 2019, 2020]
    assert (grid.start(grid.first_of(2020, 7)), grid.end(9)) == (date(2020, 7, 1), date(2020, 2, 29))


@pytest.mark.parametrize("weekday", range(7))
def test_weeks_are_shared_among_months_by_their_days(weekday):
    weeks = PeriodGrid("week", date(2019, 12, 23) + timedelta(weekday), 16)
    months, cases = by_month(weeks, np.full((1, 16), 70.0))
    assert (months.first, cases.tolist()) == (date(2020, 1, 1), [[310, 290, 310]])


def test_a_missing_week_leaves_only_its_own_months_unknown():
    counts = np.full((1, 18), 7.0)
    counts[0, 4] = np.nan  # 29 January to 4 February
    _months, cases = by_month(PeriodGrid("week", date(2020, 1, 1), 18), counts)
    np.testing.assert_array_equal(cases, [[np.nan, np.nan, 31, 30]])
