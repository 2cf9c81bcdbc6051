import numpy as np
import pytest

from malaria_planner.models.analysis.equilibria import floors, steady_states
from malaria_planner.models.catalogue import preset_setup


def states(preset, **values):
    setup = preset_setup(preset).changed(values)
    return steady_states(setup.model, setup.parameters)


@pytest.mark.parametrize(
    ("preset", "values", "expected"),
    [
        ("kzn", {}, {"endemic": True}),
        ("kzn", {"K1": 0}, {"disease-free": True}),
        ("south-africa", {}, {"disease-free": False, "endemic": True}),
        ("measles-95", {}, {"disease-free": False, "endemic": True}),
        ("susceptible-immigration-scaled", {}, {"disease-free": True}),
        ("climate", {}, {"without mosquitoes": False, "endemic": True}),
        ("climate", {"p": 0, "q": 0}, {"without mosquitoes": False, "disease-free": False, "endemic": True}),
        ("climate", {"temperature": 12}, {"without mosquitoes": True}),
    ],
)
def test_every_equilibrium_has_its_stability(preset, values, expected):
    assert {found.name: found.stable for found in states(preset, **values)} == expected


def test_growth_at_the_disease_free_state_is_the_closed_form():
    p = preset_setup("measles").model.namespace(preset_setup("measles").parameters)
    latent, infectious = p.alpha1 + p.mu, p.alpha2 + p.delta + p.mu
    growth = (np.sqrt((latent - infectious) ** 2 + 4 * p.alpha1 * p.beta * p.K0 / p.mu) - latent - infectious) / 2
    assert states("measles")[0].growth == pytest.approx(growth, rel=1e-10)


def test_stability_is_undecided_exactly_at_the_threshold():
    (only,) = states("susceptible-immigration-scaled", gamma=1, theta=2)
    assert only.stable is None


def test_the_migrants_are_222_of_kwazulu_natals_257():
    setup = preset_setup("kzn")
    latent, infectious = floors(setup.model, setup.parameters)
    assert latent.level == pytest.approx(460 / 365 / (1 / 12 + 0.017 / 365))
    assert (round(infectious.level), round(infectious.steady)) == (222, 257)
    assert states("kzn")[0].rates["local"] * 365 == pytest.approx(73.07151)


def test_an_empty_class_has_no_share():
    setup = preset_setup("kzn").changed({"K1": 0})
    assert [floor.migrants_share for floor in floors(setup.model, setup.parameters)] == [None, None]
