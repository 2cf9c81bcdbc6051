"""A sweep of one parameter: a family of curves, and R0 and the local cases against it."""

from functools import partial

import numpy as np

from malaria_planner.app.analysis import wording
from malaria_planner.app.analysis.settings import SweepChoice
from malaria_planner.app.analysis.wording import amount, floats, named
from malaria_planner.app.explore import climate
from malaria_planner.app.memo import Memo
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import significant
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, Chart, Column, Format, Guide, Series, Table, Text
from malaria_planner.models import checks
from malaria_planner.models.analysis.sweep import Sweep, SweepPoint, sweep, usual_range
from malaria_planner.models.declaration import Model, Parameter
from malaria_planner.models.solver import Setup

POINTS = 21
CURVES = 5

_remembered: Memo[Sweep] = Memo(2)


def completed_sweep(setup: Setup, choice: SweepChoice) -> tuple[Parameter, float, float]:
    """The parameter and the two ends, with the usual ones where the user chose none."""
    model, name = setup.model, choice.parameter or setup.model.parameters[0].name
    if name not in model.parameter:
        message = _("“{name}” cannot be swept in this model. Choose from: {names}.")
        raise PlannerError(message.format(name=name, names=", ".join(model.parameter)))
    first, last = usual_range(model, setup.parameters, name)
    first, last = (usual if end is None else end for end, usual in ((choice.first, first), (choice.last, last)))
    return model.parameter[name], first, last


def chosen_sweep(setup: Setup, until: float, choice: SweepChoice, progress: Progress = SILENT) -> Sweep:
    """The steps are even in the unit that users see."""
    parameter, first, last = completed_sweep(setup, choice)
    for end in (first, last):
        checks.check_value(parameter, end)
    if first == last:
        message = _("Both ends of the sweep are {value}. Give two different values.")
        raise PlannerError(message.format(value=amount(parameter, first)))
    display = parameter.shown_as
    first, last = sorted((first, last), key=display.shown)
    between = np.linspace(display.shown(first), display.shown(last), POINTS)[1:-1]
    values = [first, *(display.stored(float(shown)) for shown in between), last]
    run = partial(sweep, setup, parameter.name, values, until, progress, partial(climate.changed, until=until))
    return _remembered.get((setup, parameter.name, values, until), run, progress)


def sweep_blocks(
    setup: Setup, until: float, choice: SweepChoice, progress: Progress = SILENT, first_year: int | None = None
) -> tuple[Block, ...]:
    model, parameter = setup.model, completed_sweep(setup, choice)[0]
    found = chosen_sweep(setup, until, choice, progress)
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
        *wording.warning_blocks(cautions),
        _family(model, parameter, few, until, first_year),
        *_against(setup, parameter, found, until),
        _table(model, parameter, few, until),
        *wording.assumption_notes(model, [parameter.name]),
    )


def _finding(model: Model, parameter: Parameter, found: Sweep, until: float) -> str:
    first, last = found.points[0], found.points[-1]
    moved = _("As “{parameter}” goes from {first} to {last}, {result} go from {before} to {after}.").format(
        parameter=named(parameter),
        first=amount(parameter, first.value),
        last=amount(parameter, last.value),
        result=wording.local_cases_label(model, until).lower(),
        before=significant(wording.local_cases(model, first.run)),
        after=significant(wording.local_cases(model, last.run)),
    )
    if found.thresholds:
        values = _(" and at ").join(amount(parameter, value) for value in found.thresholds)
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
        wording.curve(
            model, amount(parameter, point.value), point.run, infectious.name, palette.alternative(index), first_year
        )
        for index, point in enumerate(points)
    )
    title = _("{result}, by “{parameter}”").format(result=infectious.label, parameter=named(parameter))
    y = Axis(wording.class_name(infectious), from_zero=True)
    return Chart(
        title, wording.time_axis(model, until, first_year), y, series, note=_("Every run has the same start state.")
    )


def _against(setup: Setup, parameter: Parameter, found: Sweep, until: float) -> tuple[Chart, ...]:
    model, display = setup.model, parameter.shown_as
    x = floats(display.shown(point.value) for point in found.points)
    now = display.shown(setup.parameters[parameter.name])
    present = (Guide("x", now, _("now")),) if x[0] <= now <= x[-1] else ()

    def chart(label: str, y: list[float], style: palette.Style, guides: tuple[Guide, ...], note: str = "") -> Chart:
        title = _("{result} against “{parameter}”").format(result=label, parameter=named(parameter))
        axes = Axis(wording.with_unit(named(parameter), display.unit)), Axis(label, from_zero=True)
        return Chart(title, *axes, (Series("", x, floats(y), style),), guides, note)

    note = _("The run lasts {length}.").format(length=wording.run_length(model, until))
    local = [wording.local_cases(model, point.run) for point in found.points]
    cases = chart(wording.local_cases_label(model, until), local, palette.LOCAL, present, note)
    if _r0_is_flat(found):
        return (cases,)
    r0 = [point.r0 for point in found.points]
    return cases, chart(_("R0"), r0, palette.MODEL, (*present, Guide("y", 1.0, _("R0 = 1"))))


def _table(model: Model, parameter: Parameter, points: list[SweepPoint], until: float) -> Table:
    value = Column(wording.with_unit(parameter.symbol, parameter.shown_as.unit), Format.NUMBER)
    columns = (value, *wording.result_columns(model, until))
    rows = tuple((parameter.shown_as.shown(p.value), *wording.results(model, p.r0, p.run)) for p in points)
    title = _("Sweep of “{parameter}” over {length}")
    return Table(title.format(parameter=named(parameter), length=wording.run_length(model, until)), columns, rows)
