"""Each equilibrium with its stability, and the floors that imports put under the infected classes."""

from dataclasses import dataclass

import numpy as np

from malaria_planner.models import checks
from malaria_planner.models.declaration import Compartment, Model, Values
from malaria_planner.models.equations import jacobian
from malaria_planner.models.formulas import evaluate

_ROUNDING = 1e-14  # of the largest eigenvalue: a smaller real part has no sign that can be trusted


@dataclass(frozen=True)
class SteadyState:
    """`growth` is the largest real part of the Jacobian's eigenvalues. `stable` is None where rounding hides it."""

    id: str  # the same in every language
    name: str
    heading: str
    state: Values
    rates: Values  # of the tallies, for each unit of time
    growth: float
    stable: bool | None


@dataclass(frozen=True)
class Floor:
    """`level` is where the migrants' own part of the class settles, and `steady` where the whole class does."""

    compartment: Compartment
    level: float
    steady: float

    @property
    def migrants_share(self) -> float | None:
        return self.level / self.steady if self.steady else None


def steady_states(model: Model, parameters: Values) -> tuple[SteadyState, ...]:
    """The one that the model settles at comes last."""
    checks.check_parameters(model, parameters)
    values, found = model.resolve(parameters), []
    for equilibrium in model.equilibria(parameters):
        eigenvalues = np.linalg.eigvals(jacobian(model, parameters, equilibrium.state))
        growth = float(eigenvalues.real.max())
        stable = growth < 0 if abs(growth) > _ROUNDING * np.abs(eigenvalues).max() else None
        rates = {name: float(evaluate(rate, {**values, **equilibrium.state})) for name, rate in model.tallies.items()}
        kind = equilibrium.kind
        found.append(SteadyState(kind.id, kind.name, kind.heading, equilibrium.state, rates, growth, stable))
    return tuple(found)


def floors(model: Model, parameters: Values) -> tuple[Floor, ...]:
    values, steady = model.resolve(parameters), model.equilibria(parameters)[-1].state
    return tuple(Floor(one, float(values[one.floor]), steady[one.name]) for one in model.compartments if one.floor)
