"""Counts by species: kept, never added to the totals, and with each mixed infection once."""

import pytest

from malaria_planner.io.cases.merging import merge_tables
from malaria_planner.io.cases.species_shares import has_species, mixes_of, only_species
from tests.io.cases.samples import read, values

MIX = {"falciparum": 20, "vivax": 70, "mixed": 10}
TOTALS = {
    "columns": "District|Year|P. falciparum|P. vivax|Mixed\nHill|2019|20|70|10",
    "with a total": "District|Year|Pf|Pv|Pf+Pv|Total\nHill|2019|20|70|10|100",
    "rows": "District|Year|Species|Cases\nHill|2019|Falciparum|20\nHill|2019|Vivax|70\nHill|2019|Mixed|10",
    "months": "District|Year|Month|Falciparum|Vivax|Mista\nHill|2019|1|5|30|10\nHill|2019|2|15|40|0",
    "by sex": "District|Year|Sex|Pf|Pv|Mixed\nHill|2019|F|5|30|10\nHill|2019|M|15|40|0\nHill|2019|Total|20|70|10",
    "mixed in both, by the total": "District|Year|Pf|Pv|Mixed|Total cases\nHill|2019|30|80|10|100",
    "mixed in both, by name": "District|Year|Pf including mixed|Pv including mixed|Mixed\nHill|2019|30|80|10",
    "mixed in one": "District|Year|Pf + mixed|Pv|Mixed\nHill|2019|30|70|10",
}
BESIDE = "District|Year|Local|Imported|Pf|Pv|Mixed|Deaths\nHill|2019|60|40|20|70|10|1"


@pytest.mark.parametrize("name", TOTALS)
def test_species_are_kept_and_mixed_infections_count_once(name):
    table = read(TOTALS[name])
    assert values(table, "total") == {("Hill", 2019): (100,)}
    assert mixes_of(table, "Hill")[2019]["total"] == MIX


def cut(table, species="vivax"):
    return {year: counts for (_area, year), counts in values(only_species(table, species), "local", "imported").items()}


def test_without_species_by_origin_both_classes_have_the_same_mix():
    apart = [read("District|Year|Local|Imported\nHill|2019|60|40"), read(TOTALS["columns"])]
    for table in (read(BESIDE), merge_tables(apart)):
        assert values(table, "local", "imported") == {("Hill", 2019): (60, 40)}
        assert cut(table)[2019] == pytest.approx((48, 32))
        assert cut(table, "falciparum")[2019] == pytest.approx((18, 12))
    assert [only_species(read(BESIDE), species).rows[0].deaths for species in ("vivax", "falciparum")] == [None, 1]


@pytest.mark.parametrize(
    "content",
    [
        "District|Year|Local Pf|Local Pv|Imported Pf|Imported Pv\nHill|2019|1|5|3|1",
        "District|Year|Species|Local|Imported\nHill|2019|P. falciparum|1|3\nHill|2019|P. vivax|5|1",
        "District|Year|Local|Imported|Imported Pf|Imported Pv|Pf|Pv\nHill|2019|6|4|3|1|4|6",
        "Name|District|Date|Species|Classification\n"
        + "\n".join(
            f"P{day}|Hill|2019-{day + 2:02}-1{day}|{case}"
            for day, case in enumerate(["Pf|Local", *["Pv|Local"] * 5, *["Pf|Imported"] * 3, "P. vivax|Imported"])
        ),
    ],
)
def test_species_by_origin_are_used_as_given(content):
    table = read(content)
    assert values(table, "local", "imported") == {("Hill", 2019): (6, 4)}
    assert cut(table)[2019] == pytest.approx((5, 1))


def test_one_species_alone_is_a_share_of_all_cases_and_says_nothing_of_the_other():
    table = read("District|Year|Local|Imported|Vivax\nHill|2019|60|40|25")
    assert cut(table)[2019] == pytest.approx((15, 10))
    assert cut(table, "falciparum")[2019] == (None, None)


def test_a_year_with_no_species_takes_the_mix_of_the_year_before():
    table = read("District|Year|Local|Imported|Pf|Pv\nHill|2018|60|40|50|50\nHill|2019|20|10||\nHill|2020|8|2|0|10")
    assert cut(table) == {2018: (30, 20), 2019: (10, 5), 2020: (8, 2)}


def test_words_that_only_look_like_a_species_are_not_read_as_one():
    assert not has_species(read("District|Year|Local|Imported|Other cases\nHill|2019|6|4|1"))
    table = read("District|Year|Local|Imported|Falciparum|Non-falciparum\nHill|2019|6|4|3|7")
    assert cut(table, "falciparum")[2019] == pytest.approx((1.8, 1.2))
    assert cut(table)[2019] == (None, None)
