"""Finds a model's equilibria and the floors that imports put under them."""

from dataclasses import dataclass

from malaria_planner.models import checks
from malaria_planner.models.analysis.equilibria import Floor, SteadyState, floors, steady_states
from malaria_planner.models.solver import Setup


@dataclass(frozen=True)
class LongRun:
    setup: Setup
    states: tuple[SteadyState, ...]
    floors: tuple[Floor, ...]


def long_run(setup: Setup) -> LongRun:
    model, parameters = setup.model, setup.parameters
    checks.check_parameters(model, parameters)
    return LongRun(setup, tuple(steady_states(model, parameters)), tuple(floors(model, parameters)))
