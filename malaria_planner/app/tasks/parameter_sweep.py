"""Runs a model over a range of one parameter."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from malaria_planner.app.project.analysis_settings import SweepChoice
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.climate_schedule import changed_with_climate
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models import checks
from malaria_planner.models.analysis.sweep import Sweep, sweep, usual_range
from malaria_planner.models.declaration import Parameter
from malaria_planner.models.solver import Setup

POINTS = 21

_remembered: Memo[Sweep] = Memo(2)


@dataclass(frozen=True)
class SweptParameter:
    setup: Setup
    until: float
    parameter: Parameter
    sweep: Sweep


def completed_sweep(setup: Setup, choice: SweepChoice) -> tuple[Parameter, float, float]:
    """The parameter and the two ends, with the usual ones where the user chose none."""
    model, name = setup.model, choice.parameter or setup.model.parameters[0].name
    if name not in model.parameter:
        message = _("“{name}” cannot be swept in this model. Choose from: {names}.")
        raise PlannerError(message.format(name=name, names=", ".join(model.parameter)))
    first, last = usual_range(model, setup.parameters, name)
    first, last = (usual if end is None else end for end, usual in ((choice.first, first), (choice.last, last)))
    return model.parameter[name], first, last


def chosen_sweep(setup: Setup, until: float, choice: SweepChoice, progress: Progress = SILENT) -> SweptParameter:
    """The steps are even in the unit that users see."""
    parameter, first, last = completed_sweep(setup, choice)
    for end in (first, last):
        checks.check_value(parameter, end)
    if first == last:
        raise PlannerError(_("Both ends of the sweep are the same. Give two different values."))
    display = parameter.shown_as
    first, last = sorted((first, last), key=display.shown)
    between = np.linspace(display.shown(first), display.shown(last), POINTS)[1:-1]
    values = [first, *(display.stored(float(shown)) for shown in between), last]
    run = partial(sweep, setup, parameter.name, values, until, progress, partial(changed_with_climate, until=until))
    return SweptParameter(
        setup, until, parameter, _remembered.get((setup, parameter.name, values, until), run, progress)
    )
