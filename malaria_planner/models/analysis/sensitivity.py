"""Elasticities: the percentage by which a result moves when a parameter, as stored, rises by one per cent."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models import checks
from malaria_planner.models.declaration import Model, Values
from malaria_planner.models.solver import Setup, simulate

Changer: TypeAlias = Callable[[Setup, Values], Setup]

_COMPLEX_STEP = 1e-30
_STEP = 3e-4  # far above the solver's error, and small enough for the curvature not to show
_NO_CASES = 1e-6


def r0_elasticities(model: Model, parameters: Values) -> dict[str, float]:
    """For every name that can be set, exact to rounding. There are none where R0 is zero."""
    values, rc = model.resolve(parameters), float(model.rc(parameters))
    if rc == 0:
        return {}
    power = 0.5 if model.by_mosquito else 1.0

    def elasticity(name: str) -> float:
        nudged = model.rc({**parameters, name: values[name] * (1 + 1j * _COMPLEX_STEP)})
        return round(power * float(np.imag(nudged)) / _COMPLEX_STEP / rc, 12) + 0.0

    return {name: elasticity(name) for name in checks.settable(model)}


def case_elasticities(
    setup: Setup, until: float, progress: Progress = SILENT, change: Changer = Setup.changed
) -> dict[str, float]:
    """Of the run's local cases, from the same start state. There are none where it has no local cases."""
    cases = local_cases(setup, until, progress)
    if cases < _NO_CASES:
        return {}

    def slope(name: str, value: float) -> float:
        """At a bound the difference is one-sided."""
        ends = {1.0: cases}
        for factor in (1 - _STEP, 1 + _STEP):
            try:
                ends[factor] = local_cases(change(setup, {name: value * factor}), until, progress)
            except PlannerError:
                if factor > 1 and len(ends) == 1:
                    raise
        return (ends[max(ends)] - ends[min(ends)]) / (max(ends) - min(ends))

    found = {}
    for index, (name, value) in enumerate(setup.parameters.items()):
        progress.report(index / len(setup.parameters))
        found[name] = slope(name, value) / cases if value else 0.0
    return found


def local_cases(setup: Setup, until: float, progress: Progress = SILENT) -> float:
    return simulate(setup, until, 2, progress).totals["local"]
