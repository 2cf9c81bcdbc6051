"""Every number is used or left out for a reason, and the reading is checked against the file's own totals."""

import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import SILENT
from malaria_planner.io.cases.audit import SheetAccount
from malaria_planner.io.cases.figures.mismatches import totals_sentence
from malaria_planner.io.cases.grid.opening import sheets_of
from malaria_planner.io.cases.interpreting import interpret
from malaria_planner.io.cases.layout.account import Reason
from malaria_planner.io.cases.options import ReadOptions
from tests.io.cases.samples import answered, as_csv, asked, read, rows_of, values

MONTHS = "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec"
TWELVE = "|".join(["10"] * 12)


def interpreted(text):
    return interpret(sheets_of("a.csv", as_csv({"": rows_of(text)})), ReadOptions(), SILENT)


@pytest.mark.parametrize(
    ("text", "totals"),
    [
        ("District|Year|Local\nA|2019|9000\nB|2019|514\nTotal|2019|9514", [9514]),
        ("District|Year|Local\nTotal||30\nA|2019|10\nB|2020|20", [30]),
        ("District|Year|Local\nA|2019|1\nB|2019|2\nA|2020|4\nB|2020|8\nTotal|2019|3\nTotal|2020|12", [3, 12]),
        ("District|Year|Local\nA|2019|1\n|2020|2\n|Total|3\nB|2019|4\n|2020|8\n|Total|12\nTotal||15", [3, 12, 15]),
        ("Local cases\nDistrict|2019|2020|Total\nA|1|2|3\nB|4|8|12\nTotal|5|10|15", [3, 12, 5, 10, 15]),
        ("Local cases\nDistrict|2019|2020|\nA|1|2|3\nB|4|8|12", [3, 12]),
        ("Local cases\nYear|Mopani|Vhembe|Total\n2019|1|2|3", [3]),
        ("District|Class|2019\nA|Local|1\n|Imported|2\nB|Local|4\n|Imported|8\nTotal|Local|5\n|Imported|10", [5, 10]),
        (
            "Province|District|Year|Cases\nN|A|2019|1\nN|B|2019|2\nN|Subtotal||3\nS|C|2019|4\nS|Subtotal||4\nTotal|||7",
            [3, 4, 7],
        ),
        (f"Local cases\nYear|{MONTHS}|Total\n2019|{TWELVE}|120", [120]),
        ("District|Year|Local\nA|2019|1\nB|2019|2\nAverage||7\nNational|2019|900", []),
    ],
)
def test_totals_that_agree_are_shown_and_raise_no_question(text, totals):
    found = interpreted(text)
    assert [(check.stated, check.read) for check in found.totals] == [(total, total) for total in totals]
    assert not found.questions


def test_the_totals_line():
    found = interpreted("District|Year|Local|Imported\nA|2019|9000|1\nB|2019|514|2\nTotal||9514|3")
    assert totals_sentence(found.totals) == "Your file's total 9,514, read 9,514 (a.csv, C4). All 2 totals agree."


@pytest.mark.parametrize(
    "content",
    [
        "District|Year|Local\nA|2019|10\nB|2019|20\nTotal|2019|45",
        "Local cases\nDistrict|2019|2020|Total\nA|10|20|45",
        "Year|Local\n2019|10\n2020|20\n2021|fifteen\nTotal|45",
        {"A": "Year|Local\n2019|10", "B": "Year|Local\n2019|20", "Total": "Year|Local\n2019|45"},
    ],
)
def test_a_mismatch_is_a_question(content):
    assert "a total of 45, but the figures read come to 30" in asked(content).text
    table = answered(content, "as read")
    assert sum(row.local for row in table.rows if row.local) == 30
    assert any("total 45, read 30" in problem.text and not problem.remark for problem in table.problems)


def test_the_answer_to_a_mismatch_does_not_silence_next_year_s():
    this, later = (f"District|Year|Local\nA|2019|10\nB|2019|20\nTotal||{total}" for total in (45, 50))
    assert asked(later, answers={asked(this).key: "read"})


