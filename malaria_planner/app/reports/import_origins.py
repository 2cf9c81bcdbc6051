"""Which findings make the Origins tab, and the report's sections on origins."""

from contextlib import suppress
from dataclasses import dataclass

from malaria_planner.app.findings import import_sources as found
from malaria_planner.app.project import Project
from malaria_planner.app.reports.province_overview import province_at
from malaria_planner.app.tasks.atlas import atlas_of
from malaria_planner.app.tasks.moves import has_origins
from malaria_planner.app.tasks.origins import Origins, last_whole_year, origins
from malaria_planner.app.tasks.province_as_one import province_as_one
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.document import AreaMap, Block, Text


@dataclass(frozen=True)
class OriginsTopic:
    flows: AreaMap | None
    blocks: tuple[Block, ...]


def origins_topic(project: Project, progress: Progress = SILENT) -> OriginsTopic:
    """Of the Province page's year. Where that has no origins, it says what is missing."""
    year = province_at(project, 0).year_or_usual(project.province.year)
    try:
        seen = origins(project.cases, [year])
    except PlannerError as error:
        return OriginsTopic(None, (Text(str(error)),))
    flows = found.flows_map(seen, atlas_of(project.boundaries, project.cases))
    charts, as_one = _charts(seen), _as_one(seen, project, progress)
    return OriginsTopic(flows, (found.origin_sentence(seen), *charts[:1], *as_one, *charts[1:], *_tables(seen)))


def origin_blocks(seen: Origins, project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    opening = found.origin_figures(seen), found.origin_sentence(seen), *_as_one(seen, project, progress)
    flows = found.flows_map(seen, atlas_of(project.boundaries, project.cases))
    return *opening, *filter(None, [flows]), *_charts(seen), *_tables(seen)


def origins_section(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """Half a page, on the report's year or else the last with origins."""
    if not (seen := _of_report(project)):
        return ()
    return found.origin_sentence(seen), *_as_one(seen, project, progress), *_charts(seen)[:1]


def origins_annex(project: Project, _progress: Progress = SILENT) -> tuple[Block, ...]:
    if not (seen := _of_report(project)):
        return ()
    flows = found.flows_map(seen, atlas_of(project.boundaries, project.cases))
    return found.origin_figures(seen), *filter(None, [flows]), *found.trend_chart(seen), *_tables(seen)


def area_origins_section(project: Project, _progress: Progress = SILENT) -> tuple[Block, ...]:
    seen = _of_report(project, project.area)
    return (found.origin_sentence(seen), *_charts(seen)) if seen and seen.sources else ()


def _of_report(project: Project, area: str = "") -> Origins | None:
    if not has_origins(project.cases):
        return None
    for year in (None if area else project.province.year, last_whole_year(project.cases)):
        with suppress(PlannerError):  # that year, or that area, has no origins
            return origins(project.cases, [] if year is None else [year], area)
    return None


def _charts(seen: Origins) -> tuple[Block, ...]:
    return (found.sources_chart(seen), *found.trend_chart(seen)) if seen.sources else ()


def _tables(seen: Origins) -> tuple[Block, ...]:
    return *found.origin_warnings(seen), *found.sources_table(seen), *found.exchanges_table(seen)


def _as_one(seen: Origins, project: Project, progress: Progress) -> tuple[Block, ...]:
    """It takes two fits."""
    if seen.area or not seen.chosen[-1].within:
        return ()
    province = province_as_one(project.fit_inputs, seen.chosen[-1].year, progress)
    return (found.as_one_text(province),) if province else ()
