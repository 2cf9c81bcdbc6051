import datetime as dt

import msgspec
import pytest

from malaria_planner.io.cases.options import Unanswered
from tests.io.cases.samples import as_xlsx, read, values

DATES = ("15/01/2019", "20/06/2019", "03/09/2019", "17/12/2019")


def listed(heading, *cells):
    return "\n".join([f"Date of diagnosis|{heading}", *map("|".join, zip(DATES, cells, strict=True))])


@pytest.mark.parametrize(
    "content",
    [
        listed("Classification", "Local", "local ", "Imported", ""),
        listed("Classificação|Idade", "Autóctone|4", "Introduzido|30", "Importado|22", "Desconhecido|9"),
        listed("Imported", "N", "no", "Y", "?"),
        listed("Importé (oui/non)", "Non", "Non", "Oui", ""),
        listed("Imported|Age", "0|4", "0|30", "1|22", "|9"),
        listed("Local|Imported", "1|0", "1|0", "0|1", "0|0"),
        listed("Local|Imported", "x|", "x|", "|x", "|"),
        listed(
            "Local/Imported|Weight|Parasite density", "Local|20|300", "Local|60|900", "Imported|70|40", "Pending|9|1"
        ),
        listed("Class|Number of contacts", "Local|2", "Local|6", "Imported|7", "|9"),
        "Number|Date|Class\n1|15/01/2019|Local\n2|15/05/2019|Local\n3|15/09/2019|Imported\n4|15/12/2019|",
        "Case|Date|Class\n71|15/01/2019|Local\n52|15/05/2019|Local\n93|15/09/2019|Imported\n44|15/12/2019|",
        listed("Origin|Cases", "Local|1", "Local|1", "Imported|1", "Unknown|1"),
        listed(
            "Date of birth|Country of infection|Case type", "01/01/1990||Local", "||Local", "|Malawi|Imported", "||"
        ),
        listed("Species|Travel history|Status", "Pf|No|Indigenous", "Pv|No|Indigenous", "Pf|Yes|Imported", "Pf|No|"),
        "Case ID|Year|Classification\n1|2019|Local\n2|2019|Local\n3|2019|Imported\n4|2019|Unclassified",
    ],
)
def test_cases_are_counted_by_class(content):
    table = read(content)
    assert values(table, "local", "imported", "unclassified", "total") == {("Programme area", 2019): (2, 1, 1, 4)}
    assert not table.rows[0].incomplete


REGISTER = """Case ID|Patient|Phone|Date of birth|Notification date|District|Village|Classification|Outcome|Result
    A1|Zodwa Example|0821234567|1990-05-06|2019-01-15|Mopani|Hidden Vale|Indigenous|Recovered|Positive
    A2|Sipho Invented|0821234568|1980-05-06|2019-08-15|mopani|Hidden Vale|Introduced|Died|Positive
    A2|Sipho Invented|0821234568|1980-05-06|2019-08-15|mopani|Hidden Vale|Introduced|Died|Positive
    A3|Ana Fictive|0821234569|1970-05-06|2020-12-20|Vhembe|Far Vale|Imported|Recovered|Positive
    A4|Tom Fictive|0821234560|1970-05-06|2020-06-20|Vhembe|Far Vale|Relapse|Recovered|Positive
    A5|Eve Fictive|0821234561|1970-05-06|2020-06-21|Vhembe|Far Vale||Recovered|Negative
    A6|Joe Fictive|0821234562|1970-05-06|ask Joe Fictive|Vhembe|Far Vale|Imported|Recovered|Positive"""


def test_a_register_gives_areas_deaths_and_true_zeros():
    table = read(REGISTER)
    assert values(table, "local", "indigenous", "introduced", "imported", "other", "deaths") == {
        ("Mopani", 2019): (2, 1, 1, 0, 0, 1),
        ("Mopani", 2020): (0, 0, 0, 0, 0, 0),
        ("Vhembe", 2019): (0, 0, 0, 0, 0, 0),
        ("Vhembe", 2020): (0, 0, 0, 1, 1, 0),
    }
    said = " ".join(problem.text for problem in table.problems)
    assert all(words in said for words in ("duplicates", "negative result", "no readable date"))


def test_no_patient_detail_is_kept():
    kept = msgspec.json.encode(read(REGISTER)).decode()
    assert not [detail for detail in ("Zodwa", "Fictive", "08212", "1990", "Vale", "08-15") if detail in kept]


@pytest.mark.parametrize("heading", ["Name", "Nome", "Who", "Residential address"])
def test_names_are_never_taken_for_areas(heading):
    assert read(listed(f"{heading}|Class", "Ann|Local", "Bo|Local", "Cy|Imported", "Di|Local")).areas == (
        "Programme area",
    )


def test_a_list_that_starts_in_july_is_incomplete():
    dates = [dt.date(2016, 7, 1) + dt.timedelta(10 * step) for step in range(55)]
    content = as_xlsx({"Data": [["Date", "Imported"], *([date, "Y"] for date in dates)]})
    assert [(row.imported, row.incomplete) for row in read(content).rows] == [(19, True), (36, False)]
    seasons = read(content, year_start=7).rows
    assert [(row.period, row.imported, row.incomplete) for row in seasons] == [
        ("2016/17", 37, False),
        ("2017/18", 18, True),
    ]


def test_the_order_of_day_and_month_is_asked_only_where_it_matters():
    content = "Date|Class\n02/08/2019|Local\n03/09/2019|Local"
    assert read(content).rows[0].local == 2
    with pytest.raises(Unanswered, match="day or the month"):
        read(content, year_start=7)
    years = {
        order: [row.year for row in read(content, year_start=7, answers={"dates": order}).rows if row.local]
        for order in ("day-first", "month-first")
    }
    assert years == {"day-first": [2019], "month-first": [2018]}


def test_a_strange_class_is_asked_about():
    content = listed("Classification", "Local", "I", "I", "Local")
    with pytest.raises(Unanswered, match="“I”"):
        read(content)
    assert read(content, answers={"class:i": "imported"}).rows[0].imported == 2


def test_free_text_among_the_classes_is_unclassified_and_never_quoted():
    table = read(listed("Classification", "Local", "ask Ann Example", "Imported", "Local"))
    assert table.rows[0].unclassified == 1
    assert "name no class" in table.problems[0].text
    assert b"Example" not in msgspec.json.encode(table)


def test_monthly_counts_of_none_or_one_are_no_line_list():
    (row,) = read("Month|Local|Imported\n" + "\n".join(f"2019-{m:02}-15|{m % 2}|0" for m in range(1, 13))).rows
    assert (row.local, row.unclassified) == (6, None)


def test_lists_on_several_sheets_are_counted_together():
    sheet = listed("Class", "Local", "Local", "Imported", "Local")
    assert values(read({"Mopani": sheet, "Vhembe": sheet}), "local") == {("Mopani", 2019): (3,), ("Vhembe", 2019): (3,)}
