"""A sweep of one parameter: a family of curves, and R0 and the local cases against it."""

import numpy as np

from malaria_planner.app.findings.quantities import (
    amount,
    assumption_notes,
    class_name,
    floats,
    local_cases_label,
    local_cases_of_run,
    parameter_name,
    result_columns,
    run_curve,
    run_length,
    run_results,
    time_axis,
    warning_blocks,
    with_unit,
)
from malaria_planner.app.tasks.parameter_sweep import SweptParameter
from malaria_planner.base.language import _, listed
from malaria_planner.base.numbers import significant
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, Chart, Column, Format, Guide, Series, Table, Text
from malaria_planner.models.analysis.sweep import Sweep, SweepPoint
from malaria_planner.models.declaration import Model, Parameter
from malaria_planner.models.solver import Setup

CURVES = 5


def sweep_blocks(swept: SweptParameter, first_year: int | None = None) -> tuple[Block, ...]:
    setup, until, parameter, found = swept.setup, swept.until, swept.parameter, swept.sweep
    model = setup.model
    few = [
        found.points[index] for index in np.unique(np.linspace(0, len(found.points) - 1, CURVES).round().astype(int))
    ]
    # Each point words a negative class with its own figure, and one such warning is enough.
    most_warned = max(reversed(found.points), key=lambda point: len(point.run.warnings))
    cautions = list(most_warned.run.warnings)
    if found.refusals:
        cautions.append(_("Part of the range is left out. {reason}").format(reason=found.refusals[0]))
    return (
        Text(_finding(model, parameter, found, until), "finding"),
        *warning_blocks(cautions),
        _family(model, parameter, few, until, first_year),
        *_against(setup, parameter, found, until),
        _table(model, parameter, few, until),
        *assumption_notes(model, [parameter.name]),
    )


def _finding(model: Model, parameter: Parameter, found: Sweep, until: float) -> str:
    first, last = found.points[0], found.points[-1]
    if not model.time.a_year:
        moved = _("As “{parameter}” goes from {first} to {last}, local infections go from {before} to {after}.")
    elif until >= model.time.a_year:
        moved = _("As “{parameter}” goes from {first} to {last}, local cases a year go from {before} to {after}.")
    else:
        moved = _("As “{parameter}” goes from {first} to {last}, local cases in the run go from {before} to {after}.")
    moved = moved.format(
        parameter=parameter_name(parameter),
        first=amount(parameter, first.value),
        last=amount(parameter, last.value),
        before=significant(local_cases_of_run(model, first.run)),
        after=significant(local_cases_of_run(model, last.run)),
    )
    if found.thresholds:
        values = listed(amount(parameter, value) for value in found.thresholds)
        r0 = _("R0 passes 1 at {values}.").format(values=values)
    elif _r0_is_flat(found):
        r0 = _("R0 does not depend on it.")
    else:
        r0 = _("R0 stays below 1.") if first.r0 < 1 else _("R0 does not fall below 1.")
    return f"{moved} {r0}"


def _r0_is_flat(found: Sweep) -> bool:
    return len({point.r0 for point in found.points}) == 1


def _family(
    model: Model, parameter: Parameter, points: list[SweepPoint], until: float, first_year: int | None
) -> Chart:
    infectious = model.compartment[model.infectious]
    series = tuple(
        run_curve(
            model, amount(parameter, point.value), point.run, infectious.name, palette.alternative(index), first_year
        )
        for index, point in enumerate(points)
    )
    title = _("{result}, by “{parameter}”").format(result=infectious.label, parameter=parameter_name(parameter))
    y = Axis(class_name(infectious), from_zero=True)
    return Chart(title, time_axis(model, until, first_year), y, series, note=_("Every run has the same start state."))


def _against(setup: Setup, parameter: Parameter, found: Sweep, until: float) -> tuple[Chart, ...]:
    model, display = setup.model, parameter.shown_as
    x = floats(display.shown(point.value) for point in found.points)
    now = display.shown(setup.parameters[parameter.name])
    present = (Guide("x", now, _("now")),) if x[0] <= now <= x[-1] else ()

    def chart(label: str, y: list[float], style: palette.Style, guides: tuple[Guide, ...], note: str = "") -> Chart:
        title = _("{result} against “{parameter}”").format(result=label, parameter=parameter_name(parameter))
        axes = Axis(with_unit(parameter_name(parameter), display.unit)), Axis(label, from_zero=True)
        return Chart(title, *axes, (Series("", x, floats(y), style),), guides, note)

    note = _("The run lasts {length}.").format(length=run_length(model, until))
    local = [local_cases_of_run(model, point.run) for point in found.points]
    cases = chart(local_cases_label(model, until), local, palette.LOCAL, present, note)
    if _r0_is_flat(found):
        return (cases,)
    r0 = [point.r0 for point in found.points]
    return cases, chart(_("R0"), r0, palette.MODEL, (*present, Guide("y", 1.0, _("R0 = 1"))))


def _table(model: Model, parameter: Parameter, points: list[SweepPoint], until: float) -> Table:
    value = Column(with_unit(parameter.symbol, parameter.shown_as.unit), Format.NUMBER)
    columns = (value, *result_columns(model, until))
    rows = tuple((parameter.shown_as.shown(p.value), *run_results(model, p.r0, p.run)) for p in points)
    title = _("Sweep of “{parameter}” over {length}")
    return Table(title.format(parameter=parameter_name(parameter), length=run_length(model, until)), columns, rows)
