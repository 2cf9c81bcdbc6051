"""Carrying a steady fit over to a climate that changes with the months.

Mosquitoes respond to rain far more than in proportion, so transmission that fits at the mean climate can give ten
times the cases through real seasons. It is scaled until the repeating year gives the fitted cases again.
"""

import math
from dataclasses import replace
from functools import cache

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.roots import root_between
from malaria_planner.models.solver import Change, Run, Setup, simulate
from malaria_planner.models.steady import fitting_of

_SETTLING_YEARS = 4
_WIDEST_SEARCH = 6  # as a natural logarithm of the scale


def fit_seasons(steady: Setup, usual_year: tuple[Change, ...], progress: Progress = SILENT) -> tuple[float, Setup]:
    """The scale of the transmission parameters, and the scaled setup at the start of a repeating year.

    `steady` is at its equilibrium, and `usual_year` repeats the monthly normals.
    """
    model, a_year = steady.model, steady.model.time.a_year or 1.0
    wanted = a_year * evaluate(model.tallies["local"], model.resolve(steady.parameters) | dict(steady.start))

    def scaled(log_scale: float) -> Setup:
        values = {name: steady.parameters[name] * math.exp(log_scale) for name in fitting_of(model).transmission}
        return replace(steady.changed(values), schedule=usual_year)

    @cache
    def run(log_scale: float) -> Run:
        return simulate(scaled(log_scale), (_SETTLING_YEARS + 1) * a_year, _SETTLING_YEARS + 2, progress)

    def excess(log_scale: float) -> float:
        before, after = run(log_scale).cumulative["local"][-2:]
        return math.log(max(after - before, 1e-9) / wanted)

    found = 0.0
    if wanted > 0:
        step = -0.5 if excess(0.0) > 0 else 0.5
        while excess(found + step) * step < 0:
            found += step
            if abs(found) > _WIDEST_SEARCH:
                raise PlannerError(
                    _(
                        "No fit exists in this monthly climate: mosquitoes do not survive it in numbers that could "
                        "cause the local cases. Check the temperatures, and the unit of the rainfall."
                    )
                )
        found = root_between(excess, found, found + step, 1e-4)
    settled = {name: float(values[-1]) for name, values in {**run(found).series, **run(found).tracked}.items()}
    return math.exp(found), replace(scaled(found), start=settled)
