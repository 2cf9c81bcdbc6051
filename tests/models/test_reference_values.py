import pytest

from malaria_planner.models.catalogue import main_model, preset_setup
from malaria_planner.models.declaration import Observed
from malaria_planner.models.solver import simulate
from malaria_planner.models.steady import fit_steady
from tests.models.reference import CALIBRATIONS, CLIMATE_RATES, RUNS


@pytest.mark.parametrize(("preset", "changes", "until", "final", "totals", "r0"), RUNS)
def test_runs_agree_with_a_separate_implementation(preset, changes, until, final, totals, r0):
    setup = preset_setup(preset).changed(changes)
    run = simulate(setup, until)
    assert {name: values[-1] for name, values in run.series.items()} == pytest.approx(final, rel=1e-5)
    assert {name: run.totals[name] for name in totals} == pytest.approx(totals, rel=1e-5, abs=1e-9)
    if r0 is not None:
        assert setup.model.r0(setup.parameters) == pytest.approx(r0, rel=1e-6)


@pytest.mark.parametrize("expected", CALIBRATIONS.values(), ids=CALIBRATIONS)
def test_steady_fits_agree_with_a_separate_implementation(expected):
    model = main_model()
    setup = fit_steady(model, Observed(**expected["observed"]), expected["set"]).setup
    found = {**setup.parameters, "Rc": model.rc(setup.parameters), "R0": model.r0(setup.parameters)}
    for name in ("a", "delta", "Rc", "R0"):
        assert found[name] == pytest.approx(expected[name], rel=1e-6)
    assert {name: setup.start[name] for name in model.compartment} == pytest.approx(expected["equilibrium"], rel=1e-6)


def test_climate_rates():
    setup = preset_setup("climate")
    values = setup.model.resolve(setup.parameters)
    assert {name: values[name] for name in CLIMATE_RATES} == pytest.approx(CLIMATE_RATES, rel=1e-6)


def test_kwazulu_natal_as_printed():
    setup = preset_setup("kzn")
    assert round(setup.model.r0(setup.parameters), 4) == 0.3703
    assert round(setup.start["Ih"]) == 257
    assert round(simulate(setup.changed({"K1": 0}), 730).series["Ih"][-1], 1) == 8.7
    assert round(simulate(setup.changed({"K1": 240 / 365}), 730).series["Ih"][-1]) == 138