@pytest.mark.parametrize(
    "text",
    [
        f"Local cases 2019\nDistrict|{MONTHS}|Total\nA|{TWELVE}|125",
        "Year|Month|Local\n" + "".join(f"2019|{month}|10\n" for month in MONTHS.split("|")) + "2019|Total|125",
        "Period|Local\n2019|125\n" + "".join(f"{month} 2019|10\n" for month in MONTHS.split("|")),
    ],
)
def test_either_the_year_s_total_or_its_months_can_be_right(text):
    assert [answered(text, choice).rows[0].local for choice in ("as read", "whole year")] == [120, 125]


def test_subtotals_under_their_own_names_can_be_left_out():
    text = "Area|Year|Local|Imported\nNorth|2019|70|3\nA|2019|30|1\nB|2019|40|2\nC|2019|9|0\nTotal||79|3"
    assert answered(text, "add up others: North").areas == ("A", "B", "C")
    without_total = text.rpartition("\n")[0]
    assert "equal the sum of others" in read(without_total).problems[0].text
    assert read(without_total, answers={"subtotals:returns": "leave"}).areas == ("A", "B", "C")


def test_a_question_about_repeated_rows_names_the_column_that_is_empty_or_missing():
    rows = "2019|1\n{0}2019|2\n{0}2020|3\n{0}2020|4"
    assert "“District” is empty" in asked("District|Year|Local\n|" + rows.format("|")).text
    assert "no column headed Area" in asked("Year|Local\n" + rows.format("")).text


def test_a_total_shows_that_repeated_rows_are_parts():
    text = "District|Year|Local\nA|2019|10\nA|2019|5\nB|2019|20\nTotal||35"
    assert values(answered(text, "Add up the rows"), "local") == {("A", 2019): (15,), ("B", 2019): (20,)}


def test_a_row_without_an_area_is_a_total_only_if_it_adds_up():
    assert read("District|2019 local\nA|10\nB|20\n|30").areas == ("A", "B")
    table = answered("District|2019 local\nA|10\nB|20\n|7", "not known")
    assert values(table, "local")["Area not given", 2019] == (7,)


def test_each_unused_cell_has_its_reason():
    found = interpreted(
        """Version|3
        District|Year|Cases|Male|Female|Tested|Altitude
        A|2019|5|2|3|50|900
        A|2019|5|2|3|50|900
        B|later|7|||70|800
        C|2019|many|||10|700
        Total|2019|5||||"""
    )
    account = SheetAccount(found.sheets[0], found.layouts)
    expected = {
        (0, 1): Reason.OUTSIDE, (2, 0): None, (2, 2): None, (2, 3): Reason.PART, (2, 5): Reason.NOT_A_COUNT,
        (2, 6): Reason.NOT_UNDERSTOOD, (3, 2): Reason.REPEAT, (4, 2): Reason.NO_PERIOD, (5, 2): Reason.UNREADABLE,
        (6, 2): Reason.TOTAL,
    }  # fmt: skip
    assert {cell: account.why_unused(*cell) for cell in expected} == expected


def test_numbers_that_cannot_be_placed_are_asked_about():
    text = "District|Month|Local\nA|Nov|4\nA|Dec|5\nA|Jan 2020|6\nA|Feb 2020|7\nA|Mar 2020|1"
    assert "2 numbers have no year" in asked(text).text


def test_numbers_above_the_first_headings_are_reported():
    table = read("A|2018|12|13\nB|2018|14|15\n\nDistrict|Year|Local|Imported\nA|2019|1|2")
    assert "C1: 4 numbers" in table.problems[0].text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("District|Year|Local|Imported\nA||1|2", "“Year” is empty"),
        ("District|Year|Local|Imported\nA|2019||", "no counts under them: “Local”, “Imported”"),
        ("District|Year|Local|Population\nA||1|900\nA||2|950", "“Year” is empty"),
        ("District|Local|Population\nA|1|900\nA|2|950", "Add a Year column"),
        ("Rainfall|Max temperature|Positive\n15|34|2156", "Add a Year column"),
        ("District|Local|Imported\nA|1|2", "Add a Year column"),
    ],
)
def test_a_refusal_names_the_column(text, message):
    with pytest.raises(PlannerError, match=message):
        read(text)


@pytest.mark.parametrize(("row", "name"), [("A|2019|1||900", "Imported"), ("|2019|1|2|900", "District")])
def test_an_empty_column_is_named(row, name):
    (problem,) = read(f"District|Year|Local|Imported|Population\n{row}").problems
    assert f"the column “{name}” is empty" in problem.text
