import math
from dataclasses import replace

import numpy as np
import pytest

from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.ensemble import Ensemble
from malaria_planner.models.planning.chance import no_indigenous_case, no_local_case
from malaria_planner.models.planning.outlook import chosen_draws
from malaria_planner.models.planning.scenario import Action
from malaria_planner.models.solver import Setup
from tests.models.planning.individuals import both_ways
from tests.models.planning.running import KZN, run

# Imports a year: chances in years 5 and 10, from a separate implementation.
REFERENCE = {
    0: ([0.96668273, 0.99999385], [0.48255337, 0.99980146]),
    23: ([0.047053562, 0.048592607], [0.1613026, 0.32225354]),
    46: ([0.0022903457, 0.002361256], [0.053918447, 0.10386797]),
}


@pytest.mark.parametrize("imports", REFERENCE)
def test_reference_chances(imports):
    projection = run(Action("source", {"cut": 1 - imports / 460}))
    assert no_local_case(projection, [5, 10])[:, 0] == pytest.approx(REFERENCE[imports][0], abs=1e-4)
    assert no_indigenous_case(projection, [5, 10])[:, 0] == pytest.approx(REFERENCE[imports][1], abs=1e-4)


def test_chances_agree_with_a_direct_stochastic_simulation():
    computed, simulated = both_ways(people=20_000, runs=3000)
    assert computed == pytest.approx(simulated, abs=3 * math.sqrt(0.25 / 3000))


@pytest.mark.parametrize("rc", [0.5, 2.0])
def test_direct_transmission_has_the_birth_and_death_answer(rc):
    """One case infects nobody with chance 1 / (1 + Rc), and below Rc = 1 every line dies out."""
    sir = preset_setup("sir")
    values = sir.parameters | {"K1": 0.0, "b": 0.0, "P0": 1e12, "alpha": 0.49}
    values["beta"] *= rc / sir.model.rc(values)
    susceptible = 0.25e12
    projection = run(setup=Setup(sir.model, values, {"S": susceptible, "I": 2.0}), years=1)
    assert no_local_case(projection, [1])[0, 0] == pytest.approx(math.exp(-2 * rc / (1 + rc)), abs=1e-3)
    if rc < 1:
        later = run(setup=Setup(sir.model, values, {"S": susceptible, "I": 2.0}), years=3)
        assert no_local_case(later, [3])[0, 0] == pytest.approx(1, abs=1e-6)


def test_each_draw_has_its_own_chance():
    cut, a = Action("source", {"cut": 0.95}), KZN.parameters["a"]
    both = replace(chosen_draws(Ensemble.certain(KZN), [0, 0]), parameters={**KZN.parameters, "a": np.array([a, 0])})
    chances = no_indigenous_case(run(cut, ensemble=both), [10])[0]
    assert chances == pytest.approx([REFERENCE[23][1][1], 1], abs=1e-4)


@pytest.mark.parametrize("preset", ["susceptible-immigration-scaled", "climate"])
def test_no_chance_is_given_for_shares_or_intense_transmission(preset):
    assert no_local_case(run(setup=preset_setup(preset), years=1), [1]) is None
