"""Putting a project's findings together as one document."""

import datetime
from dataclasses import dataclass, replace

from malaria_planner.app.findings.province_terms import areas_text
from malaria_planner.app.project import Project
from malaria_planner.app.project.report_settings import ReportSettings
from malaria_planner.app.reports.first_page import area_page, preset_page, province_page
from malaria_planner.app.reports.sections import Blocks, Part, chosen_parts, covers_all_areas
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.levels import own_areas, province_name
from malaria_planner.base.dates import long_date
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.cases.exported_sheet import data_sheet
from malaria_planner.io.cases.table import UNNAMED_AREA
from malaria_planner.io.document import Block, Document, Section, Table, Text
from malaria_planner.models import catalogue


@dataclass(frozen=True)
class _Failed:
    reason: str


_sections: Memo[Blocks | _Failed] = Memo(32)


def compose(project: Project, progress: Progress = SILENT) -> Document:
    settings, every_area = project.report, covers_all_areas(project)
    if every_area:
        project = replace(project, preset="")
    outcomes = _worked_out(project, progress.part(0, 0.9))
    found = {part.key: blocks for part, blocks in outcomes if not isinstance(blocks, _Failed)}
    last = progress.part(0.9, 1, _("The first page"))
    if every_area:
        page = province_page(project, last)
    elif project.preset_in_use:
        page = preset_page(project, found, last)
    else:
        page = area_page(project, found, last)
    sections = _without_repeats(_as_sections(outcomes), page.blocks)
    title, place = settings.title.strip() or usual_title(project), _place(project)
    return Document(
        title,
        ". ".join(filter(None, ("" if place in title or place == UNNAMED_AREA else place, page.period))),
        page.blocks,
        (*_notes(settings), *_with_annex_marked(sections, chosen_parts(project))),
        settings.author.strip(),
        settings.organisation.strip(),
        long_date(datetime.date.today()),
        settings.logo,
        page.key_figures,
        _data_sheet(project),
    )


def usual_title(project: Project) -> str:
    is_malaria = project.model.disease.is_malaria
    if covers_all_areas(project):
        if name := province_name(project.cases):
            return (_("Malaria in {area}") if is_malaria else _("Cases in {area}")).format(area=name)
        return _("Malaria by area") if is_malaria else _("Cases by area")
    if project.preset_in_use:
        return project.model.title
    if project.area == UNNAMED_AREA:
        return _("Malaria report") if is_malaria else _("Report on cases")
    return (_("Malaria in {area}") if is_malaria else _("Cases in {area}")).format(area=project.area)


def _place(project: Project) -> str:
    if covers_all_areas(project):
        return areas_text(len(own_areas(project.cases)))
    return catalogue.find_preset(project.preset_in_use)[1].label if project.preset_in_use else project.area


def _worked_out(project: Project, progress: Progress) -> list[tuple[Part, Blocks | _Failed]]:
    parts = chosen_parts(project)
    # Neither the report's own wording nor, for all areas, the chosen area changes a finding.
    inputs = replace(project, report=ReportSettings(), area="" if covers_all_areas(project) else project.area)
    whole, done = sum(part.effort for part in parts), 0.0
    outcomes = []
    for part in parts:
        share = progress.part(done / whole, (done + part.effort) / whole, part.title)
        share.report(0)
        outcomes.append((part, _outcome(part, project, inputs, share)))
        done += part.effort
    return outcomes


def _outcome(part: Part, project: Project, inputs: Project, progress: Progress) -> Blocks | _Failed:
    def attempt() -> Blocks | _Failed:
        try:
            return part.blocks(project, progress)
        except PlannerError as error:
            return _Failed(str(error))

    return _sections.get((part, inputs), attempt, progress)


def _as_sections(outcomes: list[tuple[Part, Blocks | _Failed]]) -> list[Section]:
    """Sections that fail for one reason give it once, in the place of the first."""
    sections = []
    for part, outcome in outcomes:
        if not isinstance(outcome, _Failed):
            sections += [Section(part.title, outcome, part.key)] if outcome else []
            continue
        first, *others = [other for other, result in outcomes if result == outcome]
        if part is first:
            texts = [Text(_("This section could not be worked out. {reason}").format(reason=outcome.reason))]
            if others:
                titles = "; ".join(other.title for other in others)
                texts.append(Text(_("These are left out for the same reason: {titles}.").format(titles=titles)))
            sections.append(Section(part.title, tuple(texts), part.key))
    return sections


def _without_repeats(sections: list[Section], first_page: Blocks) -> list[Section]:
    """No finding, warning, table or picture stands twice. The first page may have joined several sentences."""
    on_first_page = " ".join(block.text for block in first_page if isinstance(block, Text))
    seen: list[Block] = list(first_page)

    def is_new(block: Block) -> bool:
        if not isinstance(block, Text):
            return block not in seen
        return block.tone == "heading" or not (
            block.text in on_first_page or (block.tone == "warning" and block in seen)
        )

    kept = []
    for section in sections:
        blocks = tuple(filter(is_new, section.blocks))
        kept += [replace(section, blocks=blocks)] if blocks else []
        seen += blocks
    return kept


def _with_annex_marked(sections: list[Section], parts: list[Part]) -> list[Section]:
    in_annex = {part.key for part in parts if part.in_annex}
    main, annex = ([section for section in sections if (section.id in in_annex) is wanted] for wanted in (False, True))
    opening = Text(_("The sections that follow are for readers who want to check the findings."))
    return [*main, Section(_("Annex"), (opening,), "annex"), *annex] if main and annex else sections


def _notes(settings: ReportSettings) -> list[Section]:
    paragraphs = tuple(Text(line.strip()) for line in settings.notes.splitlines() if line.strip())
    return [Section(_("Notes from the author"), paragraphs, "notes")] if paragraphs else []


def _data_sheet(project: Project) -> Table | None:
    if covers_all_areas(project):
        return data_sheet(project.cases)
    return None if project.preset_in_use else data_sheet(project.cases.only([project.area]))
