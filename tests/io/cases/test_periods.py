import calendar
import datetime as dt

import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.io.cases.options import Unanswered
from tests.io.cases.samples import as_xlsx, read

PORTUGUESE = [
    "Janeiro", "Fevereiro", "Março", "Abril", "Maio", "Junho",
    "Julho", "Agosto", "Setembro", "Outubro", "Novembro", "Dezembro",
]  # fmt: skip
FRENCH = ["janv.", "févr.", "mars", "avr.", "mai", "juin", "juil.", "août", "sept.", "oct.", "nov.", "déc."]
NAMES = list(calendar.month_abbr)[1:]


def summary(table):
    return [(row.period, row.local, row.incomplete) for row in table.rows]


def table_of(periods, heading="Period", **options):
    return read(as_xlsx({"Data": [[heading, "Local"], *([period, 1] for period in periods)]}), **options)


@pytest.mark.parametrize(
    "text",
    [
        "2019/20", "2019-20", "2019/2020", "2019–2020", "2019 - 2020", "19/20", "FY2019/20", "FY 19/20", "2019_20",
        "2019/20 season", "Época 2019/2020", "2019April", "2019July", "2019Oct", "Apr 2019 to Mar 2020",
        "July 2019 - June 2020", "2019/20*", "Jul 19 - Jun 20", "2019/20 FY", "2019-2020 (provisional)",
    ],
)  # fmt: skip
def test_spellings_of_a_season(text):
    (row,) = table_of([text]).rows
    assert (row.year, row.label, row.incomplete) == (2019, "2019/20", False)


MONTH_SPELLINGS = {
    "dhis2": lambda y, m: y * 100 + m,
    "iso": lambda y, m: f"{y}-{m:02}",
    "slash": lambda y, m: f"{m}/{y}",
    "name": lambda y, m: f"{calendar.month_name[m]} {y}",
    "short": lambda y, m: f"{NAMES[m - 1]}-{y % 100}",
    "year first": lambda y, m: f"{y % 100}-{NAMES[m - 1]}",
    "portuguese": lambda y, m: f"{PORTUGUESE[m - 1]} de {y}",
    "french": lambda y, m: f"{FRENCH[m - 1]} {y}",
    "M": lambda y, m: f"{y}M{m:02}",
    "date": lambda y, m: dt.date(y, m, 1),
    "month's end": lambda y, m: dt.date(y, m, calendar.monthrange(y, m)[1]),
    "day first": lambda y, m: f"01/{m:02}/{y}",
    "month first": lambda y, m: f"{m}/1/{y}",
    "serial": lambda y, m: (dt.date(y, m, 1) - dt.date(1899, 12, 30)).days,
}


@pytest.mark.parametrize("spelling", MONTH_SPELLINGS)
def test_months_are_summed_from_the_first_month(spelling):
    months = [MONTH_SPELLINGS[spelling](year, month) for year in (2010, 2011) for month in range(1, 13)]
    assert summary(table_of(months)) == [("2010", 12, False), ("2011", 12, False)]
    assert summary(table_of(months, year_start=4)) == [
        ("2009/10", 3, True),
        ("2010/11", 12, False),
        ("2011/12", 9, True),
    ]


@pytest.mark.parametrize(
    "form", ["2019Q{}", "Q{} 2019", "2019-Q{}", "{}º trimestre 2019", "T{} 2019", "Quarter {}, 2019"]
)
def test_quarters(form):
    quarters = [form.format(number) for number in range(1, 5)]
    assert summary(table_of(quarters)) == [("2019", 4, False)]
    assert summary(table_of(quarters, year_start=7)) == [("2018/19", 2, True), ("2019/20", 2, True)]
    with pytest.raises(PlannerError, match="runs across the start"):
        table_of(quarters, year_start=2)


@pytest.mark.parametrize(
    "parts",
    [
        ["January - March 2019", "April - June 2019", "Jul to Sep 2019", "Oct-Dec 2019"],
        ["2019S1", "2019S2"],
        [f"20190{number}B" for number in range(1, 7)],
        [f"2019W{number}" for number in range(1, 53)],
        [f"Week {number} 2019" for number in range(1, 53)],
        [f"2019-S{number:02}" for number in range(1, 53)],
        [f"2019SunW{number}" for number in range(1, 53)],
        [dt.date(2019, 1, 7) + dt.timedelta(7 * number) for number in range(52)],
        [
            f"Week {n + 1} {dt.date(2018, 12, 31) + dt.timedelta(7 * n)} - {dt.date(2019, 1, 6) + dt.timedelta(7 * n)}"
            for n in range(52)
        ],
    ],
)
def test_a_year_is_complete_with_all_its_parts(parts):
    assert summary(table_of(parts)) == [("2019", len(parts), False)]
    assert summary(table_of(parts[:-1])) == [("2019", len(parts) - 1, True)]


