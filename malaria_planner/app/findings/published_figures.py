"""The charts and tables of a paper's experiment, and its printed numbers beside ours."""

from collections.abc import Sequence
from typing import TypeAlias

from malaria_planner.app.findings.quantities import (
    amount,
    assumption_notes,
    class_name,
    floats,
    parameter_name,
    result_columns,
    run_curve,
    run_length,
    run_results,
    time_axis,
    warning_blocks,
    with_unit,
)
from malaria_planner.app.project.analysis_settings import CurveSet
from malaria_planner.app.tasks.gallery.curve_edits import curve_columns, value_of
from malaria_planner.app.tasks.gallery.experiment import (
    ArrivalsNeeded,
    Experiment,
    Printed,
    R0Against,
    SteadyStates,
    Trajectories,
)
from malaria_planner.app.tasks.gallery.experiment_runs import CurveResult, ExperimentRuns
from malaria_planner.app.tasks.gallery.paper_list import paper_of
from malaria_planner.base.language import _
from malaria_planner.base.numbers import significant
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, Cell, Chart, Column, Format, Guide, Panels, Series, Table, Text

_MOST_VALUES_IN_A_NAME = 2
_Cases: TypeAlias = Sequence[tuple[str, CurveResult]]  # each with its name


def experiment_blocks(found: ExperimentRuns, printed: Sequence[tuple[Printed, float]]) -> tuple[Block, ...]:
    experiment = found.experiment
    changed = found.curves != experiment.comparison
    blocks: list[Block] = [Text(experiment.description)]
    if changed:
        blocks.append(Text(_("You have changed this comparison, so it is no longer the paper's."), "note"))
    blocks += curve_blocks(found)
    if experiment.printed:
        blocks.append(printed_table(printed))
    else:
        blocks.append(Text(_("The paper prints no numbers for this figure."), "note"))
    return (*blocks, Text(_("Source: {source}.").format(source=paper_of(experiment).source), "note"))


def curve_blocks(found: ExperimentRuns) -> tuple[Block, ...]:
    experiment, comparison = found.experiment, found.curves
    cases = list(zip(_names(experiment, comparison), found.results, strict=True))
    title = f"{paper_of(experiment).title}. {experiment.title}"
    match experiment.view:
        case Trajectories(compartments):
            blocks = _trajectories(title, cases, compartments, comparison.until)
        case SteadyStates():
            blocks = _steady_states(title, cases)
        case ArrivalsNeeded():
            blocks = _arrivals_needed(title, cases)
        case R0Against(parameter):
            blocks = _r0_against(title, cases, parameter)
    varied = [parameter.name for parameter in curve_columns(experiment, comparison)]
    return (*blocks, *assumption_notes(experiment.model, varied))


def printed_table(printed: Sequence[tuple[Printed, float]]) -> Table:
    columns = (Column(_("Quantity")), Column(_("Printed")), Column(_("Ours")), Column(_("Why they differ")))
    rows = tuple(_printed_row(*pair) for pair in printed)
    note = _("Ours are worked out by this program, always with the paper's values.")
    return Table(_("The printed numbers beside ours"), columns, rows, note)


def _printed_row(printed: Printed, ours: float) -> tuple[str, ...]:
    verdict = _("They agree.") if printed.agrees_with(ours) else printed.reason
    return printed.quantity, printed.written, significant(ours, max(printed.digits, 5)), verdict


def _names(experiment: Experiment, comparison: CurveSet) -> list[str]:
    """Each curve is named by its number, and by the values that tell it from the others if they are few."""
    curves = comparison.curves
    differing = [
        column
        for column in curve_columns(experiment, comparison)
        if len({value_of(experiment, curve, column.name) for curve in curves}) > 1
    ]
    # Start values tell curves apart only where no parameter does.
    differing = [column for column in differing if column.name in experiment.model.parameter] or differing
    if not 0 < len(differing) <= _MOST_VALUES_IN_A_NAME:
        return [_("Curve {number}").format(number=number) for number in range(1, len(curves) + 1)]
    return [
        f"{number}: " + ", ".join(f"{c.symbol} = {amount(c, value_of(experiment, curve, c.name))}" for c in differing)
        for number, curve in enumerate(curves, 1)
    ]


def _trajectories(title: str, cases: _Cases, compartments: Sequence[str], until: float) -> tuple[Block, ...]:
    model = cases[0][1].setup.model
    runs = [(label, case.setup, case.run) for label, case in cases if case.run]

    def chart(name: str, heading: str, y: str) -> Chart:
        series = (
            run_curve(model, label, run, name, palette.alternative(i)) for i, (label, _setup, run) in enumerate(runs)
        )
        return Chart(heading, time_axis(model, until), Axis(y, from_zero=True), tuple(series))

    pictures: tuple[Block, ...] = ()
    if len(compartments) == 1:
        pictures = (chart(compartments[0], title, class_name(model.compartment[compartments[0]])),)
    elif compartments:
        pictures = (Panels(title, tuple(chart(name, model.compartment[name].label, name) for name in compartments)),)
    columns = (Column(_("Curve")), *result_columns(model, until))
    rows: tuple[tuple[Cell, ...], ...] = tuple(
        (label, *run_results(model, model.r0(setup.parameters), run)) for label, setup, run in runs
    )
    table = Table(_("Results over {length}").format(length=run_length(model, until)), columns, rows)
    return (*warning_blocks(warning for _label, _setup, run in runs for warning in run.warnings), *pictures, table)


def _steady_states(title: str, cases: _Cases) -> tuple[Block, ...]:
    model = cases[0][1].setup.model
    states = [case.steady_state or {} for _name, case in cases]
    rows: list[tuple[Cell, ...]] = [(_("R0"), *(model.r0(case.setup.parameters) for _name, case in cases))]
    rows += [(class_name(one), *(state[one.name] for state in states)) for one in model.compartments]
    columns = (Column(_("Quantity")), *(Column(name, Format.NUMBER) for name, _case in cases))
    return (Table(title, columns, tuple(rows)),)


def _arrivals_needed(title: str, cases: _Cases) -> tuple[Block, ...]:
    model = cases[0][1].setup.model
    refusals = [f"{name}. {case.refusal}" for name, case in cases if case.refusal]
    rows: list[tuple[Cell, ...]] = [
        (name, case.arrivals.value, case.arrivals.arrivals) if case.arrivals else (name, None, None)
        for name, case in cases
    ]
    stored = _("{symbol} (time in {unit})").format(symbol=model.parameter[model.arrivals].symbol, unit=model.time.name)
    columns = (Column(_("Curve")), Column(stored, Format.NUMBER), Column(_("Arrivals a year"), Format.NUMBER))
    return (*warning_blocks(refusals), Table(title, columns, tuple(rows)))


def _r0_against(title: str, cases: _Cases, swept: str) -> tuple[Block, ...]:
    parameter = cases[0][1].setup.model.parameter[swept]
    series = tuple(
        Series(name, floats(map(parameter.shown_as.shown, r0)), floats(r0.values()), palette.alternative(index))
        for index, (name, case) in enumerate(cases)
        if (r0 := case.r0_by_value)
    )
    x = Axis(with_unit(parameter_name(parameter), parameter.shown_as.unit))
    return (Chart(title, x, Axis(_("R0"), from_zero=True), series, (Guide("y", 1.0, _("R0 = 1")),)),)
