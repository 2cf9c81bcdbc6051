"""The bulletin: one page of alerts, and one of the outlook."""

from __future__ import annotations

import datetime
import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from malaria_planner.app.findings import alert_list
from malaria_planner.app.findings.endemic_channel import channel_chart
from malaria_planner.app.findings.next_months import outlook_table
from malaria_planner.app.findings.period_names import period_days, period_name
from malaria_planner.app.findings.season_timing import peak_sentence, season_sentence, spray_by_sentence
from malaria_planner.app.project import Project
from malaria_planner.app.reports.exporting import Exported, export_document
from malaria_planner.app.reports.months import alert_notes, alerts_of, short_outlook, whole_season
from malaria_planner.app.tasks.area_alerts import LatestAlerts, channel_of
from malaria_planner.app.tasks.area_season import Season
from malaria_planner.app.tasks.atlas import atlas_of
from malaria_planner.app.tasks.levels import province_name
from malaria_planner.app.tasks.monthly_outlook import Outlooks, outlooks_of
from malaria_planner.app.tasks.period_counts import PeriodCounts
from malaria_planner.base.dates import long_date
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.cases.table import UNNAMED_AREA
from malaria_planner.io.document import Block, Chart, Document, Panels, Table, Text

BULLETIN_ENDINGS = (".pdf", ".docx")
_MOST_ALERTS = 5  # in each of the two lists
_MOST_CHANNELS = 3
_MOST_OUTLOOKS = 5
_LINES_ABOVE_A_PICTURE, _LOGO_LINES, _LETTERS_A_LINE = 21, 4, 90


def bulletin_name(counts: PeriodCounts | None) -> str:
    if counts is None:
        return _("Malaria bulletin")
    return _("Malaria bulletin, {period}").format(period=period_name(counts.grid, counts.latest))


def export_bulletin(project: Project, path: Path, progress: Progress = SILENT) -> Exported:
    if path.suffix.lower() not in BULLETIN_ENDINGS:
        message = _("{file} must end in .pdf or .docx, to say which kind of bulletin to write.")
        raise PlannerError(message.format(file=path.name))
    return export_document(compose_bulletin, project, path, progress)


def compose_bulletin(project: Project, progress: Progress = SILENT) -> Document:
    found = alerts_of(project, progress.part(0, 0.4))
    settings, is_one = project.report, len(found.areas) == 1
    drawn = () if is_one else alert_list.alert_map(found, atlas_of(project.boundaries, project.cases))
    channels = _channels(found)
    outlook = short_outlook(project.period_inputs, progress.part(0.4, 1))
    has_outlook = any(isinstance(block, Chart) for block in outlook)
    words = (
        alert_list.alert_headline(found),
        *(block for block in outlook if _is_finding(block)),
        *(() if is_one else alert_list.alert_tables(found, _MOST_ALERTS)),
        *alert_list.alert_warnings(found),
    )
    # Each page has room for one picture of the alerts, unless the lists fill the first.
    pictures = (*drawn, *channels)
    on_front = 0 if _lines_of(words) + _LOGO_LINES * bool(settings.logo) > _LINES_ABOVE_A_PICTURE else 1
    front = (*words, *pictures[:on_front])
    back = (
        *pictures[on_front : on_front + 1],
        *(block for block in outlook if not _is_finding(block)),
        *(_largest_outlooks(outlooks_of(project.period_inputs)) if has_outlook and not is_one else ()),
        *([Text(_season_in_short(season))] if (season := whole_season(project, SILENT)) else []),
        *alert_notes(found),
    )
    has_back = any(not isinstance(block, Text) for block in back)
    return Document(
        bulletin_name(found.counts),
        _subtitle(found.counts, found.areas[0].area if is_one else province_name(project.cases)),
        front if has_back else (*front, *back),
        (),
        settings.author.strip(),
        settings.organisation.strip(),
        long_date(datetime.date.today()),
        settings.logo,
        alert_list.alert_figures(found).figures,
        overleaf=back if has_back else (),
    )


def _lines_of(blocks: Sequence[Block]) -> float:
    tables = [block for block in blocks if isinstance(block, Table)]
    texts = [*(block.text for block in blocks if isinstance(block, Text)), *(table.note for table in tables)]
    return sum(len(table.rows) + 2.5 for table in tables) + sum(math.ceil(len(t) / _LETTERS_A_LINE) for t in texts)


def _subtitle(counts: PeriodCounts, place: str) -> str:
    place = "" if place == UNNAMED_AREA else place
    parts = (
        place,
        period_days(counts.grid, counts.latest) if counts.grid.unit == "week" or not place else "",
        _("Returns are still coming in") if counts.still_coming else "",
    )
    return " · ".join(part for part in parts if part)


def _largest_outlooks(found: Outlooks) -> tuple[Table, ...]:
    largest = [one for one in found.largest_first(_MOST_OUTLOOKS) if any(month.cases.high for month in one.months)]
    return (outlook_table(largest, found.counts, _("The areas with the most cases to come")),) if largest else ()


def _season_in_short(season: Season) -> str:
    return f"{peak_sentence(season.clear)} {spray_by_sentence(season)}" if season.clear else season_sentence(season)


def _is_finding(block: Block) -> bool:
    return isinstance(block, Text) and block.tone == "finding"


def _channels(found: LatestAlerts) -> tuple[Chart | Panels, ...]:
    """Of the most serious alerts, or where there is none, of the areas with the most cases in the last year."""
    counts = found.counts
    last_year = dict(zip(counts.areas, np.nansum(counts.cases[:, -round(counts.grid.a_year) :], axis=1), strict=True))
    busiest = sorted((one for one in found.areas if last_year[one.area]), key=lambda one: -last_year[one.area])
    areas = [one.area for one in (found.alerts or busiest)[:_MOST_CHANNELS]]
    charts = [channel_chart(channel_of(counts, found.rule, area)) for area in areas]
    if len(charts) < 2:
        return tuple(charts)
    title = _("The most serious alerts") if found.alerts else _("The areas with the most cases")
    named = tuple(replace(chart, title=area) for area, chart in zip(areas, charts, strict=True))
    return (Panels(title, named, max((chart.note for chart in charts), key=len)),)
