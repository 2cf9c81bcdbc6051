"""Counts are kept by period, and years follow from them."""

import datetime as dt
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import SILENT
from malaria_planner.io.cases import area_editing, editing
from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.checks import all_problems
from malaria_planner.io.cases.figures.case_counts import CaseCounts
from malaria_planner.io.cases.figures.figure import Figure, Place
from malaria_planner.io.cases.figures.tabulating import tabulate
from malaria_planner.io.cases.grid.sheet import Sheet
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.merging import merge_tables
from malaria_planner.io.cases.options import ReadOptions
from malaria_planner.io.cases.series import Part
from malaria_planner.io.cases.timeline import parts_by_year, reported_periods, timeline
from malaria_planner.io.cases.year_start import outdated_figures, with_year_start
from tests.io.cases.samples import read


def monthly(counts, name="months.csv", area="Hill", first=0, **options):
    """`counts` are for the months from January 2019, or `first` months later."""
    lines = (
        f"{area}|{2019 + at // 12}|{at % 12 + 1}|{'' if count is None else count}|1"
        for at, count in enumerate(counts, first)
    )
    return read("Area|Year|Month|Local|Imported\n" + "\n".join(lines), name, **options)


def dated(dates, **options):
    return read("Area|Date|Local|Imported\n" + "\n".join(f"Hill|{date}|10|5" for date in dates), **options)


def every(days, count, first=dt.date(2019, 1, 1)):
    return [first + dt.timedelta(days * step) for step in range(count)]


def line_list(cases, name="list.csv"):
    lines = (f"{name}{at}|{date}|{area}|Local" for at, (area, date) in enumerate(cases))
    return read("Case ID|Date of diagnosis|District|Classification\n" + "\n".join(lines), name)


def years(table):
    return [(row.period, row.local, row.incomplete) for row in table.rows]


def said(table):
    return " ".join(problem.text for problem in all_problems(table))


def test_months_come_back_in_order_with_unknown_apart_from_zero():
    line = timeline(monthly([3, 0, None, 5]), "Hill")
    np.testing.assert_equal(line.values("local"), [3, 0, np.nan, 5])
    assert (line.starts[1], line.ends[1]) == (dt.date(2019, 2, 1), dt.date(2019, 2, 28))
    assert timeline(monthly([3, 4]), "Hill", by="week") is None


def test_local_cases_are_worked_out_for_each_period():
    table = read("Month|Total|Imported\n2019-01|9|2\n2019-02|4|4")
    assert timeline(table, table.areas[0]).values("local").tolist() == [7, 0]


@settings(max_examples=15)
@given(st.lists(st.integers(0, 99), min_size=2, max_size=40), st.integers(1, 12), st.integers(1, 12))
def test_the_first_month_can_be_changed_without_the_files(counts, read_with, month):
    expected = {}
    for at, count in enumerate(counts):
        year = 2019 + (at - month + 1) // 12
        expected[year] = [*expected.get(year, []), count]
    table = with_year_start(monthly(counts, year_start=read_with), month)
    assert {row.year: (row.local, row.incomplete) for row in table.rows} == {
        year: (sum(own), len(own) < 12) for year, own in expected.items()
    }


def test_a_years_source_follows_its_first_month():
    source = with_year_start(monthly([1] * 24), 7).rows[1].sources["local"]
    assert str(source) == "months.csv, D8:D19 (the sum of 12 months)"


def test_a_total_column_does_not_hold_the_years_to_the_calendar():
    months = "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec"
    table = read(f"Local cases\nYear|{months}|Total\n2019|{'1|' * 12}12\n2020|{'2|' * 12}24")
    assert [row.local for row in with_year_start(table, 7).rows] == [6, 18, 12]


