"""Writes parameters, values and times for the analyses."""

import math
from collections.abc import Collection, Iterable

from malaria_planner.app.tasks.run_times import per_year, time_display
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import significant
from malaria_planner.base.region import regional
from malaria_planner.io.document import Axis, Column, Format, Series, Text, Values
from malaria_planner.io.palette import Style
from malaria_planner.models.declaration import Compartment, Model, Parameter
from malaria_planner.models.solver import Run
from malaria_planner.models.units import WEEKS


def parameter_name(parameter: Parameter) -> str:
    return f"{parameter.label} ({parameter.symbol})"


def with_unit(label: str, unit: str) -> str:
    return f"{label}, {unit}" if unit else label


def amount(parameter: Parameter, stored: float) -> str:
    """The value as users see it, with its unit."""
    unit = parameter.shown_as.unit
    number = significant(parameter.shown_as.shown(stored), 4)
    return number + regional("%") + unit[1:] if unit.startswith("%") else f"{number} {unit}".strip()


def threshold_number(value: float) -> str:
    """A few digits, or as many as it takes to show which side of 1 the number is on."""
    written = (significant(value, digits) for digits in range(4 if value < 100 else 3, 10))
    return next((text for text in written if text != "1"), "1")


def run_curve(
    model: Model, name: str, run: Run, compartment: str, style: Style, first_year: int | None = None
) -> Series:
    scale = time_display(model, float(run.time[-1])).scale if first_year is None else 1 / (model.time.a_year or 1)
    return Series(name, floats(run.time * scale + (first_year or 0)), floats(run.series[compartment]), style)


def class_name(compartment: Compartment) -> str:
    return f"{compartment.label} ({compartment.name})"


def run_length(model: Model, until: float, usual: float | None = None) -> str:
    """Such as "10 years". The unit is the one that suits a run of the `usual` length."""
    display = time_display(model, usual or until)
    length = display.shown(until)
    count = 1 if math.isclose(length, 1) else max(math.ceil(length), 2)
    if not model.time.a_year:
        text = ngettext("{count} unit of scaled time", "{count} units of scaled time", count)
    elif display.scale != 1:
        text = ngettext("{count} year", "{count} years", count)
    elif model.time.a_year == WEEKS.a_year:
        text = ngettext("{count} week", "{count} weeks", count)
    else:
        text = ngettext("{count} day", "{count} days", count)
    return text.format(count=significant(length, 4))


def time_axis(model: Model, until: float, first_year: int | None = None) -> Axis:
    if first_year is not None:
        return Axis(_("Year"), "years")
    return Axis(_("Time from the start ({unit})").format(unit=time_display(model, until).unit))


def local_cases_label(model: Model, until: float) -> str:
    if not model.time.a_year:
        return _("Local infections in the run")
    return _("Local cases a year") if until >= model.time.a_year else _("Local cases in the run")


def local_cases_of_run(model: Model, run: Run) -> float:
    """The yearly average. A run of under a year gives its total, which is not stretched to a year."""
    until = float(run.time[-1])
    return (
        per_year(model, run.totals["local"], until) if until >= (model.time.a_year or math.inf) else run.totals["local"]
    )


def result_columns(model: Model, until: float) -> tuple[Column, ...]:
    at_the_end = _("{name} at the end").format(name=model.infectious)
    return tuple(Column(heading, Format.NUMBER) for heading in (_("R0"), local_cases_label(model, until), at_the_end))


def run_results(model: Model, r0: float, run: Run) -> tuple[float, ...]:
    return r0, local_cases_of_run(model, run), float(run.series[model.infectious][-1])


def assumption_notes(model: Model, parameters: Collection[str]) -> tuple[Text, ...]:
    """What results about these parameters rest on."""
    touched = [dial for dial in model.dials if dial.note and any(name in parameters for name in dial.parameters)]
    return tuple(Text(dial.note, "note") for dial in touched)


def warning_blocks(messages: Iterable[str]) -> tuple[Text, ...]:
    return tuple(Text(message, "warning") for message in dict.fromkeys(messages))


def floats(values: Iterable[float]) -> Values:
    return tuple(float(value) for value in values)
