"""The province's figures, against sums done by hand, through `areas` and the report."""

import json
from dataclasses import replace

import pytest

import malaria_planner as mp
from malaria_planner.app.findings.maps import Scale
from malaria_planner.app.findings.province_map import colourings, province_map
from malaria_planner.app.project import Project
from malaria_planner.app.reports.compose import compose
from malaria_planner.app.reports.province_overview import mapped_province
from malaria_planner.app.tasks.priorities import change_of, province_year
from malaria_planner.io import palette
from malaria_planner.io.cases.reading import read_files
from malaria_planner.io.charts.render import render_picture
from malaria_planner.io.document import AreaMap, SideBySide
from malaria_planner.io.reports.text import blocks_text
from tests.io.boundaries.samples import feature, geojson, polygon, square, written
from tests.io.reports.readers import pdf_pages, word_file
from tests.projects import example_project

CASES = """District,Sub-district,Year,Local,Imported,Population
North,City,2021,4000,900,500000
North,City,2022,5000,1000,500000
North,Hamlet,2021,0,0,30000
North,Hamlet,2022,3,0,30000
South,Gate,2021,110,800,100000
South,Gate,2022,97,900,100000
South,Calm,2021,0,4,50000
South,Calm,2022,0,6,50000
South,Late,2021,50,5,20000
South,Late,2022,,,20000
"""


@pytest.fixture
def cases(tmp_path):
    return written(tmp_path, {"cases.csv": CASES.encode()})


@pytest.fixture
def shapes(tmp_path):
    names = ("CITY", "Hamlett", "Gaté", "Calm", "Late", "Abroad")
    return written(tmp_path, {"m.geojson": geojson([feature(n, polygon(square(x, 0))) for x, n in enumerate(names)])})


def column(found, key):
    return {area["area"]: area[key] for area in found["areas"]}


def test_areas_come_in_order_of_what_is_at_stake_with_their_strata_and_aims(cases, shapes):
    found = json.loads(json.dumps(mp.run("areas", cases, "--map", shapes), allow_nan=False))
    assert [[a[key] for key in ("area", "local", "per_1000", "stratum", "aim", "shape")] for a in found["areas"]] == [
        ["City", 5000, 10, "10 or more", "interrupt", "CITY"],
        ["Gate", 97, pytest.approx(0.97), "0.1 to under 1", "contain", "Gaté"],
        ["Hamlet", 3, pytest.approx(0.1), "0.1 to under 1", "interrupt", None],
        ["Calm", 0, 0, "none", "prevent", "Calm"],
        ["Late", None, None, "unknown", None, "Late"],
    ]
    assert (found["year"], found["total"]["local"], found["total"]["imported"]) == (2022, 5100, 1906)
    assert found["total"]["per_1000"] == pytest.approx(5100 / 680)  # without the people of Late
    assert column(found, "share_of_local")["City"] == pytest.approx(5000 / 5100)
    assert column(found, "years_since_last_case") == {"City": 0, "Gate": 0, "Hamlet": 0, "Calm": 2, "Late": None}
    assert found["unmatched_shapes"] == ["Hamlett", "Abroad"]
    assert ["in Late" in found["warnings"][0], "Hamlet (perhaps “Hamlett”)" in found["warnings"][1]] == [True, True]


def test_a_change_compares_only_the_areas_that_reported_both_years(cases):
    said = " ".join(mp.areas(cases).summary().split())
    assert "5,100 (Up 24% from 2021. Areas with a gap are left out.)" in said  # from 4,110, not 4,160
    assert "rose clearly from 2021 in City (4,000 to 5,000)" in said
    assert "came back in Hamlet (3)" in said
    assert "Interrupt transmission first in City, with" in said


def test_places_of_infection_for_one_year_alone_do_not_bend_the_trend(cases, tmp_path):
    moves = written(tmp_path, {"o.csv": b"Sub-district,Year,Place of infection,Imported cases\nGate,2022,City,600\n"})
    found = mp.areas([cases, moves])
    said = " ".join(found.summary().split())
    assert (found.total["local"], found.total["imported"]) == (5700, 1306)
    assert "own 5,100, plus 600 cases" in said and "Up 24% from 2021" in said
    assert "1,709 in 2021" not in said  # those imports still hold the cases that moved
    trend = mapped_province(Project().with_cases(read_files([cases, moves])))[0].trend
    assert [trend[year].cases for year in (2021, 2022)] == [4160, 5100]


