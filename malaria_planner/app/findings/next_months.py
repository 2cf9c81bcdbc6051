"""The outlook for the next months and for the year, and how such outlooks did in the past."""

from __future__ import annotations

import math
from collections.abc import Sequence

from malaria_planner.app.findings.period_names import cases_axis, period_axis, year_name
from malaria_planner.app.findings.quantities import floats
from malaria_planner.app.tasks.monthly_outlook import AreaOutlook
from malaria_planner.app.tasks.period_counts import PeriodCounts
from malaria_planner.base import numbers
from malaria_planner.base.dates import month_and_year
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import Band
from malaria_planner.io import palette
from malaria_planner.io.document import Block, Chart, Column, Format, KeyFigure, KeyFigures, Series, Table, Text
from malaria_planner.models.surveillance.forecast_record import LEAST_CASES, ForecastRecord, Yardstick

_YARDSTICKS: dict[Yardstick, str] = {
    "last_month": _("Last month"),
    "last_three_months": _("Mean of last three"),
    "same_month_last_year": _("Same month last year"),
}
_MONTHS_DRAWN = 24
_LEAST_RECORD = 12  # past outlooks
_TOO_NARROW = 0.8


def outlook_figures(outlook: AreaOutlook, counts: PeriodCounts) -> KeyFigures:
    whole_year = _("Whole of {year}").format(year=year_name(outlook.total.year, counts.year_start))
    bands = [
        *((month_and_year(month.start), month.cases) for month in outlook.months),
        (whole_year, outlook.total.cases),
    ]
    return KeyFigures(tuple(KeyFigure(numbers.cases(band.median), label, _range(band)) for label, band in bands))


def outlook_sentence(outlook: AreaOutlook, counts: PeriodCounts) -> str:
    first, total = outlook.months[0].cases, outlook.total
    if not first.median:
        month = _("Most likely there will be no case in {month}.")
    else:
        month = ngettext(
            "Expect about {count} case in {month} ({range}).",
            "Expect about {count} cases in {month} ({range}).",
            round(first.median),
        )
    if math.isnan(total.year_before):
        year = _("The total for {year} is likely to be about {total}.")
    else:
        year = _("The total for {year} is likely to be about {total}. The year before had {before}.")
    start, name = month_and_year(outlook.months[0].start), year_name(total.year, counts.year_start)
    month = month.format(month=start, count=numbers.cases(first.median), range=numbers.span(first))
    year = year.format(year=name, total=numbers.with_span(total.cases), before=numbers.whole(total.year_before))
    return f"{month} {year}"


def outlook_chart(outlook: AreaOutlook, counts: PeriodCounts) -> Chart:
    periods = range(counts.grid.count - _MONTHS_DRAWN, counts.grid.count + len(outlook.months))
    x, bands = floats(range(len(periods))), [month.cases for month in outlook.months]
    y = cases_axis(outlook.area not in counts.as_total if outlook.area else counts.are_local)
    low, median, high = (floats(getattr(band, end) for band in bands) for end in ("low", "median", "high"))
    series = (
        Series(
            _("Reported"),
            x[:_MONTHS_DRAWN],
            floats(outlook.history[-_MONTHS_DRAWN:]),
            palette.OBSERVED,
            "line and points",
        ),
        Series(_("Outlook"), x[_MONTHS_DRAWN:], median, palette.MODEL, "points", low, high),
    )
    notes = [_("Nine counts in ten should fall within the ranges.")]
    if outlook.is_under_way:
        notes.append(_("The first month includes the weeks that are already reported."))
    if outlook.estimated:
        text = ngettext(
            "{count} missing return of the last year is estimated in the totals.",
            "{count} missing returns of the last year are estimated in the totals.",
            outlook.estimated,
        )
        notes.append(text.format(count=outlook.estimated))
    title = _("The next months in {area}").format(area=outlook.area) if outlook.area else _("The next months")
    axis = period_axis(counts.grid, periods, with_years=True)
    return Chart(title, axis, y, series, note=" ".join(notes))


def outlook_table(outlooks: Sequence[AreaOutlook], counts: PeriodCounts, title: str) -> Table:
    first = outlooks[0]
    year = year_name(first.total.year, counts.year_start)
    columns = (
        Column(_("Area")),
        Column(
            _("{month}, reported").format(month=month_and_year(counts.grid.start(counts.latest), True)), Format.COUNT
        ),
        *(Column(month_and_year(month.start, short=True), Format.CASES) for month in first.months),
        Column(_("Whole of {year}").format(year=year), Format.CASES),
    )
    rows = (
        (
            one.area,
            None if math.isnan(last := float(one.history[-1])) else last,
            *(m.cases for m in one.months),
            one.total.cases,
        )
        for one in outlooks
    )
    note = _("Each figure is the middle of its range, so the areas need not add up to the whole.")
    return Table(title, columns, tuple(rows), note)


def record_blocks(records: Sequence[ForecastRecord], title: str) -> tuple[Block, ...]:
    if not has_record(records):
        text = _(
            "There is too little to check this outlook against. That needs {needed} past outlooks, each made after "
            "a year with at least {cases} cases."
        )
        return (Text(text.format(needed=_LEAST_RECORD, cases=LEAST_CASES), "note"),)
    columns = (
        Column(_("Months ahead"), Format.YEAR),
        Column(_("Past outlooks"), Format.COUNT),
        Column(_("Within the range"), Format.PERCENT),
        Column(_("Error of the outlook"), Format.DECIMAL),
        *(Column(name, Format.DECIMAL) for name in _YARDSTICKS.values()),
    )
    rows = (
        (r.ahead, r.forecasts, r.inside_band, r.error, *(r.yardsticks[name] for name in _YARDSTICKS)) for r in records
    )
    note = _(
        "The last four columns are errors: the outlook's, and those of three simple rules. 0.1 is a miss of about 10%, "
        "and 0.7 is double or half. Each past outlook used only the months before it."
    )
    return record_sentence(records), Table(title, columns, tuple(rows), note)


def has_record(records: Sequence[ForecastRecord]) -> bool:
    return bool(records) and records[0].forecasts >= _LEAST_RECORD


def record_sentence(records: Sequence[ForecastRecord]) -> Text:
    """A warning where a simple rule did better, or the ranges were too narrow."""
    first, worse = records[0], [record for record in records if record.is_worse]
    if worse:
        worst = max(worse, key=lambda record: record.error - record.yardsticks[record.best_yardstick])
        text = ngettext(
            "In the past, the outlook for {count} month ahead was worse than the simple rule “{rule}”.",
            "In the past, the outlook for {count} months ahead was worse than the simple rule “{rule}”.",
            worst.ahead,
        ).format(count=worst.ahead, rule=_YARDSTICKS[worst.best_yardstick])
    elif first.error < (best := first.yardsticks[first.best_yardstick]):
        text = _("In the past, the outlook for the next month had {share} less error than the best simple rule.")
        text = text.format(share=numbers.percent(1 - first.error / best))
    else:
        text = _("In the past, the outlook for the next month was as good as the best simple rule.")
    inside = sum(r.inside_band * r.forecasts for r in records) / sum(r.forecasts for r in records)
    is_narrow = inside < _TOO_NARROW
    held = (
        _("Its ranges held only {share} of the counts.") if is_narrow else _("Its ranges held {share} of the counts.")
    )
    return Text(f"{text} {held.format(share=numbers.percent(inside))}", "warning" if worse or is_narrow else "plain")


def _range(band: Band) -> str:
    return _("More is unlikely") if band.low == band.high else numbers.span(band)
