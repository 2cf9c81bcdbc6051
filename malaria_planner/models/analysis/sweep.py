"""One parameter moved over a range, and R0 over a grid of two."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models import checks
from malaria_planner.models.analysis.sensitivity import Changer
from malaria_planner.models.declaration import Model, Values
from malaria_planner.models.roots import root_between
from malaria_planner.models.solver import Run, Setup, simulate


@dataclass(frozen=True)
class SweepPoint:
    value: float
    r0: float
    run: Run


@dataclass(frozen=True)
class Sweep:
    """`thresholds` are the values at which R0 passes 1. `refusals` say why any value has no point."""

    points: tuple[SweepPoint, ...]
    thresholds: tuple[float, ...]
    refusals: tuple[str, ...]


def sweep(
    setup: Setup,
    name: str,
    values: Sequence[float],
    until: float,
    progress: Progress = SILENT,
    change: Changer = Setup.changed,
) -> Sweep:
    """Every run has the setup's start state."""
    model, points, refusals = setup.model, [], []
    checks.check_duration(model, until)
    for index, value in enumerate(values):
        progress.report(index / len(values))
        try:
            changed = change(setup, {name: value})
            points.append(SweepPoint(value, model.r0(changed.parameters), simulate(changed, until, progress=progress)))
        except PlannerError as error:
            refusals.append(str(error))
    if not points:
        raise PlannerError(refusals[0])

    def above_one(value: float) -> float:
        return model.r0({**setup.parameters, name: value}) - 1

    crossed = [(one.value, other.value) for one, other in pairwise(points) if (one.r0 < 1) != (other.r0 < 1)]
    thresholds = tuple(root_between(above_one, *ends, 1e-9 * abs(ends[1] - ends[0])) for ends in crossed)
    return Sweep(tuple(points), thresholds, tuple(dict.fromkeys(refusals)))


def usual_range(model: Model, parameters: Values, name: str) -> tuple[float, float]:
    """Two stored values around the present one, in the order in which users see them."""
    parameter = model.parameter[name]
    low, high = _usual_shown_range(model, parameters, name)
    first, last = (min(max(parameter.shown_as.stored(end), parameter.low), parameter.high) for end in (low, high))
    return first, last


def _usual_shown_range(model: Model, parameters: Values, name: str) -> tuple[float, float]:
    own = model.parameter[name]
    # A parameter at zero has no scale, so it borrows that of another of its kind.
    alike = [other for other in model.parameters if (other.shown_as, other.high) == (own.shown_as, own.high)]
    for parameter in (own, *alike):
        shown = parameter.shown_as.shown(parameters[parameter.name])
        if parameter.slider and parameter.slider[0] <= shown <= parameter.slider[1]:
            return parameter.slider
        if shown:
            return (_tidy(shown / 2) if own.shown_as.inverse else 0.0), _tidy(abs(shown) * 2)
    return 0.0, 1.0


def _tidy(value: float) -> float:
    return float(f"{value:.2g}")


def r0_grid(model: Model, parameters: Values, across: tuple[str, Array], up: tuple[str, Array]) -> Array:
    """A row for each value of `up`, and a column for each of `across`."""
    columns, rows = np.meshgrid(across[1], up[1])
    rc = np.broadcast_to(model.rc({**parameters, across[0]: columns, up[0]: rows}), rows.shape).astype(float)
    return np.sqrt(rc) if model.by_mosquito else rc