def test_sub_districts_add_up_and_the_strata_can_be_changed(cases):
    found = mp.areas(cases, level=1, year=2021, strata=[5]).to_frame()
    assert found[["local", "population", "stratum"]].to_dict("split")["data"] == [
        [4000, 530000, "5 or more"],
        [160, 170000, "under 5"],
    ]


def test_a_districts_own_row_is_not_added_to_its_sub_districts(cases, tmp_path):
    own = written(tmp_path, {"own.csv": b"District,Year,Local,Imported\nNorth,2022,5003,1000\n"})
    assert mp.areas([cases, own]).total["local"] == 5100


def test_a_year_in_progress_is_not_the_usual_one_and_has_no_stratum(tmp_path):
    months = [(year, month) for year in (2021, 2022) for month in range(1, 13)][:15]
    lines = [f"{area},{year}-{month:02},{n},1,1000" for area, n in (("A", 2), ("B", 0)) for year, month in months]
    path = written(tmp_path, {"m.csv": "\n".join(["District,Month,Local,Imported,Population", *lines]).encode()})
    assert mp.areas(path).year == 2021
    found = mp.run("areas", path, "--year", 2022)
    assert (column(found, "local"), set(column(found, "stratum").values())) == ({"A": 6, "B": 0}, {"unknown"})
    assert "incomplete" in found["warnings"][0]


def test_many_unclassified_cases_are_a_warning_and_a_few_are_not(tmp_path):
    lines = b"District,Year,Local,Imported,Unclassified\nA,2021,50,40,4\nB,2021,5,5,0\nA,2022,20,30,60\nB,2022,5,5,0\n"
    path = written(tmp_path, {"u.csv": lines})
    assert mp.run("areas", path)["warnings"][0].startswith("60 more cases (50% of all) are unclassified")
    assert not mp.run("areas", path, "--year", 2021).get("warnings")


def test_totals_alone_give_figures_and_a_report(tmp_path):
    path = written(tmp_path, {"t.csv": b"District,Year,Total cases,Population\nA,2022,30,1000\nB,2022,0,1000\n"})
    found = mp.run("areas", path)
    assert (found["counted"], found["total"]["total"], found["total"]["local"]) == ("total", 30, None)
    assert column(found, "stratum") == {"A": "10 or more", "B": "none"}
    assert "A holds 100% of the cases." in mp.report(path, tmp_path / "r.xlsx", all_areas=True).findings


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--year 1999", "2021 to 2022"),
        ("--level 4", "0 to 1"),
        ("--strata 1,0.5", "larger"),
        ("--map no.kml", "no.kml"),
    ],
)
def test_bad_options_are_named(cases, words, message):
    with pytest.raises(mp.PlannerError, match=message):
        mp.run("areas", cases, *words.split())


@pytest.mark.parametrize(
    ("before", "now", "change"),
    [(1, 3, "same"), (0, 5, "doubled"), (1000, 1150, "same"), (1000, 1200, "higher"), (60, 30, "halved")],
)
def test_a_change_must_be_large_and_beyond_chance(before, now, change):
    assert change_of((before, now)) == change


def test_count_classes_are_round_and_leave_no_gap():
    scale = Scale.of_counts([0, None, 3, 5549])
    assert scale.labels == ["None", "1 to 9", "10 to 99", "100 to 999", "1,000 or more"]
    assert [scale.group(value) for value in (None, 0, 9, 10, 5549)] == [None, 0, 1, 2, 4]


@pytest.mark.parametrize("count", range(1, 7))
@pytest.mark.parametrize("colours", [palette.ORANGES, palette.BLUES])
def test_each_class_is_darker_than_the_last_in_greyscale(count, colours):
    shades = (palette.NONE_SHADE, *palette.ramp(count, colours))
    greys = [0.3 * r + 0.59 * g + 0.11 * b for r, g, b in (bytes.fromhex(shade.colour[1:]) for shade in shades)]
    assert min(greys[at] - greys[at + 1] for at in range(count)) > 15


