import math
from dataclasses import replace

import numpy as np
import pytest

from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.ensemble import Ensemble
from malaria_planner.models.planning.chance import no_indigenous_case, no_local_case
from malaria_planner.models.planning.outlook import chosen_draws
from malaria_planner.models.planning.scenario import Action
from malaria_planner.models.solver import Setup, at_equilibrium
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


def simulate_individuals(setup, years, runs, changes):
    """Gillespie's exact method on the full model, in whole people and infected mosquitoes, all runs in step.

    Uninfected mosquitoes, being thousands, follow their own equation. `changes` replace values from each year on.
    Gives the local and the indigenous cases of each year and run.
    """
    rng, start = np.random.default_rng(1), setup.start
    x = {name: rng.poisson(start[name], runs) for name in ("Em", "Im", "Evm", "Ivm", "R")}
    for own, part in (("Eh", "Em"), ("Ih", "Im"), ("Ev", "Evm"), ("Iv", "Ivm")):
        x[own] = rng.poisson(start[own] - start[part], runs)  # here, without the migrants' part
    x["S"] = np.full(runs, round(start["S"]))
    local, indigenous = np.zeros((2, years, runs))
    parameters, mosquitoes = dict(setup.parameters), start["V"]
    for year in range(years):
        parameters |= changes.get(year, {})
        p = setup.model.namespace(parameters)
        level, time = p.L / (p.theta + p.gamma0), np.zeros(runs)
        most = max(level, mosquitoes)
        events = [
            (p.K1, None, None, "Em"),
            (p.K2, None, None, "Im"),
            (p.zeta, "R", "R", "S"),
            (p.sigma, "Ih", "Ih", "R"),
            (p.sigma, "Im", "Im", None),
        ]
        for eh, ih, ev, iv in (("Eh", "Ih", "Ev", "Iv"), ("Em", "Im", "Evm", "Ivm")):
            events += [(p.rho_h, eh, eh, ih), (p.mu, eh, eh, None), (p.mu + p.delta, ih, ih, None)]
            events += [(p.a * p.c * most, ih, None, ev), (p.rho_v, ev, ev, iv), (p.a * p.b, iv, "S", "Eh")]
            events += [(p.theta + p.gamma1, ev, ev, None), (p.theta + p.gamma2, iv, iv, None)]
        while (time < 365).any():
            rates = np.cumsum(
                [
                    rate * (x[by] if by else np.ones(runs)) * (x["S"] if source == "S" else 1)
                    for rate, by, source, _target in events
                ],
                axis=0,
            )
            time += rng.exponential(size=runs) / np.maximum(rates[-1], 1e-9)
            chosen = np.where(time < 365, (rates < rng.random(runs) * rates[-1]).sum(axis=0), -1)
            there = rng.random(runs) * most < level + (mosquitoes - level) * np.exp(-(p.theta + p.gamma0) * time)
            for index, (_rate, by, source, target) in enumerate(events):
                happens = (chosen == index) & (there if by and not source else True)
                if source:
                    x[source] -= happens
                if target:
                    x[target] += happens
                if source == "S":
                    local[year] += happens
                    indigenous[year] += happens & (by == "Iv")
        mosquitoes = level
    return local, indigenous


def test_chances_agree_with_a_direct_stochastic_simulation():
    people, runs = 20_000, 3000
    values = KZN.parameters | {"K0": people * KZN.parameters["mu"], "L": people * 0.8, "sigma": 1 / 90}
    values |= {"K1": 1.5 / 365, "K2": 0.5 / 365}
    values["a"] *= math.sqrt(0.55 / KZN.model.rc(values))
    setup = at_equilibrium(KZN.model, values)
    larvae = Action("larvae", {"treated": 0.5, "killed": 0.8}, first_year=2, last_year=3)
    projection = run(larvae, Action("source", {"cut": 0.5}, first_year=3), setup=setup, years=5)
    changes = {1: {"L": 0.6 * values["L"]}, 2: {"K1": 0.75 / 365, "K2": 0.25 / 365}, 3: {"L": values["L"]}}
    local, indigenous = simulate_individuals(setup, 5, runs, changes)
    three_years = indigenous[:-2] + indigenous[1:-1] + indigenous[2:]
    noise = 3 * math.sqrt(0.25 / runs)
    assert no_local_case(projection, range(1, 6))[:, 0] == pytest.approx((local == 0).mean(axis=1), abs=noise)
    assert no_indigenous_case(projection, [3, 4, 5])[:, 0] == pytest.approx((three_years == 0).mean(axis=1), abs=noise)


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
