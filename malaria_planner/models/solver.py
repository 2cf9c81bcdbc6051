"""One run of a model, to tight tolerance."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import cast

import numpy as np

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array, significant
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models import checks
from malaria_planner.models.declaration import Model, Values
from malaria_planner.models.equations import may_go_negative, rates_of_one

RELATIVE_TOLERANCE = 1e-8
# Near an equilibrium about one start in a hundred leaves the solver blind to stiffness, and crawling.
# Another first step cures that, so two are tried briefly before the solver's own choice (0) gets many steps.
_TRIES = ((1e-6, 2000), (0.1, 2000), (0.0, 100_000))

# A failure is read from the solver's status and raised. `catch_warnings` is not safe in threads.
warnings.filterwarnings("ignore", message=".*Run with full_output = 1", module=__name__)


@dataclass(frozen=True)
class Change:
    """From `time` until the next change, these values replace the setup's own."""

    time: float
    values: Values


@dataclass(frozen=True)
class Setup:
    """Everything that a run needs. Trackers left out of `start` are zero: nobody there is a migrant."""

    model: Model
    parameters: Values
    start: Values
    constant_outflow: bool = False
    schedule: tuple[Change, ...] = ()

    def changed(self, values: Values) -> Setup:
        """The values take effect at time 0, and the start state stays."""
        parameters = {**self.parameters, **values}
        checks.check_parameters(self.model, parameters)
        return replace(self, parameters=parameters)

    @property
    def start_vector(self) -> Array:
        return np.array([self.start.get(name, 0.0) for name in self.model.state_names], dtype=float)


@dataclass(frozen=True)
class Run:
    time: Array
    series: Mapping[str, Array]  # compartments
    tracked: Mapping[str, Array]
    cumulative: Mapping[str, Array]  # cases and deaths since time 0
    warnings: tuple[str, ...] = ()

    @property
    def totals(self) -> dict[str, float]:
        return {name: float(values[-1]) for name, values in self.cumulative.items()}


def at_equilibrium(model: Model, parameters: Values) -> Setup:
    """Starts at the endemic state, or at the disease-free one where there is no other."""
    checks.check_parameters(model, parameters)
    return Setup(model, parameters, model.equilibria(parameters)[-1].state)


def simulate(setup: Setup, until: float, points: int = 121, progress: Progress = SILENT) -> Run:
    checks.check_duration(setup.model, until)
    return simulate_at(setup, np.linspace(0.0, until, points), progress)


def simulate_at(setup: Setup, time: Array, progress: Progress = SILENT) -> Run:
    """`time` rises from 0."""
    model, until = setup.model, float(time[-1])
    checks.check_parameters(model, setup.parameters)
    checks.check_state(model, setup.start)
    changes = [change for change in setup.schedule if change.time < until]
    if not changes or changes[0].time > 0:
        changes.insert(0, Change(0.0, {}))
    state = np.concatenate([setup.start_vector, np.zeros(len(model.all_tallies))])
    path = np.empty((len(time), len(state)))
    notes: dict[str, None] = {}
    # The solver restarts at each change, or it might stride over one.
    for change, end in zip(changes, [*(later.time for later in changes[1:]), until], strict=True):
        progress.check()
        parameters = setup.changed(change.values).parameters if change.values else setup.parameters
        notes.update(dict.fromkeys(checks.cautions(model, parameters)))
        inside = (time >= change.time) & (time <= end)
        elapsed = np.concatenate([[0.0], time[inside] - change.time, [end - change.time]])
        solved = integrate(model, parameters, state, elapsed, setup.constant_outflow)
        path[inside], state = solved[1:-1], solved[-1]
    columns = dict(zip([*model.state_names, *model.all_tallies], path.T.copy(), strict=True))
    return Run(
        time,
        {name: columns[name] for name in model.compartment},
        {tracker.name: columns[tracker.name] for tracker in model.trackers},
        {name: columns[name] for name in model.tallies},
        (*notes, *_negative_warnings(model, columns)),
    )


def integrate(model: Model, parameters: Values, state: Array, elapsed: Array, constant_outflow: bool) -> Array:
    """The states and tallies at each elapsed time, under fixed parameters."""
    from scipy.integrate import odeint

    # The solver refuses a first step that is all rounding error.
    elapsed = np.where(elapsed < 1e-9 * elapsed[-1], 0.0, elapsed)
    moving = elapsed > 0
    path = np.tile(state, (len(elapsed), 1))
    if not moving.any():
        return path
    for first_step, most_steps in _TRIES:
        solved, status = odeint(
            rates_of_one(model, parameters, constant_outflow),
            state,
            np.concatenate([[0.0], elapsed[moving]]),
            rtol=RELATIVE_TOLERANCE,
            atol=cast(float, _absolute_tolerances(model)),  # the stubs omit that it takes one for each
            h0=first_step,
            mxstep=most_steps,
            full_output=True,
        )
        if status["message"] == "Integration successful." and np.isfinite(solved).all():
            path[moving] = solved[1:]
            return np.maximum(path, lower_bounds(model, constant_outflow))
    raise PlannerError(
        _(
            "The equations could not be solved with these values: some rates are too extreme. "
            "Move the values that you changed last back towards their defaults, or shorten the run."
        )
    )


@cache
def lower_bounds(model: Model, constant_outflow: bool) -> Array:
    free = may_go_negative(model, constant_outflow)
    return np.array([-np.inf if name in free else 0.0 for name in (*model.state_names, *model.all_tallies)])


@cache
def _absolute_tolerances(model: Model) -> Array:
    """Infection can fall very low and then come back, so its classes keep their accuracy far further down."""
    states = [1e-18 if compartment.infected else 1e-11 for compartment in model.compartments]
    return np.array(states + [1e-11] * len(model.trackers) + [1e-8] * len(model.all_tallies))


def _negative_warnings(model: Model, columns: Mapping[str, Array]) -> list[str]:
    message = _(
        "{label} ({name}) goes negative, down to {lowest}: the published constant outflow removes migrants "
        "who have not yet recovered. Let migrants leave as they recover to avoid this."
    )
    return [
        message.format(label=compartment.label, name=name, lowest=significant(float(columns[name].min())))
        for name, compartment in model.compartment.items()
        if columns[name].min() < -1e-6
    ]
