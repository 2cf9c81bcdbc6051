"""Files as WHO, two DHIS2 systems and researchers saved them. test_layouts.py has their small twins."""

import json

import pytest

from malaria_planner.app.project.examples import EXAMPLES
from malaria_planner.io.cases.checks import all_problems
from malaria_planner.io.cases.options import ReadOptions, Unanswered
from malaria_planner.io.cases.reading import read_files
from malaria_planner.io.climate import read_climate
from tests.io.cases.samples import values


@pytest.fixture(scope="module")
def annexes(published_files):
    return read_files(sorted(published_files.glob("wmr*.xlsx")))


def test_the_three_annexes_merge_by_area(annexes):
    found = values(annexes, "local", "imported", "total", "deaths", "population")
    assert found["Eswatini", 2017] == (440, 687, None, 20, 324294)
    assert found["Eswatini", 2010][1] is None
    assert found["Eswatini", 2023] == (None, None, None, None, 344541)
    assert found["South Africa", 2017][:4] == (23381, 6234, None, 301)
    assert found["South Africa", 2020][4] == 6056238
    assert found["Zanzibar", 2020][0] == 6228
    assert all(found[area, 2015][4] for area in ("China", "Côte d'Ivoire", "Turkey", "Iran (Islamic Republic of)"))
    assert not {"African", "Total", "AMERICAS"} & set(annexes.areas)
    assert not [area for area in annexes.areas if area[-1].isdigit()]


@pytest.mark.parametrize("key", ["eswatini", "cabo-verde"])
def test_the_examples_equal_the_annexes(annexes, key):
    measures = ("local", "imported", "deaths", "population")
    example = values(next(each for each in EXAMPLES if each.key == key).table(), *measures)
    assert example.items() <= values(annexes, *measures).items()


@pytest.mark.parametrize(
    ("pattern", "area", "year", "measure", "value"),
    [
        ("gho*", "SWZ", 2018, "local", 686),
        ("gho*", "SWZ", 2017, "imported", 687),
        ("gho*indigenous*", "ZAF", 2017, "local", 23381),
        ("dhis2_moz*", "MAPUTO PROVINCIA", 2020, "total", 55072),
        ("dhis2_moz*", "GAZA", 2024, "total", 89519),
        ("linelist*", "Programme area", 2016, "local", 8),
        ("linelist*", "Programme area", 2016, "imported", 6),
        ("linelist*", "Programme area", 2017, "local", 13),
        ("linelist*", "Programme area", 2017, "imported", 7),
    ],
)
def test_known_values(published_files, pattern, area, year, measure, value):
    assert values(read_files(sorted(published_files.glob(pattern))), measure)[area, year] == (value,)


def test_facilities_in_headings_and_an_incomplete_year(published_files):
    paths = list(published_files.glob("dhis2_malawi*"))
    january_2015 = values(read_files(paths, ReadOptions(year_start=2)), "total")
    assert (january_2015["central east zone", 2014], january_2015["wimbe-hc", 2014]) == ((72695,), (802,))
    table = read_files(paths)
    assert len(table.areas) == 32
    assert [row.incomplete for row in table.rows_of("central east zone")] == [False] * 4 + [True]


def test_a_file_that_contradicts_itself(published_files):
    (problem,) = [p for p in all_problems(read_files(list(published_files.glob("bhutan*"))), "Ha") if not p.remark]
    assert (problem.year, "2 (Imported) is more than the total of 1" in problem.text) == (2010, True)


def test_rainfall(published_files):
    series = {each.area: each for each in read_climate(next(published_files.glob("climate*")))}
    assert series["MATUTUINE"].months[0].rainfall == pytest.approx(157.13 / 31, abs=0.001)


def has_values(table, wanted):
    def fits(row, values):
        others = {name: value for name, value in values.items() if name != "area"}
        found = {name: getattr(row, name) for name in others}
        return values["area"] in row.area and found == pytest.approx(others, abs=0.5)

    return all(any(fits(row, values) for row in table.rows) for values in wanted)


@pytest.mark.parametrize("number", range(20))
def test_each_kind_of_misread_gives_its_values_at_once_or_after_one_question(published_files, number):
    entry = json.loads((published_files / "misread" / "manifest.json").read_text(encoding="utf-8"))[number]
    paths = [published_files / "misread" / entry["file"]]
    try:
        tables = [read_files(paths)]
    except Unanswered as error:
        question = error.question
        tables = (read_files(paths, ReadOptions(answers={question.key: answer})) for answer in question.choices)
    assert any(has_values(table, entry["want"]) for table in tables)
