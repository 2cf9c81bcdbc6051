import math

import pytest

from malaria_planner.base.progress import Cancelled, Progress
from malaria_planner.models.analysis.sensitivity import case_elasticities, local_cases, r0_elasticities
from malaria_planner.models.catalogue import preset_setup, presets


def test_elasticities_of_r0_are_the_closed_forms():
    setup = preset_setup("kzn")
    p, found = setup.model.namespace(setup.parameters), r0_elasticities(setup.model, setup.parameters)
    assert [found[name] for name in ("a", "b", "c", "L", "K0", "K1", "zeta", "gamma0")] == [1, *[0.5] * 4, 0, 0, 0]
    assert found["sigma"] == pytest.approx(-p.sigma / (p.mu + p.sigma + p.delta) / 2)
    assert found["gamma2"] == pytest.approx(-p.gamma2 / (p.theta + p.gamma2) / 2)


@pytest.mark.parametrize("preset", presets())
def test_elasticities_of_r0_agree_with_differences(preset):
    setup = preset_setup(preset)
    model, values = setup.model, setup.model.resolve(setup.parameters)
    for name, elasticity in r0_elasticities(model, setup.parameters).items():
        down, up = (model.r0({**setup.parameters, name: values[name] * math.exp(step)}) for step in (-1e-5, 1e-5))
        assert elasticity == pytest.approx(math.log(up / down) / 2e-5, abs=1e-6)


def test_there_are_no_elasticities_of_zero():
    setup = preset_setup("kzn").changed({"a": 0})
    assert r0_elasticities(setup.model, setup.parameters) == {}
    assert case_elasticities(setup, 365) == {}


def test_long_run_cases_follow_the_chain_of_transmission():
    """Local cases settle at imports × Rc / (1 − Rc), and Rc goes with a²."""
    setup = preset_setup("kzn")
    found, rc = case_elasticities(setup, 73_000), setup.model.rc(setup.parameters)
    assert (found["K1"], found["a"]) == pytest.approx((1, 2 / (1 - rc)), rel=0.005)
    assert found["K2"] == 0


@pytest.mark.parametrize(("preset", "values"), [("kzn", {"b": 1.0, "a": 1e-9}), ("climate", {"q": 0.5, "p": 0.5})])
def test_a_parameter_at_a_bound_is_moved_one_way(preset, values):
    setup, name = preset_setup(preset).changed(values), next(iter(values))
    lower = local_cases(setup.changed({name: values[name] * 0.99}), 365) / local_cases(setup, 365)
    assert case_elasticities(setup, 365)[name] == pytest.approx((1 - lower) / 0.01, rel=0.01, abs=1e-4)


def test_it_can_be_cancelled():
    progress = Progress(lambda _fraction, _message: progress.cancel())
    with pytest.raises(Cancelled):
        case_elasticities(preset_setup("kzn"), 365, progress)
