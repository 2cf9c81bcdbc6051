"""R0, the equilibria with their stability, and the floors that imports put under the infected classes."""

from malaria_planner.app.findings.live_run import rc_headline
from malaria_planner.app.findings.quantities import class_name, threshold_number, warning_blocks
from malaria_planner.app.tasks.run_times import per_year
from malaria_planner.app.tasks.steady_states import LongRun
from malaria_planner.base.language import _
from malaria_planner.base.numbers import cases, percent, significant
from malaria_planner.io.document import Block, Cell, Column, Format, Table, Text
from malaria_planner.models import checks
from malaria_planner.models.analysis.equilibria import SteadyState
from malaria_planner.models.declaration import Model
from malaria_planner.models.solver import Setup


def long_run_blocks(found: LongRun) -> tuple[Block, ...]:
    """The sentences come first, and then the tables behind them."""
    blocks = (*reproduction_blocks(found.setup), *equilibrium_blocks(found), *floor_blocks(found))
    return tuple(sorted(blocks, key=lambda block: isinstance(block, Table)))


def reproduction_blocks(setup: Setup) -> tuple[Block, ...]:
    model, parameters = setup.model, setup.parameters
    if model.by_mosquito:
        r0 = _("R0 is {r0}. It counts each bite as a generation, so it is the square root of Rc. Both pass 1 together.")
    else:
        r0 = _("R0 is {r0}. In this model it is the same as Rc.")
    blocks = (rc_headline(setup), Text(r0.format(r0=threshold_number(model.r0(parameters)))))
    cautions = checks.cautions(model, parameters)
    if setup.schedule:
        cautions.append(
            _(
                "R0 and the equilibria are for the yearly mean climate. "
                "They do not show whether the disease survives the seasons."
            )
        )
    return (*blocks, *warning_blocks(cautions))


def equilibrium_blocks(settled: LongRun) -> tuple[Block, ...]:
    model, found = settled.setup.model, settled.states
    rows: list[tuple[Cell, ...]] = [(_("Stability"), *(_stability(one) for one in found))]
    rows += [(class_name(part), *(one.state[part.name] for one in found)) for part in model.compartments]
    if model.time.a_year:
        rows.append((_("Local cases a year"), *(per_year(model, one.rates["local"], 1) for one in found)))
    rows.append((_("Leading eigenvalue"), *(one.growth if one.stable is not None else None for one in found)))
    columns = (Column(_("Quantity")), *(Column(one.heading, Format.NUMBER) for one in found))
    note = _(
        "An equilibrium is a state in which nothing changes. The model returns to a stable one after a small "
        "disturbance, and leaves an unstable one. The leading eigenvalue is the largest real part among the "
        "Jacobian's eigenvalues, with time in {unit}: below zero is stable."
    )
    table = Table(_("Equilibria and their stability"), columns, tuple(rows), note.format(unit=model.time.name))
    return Text(_outlook(model, found[-1])), table


def floor_blocks(settled: LongRun) -> tuple[Block, ...]:
    """There are none for a model without imports."""
    model, found = settled.setup.model, settled.floors
    if not found:
        return ()
    if not any(floor.level for floor in found):
        names = ", ".join(floor.compartment.floor for floor in found)
        return (
            Text(
                _("No infected people arrive, so imports put no floor ({names}) under the infected classes.").format(
                    names=names
                )
            ),
        )
    main = next((floor for floor in found if floor.compartment.name == model.infectious), found[-1])
    sentence = _(
        "While imports go on, the people infectious at any one time cannot settle below {level}, however little "
        "local transmission there is. These migrants are {share} of the {steady} at the steady state."
    ).format(level=_people(main.level), share=percent(main.migrants_share or 0.0), steady=_people(main.steady))
    columns = (
        Column(_("Class")),
        Column(_("Floor")),
        Column(_("Migrants"), Format.NUMBER),
        Column(_("Infected locally"), Format.NUMBER),
        Column(_("All"), Format.NUMBER),
        Column(_("Migrants' share"), Format.PERCENT),
    )
    rows = tuple(
        (class_name(f.compartment), f.compartment.floor, f.level, f.steady - f.level, f.steady, f.migrants_share)
        for f in found
    )
    note = _("People at any one time at the steady state, not cases a year. The floor is the migrants' own number.")
    return Text(sentence), Table(_("Floors that imports put under the infected classes"), columns, rows, note)


def _stability(found: SteadyState) -> str:
    # Translators: these three describe an equilibrium.
    return {True: _("stable"), False: _("unstable"), None: _("too close to call")}[found.stable]


def _outlook(model: Model, last: SteadyState) -> str:
    infectious = model.all_infectious(last.state)
    if not infectious:
        return _("In the long run nobody is infected: there is no endemic equilibrium.")
    if model.time.a_year:
        sentence = _(
            "At the steady state, {infectious} people are infectious at any one time, "
            "and there are {local} local cases a year."
        ).format(infectious=_people(infectious), local=_people(per_year(model, last.rates["local"], 1)))
    else:
        sentence = _("At the steady state, {name} is {value}.")
        sentence = sentence.format(name=model.infectious, value=significant(infectious))
    if last.stable is False:
        return sentence + " " + _("That state is unstable, so the model does not stay there.")
    return sentence


def _people(number: float) -> str:
    """A small number is not rounded to nobody."""
    return cases(number) if number >= 1 else significant(number, 2)
