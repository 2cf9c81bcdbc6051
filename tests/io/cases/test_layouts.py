"""One small table, laid out in the ways that programmes keep it."""
# ruff: noqa: E501 (each table is one line of text)

import pytest

from tests.io.cases.samples import as_xlsx, read, rows_of, values

TWO_AREAS = {("Mopani", 2019): (10, 4), ("Mopani", 2020): (12, 5), ("Vhembe", 2019): (30, 7), ("Vhembe", 2020): (28, 9)}
BODY = "Mopani|2019|10|4\nMopani|2020|12|5\nVhembe|2019|30|7\nVhembe|2020|28|9"
MOPANI, VHEMBE = "Year|Local|Imported\n2019|10|4\n2020|12|5", "Year|Local|Imported\n2019|30|7\n2020|28|9"
CLEAN = f"Area|Year|Local|Imported\n{BODY}"

OF_TWO_AREAS = {
    "clean": CLEAN,
    "titles and notes": f"Ministry of Health\nMalaria cases and deaths, 2019-2020\n\n{CLEAN}\n\nSource: MIS\n* provisional",
    "details above": f"Province|Limpopo\nPrinted|2021-03-04\nPage|1\n{CLEAN}",
    "labelled details above": f"Province:|Limpopo|Year:|2020\nCompiled by:|N. N.\n{CLEAN}",
    "title with a date beside it": f"Annual malaria return|||4 March 2021\n\n{CLEAN}",
    "blank columns": "\n".join("|" + line.replace("|", "||") for line in CLEAN.split("\n")),
    "blank rows": CLEAN.replace("\n", "\n\n"),
    "portuguese": f"DISTRITO|ANO|Casos autóctones|Casos importados\n{BODY}",
    "french": f"Région sanitaire|Année|Nombre de cas autochtones|Nombre de cas importés\n{BODY}",
    "abbreviations": f"Dist.|Yr|No. loc. cases|Imp.\n{BODY}",
    "program names": f"admin2|reportYear|nLocal|cases_imported\n{BODY}",
    "area heading unknown": f"Name|Season|Locally acquired (n)|Imported cases (confirmed)\n{BODY}",
    "no headings over labels": f"||Local|Imported\n{BODY}",
    "two-row heading": f"District|Year|Cases|\n||Local|Imported\n{BODY}",
    "two-row heading, labels below": f"||Confirmed cases|\nDistrict|Year|Local|Imported\n{BODY}",
    "units under the headings": f"District|Year|Local|Imported\n||(number)|(number)\n{BODY}",
    "heading repeated": "Area|Year|Local|Imported\nMopani|2019|10|4\nMopani|2020|12|5\nArea|Year|Local|Imported\nVhembe|2019|30|7\nVhembe|2020|28|9",
    "area once, with totals": """Area|Year|Local|Imported
        Mopani|2019|10|4
        |2020|12|5
        |Subtotal|22|9
        Vhembe|2019|30|7
        |2020|28|9
        Vhembe total||58|16
        Grand total||80|25""",
    "year once, with totals": """Year|District|Local|Imported
        2019|Mopani|10|4
        |Vhembe|30|7
        |All districts|40|11
        2020|Mopani|12|5
        |Vhembe|28|9
        ||40|14""",
    "province and district": """No.|Province|District|Year|Local|Imported
        1|Limpopo|Mopani|2019|10|4
        2|Limpopo|Mopani|2020|12|5
        3|Limpopo|Vhembe|2019|30|7
        4|Limpopo|Vhembe|2020|28|9
        |Limpopo|Total|2020|40|14""",
    "columns that look like counts": """Area|Year|Tested|Local cases per 1000|Local|% imported|Imported|Estimated local cases|RDT tests
        Mopani|2019|900|1|10|28|4|50|700
        Mopani|2020|900|1|12|29|5|50|700
        Vhembe|2019|900|3|30|19|7|50|700
        Vhembe|2020|900|3|28|24|9|50|700""",
    "number and percent": """Area|Year|Local||Imported|
        ||n|%|n|%
        Mopani|2019|10|71|4|29
        Mopani|2020|12|71|5|29
        Vhembe|2019|30|81|7|19
        Vhembe|2020|28|76|9|24""",
    "by sex": """Area|Year|Local||Imported|
        ||M|F|M|F
        Mopani|2019|6|4|3|1
        Mopani|2020|6|6|3|2
        Vhembe|2019|15|15|3|4
        Vhembe|2020|14|14|3|6""",
    "by age, with totals": """Area|Year|Local|||Imported||
        ||<5|5+|Total|<5|5+|Total
        Mopani|2019|6|4|10|3|1|4
        Mopani|2020|6|6|12|3|2|5
        Vhembe|2019|15|15|30|3|4|7
        Vhembe|2020|14|14|28|3|6|9""",
    "total less imported": "Area|Year|All cases|of which imported\nMopani|2019|14|4\nMopani|2020|17|5\nVhembe|2019|37|7\nVhembe|2020|37|9",
    "years across": "Area|Indicator|2019|2020|Total\nMopani|Local|10|12|22\n|Imported|4|5|9\nVhembe|Local|30|28|58\n|Imported|7|9|16",
    "years across, by measure": "||2019|2020\nLocal cases|Mopani|10|12\n|Vhembe|30|28\n|Total|40|40\nImported cases|Mopani|4|5\n|Vhembe|7|9",
    "years over measures": "District|2019||2020|\n|Local|Imported|Local|Imported\nMopani|10|4|12|5\nVhembe|30|7|28|9\nTotal|40|11|40|14",
    "years over measures, with a total": "|2019||2020||Total|\nDistrict|Local|Imported|Local|Imported|Local|Imported\nMopani|10|4|12|5|22|9\nVhembe|30|7|28|9|58|16",
    "measures over years": "District|Local||Imported|\n|2019|2020|2019|2020\nMopani|10|12|4|5\nVhembe|30|28|7|9",
    "years in headings": "District|local_2019|imported_2019|2020 Local|Imported (2020)\nMopani|10|4|12|5\nVhembe|30|7|28|9",
    "areas over measures": "Year|Mopani||Vhembe||Total|\n|Local|Imported|Local|Imported|Local|Imported\n2019|10|4|30|7|40|11\n2020|12|5|28|9|40|14",
    "measures over areas": "|Local||Imported|\nYear|Mopani|Vhembe|Mopani|Vhembe\n2019|10|30|4|7\n2020|12|28|5|9",
    "areas in headings": "Year|Mopani local|Mopani imported|Vhembe local|Vhembe imported\n2019|10|4|30|7\n2020|12|5|28|9",
    "areas across": "Year|Indicator|Mopani|Vhembe|Total\n2019|Local|10|30|40\n2019|Imported|4|7|11\n2020|Local|12|28|40\n2020|Imported|5|9|14",
    "long": "Area|Year|Indicator|Value\n" + "\n".join(f"{a}|{y}|Local cases|{v[0]}\n{a}|{y}|Imported cases|{v[1]}\n{a}|{y}|Incidence|3\n{a}|{y}|Bed nets given|70" for (a, y), v in TWO_AREAS.items()),
    "long, by class and sex": "Area|Year|Origin|Sex|Cases\n" + "\n".join(f"{a}|{y}|Local|F|{v[0] - 1}\n{a}|{y}|Local|M|1\n{a}|{y}|Local|Both|{v[0]}\n{a}|{y}|Imported|F|{v[1] - 2}\n{a}|{y}|Imported|M|2" for (a, y), v in TWO_AREAS.items()),
    "facilities": "District|Facility|Year|Local|Imported\n" + "\n".join(f"{a}|{a} Clinic|{y}|{v[0] - 1}|1\n{a}|{a} Hospital|{y}|1|{v[1] - 1}" for (a, y), v in TWO_AREAS.items()),
    "dhis2 long": "dataid|dataname|periodid|periodname|organisationunitid|organisationunitname|value\n" + "\n".join(f"aB1|MAL - Local cases|{y}|{y}|u{a[0]}x7|{a}|{v[0]}\ncD2|MAL - Imported cases|{y}|{y}|u{a[0]}x7|{a}|{v[1]}" for (a, y), v in TWO_AREAS.items()),
    "dhis2 table": "Data|Period|Organisation unit|Value\n" + "\n".join(f"Malaria local cases|{y}|{a}|{v[0]}\nMalaria imported cases|{y}|{a}|{v[1]}" for (a, y), v in TWO_AREAS.items()),
    "blocks": f"Malaria returns\n\nMopani\n{MOPANI}\nTotal|22|9\n\nVhembe\n{VHEMBE}\n\nTotal\nYear|Local|Imported\n2019|40|11\n2020|40|14",
    "labelled blocks": f"District: Mopani\n{MOPANI}\n\nDistrict:|Vhembe\n{VHEMBE}",
    "blocks under pairs": f"District|Mopani\n{MOPANI}\n\nDistrict|Vhembe\n{VHEMBE}",
    "titled blocks": f"Table 1: Malaria cases in Mopani, 2019-2020\n{MOPANI}\nSource: MIS\nTable 2: Malaria cases in Vhembe, 2019-2020\n{VHEMBE}",
    "blocks named in the corner": "Mopani|2019|2020\nLocal|10|12\nImported|4|5\n\nVhembe|2019|2020\nLocal|30|28\nImported|7|9",
    "sections": "Year|Local|Imported\nMopani\n2019|10|4\n2020|12|5\nVhembe\n2019|30|7\n2020|28|9",
    "sections, years across": "|2019|2020\nMopani\nLocal|10|12\nImported|4|5\nVhembe\nLocal|30|28\nImported|7|9",
    "sections by year": "District|Local|Imported\n2019\nMopani|10|4\nVhembe|30|7\n2020\nMopani|12|5\nVhembe|28|9",
    "sections by measure": "District|2019|2020\nLocal cases\nMopani|10|12\nVhembe|30|28\nImported cases\nMopani|4|5\nVhembe|7|9",
    "blocks by measure": "Local cases\nDistrict|2019|2020\nMopani|10|12\nVhembe|30|28\n\nImported cases\nDistrict|2019|2020\nMopani|4|5\nVhembe|7|9\n\nRainfall\nDistrict|2019|2020\nMopani|400|500\nVhembe|700|900",
    "pivot table": "Row Labels|Sum of Local|Sum of Imported\nMopani|22|9\n2019|10|4\n2020|12|5\nVhembe|58|16\n2019|30|7\n2020|28|9\nGrand Total|80|25",
    "blocks under a province": f"Province: Limpopo\nMopani\n{MOPANI}\n\nVhembe\n{VHEMBE}",
    "first section above the headings": f"Mopani\n{MOPANI}\nVhembe\n2019|30|7\n2020|28|9",
    "local means place": f"Local|Ano|Casos locais|Casos importados\n{BODY}",
    "local municipality": f"Local municipality|Year|Local|Imported\n{BODY}",
    "years before words": "District|2019 cases|2019 (imported)|2020 cases|2020 (imported)\nMopani|14|4|17|5\nVhembe|37|7|37|9",
    "side by side": "Mopani||||Vhembe\nYear|Local|Imported||Year|Local|Imported\n2019|10|4||2019|30|7\n2020|12|5||2020|28|9",
    "footnotes": "Area|Year|Local*|Imported¹\nMopani1|2019|10*|4 (a)\nMOPANI|2020*|12†|5\nVhembe²|2019|30|7 (19%)\nVhembe *|2020|28[1]|9\n1 Includes the park",
    "sheet for each area": {"Read me": "Returns of the province\nAsk the office", "Mopani": MOPANI, "Vhembe": VHEMBE, "Total": "Year|Local|Imported\n2019|40|11"},
    "areas in the sheets' titles": {"Sheet1": f"Malaria in Mopani\n{MOPANI}", "Sheet2": f"Malaria in Vhembe\n{VHEMBE}"},
    "sheet for each year": {"2019": "District|Local|Imported\nMopani|10|4\nVhembe|30|7", "2020": "District|Local|Imported\nMopani|12|5\nVhembe|28|9"},
    "sheet for each measure": {"Local": "District|2019|2020\nMopani|10|12\nVhembe|30|28", "Imported cases": "District|2019|2020\nMopani|4|5\nVhembe|7|9"},
    "sheets under one province": {"Mopani": f"Province: Limpopo\n{MOPANI}", "Vhembe": f"Province: Limpopo\n{VHEMBE}", "Notes": "Term|Meaning\nLocal|Acquired here"},
    "another disease": {"Cholera": "Area|Year|Local|Imported\nMopani|2019|1|1", "Malaria": CLEAN},
    "later sheet": {"Cover": "Malaria programme\nContact|The office\nVersion|3", "Spraying": "District|Year|Structures sprayed\nMopani|2019|5000", "Data": CLEAN},
}  # fmt: skip