def test_every_colouring_keeps_its_classes_through_the_years_and_shows_unknown_apart():
    province, atlas = mapped_province(example_project("province"))
    assert len(colourings(province)) == 8
    for colouring in colourings(province):
        maps = [province_map(province_year(province, year), atlas, colouring) for year in province.periods]
        assert len({each.classes for each in maps}) == 1
        assert palette.UNKNOWN_SHADE.hatch not in {each.shade.hatch for each in maps[0].classes}
    chart = province_map(province_year(province, 2024), atlas, "cases")
    shades = {area.name.split(" (")[0]: chart.shade(area) for area in chart.areas}
    assert (shades["Highlands"], shades["Far Plains"]) == (palette.NONE_SHADE, palette.UNKNOWN_SHADE)
    assert palette.ramp(3)[-1].colour.encode() in render_picture(chart, "svg")


def test_the_report_opens_with_a_page_that_stands_alone(cases, shapes, tmp_path):
    mp.report(cases, tmp_path / "r.pdf", map=shapes, leave_out=["strata", "areas"])
    first = pdf_pages((tmp_path / "r.pdf").read_bytes())[0]
    assert all(words in first for words in ("5,100", "Cityholds98%", "roseclearly", "Whattodofirst", "1,000ormore"))


def test_the_report_fits_say_each_warning_once_and_its_counts_are_whole(cases, tmp_path):
    result = mp.report(cases, tmp_path / "r.docx", all_areas=True)
    file = word_file(result.path.read_bytes())
    assert [line.text for line in file.paragraphs if line.style.name == "Heading 2"][1:4] == ["City", "Gate", "Hamlet"]
    assert " ".join(line.text for line in file.paragraphs).count("five separate years") == 1
    ranking = [table for table in file.tables if table.style.name == "Report Table"][1]
    assert [[cell.text for cell in row.cells[:2]] for row in ranking.rows[1:]] == [
        ["City", "5,000"],
        ["Gate", "97"],
        ["Hamlet", "3"],
    ]


def test_the_made_up_province_has_its_map_on_the_first_page():
    project = example_project("province")
    project = replace(project, model_name="sir", report=replace(project.report, scope="all areas"))
    left_out = ("budget", "packages", "areas", "sources", "fit", "assumptions", "method")
    document = compose(replace(project, report=replace(project.report, left_out=left_out, annex=True)))
    assert any(isinstance(block, SideBySide) and isinstance(block.left, AreaMap) for block in document.summary)
    first = " ".join(blocks_text(document.summary).split())
    assert "Riverside (made up) (388 to 540)" in first
    assert "more than in all of 2024 in Sugar Estates (made up) (107) and Highlands (made up) (1)." in first
    said = {section.id: " ".join(blocks_text(section.blocks).split()) for section in document.sections}
    assert "Far Plains" in said["ranking"] and "Far Plains" not in said["quiet"]  # unknown is not quiet
    assert said["data"].count("3 of 12 months") == 1  # five areas share it


def test_rondonia(published_files):
    boundaries = published_files / "brazil_rondonia_boundaries.geojson"
    found = mp.run("areas", published_files / "brazil_rondonia_monthly.csv", "--map", boundaries)
    total = found["total"]
    assert (found["year"], total["local"], total["imported"], total["population"]) == (2019, 9514, 4817, 1789048)
    assert (found["areas"][0]["area"], found["areas"][0]["local"]) == ("Porto Velho", 5549)
    assert (found["unmatched_shapes"], found["unmatched_areas"]) == ([], [])


def test_the_largest_return_of_cases_heads_the_list_of_returns(tmp_path):
    rows = CASES.replace("Calm,2022,0", "Calm,2022,236")
    said = " ".join(mp.areas(written(tmp_path, {"back.csv": rows.encode()})).summary().split())
    assert "came back in Calm (236) and Hamlet (3)" in said
