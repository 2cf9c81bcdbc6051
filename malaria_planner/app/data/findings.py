"""What the case data show by themselves, before any model."""

from __future__ import annotations

import math
from collections.abc import Sequence

from malaria_planner.app.data.counts import YearCounts, yearly_counts
from malaria_planner.app.data.settings import RULE_NAMES, DataSettings
from malaria_planner.base import numbers
from malaria_planner.base.language import _
from malaria_planner.io import palette
from malaria_planner.io.cases.checks import all_problems, worded
from malaria_planner.io.cases.merging import Change
from malaria_planner.io.cases.table import MEASURE_NAMES, MEASURES, CaseRow, CaseTable, Measure, Problem
from malaria_planner.io.climate import ClimateSeries
from malaria_planner.io.document import Axis, Block, Cell, Chart, Column, Format, Series, Table, Text

_MOST_PROBLEMS_LISTED = 30
_MOST_CHANGES_LISTED = 200


def data_blocks(table: CaseTable, area: str, settings: DataSettings) -> tuple[Block, ...]:
    return (
        *_latest_year(table, area),
        cases_chart(table, area, settings),
        cases_table(table, area, settings),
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


def _period(row: CaseRow) -> str:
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
        tuple((_period(row), *map(row.value, measures)) for row in rows),
        " ".join(notes + _rule_notes(rows, settings)),
    )


def _rule_notes(rows: list[CaseRow], settings: DataSettings) -> list[str]:
    notes = []
    if any(row.unclassified for row in rows):
        notes.append(_("Unclassified cases: {rule}.").format(rule=RULE_NAMES[settings.unclassified].lower()))
    only_totals = any(row.total is not None and row.local is None and row.imported is None for row in rows)
    if only_totals and settings.imported_share is not None:
        text = _("Where only a total is known, {share} of it is assumed to be imported.")
        notes.append(text.format(share=numbers.percent(settings.imported_share)))
    if settings.population and not any(row.population for row in rows):
        notes.append(
            _("The population at risk is taken as {people}.").format(people=numbers.whole(settings.population))
        )
    return notes


def whole_table(table: CaseTable) -> Table:
    measures = measures_in(table.rows)
    return Table(
        _("The table as understood"),
        (Column(_("Area")), Column(_("Year")), *(Column(MEASURE_NAMES[measure], Format.COUNT) for measure in measures)),
        tuple((row.area, _period(row), *map(row.value, measures)) for rows in table.by_area().values() for row in rows),
    )


def changes_table(changes: Sequence[Change]) -> Table:
    """Altered values come before new ones."""
    listed = sorted(changes, key=lambda change: change.old is None)[:_MOST_CHANGES_LISTED]
    return Table(
        _("What this import changes"),
        (
            Column(_("Area")),
            Column(_("Year"), Format.YEAR),
            Column(_("Figure")),
            Column(_("Now"), Format.COUNT),
            Column(_("Afterwards"), Format.COUNT),
        ),
        tuple((each.area, each.year, MEASURE_NAMES[each.measure], each.old, each.new) for each in listed),
        _("And {count:,} more.").format(count=len(changes) - len(listed)) if len(changes) > len(listed) else "",
    )


def all_cases(row: CaseRow) -> float | None:
    if row.total is not None or row.local is None or row.imported is None:
        return row.total
    return row.local + row.imported + (row.unclassified or 0) + (row.other or 0)


def _ratio(part: float | None, whole: float | None, scale: float = 1) -> float | None:
    return scale * part / whole if part is not None and whole else None


def _indicators(row: CaseRow, counts: YearCounts) -> tuple[Cell, ...]:
    cases = all_cases(row)
    is_classified = row.local is not None and row.imported is not None
    classified = (row.local or 0) + (row.imported or 0) + (row.other or 0) if is_classified else None
    # With neither a stated total nor a count of unclassified cases, 100% would only be assumed.
    is_checkable = row.unclassified is not None or (row.total is not None and row.stated("local") is not None)
    share = _ratio(classified, cases) if is_checkable else None
    return (
        _period(row),
        _ratio(cases, counts.population, 1000),
        _ratio(counts.local, counts.population, 1000),
        _ratio(counts.local, counts.imported),
        _ratio(row.deaths, cases, 100),
        share if share is None or share <= 1 else None,
    )


def indicators_table(table: CaseTable, area: str, settings: DataSettings) -> Table:
    columns = (
        Column(_("Year")),
        Column(_("Cases per 1,000 at risk"), Format.DECIMAL),
        Column(_("Local cases per 1,000"), Format.DECIMAL),
        Column(_("Local to imported ratio"), Format.DECIMAL),
        Column(_("Case fatality (%)"), Format.DECIMAL),
        Column(_("Share classified"), Format.PERCENT),
    )
    rows = [_indicators(*pair) for pair in _counts(table, area, settings)]
    kept = [at for at in range(len(columns)) if at == 0 or any(row[at] is not None for row in rows)]
    return Table(
        _("Indicators for {area}").format(area=area),
        tuple(columns[at] for at in kept),
        tuple(tuple(row[at] for at in kept) for row in rows),
        _("Worked out from the reported figures, with no model."),
    )


def cases_chart(table: CaseTable, area: str, settings: DataSettings) -> Chart:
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


def problem_blocks(table: CaseTable, area: str | None, settings: DataSettings) -> tuple[Block, ...]:
    """For one area, or for all with None."""
    return listed_problems([*lacks(table, area, settings), *all_problems(table, area)], with_area=area is None)


def lacks(table: CaseTable, area: str | None, settings: DataSettings) -> list[Problem]:
    """What an area still needs before it can be calibrated."""
    if area is None:
        return []
    counts, texts = yearly_counts(table, area, settings), []
    if not any(year.local is not None and year.imported is not None for year in counts):
        texts.append(_("No year has both local and imported cases, which calibration needs."))
    if not any(year.population for year in counts):
        texts.append(_("There is no population at risk, which calibration needs."))
    return [Problem(text, area) for text in texts]


def listed_problems(problems: Sequence[Problem], with_area: bool) -> tuple[Block, ...]:
    faults = [Text(worded(problem, with_area), "warning") for problem in problems if not problem.remark]
    remarks = [Text(worded(problem, with_area), "note") for problem in problems if problem.remark]
    if len(faults) > _MOST_PROBLEMS_LISTED:
        text = _("There are {count:,} more problems. The Data page lists them all, area by area.")
        faults[_MOST_PROBLEMS_LISTED:] = [Text(text.format(count=len(faults) - _MOST_PROBLEMS_LISTED), "note")]
    return (Text(_("Data checks"), "heading"), *(faults or [Text(_("The checks found no problem."))]), *remarks)


def climate_blocks(series: tuple[ClimateSeries, ...]) -> tuple[Text, Table]:
    columns = (
        Column(_("Area")),
        Column(_("Month")),
        Column(_("Temperature (°C)"), Format.DECIMAL),
        Column(_("Rainfall (mm a day)"), Format.DECIMAL),
    )
    rows = tuple(
        (each.area, f"{month.year}-{month.month:02}", month.temperature, month.rainfall)
        for each in series
        for month in each.months
    )
    text = _("{file} holds monthly climate data, not malaria cases. The climate model can use it.")
    return Text(text.format(file=series[0].file)), Table(
        _("Climate by month"), columns, rows, " ".join(series[0].notes)
    )