@pytest.mark.parametrize(
    ("heading", "incomplete"), [("Semaine", True), ("Semaine épidémiologique", True), ("Période", False)]
)
def test_s1_and_s2_are_weeks_under_a_heading_that_says_so(heading, incomplete):
    content = f"Année|{heading}|Cas locaux\n2019|S1|3\n2019|S2|4"
    assert summary(read(content)) == [("2019", 7, incomplete)]


TWELVE = "|".join(["1"] * 12)


@pytest.mark.parametrize(
    "content",
    [
        "Year|Month|Local\n" + "\n".join(f"2019|{month}|1" for month in range(1, 13)),
        "Mês|Ano|Local\n" + "\n".join(f"{month}|2019|1" for month in PORTUGUESE),
        "Year|Month|Local\n2019|Jan|1\n" + "\n".join(f"|{month}|1" for month in NAMES[1:]) + "\n|Total|12",
        "Period|Local\n2019|12\n" + "\n".join(f"{month}|1" for month in NAMES),
        "Local cases in 2019\nMonth|Cases\n" + "\n".join(f"{month}|1" for month in NAMES) + "\nTotal|12",
        f"Local cases\nYear|{'|'.join(NAMES)}|Total\n2019|{TWELVE}|12",
        f"Local cases\nYear|{'|'.join(map(str, range(1, 13)))}\n2019|{TWELVE}",
        "Local cases\nMonth|2019\n" + "\n".join(f"{month}|1" for month in NAMES),
        f"|2019\n|{'|'.join(NAMES)}\nLocal|{TWELVE}",
        f"Indicator|{'|'.join(str(201900 + month) for month in range(1, 13))}\nLocal|{TWELVE}",
        "Year|Quarter|Local\n" + "\n".join(f"2019|{quarter}|3" for quarter in range(1, 5)),
        "Year|Week|Local\n" + "\n".join(f"2019|{week}|{int(week < 13)}" for week in range(1, 53)),
        "Period|Local\n"
        + "\n".join(
            f"{name} 2019|1" + (f"\nQ{at // 3} 2019|3" if at % 3 == 0 else "") for at, name in enumerate(NAMES, 1)
        ),
        "periodid|periodname|Local\n" + "\n".join(f"2019{at:02}|19-{name}|1" for at, name in enumerate(NAMES, 1)),
        {"Year": "Year|Local\n2019|12", "Months": "Month|Local\n" + "\n".join(f"{name} 2019|1" for name in NAMES)},
        {f"{name} 2019": "Area|Local\nMopani|1" for name in NAMES},
    ],
)
def test_arrangements_of_months_count_each_case_once(content):
    assert summary(read(content)) == [("2019", 12, False)]


def test_months_of_a_named_season_stay_in_it():
    content = f"Local cases\nSeason|{'|'.join(NAMES[6:] + NAMES[:6])}\n2019/20|{TWELVE}"
    assert summary(read(content)) == summary(read(content, year_start=7)) == [("2019/20", 12, False)]


def test_months_that_run_on_into_the_next_year():
    content = "Year|Month|Local\n2019|Jul|1\n" + "\n".join(f"|{month}|1" for month in NAMES[7:] + NAMES[:6])
    assert summary(read(content, year_start=7)) == [("2019/20", 12, False)]


def test_blank_months_and_a_running_total_leave_the_year_incomplete():
    assert summary(read("Period|Local\nJan 2019|1\nFeb 2019|2\nMar 2019|\n2019|3")) == [("2019", 3, True)]
    assert summary(table_of(["2018", "2019 (to date)"])) == [("2018", 1, False), ("2019", 1, True)]
    assert summary(table_of(["2018", "2019 (Jan-Jun)"])) == [("2018", 1, False), ("2019", 1, True)]


def test_population_is_not_summed_over_months():
    (row,) = read("Month|Local|Population\n" + "\n".join(f"{name} 2019|1|5000" for name in NAMES)).rows
    assert row.population == 5000


def test_seasons_that_excel_made_dates_of():
    table = table_of([dt.date(2010, 11, 1), dt.date(2011, 12, 1), "2012-13"], "Season")
    assert [row.period for row in table.rows] == ["2010/11", "2011/12", "2012/13"]


def test_dates_counted_from_1904():
    rows = [["Month", "Local"], *([dt.date(2019, month, 1), 1] for month in range(1, 13))]
    assert summary(read(as_xlsx({"Data": rows}, date_1904=True))) == [("2019", 12, False)]


def test_a_financial_year_named_by_one_number_is_asked_about():
    with pytest.raises(Unanswered, match="financial-year=ends"):
        table_of(["FY2020"])
    assert table_of(["FY2020"], answers={"financial-year": "ends"}).rows[0].period == "2019/20"
