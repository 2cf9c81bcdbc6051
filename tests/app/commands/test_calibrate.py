import csv
import json

import pytest

from malaria_planner.app.commands.main import run_command
from malaria_planner.app.project.storage import open_project
from tests.benchmarks.calibration_sets import WHO_LOW, who_areas


@pytest.fixture
def returns(tmp_path):
    lines = [f"Hill,{year},{local},460,6.32,2630100" for year, local in enumerate([74, 60, 88, 70, 78], 2015)]
    path = tmp_path / "returns.csv"
    path.write_text("\n".join(["Area,Year,Local,Imported,Deaths,Population", *lines, "Vale,2019,0,0,0,900"]))
    return str(path)


@pytest.fixture
def run(capsys):
    def as_json(*words):
        assert run_command(words[0], [*map(str, words[1:]), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return as_json


def test_steady_is_the_default_and_set_comes_before_the_fit(run, returns, tmp_path):
    found = run("calibrate", returns, "--area", "hill", "--set", "L=2496000", "--save", tmp_path / "hill.mplan")
    assert found["observed"] == pytest.approx({"population": 2630100, "local": 74, "imported": 460, "deaths": 6.32})
    fitted = (
        found["parameters"]["a"],
        found["parameters"]["delta"],
        found["Rc"],
        found["R0"],
        found["equilibrium"]["Ih"],
    )
    assert fitted == pytest.approx((1.0065595e-8, 6.7134424e-5, 0.13858923, 0.37227574, 257.91639))
    assert "by_year" not in found
    assert open_project(tmp_path / "hill.mplan").assumed == {"L": 2496000}
    assert run("calibrate", tmp_path / "hill.mplan") == found


def test_yearly_over_all_areas(run, returns):
    found = run("calibrate", returns, "--all-areas", "--method", "yearly")
    (hill,), (vale,) = found["areas"], found["skipped"]
    assert [(year["year"], year["observed"]) for year in hill["by_year"]][-1] == (2019, 78)
    assert all(year["Rc"]["low"] < 0.1386 < year["Rc"]["high"] for year in hill["by_year"])
    assert vale["area"] == "Vale"


def test_backtest(run, returns):
    found = run("backtest", returns)
    (one,) = found["forecasts"]
    assert (one["area"], one["year"], one["observed"]) == ("Hill", 2019, 78)
    assert one["low"] < 70 < one["high"]
    assert [area["area"] for area in found["skipped"]] == ["Vale"]


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("calibrate", "Choose one with --area"),
        ("calibrate --area Hill --years 2018-2019 --method yearly", "Use --method steady"),
        ("calibrate --area Hill --detected-local 80", "--detected-local cannot be 80"),
        ("calibrate --area Hill --set a=1e-8", "cannot be set before a calibration"),
        ("calibrate --all-areas --set sgima=1", "Did you mean “sigma”"),
        ("backtest --area Vale", "needs five years"),
    ],
)
def test_bad_input_is_named(capsys, returns, line, reason):
    command, *options = line.split()
    assert run_command(command, [returns, *options]) == 2
    assert reason in capsys.readouterr().err


def test_whos_workbooks(run, published_files):
    found = run("calibrate", *published_files.glob("wmr*.xlsx"), "--area", "Eswatini", "--years", "2011-2022")
    assert (found["parameters"]["a"], found["Rc"]) == pytest.approx((1.8146992e-7, 0.6421324))


def test_the_benchmark_scores_the_agreed_area_years(published_files):
    with (published_files / "backtest-years.csv").open(encoding="utf-8") as file:
        agreed = {(row["area"], int(row["year"])) for row in csv.DictReader(file)}
    scored = ((area, at) for area in who_areas(published_files) for at, row in area.scored.items() if row == WHO_LOW)
    assert {(area.group, area.record.years[at].year) for area, at in scored} == agreed
