"""The bulletin: one page of alerts, and one of the outlook."""

from __future__ import annotations

import datetime
from dataclasses import replace
from pathlib import Path

from malaria_planner.app.findings import alert_list
from malaria_planner.app.findings.endemic_channel import channel_chart
from malaria_planner.app.findings.next_months import outlook_table
from malaria_planner.app.findings.period_names import period_days, period_name
from malaria_planner.app.findings.season_timing import season_sentence, spraying_sentence
from malaria_planner.app.project import Project
from malaria_planner.app.reports.exporting import Exported, export_document
from malaria_planner.app.reports.months import alert_notes, alerts_of, short_outlook, whole_season
from malaria_planner.app.tasks.area_alerts import LatestAlerts, channel_of
from malaria_planner.app.tasks.atlas import atlas_of
from malaria_planner.app.tasks.levels import province_name
from malaria_planner.app.tasks.monthly_outlook import outlooks_of
from malaria_planner.app.tasks.period_counts import PeriodCounts
from malaria_planner.base.dates import long_date
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.cases.table import UNNAMED_AREA
from malaria_planner.io.document import Block, Chart, Document, Panels, Text

BULLETIN_ENDINGS = (".pdf", ".docx")
_MOST_ALERTS = 5  # in each of the two lists
_MOST_CHANNELS = 3
_MOST_OUTLOOKS = 5


def bulletin_name(counts: PeriodCounts | None) -> str:
    if counts is None:
        return _("Malaria bulletin")
    return _("Malaria bulletin for {period}").format(period=period_name(counts.grid, counts.latest))


def export_bulletin(project: Project, path: Path, progress: Progress = SILENT) -> Exported:
    if path.suffix.lower() not in BULLETIN_ENDINGS:
        message = _("{file} must end in .pdf or .docx, to say which kind of bulletin to write.")
        raise PlannerError(message.format(file=path.name))
    return export_document(compose_bulletin, project, path, progress)


def compose_bulletin(project: Project, progress: Progress = SILENT) -> Document:
    found = alerts_of(project, progress.part(0, 0.4))
    counts, settings, is_one = found.counts, project.report, len(found.areas) == 1
    drawn = () if is_one else alert_list.alert_map(found, atlas_of(project.boundaries, project.cases))
    channels = _channels(found)
    season = whole_season(project, progress.part(0.4, 0.5))
    outlook = short_outlook(project.period_inputs, progress.part(0.5, 1))
    front = (
        alert_list.alert_headline(found),
        *(block for block in outlook if _is_finding(block)),
        *(() if is_one else alert_list.alert_tables(found, _MOST_ALERTS)),
        *alert_list.alert_warnings(found),
        *(drawn or channels),
        *alert_notes(found),
    )
    back = [*(channels if drawn else ()), *(block for block in outlook if not _is_finding(block))]
    if not is_one and any(isinstance(block, Chart) for block in outlook):
        largest = outlooks_of(project.period_inputs).largest_first(_MOST_OUTLOOKS)
        months = outlooks_of(project.period_inputs).counts
        back.append(outlook_table(largest, months, _("The areas with the most cases to come")))
    back.append(Text(f"{season_sentence(season)} {spraying_sentence(season)}".strip()))
    has_back = any(not isinstance(block, Text) for block in back)
    days = period_days(counts.grid, counts.latest)
    if place := found.areas[0].area if is_one else province_name(project.cases):
        days = days if place == UNNAMED_AREA else _("{days}, in {place}").format(days=days, place=place)
    return Document(
        bulletin_name(counts),
        _("{days}. Returns are still coming in.").format(days=days) if counts.still_coming else days,
        front if has_back else (*front, *back),
        (),
        settings.author.strip(),
        settings.organisation.strip(),
        long_date(datetime.date.today()),
        settings.logo,
        alert_list.alert_figures(found).figures,
        overleaf=tuple(back) if has_back else (),
    )


def _is_finding(block: Block) -> bool:
    return isinstance(block, Text) and block.tone == "finding"


def _channels(found: LatestAlerts) -> tuple[Chart | Panels, ...]:
    """Of the most serious alerts, or where there is none, of the areas with the most cases."""
    busiest = sorted((one for one in found.areas if one.status != "missing"), key=lambda one: -one.cases)
    areas = [one.area for one in (found.alerts or busiest)[:_MOST_CHANNELS]]
    charts = [channel_chart(channel_of(found.counts, found.rule, area)) for area in areas]
    if len(charts) < 2:
        return tuple(charts)
    title = _("The most serious alerts") if found.alerts else _("The areas with the most cases")
    named = tuple(replace(chart, title=area) for area, chart in zip(areas, charts, strict=True))
    return (Panels(title, named, max((chart.note for chart in charts), key=len)),)
