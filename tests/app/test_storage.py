import json
from pathlib import Path

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

import malaria_planner
from malaria_planner.app.project import Project
from malaria_planner.app.project.importing import with_tables
from malaria_planner.app.project.storage import open_project, save_project
from malaria_planner.base.errors import PlannerError
from malaria_planner.io.cases.timeline import timeline
from malaria_planner.io.project_file import FORMAT_VERSION
from tests.io.cases.samples import read
from tests.projects import example_project

SAVED = Path(__file__).parent / "saved"
NEWEST = SAVED / f"version-{FORMAT_VERSION}.mplan"


def test_there_is_a_sample_of_every_version():
    assert {path.stem for path in SAVED.iterdir()} == {f"version-{n}" for n in range(1, FORMAT_VERSION + 1)}


def kept_in(written, sample):
    if isinstance(sample, dict):
        return all(key in written and kept_in(written[key], value) for key, value in sample.items())
    if isinstance(sample, list):
        return len(written) == len(sample) and all(map(kept_in, written, sample))
    return written == sample


def test_the_newest_sample_is_written_back_the_same(tmp_path):
    """This fails when a stored field is renamed or dropped: that is a new version of the format."""
    again = save_project(open_project(NEWEST), tmp_path / "again").path
    assert kept_in(json.loads(again.read_bytes())["project"], json.loads(NEWEST.read_bytes())["project"])


def test_format_1_opens_whole(tmp_path):
    project = open_project(SAVED / "version-1.mplan")
    again = save_project(project, tmp_path / "again").path
    sample = json.loads((SAVED / "version-1.mplan").read_bytes())["project"]
    assert kept_in(json.loads(again.read_bytes())["project"], sample)
    assert open_project(again) == project
    assert project.cases.year_start == 7
    assert project.cases.find("Sera") == "Serra (made up)"


def test_later_months_complete_a_year_that_format_1_left_in_progress():
    project = open_project(SAVED / "version-1.mplan")  # 7 local cases from January to March 2022
    lines = "\n".join(f"{project.area}|2022|{month}|10" for month in (4, 5))
    later = read(f"Area|Year|Month|Local\n{lines}", year_start=7)
    row = with_tables(project, [later], project.data.reading).cases.rows_of(project.area)[-1]
    assert (row.period, row.local, row.coverage.parts) == ("2021/22", 27, (1, 2, 3, 4, 5))


def test_the_newest_sample_keeps_its_months():
    cases = open_project(NEWEST).cases
    assert timeline(cases, "Vale (made up)").values("local").tolist() == list(range(1, 13))
    assert [row.local for row in cases.rows_of("Vale (made up)")] == [21, 57]
    assert (cases.area("Vale (made up)").parent, cases.area("Vale (made up)").code) == ("Norte", "110001")


@pytest.mark.parametrize("path", sorted(SAVED.iterdir()), ids=lambda path: path.stem)
def test_every_sample_opens_whole_and_gives_its_results(path):
    project = open_project(path)
    assert project.area == "Lagoa São João (made up)"
    assert project.cases.rows[2].imported is None
    assert project.explore.changes == {"K1": 0.05}
    assert project.report.logo.startswith(b"\x89PNG")
    # 120 local and 80 imported cases were reported, with 80% and 90% detected.
    fit = malaria_planner.run("calibrate", path)
    assert fit["years"] == [2020]
    assert (fit["parameters"]["K1"] + fit["parameters"]["K2"]) * 365 == pytest.approx(80 / 0.9)
    assert fit["Rc"] == pytest.approx(150 / (150 + 80 / 0.9), rel=0.02)
    assert [each["name"] for each in malaria_planner.run("plan", path)["scenarios"]][1:] == ["Border posts"]


def test_the_previous_version_is_kept(tmp_path):
    first, second = example_project("eswatini"), example_project("province")
    for project in (first, second):
        save_project(project, tmp_path / "work.mplan")
    assert open_project(tmp_path / "work.mplan") == second
    assert open_project(tmp_path / "work.previous.mplan") == first


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (f'"version": {FORMAT_VERSION}', '"version": 99', "newer version"),
        ("malaria-planner-project", "something-else", "not a Malaria Planner project"),
        ('"year": 2019', '"year": "soon"', r"cases\.rows\[0\]\.year"),
        ('"year": 2019', '"year": 2020', "appear twice"),
        ('"local": 900.0', '"local": -900.0', r"cases.rows\[0\].local is -900, but must be 0 or more"),
        ('"horizon": 6', '"horizon": 6000', "plan.horizon is 6000, but must be from 1 to 30"),
        ('"horizon": 6', '"horizon": 6, "horizn": 7', "plan.horizn is not known"),
        ('"phase_in": 1', '"phase": 1', r"plan.scenarios.imported-malaria\[0\].actions\[0\].phase is not known"),
        ('"written_by"', '"writer"', "writer"),
        ('"detected_local": 0.8', '"detected_local": 0', "calibration.detected_local is 0, but must be more than 0"),
        ('"imported_share": 0.4', '"imported_share": 40', "data.imported_share is 40"),
        ('"year_start": 7', '"year_start": 13', "year_start is 13"),
        ('"length": 1,', '"length": 0,', "step.length is 0"),
        ('"start": "2021-01-01"', '"start": "0001-01-01"', "dates are out of range"),
        ('"sigma": 0.011111111111111112', '"sigma": -1', "sigma"),
        ('"K1": 0.05', '"K1": -5', "explorations.imported-malaria for Lagoa.*K1 cannot be -5"),
        ('"settings": {}', '"settings": {"cutt": 1}', "plan.scenarios.*no setting “cutt”"),
        ('"model_name": "imported-malaria"', '"model_name": "dengue"', "no model “dengue”"),
        ('"preset": ""', '"preset": "measles"', "another model"),
    ],
)
def test_a_damaged_or_newer_project_is_refused_by_name_and_left_untouched(tmp_path, old, new, cause):
    path, text = tmp_path / "work.mplan", NEWEST.read_text(encoding="utf-8").replace(old, new)
    path.write_text(text, encoding="utf-8")
    with pytest.raises(PlannerError, match=f"work.mplan.*{cause}"):
        open_project(path)
    assert path.read_text(encoding="utf-8") == text


@given(st.data())
def test_a_torn_file_is_always_refused(tmp_path, data):
    whole = msgspec.json.format(NEWEST.read_bytes(), indent=0)
    path = tmp_path / "torn.mplan"
    path.write_bytes(whole[: data.draw(st.integers(0, len(whole) - 1))])
    with pytest.raises(PlannerError, match="damaged"):
        open_project(path)


def test_the_newest_sample_fills_every_part_of_a_project():
    """Otherwise a field could be renamed without any test noticing."""
    project, empty = open_project(NEWEST), Project()
    assert [name for name in vars(empty) if name[0] != "_" and getattr(project, name) == getattr(empty, name)] == [
        "model_name",
        "preset",
    ]
