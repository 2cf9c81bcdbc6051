"""Runs each curve of a paper's experiment."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from malaria_planner.app.project.analysis_settings import CurveSet
from malaria_planner.app.tasks.gallery.curve_edits import curve_setup
from malaria_planner.app.tasks.gallery.experiment import (
    ArrivalsNeeded,
    Experiment,
    Printed,
    R0Against,
    SteadyStates,
    Trajectories,
)
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models import checks
from malaria_planner.models.analysis.equilibria import steady_states
from malaria_planner.models.analysis.inverse import ImportsNeeded, imports_needed
from malaria_planner.models.solver import Run, Setup, simulate

_POINTS = 241


@dataclass(frozen=True)
class CurveResult:
    """The experiment's view decides which one of the results is filled in."""

    setup: Setup
    run: Run | None = None
    steady_state: Mapping[str, float] | None = None
    arrivals: ImportsNeeded | None = None
    refusal: str = ""  # why no number of arrivals is enough
    r0_by_value: Mapping[float, float] | None = None


@dataclass(frozen=True)
class ExperimentRuns:
    experiment: Experiment
    curves: CurveSet
    results: tuple[CurveResult, ...]


def run_experiment(experiment: Experiment, curves: CurveSet, progress: Progress = SILENT) -> ExperimentRuns:
    if not curves.curves:
        raise PlannerError(_("This comparison has no curves. Go back to the paper's values."))
    setups = [curve_setup(experiment, curve) for curve in curves.curves]
    return ExperimentRuns(experiment, curves, tuple(_result(experiment, one, curves.until, progress) for one in setups))


@cache
def _our_value(printed: Printed) -> float:
    return printed.ours()


def printed_and_ours(experiment: Experiment) -> tuple[tuple[Printed, float], ...]:
    return tuple((printed, _our_value(printed)) for printed in experiment.printed)


def _result(experiment: Experiment, setup: Setup, until: float, progress: Progress) -> CurveResult:
    model = setup.model
    match experiment.view:
        case Trajectories():
            return CurveResult(setup, run=simulate(setup, until, _POINTS, progress))
        case SteadyStates():
            return CurveResult(setup, steady_state=steady_states(model, setup.parameters)[-1].state)
        case ArrivalsNeeded(local):
            checks.check_duration(model, until)
            try:
                return CurveResult(setup, arrivals=imports_needed(setup, local, until, progress))
            except PlannerError as error:
                return CurveResult(setup, refusal=str(error))
        case R0Against(name):
            checks.check_value(model.parameter[name], until)
            values = np.linspace(model.parameter[name].low, until, _POINTS).tolist()
            return CurveResult(
                setup, r0_by_value={value: model.r0({**setup.parameters, name: value}) for value in values}
            )
