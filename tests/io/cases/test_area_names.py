"""Names merge by themselves only where they are surely one place."""

import pytest

from malaria_planner.io.cases.area_editing import merge_areas
from malaria_planner.io.cases.areas import Area
from malaria_planner.io.cases.checks import all_problems
from malaria_planner.io.cases.merging import merge_tables, new_names
from malaria_planner.io.cases.table import CaseRow, CaseTable
from tests.io.cases.samples import read


def table_of(year, *areas):
    rows = tuple(CaseRow(area.full_name, year, local=1) for area in areas)
    return CaseTable(rows, places={area.full_name: area for area in areas})


def place(name, parent="", code=""):
    return Area(name, name, (parent,) if parent else (), code)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("बांदा", "बूंदी"),
        ("ตาก", "ตุก"),
        ("កំពត", "កពត"),
        ("Май", "Маи"),
        ("Bình Thạnh", "Bình Thanh"),
        ("Hòa An", "Hóa An"),
        ("Zone (a)", "Zone (b)"),
        ("Kono (a)", "Kono (b)"),
        ("Kono [1]", "Kono [2]"),
        ("Kono", "Kono (b)"),
    ],
)
def test_signs_and_brackets_tell_places_apart(first, second):
    table = read(f"District|Year|Local\n{first}|2020|10\n{second}|2020|70")
    assert [(row.area, row.local) for row in table.rows] == [(first, 10), (second, 70)]
    later = merge_tables([table, read(f"District|Year|Local\n{second}|2021|5")])
    assert [row.local for row in later.rows_of(second)] == [70, 5]
    assert later.find(second) == second


@pytest.mark.parametrize("second", ["SAO TOME", "Sao Tomé", "São-Tomé*", "São Tomé (a)", "São Tomé [1]"])
def test_case_missing_accents_and_footnotes_do_not(second):
    assert read(f"District|Year|Local\nSão Tomé|2020|10\n{second}|2021|70").areas == ("São Tomé",)


def test_a_namesake_in_a_later_file_stays_apart_and_both_get_their_province():
    before = merge_tables([table_of(2020, place("Vila", "North"))])
    after = merge_tables([before, table_of(2021, place("Vila", "South"))])
    assert (before.areas, after.areas) == (("Vila",), ("Vila (North)", "Vila (South)"))
    assert new_names(before, after) == {"Vila": "Vila (North)"}
    assert after.find("Vila") is None
    unclear = merge_tables([after, table_of(2022, place("Vila"))])
    assert len(unclear.areas) == 3
    assert "does not say which" in all_problems(unclear)[0].text


def test_a_place_known_by_name_alone_is_not_given_to_one_of_two_namesakes():
    merged = merge_tables(
        [table_of(2020, place("Vila")), table_of(2021, place("Vila", "North"), place("Vila", "South"))]
    )
    assert merged.areas == ("Vila", "Vila (North)", "Vila (South)")


def test_a_code_joins_two_spellings_and_parts_two_namesakes():
    old = table_of(2020, place("Embu", code="351500"), place("Vila", code="110001"))
    merged = merge_tables([old, table_of(2021, place("Embu das Artes", code="351500"), place("Vila", code="220002"))])
    assert merged.areas == ("Embu", "Vila (110001)", "Vila (220002)")
    assert merged.find("embu das artes") == merged.find("351500") == "Embu"


def test_a_renamed_area_keeps_its_id_and_is_found_by_later_files():
    before = read("District|Year|Local\nHill|2020|1\nVale|2020|2")
    after = merge_areas(before, ["Hill"], "Highlands")
    assert after.area("Highlands").id == before.area("Hill").id
    later = merge_tables([after, read("District|Year|Local\nHILL|2021|5")])
    assert [row.local for row in later.rows_of("Highlands")] == [1, 5]
