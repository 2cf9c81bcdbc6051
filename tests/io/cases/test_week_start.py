import datetime as dt
from collections import Counter

import pytest

import malaria_planner as mp
from malaria_planner.app.api.case_data import WEEKDAYS
from malaria_planner.app.api.sources import open_source
from malaria_planner.app.project.storage import save_project
from tests.monthly_returns import LISTED_DAYS, write_list, write_rows


def totals(*words):
    return {one["start"]: one["total"] for one in mp.run("read", *words, "--periods")["periods"] if one["total"]}


@pytest.mark.parametrize("weekday", range(7))
def test_a_list_is_counted_in_weeks_from_any_day_and_its_months_stay_exact(tmp_path, weekday):
    """The two files meet in the middle of a week, and the days pass the turn of a year with 53 weeks."""
    seam = LISTED_DAYS.index(dt.date(2020, 12, 30))
    files = write_list(tmp_path / "a.csv", LISTED_DAYS[:seam]), write_list(tmp_path / "b.csv", LISTED_DAYS[seam:])
    words = (*files, "--week-start", WEEKDAYS[weekday].title())
    weeks = Counter(str(day - dt.timedelta((day.weekday() - weekday) % 7)) for day in LISTED_DAYS)
    assert totals(*words, "--by", "week") == weeks
    assert totals(*words, "--by", "month") == Counter(str(day.replace(day=1)) for day in LISTED_DAYS)


def test_numbered_weeks_start_on_the_given_day(tmp_path):
    """The Americas' week 1 of 2015 began on 4 January, and ISO's on 29 December."""
    weeks = write_rows(tmp_path / "w.csv", "Year,Week,Total cases", [(2015, week, week) for week in range(1, 21)])
    assert [min(totals(weeks, *words)) for words in ([], ["--week-start", "sunday"])] == ["2014-12-29", "2015-01-04"]


def test_a_list_of_week_numbers_keeps_a_week_53_that_only_sunday_weeks_have(tmp_path):
    weeks = [(2014, 52)] * 9 + [(2014, 53)] * 8 + [(2015, 1)] * 7
    rows = [(f"P{at}", *week, "Local" if at % 2 else "Imported") for at, week in enumerate(weeks)]
    listed = write_rows(tmp_path / "l.csv", "Case ID,Year,Week,Classification", rows)
    assert totals(listed) == {"2014-12-21": 9, "2014-12-28": 8, "2015-01-04": 7}


def test_a_project_keeps_the_day_and_refuses_a_list_counted_from_another(tmp_path):
    first, later = write_list(tmp_path / "a.csv", LISTED_DAYS[:100]), write_list(tmp_path / "b.csv", LISTED_DAYS[100:])
    save_project(open_source(first, {"week_start": "sunday"}).project, saved := tmp_path / "p.mplan")
    periods = mp.run("alerts", saved, later, "--by", "week", "--count", "9")["periods"]
    assert {dt.date.fromisoformat(one["start"]).weekday() for one in periods} == {6}
    with pytest.raises(mp.PlannerError, match="weeks that start on Sunday"):
        mp.alerts([saved, later], week_start="monday")
    with pytest.raises(mp.PlannerError, match="Choose from: monday"):
        mp.alerts(first, week_start="7")