@pytest.mark.parametrize("layout", OF_TWO_AREAS)
def test_layout_gives_the_clean_table(layout):
    assert values(read(OF_TWO_AREAS[layout]), "local", "imported") == TWO_AREAS


OF_ONE_AREA = {
    "years down": MOPANI,
    "years across": "|2019|2020\nLocal|10|12\nImported|4|5\nTotal|14|17",
    "under Year": "Year|2019|2020\nLocal|10|12\nImported|4|5\n% imported|29|29",
    "latest first": "Indicator|2020|2019\nLocal|12|10\nImported|5|4",
    "title": f"Quarterly overview, exported 2021-02-03\n{MOPANI}\nMean|11|4.5\n2019-2020 total|22|9",
    "split": "Year|Indigenous|Introduced|Imported\n2019|7|3|4\n2020|12|0|5",
    "split under local": "Year|Local|||Imported\n|Indigenous|Introduced|Total|\n2019|7|3|10|4\n2020|12|0|12|5",
    "local apart from introduced": "Year|Local|Introduced|Imported|Total\n2019|7|3|4|14\n2020|12|0|5|17",
    "other classes": "Year|Total|Imported|Induced|Relapsing|Unknown\n2019|20|4|1|2|3\n2020|17|5|0|0|0",
    "total and local": "Year|Total cases|Local cases\n2019|14|10\n2020|17|12",
    "imports by origin, with their total": "Year|Local|Imported|Imported from Malawi\n2019|10|4|1\n2020|12|5|2",
    "deaths by class": "Year|Cases||Deaths|\n|Local|Imported|Local|Imported\n2019|10|4|1|0\n2020|12|5|0|1",
    "rows under groups": "|2019|2020\nCases\nLocal|10|12\nImported|4|5\nDeaths\nLocal|1|0\nImported|0|1",
    "species beside": "Year|P. falciparum|P. vivax|Local|Imported|Severe cases\n2019|13|1|10|4|2\n2020|16|1|12|5|2",
    "classified as": "Year|Cases classified as local|Cases classified as imported|Cases classified\n2019|10|4|14\n2020|12|5|17",
    "including": "Year|Total (including imported)|Non-local\n2019|14|4\n2020|17|5",
    "a census year": "Year|Local|Imported|Population (2011 census)\n2019|10|4|9000\n2020|12|5|9000",
    "numbered rows": "Number|Year|Origin|Number of cases\n1|2019|Local|10\n2|2019|Imported|4\n3|2020|Local|12\n4|2020|Imported|5",
    "targets on another sheet": {"Data": MOPANI, "Targets": "Year|Local|Imported\n2020|1|1\n2021|0|1"},
    "rates below": f"{MOPANI}\n\nCases per 1,000\nYear|Local|Imported\n2018|1|1",
    "a remark half-way": "Year|Local|Imported\n2019|10|4\nLockdown from here\n2020|12|5",
    "imported, yes or no": "Year|Imported|Cases\n2019|No|10\n2019|Yes|4\n2020|No|12\n2020|Yes|5",
    "a sum of two years": f"{MOPANI}\n2019-2020|22|9",
    "notes beside": "Year|Local|Imported|Comment\n2019|10|4|mostly imported cases in May\n2020|12|5|",
}


