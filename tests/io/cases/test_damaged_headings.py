"""Headings and labels that are misspelt, missing or unusual are read rightly or asked about, never guessed."""

import datetime as dt

import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.io.cases.timeline import timeline
from tests.io.cases.samples import answered, as_xls, as_xlsx, asked, read, values

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
COUNTS = "|".join(map(str, range(1, 13)))  # they add up to 78


def months_across(at, heading):
    headings = "|".join(heading if month == at else month for month in MONTHS)
    return f"Local cases 2022\nDistrict|{headings}\nA|{COUNTS}\nB|{COUNTS}"


def months_down(at, label):
    return "Year|Month|Local\n" + "\n".join(f"2022|{label if m == at else m}|{n}" for n, m in enumerate(MONTHS, 1))


def first(table):
    return table.rows[0].local, table.rows[0].incomplete


@pytest.mark.parametrize("table", [months_across, months_down])
@pytest.mark.parametrize(("month", "slip"), [("Oct", "octuber"), ("Jan", "Janury"), ("Dec", "Decmber"), ("Apr", "Apl")])
def test_a_slip_in_a_month_s_name_is_put_right(table, month, slip):
    assert first(read(table(month, slip))) == (78, False)


@pytest.mark.parametrize("table", [months_across, months_down])
@pytest.mark.parametrize("damaged", ["???x", "Zzzzzz", ""])
def test_a_month_that_is_not_understood_is_asked_about(table, damaged):
    assert first(answered(table("Oct", damaged), "October")) == (78, False)
    assert first(answered(table("Oct", damaged), "leave it out")) == (68, True)


def test_a_month_written_twice_is_asked_about():
    assert first(answered(months_across("Apr", "Mar"), "April")) == (78, False)


@pytest.mark.parametrize(
    "text",
    [
        *(f"Local cases\nDistrict|2018|{year}|2020\nA|1|7|3" for year in ("2O19", "219", "2091", "", "xx")),
        "Local cases\nDistrict|2021|2020|20l9\nA|1|3|7",
        "District|Local 2018|Imported 2018|Local 2O19|Imported 2019|Local 2020|Imported 2020\nA|1|2|7|4|5|6",
        "District|2018||2O19||2020|\n|Local|Imported|Local|Imported|Local|Imported\nA|1|2|7|4|5|6",
        "District|Year|Local\nA|2018|1\nA|2O19|7\nA|2020|3",
        "District|Year|Local\nA|2018|1\nB|2018|1\nA|2O19|7\nB|2019|1\nA|2020|3\nB|2020|3",
    ],
)
def test_a_damaged_year_is_asked_about(text):
    assert values(answered(text, "2019"), "local")["A", 2019] == (7,)


def test_a_stray_heading_never_stands_for_the_year():
    rows = [[None, 2022], ["Name", *MONTHS, "Extra"], ["Local cases", *range(1, 13), 5]]
    table = read(as_xlsx({"A": rows}, lambda book: book.worksheets()[0].merge_range("B1:N1", 2022)))
    assert first(table) == (78, False)
    assert "“Extra” stands among periods" in table.problems[0].text


@pytest.mark.parametrize(
    "content",
    [
        "Year|Local|Impxrtd\n2019|5|7",
        "Year|Local cases|Foreign cases\n2019|5|7",
        "Year|Local|\n2019|5|7",
        "Year|Total|Local|Visitors\n2019|12|5|7",
        "District|2019||2020|\n|Local|Qq|Local|Imported\nA|5|7|1|2",
        "Year|Class|Count\n2019|Local|5\n2019|Qq|7\n2020|Local|1\n2020|Imported|2",
        {"Local": "District|2019\nA|5", "Impxrtd": "District|2019\nA|7"},
    ],
)
def test_an_unknown_name_for_a_missing_measure_is_asked_about(content):
    row = answered(content, "Imported").rows[0]
    assert (row.local, row.imported) == (5, 7)


@pytest.mark.parametrize("headings", ["Falciparum|Vivax|Mixd", "Falciparum|Qq|Vivax", "<5|5 t 14|15+"])
def test_an_unknown_heading_among_parts_is_asked_about(headings):
    assert answered(f"Cases\nDistrict|Year|{headings}\nA|2019|1|2|4", "Yes").rows[0].total == 7


