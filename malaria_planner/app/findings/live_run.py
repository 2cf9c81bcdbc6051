"""An exploration in sentences, tables and charts."""

from collections.abc import Callable
from functools import partial

from malaria_planner.app.findings.fit_warnings import baseline_warnings
from malaria_planner.app.findings.quantities import run_length, warning_blocks
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.app.tasks.exploration import Exploration, Trial
from malaria_planner.app.tasks.run_times import time_display
from malaria_planner.base import numbers
from malaria_planner.base.language import _, labelled
from malaria_planner.io import palette
from malaria_planner.io.document import Axis, Block, Chart, Column, Format, Panels, Series, Table, Text
from malaria_planner.models.checks import settable
from malaria_planner.models.declaration import Model
from malaria_planner.models.solver import Run, Setup
from malaria_planner.models.units import Display

TALLY_NAMES = {
    "local": _("Local cases"),
    "relapses": _("Local cases that are relapses"),
    "introduced": _("Introduced cases"),
    "indigenous": _("Indigenous cases"),
    "imported": _("Imported cases"),
    "deaths": _("Deaths"),
}


def baseline_time_display(baseline: Baseline) -> Display:
    """Years, except where the baseline's usual run is short or has no calendar."""
    return time_display(baseline.setup.model, baseline.until)


def rc_headline(setup: Setup) -> Text:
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
        outlook = _("Without imports, transmission would fade out, but only while this control goes on.")
    else:
        outlook = _("Transmission fades out.")
    return Text(f"{opening} {outlook}", "finding")


def run_outcome(exploration: Exploration) -> Text:
    """What the run adds up to, against the baseline."""
    trial, model = exploration.trial, exploration.trial.setup.model
    write = _writer(model)
    values = {
        "length": run_length(model, trial.until, trial.baseline.until),
        "local": write(exploration.run.totals["local"]),
        "before": write(exploration.reference.totals["local"]),
        "end": write(float(model.all_infectious(exploration.run.series)[-1])),
        "end_before": write(float(model.all_infectious(exploration.reference.series)[-1])),
    }
    if not model.fitting:
        text = _("After {length}, the infectious share of people is {end} (baseline {end_before}).")
    elif trial.changes:
        text = _(
            "Over {length} the model gives {local} local cases (baseline {before}), "
            "and {end} people infectious at the end (baseline {end_before})."
        )
    else:
        text = _("Over {length} the model gives {local} local cases, and {end} people infectious at the end.")
    return Text(text.format(**values))


def run_cautions(exploration: Exploration) -> tuple[Text, ...]:
    trial = exploration.trial
    notes = [dial.note for dial in trial.setup.model.dials if trial.changes.keys() & set(dial.parameters)]
    if (fit := trial.baseline.calibration) and fit.record.assumptions.some_undetected:
        notes.append(_("These are all infections, detected or not. Plans show only those that would be reported."))
    warnings = (*exploration.run.warnings, *baseline_warnings(trial.baseline))
    return (*warning_blocks(warnings), *(Text(note, "note") for note in notes if note))


def compartment_chart(exploration: Exploration, name: str) -> Chart:
    return _chart_over(*_times(exploration), exploration, name)


def _times(exploration: Exploration) -> tuple[Axis, tuple[float, ...]]:
    first_year, display = exploration.trial.baseline.first_year, baseline_time_display(exploration.trial.baseline)
    if first_year is None:
        axis = Axis(_("Time from the start ({unit})").format(unit=display.unit))
    else:
        axis = Axis(_("Year"), "years")
    return axis, tuple((exploration.run.time * display.scale + (first_year or 0)).tolist())


def _chart_over(x_axis: Axis, x: tuple[float, ...], exploration: Exploration, name: str) -> Chart:
    trial, model = exploration.trial, exploration.trial.setup.model
    compartment = model.compartment[name]
    series = [Series(_("Baseline"), x, tuple(exploration.reference.series[name].tolist()), palette.BASELINE)]
    if trial.changes:
        series.append(Series(_("With these changes"), x, tuple(exploration.run.series[name].tolist()), palette.MODEL))
    # From zero, the few cases among millions of uninfected would leave those curves looking flat.
    y_axis = Axis(compartment.group if model.fitting else _("Share"), from_zero=compartment.infected)
    return Chart(f"{compartment.label} ({name})", x_axis, y_axis, tuple(series))


def compartment_panels(exploration: Exploration) -> Panels:
    model, times = exploration.trial.setup.model, _times(exploration)
    charts = tuple(_chart_over(*times, exploration, name) for name in model.compartment)
    note = _("Each panel shows how many there are at one moment, not cases a year.") if model.fitting else ""
    return Panels(_("All compartments of the model"), charts, note)


def totals_table(exploration: Exploration) -> Table:
    trial, model = exploration.trial, exploration.trial.setup.model
    runs: dict[str, Run] = {_("Baseline"): exploration.reference}
    if trial.changes:
        runs[_("With these changes")] = exploration.run
    written = Format.CASES if model.fitting else Format.NUMBER
    length = run_length(model, trial.until, trial.baseline.until)
    tallies = [tally for tally in TALLY_NAMES if tally in model.tallies]
    return Table(
        _("Totals over {length}").format(length=length),
        (Column(_("Counted")), *(Column(name, written) for name in runs)),
        tuple((TALLY_NAMES[tally], *(run.totals[tally] for run in runs.values())) for tally in tallies),
    )


def series_table(exploration: Exploration) -> Table:
    """Every compartment at every time, for spreadsheets."""
    charts = compartment_panels(exploration).charts
    named = [
        (chart.title if len(chart.series) == 1 else labelled(chart.title, series.name), series.y)
        for chart in charts
        for series in chart.series
    ]
    return Table(
        _("Compartments over time"),
        (Column(charts[0].x.label, Format.DECIMAL), *(Column(name, Format.NUMBER) for name, _values in named)),
        tuple(zip(charts[0].series[0].x, *(values for _name, values in named), strict=True)),
    )


def changes_table(trial: Trial) -> Table:
    model = trial.setup.model
    before = model.resolve(trial.reference.parameters)
    rows = []
    for name, value in trial.changes.items():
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
    trial = exploration.trial
    changes = (changes_table(trial),) if trial.changes else ()
    return (
        *changes,
        rc_headline(trial.setup),
        run_outcome(exploration),
        *run_cautions(exploration),
        compartment_panels(exploration),
        totals_table(exploration),
    )


def _writer(model: Model) -> Callable[[float], str]:
    return numbers.cases if model.fitting else partial(numbers.significant, digits=3)


def start_and_end_table(exploration: Exploration) -> Table:
    compartments = exploration.trial.setup.model.compartment
    return Table(
        _("Compartments"),
        (Column(_("Compartment")), Column(_("At the start"), Format.NUMBER), Column(_("At the end"), Format.NUMBER)),
        tuple(
            (f"{compartments[name].label} ({name})", float(values[0]), float(values[-1]))
            for name, values in exploration.run.series.items()
        ),
    )
