"""A comparison's charts and tables, and the printed numbers beside ours."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from malaria_planner.app.analysis import wording
from malaria_planner.app.analysis.settings import Comparison
from malaria_planner.app.gallery import editing
from malaria_planner.app.gallery.contents import EXPERIMENTS, paper_of
from malaria_planner.app.gallery.experiment import (
    ArrivalsNeeded,
    Experiment,
    Printed,
    R0Against,
    SteadyStates,
    Trajectories,
)
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import significant
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, Cell, Chart, Column, Format, Guide, Panels, Series, Table, Text
from malaria_planner.models import checks
from malaria_planner.models.analysis.equilibria import steady_states
from malaria_planner.models.analysis.inverse import imports_needed
from malaria_planner.models.solver import Setup, simulate

_POINTS = 241
_MOST_VALUES_IN_A_NAME = 2


@dataclass(frozen=True)
class _Case:
    name: str
    setup: Setup


def experiment_blocks(experiment: Experiment, comparison: Comparison, progress: Progress = SILENT) -> tuple[Block, ...]:
    changed = comparison != experiment.comparison
    blocks: list[Block] = [Text(experiment.description)]
    if changed:
        blocks.append(Text(_("You have changed this comparison, so it is no longer the paper's."), "note"))
    blocks += comparison_blocks(experiment, comparison, progress)
    if experiment.printed:
        blocks.append(printed_table(experiment.key))
    else:
        blocks.append(Text(_("The paper prints no numbers for this figure."), "note"))
    return (*blocks, Text(_("Source: {source}.").format(source=paper_of(experiment).source), "note"))


def comparison_blocks(experiment: Experiment, comparison: Comparison, progress: Progress = SILENT) -> tuple[Block, ...]:
    if not comparison.curves:
        raise PlannerError(_("This comparison has no curves. Go back to the paper's values."))
    setups = [editing.curve_setup(experiment, curve) for curve in comparison.curves]
    cases = [_Case(name, setup) for name, setup in zip(_names(experiment, comparison), setups, strict=True)]
    title = f"{paper_of(experiment).title}. {experiment.title}"
    match experiment.view:
        case Trajectories(compartments):
            blocks = _trajectories(title, cases, compartments, comparison.until, progress)
        case SteadyStates():
            blocks = _steady_states(title, cases)
        case ArrivalsNeeded(local):
            blocks = _arrivals_needed(title, cases, local, comparison.until, progress)
        case R0Against(parameter):
            blocks = _r0_against(title, cases, parameter, comparison.until)
    varied = [parameter.name for parameter in editing.columns(experiment, comparison)]
    return (*blocks, *wording.assumption_notes(experiment.model, varied))


@cache
def printed_table(key: str) -> Table:
    columns = (Column(_("Quantity")), Column(_("Printed")), Column(_("Ours")), Column(_("Why they differ")))
    rows = tuple(_printed_row(printed) for printed in EXPERIMENTS[key].printed)
    note = _("Ours are worked out by this program, always with the paper's values.")
    return Table(_("The printed numbers beside ours"), columns, rows, note)


def _printed_row(printed: Printed) -> tuple[str, ...]:
    ours = printed.ours()
    verdict = _("They agree.") if printed.agrees_with(ours) else printed.reason
    return printed.quantity, printed.written, significant(ours, max(printed.digits, 5)), verdict


def _names(experiment: Experiment, comparison: Comparison) -> list[str]:
    """Each curve is named by its number, and by the values that tell it from the others if they are few."""
    curves = comparison.curves
    differing = [
        column
        for column in editing.columns(experiment, comparison)
        if len({editing.value_of(experiment, curve, column.name) for curve in curves}) > 1
    ]
    # Start values tell curves apart only where no parameter does.
    differing = [column for column in differing if column.name in experiment.model.parameter] or differing
    if not 0 < len(differing) <= _MOST_VALUES_IN_A_NAME:
        return [_("Curve {number}").format(number=number) for number in range(1, len(curves) + 1)]
    return [
        f"{number}: "
        + ", ".join(f"{c.symbol} = {wording.amount(c, editing.value_of(experiment, curve, c.name))}" for c in differing)
        for number, curve in enumerate(curves, 1)
    ]


def _trajectories(
    title: str, cases: Sequence[_Case], compartments: Sequence[str], until: float, progress: Progress
) -> tuple[Block, ...]:
    model = cases[0].setup.model
    runs = [(case, simulate(case.setup, until, _POINTS, progress)) for case in cases]

    def chart(name: str, heading: str, y: str) -> Chart:
        series = (
            wording.curve(model, case.name, run, name, palette.alternative(i)) for i, (case, run) in enumerate(runs)
        )
        return Chart(heading, wording.time_axis(model, until), Axis(y, from_zero=True), tuple(series))

    pictures: tuple[Block, ...] = ()
    if len(compartments) == 1:
        pictures = (chart(compartments[0], title, wording.class_name(model.compartment[compartments[0]])),)
    elif compartments:
        pictures = (Panels(title, tuple(chart(name, model.compartment[name].label, name) for name in compartments)),)
    columns = (Column(_("Curve")), *wording.result_columns(model, until))
    rows: tuple[tuple[Cell, ...], ...] = tuple(
        (case.name, *wording.results(model, model.r0(case.setup.parameters), run)) for case, run in runs
    )
    table = Table(_("Results over {length}").format(length=wording.run_length(model, until)), columns, rows)
    return (*wording.warning_blocks(warning for _case, run in runs for warning in run.warnings), *pictures, table)


def _steady_states(title: str, cases: Sequence[_Case]) -> tuple[Block, ...]:
    model = cases[0].setup.model
    states = [steady_states(model, case.setup.parameters)[-1].state for case in cases]
    rows: list[tuple[Cell, ...]] = [(_("R0"), *(model.r0(case.setup.parameters) for case in cases))]
    rows += [(wording.class_name(one), *(state[one.name] for state in states)) for one in model.compartments]
    columns = (Column(_("Quantity")), *(Column(case.name, Format.NUMBER) for case in cases))
    return (Table(title, columns, tuple(rows)),)


def _arrivals_needed(
    title: str, cases: Sequence[_Case], local: float, until: float, progress: Progress
) -> tuple[Block, ...]:
    model, refusals = cases[0].setup.model, []
    checks.check_duration(model, until)
    rows: list[tuple[Cell, ...]] = []
    for case in cases:
        try:
            found = imports_needed(case.setup, local, until, progress)
            rows.append((case.name, found.value, found.arrivals))
        except PlannerError as error:
            rows.append((case.name, None, None))
            refusals.append(f"{case.name}. {error}")
    stored = _("{symbol} (time in {unit})").format(symbol=model.parameter[model.arrivals].symbol, unit=model.time.name)
    columns = (Column(_("Curve")), Column(stored, Format.NUMBER), Column(_("Arrivals a year"), Format.NUMBER))
    return (*wording.warning_blocks(refusals), Table(title, columns, tuple(rows)))


def _r0_against(title: str, cases: Sequence[_Case], name: str, largest: float) -> tuple[Block, ...]:
    model = cases[0].setup.model
    parameter = model.parameter[name]
    checks.check_value(parameter, largest)
    values = wording.floats(np.linspace(parameter.low, largest, _POINTS))
    series = tuple(
        Series(
            case.name,
            wording.floats(map(parameter.shown_as.shown, values)),
            tuple(model.r0({**case.setup.parameters, name: value}) for value in values),
            palette.alternative(index),
        )
        for index, case in enumerate(cases)
    )
    x = Axis(wording.with_unit(wording.named(parameter), parameter.shown_as.unit))
    return (Chart(title, x, Axis(_("R0"), from_zero=True), series, (Guide("y", 1.0, _("R0 = 1")),)),)
