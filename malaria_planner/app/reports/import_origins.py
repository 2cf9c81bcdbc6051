"""Which findings make the Origins tab, and the report's section on origins."""

from malaria_planner.app.findings import import_sources as found
from malaria_planner.app.project import Project
from malaria_planner.app.tasks.atlas import atlas_of
from malaria_planner.app.tasks.moves import has_origins
from malaria_planner.app.tasks.origins import Origins, last_whole_year, origins
from malaria_planner.app.tasks.province_as_one import province_as_one
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.document import Block, Picture


def origin_opening(seen: Origins) -> tuple[Block, ...]:
    return found.origin_figures(seen), found.origin_sentence(seen)


def origin_pictures(seen: Origins, project: Project) -> tuple[Picture, ...]:
    flows = found.flows_map(seen, atlas_of(project.boundaries, project.cases))
    return *flows, *([found.sources_chart(seen)] if seen.sources else []), *found.trend_chart(seen)


def origin_tables(seen: Origins) -> tuple[Block, ...]:
    return *found.origin_warnings(seen), *found.sources_table(seen), *found.exchanges_table(seen)


def as_one_blocks(seen: Origins, project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """It takes two fits."""
    if seen.area or not seen.chosen[-1].within:
        return ()
    province = province_as_one(project.fit_inputs, seen.chosen[-1].year, progress)
    return (found.as_one_text(province),) if province else ()


def origin_blocks(seen: Origins, project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    as_one = as_one_blocks(seen, project, progress)
    return *origin_opening(seen), *as_one, *origin_pictures(seen, project), *origin_tables(seen)


def origins_section(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """Of the last whole year. The long tables are left to the page."""
    if not has_origins(project.cases):
        return ()
    seen = origins(project.cases, [last_whole_year(project.cases)])
    return *origin_opening(seen), *as_one_blocks(seen, project, progress), *origin_pictures(seen, project)
