"""Merging, checking, editing and exporting case tables."""

from dataclasses import replace

import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.io.cases import area_editing, editing
from malaria_planner.io.cases.checks import all_problems, similar_areas
from malaria_planner.io.cases.exported_sheet import data_sheet
from malaria_planner.io.cases.merging import ChangedValue, changes, merge_tables
from malaria_planner.io.cases.table import CaseRow, CaseTable
from tests.io.cases.samples import as_xlsx, read, values


def faults(table):
    return [(p.year, p.measure, p.text) for p in all_problems(table) if not p.remark]


def months(year, numbers):
    return "Area|Month|Local\n" + "\n".join(f"Mopani|{year}-{number:02}-01|1" for number in numbers)


def test_files_merge_by_area_whatever_its_spelling():
    tables = [
        read("Area|Year|Total\nSão-Tomé1|2019|14"),
        read("Area|Year|Imported\nSAO TOME|2019|4"),
        read("Year|Deaths\n2019|1"),
    ]
    assert values(merge_tables(tables), "local", "deaths") == {("São-Tomé", 2019): (10, 1)}


def test_the_later_file_wins_a_conflict_which_is_marked():
    old, new = read("Year|Local|Imported\n2019|10|4", "old.csv"), read("Year|Local|Imported\n2019|11|4", "new.csv")
    merged = merge_tables([old, new])
    assert changes(old, merged) == (ChangedValue("Programme area", 2019, "local", 10, 11),)
    assert faults(merged) == [
        (2019, "local", "Two figures conflict: old.csv, B2 has 10 and new.csv, B2 has 11. The second is used.")
    ]
    assert "duplicates" in merged.problems[-1].text


def test_next_years_file_completes_a_season():
    tables = [read(months(year, range(1, 13)), year_start=7) for year in (2019, 2020)]
    rows = merge_tables(tables).rows
    assert [(row.period, row.local, row.incomplete) for row in rows] == [
        ("2018/19", 6, True),
        ("2019/20", 12, False),
        ("2020/21", 6, True),
    ]
    assert values(merge_tables([merge_tables(tables), tables[1]]), "local") == values(merge_tables(tables), "local")


def test_a_whole_year_replaces_a_part_and_not_the_reverse():
    part, whole = read(months(2019, range(1, 7))), read(months(2019, range(1, 13)))
    for tables in ([part, whole], [whole, part]):
        (row,) = merge_tables(tables).rows
        assert (row.local, row.incomplete) == (12, False)


@pytest.mark.parametrize(
    ("content", "year", "measure", "words"),
    [
        (
            "Year|Local|Imported|Total\n2019|5|6|10",
            2019,
            "total",
            "5 (Local) + 6 (Imported) is more than the total of 10",
        ),
        ("Year|Local|Imported|Total\n2019|5|6|20", 2019, "total", "less than the total"),
        ("Year|Local|Indigenous|Introduced\n2019|5|1|1", 2019, "local", "come to 2"),
        ("Year|Local|Imported|Deaths\n2019|1|1|3", 2019, "deaths", "more deaths (3) than cases (2)"),
        ("Year|Local\n2019|0.45", 2019, "local", "not a whole number"),
        ("Year|Local\n2016|1\n2019|1", 2019, None, "2017 to 2018 are missing"),
        ("Year|Local\n2018|40\n2019|400", 2019, "local", "sudden jump from 40 to 400"),
        ("Year|Local|Imported|Unclassified\n2019|3|3|4", 2019, "unclassified", "40%"),
        ("Year|Local|Population\n2019|534|2630", 2019, "population", "probably in thousands"),
        ("Year|Local|Population\n2019|3|341", 2019, "population", "341,000"),
        ("Month|Local\nJan 2019|1", 2019, None, "incomplete (1 of 12 months)"),
    ],
)
def test_each_check_marks_its_cell(content, year, measure, words):
    ((found_year, found_measure, text),) = faults(read(content))
    assert (found_year, found_measure) == (year, measure)
    assert words in text


def test_similar_spellings_are_pointed_out():
    areas = [
        "Vhembe",
        "Vhembe District",
        "Umkhanyakude",
        "Umkanyakude",
        "Gambia",
        "Zambia",
        "Ward 1",
        "Ward 2",
        "Niger",
        "Nigeria",
    ]
    assert similar_areas(areas) == [("Vhembe", "Vhembe District"), ("Umkhanyakude", "Umkanyakude")]


def test_an_edit_clears_its_mark_and_updates_what_was_derived():
    table = read("Year|Total|Imported\n2019|14|oops")
    table = editing.set_value(table, "Programme area", 2019, "imported", 4)
    assert (table.rows[0].local, faults(table)) == (10, [])
    assert editing.set_value(table, "Programme area", 2019, "imported", 5).rows[0].local == 9


@pytest.mark.parametrize("text", ["-1", "many", "1e300"])
def test_typing_something_else_than_a_count_is_refused(text):
    with pytest.raises(PlannerError, match="not a count"):
        editing.typed_count(text)


def test_a_sum_is_unknown_where_a_part_is():
    table = read("Area|Year|Local|Imported|Unclassified\nA|2019|1|2|\nB|2019|10|20|3\nA|2020|1||\nB|2020|10|20|")
    summed = area_editing.sum_areas(table, ["A", "B"], "Both")
    assert [(row.local, row.imported, row.unclassified) for row in summed.rows_of("Both")] == [
        (11, 22, 3),
        (11, None, None),
    ]
    assert "no figure for A" in summed.problems[-1].text


def test_a_subtotal_is_not_added_to_its_parts():
    table = read("Area|Year|Local\nA|2019|1\nB|2019|10\nLimpopo|2019|11")
    with pytest.raises(PlannerError, match="Limpopo is already the sum"):
        area_editing.check_summable(table, table.areas)


def test_the_exported_sheet_reads_back_unchanged_beside_modelled_sheets():
    rows = (
        CaseRow(
            "China1", 2017, local=74, imported=460, deaths=6.32, population=2630100, label="Mean of 2008/09 to 2017/18"
        ),
        CaseRow("China1", 2018, local=5, introduced=2, imported=1, other=1, unclassified=0, total=7, incomplete=True),
        CaseRow("Total", 2019, total=9, label="2019/20"),
    )
    sheet = data_sheet(CaseTable(rows))
    modelled = [["Area", "Year", "Local", "Imported"], ["China1", 2030, 1, 1]]
    table = read(as_xlsx({"Plan": modelled, "Data": [[column.heading for column in sheet.columns], *sheet.rows]}))
    assert tuple(replace(row, sources={}) for row in table.rows) == rows


def test_a_small_area_with_many_cases_is_not_in_thousands_when_the_others_are_not():
    rows = "Area|Year|Local|Population\nCreek|2019|900|3174\nCity|2019|500|{}\nTown|2019|20|{}"
    assert not faults(read(rows.format(369_345, 23_857)))
    assert "3,174,000" in faults(read(rows.format(11_400, 5_900)))[0][2]
