"""A model's flow diagram, equations and symbols, all from its declaration."""

from malaria_planner.app.findings.quantities import amount
from malaria_planner.base.language import _, labelled
from malaria_planner.io.document import Arrow, Box, Column, Diagram, Equations, Table
from malaria_planner.models.analysis.typeset import typeset, typeset_name
from malaria_planner.models.declaration import Flow, Model, Values
from malaria_planner.models.equations import flow_rate, rate_of_change
from malaria_planner.models.formulas import names_used

_CROWDED = 1.5  # arrows for each box, beyond which formulas would run into each other


def flow_diagram(model: Model, constant_outflow: bool = False) -> Diagram:
    """A row for each group, with its compartments in the order declared."""
    groups = tuple(dict.fromkeys(compartment.group for compartment in model.compartments))
    boxes = tuple(
        Box(compartment.name, compartment.label, row, column, compartment.infected)
        for row, group in enumerate(groups)
        for column, compartment in enumerate(one for one in model.compartments if one.group == group)
    )
    title = _("Flow diagram: {model}").format(model=model.title)
    if len({(flow.source, flow.target) for flow in model.flows if flow.source and flow.target}) > _CROWDED * len(boxes):
        return Diagram(title, groups, boxes, *_numbered_arrows(model))
    arrows = tuple(
        Arrow(flow.source, flow.target, typeset(model, flow_rate(flow, constant_outflow)), _driver(model, flow))
        for flow in model.flows
    )
    note = _(
        "Solid arrows are flows, and broken arrows show who infects whom. The infected classes have heavy borders."
    )
    if not constant_outflow:
        note = f"{note} {_migrants_note(model)}".strip()
    return Diagram(title, groups, boxes, arrows, note)


def _numbered_arrows(model: Model) -> tuple[tuple[Arrow, ...], str]:
    """With the note that names them."""
    labels: dict[tuple[str | None, str | None], list[str]] = {}
    for flow in model.flows:
        labels.setdefault((flow.source, flow.target), []).append(flow.label)
    arrows = tuple(Arrow(*ends, str(number)) for number, ends in enumerate(labels, 1))
    key = (f"{number}: {'; '.join(own)}." for number, own in enumerate(labels.values(), 1))
    return arrows, " ".join((*key, _("The infected classes have heavy borders.")))


def equation_blocks(model: Model, constant_outflow: bool = False) -> tuple[Equations, ...]:
    def line(name: str, change: str) -> tuple[str, str]:
        return rf"d{typeset_name(model, name)}\,/\,dt", typeset(model, change)

    changes = tuple(line(name, rate_of_change(name, model, constant_outflow)) for name in model.compartment)
    time = _("Time is in {unit}. Source: {source}.").format(unit=model.time.name, source=model.source)
    blocks = [Equations(_("Equations: {model}").format(model=model.title), changes, time)]
    if model.trackers:
        tracked = tuple(line(tracker.name, tracker.change) for tracker in model.trackers)
        note = _("Each is the part of a class that migrants account for. It settles at the floor, where there is one.")
        blocks.append(Equations(_("The migrants' own part"), tracked, note))
    reproduction = typeset(model, model.reproduction)
    numbers = (("R_c", reproduction), ("R_0", r"\sqrt{R_c}")) if model.by_mosquito else (("R_0", reproduction),)
    blocks.append(Equations(_("Reproduction number"), numbers))
    if model.derived:
        derived = tuple((typeset_name(model, one.name), typeset(model, one.formula)) for one in model.derived)
        meanings = " ".join(labelled(one.name, f"{one.label}.") for one in model.derived)
        blocks.append(Equations(_("Quantities that follow from the parameters"), derived, meanings))
    return tuple(blocks)


def symbols_table(model: Model, values: Values) -> Table:
    columns = (Column(_("Symbol")), Column(_("Name")), Column(_("Meaning")), Column(_("Value")))
    rows = tuple(
        (one.symbol, one.name, one.label, amount(one, values[one.name]) if values else None) for one in model.parameters
    )
    note = _("The equations use rates, with time in {unit}. Where a duration is shown, the rate is one over it.")
    return Table(_("What the symbols mean"), columns, rows, note.format(unit=model.time.name))


def _driver(model: Model, flow: Flow) -> str | None:
    used = names_used(flow.rate) if flow.new_infection else frozenset()
    return next((one.name for one in model.compartments if one.infected and one.name in used), None)


def _migrants_note(model: Model) -> str:
    used = {name for flow in model.flows for name in names_used(flow.rate)}
    sentence = _("{part} is the migrants' own part of {whole}.")
    return " ".join(sentence.format(part=c.migrants, whole=c.name) for c in model.compartments if c.migrants in used)
