import pytest

from malaria_planner.app.findings.reported_cases import indicators_table, reported_cases_chart
from malaria_planner.app.project.area_lookup import find_area
from malaria_planner.app.project.data_rules import DataSettings
from malaria_planner.app.tasks.year_counts import yearly_counts
from malaria_planner.base.errors import PlannerError
from malaria_planner.io.cases.table import CaseRow, CaseTable


def counts(*rows, **settings):
    return yearly_counts(CaseTable(rows), "A", DataSettings(**settings))


@pytest.mark.parametrize(
    ("rule", "expected"), [("proportional", (12, 36)), ("local", (18, 30)), ("imported", (10, 38)), ("drop", (10, 30))]
)
def test_rules_for_unclassified_cases(rule, expected):
    (year,) = counts(CaseRow("A", 2019, local=10, imported=30, unclassified=8), unclassified=rule)
    assert (year.local, year.imported) == expected


def test_a_year_with_only_unclassified_cases_takes_the_usual_share_or_is_unknown():
    blind = CaseRow("A", 2020, local=0, imported=0, unclassified=8)
    assert counts(CaseRow("A", 2019, local=10, imported=30), blind)[1].local == 2
    assert counts(blind)[0].local is None


def test_options_fill_in_only_what_the_files_lack():
    rows = CaseRow("A", 2019, total=100), CaseRow("A", 2020, local=1, imported=2, total=3)
    assert [(y.local, y.imported, y.population) for y in counts(*rows, imported_share=0.25, population=900)] == [
        (75, 25, 900),
        (1, 2, 900),
    ]
    assert [y.population for y in counts(rows[0], CaseRow("A", 2020, population=5000), population=900)] == [None, 5000]


def test_areas_are_found_as_people_type_them():
    table = CaseTable((CaseRow("Côte d’Ivoire", 2019), CaseRow("Eswatini", 2019)))
    assert [find_area(table, name) for name in ("cote d'ivoire", "ESWATINI1,2", "Swaziland")] == [
        "Côte d’Ivoire",
        "Eswatini",
        "Eswatini",
    ]
    for name, message in (("Eswatine", "Did you mean Eswatini"), ("Peru", "Choose one of"), (None, "--area")):
        with pytest.raises(PlannerError, match=message):
            find_area(table, name)


def test_indicators():
    table = CaseTable((CaseRow("A", 2019, local=20, imported=60, unclassified=20, deaths=2, population=50_000),))
    assert indicators_table(table, "A", DataSettings()).rows == (("2019", 2, 0.5, pytest.approx(1 / 3), 2, 0.8),)
    chart = reported_cases_chart(table, "A", DataSettings())
    assert {series.name: series.y for series in chart.series} == {
        "Local": (20,),
        "Imported": (60,),
        "Unclassified": (20,),
    }
