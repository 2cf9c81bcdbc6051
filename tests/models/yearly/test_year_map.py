import numpy as np
import pytest

from malaria_planner.models.batch import advance
from malaria_planner.models.declaration import Observed
from malaria_planner.models.solver import integrate
from malaria_planner.models.steady import fit_steady
from malaria_planner.models.transmission import with_rc
from malaria_planner.models.yearly import year_map
from tests.models.yearly.simulated import relapsing_model, typed

MAIN = typed([0], [0]).model
PARTICLES = 40


def particles(model, local, imported, population):
    """About a steady state, with Rc from nearly nothing to far beyond any seen."""
    setup = fit_steady(model, Observed(population, local, imported)).setup
    rng = np.random.default_rng(0)
    states = np.tile(setup.start_vector[:, None], PARTICLES)
    infected = [model.state_names.index(one.name) for one in model.compartments if one.infected]
    states[infected] *= rng.lognormal(0, 0.4, PARTICLES)
    return setup.parameters, states, np.concatenate([np.geomspace(1e-6, 0.1, 10), np.geomspace(0.15, 30, 30)])


@pytest.mark.parametrize("model", [MAIN, relapsing_model()], ids=["main", "relapsing"])
@pytest.mark.parametrize("counts", [(1, 3, 1e5), (500, 400, 1e6), (2000, 100, 1e4), (5e6, 1e3, 3e7)])
def test_every_particle_is_within_two_percent_of_the_full_solver(model, counts):
    parameters, states, rc = particles(model, *counts)
    found = year_map.YearMap.of(model, parameters, states).advance(states, rc)
    ends = np.vstack([found.state, *found.totals.values()])
    rows = [[*model.state_names, *model.all_tallies].index(name) for name in (*model.state_names, *found.totals)]
    for particle in range(PARTICLES):
        start = np.append(states[:, particle], np.zeros(len(model.all_tallies)))
        exact = integrate(model, with_rc(model, parameters, rc[particle]), start, np.array([0.0, 365.0]), False)[-1]
        assert ends[:, particle] == pytest.approx(exact[rows], rel=0.02, abs=1e-4 * counts[0])


def test_the_full_solver_is_needed_only_where_many_are_infected(monkeypatch):
    solved = []

    def counting(model, parameters, states, duration):
        solved.extend(model.rc(parameters))
        return advance(model, parameters, states, duration)

    monkeypatch.setattr(year_map, "advance", counting)
    parameters, states, rc = particles(MAIN, 500, 400, 1e6)
    year_map.YearMap.of(MAIN, parameters, states).advance(states, rc)
    assert 2 < min(solved) < 10
