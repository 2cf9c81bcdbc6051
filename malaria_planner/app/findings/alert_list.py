"""The areas above their threshold in the latest period: key figures, sentences, the list and the map."""

from __future__ import annotations

import math
from collections.abc import Sequence

from malaria_planner.app.findings.maps import MapValue, map_or_bars, some_names
from malaria_planner.app.findings.period_names import cases_label, period_name, year_name
from malaria_planner.app.tasks.area_alerts import LatestAlerts, PeriodAlert, Status
from malaria_planner.app.tasks.atlas import Atlas
from malaria_planner.app.tasks.period_counts import PeriodCounts
from malaria_planner.base import numbers
from malaria_planner.base.dates import long_date
from malaria_planner.base.language import _, listed, ngettext
from malaria_planner.io import palette
from malaria_planner.io.document import (
    AreaMap,
    Axis,
    Cell,
    Column,
    Format,
    KeyFigure,
    KeyFigures,
    MapClass,
    Table,
    Text,
)
from malaria_planner.models.surveillance.alert_rules import AlertRule, ThresholdName

THRESHOLD_TITLES: dict[ThresholdName, str] = {
    "expected": _("Expected from season and trend"),
    "quartile": _("WHO: third quartile"),
    "mean-2sd": _("WHO: mean + 2 SD"),
    "c-sum": _("WHO: C-SUM"),
    "c-sum-sd": _("WHO: C-SUM + 1.96 SD"),
    "fixed": _("A fixed count"),
}
_MEANINGS: dict[ThresholdName, str] = {
    "expected": _(
        "The threshold is the upper limit of the count expected from the area's own season and trend. "
        "Some alerts come by chance, so check each one."
    ),
    "quartile": _("The threshold is the second highest count for the same period in the five years before."),
    "mean-2sd": _("The threshold is the mean + 2 SD of the same period in the five years before."),
    "c-sum": _("The threshold is the mean of the same period and its two neighbours in the five years before."),
    "c-sum-sd": _(
        "The threshold is the mean + 1.96 SD of the same period and its two neighbours in the five years before."
    ),
    "fixed": _("The threshold is a fixed count of {number}."),
}
STATUS_NAMES: dict[Status, str] = {
    "new": _("New alert"),
    "continuing": _("Continuing alert"),
    "quiet": _("No alert"),
    "still_coming": _("No alert so far"),
    "short_history": _("No threshold yet"),
    "missing": _("Return missing"),
}
_SHADES: dict[Status, palette.Shade] = {
    "new": palette.ramp(5)[3],
    "continuing": palette.ramp(5)[1],
    "quiet": palette.NONE_SHADE,
    "still_coming": palette.NONE_SHADE,
    "short_history": palette.CHANGE_SHADES[1],
}


def threshold_meaning(rule: AlertRule) -> str:
    sentences = [_MEANINGS[rule.threshold].format(number=numbers.whole(rule.fixed_count))]
    if rule.left_out_years and rule.threshold != "fixed":
        years = listed(year_name(year, rule.year_start) for year in sorted(rule.left_out_years))
        sentences.append(_("Epidemic years left out: {years}.").format(years=years))
    return " ".join([*sentences, _("A case after a year with none is always an alert.")])


def history_needed(rule: AlertRule, counts: PeriodCounts) -> str:
    if rule.threshold == "expected":
        return _("This threshold needs one year of earlier returns. Add older returns, or use a fixed count.")
    message = _(
        "WHO's thresholds need five earlier years that are not left out, and the returns begin on {day}. "
        "The threshold expected from season and trend needs only one year."
    )
    return message.format(day=long_date(counts.grid.start(0)))


def alert_figures(found: LatestAlerts) -> KeyFigures:
    counts, missing = found.counts, len(found.having("missing"))
    period = period_name(counts.grid, counts.latest)
    cases = _("Local cases, {period}") if counts.are_local else _("Cases, {period}")
    usual = _("Expected: {number}") if found.rule.threshold == "expected" else _("Usual: {number}")
    detail = "" if math.isnan(found.usual) else usual.format(number=numbers.whole(round(found.usual)))
    total = KeyFigure(
        numbers.whole(found.cases), cases.format(period=period), _("Still coming in") if counts.still_coming else detail
    )
    if len(found.areas) == 1:
        status, threshold = STATUS_NAMES[found.areas[0].status], numbers.whole(found.areas[0].threshold)
        return KeyFigures((KeyFigure(status, _("Status")), total, KeyFigure(threshold, _("Threshold"))))
    is_judged = any(area.alert is not None or area.status == "still_coming" for area in found.areas)
    new, continuing = (
        numbers.whole(len(found.having(status))) if is_judged else numbers.UNKNOWN for status in ("new", "continuing")
    )
    of_all = ngettext("of {count} area", "of {count} areas", len(found.areas)).format(count=len(found.areas))
    return KeyFigures(
        (
            KeyFigure(new, _("New alerts")),
            KeyFigure(continuing, _("Continuing alerts")),
            KeyFigure(
                numbers.whole(missing), _("Returns to come") if counts.still_coming else _("Missing returns"), of_all
            ),
            total,
        )
    )


