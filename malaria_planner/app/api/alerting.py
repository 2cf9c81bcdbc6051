"""`alerts`: each week or month against its threshold. `bulletin`: the latest of them, as a document."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, timedelta
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from malaria_planner.app.api.area_listing import with_province_options
from malaria_planner.app.api.period_options import AlertOptions, checked_day, open_periods
from malaria_planner.app.api.reporting import ReportResult, check_not_a_source, in_own_words
from malaria_planner.app.api.result import Result, frame_of
from malaria_planner.app.api.sources import AnySource
from malaria_planner.app.findings import alert_list
from malaria_planner.app.findings.map_file import map_warnings
from malaria_planner.app.reports.bulletin import compose_bulletin, export_bulletin
from malaria_planner.app.reports.months import alert_notes, alert_rule
from malaria_planner.app.reports.report_language import with_report_language
from malaria_planner.app.tasks.area_alerts import LatestAlerts, PeriodAlert, alert_history
from malaria_planner.app.tasks.atlas import atlas_of
from malaria_planner.app.tasks.period_counts import period_counts
from malaria_planner.base.dates import long_date
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.document import Block

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class AlertsResult(Result):
    _periods: tuple[PeriodAlert, ...]
    _latest: LatestAlerts
    _lists_earlier: bool

    @property
    def latest(self) -> list[str]:
        """The areas with an alert in the latest period, the most serious first."""
        return [one.area for one in self._latest.alerts]

    def to_frame(self) -> DataFrame:
        """Cases, threshold and alert, by area and the period's first day. `alert` is NA where it cannot be said."""
        frame = frame_of(self._records(), ["area", "start"])
        return frame.astype({"alert": "boolean"})

    def _records(self) -> list[dict[str, Any]]:
        return [
            {
                "area": one.area,
                "start": one.start.isoformat(),
                "cases": one.cases,
                "threshold": one.threshold,
                "alert": one.alert,
                "usual": one.usual,
                "status": one.status,
                "first_case": one.first_case,
            }
            for one in self._periods
        ]

    def _data(self) -> dict[str, Any]:
        counts = self._latest.counts
        return {
            "threshold": self._latest.rule.threshold,
            "unit": counts.grid.unit,
            "periods": self._records(),
            "latest": {
                "start": counts.grid.start(counts.latest).isoformat(),
                "alerts": self.latest,
                "missing": [one.area for one in self._latest.having("missing")],
            },
            "total_cases_only": counts.as_total,
        }

    def _blocks(self) -> tuple[Block, ...]:
        found, is_one = self._latest, len(self._latest.areas) == 1
        earlier = [one for one in self._periods if is_one or one.alert] if self._lists_earlier else []
        title = _("Period by period") if is_one else _("All alerts")
        return (
            alert_list.alert_headline(found),
            *(() if is_one else alert_list.alert_tables(found)),
            *alert_list.alert_warnings(found),
            *([alert_list.history_table(earlier, found.counts, found.rule, title)] if earlier else []),
            *alert_notes(found),
        )

    def _warnings(self) -> list[str]:
        return [text.text for text in alert_list.alert_warnings(self._latest)]


def alerts(
    source: AnySource, *, since: str | int | date | None = None, **options: Unpack[AlertOptions]
) -> AlertsResult:
    """Covers all areas unless `area` is given, and the periods that start on or after `since`."""
    day = None if since is None else checked_day("--since", since)
    project, inputs, area, notes = open_periods(source, options)
    counts = period_counts(inputs, project.months.unit)
    rule, first = alert_rule(project, counts), 0 if day is None else counts.grid.index_of(day - timedelta(1)) + 1
    if first > counts.latest:
        message = _("--since is after the latest returns, which start on {day}. Give an earlier date.")
        raise PlannerError(message.format(day=long_date(counts.grid.start(counts.latest))))
    history = alert_history(counts, rule, [area] if area else counts.areas, first)
    periods = tuple(one for own in history for one in own)
    if {one.status for one in periods} - {"missing"} == {"short_history"}:
        raise PlannerError(alert_list.history_needed(rule, counts))
    latest = tuple(own[-1] for own in history if area or counts.is_part[counts.row(own[-1].area)])
    return AlertsResult(periods, LatestAlerts(counts, rule, latest), day is not None, notes=notes)


def bulletin(
    source: AnySource,
    out: str | PathLike[str],
    *,
    map: str | PathLike[str] | None = None,
    language: str | None = None,
    **options: Unpack[AlertOptions],
) -> ReportResult:
    """One or two pages on the latest period of all areas. The ending of `out` chooses PDF or Word."""
    if options.get("years") is not None:
        raise PlannerError(_("The bulletin is always about the latest returns. Leave out --years."))
    check_not_a_source(Path(out), source)
    project, _inputs, area, notes = open_periods(source, options)
    if area and len(project.cases.areas) > 1:
        raise PlannerError(_("The bulletin covers all areas. Leave out --area."))
    if map is not None:
        project = with_province_options(project, None, map)
        notes += tuple(map_warnings(atlas_of(project.boundaries, project.cases)))
    project = with_report_language(project, language)
    written = in_own_words(export_bulletin(project, Path(out)), compose_bulletin, project)
    return ReportResult(written, None, None, notes=notes)
