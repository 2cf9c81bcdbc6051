"""Works out R0 over temperature and rainfall."""

import math
from dataclasses import dataclass

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models import checks
from malaria_planner.models.analysis.sweep import r0_grid
from malaria_planner.models.declaration import Parameter
from malaria_planner.models.solver import Setup

_STEPS = 121


@dataclass(frozen=True, eq=False)
class ClimateGrid:
    """`r0[row, column]` is for `ys[row]` of the quantity `up` and `xs[column]` of `across`."""

    setup: Setup
    climates: list[dict[str, float]]  # the parameters in each month of the run
    across: Parameter
    xs: Array
    up: Parameter
    ys: Array
    r0: Array


def climate_grid(setup: Setup, until: float = math.inf) -> ClimateGrid | None:
    """None for a model without a climate."""
    model = setup.model
    if len(model.monthly) != 2:
        return None
    checks.check_parameters(model, setup.parameters)
    across, up = (model.parameter[name] for name in model.monthly)
    months = [change.values for change in setup.schedule if change.time < until]
    climates = [{**setup.parameters, **month} for month in months] or [dict(setup.parameters)]
    xs, ys = _grid(across, climates), _grid(up, climates)
    r0 = r0_grid(model, setup.parameters, (across.name, xs), (up.name, ys))
    return ClimateGrid(setup, climates, across, xs, up, ys, r0)


def _grid(parameter: Parameter, climates: list[dict[str, float]]) -> Array:
    """The slider's range, widened to hold every climate of the run."""
    ends = [parameter.shown_as.stored(end) for end in parameter.slider] if parameter.slider else []
    values = (ends or [parameter.low, parameter.high]) + [climate[parameter.name] for climate in climates]
    return np.linspace(min(values), max(values), _STEPS)
