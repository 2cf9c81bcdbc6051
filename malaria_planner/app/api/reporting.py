"""`report`: writes a PDF, Word or Excel report."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from malaria_planner.app.api.area_listing import with_province_options
from malaria_planner.app.api.arguments import checked_choice
from malaria_planner.app.api.programme_options import ProgrammeOptions, open_with_programme
from malaria_planner.app.api.result import Result, frame_of, warnings_in
from malaria_planner.app.api.sources import AnySource, with_trial_changes
from malaria_planner.app.findings.fit_sentences import method_used
from malaria_planner.app.findings.map_file import map_warnings
from malaria_planner.app.findings.quantities import warning_blocks
from malaria_planner.app.project import Project
from malaria_planner.app.reports.exploring import baseline_of, exploration_of, trial_of
from malaria_planner.app.reports.exporting import (
    Composer,
    Exported,
    check_ending,
    composer_for,
    export_charts,
    export_report,
)
from malaria_planner.app.reports.province_overview import area_fits
from malaria_planner.app.reports.report_language import has_other_language, with_report_language
from malaria_planner.app.reports.sections import SECTION_KEYS, covers_all_areas, parts_of
from malaria_planner.app.runtime.cores.sharing import start_worker
from malaria_planner.app.tasks.atlas import atlas_of
from malaria_planner.app.tasks.calibration import Calibration
from malaria_planner.app.tasks.indicators import all_cases
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT
from malaria_planner.io.charts.render import DRAWING_MODULES
from malaria_planner.io.document import Block, Section, Text
from malaria_planner.io.reports.logo import read_logo

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class ReportResult(Result):
    _written: Exported
    charts: Path | None  # the folder that holds them
    _fit: Calibration | None

    @property
    def path(self) -> Path:
        return self._written.path

    @property
    def findings(self) -> list[str]:
        """Those of the first page."""
        return [text.text for text in self._texts() if text.tone == "finding"]

    def to_frame(self) -> DataFrame:
        """The report's sentences, by section."""
        document = self._written.document
        sections = [Section(document.title, document.summary), *document.sections]
        records = (
            {"section": section.title, "kind": block.tone, "text": block.text}
            for section in sections
            for block in section.blocks
            if isinstance(block, Text)
        )
        return frame_of(records, ["section"])

    def _texts(self) -> list[Text]:
        first_page = (block for block in self._written.document.summary if isinstance(block, Text))
        return [*first_page, *warning_blocks(self._written.warnings)]

    def _data(self) -> dict[str, Any]:
        document = self._written.document
        return {
            "out": str(self.path),
            "charts": self.charts and str(self.charts),
            "title": document.title,
            "method": self._fit.method if self._fit else None,
            "findings": self.findings,
            "sections": [section.title for section in document.sections],
            "section_ids": [section.id for section in document.sections],
        }

    def _blocks(self) -> tuple[Block, ...]:
        saved = (Text(_("Saved {file}.").format(file=path)) for path in (self.path, self.charts) if path)
        used = [Text(method_used(self._fit))] if self._fit else []
        return (*used, *self._texts(), *saved)

    def _warnings(self) -> list[str]:
        return warnings_in(self._texts())


def report(
    source: AnySource,
    out: str | PathLike[str],
    *,
    all_areas: bool = False,
    annex: bool = False,
    map: str | PathLike[str] | None = None,
    year: int | None = None,
    changes: Mapping[str, float] | None = None,
    title: str | None = None,
    author: str | None = None,
    organisation: str | None = None,
    notes: str | None = None,
    logo: str | PathLike[str] | None = None,
    leave_out: Iterable[str] = (),
    include: Iterable[str] = (),
    charts: str | PathLike[str] | None = None,
    anyway: bool = False,
    language: str | None = None,
    **options: Unpack[ProgrammeOptions],
) -> ReportResult:
    """The ending of `out` chooses the kind of file. With `anyway`, data that cannot be fitted are reported alone."""
    check_ending(path := Path(out))
    if all_areas and options.get("area"):
        raise PlannerError(_("Give either --area or --all-areas, not both."))
    check_not_a_source(path, source)
    all_areas = all_areas or (map is not None and not options.get("area"))
    if path.suffix.lower() != ".xlsx":
        start_worker(*DRAWING_MODULES)
    project, idle = open_with_programme(source, options, one_area=not all_areas)
    words: dict[str, Any] = {"title": title, "author": author, "organisation": organisation, "notes": notes}
    settings = replace(
        project.report,
        **{name: text for name, text in words.items() if text is not None},
        logo=read_logo(Path(logo)) if logo else project.report.logo,
        scope="all areas" if all_areas else "area" if options.get("area") else project.report.scope,
    )
    project = _with_sections(replace(project, report=settings), annex, leave_out, include)
    project = with_report_language(project, language)
    if all_areas and not project.cases.rows:
        raise PlannerError(_("--all-areas needs data, and SOURCE has none."))
    if covers_all_areas(project) and changes:
        raise PlannerError(_("--set changes one area's run, so it cannot go with a report on all areas. Give --area."))
    if covers_all_areas(project):
        project = with_province_options(project, year, map)
        idle += tuple(map_warnings(atlas_of(project.boundaries, project.cases)))
    else:
        given = (option for option, value in (("--map", map), ("--year", year)) if value is not None)
        idle += tuple(_("{option} has no effect: the report is on one area.").format(option=option) for option in given)
    project = with_trial_changes(project, changes)
    if not anyway:
        _check_answerable(project)
    written = in_own_words(export_report(project, path), composer_for(path), project)
    folder = export_charts(project, Path(charts), "png", "page").path if charts else None
    return ReportResult(written, folder, _fit_in(project), notes=idle)


def in_own_words(written: Exported, composer: Composer, project: Project) -> Exported:
    """A result reads the same whatever the language of the file that was written."""
    return replace(written, document=composer(project, SILENT)) if has_other_language(project) else written


def check_not_a_source(out: Path, source: AnySource) -> None:
    given = source if isinstance(source, list | tuple) else [source]
    paths = [Path(each) for each in given if isinstance(each, str | PathLike)]
    if any(_is_same_file(out, path) for path in paths):
        message = _("--out would overwrite {file}, which holds the data. Choose another name.")
        raise PlannerError(message.format(file=out.name))


def _with_sections(project: Project, annex: bool, leave_out: Iterable[str], include: Iterable[str]) -> Project:
    def sections(option: str, keys: Iterable[str]) -> list[str]:
        return [checked_choice(option, key, SECTION_KEYS) for key in ([keys] if isinstance(keys, str) else keys)]

    saved, included = project.report, sections("--include", include)
    left_out = [*saved.left_out, *sections("--leave-out", leave_out)]
    kept = tuple(key for key in dict.fromkeys(left_out) if key not in included)
    wants_annex = annex or saved.annex or any(part.in_annex and part.key in included for part in parts_of(project))
    return replace(project, report=replace(saved, left_out=kept, annex=wants_annex))


def _fit_in(project: Project) -> Calibration | None:
    """None for a preset, for all areas, and for data that cannot be fitted."""
    if project.preset_in_use or covers_all_areas(project):
        return None
    try:
        return baseline_of(project).calibration
    except PlannerError:
        return None


def _check_answerable(project: Project) -> None:
    """A script must hear of bad input, rather than get a report with no findings. Having no cases is not bad input."""
    if covers_all_areas(project):
        area_fits(project)
    elif project.explore.changes or {all_cases(row) for row in project.cases.rows_of(project.area)} - {None} != {0}:
        (exploration_of if project.explore.changes else trial_of)(project)


def _is_same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:  # one is missing, or its name is too long
        return False
