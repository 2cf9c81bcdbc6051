import json

import pytest

from malaria_planner.app.commands.main import run_command
from malaria_planner.models.catalogue import presets


@pytest.fixture
def analyse(capsys):
    def run(line):
        assert run_command("analyse", [*line.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize("preset", presets())
def test_every_preset_has_the_promised_keys(analyse, preset):
    model, found = presets()[preset][0], analyse(f"{preset} --until 2")
    assert found["R0"] > 0
    assert found["elasticities"].keys() >= model.parameter.keys()
    assert [list(one["state"]) for one in found["equilibria"]] == [list(model.compartment)] * len(found["equilibria"])
    assert [one["stable"] for one in found["equilibria"]].count(True) == 1


def test_r0_and_equilibria_are_those_of_the_changed_model(analyse):
    found = analyse("kzn --set a=2.0022e-8 --set K1=0")
    assert round(found["R0"], 4) == 0.7405
    assert [(one["name"], one["stable"]) for one in found["equilibria"]] == [("disease-free", True)]
    assert found["elasticities"]["a"] == 1
    assert found["elasticities"]["sigma"] < 0


def test_elasticities_of_a_zero_r0_are_unknown(analyse):
    assert set(analyse("kzn --set a=0")["elasticities"].values()) == {None}


def test_imports_needed(analyse):
    found = analyse("south-africa --set gamma1=0.005 --imports-for-local 33451 --until 2190")
    assert found["imports_needed"] == pytest.approx(13.704412, rel=1e-6)


def test_a_sweep(analyse):
    points = analyse("kzn --sweep K1=0:480/365 --until 730")["sweep"]["points"]
    assert [point["totals"]["local"] for point in points[::10]] == pytest.approx([48.706538, 99.543438, 150.3793])


def test_a_climate_outside_the_curves_is_warned_of_once(analyse):
    assert ["outside the curves" in warning for warning in analyse("climate --set temperature=40")["warnings"]] == [
        True
    ]


def test_the_summary_and_the_charts(capsys, tmp_path):
    assert run_command("analyse", ["sir", "--charts", str(tmp_path / "new")]) == 0
    text = capsys.readouterr().out
    assert "R0 is 0.6916" in text
    assert "I' = K1 + beta * I * S / (1 + b * I) - (alpha + mu + delta) * I" in text
    assert list((tmp_path / "new").glob("*Flow diagram*.png"))


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("climate --set p=0.7 --set q=0.4", "(q)"),
        ("kzn --set sigma=-1", "sigma cannot be"),
        ("kzn --until 1e9", "length of the run"),
        ("south-africa --imports-for-local 10", "No number of arrivals"),
        ("kzn --sweep K1=3", "FROM:TO"),
    ],
)
def test_bad_input_is_refused_by_name(capsys, line, named):
    assert run_command("analyse", [*line.split(), "--json"]) == 2
    output = capsys.readouterr()
    assert named in output.err
    assert not output.out