def alert_headline(found: LatestAlerts) -> Text:
    counts, alerts = found.counts, found.alerts
    period = period_name(counts.grid, counts.latest)
    if len(found.areas) == 1:
        return Text(area_sentence(found.areas[0], counts), "finding")
    if alerts:
        opening = ngettext(
            "There is an alert in {count} area ({period}).",
            "There are alerts in {count} areas ({period}).",
            len(alerts),
        ).format(count=len(alerts), period=period)
        return Text(f"{opening} {_worst_sentence(alerts[0], is_alone=len(alerts) == 1)}", "finding")
    if not found.having("quiet") and not found.having("still_coming"):
        text = _("The history is too short for alerts ({period}).")
    elif counts.still_coming:
        text = _("No area has an alert so far, but returns are still coming in ({period}).")
    elif len(found.having("quiet")) < len(found.areas):
        text = _("No area has an alert, among those that could be checked ({period}).")
    else:
        text = _("No area has an alert ({period}).")
    return Text(text.format(period=period), "finding")


def _worst_sentence(one: PeriodAlert, is_alone: bool) -> str:
    if one.first_case:
        text = ngettext(
            "{area} has {count} case, after a year with none.",
            "{area} has {count} cases, after a year with none.",
            round(one.cases),
        )
    elif is_alone:
        text = ngettext(
            "{area} has {count} case against a threshold of {threshold}.",
            "{area} has {count} cases against a threshold of {threshold}.",
            round(one.cases),
        )
    else:
        text = ngettext(
            "The most serious is {area}, with {count} case against a threshold of {threshold}.",
            "The most serious is {area}, with {count} cases against a threshold of {threshold}.",
            round(one.cases),
        )
    return text.format(area=one.area, count=numbers.whole(one.cases), threshold=numbers.whole(one.threshold))


def area_sentence(one: PeriodAlert, counts: PeriodCounts) -> str:
    period = period_name(counts.grid, counts.grid.index_of(one.start))
    if one.status == "missing":
        return _("The return of {area} is missing ({period}).").format(area=one.area, period=period)
    cases = ngettext("{area} has {count} case ({period}).", "{area} has {count} cases ({period}).", round(one.cases))
    if one.first_case:
        verdict = _("It had none in the year before.")
    elif one.alert:
        verdict = _("That is above its threshold of {threshold}.")
    elif one.status == "short_history":
        verdict = _("Its history is too short for a threshold.")
    elif one.status == "still_coming":
        verdict = _("Its threshold is {threshold}, and returns are still coming in.")
    else:
        verdict = _("That is not above its threshold of {threshold}.")
    cases = cases.format(area=one.area, count=numbers.whole(one.cases), period=period)
    return f"{cases} {verdict.format(threshold=numbers.whole(one.threshold))}"


def alert_warnings(found: LatestAlerts) -> tuple[Text, ...]:
    """What could hide an alert. Each is said once, for all the areas that it touches."""
    counts, said = found.counts, []
    if len(found.areas) > 1 and (missing := found.having("missing")):
        text = (
            _("No return yet, so not checked: {areas}.")
            if counts.still_coming
            else _("No return, so not checked: {areas}.")
        )
        said.append(text.format(areas=some_names((area.area for area in missing), 12)))
    if short := found.having("short_history"):
        which = _("No threshold yet: {areas}.").format(areas=some_names(area.area for area in short))
        is_all = len(short) + len(found.having("missing")) == len(found.areas)
        said.append(" ".join([*([] if is_all else [which]), history_needed(found.rule, counts)]))
    if unsure := found.hidden_by_unclassified:
        text = _("These areas would have an alert if their unclassified cases are local: {areas}.")
        said.append(text.format(areas=some_names(unsure)))
    if found.looks_incomplete and not counts.list_stops_on:
        said.append(_("There are far fewer cases than usual. Check whether returns are still coming in."))
    return *(Text(text, "warning") for text in said), *list_warning(counts)


def list_warning(counts: PeriodCounts) -> tuple[Text, ...]:
    text = _(
        "The list of cases stops on {day}, but its last period is counted as complete. "
        "If more cases are to come, mark that period as still coming in."
    )
    return (Text(text.format(day=long_date(counts.list_stops_on)), "warning"),) if counts.list_stops_on else ()


