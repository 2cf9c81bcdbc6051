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


@pytest.mark.parametrize(
    ("words", "ratio"),
    [
        ("--today spraying=0.85 --change spraying=0 --indoor-biting 0.86", 10.294763803328966),
        ("--change nets=0.5 --vector funestus --indoor-biting 0.87", 0.4494444294926348),
        ("--today nets=0.6 --change spraying=0.7 --vector gambiae --indoor-biting 0.6", 0.33828954920151316),
    ],
)
def test_a_change_moves_rc_by_the_reference_ratio(capsys, words, ratio):
    usual, changed = plan(capsys, "kzn", "--horizon", "1", *words.split())["scenarios"]
    assert (usual["id"], changed["id"]) == ("baseline", "change")
    assert usual["transmission_ratio"] == {"median": 1, "low": 1, "high": 1}
    assert changed["transmission_ratio"]["median"] == pytest.approx(ratio, rel=1e-5)
    assert changed["years"][0]["Rc"]["high"] / usual["years"][0]["Rc"]["high"] == pytest.approx(ratio, rel=1e-5)


def test_no_change_gives_the_baseline(capsys):
    shares = [f"{name}=0.4" for name in ("spraying", "nets", "reactive-spraying", "larviciding", "screening")]
    words = [word for share in shares for word in ("--today", share, "--change", share)]
    usual, same = plan(capsys, "kzn", "--horizon", "2", *words)["scenarios"]
    assert same["transmission_ratio"] == same["local_ratio"] == {"median": 1, "low": 1, "high": 1}
    assert [year["local"] for year in same["years"]] == [year["local"] for year in usual["years"]]
    assert same["costs"] == pytest.approx(usual["costs"])


def test_the_first_years_costs_by_hand(capsys):
    words = "--today spraying=0.2 --change reactive-testing=0.5 --change screening=0.5 --price spraying=4"
    usual, changed = plan(capsys, "kzn", "--horizon", "1", "--price", "reactive-testing=100", *words.split())[
        "scenarios"
    ]
    assert usual["costs"]["spraying"] == changed["costs"]["spraying"] == pytest.approx(0.2 * 2_630_100 * 4, rel=1e-3)
    assert usual["costs"]["treatment"] == pytest.approx((460 + 73.07) * 10.16, rel=1e-3)
    cases = 460 + changed["years"][0]["local"]["median"]
    assert changed["costs"]["reactive-testing"] == pytest.approx(0.5 * cases * 100, rel=0.005)
    assert changed["costs"]["screening"] is changed["extra_cost"] is None


def test_stopping_spraying_that_was_not_given_is_never_taken_as_no_change(capsys):
    result = plan(capsys, "kzn", "--horizon", "1", "--change", "spraying=0")
    usual, stopped = result["scenarios"]
    assert stopped["transmission_ratio"]["low"] > 1.3
    assert (usual["costs"]["spraying"], stopped["costs"]["spraying"]) == (None, 0)
    assert any("20% to 90%" in warning for warning in result["warnings"])


def test_an_area_with_no_cases_is_planned_from_a_given_rc(capsys, tmp_path):
    rows = "Area,Year,Local,Imported,Population\nIsle,2022,0,0,900000\nHill,2021,50,50,200000\nHill,2022,50,50,200000\n"
    (path := tmp_path / "cases.csv").write_text(rows)
    common = (str(path), "--area", "Isle", "--cut-imports", "0", "--imported", "300", "--horizon", "8")
    last = plan(capsys, *common, "--rc", "0.25")["scenarios"][0]["years"][-1]
    assert last["local"]["median"] == pytest.approx(300 * 0.25 / 0.75, abs=1)
    borrowed = plan(capsys, *common[:-1], "1", "--rc-from", "hill")["scenarios"][0]["years"][0]["Rc"]
    assert borrowed["low"] < 0.5 < borrowed["high"]
    assert borrowed["median"] == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("kzn --today spraying=1.2", "--today spraying cannot be 1.2"),
        ("kzn --change nets=-0.1", "--change nets cannot be -0.1"),
        ("kzn --change fogging=0.5", "Choose from: spraying"),
        ("kzn --price nets=-2", "--price nets cannot be -2"),
        ("kzn --indoor-biting 86", "--indoor-biting cannot be 86"),
        ("kzn --effect detected=0.9,0.1", "Infections that the test finds"),
        ("kzn --currency ZAR", "--per-dollar"),
        ("kzn --rc 0.5", "for an area of your data"),
        ("measles --change nets=0.5", "no malaria interventions"),
    ],
)
def test_impossible_programmes_are_refused_by_name(capsys, words, message):
    assert run_command("plan", words.split()) == 2
    assert message in capsys.readouterr().err