@pytest.mark.parametrize("layout", OF_ONE_AREA)
def test_layout_without_an_area(layout):
    expected = {("Programme area", 2019): (10, 4), ("Programme area", 2020): (12, 5)}
    assert values(read(OF_ONE_AREA[layout]), "local", "imported") == expected


def test_rows_under_the_caption_deaths_are_deaths():
    table = read(OF_ONE_AREA["rows under groups"])
    assert ([row.deaths for row in table.rows], table.problems) == ([1, 1], ())


def test_merged_headings_and_labels():
    def merge(book):
        sheet = book.worksheets()[0]
        for cells, text in {"A1:E1": "Returns", "A2:A3": "District", "B2:C2": 2019, "D2:E2": 2020}.items():
            sheet.merge_range(cells, text)

    rows = rows_of("|\n|\n|Local|Imported|Local|Imported\nMopani|10|4|12|5\nVhembe|30|7|28|9")
    assert values(read(as_xlsx({"Data": rows}, merge)), "local", "imported") == TWO_AREAS


def test_layout_of_whos_annexes():
    table = read({
        "I": """Annex 5 – I. REPORTED MALARIA CASES BY SPECIES, 2016–2017
            WHO region Country/area||2016|2017
            African
            Northland1|Indigenous cases|250*|23’381*ˆ
            |Total P. falciparum|250|9
            |Total other cases||0
            |Imported cases||687
            1 Certified malaria free countries are included.""",
        "J": """Annex 5 – J. REPORTED MALARIA DEATHS, 2016–2017
            WHO region Country/area|2016|2017
            AFRICAN
            Northland1,2|3|20

            REGIONAL SUMMARY|2016|2017
            African|3|20
            Total|3|20""",
        "F": """Annex 4 – F. Population denominator, and estimated malaria cases and deaths, 2016–2017
            |Year|Population denominator for incidence and mortality rate|Cases|||Deaths||
            WHO region Country/area|||Lower|Point|Upper|Lower|Point|Upper
            Northland2|2016|321862|-|999|-|-|99|-
            |2017|324294|1|999|2000|-|99|-
            REGIONAL SUMMARY
            African|2016|5000000|-|999|-|-|99|-""",
    })  # fmt: skip
    assert values(table, "local", "imported", "total", "deaths", "population") == {
        ("Northland", 2016): (250, None, None, 3, 321862),
        ("Northland", 2017): (23381, 687, None, 20, 324294),
    }


