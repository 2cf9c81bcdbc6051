import math

import pytest

import malaria_planner


def test_the_names_on_offer_stay():
    assert {"PlannerError", "__version__", "read_cases", "run"} <= set(malaria_planner.__all__)
    assert all(hasattr(malaria_planner, name) for name in malaria_planner.__all__)


def test_cases_come_as_a_table_in_which_blank_is_not_zero(tmp_path):
    path = tmp_path / "made up.csv"
    path.write_text("Area,Year,Local,Imported\nHill,2019,10,\nHill,2021,0,4\n")
    cases = malaria_planner.read_cases(path, "--population", 50_000)
    assert list(cases.index) == [("Hill", 2019), ("Hill", 2021)]
    assert list(cases.local) == [10, 0]
    assert list(cases.population) == [50_000, 50_000]
    assert math.isnan(cases.imported["Hill", 2019])
    assert any("2020" in warning for warning in cases.attrs["warnings"])


def test_bad_input_raises_the_error_on_offer(tmp_path):
    with pytest.raises(malaria_planner.PlannerError, match=r"absent\.csv"):
        malaria_planner.read_cases(tmp_path / "absent.csv")
