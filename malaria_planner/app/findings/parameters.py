"""Every parameter of the baseline, with where its value came from."""

from collections.abc import Sequence

from malaria_planner.app.findings.fit_warnings import season_notes
from malaria_planner.app.project.climate_settings import Month, normals_of
from malaria_planner.app.tasks.baseline import Baseline, Origin
from malaria_planner.base.dates import month_name
from malaria_planner.base.language import _
from malaria_planner.io.document import Block, Column, Format, Table, Text
from malaria_planner.models.checks import settable
from malaria_planner.models.declaration import Assumption, Model, Parameter

ORIGIN_NAMES: dict[Origin, str] = {
    "fitted": _("Fitted"),
    "data": _("From the data"),
    "literature": _("Literature"),
    "user": _("Changed by the user"),
}


def provenance(parameter: Parameter, baseline: Baseline) -> str:
    """For a tooltip."""
    origin = baseline.origins[parameter.name]
    return parameter.source if origin == "literature" else ORIGIN_NAMES[origin]


def parameters_table(baseline: Baseline) -> Table:
    """Sources are numbered, and written out once under the table."""
    known = settable(baseline.setup.model)
    sources: list[str] = []
    rows = []
    for name, value in baseline.setup.parameters.items():
        parameter, origin = known[name], baseline.origins[name]
        basis = ORIGIN_NAMES[origin]
        if origin == "literature":
            if parameter.source not in sources:
                sources.append(parameter.source)
            kind = _("Assumed") if isinstance(parameter.source, Assumption) else basis
            basis = f"{kind} [{sources.index(parameter.source) + 1}]"
        rows.append(
            (parameter.label, parameter.symbol, parameter.shown_as.shown(value), parameter.shown_as.unit, basis)
        )
    durations = _("Where the value is a length of time, the symbol stands for the rate that is one over it.")
    return Table(
        _("Parameters of the baseline"),
        (
            Column(_("Parameter")),
            Column(_("Symbol")),
            Column(_("Value"), Format.NUMBER),
            Column(_("Unit")),
            Column(_("Where it comes from")),
        ),
        tuple(rows),
        note=" ".join([*(f"[{number}] {source}." for number, source in enumerate(sources, 1)), durations]),
    )


def climate_table(model: Model, months: Sequence[Month]) -> tuple[Table, ...]:
    """Empty where the climate is constant."""
    if not months:
        return ()
    quantities = [model.parameter[name] for name in model.monthly]
    columns = (Column(f"{each.label} ({each.shown_as.unit})", Format.NUMBER) for each in quantities)
    rows = tuple(
        (month_name(number), *(normal.get(name) for name in model.monthly))
        for number, normal in enumerate(normals_of(months, model), 1)
    )
    return (Table(_("The climate of a usual year"), (Column(_("Month")), *columns), rows),)


def assumption_blocks(baseline: Baseline) -> tuple[Block, ...]:
    model = baseline.setup.model
    opening = _("The model is “{title}”. {purpose} Source: {source}.")
    return (
        Text(opening.format(title=model.title, purpose=model.purpose, source=model.source)),
        parameters_table(baseline),
        *(Text(note, "note") for note in (*season_notes(baseline), *(dial.note for dial in model.dials)) if note),
    )