def test_a_file_in_seasons_gives_its_months_their_dates():
    lines = "\n".join(f"2019/20|{month}|{at}" for at, month in enumerate(["Oct", "Nov", "Dec", "Jan", "Feb"], 1))
    table = read(f"Season|Month|Local\n{lines}")
    assert years(table) == [("2019/20", 15, True)]
    assert timeline(table, table.areas[0]).starts[3] == dt.date(2020, 1, 1)
    assert years(with_year_start(table, 1)) == [("2019", 6, True), ("2020", 9, True)]


def test_quarters_cannot_be_cut_in_the_middle():
    table = read("Period|Local\n" + "\n".join(f"2019Q{number}|1" for number in range(1, 5)))
    assert [row.local for row in with_year_start(table, 4).rows] == [1, 3]
    with pytest.raises(PlannerError, match="runs across"):
        with_year_start(table, 2)


def test_next_months_file_merges_by_period():
    merged = merge_tables([monthly([1, 2, 3], "old.csv"), monthly([30, 4], "new.csv", first=2)])
    assert timeline(merged, "Hill").values("local").tolist() == [1, 2, 30, 4]
    assert years(merged) == [("2019", 37, True)]
    assert "from 1 March 2019: old.csv, D4 has 3 and new.csv, D2 has 30" in said(merged)


def test_weeks_follow_months_in_one_year():
    weeks = read("Area|Period|Local|Imported\n" + "\n".join(f"Hill|2019W{week}|1|1" for week in range(27, 53)))
    assert years(merge_tables([monthly([10] * 6), weeks])) == [("2019", 86, False)]


def test_later_months_replace_an_earlier_figure_for_their_year_and_the_reverse():
    yearly, months = read("Area|Year|Local\nHill|2019|100"), monthly([1] * 12)
    assert years(merge_tables([yearly, months])) == [("2019", 12, False)]
    merged = merge_tables([months, yearly])
    assert years(merged) == [("2019", 100, False)]
    assert timeline(merged, "Hill").values("local").sum() == 12
    assert "come to 12" in said(merged)


def test_a_typed_year_keeps_its_months_and_says_so():
    table = editing.set_value(monthly([1] * 12), "Hill", 2019, "local", 50)
    assert years(table) == [("2019", 50, False)]
    assert timeline(table, "Hill").values("local").sum() == 12
    assert "50 was typed in, but the weeks or months come to 12" in said(table)
    assert years(editing.set_value(table, "Hill", 2019, "local", None)) == [("2019", 12, False)]
    assert len(outdated_figures(table)) == 1
    assert "50 for 2019 is no longer used" in said(with_year_start(table, 7))


def test_a_later_month_adds_to_a_typed_year_in_progress():
    table = editing.set_value(monthly([1] * 11), "Hill", 2019, "local", 50)
    assert years(table) == [("2019", 50, True)]
    assert years(merge_tables([table, monthly([7], first=11)])) == [("2019", 57, False)]


def test_removing_a_year_removes_its_months_only():
    table = editing.remove_rows(monthly([1] * 14), "Hill", [2019])
    assert [period.start.isoformat() for period in reported_periods(table, "Hill")] == ["2020-01-01", "2020-02-01"]
    with pytest.raises(PlannerError, match="sum of weeks or months"):
        editing.set_period(table, "Hill", 2020, "2021")


def test_a_sum_of_areas_has_their_months():
    table = merge_tables([monthly([1, 2, 3]), monthly([10, 20], area="Vale")])
    line = timeline(area_editing.sum_areas(table, table.areas, "Both"), "Both")
    np.testing.assert_equal(line.values("local"), [11, 22, np.nan])


@pytest.mark.parametrize(
    ("dates", "local", "incomplete"),
    [
        (every(28, 13), 130, False),
        (every(28, 13)[:5] + every(28, 13)[6:], 120, True),
        (every(14, 26), 260, False),
        (["2019-01-01", "2019-07-01"], 20, False),
        (["2019-06-30", "2019-12-31"], 20, False),
        (["2019-01-01", "2019-05-01", "2019-09-01"], 30, False),
        ([f"2019-{month:02}-01" for month in range(1, 13, 2)], 60, False),
        (["2019-02-01", "2019-03-01"], 20, True),
        (["2019-01-02", "2019-01-29", "2019-02-27"], 30, True),
    ],
)
def test_dates_stand_for_the_periods_between_them(dates, local, incomplete):
    assert years(dated(dates)) == [("2019", local, incomplete)]


