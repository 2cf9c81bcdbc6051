import datetime as dt

import pytest

import malaria_planner as mp
from malaria_planner.app.api.sources import open_source
from malaria_planner.app.reports.bulletin import compose_bulletin
from malaria_planner.io.document import Picture, Table
from tests.io.boundaries.samples import feature, geojson, polygon, square, written
from tests.io.reports.readers import pdf_pages, squeezed, word_file, word_tables
from tests.monthly_returns import LISTED_DAYS, write_list, write_province, write_rows, write_weeks


@pytest.fixture(scope="module")
def province(tmp_path_factory):
    return write_province(tmp_path_factory.mktemp("months") / "province.csv")


def by_area(found):
    return {period["area"]: period for period in found["periods"]}


def test_the_latest_month_sets_new_continuing_quiet_and_missing_apart(province):
    found = mp.run("alerts", province, "--since", "2021-03")
    assert {area: (one["status"], one["alert"], one["cases"]) for area, one in by_area(found).items()} == {
        "Calm": ("quiet", False, 50),
        "Fresh": ("new", True, 300),
        "Slight": ("new", True, 100),
        "Long": ("continuing", True, 200),
        "Free": ("new", True, 1),
        "Late": ("missing", None, None),
    }
    assert found["latest"] == {
        "start": "2021-03-01",
        "alerts": ["Fresh", "Long", "Slight", "Free"],
        "missing": ["Late"],
    }
    assert 50 < by_area(found)["Calm"]["threshold"] < 80


def test_the_summary_names_the_worst_the_first_case_and_the_missing_return(province):
    text = squeezed(mp.alerts(province, since="2021-03").summary())
    for words in ("The most serious is Fresh, with 300 cases", "after a year with none: Free.", "not checked: Late."):
        assert squeezed(words) in text


def test_one_area_gets_all_its_periods_with_nothing_said_before_there_is_a_history(province):
    frame = mp.alerts(province, area="calm", threshold="c-sum").to_frame().loc["Calm"]
    assert (len(frame), frame["alert"].isna().sum()) == (75, 61)
    assert frame.loc["2021-03-01", "threshold"] == (40 + 50 + 36) / 3


def test_a_period_still_coming_in_is_never_quiet_but_can_be_an_alert(province):
    found = by_area(mp.run("alerts", province, "--since", "2021-03", "--still-coming"))
    assert [(found[area]["status"], found[area]["alert"]) for area in ("Calm", "Fresh")] == [
        ("still_coming", None),
        ("new", True),
    ]


def test_a_fixed_count_and_epidemic_years(province, tmp_path):
    assert mp.alerts(province, count=200, since=dt.date(2021, 3, 1)).latest == ["Fresh", "Free"]
    later = write_province(tmp_path / "later.csv", 86)
    options = {"area": "Long", "threshold": "mean-2sd", "since": "2022-02"}
    assert mp.alerts(later, **options).to_frame()["threshold"].item() > 150
    assert mp.alerts(later, epidemic_years=[2021], **options).to_frame()["threshold"].item() == 40


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--area", "Calm", "--years", "2019-2021", "--threshold", "quartile"], "five earlier years.*1 January 2019"),
        (["--years", "2021"], "needs one year of earlier returns"),
        (["--threshold", "fixed"], "--count N"),
        (["--threshold", "c-sum", "--count", "3"], "cannot go with another"),
        (["--since", "2021-13"], "like 2008-01"),
        (["--since", "2021-04"], "March 2021"),
        (["--epidemic-years", "last"], "--epidemic-years"),
        (["--by", "week"], "same weeks"),
    ],
)
def test_bad_options_and_short_histories_say_what_is_needed(province, words, message):
    with pytest.raises(mp.PlannerError, match=message):
        mp.run("alerts", province, *words)


