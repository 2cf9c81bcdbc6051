import pytest

from malaria_planner.io.cases.grid.sheet import Sheet, to_row
from malaria_planner.io.cases.table import CaseRow, CaseTable
from malaria_planner.io.programme.coverage import read_programme
from malaria_planner.io.programme.described_cells import entries_of, holds_only_a_programme
from malaria_planner.models.interventions.programme import Programme

CASES = CaseTable(
    (
        CaseRow("Hill", 2021, local=10, imported=10, population=1000),
        CaseRow("Hill", 2022, local=30, imported=10, population=2000),
        CaseRow("Lake", 2022, local=5, imported=5, population=500),
    )
)


def sheet(*rows):
    return Sheet("programme.xlsx", "IRS", [to_row(row) for row in rows])


def read(*rows):
    return read_programme(entries_of(sheet(*rows)), CASES)


def sprayed(*rows):
    return {area: each.coverage.get("spraying") for area, each in read(*rows).areas.items()}


@pytest.mark.parametrize(
    "rows",
    [
        [["District", "IRS coverage %"], ["Hill", 40], ["lake", 80], ["Total", 48]],
        [["IRS coverage 2022"], ["District", "IRS coverage"], ["Hill", 0.4], ["Lake", 0.8]],
        [["Distrito", "Cobertura PIDOM"], ["Hill", "40,0%"], ["Lake", "80 %"]],
        [["Province", "District", "People protected by IRS"], ["East", "Hill", 800], ["East", "Lake", "400"]],
        [["Area", "Year", "No. of people protected by IRS"], ["Hill", 2022, 800], [None, 2021, 9], ["Lake", 2022, 400]],
        [["Area", "People protected by IRS", "Population"], ["Hill", 40, 100], ["Lake", 8, 10]],
        [["Area", "IRS coverage 2021", "IRS coverage 2022"], ["Hill", 10, 40], ["Lake", 80, None]],
        [["Area", "Indicator", 2021, 2022], ["Hill", "IRS coverage %", 9, 40], ["Lake", "IRS coverage %", 80, "n/a"]],
        [["Data", "Period", "Org unit", "Value"], ["IRS %", 2022, "Hill", 40], ["IRS %", 2022, "Lake", 80]],
        [["Indicator", "Hill", "Lake"], ["IRS coverage %", 40, 80]],
    ],
)
def test_the_same_coverage_in_many_layouts(rows):
    assert sprayed(*rows) == pytest.approx({"Hill": 0.4, "Lake": 0.8})
    assert holds_only_a_programme(sheet(*rows)) == ("Population" not in rows[0])


def test_a_form_with_no_area_holds_for_all():
    found = read(["IRS coverage %", 26], ["Net use %", 10], ["Main vector", "An. funestus s.s."])
    assert found.areas == {"": Programme({"spraying": 0.26, "nets": 0.1}, "funestus")}


def test_follow_up_by_method_or_by_count_and_blanks_stay_unknown():
    found = read(
        ["Area", "Cases followed up", "Follow-up method", "Reactive testing %", "IRS coverage %"],
        ["Hill", 30, "drugs and spraying", None, None],
        ["Lake", None, None, 50, 0],
    )
    assert found.areas["Hill"].coverage == {"reactive-spraying": 0.75, "reactive-drugs": 0.75}
    assert found.areas["Lake"].coverage == {"reactive-testing": 0.5, "spraying": 0}


def test_what_is_no_share_of_the_people_is_not_read_as_one():
    found = read(["Area", "% of targeted structures sprayed", "LLINs distributed", "Net use %"], ["Hill", 95, 300, 20])
    assert found.areas["Hill"].coverage == {"nets": 0.2}
    assert "targeted structures" in found.problems[0].text


def test_an_unknown_area_is_named():
    found = read(["Area", "Net use %"], ["Hil", 20])
    assert not found.areas
    assert "“Hil”" in found.problems[0].text


def test_a_table_of_cases_is_still_one():
    rows = [["Area", "Year", "Local", "People protected by IRS"], ["Hill", 2022, 30, 800]]
    assert sprayed(*rows) == {"Hill": 0.4}
    assert not holds_only_a_programme(sheet(*rows))


@pytest.mark.parametrize(
    ("heading", "cells", "message"),
    [
        ("IRS coverage %", [140, 20], "B2: “IRS coverage %” cannot be 140%"),
        ("IRS coverage %", [0.8, 1.2], "B3: “IRS coverage %” cannot be 120%"),
        ("Net use %", [-5, 20], "cannot be -5%"),
        ("People protected by IRS", [2500, 20], "is 2,500 for Hill, but 2,000 people live there"),
        ("IRS coverage %", ["most", 20], "“most” under “IRS coverage %” is not a number"),
    ],
)
def test_impossible_values_are_refused_with_their_cell(heading, cells, message):
    found = read(["Area", heading], ["Hill", cells[0]], ["Lake", cells[1]])
    (refusal,) = found.refused
    assert message in refusal
    assert sum(len(each.coverage) for each in found.areas.values()) == 1
