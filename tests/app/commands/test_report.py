import json

import pytest

from malaria_planner.app.commands.main import run_command
from tests.io.reports.readers import word_file
from tests.io.reports.samples import logo

SLOW = (
    "stopping",
    "interventions",
    "record",
    "scenarios",
    "elimination",
    "target",
    "compartments",
    "method",
    "fit",
    "data",
)
LEFT_OUT = [word for key in SLOW for word in ("--leave-out", key)]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "North,2021,10,90,50000\nSouth,2021,80,20,50000\nWest,2021,0,0,50000\nEast,2021,5,5,\n"
    (tmp_path / "cases.csv").write_text(f"Area,Year,Local,Imported,Population\n{rows}")


def report(capsys, *words):
    status = run_command("report", [*words, *LEFT_OUT, "--json"])
    out, error = capsys.readouterr()
    return status, json.loads(out) if status == 0 else error


def test_the_users_words_and_logo_reach_the_file(capsys, tmp_path):
    (tmp_path / "logo.png").write_bytes(logo())
    words = ["--title", "Plan <2026>", "--author", "Information office", "--logo", "logo.png", "--area", "north"]
    status, found = report(capsys, "cases.csv", "--out", "north.docx", *words)
    assert (status, found["title"]) == (0, "Plan <2026>")
    assert "0.10" in found["findings"][0]
    file = word_file((tmp_path / "north.docx").read_bytes())
    assert (file.core_properties.author, len(file.inline_shapes)) == ("Information office", 2)


def test_all_areas_needs_no_area(capsys):
    status, found = report(capsys, "cases.csv", "--out", "all.xlsx", "--all-areas")
    assert (status, found["sections"][0]) == (0, "Ranking of the areas")
    assert "South" in found["findings"][0]


@pytest.mark.parametrize("words", [["--area", "West"], ["--area", "East", "--anyway"]])
def test_an_area_with_no_fit_can_still_be_reported(capsys, words):
    status, found = report(capsys, "cases.csv", "--out", "report.xlsx", *words)
    assert status == 0
    assert "could not be fitted" in found["warnings"][0]


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("kzn --out report.txt", ".docx"),
        ("kzn --out absent/report.xlsx", "does not exist"),
        ("kzn --out report.pdf --set a=-1", "a"),
        ("kzn --out report.pdf --all-areas", "needs data"),
        ("kzn --out report.pdf --logo cases.csv", "not a picture"),
        ("cases.csv --out report.pdf", "North"),
        ("cases.csv --out report.pdf --area East", "population"),
        ("cases.csv --out report.pdf --area North --all-areas", "not both"),
        ("cases.csv --out report.pdf --all-areas --set K1=0", "--set"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(capsys, tmp_path, words, named):
    status, message = report(capsys, *words.split())
    assert status == 2 and named in message
    assert [path.name for path in tmp_path.iterdir()] == ["cases.csv"]


def test_the_data_are_never_overwritten_by_their_report(capsys, tmp_path):
    data = (tmp_path / "cases.csv").rename("cases.xlsx")
    before = data.read_bytes()
    status, message = report(capsys, "cases.xlsx", "--area", "North", "--out", "./cases.xlsx")
    assert status == 2 and "overwrite" in message
    assert data.read_bytes() == before
