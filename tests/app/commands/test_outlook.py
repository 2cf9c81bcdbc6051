import datetime as dt

import pytest

import malaria_planner as mp
from tests.io.reports.readers import squeezed
from tests.monthly_returns import LOCAL, write_province, write_rows, write_weeks


@pytest.fixture(scope="module")
def province(tmp_path_factory):
    return write_province(tmp_path_factory.mktemp("months") / "province.csv")


def of_area(rows, area):
    return [row for row in rows if row["area"] == area]


def test_a_steady_season_is_foretold_with_the_years_total(province):
    found = mp.run("outlook", province, "--years", "2015-2020")
    calm = of_area(found["forecasts"], "Calm")
    assert [(one["start"], one["ahead"]) for one in calm] == [("2021-01-01", 1), ("2021-02-01", 2), ("2021-03-01", 3)]
    assert [one["median"] for one in calm] == pytest.approx(LOCAL[:3], rel=0.08)
    assert all(one["low"] < one["median"] < one["high"] for one in calm)
    (total,) = of_area(found["year_totals"], "Calm")
    assert (total["year"], total["so_far"], total["median"]) == (2021, 0, pytest.approx(sum(LOCAL), rel=0.06))
    assert found["all_areas"]["year_total"]["median"] == pytest.approx(5 * sum(LOCAL), rel=0.06)


def test_the_total_is_for_the_reporting_year(province):
    (total,) = mp.run("outlook", province, "--area", "Calm", "--year-start", "7")["year_totals"]
    assert (total["year"], total["so_far"]) == (2020, sum(LOCAL[6:] + LOCAL[:3]))


def test_the_backtest_is_what_the_outlook_said_at_the_time(province, tmp_path):
    past = mp.run("backtest", province, "--monthly", "--area", "Calm")["forecasts"]
    assert (past[0]["start"], past[0]["ahead"], past[0]["observed"], len(past)) == ("2017-01-01", 1, 30, 51 + 50 + 49)
    then = mp.run("outlook", write_province(tmp_path / "then.csv", 41), "--area", "Calm")["forecasts"]
    assert len(then) == 3
    assert all(one | {"observed": LOCAL[4 + one["ahead"]]} in past for one in then)


def test_it_says_when_a_simple_rule_did_better(province):
    """These counts repeat exactly, so nothing can beat the same month last year."""
    assert "worse than the simple rule “Same month last year”" in mp.outlook(province, area="Calm").warnings[0]


def test_a_month_still_coming_in_is_foretold_and_never_below_its_count_so_far(province):
    frame = mp.outlook(province, still_coming=True, months=1).to_frame()
    assert frame.loc[("Calm", "2021-03-01"), "median"] >= 50
    assert frame.loc[("Fresh", "2021-03-01"), "low"] == 300


def test_a_missing_return_is_not_taken_as_zero(province):
    frame = mp.outlook(province, months=1).to_frame()
    assert frame.loc[("Late", "2021-04-01"), "median"] >= 0.9 * LOCAL[3]


def test_weeks_give_an_outlook_by_month(tmp_path):
    weeks = write_weeks(tmp_path / "weeks.csv", dt.date(2017, 12, 27), {"Hill": [70] * 160})  # to 19 January 2021
    found = mp.run("outlook", weeks)
    assert [one["start"] for one in found["forecasts"]] == ["2021-01-01", "2021-02-01", "2021-03-01"]
    assert [one["median"] for one in found["forecasts"]] == pytest.approx([310, 280, 310], rel=0.08)
    assert found["season"]["clear"] is False
    assert "no clear season" in mp.outlook(weeks).summary()


def test_the_weeks_of_a_month_under_way_count_towards_it(tmp_path):
    """Ten cases a day, and then thirty a day from 30 December to 26 January."""
    weeks = write_weeks(tmp_path / "weeks.csv", dt.date(2017, 12, 27), {"Hill": [70] * 157 + [210] * 4})
    found = mp.run("outlook", weeks)
    january, february, _march = found["forecasts"]
    assert found["year_totals"][0]["so_far"] == 26 * 30
    assert 26 * 30 + 5 * 10 < january["median"] <= 31 * 30
    assert january["low"] > 26 * 30
    assert february["median"] > 1.2 * 280
    assert mp.run("outlook", weeks, "--still-coming")["year_totals"][0]["so_far"] == 26 * 30


def test_the_season_gives_the_peak_the_lead_of_imports_and_rain_and_when_to_act(province, tmp_path):
    rain = [(2019, month + 1, 5 * LOCAL[(month + 1) % 12]) for month in range(12)]
    result = mp.outlook(
        province, years="2015-2020", rainfall=write_rows(tmp_path / "r.csv", "Year,Month,Rainfall", rain)
    )
    season = result.to_dict()["season"]
    assert season["shares"] == pytest.approx([cases / sum(LOCAL) for cases in LOCAL], abs=0.002)
    # Smoothed, the months run from 4 to 46, and January's 30 lies just over 60% of the way up.
    assert (season["peak_months"], season["imports_lead"], season["rain_leads"]) == ([1, 2, 3, 4], 2, 1)
    assert (season["spray_by"], season["screening_months"]) == (10, [11, 12, 1, 2])
    assert squeezed("Imported cases come about 2 months before local ones") in squeezed(result.summary())


def test_too_little_says_how_much_is_needed(province, tmp_path):
    with pytest.raises(mp.PlannerError, match=r"needs 24 whole months.* 15 months"):
        mp.outlook(province, years="2020-2021")
    with pytest.raises(mp.PlannerError, match="from 1 to 3"):
        mp.outlook(province, months=4)
    with pytest.raises(mp.PlannerError, match="fits no model"):
        mp.run("backtest", province, "--monthly", "--method", "steady")
    new = write_rows(tmp_path / "new.csv", "District,Year,Month,Local", [("New", 2021, m, 4) for m in (1, 2, 3)])
    assert mp.outlook([province, new]).skipped == {"New": "An outlook needs returns for 12 months, and New has 3."}


def test_rondonia_is_foretold_better_than_by_the_yardsticks(published_files):
    frame = mp.backtest(published_files / "brazil_rondonia_monthly.csv", monthly=True)
    assert frame.to_frame().loc[("Porto Velho", "2019-11-01", 1), "observed"] == 729
    assert [record.error < 0.93 * min(record.yardsticks.values()) for record in frame.record] == [True] * 3