@pytest.mark.parametrize("command", ["alerts", "outlook"])
def test_yearly_data_are_told_what_to_add(tmp_path, command):
    yearly = write_rows(tmp_path / "years.csv", "Year,Local,Imported", [(2019, 5, 6), (2020, 7, 8)])
    with pytest.raises(mp.PlannerError, match="by week or by month"):
        mp.run(command, yearly)


def test_totals_are_used_where_there_is_nothing_else_and_unclassified_cases_are_pointed_out(tmp_path):
    months = [(2019 + at // 12, at % 12 + 1) for at in range(24)]
    totals = write_rows(tmp_path / "a.csv", "District,Year,Month,Total cases", [("Sum", *m, 9) for m in months])
    rows = [("Split", *m, 5, 1, 40 * (m == months[-1])) for m in months]
    split = write_rows(tmp_path / "b.csv", "District,Year,Month,Local,Imported,Unclassified", rows)
    found = mp.run("alerts", totals, split, "--since", "2020-12")
    assert (found["total_cases_only"], [one["cases"] for one in found["periods"]]) in [
        (["Sum"], [9, 5]),
        (["Sum"], [5, 9]),
    ]
    assert "if their unclassified cases are local: Split" in found["warnings"][0]
    assert mp.alerts([totals, split], unclassified="local").latest == ["Split"]
    assert not mp.alerts(split, unclassified="imported").warnings


def test_unclassified_cases_that_come_every_month_raise_no_warning(tmp_path):
    rows = [("Split", 2019 + at // 12, at % 12 + 1, 5, 1, 40) for at in range(24)]
    assert not mp.alerts(
        write_rows(tmp_path / "a.csv", "District,Year,Month,Local,Imported,Unclassified", rows)
    ).warnings


def test_a_busy_list_that_stops_within_a_month_is_pointed_out_until_it_is_marked(tmp_path):
    busy, sparse = write_list(tmp_path / "a.csv", LISTED_DAYS), write_list(tmp_path / "b.csv", LISTED_DAYS[::-20])
    assert "The list of cases stops on 9 February 2021" in mp.alerts(busy, count=99).warnings[0]
    assert not mp.alerts(busy, count=99, still_coming=True).warnings
    assert not mp.alerts(sparse, count=99).warnings


@pytest.mark.parametrize("first", [dt.date(2014, 12, 29), dt.date(2014, 12, 28), dt.date(2015, 1, 1)])
def test_weeks_from_any_day_meet_their_own_number_across_week_53(tmp_path, first):
    """Each week's count is its number in the year, so the threshold must be that number too."""
    middles = [first + dt.timedelta(3 + 7 * at) for at in range(330)]
    numbers = [(day.timetuple().tm_yday - 1) // 7 + 1 for day in middles]
    weeks = write_weeks(tmp_path / "weeks.csv", first, {"Hill": numbers})
    periods = mp.run("alerts", weeks, "--threshold", "quartile", "--since", "2020-01-10")["periods"]
    assert dt.date.fromisoformat(periods[0]["start"]).weekday() == first.weekday()
    assert "2020-01-10" <= periods[0]["start"] <= "2020-01-16"
    assert [one["threshold"] for one in periods] == [min(one["cases"], 52) for one in periods]


def test_weekly_returns_can_be_judged_by_month(tmp_path):
    weeks = write_weeks(tmp_path / "weeks.csv", dt.date(2019, 12, 30), {"Hill": [70] * 70})
    periods = mp.run("alerts", weeks, "--by", "month", "--since", "2021-02")["periods"]
    assert [(one["start"], one["cases"], one["alert"]) for one in periods] == [
        ("2021-02-01", 280, False),
        ("2021-03-01", 310, False),
        ("2021-04-01", 300, False),
    ]


def test_machalas_return_is_flagged_by_march_2008(published_files):
    options = ("--area", "Machala", "--since", "2008-01", "--years", "1990-2008")
    periods = mp.run("alerts", published_files / "ecuador_el_oro_monthly.csv", *options)["periods"]
    assert [(one["cases"], one["alert"]) for one in periods[2:4]] == [(10, True), (12, True)]


def test_the_bulletin_is_two_pages_with_the_same_findings_in_pdf_and_word(province, tmp_path):
    findings = mp.bulletin(province, tmp_path / "b.pdf").findings
    front, back = pdf_pages((tmp_path / "b.pdf").read_bytes())
    assert findings[0].startswith("There are alerts in 4 areas (March 2021)")
    assert all(squeezed(words) in front for words in (*findings, "bulletin, March 2021", "not checked: Late"))
    assert squeezed("Finish spraying by the end of October") in back
    mp.run("bulletin", province, "--out", tmp_path / "b.docx")
    content = (tmp_path / "b.docx").read_bytes()
    lines = word_file(content).paragraphs
    assert set(findings) <= {line.text for line in lines}
    assert sum(bool(line.paragraph_format.page_break_before) for line in lines) == 1
    assert [row[:2] for row in word_tables(content)[0][1:]] == [["Fresh", "300"], ["Slight", "100"], ["Free", "1"]]


def test_the_months_after_a_lists_last_case_are_not_called_quiet(tmp_path):
    days = [dt.date(2019, 1, 20) + dt.timedelta(50 * at) for at in range(14)]  # to 31 October 2020
    assert mp.run("alerts", write_list(tmp_path / "a.csv", days), "--count", "0")["latest"]["alerts"] == ["Hill"]


def test_long_lists_send_the_bulletins_picture_to_its_second_page(tmp_path):
    """Word cannot shrink a page to fit, so this would have been a third page."""
    rows = [
        (f"Made-up district number {area}", 2019 + at // 12, at % 12 + 1, 90 if at > 22 - area % 2 else 5)
        for area in range(60)
        for at in range(24 - (area >= 40))
    ]
    returns = write_rows(tmp_path / "a.csv", "District,Year,Month,Local", rows)
    project = open_source(returns, {"answers": {"missing-rows:a": "unknown"}}, one_area=False).project
    bulletin = compose_bulletin(project)
    assert [len(block.rows) for block in bulletin.summary if isinstance(block, Table)] == [5, 5]
    assert bulletin.pictures == tuple(block for block in bulletin.overleaf if isinstance(block, Picture))
    assert [picture.title for picture in bulletin.pictures] == ["The most serious alerts", "The next months"]


def test_three_weeks_are_enough_for_a_bulletin_with_a_fixed_count(tmp_path):
    weeks = write_weeks(tmp_path / "weeks.csv", dt.date(2021, 3, 7), {"Hill": [2, 3, 9], "Dale": [1, 1, 1]})
    (finding,) = mp.bulletin(weeks, tmp_path / "b.docx", count=5).findings
    assert finding == "There is an alert in 1 area (week 12 of 2021). Hill has 9 cases against a threshold of 5."
    with pytest.raises(mp.PlannerError, match="no whole month"):
        mp.outlook(weeks)


def test_the_bulletin_takes_a_map(province, tmp_path):
    shapes = [feature(name, polygon(square(30 + at, -20))) for at, name in enumerate(["Calm", "Fresh", "Late"])]
    found = mp.run(
        "bulletin", province, "--out", tmp_path / "b.pdf", "--map", written(tmp_path, {"m.geojson": geojson(shapes)})
    )
    assert squeezed("Alerts, March 2021") in pdf_pages((tmp_path / "b.pdf").read_bytes())[0]
    assert "Slight" in " ".join(found["warnings"])


def test_a_short_history_gives_a_bulletin_of_one_page_that_says_what_is_needed(tmp_path):
    mp.bulletin(write_province(tmp_path / "short.csv", 5), tmp_path / "b.pdf")
    (page,) = pdf_pages((tmp_path / "b.pdf").read_bytes())
    assert all(squeezed(words) in page for words in ("needs one year", "needs 24 whole months"))
    with pytest.raises(mp.PlannerError, match=r"\.pdf or \.docx"):
        mp.bulletin(tmp_path / "short.csv", tmp_path / "b.xlsx")
