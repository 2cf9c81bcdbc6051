"""Made-up returns with the habits of real ones: forms, age bands, bracketed figures, slips of the pen."""
# ruff: noqa: E501 (each table is one line of text)

import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.io.cases.checks import all_problems
from malaria_planner.io.cases.options import Unanswered
from tests.io.cases.samples import read, values

MOPANI = {("Mopani", 2020): (30, 12)}
BOTH = MOPANI | {("Vhembe", 2020): (8, 3)}


def said(table):
    return " ".join(problem.text for problem in all_problems(table))


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Cases classified local|Cases classified imported|Cases classified", "30|12|99"),
        ("Casos classificados autóctones|Casos investigados e classificados como importados", "30|12"),
        ("Cas classés autochtones|Cas classés importés|Part des cas importés", "30|12|29"),
        ("Total (local + imported)|Imported", "42|12"),
        ("Locally contracted|Contracted abroad", "30|12"),
        ("Indigeneous|Importd cases", "30|12"),
        ("Local 0-4|Local 5-9|Local 10-14|Local 15+|Imported", "2|4|8|16|12"),
        ("Local <1 yr|Local 1-4 yrs|Local 5 to 49 years|Local 50 and over|Imported", "2|4|8|16|12"),
        ("Locaux 0-11 mois|Locaux 12-59 mois|Locaux 5 ans et plus|Importés", "2|12|16|12"),
        ("Local under five|Local over five|Imported", "14|16|12"),
        ("Local|Imported from Malawi|Imported from Zambia|Imported, other", "30|6|4|2"),
        ("Locais|Importados de outros países|Importados de outras províncias", "30|10|2"),
        ("Local, n (%)|Imported, n (%)", "30 (71.4)|12 (28.6%)"),
        ("Total cases (imported)", "42 (12)"),
        ("Local/Imported", "30/12"),
        ("Local cases (thousands)|Imported", "0.03|12"),
    ],
)
def test_headings(headings, cells):
    assert values(read(f"District|Year|{headings}\nMopani|2020|{cells}"), "local", "imported") == MOPANI


def test_deaths_in_brackets():
    table = read("Year|Local cases (deaths)|Imported cases (deaths)\n2020|30 (2)|12 (1)")
    assert list(values(table, "local", "imported", "deaths").values()) == [(30, 12, 3)]


def test_overlapping_age_bands_are_not_added():
    with pytest.raises(Unanswered, match="which-local"):
        read("Year|Local <5|Local <15|Local 15+\n2020|2|10|20")


def test_age_bands_with_a_gap_are_marked():
    assert "do not cover all ages" in said(read("Year|Local 0-4|Local 5-14\n2020|2|10"))
    assert not said(read("Year|Local <5|Local 5-14|Local >14\n2020|2|10|20"))


@pytest.mark.parametrize(("word", "local"), [("incl.", 30), ("excluding", 34)])
def test_a_heading_says_whether_introduced_cases_are_among_the_local(word, local):
    (row,) = read(f"Year|Local ({word} introduced)|Introduced\n2020|30|4").rows
    assert row.local == local


def test_columns_that_only_look_like_deaths_or_cases():
    table = read("Year|Local|Maternal deaths|Local population\n2020|30|5|90000")
    assert list(values(table, "local", "deaths", "population").values()) == [(30, None, 90000)]


@pytest.mark.parametrize(
    "content",
    [
        "Year|Cases|% imported\n2020|40|25%",
        "Year|Cases|% imported\n2020|40|25",
        "Indicator|2020\nCases|40\n% imported|25%",
    ],
)
def test_a_percentage_is_named_as_not_used(content):
    table = read(content)
    assert list(values(table, "total", "imported").values()) == [(40, None)]
    assert "“% imported”" in said(table)


