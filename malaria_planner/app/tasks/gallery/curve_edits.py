"""Changing a comparison, which has a row for each curve and a column for each value that is set."""

from dataclasses import replace

from malaria_planner.app.project.analysis_settings import Curve, CurveSet
from malaria_planner.app.tasks.gallery.experiment import Experiment, R0Against, SteadyStates, Trajectories
from malaria_planner.app.tasks.run_times import time_display
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.models import checks
from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.declaration import Model, Parameter
from malaria_planner.models.solver import Setup

MOST_CURVES = 7  # each has a colour and a dash of its own
MOST_ROWS = 20  # where nothing is drawn


def curve_setup(experiment: Experiment, curve: Curve) -> Setup:
    """The values take effect at time 0, from the preset's start state."""
    setup = preset_setup(experiment.preset).changed(curve.values)
    checks.check_state(setup.model, curve.start)
    return replace(setup, start={**setup.start, **curve.start})


def settable_columns(experiment: Experiment) -> dict[str, Parameter]:
    """The parameters, less any that the experiment works out itself, then the start values where they matter."""
    model, view = experiment.model, experiment.view
    if isinstance(view, Trajectories):
        return model.parameter | _start_values(model)
    worked_out = (
        view.parameter if isinstance(view, R0Against) else "" if isinstance(view, SteadyStates) else model.arrivals
    )
    return {name: parameter for name, parameter in model.parameter.items() if name != worked_out}


def curve_columns(experiment: Experiment, comparison: CurveSet) -> tuple[Parameter, ...]:
    known = settable_columns(experiment)
    names = dict.fromkeys(name for curve in comparison.curves for name in (*curve.values, *curve.start))
    return tuple(known[name] for name in names if name in known)


def value_of(experiment: Experiment, curve: Curve, name: str) -> float:
    preset = preset_setup(experiment.preset)
    return {**preset.parameters, **preset.start, **curve.values, **curve.start}[name]


def run_extent(experiment: Experiment) -> Parameter | None:
    """What the comparison's `until` is, where it has a meaning."""
    time, usual = experiment.model.time, experiment.comparison.until
    if isinstance(experiment.view, SteadyStates):
        return None
    if isinstance(experiment.view, R0Against):
        across = experiment.model.parameter[experiment.view.parameter]
        return replace(across, label=_("Largest {symbol}").format(symbol=across.symbol), default=usual, low=1e-6)
    return Parameter(
        "until",
        "T",
        _("Length of the run"),
        usual,
        time_display(experiment.model, usual),
        low=1e-3,
        high=time.longest_run,
    )


def with_value(experiment: Experiment, comparison: CurveSet, row: int, name: str, value: float) -> CurveSet:
    """Refuses a value that the model cannot take."""
    changed = _set(experiment, comparison.curves[row], name, value)
    checks.check_value(settable_columns(experiment)[name], value)
    curve_setup(experiment, changed)
    return replace(comparison, curves=(*comparison.curves[:row], changed, *comparison.curves[row + 1 :]))


def with_column(experiment: Experiment, comparison: CurveSet, name: str) -> CurveSet:
    """Each curve keeps the value that it has, so nothing changes until the user types another."""
    curves = tuple(_set(experiment, curve, name, value_of(experiment, curve, name)) for curve in comparison.curves)
    return replace(comparison, curves=curves)


def most_curves(experiment: Experiment) -> int:
    return MOST_ROWS if experiment.view == Trajectories(()) else MOST_CURVES


def with_copy_of_curve(experiment: Experiment, comparison: CurveSet, row: int) -> CurveSet:
    if len(comparison.curves) >= most_curves(experiment):
        message = _("This comparison holds at most {most} curves. Remove one first.")
        raise PlannerError(message.format(most=most_curves(experiment)))
    return replace(comparison, curves=(*comparison.curves, comparison.curves[row]))


def without_curve(comparison: CurveSet, row: int) -> CurveSet:
    if len(comparison.curves) == 1:
        raise PlannerError(_("A comparison needs at least one curve. Change this one, or add another first."))
    return replace(comparison, curves=(*comparison.curves[:row], *comparison.curves[row + 1 :]))


def _set(experiment: Experiment, curve: Curve, name: str, value: float) -> Curve:
    if name in experiment.model.compartment:
        return replace(curve, start=curve.start | {name: value})
    return replace(curve, values=curve.values | {name: value})


def _start_values(model: Model) -> dict[str, Parameter]:
    label = _("Start: {compartment}")
    return {
        name: Parameter(name, name, label.format(compartment=compartment.label), 0.0)
        for name, compartment in model.compartment.items()
    }
