"""Which parameters move R0 and the local cases most, as users see the parameters."""

from collections.abc import Mapping

from malaria_planner.app.findings.quantities import assumption_notes, parameter_name, run_length
from malaria_planner.app.tasks.elasticities import Elasticities
from malaria_planner.base.language import _
from malaria_planner.base.numbers import significant
from malaria_planner.io.document import Axis, Block, Column, Format, RankChart, Table, Text
from malaria_planner.models import checks
from malaria_planner.models.declaration import Parameter
from malaria_planner.models.solver import Setup

_VISIBLE = 0.005  # a smaller elasticity has no bar to see

Ranking = list[tuple[Parameter, float]]


def sensitivity_blocks(found: Elasticities) -> tuple[Block, ...]:
    setup = found.setup
    model, length = setup.model, run_length(setup.model, found.until)
    of_cases = _ranked(setup, found.of_cases)
    of_r0 = _ranked(setup, found.of_r0)
    blocks: list[Block] = []
    if of_cases:
        if of_cases[0][1] > 0:
            leader = _("The local cases over {length} depend most on “{parameter}”: 1% more gives {size}% more cases.")
        else:
            leader = _("The local cases over {length} depend most on “{parameter}”: 1% more gives {size}% fewer cases.")
        size = significant(abs(of_cases[0][1]), 2)
        leader = leader.format(length=length, parameter=parameter_name(of_cases[0][0]), size=size)
        title = _("What moves the local cases over {length}").format(length=length)
        axis = _("% change in local cases when the parameter is 1% higher")
        blocks += [Text(leader, "finding"), *_chart(title, axis, of_cases, _("Every run has the same start state."))]
    else:
        blocks.append(Text(_("This run has no local cases, so no percentage change in them can be given.")))
    if of_r0:
        axis = _("% change in R0 when the parameter is 1% higher")
        note = _("Rc, the square of R0, moves by twice as much.") if model.by_mosquito else ""
        blocks += _chart(_("What moves R0"), axis, of_r0, note)
    else:
        blocks.append(Text(_("R0 is zero, so no percentage change in it can be given.")))
    if of_cases or of_r0:
        blocks.append(_table(setup, length, dict(of_r0), dict(of_cases)))
    return (*blocks, *assumption_notes(model, setup.parameters))


def _ranked(setup: Setup, elasticities: Mapping[str, float]) -> Ranking:
    """A longer duration is a lower rate, so its sign is turned. A parameter at zero has no percentage change."""
    known = checks.settable(setup.model)
    shown = [
        (known[name], -value + 0.0 if known[name].shown_as.inverse else value)
        for name, value in elasticities.items()
        if setup.parameters.get(name)
    ]
    return sorted(shown, key=lambda pair: -round(abs(pair[1]), 5))


def _chart(title: str, axis: str, ranking: Ranking, note: str) -> tuple[RankChart, ...]:
    visible = [(parameter, value) for parameter, value in ranking if abs(value) >= _VISIBLE]
    if not visible:
        return ()
    if len(visible) < len(ranking):
        note = " ".join((note, _("Parameters with next to no effect are not drawn."))).strip()
    labels = tuple(parameter_name(parameter) for parameter, _value in visible)
    return (RankChart(title, Axis(axis), labels, tuple(round(value, 3) for _parameter, value in visible), note),)


def _table(setup: Setup, length: str, of_r0: Mapping[Parameter, float], of_cases: Mapping[Parameter, float]) -> Table:
    columns = (
        Column(_("Parameter")),
        Column(_("R0"), Format.DECIMAL),
        Column(_("Local cases over {length}").format(length=length), Format.DECIMAL),
    )
    rows = tuple((parameter_name(one), of_r0.get(one), of_cases.get(one)) for one in of_cases or of_r0)
    note = _(
        "The percentage change for a 1% rise in one parameter, with all others held. "
        "A duration is taken as shown, so its sign is the opposite of its rate's."
    )
    if zero := [one.symbol for one in setup.model.parameters if not setup.parameters[one.name]]:
        left_out = _("Left out, because 1% more than zero is still zero: {symbols}. A sweep shows their effect.")
        note += " " + left_out.format(symbols=", ".join(zero))
    return Table(_("Elasticities"), columns, rows, note)
