"""A direct stochastic simulation of the main model, to check the branching process against."""

import math

import numpy as np

from malaria_planner.models.planning.chance import no_indigenous_case, no_local_case
from malaria_planner.models.planning.scenario import Action
from malaria_planner.models.solver import at_equilibrium
from tests.models.planning.running import KZN, run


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


def both_ways(people, runs):
    """Eight chances over five years, computed and simulated, with Rc 0.55, two imports a year and two timed levers."""
    values = KZN.parameters | {"K0": people * KZN.parameters["mu"], "L": people * 0.8, "sigma": 1 / 90}
    values |= {"K1": 1.5 / 365, "K2": 0.5 / 365}
    values["a"] *= math.sqrt(0.55 / KZN.model.rc(values))
    setup = at_equilibrium(KZN.model, values)
    larvae = Action("larvae", {"treated": 0.5, "killed": 0.8}, first_year=2, last_year=3)
    projection = run(larvae, Action("source", {"cut": 0.5}, first_year=3), setup=setup, years=5)
    computed = np.vstack([no_local_case(projection, range(1, 6)), no_indigenous_case(projection, [3, 4, 5])])
    changes = {1: {"L": 0.6 * values["L"]}, 2: {"K1": 0.75 / 365, "K2": 0.25 / 365}, 3: {"L": values["L"]}}
    local, indigenous = simulate_individuals(setup, 5, runs, changes)
    counts = np.vstack([local, indigenous[:-2] + indigenous[1:-1] + indigenous[2:]])
    return computed[:, 0], (counts == 0).mean(axis=1)