def test_levels_and_codes_of_a_long_export():
    table = read("""Id|IndicatorCode|SpatialDimension|SpatialDimensionValueCode|ParentLocation|TimeDim|Value|NumericValue|Date|TimeDimensionBegin
        574925|MALARIA_INDIG|COUNTRY|AAA|Africa|2020|4 314|4314|2022-02-10T08:19:45Z|2020-01-01
        574926|MALARIA_INDIG|COUNTRY|BBB|Africa|2019|5|5|2022-02-10T08:19:45Z|2019-01-01
        574927|MALARIA_INDIG|REGION|AFR||2020|4 319|4319|2022-02-10T08:19:45Z|2020-01-01""")  # fmt: skip
    assert values(table, "local") == {("AAA", 2020): (4314,), ("BBB", 2019): (5,)}


def test_areas_named_like_words_that_are_not_counts():
    table = read("Year|Malaria cases_Upper West|Malaria cases_growth-hc|Malaria cases_Test Point\n2019|1|2|3")
    assert values(table, "total") == {("Upper West", 2019): (1,), ("growth-hc", 2019): (2,), ("Test Point", 2019): (3,)}
    table = read("Imported cases\nYear|Upper West|Lower River|North District\n2019|1|2|3")
    assert table.areas == ("Upper West", "Lower River", "North District")


