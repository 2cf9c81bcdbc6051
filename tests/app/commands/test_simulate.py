import json

import pytest

import malaria_planner
from malaria_planner.__main__ import main
from malaria_planner.app.project import Project
from malaria_planner.app.project.storage import save_project
from malaria_planner.models.catalogue import presets


def test_json_is_all_that_is_printed(capsys):
    assert main(["simulate", "kzn", "--set", "K1=240/365", "--until", "730", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert list(printed["series"]) == ["S", "Eh", "Ih", "R", "V", "Ev", "Iv"]
    assert (printed["time"][0], printed["time"][-1]) == (0, 730)
    assert (printed["series"]["Ih"][0], printed["series"]["Ih"][-1]) == pytest.approx((257.46497, 138.46929))
    assert printed["totals"]["indigenous"] == pytest.approx(16.111493)


@pytest.mark.parametrize("preset", presets())
def test_every_preset_gives_a_readable_summary(preset, capsys):
    assert main(["simulate", preset]) == 0
    assert "new local cases (Rc)" in capsys.readouterr().out


def test_what_a_model_does_not_count_is_null():
    assert malaria_planner.run("simulate", "susceptible-immigration-scaled")["totals"]["deaths"] is None


def test_births_can_be_set_in_place_of_coverage():
    usual = malaria_planner.run("simulate", "measles")
    halved = malaria_planner.run("simulate", "measles", "--set", f"K0={usual['parameters']['K0'] / 2}")
    assert halved["R0"] == pytest.approx(5.1560815 / 2)


def test_a_project_runs_as_its_window_shows_it(tmp_path):
    path = save_project(Project.of_preset("kzn").with_explore(changes={"K1": 0.0}, until=365), tmp_path / "a").path
    assert malaria_planner.run("simulate", path)["series"]["Ih"][-1] == pytest.approx(48.472658)


def test_data_files_are_calibrated_first(tmp_path):
    path = tmp_path / "cases.csv"
    path.write_text("Year,Local,Imported,Deaths,Population\n2020,1,1,0,50000\n2021,120,80,3,50000\n")
    totals = malaria_planner.run("simulate", path, "--years", "2021", "--until", 365)["totals"]
    assert (totals["local"], totals["imported"], totals["deaths"]) == pytest.approx((120, 80, 3))


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("simulate kzn --set k1=0", "Did you mean “K1”"),
        ("simulate kzn --set sigma=-1", "sigma cannot be -1"),
        ("simulate kzn --set a=nan", "a: “nan” is not a number"),
        ("simulate kzn --set a", "NAME=VALUE"),
        ("simulate kzn --until 1e9", "length of the run"),
        ("simulate kzn --until 0", "length of the run"),
        ("simulate kzn --area Eswatini", "--area needs data"),
        ("simulate kzn --climate rain.csv", "takes no climate"),
        ("simulate climate --set p=0.9", "add up to more than 100%"),
        ("simulate natal", "neither a file nor a preset"),
        ("simulate gone.mplan", "gone.mplan was not found"),
        ("simulat kzn", "neither a command nor a file"),
    ],
)
def test_bad_input_is_status_2_and_named(line, named, capsys):
    assert main(line.split()) == 2
    printed = capsys.readouterr()
    assert named in printed.err
    assert not printed.out


def test_programs_get_bad_input_as_an_error():
    with pytest.raises(malaria_planner.PlannerError, match="--speed"):
        malaria_planner.run("simulate", "kzn", "--speed")


def test_with_no_screen_the_report_command_is_offered(monkeypatch, capsys):
    monkeypatch.setattr("sys.platform", "linux")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert main([]) == 2
    assert "report kzn --out report.pdf" in capsys.readouterr().err
