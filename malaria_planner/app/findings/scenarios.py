"""Writes a comparison of scenarios as key figures, sentences and tables.

They lead with each scenario's local cases against business as usual in the same simulations, which is far surer
than either count.
"""

from collections.abc import Callable
from dataclasses import astuple

from malaria_planner.app.findings.fit_sentences import rc_text
from malaria_planner.app.findings.interventions import changes_text
from malaria_planner.app.findings.plan_terms import (
    measure_names,
    near_years_name,
    row_name,
    with_caveats,
    year_name,
)
from malaria_planner.app.tasks.comparison import NOTICEABLE, Compared, Comparison
from malaria_planner.base import numbers
from malaria_planner.base.language import _, quoted
from malaria_planner.base.numbers import Band
from malaria_planner.io.document import Cell, Column, Format, KeyFigure, Table

_AS_TIMES = 2.0  # a ratio from here up is written as "times"
_NO_CHANGE = 0.005


def outcome_sentence(comparison: Comparison, row: Compared) -> str:
    """With the caveats of its levers."""
    return with_caveats(_outcome(comparison, row), comparison.baseline, row.outlook.levers)


def _outcome(comparison: Comparison, row: Compared) -> str:
    base, values = comparison.baseline, {"name": _named(comparison, row), "years": near_years_name(comparison)}
    if not comparison.counts_people:
        sentence = _("{name}: new infections in {year} come to {share} of the population.")
        share = numbers.significant(row.outlook.bands["local"][-1].median)
        return sentence.format(share=share, year=year_name(base, comparison.horizon), **values)
    if row is comparison.rows[0]:
        return usual_sentence(comparison)
    if row.outlook.levers and all(each.action.first_year > comparison.near_years for each in row.outlook.levers):
        return _("{name} starts after {years}. The chart shows the later years.").format(**values)
    averted, ratio = Band.of(comparison.averted(row, "local", years=comparison.near_years)), comparison.local_ratio(row)
    if max(abs(averted.low), abs(averted.high)) < NOTICEABLE:
        return _("{name} makes no noticeable difference to local cases in {years}.").format(**values)
    if abs(averted.median) < NOTICEABLE:
        if averted.high > -averted.low:
            sentence = _("{name} most likely makes little difference in {years}. Cases averted: up to {cases}.")
        else:
            sentence = _("{name} most likely makes little difference in {years}. Extra cases: up to {cases}.")
        return sentence.format(cases=numbers.cases(max(averted.high, -averted.low)), **values)
    if ratio is None:
        sentence = _("{name} would give {cases} local cases in {years}. Business as usual gives none.")
        return sentence.format(cases=numbers.with_span(comparison.total(row, "local")), **values)
    return _ratio_sentence(ratio).format(**_ends(ratio), **values)


def _ratio_sentence(ratio: Band) -> str:
    ends = _ends(ratio)
    if ratio.high <= 1 + _NO_CHANGE and ends["least"] == ends["most"]:
        return _("{name} would give {most} fewer local cases in {years} than business as usual.")
    if ratio.high <= 1 + _NO_CHANGE:
        return _("{name} would give {least} to {most} fewer local cases in {years} than business as usual.")
    if ratio.low < 1 - _NO_CHANGE:
        return _("{name} could give from {most} fewer to {rise} more local cases in {years} than business as usual.")
    if ratio.high >= _AS_TIMES and ends["low"] == ends["high"]:
        return _("{name} would give {high} times the local cases of business as usual in {years}.")
    if ratio.high >= _AS_TIMES:
        return _("{name} would give {median} times ({low} to {high}) the local cases of business as usual in {years}.")
    if ends["least"] == ends["rise"]:
        return _("{name} would give {rise} more local cases in {years} than business as usual.")
    return _("{name} would give {least} to {rise} more local cases in {years} than business as usual.")


def _ends(ratio: Band) -> dict[str, str]:
    def share(end: float) -> str:
        return numbers.percent(abs(_change(end)))

    return {
        "most": share(ratio.low),
        "least": share(ratio.high if ratio.high <= 1 + _NO_CHANGE else ratio.low),
        "rise": share(ratio.high),
        "median": numbers.significant(ratio.median, 2),
        "low": numbers.significant(ratio.low, 2),
        "high": numbers.significant(ratio.high, 2),
    }


def usual_sentence(comparison: Comparison) -> str:
    local, years = comparison.total(comparison.rows[0], "local"), near_years_name(comparison)
    if local.median:
        text = _("With business as usual, expect about {cases} local cases in {years}.")
    elif local.high:
        text = _("With business as usual, there would most likely be no local case in {years} (but up to {high}).")
    else:
        text = _("With business as usual, there would very likely be no local case in {years}.")
    return text.format(years=years, cases=numbers.with_span(local), high=numbers.cases(local.high))


def _named(comparison: Comparison, row: Compared) -> str:
    """With what it changes, unless its name says just that."""
    name, changes = row_name(comparison, row), changes_text(comparison.start, row.outlook.levers)
    levers = row.outlook.levers
    if (
        not changes
        or "%" in name
        or not all(each and not each.elsewhere for each in map(comparison.start.intervention, levers))
    ):
        return quoted(name)
    return _("{scenario} ({change})").format(scenario=quoted(name), change=changes)


