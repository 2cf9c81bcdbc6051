import io
import zipfile
from dataclasses import replace

import pytest

from malaria_planner.io.document import Axis, Chart, Column, Format, Section, Series, Table, Text
from malaria_planner.io.reports.excel import excel_report, number_format
from tests.io.charts.samples import AWKWARD, CASES_AXIS, YEAR_AXIS
from tests.io.reports.readers import workbook
from tests.io.reports.samples import FULL, TABLE, document


@pytest.fixture(scope="module")
def book():
    return workbook(excel_report(FULL))


def test_cells_hold_real_numbers_under_frozen_headings(book):
    sheet = book["Results by year"]
    assert sheet["A1"].value == "Table 1. Results by year"
    assert sheet.freeze_panes == "A4"
    assert [cell.value for cell in sheet[4]] == [
        2021,
        "São Tomé",
        2630100,
        25.2,
        12.4,
        40.1,
        0.6423,
        None,
        None,
        1.8147e-7,
        0.861,
    ]
    assert [sheet[at].number_format for at in ("A4", "C4", "G4", "J4", "K4")] == [
        "0",
        "#,##0",
        "#,##0.00",
        "0.000E+00",
        "0%",
    ]


def test_the_data_sheet_is_headings_and_values_alone(book):
    assert list(book["Data"].values) == [
        ("Year", "Area", "Population at risk"),
        (2021, "São Tomé", 2630100),
        (2022, AWKWARD, None),
    ]


def test_charts_are_excels_own_and_read_their_sheet(book):
    sheet = book["Cases by year"]
    (chart,) = sheet._charts
    assert chart.grouping == "stacked"
    assert chart.series[0].val.numRef.f == "'Cases by year'!$B$4:$B$11"
    assert [cell.value for cell in sheet["B"][3:]] == [157, 67, 687, 268, 252, 121, None, 214]
    assert len(book["All compartments"]._charts) == 7


def test_a_map_is_a_grid_of_its_values(book):
    rows = list(book["Rc by spraying and imports"].values)
    assert (rows[2][0], rows[2][-1], rows[-1][0]) == ("Spraying", "100%", 1)
    assert (rows[3][1], rows[-1][-1]) == pytest.approx((2, 2 * 0.5 * 0.3))


@pytest.mark.parametrize(
    ("given", "written"), [(("2021", "2022"), [2021, 2022]), (("2021", "2021/22"), ["2021", "2021/22"])]
)
def test_plain_years_become_numbers_and_seasons_stay_text(given, written):
    table = Table("Cases", (Column("Year"),), tuple((year,) for year in given))
    assert [cell.value for cell in workbook(excel_report(document(table)))["Results"]["A"][3:]] == written


def test_the_summary_links_to_every_sheet(book):
    links = {cell.hyperlink.location for cell in book["Summary"]["A"] if cell.hyperlink}
    assert links == {f"'{name}'!A1" for name in book.sheetnames[1:]}


def test_points_that_share_an_x_are_all_kept():
    scatter = Chart("Record", YEAR_AXIS, CASES_AXIS, (Series("Seen", (1, 1, 2), (5, 6, 7), mark="points"),))
    assert list(workbook(excel_report(document(scatter)))["Results"].values)[3:] == [(1, 5), (1, 6), (2, 7)]


@pytest.mark.parametrize("text", ["=1+1", "{=A1}", "<r><t>a</t></r>", "Sheet!A1", "http://a.example"])
def test_users_text_stays_text(text):
    chart = Chart(text, YEAR_AXIS, CASES_AXIS, (Series(text, (1, 2), (5, 6)),))
    content = excel_report(document(Text(text), Table(text, (Column(text),), ((text,),)), chart))
    assert [(cell.value, cell.data_type) for cell in workbook(content).worksheets[1]["A"][2:]] == [(text, "s")] * 2
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())
        assert archive.read("xl/charts/chart1.xml").count(b"<c:f>") == 3


def test_sheets_get_names_that_excel_allows():
    sections = (
        Section("A/B: [the north's] very long list of districts?", (TABLE,)),
        Section("A/B: [the north's] very long list of districts!", (TABLE,)),
        Section("History", (TABLE,)),
        Section("🦟" * 40, (TABLE,)),
        Section("summary", (TABLE,)),
    )
    names = workbook(excel_report(replace(FULL, summary=(), sections=sections))).sheetnames
    assert names[:2] == ["Summary", "Data"]
    assert names[2:4] == ["A-B, the north’s very long…", "A-B, the north’s very long… 2"]
    assert names[4:] == ["History 2", "🦟" * 14 + "…", "Summary 2"]


def test_sheets_are_named_after_what_they_hold_without_the_area():
    names = {
        "Where cases in Vale Norte come from, in an average year": "Where cases come from",
        "Local cases in Vale Norte: the model against the data": "The model against the data",
        "Local cases under each scenario, Vale Norte": "Local cases under each scenario",
        "Chances year by year: No imports": "Chances year by year",
        "What each lever needs to reach zero (at least 50% likely)": "What each lever needs to reach…",
    }
    data = Table("Data", (Column("Area"),), (("Vale",), ("Vale Norte",)))
    report = replace(document(*(replace(TABLE, title=title) for title in names)), data=data)
    assert workbook(excel_report(report)).sheetnames[2:] == list(names.values())


def test_a_chance_axis_ends_at_certainty():
    chart = Chart("Chance", YEAR_AXIS, Axis("Chance", "percent", from_zero=True), (Series("", (1, 2), (0, 0.999)),))
    assert workbook(excel_report(document(chart)))["Results"]._charts[0].y_axis.scaling.max == 1


def test_a_trivial_change_is_not_magnified():
    chart = Chart("Mosquitoes", YEAR_AXIS, Axis("Number"), (Series("", (1, 2), (6_199_920, 6_199_980)),))
    scaling = workbook(excel_report(document(chart)))["Results"]._charts[0].y_axis.scaling
    assert (scaling.min, scaling.max) == (6_130_000, 6_270_000)


@pytest.mark.parametrize(
    ("format", "value", "pattern"),
    [
        (Format.COUNT, 6.32, "#,##0.00"),
        (Format.NUMBER, 0.00125, "#,##0.00000"),
        (Format.NUMBER, 180, "#,##0"),
        (Format.PERCENT, 0.997, "0.0%"),
    ],
)
def test_formats_show_the_digits_that_are_known(format, value, pattern):
    assert number_format(format, value) == pattern