def test_other_columns_raise_no_question():
    text = "Year|Local|Altitude m|People protected by IRS|IRS coverage %|Vivax\n2019|5|7.5|900|80|2"
    assert read(text).rows[0].local == 5
    assert read("Year|Local|Imported|Altitude|Clinics\n2019|5|7|900|3").rows[0].imported == 7


@pytest.mark.parametrize(
    ("heading", "is_incomplete"),
    [
        *((f"2023{words}", True) for words in ("(Upto August)", " (up to Aug.)", " till 31st July", " (8 months)")),
        *(
            (words, True)
            for words in (
                "2023 (as on 30.06.2023)",
                "2023 hasta SE 32",
                "Up to August 2023",
                "2023 YTD",
                "2023 (wk 1-32)",
            )
        ),
        *((words, False) for words in ("2023 (upto December)", "2023 hasta SE 52", "2023 (Prov.)", "2023+")),
    ],
)
def test_a_year_that_its_heading_says_is_not_over(heading, is_incomplete):
    for text in (f"Local cases\nDistrict|2022|{heading}\nA|9|5", f"Year|Local\n2022|9\n{heading}|5"):
        found = [(row.year, row.local, row.incomplete) for row in read(text).rows]
        assert found == [(2022, 9, False), (2023, 5, is_incomplete)]


@pytest.mark.parametrize(
    "heading", ["2021 (Prov. till 21st Nov) - Cases", "2021 cases (up to Nov)", "Cases 2021 (9 months)"]
)
def test_a_part_year_among_the_other_words_of_a_heading(heading):
    table = read(f"State|2020 - Cases|{heading}\nGoa|9|5")
    assert [(row.total, row.incomplete) for row in table.rows] == [(9, False), (5, True)]


def test_an_open_age_band_is_a_heading_and_no_count():
    assert read("Casos 2023\nUF|<1 Ano|1-14|15-79|80 e +\nPiauí|1|2|3|4").rows[0].total == 10


def test_a_year_that_the_title_says_is_not_over():
    table = read("Local cases up to August 2023\nDistrict|2022|2023\nA|9|5")
    assert [row.incomplete for row in table.rows] == [False, True]


@pytest.mark.parametrize("mark", ["+", "£", "+‡", " @", "&"])
def test_any_footnote_mark_leaves_a_count(mark):
    assert [row.local for row in read(f"Year|Local\n2019|4’120{mark}\n2020|12{mark}\n2021|3").rows] == [4120, 12, 3]


def test_spanish_headings_and_months():
    names = "enero febrero marzo abril mayo junio julio agosto setiembre octubre noviembre dic"
    rows = "\n".join(f"Loreto|Maynas|2022|{month}|3|2|1|0|9000" for month in names.split())
    table = read(f"Departamento|Distrito|Año|Mes|Autóctonos|Importados|Sin clasificar|Defunciones|Población\n{rows}")
    assert values(table, "local", "imported", "unclassified", "deaths", "population") == {
        ("Maynas", 2022): (36, 24, 12, 0, 9000)
    }
    assert not table.rows[0].incomplete


@pytest.mark.parametrize("years", [("2.019E+03", "2.020E+03"), ("2,019e+03", "2.02E+03"), ("2.0190e3", "2020.0")])
def test_years_in_scientific_notation(years):
    assert [row.year for row in read("Year|Local\n{}|1\n{}|2".format(*years)).rows] == [2019, 2020]


@pytest.mark.parametrize("month", ["Feb", "Aug", "April", "Sep"])
def test_dhis2_financial_years(month):
    table = read(f"Period|Local\n2019{month}|90\n2020{month}|80")
    assert [(row.period, row.local, row.incomplete) for row in table.rows] == [
        ("2019/20", 90, False),
        ("2020/21", 80, False),
    ]


def test_months_written_like_dhis2_s_financial_years():
    assert first(read("Period|Local\n" + "\n".join(f"2022{month}|{n}" for n, month in enumerate(MONTHS, 1)))) == (
        78,
        False,
    )


@pytest.mark.parametrize(("is_1904", "epoch"), [(True, dt.date(1904, 1, 1)), (False, dt.date(1899, 12, 30))])
def test_unformatted_dates_count_from_the_workbook_s_own_first_day(is_1904, epoch):
    serials = [(dt.date(2019, month, 1) - epoch).days for month in range(1, 13)]
    down = [["Month", "Local"], *([serial, 10] for serial in serials)]
    across = [["District", *serials], ["A", *[10] * 12]]
    for content in (
        *(as_xlsx({"Local": rows}, date_1904=is_1904) for rows in (down, across)),
        as_xls({"Local": down}, is_1904),
    ):
        assert [(row.year, row.local) for row in read(content).rows] == [(2019, 120)]


