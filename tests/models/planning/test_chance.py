import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import odeint

from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.ensemble import Ensemble, project
from malaria_planner.models.planning.chance import no_indigenous_case, no_local_case
from malaria_planner.models.planning.projecting import chosen_draws
from malaria_planner.models.planning.scenario import Action
from malaria_planner.models.solver import Setup
from tests.models import relapsing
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


@pytest.mark.parametrize("imports", [0.0, 0.6])
def test_dormant_infections_and_relapses_agree_with_a_direct_simulation(imports):
    values, runs = relapsing.VALUES | {"K": imports / 365}, 6000
    start = {"S0": values["N"], "IL": 0.5, "I0": 0.2, "SL": 1.0, "SLm": 0.4, "ILm": 0.2}
    projection = project(Ensemble.certain(Setup(relapsing.MODEL, values, start)), 5)
    computed = np.vstack([no_local_case(projection, range(1, 6)), no_indigenous_case(projection, [3, 4, 5])])
    local, indigenous = relapsing.simulate_people(values, start, 5, runs)
    counts = np.vstack([local, indigenous[:-2] + indigenous[1:-1] + indigenous[2:]])
    assert computed[:, 0] == pytest.approx((counts == 0).mean(axis=1), abs=3 * math.sqrt(0.25 / runs))


def test_a_dormant_infection_counts_even_with_no_transmission():
    """It relapses within the year with chance f / (f + gamma) × (1 - exp(-(f + gamma) 365))."""
    values = relapsing.VALUES | {"K": 0.0, "lam": 0.0}
    projection = project(Ensemble.certain(Setup(relapsing.MODEL, values, {"S0": values["N"], "SL": 2.0})), 1)
    ending = values["f"] + values["gamma"]
    relapses = values["f"] / ending * (1 - math.exp(-365 * ending))
    assert no_local_case(projection, [1])[0, 0] == pytest.approx(math.exp(-2 * relapses), abs=1e-5)


def _tight_chance(p, start, first, last):
    """The backward equations of the main model, written out and solved to 1e-10 among a fixed number uninfected."""
    bites, infects = p.a * p.b * start["S"], p.a * p.c * start["V"]

    def slopes(u, _time, inside):
        found = []
        for (eh, ih, ev, iv), case in ((u[:4], 1 if inside else u[0]), (u[4:8], u[0])):
            found += [p.rho_h * ih - (p.rho_h + p.mu) * eh, infects * ev * (1 - ih) - (p.sigma + p.mu + p.delta) * ih]
            found += [p.rho_v * iv - (p.rho_v + p.theta + p.gamma1) * ev]
            found += [bites * case * (1 - iv) - (p.theta + p.gamma2) * iv]
        return [*found, p.K1 * u[4]]

    u = odeint(slopes, np.zeros(9), [0, 365 * (last - first)], (True,), rtol=1e-10, atol=1e-14)[-1]
    u = odeint(slopes, u, [0, 365 * first], (False,), rtol=1e-10, atol=1e-14)[-1]
    return math.exp(-u[8] - start["Ih"] * u[1])


def test_chances_are_within_1e_4_of_a_tight_solution_from_fading_to_explosive_transmission():
    rc, imports = (grid.ravel() for grid in np.meshgrid([0.01, 0.1, 0.5, 0.9, 1.2, 2, 4], [0, 0.1, 1, 30]))
    people = 1e30  # so many that infection leaves their number as it is
    values = KZN.parameters | {"K0": people * KZN.parameters["mu"], "L": people * 0.8, "K1": imports / 365}
    values["a"] = values["a"] * np.sqrt(rc / KZN.model.rc(values))
    start = {"S": people, "V": 20 * people, "Ih": 1.5}
    state = np.tile(Setup(KZN.model, values, start).start_vector[:, None], len(rc))
    found = no_indigenous_case(project(Ensemble(KZN.model, values, state), 6), [3, 6])
    each = [KZN.model.namespace(values | {"a": a, "K1": k}) for a, k in zip(values["a"], values["K1"], strict=True)]
    tight = [[_tight_chance(p, start, last - 3, last) for p in each] for last in (3, 6)]
    assert found == pytest.approx(np.array(tight), abs=1e-4)


def test_a_hopeless_chance_is_followed_to_the_end_only_on_request():
    projection = run(setup=KZN.changed({"K1": 3.0}))
    quick, full = (no_indigenous_case(projection, [10], least=least)[0, 0] for least in (1e-7, 0))
    assert full < quick / 10 < 1e-8
