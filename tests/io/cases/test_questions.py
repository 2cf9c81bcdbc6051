"""Every question offers the right answer, and none offers a sum that counts a case twice."""

import itertools

import pytest

from tests.io.cases.samples import answered, asked, read, values


def totals_offered(text):
    question = asked(text)
    choices = [answer for answer in question.choices if answer != "none"]
    return {read(text, answers={question.key: answer}).rows[0].total for answer in choices}


@pytest.mark.parametrize("is_long", [False, True])
@pytest.mark.parametrize(
    ("elements", "ages"),
    [
        (("105-EP01b. Malaria Total", "105-EP01c. Malaria Confirmed"), ("0-28Dys", "29Dys-4Yrs", "5-9Yrs", "10+Yrs")),
        (("Malaria total", "Malaria confirmed"), ("<1y", "1-4y", "5-14y", "15y+")),
        (("105-1.3 Malaria cases", "105-1.4 Malaria positive"), ("0-11 months", "12-59 months", "5-14 years", "15+")),
    ],
)
def test_one_dhis2_element_across_its_ages_and_sexes(elements, ages, is_long):
    parts = list(itertools.product(ages, ("Male", "Female")))
    cells = {f"{name} {age}, {sex}": n for name, n in zip(elements, (10, 7), strict=True) for age, sex in parts}
    text = "Year|" + "|".join(cells) + "\n2022|" + "|".join(map(str, cells.values()))
    if is_long:
        text = "Period|Data element|Value\n" + "\n".join(f"2022|{name}|{n}" for name, n in cells.items())
    assert totals_offered(text) == {80, 56}


def test_the_element_that_was_not_chosen_does_not_fill_the_other_s_gaps():
    text = "Year|Indicator|Value\n2021|Cases HMIS|10\n2021|Cases IDSR|9\n2022|Cases IDSR|8"
    assert values(answered(text, "Cases HMIS"), "total") == {("Programme area", 2021): (10,)}


def test_any_numeric_column_or_the_species_added_up_but_never_both_splits():
    text = "Year|PV|PF|Male|Female|Pregnant|NB_PAL\n2023|7|14|12|10|1|24"
    assert totals_offered(text) == {21, 22, 24, 7, 14, 12, 10, 1}
    assert answered(text, "All species").rows[0].total == 21


def test_overlapping_ages_are_not_added():
    assert totals_offered("Year|Cases <5|Cases <15|Cases 15+\n2023|2|10|100") == {2, 10, 100, 102, 110}


def test_two_sources_of_the_same_cases_are_not_added_but_two_sites_may_be():
    assert totals_offered("Area|Year|Cases HMIS|Cases IDSR\nA|2022|100|90\nA|2023|120|118") == {100, 90}
    assert 107 in totals_offered("Area|Year|Cases camp|Cases town\nA|2022|100|7")


@pytest.mark.parametrize("heading", ["CASE", "Caso"])
def test_a_column_headed_case_holds_counts(heading):
    assert [row.total for row in read(f"Area|Year|PV|PF|{heading}\nA|2022|1|2|4\nA|2023|3|3|7").rows] == [4, 7]


@pytest.mark.parametrize(
    "text",
    [
        "src;ano;casos\n990010;2022;15\n990020;2022;18",
        "ano;casos;cod_x\n2022;15;990010\n2022;18;990020",
        "Casos\nmn;2022;2023\n990010;15;1\n990020;18;1",
    ],
)
def test_a_column_of_codes_can_be_the_area(text):
    found = values(answered(text.replace(";", "|"), "different places"), "total")
    assert (found["990010", 2022], found["990020", 2022]) == ((15,), (18,))


@pytest.mark.parametrize(
    "text",
    [
        "UF|Município|Ano|Casos\nAA|Serena|2023|140\nBB|Serena|2023|12",
        "District|Year|Cases|Province\nSerena|2023|140|AA\nSerena|2023|12|BB",
        "District|Code|Year|Cases\nSerena|1101|2023|140\nSerena|2207|2023|12\nB|1102|2020|1\nC|1103|2020|1",
    ],
)
def test_two_places_of_one_name_stay_apart(text):
    rows = [row for row in read(text).rows if row.year == 2023]
    assert [(row.area[:6], row.total) for row in rows] == [("Serena", 140), ("Serena", 12)]


