"""An exploration in sentences, tables and charts."""

from collections.abc import Callable
from functools import partial

from malaria_planner.app.analysis import wording
from malaria_planner.app.baseline import Baseline
from malaria_planner.app.calibration.caveats import borrowed_climate
from malaria_planner.app.explore.run import Exploration, Question
from malaria_planner.base import numbers
from malaria_planner.base.language import _
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, Chart, Column, Format, Panels, Series, Table, Text
from malaria_planner.models.checks import settable
from malaria_planner.models.declaration import Model
from malaria_planner.models.solver import Run, Setup
from malaria_planner.models.units import Display

TALLY_NAMES = {
    "local": _("Local cases"),
    "introduced": _("Introduced cases"),
    "indigenous": _("Indigenous cases"),
    "imported": _("Imported cases"),
    "deaths": _("Deaths"),
}


def time_display(baseline: Baseline) -> Display:
    """Years, except where the baseline's usual run is short or has no calendar."""
    return wording.time_display(baseline.setup.model, baseline.until)


def headline(setup: Setup) -> Text:
    if setup.schedule:
        monthly = [float(setup.model.rc({**setup.parameters, **month.values})) for month in setup.schedule[:12]]
        text = _("With the months, each case causes from {low} to {high} new local cases (Rc).")
        low, high = (numbers.cases(rc) for rc in (min(monthly), max(monthly)))
        return Text(text.format(low=low, high=high), "finding")
    rc = float(setup.model.rc(setup.parameters))
    shown = numbers.decimal(rc, 3 if abs(rc - 1) < 0.005 else 2) if rc < 100 else numbers.significant(rc)
    opening = _("Each case causes {rc} new local cases (Rc).").format(rc=shown)
    if rc >= 1:
        outlook = _("Transmission would keep itself going, even without imports.")
    elif setup.model.arrivals:
        outlook = _("Without imports, transmission would fade out.")
    else:
        outlook = _("Transmission fades out.")
    return Text(f"{opening} {outlook}", "finding")


def outcome(exploration: Exploration) -> Text:
    """What the run adds up to, against the baseline."""
    question, model = exploration.question, exploration.question.setup.model
    write, display = _writer(model), time_display(question.baseline)
    values = {
        "length": numbers.significant(display.shown(question.until)),
        "unit": display.unit,
        "local": write(exploration.run.totals["local"]),
        "before": write(exploration.reference.totals["local"]),
        "end": write(float(exploration.run.series[model.infectious][-1])),
        "end_before": write(float(exploration.reference.series[model.infectious][-1])),
    }
    if not model.fitting:
        text = _("After {length} {unit}, the infectious share of people is {end} (baseline {end_before}).")
    elif question.changes:
        text = _(
            "Over {length} {unit} the model gives {local} local cases (baseline {before}), "
            "and {end} people infectious at the end (baseline {end_before})."
        )
    else:
        text = _("Over {length} {unit} the model gives {local} local cases, and {end} people infectious at the end.")
    return Text(text.format(**values))


def cautions(exploration: Exploration) -> tuple[Text, ...]:
    question = exploration.question
    moved = [dial for dial in question.setup.model.dials if question.changes.keys() & set(dial.parameters)]
    warnings, notes = list(exploration.run.warnings), [*question.baseline.warnings, *(dial.note for dial in moved)]
    if fit := question.baseline.calibration:
        warnings.append(borrowed_climate(fit))
        if fit.record.assumptions.some_undetected:
            notes.append(_("These are all infections, detected or not. Plans show only those that would be reported."))
    return (*(Text(text, "warning") for text in warnings if text), *(Text(note, "note") for note in notes if note))


def compartment_chart(exploration: Exploration, name: str) -> Chart:
    question, model = exploration.question, exploration.question.setup.model
    compartment, first_year = model.compartment[name], question.baseline.first_year
    display = time_display(question.baseline)
    if first_year is None:
        x_axis = Axis(_("Time from the start ({unit})").format(unit=display.unit))
    else:
        x_axis = Axis(_("Year"), "years")
    x = tuple((exploration.run.time * display.scale + (first_year or 0)).tolist())
    series = [Series(_("Baseline"), x, tuple(exploration.reference.series[name].tolist()), palette.BASELINE)]
    if question.changes:
        series.append(Series(_("With these changes"), x, tuple(exploration.run.series[name].tolist()), palette.MODEL))
    # From zero, the few cases among millions of uninfected would leave those curves looking flat.
    y_axis = Axis(compartment.group if model.fitting else _("Share"), from_zero=compartment.infected)
    return Chart(f"{compartment.label} ({name})", x_axis, y_axis, tuple(series))


def compartment_panels(exploration: Exploration) -> Panels:
    model = exploration.question.setup.model
    charts = tuple(compartment_chart(exploration, name) for name in model.compartment)
    note = _("Each panel shows how many there are at one moment, not cases a year.") if model.fitting else ""
    return Panels(_("All compartments of the model"), charts, note)


def totals_table(exploration: Exploration) -> Table:
    question, model = exploration.question, exploration.question.setup.model
    runs: dict[str, Run] = {_("Baseline"): exploration.reference}
    if question.changes:
        runs[_("With these changes")] = exploration.run
    display, written = time_display(question.baseline), Format.CASES if model.fitting else Format.NUMBER
    length = numbers.significant(display.shown(question.until))
    tallies = [tally for tally in TALLY_NAMES if tally in model.tallies]
    return Table(
        _("Totals over {length} {unit}").format(length=length, unit=display.unit),
        (Column(_("Counted")), *(Column(name, written) for name in runs)),
        tuple((TALLY_NAMES[tally], *(run.totals[tally] for run in runs.values())) for tally in tallies),
    )


def series_table(exploration: Exploration) -> Table:
    """Every compartment at every time, for spreadsheets."""
    charts = compartment_panels(exploration).charts
    named = [
        (chart.title if len(chart.series) == 1 else f"{chart.title}: {series.name}", series.y)
        for chart in charts
        for series in chart.series
    ]
    return Table(
        _("Compartments over time"),
        (Column(charts[0].x.label, Format.DECIMAL), *(Column(name, Format.NUMBER) for name, _values in named)),
        tuple(zip(charts[0].series[0].x, *(values for _name, values in named), strict=True)),
    )


def changes_table(question: Question) -> Table:
    model = question.setup.model
    before = model.resolve(question.reference.parameters)
    rows = []
    for name, value in question.changes.items():
        parameter = settable(model)[name]
        shown = parameter.shown_as
        rows.append(
            (f"{parameter.label} ({parameter.symbol})", shown.shown(before[name]), shown.shown(value), shown.unit)
        )
    columns = (_("Baseline"), _("Changed to"))
    return Table(
        _("Values changed from the baseline"),
        (Column(_("Parameter")), *(Column(heading, Format.NUMBER) for heading in columns), Column(_("Unit"))),
        tuple(rows),
    )


def exploration_blocks(exploration: Exploration) -> tuple[Block, ...]:
    question = exploration.question
    changes = (changes_table(question),) if question.changes else ()
    return (
        *changes,
        headline(question.setup),
        outcome(exploration),
        *cautions(exploration),
        compartment_panels(exploration),
        totals_table(exploration),
    )


def _writer(model: Model) -> Callable[[float], str]:
    return numbers.cases if model.fitting else partial(numbers.significant, digits=3)
