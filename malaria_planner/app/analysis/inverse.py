"""How many infected arrivals would explain this many local cases?"""

from malaria_planner.app.analysis import wording
from malaria_planner.app.memo import Memo
from malaria_planner.base.language import _
from malaria_planner.base.numbers import significant, whole
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, Chart, Text
from malaria_planner.models.analysis.inverse import ImportsNeeded, imports_needed, residents
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.solver import Run, Setup, simulate

_remembered: Memo[ImportsNeeded] = Memo(4)


def answer(setup: Setup, local_a_year: float, until: float, progress: Progress = SILENT) -> ImportsNeeded:
    key = (setup, local_a_year, until)
    return _remembered.get(key, lambda: imports_needed(setup, local_a_year, until, progress), progress)


def imports_blocks(
    setup: Setup, local_a_year: float, until: float, progress: Progress = SILENT, first_year: int | None = None
) -> tuple[Block, ...]:
    """Raises PlannerError, with the reason, where no number of arrivals explains the cases."""
    model, found = setup.model, answer(setup, local_a_year, until, progress)
    present, needed = (simulate(one, until, progress=progress) for one in (setup, found.setup))
    finding = _(
        "It takes {arrivals} infected arrivals a year to explain {local} local cases a year, on average over {length}."
    ).format(
        arrivals=whole(found.arrivals),
        local=whole(local_a_year),
        length=wording.run_length(model, until),
    )
    cautions = list(needed.warnings)
    if found.arrivals > residents(setup):
        cautions.append(_("That is more arrivals a year than the area has people, so imports are no likely cause."))
    return (
        Text(finding, "finding"),
        Text(_detail(found, local_a_year)),
        *wording.warning_blocks(cautions),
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
    if (uninfected := wording.yearly(model, found.value, 1) - found.arrivals) >= 0.5:
        parts.append(_("With them come {number} uninfected arrivals a year.").format(number=whole(uninfected)))
    others = evaluate(model.tallies["imported"], model.resolve({**found.setup.parameters, model.arrivals: 0.0}))
    if others:
        further = _("They come on top of the {others} a year who arrive in another class.")
        parts.append(further.format(others=whole(wording.yearly(model, others, 1))))
    return " ".join(parts)


def _chart(setup: Setup, until: float, present: Run, needed: Run, first_year: int | None) -> Chart:
    model, infectious = setup.model, setup.model.compartment[setup.model.infectious]
    series = (
        wording.curve(model, _("Present arrivals"), present, infectious.name, palette.BASELINE, first_year),
        wording.curve(model, _("Arrivals needed"), needed, infectious.name, palette.MODEL, first_year),
    )
    title = _("{result}, with the arrivals needed").format(result=infectious.label)
    y = Axis(wording.class_name(infectious), from_zero=True)
    return Chart(
        title, wording.time_axis(model, until, first_year), y, series, note=_("Both runs have the same start state.")
    )