LAYOUTS = {
    "corner naming both sides": "District / Year|2020|2020\n|Local|Imported\nMopani|30|12\nVhembe|8|3",
    "totals by other names": "District|Year|Local|Imported\nMopani|2020|30|12\nVhembe|2020|8|3\nSub Tot.|2020|38|15\nT O T A L|2020|38|15\nCombined|2020|38|15",
    "more totals than districts": "Région|District|Année|Locaux|Importés\nNord|Mopani|2020|30|12\n|Vhembe|2020|8|3\nTotal Nord||2020|38|15\nTotal général||2020|38|15",
    "a total under the district's name": "District|Facility|Year|Local|Imported\nMopani|A|2020|20|10\nMopani|B|2020|10|2\nMopani|Mopani|2020|30|12\nVhembe|Vhembe|2020|5|1\nVhembe|C|2020|3|2",
    "numbered areas": "District|Year|Local|Imported\n1. Mopani|2020|30|12\n2. Vhembe|2020|8|3",
    "ditto marks": 'Year|District|Local|Imported\n2020|Mopani|30|12\n"|Vhembe|8|3',
    "area in the label": "Series|2020\nMopani - local|30\nMopani - imported|12\nVhembe - local|8\nVhembe - imported|3",
    "DHIS2 ids after names": "Period|Organisation unit name|Organisation unit|Local|Imported\n2020|Mopani|DiszpKrYNg8|30|12\n2020|Vhembe|aB3dE5gHqrs|8|3",
    "a column of units": "District|Year|Indicator|Unit|Value\nMopani|2020|Local|Number|30\nMopani|2020|Imported|%|29\nMopani|2020|Imported|Number|12\nVhembe|2020|Local|Number|8\nVhembe|2020|Imported|Number|3",
    "class in the category combination": "Data|Period|Org unit|Category option combo|Value\nMalaria cases|2020|Mopani|Local, <5|10\nMalaria cases|2020|Mopani|Local, 5+|20\nMalaria cases|2020|Mopani|Imported, 5+|12\nMalaria cases|2020|Vhembe|Local, 5+|8\nMalaria cases|2020|Vhembe|Imported, 5+|3",
    "imports by origin below": "District|Year|Local|Imported\nMopani|2020|30|12\nVhembe|2020|8|3\n\nImported cases by country of origin\nCountry|2020|2021\nMalawi|10|4\nZambia|5|1",
    "forms one below another": "District|Mopani\nYear|2020\nLocal cases|30\nImported cases|12\n\nDistrict|Vhembe\nYear|2020\nLocal cases|8\nImported cases|3",
    "a form on each sheet": {
        "A": "Province:|Limpopo\nDistrict:|Mopani\nYear:|2020\nLocal cases:|30\nImported cases:|12",
        "B": "Province:|Limpopo\nDistrict:|Vhembe\nYear:|2020\n\nIndicator|Number\nLocal cases|8\nImported cases|3",
    },
    "clinics on their district's sheet": {
        "Mopani": "Facility|Year|Local|Imported\nClinic|2020|20|10\nHospital|2020|10|2\nTotal|2020|30|12",
        "Vhembe": "Facility|Year|Local|Imported\nClinic|2020|5|1\nHospital|2020|3|2",
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    assert values(read(LAYOUTS[layout]), "local", "imported") == BOTH


def test_forms_of_one_district_for_two_years():
    sheets = {f"Form {n}": f"District:|Mopani\nYear:|{2019 + n}\nLocal cases:|{n}" for n in (1, 2)}
    assert values(read(sheets), "local") == {("Mopani", 2020): (1,), ("Mopani", 2021): (2,)}


def test_clinics_under_their_districts_name_are_added_up():
    table = read("District:|Mopani\nYear:|2020\nPopulation:|9000\n\nClinic|Local|Imported\nNorth|20|10\nSouth|10|2")
    assert values(table, "local", "imported", "population") == {("Mopani", 2020): (30, 12, 9000)}


def test_an_unlike_table_alongside_is_kept_apart():
    table = read("Year|Local|Imported||Age group|Cases\n2020|30|12||<5|4\n||||5+|38")
    assert list(values(table, "local", "imported", "total").values()) == [(30, 12, None)]


def test_the_world_banks_population():
    lines = (
        "Population, total|SP.POP.TOTL|9000",
        "Population growth (annual %)|SP.POP.GROW|1",
        "Urban population|SP.URB.TOTL|2000",
    )
    content = "Country Name|Indicator Name|Indicator Code|2020\n" + "\n".join(f"Eswatini|{line}" for line in lines)
    assert values(read(content), "population") == {("Eswatini", 2020): (9000,)}


def test_est_is_a_region():
    table = read("Cas importés\nAnnée|Est|Sud-Est|Ouest\n2020|1|2|3")
    assert values(table, "imported") == {("Est", 2020): (1,), ("Sud-Est", 2020): (2,), ("Ouest", 2020): (3,)}


@pytest.mark.parametrize(
    "content",
    [
        "Name|Year|Local\nX|2020|1",
        "Area|Indicator|2020\nX|Local|1\n|Imported|5",
        "Year|Local|Imported\nX\n2020|1|4\nY\n2020|3|4",
        "Date|Area|Class\n2020-01-04|X|Local\n2020-12-14|X|Imported",
    ],
)
def test_an_area_can_be_called_x(content):
    assert values(read(content), "local")["X", 2020] == (1,)


@pytest.mark.parametrize(
    ("headings", "periods"),
    [
        ("Quarter", [f"{nth} Quarter 2020" for nth in ("First", "Second", "Third", "Fourth")]),
        ("Período", [f"{nth} Trimestre de 2020" for nth in ("I", "II", "III", "IV")]),
        ("Ano|Trimestre", [f"2020|{nth}" for nth in ("I", "II", "III", "IV")]),
        ("Période", ["Premier semestre 2020", "Deuxième semestre 2020"]),
        ("Month", [f"{month:02}/20" for month in range(1, 13)]),
        ("Period", [f"2020BiW{number}" for number in range(1, 27)]),
        ("Period", ["01/07/2020 - 30/06/2021"]),
        ("Period", ["07/01/2020 - 06/30/2021"]),
        ("Year", ["2020 (as at 15 March 2021)"]),
        (
            "Year|Month",
            [
                f"2020|{m}"
                for m in ["Jan", "Febuary", "Mrch", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Decemeber"]
            ],
        ),
    ],
)
def test_periods_that_make_a_whole_year(headings, periods):
    (row,) = read(f"{headings}|Local\n" + "\n".join(f"{period}|3" for period in periods)).rows
    assert (row.year, row.local, row.incomplete) == (2020, 3 * len(periods), False)


@pytest.mark.parametrize("initials", ["JFMAMJJASOND", "JASONDJFMAMJ"])
def test_months_by_their_initials(initials):
    (row,) = read(f"Year|Type|{'|'.join(initials)}\n2020|Local{'|3' * 12}").rows
    assert (row.year, row.local, row.incomplete) == (2020, 36, False)


@pytest.mark.parametrize(
    ("year", "note", "incomplete"),
    [
        ("2021 (as at 30 June)", "", True),
        ("2021 (up to week 32)", "", True),
        ("2021*", "* January to June only", True),
        ("2021*", "* Dados até Setembro", True),
        ("2021*", "* Year to date", True),
        ("2021*", "* Data to 31 December", False),
        ("2021*", "* As of 12 May 2022", False),
        ("2021*", "* Includes an outbreak in March", False),
        ("2021*", "** January to June only", False),
    ],
)
def test_a_year_that_is_said_not_to_be_over(year, note, incomplete):
    down, across = f"Year|Local\n2020|5\n{year}|3\n{note}", f"Indicator|2020|{year}\nLocal|5|3\n{note}"
    for content in (down, across):
        assert [(row.local, row.incomplete) for row in read(content).rows] == [(5, False), (3, incomplete)]


def line_list(headings, *rows):
    dates = ("2020-01-04", "2020-05-19", "2020-09-08", "2020-12-21")
    return f"Date|{headings}\n" + "\n".join(f"{date}|{row}" for date, row in zip(dates, rows, strict=False))


@pytest.mark.parametrize(
    "content",
    [
        line_list("District|Local/Imported", "Mopani|L", "Mopani|L", "Mopani|I"),
        line_list("District|Classification (1=Local, 2=Imported)", "Mopani|1", "Mopani|1", "Mopani|2"),
        line_list("Constituency|Class", "Mopani|Locall", "Mopani|Local", "Mopani|Imported (not local)"),
        line_list("District|Source district|Class", "Mopani|North|Local", "Mopani|South|Local", "Mopani|Gaza|Imported"),
        line_list(
            "District|Class|Age|Number positive", "Mopani|Local|31|0", "Mopani|Local|7|4", "Mopani|Imported|52|2"
        ),
        line_list(
            "Facility district|Home district|Class", "Mopani|North|Local", "Mopani|South|Local", "Mopani|East|Imported"
        ),
        line_list(
            "District|RDT|PCR|Species|Class",
            "Mopani|Neg|+||Local",
            "Mopani|Neg||P. vivax|Local",
            "Mopani|Pos|||Imported",
        ),
        line_list(
            "District|Treatment status|Class", "Mopani|Negative at day 3|Local", "Mopani||Local", "Mopani||Imported"
        ),
        line_list("District|RDT|Class", "Mopani|Pos|Local", "Mopani|Pos|Local", "Mopani|Pos|Imported", "Mopani|Neg|"),
        line_list(
            "District|Class|Case status",
            "Mopani|Local|Confirmed",
            "Mopani|Local|",
            "Mopani|Imported|",
            "Mopani||Discarded",
        ),
        line_list(
            "District|RDT result|Microscopy result|Class",
            "Mopani|Negative|P. vivax|Local",
            "Mopani|Negative|Positive|Local",
            "Mopani|Positive||Imported",
        ),
        line_list(
            "District|HIV test result|Class", "Mopani|Negative|Local", "Mopani|Negative|Local", "Mopani||Imported"
        ),
        {
            "Mopani": line_list("Village|Class", "North|Local", "South|Local", "North|Imported"),
            "Vhembe": line_list("Village|Class", "East|Local"),
        },
    ],
)
def test_line_lists(content):
    assert values(read(content), "local", "imported", "total")["Mopani", 2020] == (2, 1, 3)


def test_a_line_list_without_classes_says_so():
    table = read(line_list("Patient|Travelled", "A|Yes", "B|No"))
    assert list(values(table, "total", "imported").values()) == [(2, None)]
    assert "only totals were counted" in said(table)


def test_an_empty_line_list():
    with pytest.raises(PlannerError, match="headings but no counts"):
        read("Case ID|Date of diagnosis|District|Classification")
