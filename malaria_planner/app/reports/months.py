"""Which findings make the Months page, and the parts of it that the bulletin shares."""

from __future__ import annotations

from dataclasses import dataclass, replace

from malaria_planner.app.findings import alert_list
from malaria_planner.app.findings.endemic_channel import channel_chart
from malaria_planner.app.findings.next_months import (
    has_record,
    outlook_chart,
    outlook_figures,
    outlook_sentence,
    outlook_table,
    record_blocks,
    record_sentence,
)
from malaria_planner.app.findings.season_timing import season_blocks
from malaria_planner.app.project import Project
from malaria_planner.app.project.months_edits import usual_rainfall
from malaria_planner.app.project.months_settings import PeriodInputs
from malaria_planner.app.tasks.area_alerts import LatestAlerts, channel_of, latest_alerts
from malaria_planner.app.tasks.area_season import Season, season_of
from malaria_planner.app.tasks.atlas import atlas_of
from malaria_planner.app.tasks.monthly_outlook import AreaOutlook, Outlooks, outlooks_of
from malaria_planner.app.tasks.period_counts import PeriodCounts, period_counts, whole_months
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.document import AreaMap, Block, Table, Text
from malaria_planner.models.surveillance.alert_rules import AlertRule


@dataclass(frozen=True)
class AlertFindings:
    """The parts of the Alerts tab, which sets them side by side."""

    opening: tuple[Block, ...]
    lists: tuple[Block, ...]
    map: tuple[AreaMap, ...]
    all_areas: Table
    counts: PeriodCounts


def alert_rule(project: Project, counts: PeriodCounts) -> AlertRule:
    settings = project.months
    return AlertRule(settings.threshold, settings.fixed_count, settings.epidemic_years, counts.year_start)


def alerts_of(project: Project, progress: Progress = SILENT) -> LatestAlerts:
    counts = period_counts(project.period_inputs, project.months.unit, progress.part(0, 0.5))
    return latest_alerts(counts, alert_rule(project, counts), progress=progress.part(0.5, 1))


def alert_findings(project: Project, progress: Progress = SILENT) -> AlertFindings:
    found = alerts_of(project, progress)
    is_one = len(found.areas) == 1
    return AlertFindings(
        (alert_list.alert_figures(found), alert_list.alert_headline(found)),
        (*(() if is_one else alert_list.alert_tables(found)), *alert_list.alert_warnings(found), *alert_notes(found)),
        () if is_one else alert_list.alert_map(found, atlas_of(project.boundaries, project.cases)),
        alert_list.all_areas_table(found),
        found.counts,
    )


def alert_notes(found: LatestAlerts) -> tuple[Text, ...]:
    notes = (*alert_list.week_note(found.counts), *alert_list.data_notes(found.counts))
    return (Text(" ".join([alert_list.threshold_meaning(found.rule), *(note.text for note in notes)]), "note"),)


def channel_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    counts = period_counts(project.period_inputs, project.months.unit, progress)
    channel = channel_of(counts, alert_rule(project, counts), project.area, progress)
    about = Text(alert_list.area_sentence(channel.latest, counts)), Text(_("Click an area to see its year."), "note")
    return channel_chart(channel), *(about if len(counts.areas) > 1 else ())


def area_in_view(project: Project, counts: PeriodCounts) -> str | None:
    """None for all areas together, which is also how a lone area is shown."""
    return project.area if project.months.scope == "area" and counts.areas != (project.area,) else None


def rainfall_of(project: Project) -> dict[str, tuple[float, ...]]:
    """What was added for the season, or else the climate model's."""
    if project.months.rainfall:
        return {project.cases.find(place) or place: mm for place, mm in project.months.rainfall.items()}
    climate = project.climate
    given = ((climate.series_name, usual_rainfall(climate.series)), ("", usual_rainfall(climate.normals)))
    return next(({name: mm} for name, mm in given if mm), {})


def season_findings(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    months = whole_months(project.period_inputs, progress).counts
    area, rainfall = area_in_view(project, months), rainfall_of(project)
    together = season_of(months, None, rainfall) if area and len(months.areas) > 1 else None
    return *season_blocks(season_of(months, area, rainfall), together), *alert_list.data_notes(months)


def outlook_findings(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    found = outlooks_of(project.period_inputs, progress)
    return outlook_blocks(found, area_in_view(project, found.counts))


def outlook_blocks(found: Outlooks, area: str | None, months: int | None = None) -> tuple[Block, ...]:
    counts, outlook = found.counts, first_months(found.of(area), months)
    record = record_blocks(found.record(area), _("Record on past months"))
    blocks: list[Block] = [
        outlook_figures(outlook, counts),
        Text(outlook_sentence(outlook, counts), "finding"),
        *alert_list.list_warning(counts),
        outlook_chart(outlook, counts),
        *record,
    ]
    if area is None and len(counts.areas) > 1:
        areas = [first_months(one, months) for one in found.largest_first()]
        blocks.append(outlook_table(areas, counts, _("Outlook by area")))
    if len(counts.areas) > 1 and (area is None or len(record) == 1) and has_record(pooled := found.pooled_record):
        heading = Text(_("The outlooks for single areas, taken together"), "heading")
        blocks += [heading, *record_blocks(pooled, _("Record of all the areas' own outlooks"))]
    return *blocks, *alert_list.data_notes(counts)


def first_months(outlook: AreaOutlook, months: int | None) -> AreaOutlook:
    return replace(outlook, months=outlook.months[:months])


def short_outlook(inputs: PeriodInputs, progress: Progress) -> tuple[Block, ...]:
    """For all areas together: the sentence, the chart and the record in a line; or why there is no outlook."""
    try:
        found = outlooks_of(inputs, progress)
        outlook = found.of(None)
    except PlannerError as error:
        return (Text(str(error), "note"),)
    record = [record_sentence(records)] if has_record(records := found.record(None)) else []
    return Text(outlook_sentence(outlook, found.counts), "finding"), outlook_chart(outlook, found.counts), *record


def whole_season(project: Project, progress: Progress) -> Season | None:
    """None where weekly returns cover no whole month."""
    try:
        months = whole_months(project.period_inputs, progress).counts
    except PlannerError:
        return None
    return season_of(months, None, rainfall_of(project))
