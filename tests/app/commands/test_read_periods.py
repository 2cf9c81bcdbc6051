import pytest

import malaria_planner as mp
from malaria_planner.base.errors import PlannerError

MONTHS = "Area,Year,Month,Local,Imported,Population\n" + "\n".join(
    f"{area},2019,{month},{month},5,90000" for area in ("Hill", "Vale") for month in range(1, 13)
)


@pytest.fixture
def file(tmp_path):
    (tmp_path / "months.csv").write_text(MONTHS)
    return tmp_path / "months.csv"


def saved(file, area, folder):
    mp.run("calibrate", file, "--area", area, "--save", folder / "kept.mplan")
    return folder / "kept.mplan"


def test_a_saved_project_gives_its_months_in_order_of_time(file, tmp_path):
    project = saved(file, "Hill", tmp_path)
    file.unlink()
    periods = mp.run("read", project, "--periods")["periods"]
    assert [(each["area"], each["start"], each["end"], each["local"]) for each in periods[2:4]] == [
        ("Hill", "2019-02-01", "2019-02-28", 2),
        ("Vale", "2019-02-01", "2019-02-28", 2),
    ]
    assert [row["local"] for row in mp.run("read", project, "--year-start", 7, "--area", "Hill")["rows"]] == [21, 57]
    with pytest.raises(PlannerError, match="no weeks"):
        mp.run("read", project, "--by", "week")


@pytest.mark.parametrize("periods", [[f"2019-{m:02}" for m in range(1, 13)], [f"2020W{w}" for w in range(1, 54)]])
def test_the_table_of_periods_can_be_passed_back(tmp_path, periods):
    (path := tmp_path / "cases.csv").write_text("Area,Period,Local\n" + "\n".join(f"Hill,{each},2" for each in periods))
    frame = mp.read_cases(path, periods=True)
    assert len(frame) == len(periods)
    assert mp.read_cases(frame, periods=True).equals(frame)
    assert mp.read_cases(frame).equals(mp.read_cases(path))


def test_porto_velho_in_november_2019(published_files, tmp_path):
    project = saved(published_files / "brazil_rondonia_monthly.csv", "Porto Velho", tmp_path)
    periods = mp.run("read", project, "--periods", "--area", "Porto Velho")["periods"]
    assert [each["local"] for each in periods if each["start"] == "2019-11-01"] == [729]