def test_an_unknown_column_can_tell_two_places_apart():
    table = answered("Oblast|District|Year|Cases\nAA|Serena|2023|140\nBB|Serena|2023|12", "different places")
    assert [row.total for row in table.rows] == [140, 12]


def test_repeated_rows_with_their_total_or_from_two_sources():
    assert answered("Area|Year|Team|Cases\nA|2023|Red|1\nA|2023|Blue|2\nA|2023|Total|3", "add them").rows[0].total == 3
    assert answered("Area|Year|System|Cases\nA|2023|HMIS|10\nA|2023|IDSR|9", "is “IDSR”").rows[0].total == 9


def test_a_name_is_preferred_to_its_code():
    long = "iso|Year|Country|Deaths\nVLM|2021|Velmoria|20\nTRN|2021|Tarnland|6\nOS1|2021|Oska|1\nOS2|2022|Oska|2"
    table = read({"Wide": "Deaths\nCountry|2022\nVelmoria|14", "Long": long})
    assert table.areas == ("Velmoria", "Tarnland", "Oska")


def test_a_row_of_hxl_tags_is_passed_over():
    text = "Name|Year|Numeric\n#indicator+name|#date+year|#indicator+value+num\nImported cases|2022|400"
    assert read(text).rows[0].imported == 400


def test_a_table_of_values_is_not_counted_by_rows_unasked():
    text = "Date|District|Class|Qty\n2023-01-05|A|Local|3\n2023-02-17|A|Local|4\n2023-03-09|A|Imported|2"
    assert [answered(text, choice).rows[0].local for choice in ("“Qty”", "one case")] == [7, 2]


def people(heading, codes):
    rows = (f"2023-{n + 1:02}-{n + 3:02}|{(n * 37) % 70}|{codes[n % len(codes)]}|A" for n in range(12))
    return f"FEC_NOT|EDAD|{heading}|Municipio\n" + "\n".join(rows)


@pytest.mark.parametrize("heading", ["GP_INDIGEN", "Pueblo indígena", "POB_MIGRANTE"])
def test_yes_and_no_codes_in_a_line_list_are_not_counts(heading):
    assert values(read(people(heading, (1, 2, 2))), "total", "local", "population") == {("A", 2023): (12, None, None)}


def test_the_codes_of_a_class_are_asked_about():
    table = read(people("Importado", (1, 2, 2)), answers={"class:1": "imported", "class:2": "local"})
    assert (table.rows[0].local, table.rows[0].imported) == (8, 4)


@pytest.mark.parametrize(
    ("heading", "results"),
    [("Parameter", ("POSITIVE", "NEGATIVE")), ("Malaria_positive", ("1.0", "0.0")), ("Confirmed", ("Yes", "No"))],
)
def test_people_who_were_tested_are_cases_only_if_positive(heading, results):
    assert read(people(heading, (results[0], results[1], results[1]))).rows[0].total == 4


def test_coded_answers_are_no_counts_even_without_ages_but_small_daily_counts_are():
    rows = "\n".join(f"2022-{n:02}-{n + 5:02}|{1 + n % 2}|2|A" for n in range(1, 13))
    assert values(read(f"Fecha|GP_INDIGEN|GP_DESPLAZ|Municipio\n{rows}"), "total", "local") == {("A", 2022): (12, None)}
    assert values(read(f"Date|Local|Imported|District\n{rows}"), "local", "imported") == {("A", 2022): (18, 24)}


def test_captions_can_tell_two_places_apart():
    text = "Cases\nDistrict|2021|2022\nNorth Province\nCentral|1|2\nB|3|4\nSouth Province\nCentral|5|6"
    assert answered(text, "captions").areas == ("Central (North Province)", "B", "Central (South Province)")


def test_names_with_their_provinces_are_preferred_to_codes():
    table = read("ADM2_PCODE|ADM2_EN|ADM1_EN|Year|Cases\nX101|Aa|Up|2022|5\nX102|Bb|Up|2022|6\nX201|Aa|Down|2022|7")
    assert table.areas == ("Aa (Up)", "Bb", "Aa (Down)")
    assert table.area("Bb").code == "X102"


def test_a_figure_that_is_smaller_than_its_parts_is_not_taken_for_the_whole():
    assert totals_offered("Area|Year|Malaria cases camp|Male|Female\nA|2022|5|20|30") >= {5, 50}