def change_figure(comparison: Comparison, row: Compared, label: str) -> tuple[KeyFigure, ...]:
    """None where business as usual has too few cases for a share of them to mean anything."""
    ratio = comparison.local_ratio(row)
    if ratio is None or not comparison.total(comparison.rows[0], "local").median:
        return ()
    write = _times if ratio.median >= _AS_TIMES else _signed
    return (KeyFigure(write(ratio.median), label, _range(ratio, write)),)


def cases_figure(comparison: Comparison, row: Compared) -> KeyFigure:
    local, label = comparison.total(row, "local"), _("local cases in {years} with business as usual")
    return KeyFigure(numbers.cases(local.median), label.format(years=near_years_name(comparison)), _range(local))


def outcome_figures(comparison: Comparison, row: Compared) -> tuple[KeyFigure, ...]:
    if not comparison.counts_people:
        return ()
    usual, rc = comparison.rows[0], comparison.rc(row)
    if row is usual:
        return cases_figure(comparison, row), KeyFigure(rc_text(rc.median), _("Rc today"), _range(rc, rc_text))
    averted = comparison.averted(row, "local", years=comparison.near_years)
    helps = Band.of(averted).median >= 0
    cases, label = (
        Band.of(averted if helps else -averted),
        _("local cases, {years}").format(years=near_years_name(comparison)),
    )
    today = _("{rc} today").format(rc=rc_text(comparison.rc(usual).median))
    return (
        *change_figure(comparison, row, label),
        KeyFigure(
            numbers.cases(cases.median), _("local cases averted") if helps else _("extra local cases"), _range(cases)
        ),
        KeyFigure(rc_text(rc.median), _("Rc with this scenario"), today),
    )


def _range(band: Band, write: Callable[[float], str] = numbers.cases) -> str:
    return numbers.span(band, write) if write(band.low) != write(band.high) else ""


def _signed(ratio: float) -> str:
    return numbers.signed_percent(_change(ratio))


def _change(ratio: float) -> float:
    """In whole per cent or two digits, and all of the cases only where none is left."""
    if ratio >= _AS_TIMES:
        return float(f"{ratio - 1:.2g}")
    return max(round(ratio - 1, 2), -0.99 if ratio else -1.0) + 0.0


def _times(ratio: float) -> str:
    return f"{numbers.significant(ratio, 2)}×"


def near_years_table(comparison: Comparison) -> Table:
    usual, years = comparison.rows[0], comparison.near_years
    fit = comparison.baseline.calibration
    # With no deaths in the data, their number would rest on the papers' rate alone.
    has_deaths = "deaths" in comparison.start.model.tallies and not (fit and fit.record.average.deaths is None)

    def cells(row: Compared) -> tuple[Cell, ...]:
        name, local, ratio = row_name(comparison, row), comparison.total(row, "local"), comparison.local_ratio(row)
        if row is usual:
            return name, None, None, local, *[None] * has_deaths
        change = ratio and Band(*map(_change, astuple(ratio)))
        averted = [
            Band.of(comparison.averted(row, tally, years=years)) for tally in ("local", "deaths")[: 1 + has_deaths]
        ]
        return name, change, averted[0], local, *averted[1:]

    headings = _("Local cases averted"), _("Local cases"), *[_("Deaths averted")] * has_deaths
    note = _(
        "Medians, with the central 90% in brackets. The changes are surer than the counts. A negative number averted "
        "means more than with business as usual."
    )
    if has_deaths and comparison.start.model.arrivals:
        note += " " + _("Deaths include those of imported cases.")
    return Table(
        _("Against business as usual, {years}").format(years=near_years_name(comparison)),
        (
            Column(_("Scenario")),
            Column(_("Change in local cases"), Format.CHANGE),
            *(Column(h, Format.CASES) for h in headings),
        ),
        tuple(map(cells, comparison.rows)),
        with_caveats(note, comparison.baseline, comparison.levers),
    )


def last_year_table(comparison: Comparison) -> Table:
    base = comparison.baseline
    measures = measure_names(base.setup.model)
    formats = {"rc": Format.DECIMAL, "per_1000": Format.DECIMAL}
    usual_format = Format.CASES if comparison.counts_people else Format.NUMBER
    note = _("Medians, with the central 90% in brackets.") if comparison.counts_people else ""
    if "per_1000" in measures:
        note += " " + _("Cases per 1,000 are local and imported together, for today's population at risk.")
    if base.ensemble.schedule:
        note += " " + _("Rc is the mean of its value in each month's climate.")
    return Table(
        _("Each scenario in {year}").format(year=year_name(base, comparison.horizon)),
        (Column(_("Scenario")), *(Column(name, formats.get(key, usual_format)) for key, name in measures.items())),
        tuple(
            (row_name(comparison, row), *(row.outlook.bands[key][-1] for key in measures)) for row in comparison.rows
        ),
        with_caveats(note, base, comparison.levers),
    )


def outcome_tables(comparison: Comparison) -> tuple[Table, ...]:
    return *([near_years_table(comparison)] if comparison.counts_people else ()), last_year_table(comparison)
