import json

import pytest

from malaria_planner.app.commands.main import run_command


def plan(capsys, *words):
    assert run_command("plan", [*words, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_a_cut_in_imports_meets_the_reference_chances(capsys):
    usual, cut = plan(capsys, "kzn", "--cut-imports", "0.95", "--horizon", "10")["scenarios"]
    assert [year["year"] for year in usual["years"]] == list(range(1, 11))
    assert usual["years"][0]["local"] == pytest.approx({"median": 73, "low": 59, "high": 87}, abs=1)
    assert cut["years"][0]["imported"]["median"] == 23
    assert [year["p_no_indigenous_3y"] is None for year in cut["years"][:3]] == [True, True, False]
    assert cut["years"][4]["p_no_local"] == pytest.approx(0.047053562, abs=1e-4)
    assert cut["years"][9]["p_no_indigenous_3y"] == pytest.approx(0.32225354, abs=1e-4)


def test_set_takes_effect_at_time_zero(capsys):
    usual = plan(capsys, "kzn", "--set", "K1=0", "--cut-imports", "0", "--horizon", "5")["scenarios"][0]
    assert usual["years"][4]["p_no_indigenous_3y"] == pytest.approx(0.48255337, abs=1e-4)


def test_data_files_give_calendar_years(capsys, tmp_path):
    (path := tmp_path / "cases.csv").write_text(
        "Year,Local,Imported,Population\n2021,30,90,200000\n2022,34,80,200000\n"
    )
    usual = plan(capsys, str(path), "--cut-imports", "1", "--horizon", "2")["scenarios"][0]
    assert [year["year"] for year in usual["years"]] == [2023, 2024]
    assert usual["years"][0]["local"]["low"] < 32 < usual["years"][0]["local"]["high"]


def test_a_target_gives_each_levers_setting(capsys):
    result = plan(capsys, "kzn", "--horizon", "3", "--target", "local", "--under", "30")
    met = {answer["lever"]: answer["met"] for answer in result["target"]["levers"]}
    assert met["source"] and not met["spraying"]
    assert any("nominal guesses" in warning for warning in result["warnings"])


def test_what_a_model_lacks_is_null(capsys):
    year = plan(capsys, "susceptible-immigration-scaled", "--horizon", "1")["scenarios"][0]["years"][0]
    assert year["deaths"] is year["p_no_local"] is None


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["kzn", "--cut-imports", "95"], "For 95%, give 0.95"),
        (["kzn", "--horizon", "0"], "from 1 to 30"),
        (["kzn", "--horizon", "2.5"], "whole number"),
        (["kzn", "--under", "3"], "--target"),
        (["susceptible-immigration", "--cut-imports", "1"], "no imported cases"),
    ],
)
def test_bad_options_are_named(capsys, words, message):
    assert run_command("plan", words) == 2
    captured = capsys.readouterr()
    assert message in captured.err
    assert not captured.out