def data_notes(counts: PeriodCounts) -> tuple[Text, ...]:
    said = []
    if len(counts.as_total) == len(counts.areas):
        said.append(_("The returns do not tell local cases from imported ones, so these are all cases."))
    elif counts.as_total:
        text = _("These are local cases, except where the returns give only all cases: {areas}.")
        said.append(text.format(areas=some_names(counts.as_total)))
    if counts.without_periods:
        text = _("Left out, because they have no cases by week or by month: {areas}.")
        said.append(text.format(areas=some_names(counts.without_periods)))
    return tuple(Text(text, "note") for text in said)


def week_note(counts: PeriodCounts) -> tuple[Text, ...]:
    """Programmes number their weeks in different ways, so the days are given too."""
    text = _("The latest period runs from {first} to {last}.")
    grid = counts.grid
    text = text.format(first=long_date(grid.start(counts.latest)), last=long_date(grid.end(counts.latest)))
    return (Text(text, "note"),) if grid.unit == "week" and grid.weeks == 1 else ()


def alert_tables(found: LatestAlerts, most: int | None = None) -> tuple[Table, ...]:
    """New alerts, then continuing ones. With `most`, the rest of each are only named."""
    grid = found.counts.grid
    periods = (
        _("Months so far") if grid.unit == "month" else _("Weeks so far") if grid.weeks == 1 else _("Periods so far")
    )

    def lasted(one: PeriodAlert) -> Cell:
        """A run is followed back for a year."""
        a_year = round(grid.a_year)
        return one.in_a_row if one.in_a_row <= a_year else _("Over {number}").format(number=numbers.whole(a_year))

    def table(title: str, alerts: list[PeriodAlert], *run: Column) -> Table:
        shown, notes = alerts[:most], []
        if rest := [one.area for one in alerts[len(shown) :]]:
            notes.append(_("Also: {areas}.").format(areas=some_names(rest, 12)))
        if first := [one.area for one in alerts if one.first_case]:
            notes.append(_("First cases after a year with none: {areas}.").format(areas=some_names(first, most or 12)))
        rows = ((*_cells(one, found.rule), *(lasted(one) for _column in run)) for one in shown)
        return Table(title, (*_columns(found.counts, found.rule), *run), tuple(rows), " ".join(notes))

    new = table(_("New alerts"), found.having("new"))
    continuing = table(_("Continuing alerts"), found.having("continuing"), Column(periods, Format.COUNT))
    return tuple(one for one in (new, continuing) if one.rows)


def all_areas_table(found: LatestAlerts) -> Table:
    order = list(STATUS_NAMES)
    areas = sorted(found.areas, key=lambda one: (order.index(one.status), -_known(one.seriousness), one.area))
    return Table(
        _("All areas, {period}").format(period=period_name(found.counts.grid, found.counts.latest)),
        (*_columns(found.counts, found.rule), Column(_("Status"))),
        tuple((*_cells(one, found.rule), STATUS_NAMES[one.status]) for one in areas),
    )


def history_table(periods: Sequence[PeriodAlert], counts: PeriodCounts, rule: AlertRule, title: str) -> Table:
    columns = (Column(_("First day")), *_columns(counts, rule), Column(_("Status")))
    rows = ((one.start.isoformat(), *_cells(one, rule), STATUS_NAMES[one.status]) for one in periods)
    return Table(title, columns, tuple(rows))


def alert_map(found: LatestAlerts, atlas: Atlas) -> tuple[AreaMap, ...]:
    """Nothing where there are no boundaries: the list already ranks the areas."""
    counts = found.counts
    left_out = {
        "quiet" if counts.still_coming else "still_coming",
        *(() if found.having("short_history") else ["short_history"]),
    }
    statuses = [status for status in _SHADES if status not in left_out]
    readings = [
        MapValue(
            one.area,
            statuses.index(one.status) if one.status in statuses else None,
            one.seriousness if one.alert else 0.0,
            area_sentence(one, counts),
        )
        for one in found.areas
    ]
    title = _("Alerts, {period}").format(period=period_name(counts.grid, counts.latest))
    classes = tuple(MapClass(STATUS_NAMES[status], _SHADES[status]) for status in statuses)
    drawn = map_or_bars(atlas, title, classes, readings, Axis(""), unknown=STATUS_NAMES["missing"])
    return (drawn,) if isinstance(drawn, AreaMap) else ()


def _columns(counts: PeriodCounts, rule: AlertRule) -> tuple[Column, ...]:
    usual = Column(_("Expected") if rule.threshold == "expected" else _("Usual"), Format.CASES)
    return (
        Column(_("Area")),
        Column(cases_label(counts.are_local), Format.COUNT),
        Column(_("Threshold"), Format.COUNT),
        *([] if rule.threshold == "fixed" else [usual]),
    )


def _cells(one: PeriodAlert, rule: AlertRule) -> tuple[Cell, ...]:
    values = (one.cases, one.threshold, *([] if rule.threshold == "fixed" else [one.usual]))
    return one.area, *(None if math.isnan(value) else value for value in values)


def _known(value: float) -> float:
    return 0.0 if math.isnan(value) else value