def test_numbered_areas_stay_apart():
    table = read("Area|Year|Local\nWard1|2019|1\nKazo1|2019|2\nKazo2|2019|3\nZone 1|2019|4\nZone 11|2019|5")
    assert table.areas == ("Ward1", "Kazo1", "Kazo2", "Zone 1", "Zone 11")


def test_districts_of_one_name_in_two_provinces():
    table = read(
        "Province|District|Year|Local\nEast|Central|2019|1\nWest|Central|2019|2\nWest|Coast|2019|3\nWest|Hills|2019|3"
    )
    assert table.areas[:3] == ("Central (East)", "Central (West)", "Coast")


def test_a_sheet_called_summary_is_read_where_no_other_has_the_cases():
    table = read({"Summary": MOPANI, "Deaths": "Year|Number\n2019|1"})
    assert list(values(table, "local", "deaths").values()) == [(10, 1), (12, None)]


def test_counts_that_look_like_years():
    assert read("District||2019\nMopani|Local|2024\n|Imported|3").rows[0].local == 2024
    table = read("Year|Local|Imported\n2019|2019|2020\n\n2020|2021|2022")
    assert list(values(table, "local", "imported").values()) == [(2019, 2020), (2021, 2022)]
    table = read("|2019|2020\nLocal|2015|2016\n\nImported|1999|2000")
    assert list(values(table, "local", "imported").values()) == [(2015, 1999), (2016, 2000)]


