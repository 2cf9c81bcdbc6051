"""Numbers as people type them, and what happens where a value cannot be told."""

import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.io.cases.cells.number_text import read_number
from malaria_planner.io.cases.options import Unanswered
from tests.io.cases.samples import as_xlsx, read, rezipped, values


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("23,381", 23381), ("23 381", 23381), ("23’381*", 23381), ("23'381", 23381), ("23.381", 23381),
        ("1.234.567", 1234567), ("12,34,567", 1234567), ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("6,32", 6.32),
        ("0.125", 0.125), ("1234.567", 1234.567), ("2.6E+06", 2.6e6), ("1.234e3", 1234), ("12 (3.4%)", 12), ("12a", 12),
        ("12¹", 12), ("nil", 0), ("−5", -5), ("12%", None), ("1,23,4", None), ("12 34", None), ("10-12", None),
        ("<5", None), ("(12)", None), ("12k", None), ("630 [490-800]", None), ("1e999", None), ("inf", None),
    ],
)  # fmt: skip
def test_numbers_as_text(text, number):
    assert read_number(text) == number


@pytest.mark.parametrize("sign", ["", "-", "–", "..", "…", "n/a", "NA", "N.D.", "s/d", "?", "NULL", "no data"])
def test_signs_for_unknown_are_not_zero(sign):
    table = read(f"Year|Local|Imported\n2019|{sign}|4\n2020|0|5")
    assert [row.local for row in table.rows] == [None, 0]
    assert not table.problems


def test_unreadable_text_is_reported_on_its_cell():
    table = read("Year|Local|Imported\n2019|about ten|4\n2020|3|5")
    (problem,) = table.problems
    assert table.rows[0].local is None
    assert (problem.year, problem.measure) == (2019, "local")
    assert "B2 holds “about ten”" in problem.text


def test_an_unreadable_value_is_not_filled_in_from_the_total():
    assert read("Year|Local|Imported|Total\n2019|5|#REF!|9\n2020|5|4|9").rows[0].imported is None


def test_a_total_that_only_sums_its_row_does_not_make_a_blank_zero():
    assert read("Year|Local|Imported|Total\n2019||4|4\n2020|5|4|9").rows[0].local is None


def test_a_formula_without_a_result_is_reported():
    content = as_xlsx({"Data": [["Year", "Local", "Imported"], [2019, "=1+1", 4]]})
    table = read(rezipped(content, "xl/worksheets/sheet1.xml", lambda xml: xml.replace(b"</f><v>0</v>", b"</f><v/>")))
    assert table.rows[0].local is None
    assert "B2 holds a formula with no stored result" in table.problems[0].text


def test_a_raised_footnote_is_no_digit_of_the_number():
    def raise_mark(book):
        book.worksheets()[0].write_rich_string("B2", "12", book.add_format({"font_script": 1}), "3")

    assert read(as_xlsx({"Data": [["Year", "Local"], [2019]]}, raise_mark)).rows[0].local == 12


def test_a_negative_count_is_refused_by_cell():
    content = "Year|Local|Imported\n2019|-3|4"
    with pytest.raises(PlannerError, match="B2 holds -3, and a count cannot be negative"):
        read(content)
    assert read(content, answers={"negative:returns": "unknown"}).rows[0].local is None


def test_a_point_marks_thousands_unless_the_table_shows_decimals():
    assert read("Year|Local\n2019|1.234\n2020|950").rows[0].local == 1234
    assert read("Year|Deaths\n2019|1.234\n2020|6.32").rows[0].deaths == 1.234
    with pytest.raises(Unanswered, match="thousands"):
        read("Year|Local|Deaths\n2019|1.234|6.32")


def test_a_number_split_by_its_comma_is_refused():
    with pytest.raises(PlannerError, match="row 3 has more cells"):
        read(b"Year,Local,Imported\n2019,900,4\n2020,1,234,5\n", "cases.csv")


def test_two_columns_for_one_measure_are_asked_about():
    content = "Year|Local|Imported from Malawi|Imported from Zambia\n2019|10|1|3"
    with pytest.raises(Unanswered, match="which-imported=sum"):
        read(content)
    assert read(content, answers={"which-imported": "sum"}).rows[0].imported == 4
    assert read(content, columns={"imported from zambia": "imported"}).rows[0].imported == 3


def test_deaths_of_all_causes_are_not_taken_silently():
    with pytest.raises(Unanswered, match="which-deaths=malaria-deaths"):
        read("Year|Malaria deaths|Total deaths\n2019|1|40")


def test_a_table_that_does_not_say_what_it_counts_is_asked_about():
    content = "District|2019|2020\nMopani|1|2"
    with pytest.raises(Unanswered, match="counts:returns=deaths"):
        read(content)
    assert read(content, "returns 2021.csv", answers={"counts:returns": "deaths"}).rows[1].deaths == 2
    with pytest.raises(Unanswered):
        read(content, "another.csv", answers={"counts:returns": "deaths"})


def test_unknown_headings_are_named_and_can_be_given_roles():
    content = "Gebied|Jaar|Plaaslik|Ingevoer\nMopani|2019|10|4\nMopani|2020|12|5"
    with pytest.raises(PlannerError, match=r"Plaaslik.*--column"):
        read(content)
    table = read(content, columns={"Plaaslik": "local", "Ingevoer": "imported"})
    assert values(table, "local", "imported") == {("Mopani", 2019): (10, 4), ("Mopani", 2020): (12, 5)}


@pytest.mark.parametrize(
    "content",
    [
        "Estimated malaria cases\nCountry|2019|2020\nNorthland|1|2",
        "Malaria incidence per 1000\nCountry|2019|2020\nNorthland|1|2",
        "Country|Year|Estimated cases|Cases (upper)\nNorthland|2019|1|2",
    ],
)
def test_estimates_and_rates_are_never_counts(content):
    with pytest.raises(PlannerError, match="no column or row that is clearly reported"):
        read(content)


def test_repeated_rows_are_counted_once_and_conflicts_are_marked():
    table = read("Year|Local\n2018|1\n2019|5\n2019|5\n2020|6\n2020|7")
    assert [row.local for row in table.rows] == [1, 5, 6]
    assert ["duplicate" in table.problems[0].text, "conflict" in table.problems[1].text] == [True, True]


def test_rows_told_apart_by_an_unknown_column_are_asked_about():
    content = "District|Year|Team|Local\nMopani|2019|Red|5\nMopani|2019|Blue|5"
    with pytest.raises(Unanswered, match="several rows"):
        read(content)
    assert read(content, answers={"repeats:returns": "add"}).rows[0].local == 10


def test_local_beside_introduced_is_asked_about_where_no_total_tells():
    content = "Year|Local|Introduced|Imported\n2019|10|3|4"
    with pytest.raises(Unanswered, match="among the local"):
        read(content)
    assert [
        read(content, answers={"introduced:returns": answer}).rows[0].local for answer in ("included", "apart")
    ] == [10, 13]


def test_a_row_that_is_left_out_is_reported():
    table = read("Year|Local\n2019|5\nlater|6\n2020|7")
    assert "A3: “later” is not one year" in table.problems[0].text
