"""Rows left out of a long table, and populations repeated in one."""

import pytest

from malaria_planner.io.cases.options import Unanswered
from tests.io.cases.samples import read, values


def long_table(rows):
    return "Area|Year|Month|Class|Cases\n" + "\n".join("|".join(map(str, row)) for row in rows)


def answered(content, answer):
    with pytest.raises(Unanswered, match="missing row") as asked:
        read(content)
    return read(content, answers={asked.value.question.key: answer})


LOCAL = [("Hill", 2022, month, "Local", 5) for month in range(1, 13)]


def test_a_class_with_no_row_is_zero_where_the_month_is_reported():
    (row,) = read(long_table([*LOCAL, ("Hill", 2022, 3, "Imported", 2)])).rows
    assert (row.local, row.imported, row.incomplete) == (60, 2, False)


def test_a_month_with_no_row_at_all_stays_missing():
    (row,) = read(long_table([*LOCAL[1:], ("Hill", 2022, 3, "Imported", 2)])).rows
    assert (row.local, row.imported, row.incomplete) == (55, 2, True)


def test_a_blank_cell_is_still_unknown():
    (row,) = read(long_table([*LOCAL, ("Hill", 2022, 3, "Imported", 2), ("Hill", 2022, 4, "Imported", "")])).rows
    assert row.incomplete


@pytest.mark.parametrize(("answer", "incomplete"), [("zero", False), ("unknown", True)])
@pytest.mark.parametrize(
    "others",
    [
        [("Hill", 2022, 3, "Imported", 2), ("Hill", 2022, 4, "Imported", 0)],
        [("Hill", 2022, 3, "Imported", 2), ("Vale", 2022, 3, "Local", 1)],
    ],
    ids=["the table writes zeros elsewhere", "an area lacks whole months"],
)
def test_doubt_is_one_question(others, answer, incomplete):
    assert answered(long_table(LOCAL + others), answer).rows[-1].incomplete is incomplete


def test_a_class_that_a_whole_year_lacks_may_not_have_been_collected():
    content = "Area|Year|Class|Cases\nHill|2021|Local|4\nHill|2022|Local|5\nHill|2022|Imported|6"
    assert [row.imported for row in answered(content, "unknown").rows] == [None, 6]
    assert [row.imported for row in answered(content, "zero").rows] == [0, 6]


@pytest.mark.parametrize(
    ("heading", "rows", "people"),
    [
        ("Parasite", [("Falciparum", 20412.3456), ("Vivax", 20412.35)], 20412.3456),
        ("Parasite", [("Falciparum", 20412), ("Vivax", 20400)], 20412),
        ("Parasite", [("Falciparum", 20412), ("Vivax", 21777)], 20412),
        ("Sex", [("Male", 20412), ("Female", 20413)], 20412),
        ("Sex", [("Male", 10151), ("Female", 10262)], 20413),
        (
            "Sex|Parasite",
            [("Male|Falciparum", 10151), ("Male|Vivax", 10151), ("Female|Falciparum", 10262), ("Female|Vivax", 10262)],
            20413,
        ),
        ("Facility|Sex", [("A|Male", 7001), ("A|Female", 7001), ("B|Male", 9003), ("B|Female", 9003)], 16004),
    ],
)
def test_a_repeated_population_counts_once_and_the_people_of_groups_add_up(heading, rows, people):
    lines = "\n".join(f"Hill|2021|{group}|{count}|3" for group, count in rows)
    table = read(f"District|Year|{heading}|Population|Cases\n{lines}")
    assert values(table, "total", "population") == {("Hill", 2021): (3 * len(rows), people)}


def test_a_yearly_table_with_zeros_needs_no_answer_about_its_missing_rows():
    text = "Year|Class|Count\n2019|Local|5\n2019|Imported|0\n2020|Local|7"
    assert [row.imported for row in read(text).rows] == [0, None]
    assert [row.imported for row in read(text, answers={"missing-rows:returns": "zero"}).rows] == [0, 0]
