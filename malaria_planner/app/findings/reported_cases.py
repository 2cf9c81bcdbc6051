"""What the case data show by themselves, before any model."""

from __future__ import annotations

import math
from collections.abc import Sequence

from malaria_planner.app.findings.data_checks import problem_blocks
from malaria_planner.app.findings.species_notes import species_tables
from malaria_planner.app.project.data_rules import DataSettings
from malaria_planner.app.tasks.indicators import indicators_of
from malaria_planner.app.tasks.year_counts import YearCounts, yearly_counts
from malaria_planner.base import numbers
from malaria_planner.base.language import _
from malaria_planner.io import palette
from malaria_planner.io.cases.table import MEASURE_NAMES, MEASURES, CaseRow, CaseTable, Measure
from malaria_planner.io.document import Axis, Block, Chart, Column, Format, Series, Table, Text


def data_blocks(table: CaseTable, area: str, settings: DataSettings) -> tuple[Block, ...]:
    return (
        *_latest_year(table, area),
        reported_cases_chart(table, area, settings),
        cases_table(table, area, settings),
        *species_tables(table, area),
        indicators_table(table, area, settings),
        *problem_blocks(table, area, settings),
    )


def _reported(table: CaseTable, area: str) -> list[CaseRow]:
    """Without the years at either end that give a population and nothing else."""
    rows = table.rows_of(area)
    counted = [row.year for row in rows if not row.with_value("population", None).is_blank]
    return [row for row in rows if not counted or counted[0] <= row.year <= counted[-1]]


def _counts(table: CaseTable, area: str, settings: DataSettings) -> list[tuple[CaseRow, YearCounts]]:
    by_year = {counts.year: counts for counts in yearly_counts(table, area, settings)}
    return [(row, by_year[row.year]) for row in _reported(table, area)]


def period_name(row: CaseRow) -> str:
    return _("{period} (incomplete)").format(period=row.period) if row.incomplete else row.period


def _latest_year(table: CaseTable, area: str) -> tuple[Text, ...]:
    for row in reversed(table.rows_of(area)):
        if row.local is not None and row.imported is not None and not row.incomplete:
            text = _("{area} reported {local} local and {imported} imported cases ({period}).")
            counts = {"local": numbers.whole(row.local), "imported": numbers.whole(row.imported)}
            return (Text(text.format(area=area, period=row.period, **counts)),)
    return ()


def measures_in(rows: Sequence[CaseRow]) -> list[Measure]:
    """Those with a value, leaving out "indigenous" where it only repeats "local"."""
    repeats = all(row.indigenous in (None, row.local) and row.introduced is None for row in rows)
    present = [measure for measure in MEASURES if any(row.value(measure) is not None for row in rows)]
    return [measure for measure in present if not (repeats and measure == "indigenous")]


def cases_table(table: CaseTable, area: str, settings: DataSettings) -> Table:
    rows = _reported(table, area)
    measures = measures_in(rows)
    files = dict.fromkeys(source.file for row in rows for source in row.sources.values() if source.file)
    notes = [_("Source: {files}.").format(files="; ".join(files))] if files else []
    if any(row.value(measure) is None for row in rows for measure in measures):
        notes.append(_("A dash means unknown."))
    return Table(
        _("Reported cases in {area}").format(area=area),
        (Column(_("Year")), *(Column(MEASURE_NAMES[measure], Format.COUNT) for measure in measures)),
        tuple((period_name(row), *map(row.value, measures)) for row in rows),
        " ".join(notes + _rule_notes(rows, settings)),
    )


_RULE_NOTES = {
    "proportional": _("Unclassified cases are shared out like the classified cases."),
    "local": _("Unclassified cases are counted as local."),
    "imported": _("Unclassified cases are counted as imported."),
    "drop": _("Unclassified cases are left out."),
}


def _rule_notes(rows: list[CaseRow], settings: DataSettings) -> list[str]:
    notes = []
    if any(row.unclassified for row in rows):
        notes.append(_RULE_NOTES[settings.unclassified])
    only_totals = any(row.total is not None and row.local is None and row.imported is None for row in rows)
    if only_totals and settings.imported_share is not None:
        text = _("Where only a total is known, {share} of it is assumed to be imported.")
        notes.append(text.format(share=numbers.percent(settings.imported_share)))
    if settings.population and not any(row.population for row in rows):
        notes.append(
            _("The population at risk is taken as {people}.").format(people=numbers.whole(settings.population))
        )
    return notes


def indicators_table(table: CaseTable, area: str, settings: DataSettings) -> Table:
    columns = (
        Column(_("Year")),
        Column(_("Cases per 1,000 at risk"), Format.DECIMAL),
        Column(_("Local cases per 1,000"), Format.DECIMAL),
        Column(_("Local to imported ratio"), Format.DECIMAL),
        Column(_("Case fatality (%)"), Format.DECIMAL),
        Column(_("Share classified"), Format.PERCENT),
    )
    rows = [(period_name(row), *indicators_of(row, counts)) for row, counts in _counts(table, area, settings)]
    kept = [at for at in range(len(columns)) if at == 0 or any(row[at] is not None for row in rows)]
    return Table(
        _("Indicators for {area}").format(area=area),
        tuple(columns[at] for at in kept),
        tuple(tuple(row[at] for at in kept) for row in rows),
        _("Worked out from the reported figures, with no model."),
    )


def reported_cases_chart(table: CaseTable, area: str, settings: DataSettings) -> Chart:
    """As reported, so unclassified cases have their own part of each bar."""
    rows = _reported(table, area)
    only_total = [row.total if row.local is None and row.imported is None else row.unclassified for row in rows]
    stacks = (
        (_("Local"), [row.local for row in rows], palette.LOCAL),
        (_("Imported"), [row.imported for row in rows], palette.IMPORTED),
        (_("Unclassified"), [value or None for value in only_total], palette.UNCLASSIFIED),
    )
    years = tuple(float(row.year) for row in rows)
    series = tuple(
        Series(name, years, tuple(math.nan if value is None else value for value in values), style, "bars")
        for name, values, style in stacks
        if any(value is not None for value in values)
    )
    notes = [row.label + "." for row in rows if len(rows) == 1 and row.label]
    if incomplete := [row.period for row in rows if row.incomplete]:
        notes.append(_("Incomplete: {years}.").format(years=", ".join(incomplete)))
    if lacking := [row.period for row in rows if row.local is not None and row.imported is None]:
        notes.append(_("Imported cases are unknown for {years}.").format(years=", ".join(lacking)))
    x_label = _("Year in which the season starts") if any(row.label for row in rows) else _("Year")
    return Chart(
        _("Reported cases a year in {area}").format(area=area),
        Axis(x_label, "years"),
        Axis(_("Cases a year"), from_zero=True),
        series,
        note=" ".join(notes),
    )


def has_cases(chart: Chart) -> bool:
    """Whether a chart of reported cases would show anything."""
    return any(y > 0 for series in chart.series for y in series.y)
