import json
from pathlib import Path

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

import malaria_planner
from malaria_planner.app.project.storage import open_project, save_project
from malaria_planner.base.errors import PlannerError
from malaria_planner.io.project_file import FORMAT_VERSION
from tests.projects import example_project

SAVED = Path(__file__).parent / "saved"
NEWEST = SAVED / f"version-{FORMAT_VERSION}.mplan"


def test_there_is_a_sample_of_every_version():
    assert {path.stem for path in SAVED.iterdir()} == {f"version-{n}" for n in range(1, FORMAT_VERSION + 1)}


def test_the_newest_sample_is_written_back_the_same(tmp_path):
    """This fails when a stored field is added, renamed or dropped: that is a new version of the format."""
    again = save_project(open_project(NEWEST), tmp_path / "again")
    assert json.loads(again.read_bytes())["project"] == json.loads(NEWEST.read_bytes())["project"]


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
        ('"local": 900.0', '"local": -900.0', "negative"),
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
