"""Describes the arrivals that would explain a number of local cases."""

from malaria_planner.app.findings.quantities import class_name, run_curve, run_length, time_axis, warning_blocks
from malaria_planner.app.tasks.arrivals import ArrivalsExplanation
from malaria_planner.app.tasks.run_times import per_year
from malaria_planner.base.language import _
from malaria_planner.base.numbers import significant, whole
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, Chart, Text
from malaria_planner.models.analysis.inverse import ImportsNeeded
from malaria_planner.models.solver import Run, Setup


def arrivals_blocks(answer: ArrivalsExplanation, first_year: int | None = None) -> tuple[Block, ...]:
    found, local_a_year, present, needed = answer.needed, answer.local_a_year, answer.present_run, answer.needed_run
    setup, until = found.setup, float(needed.time[-1])
    finding = _(
        "It takes {arrivals} infected arrivals a year to explain {local} local cases a year, on average over {length}."
    ).format(
        arrivals=whole(found.arrivals),
        local=whole(local_a_year),
        length=run_length(setup.model, until),
    )
    cautions = list(needed.warnings)
    if found.arrivals > answer.residents:
        cautions.append(_("That is more arrivals a year than the area has people, so imports are no likely cause."))
    return (
        Text(finding, "finding"),
        Text(_detail(found, local_a_year)),
        *warning_blocks(cautions),
        _chart(setup, until, present, needed, first_year),
    )


def _detail(found: ImportsNeeded, local_a_year: float) -> str:
    model = found.setup.model
    sentence = _("In the equations, where time is in {unit}, that is {symbol} = {value}.")
    symbol = model.parameter[model.arrivals].symbol
    parts = [sentence.format(symbol=symbol, value=significant(found.value, 4), unit=model.time.name)]
    if found.arrivals:
        each = _("Without these arrivals there would be {without} local cases a year, so each adds {each}.")
        added = (local_a_year - found.local_without) / found.arrivals
        parts.append(each.format(without=whole(found.local_without), each=significant(added)))
    if (uninfected := per_year(model, found.value, 1) - found.arrivals) >= 0.5:
        parts.append(_("With them come {number} uninfected arrivals a year.").format(number=whole(uninfected)))
    others = model.imports({**found.setup.parameters, model.arrivals: 0.0})
    if others:
        further = _("They come on top of the {others} a year who arrive in another class.")
        parts.append(further.format(others=whole(per_year(model, others, 1))))
    return " ".join(parts)


def _chart(setup: Setup, until: float, present: Run, needed: Run, first_year: int | None) -> Chart:
    model, infectious = setup.model, setup.model.compartment[setup.model.infectious]
    series = (
        run_curve(model, _("Present arrivals"), present, infectious.name, palette.BASELINE, first_year),
        run_curve(model, _("Arrivals needed"), needed, infectious.name, palette.MODEL, first_year),
    )
    title = _("{result}, with the arrivals needed").format(result=infectious.label)
    y = Axis(class_name(infectious), from_zero=True)
    return Chart(title, time_axis(model, until, first_year), y, series, note=_("Both runs have the same start state."))