@pytest.mark.parametrize(
    "content",
    [
        "District|Population|Indicator|2019|2020\nMopani|50000|Local|1|2",
        "District|Year|Local|Pop. (thousands)\nMopani|2019|1|50\nMopani|2020|2|50",
        "District|Year|Local|Total population|Population at risk\nMopani|2019|1|90000|50000\nMopani|2020|2|90000|50000",
        "District|Year|Sex|Local|Population\n"
        + "\n".join(f"Mopani|{y}|{s}|1|50000" for y in (2019, 2020) for s in "MF"),
        "District: Mopani\nPopulation at risk|50 000\nYear|Local|Imported\n2019|1|1\n2020|2|1",
        {"Cases": "District|Year|Local\nMopani|2019|1\nMopani|2020|2", "People": "District|Population\nMopani|50000"},
    ],
)
def test_ways_to_give_the_population(content):
    assert values(read(content), "population") == {("Mopani", 2019): (50000,), ("Mopani", 2020): (50000,)}


def test_one_year_named_in_the_title_or_the_file():
    body = "District|Local|Imported\nMopani|10|4"
    for table in (
        read(f"Malaria returns for 2019/20\n{body}"),
        read(f"Year|2019\n{body}"),
        read(body, "cases_2019.csv"),
    ):
        assert values(table, "local") == {("Mopani", 2019): (10,)}


def test_the_split_is_kept_and_each_value_knows_its_cell():
    (row,) = read({"Data": "Title\nYear|Indigenous|Introduced|Relapses|Imported\n2019|7|3|2|4"}).rows
    assert (row.local, row.indigenous, row.introduced, row.other) == (10, 7, 3, 2)
    assert str(row.sources["imported"]) == "returns.xlsx, sheet Data, E3"
    assert row.sources["local"].derived
