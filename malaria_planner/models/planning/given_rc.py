"""Simulations for an area with no cases to fit, from an Rc that comes from elsewhere."""

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.declaration import Model
from malaria_planner.models.ensemble import Ensemble
from malaria_planner.models.solver import Setup
from malaria_planner.models.transmission import with_rc
from malaria_planner.models.yearly.record import SEED, Assumptions, Record


def start_from_rc(
    model: Model, assumptions: Assumptions, population: float, imported: float, rc: Array
) -> tuple[Setup, Ensemble]:
    """Imports have arrived steadily, and no one has been infected locally yet. `rc` has one value a simulation."""
    parameters = Record(model, (), assumptions).parameters(population, imported)
    idle = {name: float(value) for name, value in with_rc(model, parameters, 0.0).items()}
    central = {name: float(value) for name, value in with_rc(model, parameters, float(np.median(rc))).items()}
    setup = Setup(model, central, model.equilibria(idle)[-1].state)
    state = np.repeat(setup.start_vector[:, None], len(rc), axis=1)
    return setup, Ensemble(model, with_rc(model, parameters, rc), state, detected=assumptions.detected, seed=SEED)