def test_dashes_for_zero():
    table = "Município|" + "|".join(MONTHS) + "|Total\nA|-|2|-|1|-|3|1|1|-|2|1|-|11\nB|1|1|1|1|1|1|1|1|1|1|1|1|12"
    tabnet = read(f"Casos por Município e Mês\nPeríodo:2023\n{table}")
    for found, is_incomplete in (
        (tabnet, False),
        (answered(f"Casos 2023\n{table}", "No cases"), False),
        (answered(f"Casos 2023\n{table}", "Not reported"), True),
    ):
        assert (found.rows[0].total, found.rows[0].incomplete) == (11, is_incomplete)


def test_a_title_that_names_suspected_and_confirmed_cases_is_asked_about():
    assert "What are these numbers?" in asked("Casos (suspeitos/confirmados)\nMunicípio|2022|2023\nA|1|2").text


@pytest.mark.parametrize("form", ["{} 2022", "Local {} 2022", "{}-22"])
def test_a_damaged_month_beside_its_year_never_stands_for_the_year(form):
    def table(damaged):
        return (
            f"Local cases\nDistrict|{'|'.join(form.format(damaged if m == 'Oct' else m) for m in MONTHS)}\nA|{COUNTS}"
        )

    assert first(read(table("Okt"))) == first(answered(table("Xyz"), "October")) == (78, False)


@pytest.mark.parametrize("headings", ["Q1|Q2|O3|Q4", "2022Q1|2022Q2|2022O3|2022Q4"])
def test_a_damaged_quarter(headings):
    assert first(answered(f"Local cases 2022\nDistrict|{headings}\nA|1|2|3|4", "July to September")) == (10, False)


@pytest.mark.parametrize("text", ["Local cases\nDistrict|2022|{}\nA|9|5", "Year|Local\n2022|9\n{}|5"])
def test_unknown_words_beside_a_year_may_say_that_it_is_not_over(text):
    for choice, is_incomplete in (("2023", False), ("A part of", True)):
        row = answered(text.format("2023 (s.d. Agustus)"), choice).rows[-1]
        assert (row.year, row.local, row.incomplete) == (2023, 5, is_incomplete)


@pytest.mark.parametrize("numbers", ["1|2|3", "(1)|(2)|(3)"])
def test_a_row_that_numbers_the_columns_is_no_area(numbers):
    assert read(f"Cases\nDistrict|2021|2022\n{numbers}\nA|40|50").areas == ("A",)
    assert read("Cases 2022\nMonth|Local|Imported\n1|2|3\n2|5|1").rows[0].local == 7


def test_tabnet_s_omitted_and_unknown_months():
    title = "Notificações por Município e Mês\nPeríodo:2023\nMunicípio|"
    row = read(f"{title}Jan|Fev|Abr|Dez|Total\nA|1|-|2|3|6").rows[0]
    assert (row.total, row.incomplete) == (6, False)
    text = f"{title}Ign/Em Branco|{'|'.join(MONTHS)}|Total\nA|2|{COUNTS}|80\nTotal|2|{COUNTS}|80"
    assert answered(text, "whole year").rows[0].total == 80


@pytest.mark.parametrize(
    ("heading", "first_day"), [("Week ending", dt.date(2020, 12, 27)), ("Week starting", dt.date(2021, 1, 2))]
)
def test_a_date_may_end_its_week_and_still_decides_its_year(heading, first_day):
    dates = [str(dt.date(2021, 1, 2) + dt.timedelta(7 * week)) for week in range(52)]
    down = f"{heading}|Local\n" + "\n".join(f"{date}|1" for date in dates)
    across = f"Local cases by {heading.lower()}\nDistrict|{'|'.join(dates)}\nA{'|1' * 52}"
    for table in map(read, (down, across)):
        assert [(row.year, row.local, row.incomplete) for row in table.rows] == [(2021, 52, False)]
        assert timeline(table, table.areas[0]).starts[0] == first_day


def test_cases_under_a_damaged_year_are_not_dropped_for_a_programme_column():
    with pytest.raises(PlannerError, match="no table with headings"):
        read("District|Indicator|209|IRS coverage %\nHill|Local cases|249|22\nHill|Imported cases|20|22")
