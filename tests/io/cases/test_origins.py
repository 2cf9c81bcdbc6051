"""Places of infection, from line lists and from tables. They are never counted a second time."""

import pytest

from malaria_planner.io.cases.merging import merge_tables
from malaria_planner.io.cases.table import UNNAMED_AREA
from malaria_planner.io.cases.timeline import parts_by_year
from tests.io.cases.samples import read, values

RETURNS = "District|Year|Local|Imported\nHill|2019|30|12\nHill|2020|20|9\nLake|2019|8|5\nLake|2020|6|4"
COUNTS = {("Hill", 2019): (30, 12), ("Hill", 2020): (20, 9), ("Lake", 2019): (8, 5), ("Lake", 2020): (6, 4)}
LONG = "Hill|2019|Malawi|6\nHill|2019|Lake|2\nHill|2020|Malawi|4\nLake|2019|Zambia|3"
HILL = {2019: {"Malawi": 6, "Lake": 2}, 2020: {"Malawi": 4}}


def origins(table, area):
    found = parts_by_year(table, area, "origin", "imported")
    return {year: {name: n for name, n in own.items() if n} for year, own in found.items() if any(own.values())}


TABLES = {
    **{
        heading: f"District|Year|{heading}|Imported cases\n{LONG}"
        for heading in (
            "Place of infection",
            "Country of origin",
            "Origin",
            "Source",
            "Imported from",
            "Probable source of infection",
            "Local provável de infecção",
            "Lieu d'infection",
            "Lugar de infección",
            "Procedencia",
        )
    },
    "plain cases": f"District|Year|Place of infection|Cases\n{LONG}",
    "years across": "District|Place of infection|2019|2020\nHill|Malawi|6|4\nHill|Lake|2|0\nLake|Zambia|3|0",
    "origins across": "Imported cases by country of origin\nDistrict|Year|Malawi|Lake|Zambia|Total\n"
    "Hill|2019|6|2|0|8\nHill|2020|4|0|0|4\nLake|2019|0|0|3|3",
    "by sex": "District|Year|Country of infection|Sex|Imported\nHill|2019|Malawi|F|2\nHill|2019|Malawi|M|4\n"
    "Hill|2019|Malawi|Total|6\nHill|2019|Lake|M|2\nHill|2020|Malawi|F|4\nLake|2019|Zambia|F|3",
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_of_origins_changes_no_count(name):
    content = f"Imported cases\n{TABLES[name]}" if name == "years across" else TABLES[name]
    for table in (
        merge_tables([read(RETURNS), read(content)]),
        merge_tables([read(content), read(RETURNS)]),
        read({"Cases": RETURNS, "Origins": content}),
    ):
        assert values(table, "local", "imported") == COUNTS
        assert origins(table, "Hill") == HILL
        assert [problem.text for problem in table.problems if not problem.remark] == []


def test_origins_give_the_imports_where_nothing_else_does():
    local = read("District|Year|Local\nHill|2019|30\nHill|2020|20")
    table = merge_tables([local, read(TABLES["Country of origin"])])
    assert [(row.local, row.imported) for row in table.rows_of("Hill")] == [(30, 8), (20, 4)]


def test_a_total_shows_how_many_have_no_stated_origin():
    table = read("Year|Country of origin|Imported\n2019|Malawi|6\n2019|Unknown|1\n2019|Other|2\n2019|Total|9")
    assert origins(table, UNNAMED_AREA) == {2019: {"Malawi": 6, "": 3}}
    assert values(table, "imported") == {(UNNAMED_AREA, 2019): (9,)}


def test_columns_of_origins_beside_the_returns():
    table = read("Year|Local|Imported|Imported from Malawi|Imported from Zambia\n2019|10|9|4|2")
    assert values(table, "local", "imported") == {(UNNAMED_AREA, 2019): (10, 9)}
    assert origins(table, UNNAMED_AREA) == {2019: {"Malawi": 4, "Zambia": 2}}


def test_origins_for_the_whole_province_make_no_area():
    by_country = "Imported cases by country of origin\nCountry|2019|2020\nMalawi|10|4\nZambia|5|1"
    for table in (read({"Cases": RETURNS, "Origins": by_country}), merge_tables([read(by_country), read(RETURNS)])):
        assert values(table, "local", "imported") == COUNTS
        assert origins(table, UNNAMED_AREA) == {2019: {"Malawi": 10, "Zambia": 5}, 2020: {"Malawi": 4, "Zambia": 1}}


def test_all_cases_by_place_of_infection_split_into_local_and_imported():
    table = read("District|Year|District of infection|Cases\nHill|2019|Hill|30\nHill|2019|Lake|2\nHill|2019|Coast|1")
    assert values(table, "total", "local", "imported") == {("Hill", 2019): (33, 30, 3)}


LINE_LIST = """
Name|Date|District|Classification|Nationality|Country of infection|Province of infection|District of infection
Ana Moyo|2019-01-14|Hill|Local|Malawi|Norland|North|Hill
Ben Phiri|2019-03-02|Hill|Imported|Norland|Norland|North|Lake
Cy Banda|2019-03-19|Hill|Imported|Norland|Malawi||
Di Zulu|2019-06-07|Hill|Imported|Zambia|MALAWI|Unknown|
Ed Tembo|2019-08-23|Hill|Imported|Zambia|Zambia|Eastern|Lake
Flo Daka|2019-10-11|Lake|Imported|Malawi|||
Gus Mwale|2019-12-20|Lake|Imported|Malawi|Norland|North|Hill
Hal Sakala|2019-12-22|Lake|Imported|Malawi|||14 Church Street, behind the Sakala shop
"""


def test_a_line_list_gives_counts_by_its_finest_place_and_keeps_nothing_else():
    table = read(LINE_LIST)
    assert values(table, "local", "imported") == {("Hill", 2019): (1, 4), ("Lake", 2019): (0, 3)}
    assert origins(table, "Hill") == {2019: {"Lake": 1, "Malawi": 2, "Lake (Eastern)": 1}}
    assert origins(table, "Lake") == {2019: {"": 2, "Hill": 1}}
    assert not any(word in repr(table) for word in ("Moyo", "Sakala", "Church"))


def test_the_user_can_name_the_column():
    table = read(f"District|Year|Came|Imported\n{LONG}", columns={"Came": "origin"})
    assert origins(table, "Hill") == HILL


def test_the_source_of_the_figures_is_no_origin():
    table = read("District|Year|Imported|Source\nHill|2019|12|Clinic book\nHill|2020|9|Ministry")
    assert origins(table, "Hill") == {}