@pytest.mark.parametrize(("year", "weeks"), [(2019, 52), (2020, 53), (2015, 53), (2014, 53)])
def test_a_year_needs_all_its_weeks(year, weeks):
    """2014 has a week 53 only where weeks start on Sunday."""
    lines = [f"Hill|{year}W{week}|10" for week in range(1, weeks + 1)]
    assert years(read("\n".join(["Area|Period|Local", *lines]))) == [(str(year), 10 * weeks, False)]
    del lines[20]
    assert f"({weeks - 1} of {weeks} weeks)" in said(read("\n".join(["Area|Period|Local", *lines])))


def test_a_week_53_that_no_calendar_has_stays_in_its_year():
    table = read("Area|Period|Local\n" + "\n".join(f"Hill|2019W{week}|1" for week in range(1, 54)))
    assert years(table) == [("2019", 53, False)]


def test_a_later_file_keeps_the_first_day_of_the_weeks():
    old, new = (
        read("Area|Period|Local\n" + "\n".join(f"Hill|{year}W{week}|{week}" for week in weeks))
        for year, weeks in ((2014, (52, 53)), (2015, (1, 2)))
    )
    assert timeline(merge_tables([old, new]), "Hill").values("local").tolist() == [52, 53, 1, 2]


def test_a_line_list_gives_both_weeks_and_months_with_zeros():
    table = line_list([("Hill", day) for day in ("2019-04-16", "2019-04-30", "2019-05-01", "2019-05-02", "2019-06-14")])
    assert timeline(table, "Hill").values("local").tolist() == [2, 2, 1]
    weeks = timeline(table, "Hill", by="week")
    assert weeks.starts[0] == dt.date(2019, 4, 15)
    assert weeks.values("local").tolist() == [1, 0, 3, 0, 0, 0, 0, 0, 1]


def test_the_next_line_list_adds_to_the_last_even_within_a_week():
    first = line_list(
        [(area, day) for area in ("Hill", "Vale", "Lake") for day in ("2019-01-15", "2019-02-12")], "a.csv"
    )
    second = line_list([(area, day) for area in ("Hill", "Vale") for day in ("2019-02-14", "2019-03-20")], "b.csv")
    for tables in ([first, second], [second, first], [first, second, second]):
        merged = merge_tables(tables)
        assert timeline(merged, "Hill").values("local").tolist() == [1, 2, 1]
        assert timeline(merged, "Lake").values("local").tolist() == [1, 1, 0]


def test_two_spellings_in_a_line_list_add_up_when_merged():
    table = line_list([("Umkhanya", "2019-01-15"), ("Umkanya", "2019-01-15"), ("Umkhanya", "2019-12-15")])
    assert years(area_editing.merge_areas(table, table.areas, "Umkhanya")) == [("2019", 3, False)]


def origins(year, counts):
    log, place = ImportLog("origins.csv", ReadOptions()), Place(Sheet("origins.csv", "", []), (1, 1), (1, 1))
    figures = [Figure("Hill", Period(year), "imported", n, place, Part("origin", name)) for name, n in counts.items()]
    return tabulate(figures, CaseCounts(log), log, SILENT)


def test_origins_stay_out_of_the_rows_and_follow_their_area():
    cases = monthly([1] * 12)
    tables = [origins(2019, {"Coast": 5, "Lake": 7}), cases, origins(2020, {"Lake": 1}), origins(2019, {"Coast": 12})]
    merged = area_editing.merge_areas(merge_tables(tables), ["Hill"], "Hills")
    assert merged.rows == tuple(replace(row, area="Hills") for row in cases.rows)
    assert parts_by_year(merged, "Hills", "origin", "imported") == {2019: {"Coast": 12}, 2020: {"Lake": 1}}
