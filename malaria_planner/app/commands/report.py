"""`report`: writes a PDF, Word or Excel report."""

import argparse
from dataclasses import replace
from pathlib import Path

from malaria_planner.app.calibration.areas import all_areas
from malaria_planner.app.commands.outcome import Outcome
from malaria_planner.app.commands.sources import add_source, project_from
from malaria_planner.app.data.findings import all_cases
from malaria_planner.app.explore.run import explore
from malaria_planner.app.project import Project
from malaria_planner.app.report.export import check_ending, export_charts, export_report
from malaria_planner.app.report.sections import SECTION_KEYS, covers_all_areas
from malaria_planner.app.report.settings import ReportSettings
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.document import Text
from malaria_planner.io.reports.logo import read_logo

_WORDS = {
    "title": _("the report's title"),
    "author": _("who wrote it"),
    "organisation": _("the name above the title"),
    "notes": _("your own notes, which follow the first page"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    add = parser.add_argument
    add("--out", type=Path, required=True, metavar="PATH", help=_("a .pdf, .docx or .xlsx file"))
    add("--all-areas", action="store_true", help=_("rank and describe every area"))
    for name, meaning in _WORDS.items():
        add(f"--{name}", metavar="TEXT", help=meaning)
    add("--logo", type=Path, metavar="FILE", help=_("a PNG or JPEG picture"))
    sections = _("a section to leave out; repeatable ({keys})").format(keys=", ".join(SECTION_KEYS))
    add("--leave-out", action="append", default=[], choices=SECTION_KEYS, metavar="SECTION", help=sections)
    include = _("a section to add, such as analysis or equations; repeatable")
    add("--include", action="append", default=[], choices=SECTION_KEYS, metavar="SECTION", help=include)
    add("--charts", type=Path, metavar="FOLDER", help=_("also save every chart as PNG, in a new folder inside this"))
    add("--anyway", action="store_true", help=_("report the data alone if the model cannot be fitted"))


def run(arguments: argparse.Namespace) -> Outcome:
    check_ending(arguments.out)
    if arguments.all_areas and arguments.area:
        raise PlannerError(_("Give either --area or --all-areas, not both."))
    if arguments.out.exists() and any(Path(s).exists() and arguments.out.samefile(s) for s in arguments.source):
        raise PlannerError(
            _("--out would overwrite {file}, which holds the data. Choose another name.").format(
                file=arguments.out.name
            )
        )
    project = project_from(arguments, one_area=not arguments.all_areas)
    project = replace(project, report=_settings(project.report, arguments))
    if arguments.all_areas and not project.cases.rows:
        raise PlannerError(_("--all-areas needs data, and SOURCE has none."))
    if covers_all_areas(project) and arguments.set:
        raise PlannerError(_("--set changes one area's run, so it cannot go with a report on all areas. Give --area."))
    project = project.with_explore(changes=project.explore.changes | dict(arguments.set))
    if not arguments.anyway:
        _check_answerable(project)
    written = export_report(project, arguments.out)
    charts = export_charts(project, arguments.charts, "png", "page").path if arguments.charts else None
    texts = [block for block in written.document.summary if isinstance(block, Text)]
    warnings = [Text(warning, "warning") for warning in written.warnings]
    data = {
        "out": str(written.path),
        "charts": charts and str(charts),
        "title": written.document.title,
        "findings": [text.text for text in texts if text.tone == "finding"],
        "sections": [section.title for section in written.document.sections],
        "warnings": [text.text for text in (*texts, *warnings) if text.tone == "warning"],
    }
    saved = (Text(_("Saved {file}.").format(file=path)) for path in (written.path, charts) if path)
    return Outcome(data, (*texts, *warnings, *saved))


def _settings(saved: ReportSettings, arguments: argparse.Namespace) -> ReportSettings:
    left_out = dict.fromkeys((*saved.left_out, *arguments.leave_out))
    return replace(
        saved,
        **{name: getattr(arguments, name) for name in _WORDS if getattr(arguments, name) is not None},
        logo=read_logo(arguments.logo) if arguments.logo else saved.logo,
        left_out=tuple(key for key in left_out if key not in arguments.include),
        scope="all areas" if arguments.all_areas else "area" if arguments.area else saved.scope,
    )


def _check_answerable(project: Project) -> None:
    """A script must hear of bad input, rather than get a report with no findings. Having no cases is not bad input."""
    if covers_all_areas(project):
        found = all_areas(project)
        if not found.fitted:
            first = found.skipped[0]
            raise PlannerError(
                _("No area could be fitted. {area}: {reason}").format(area=first.area, reason=first.reason)
            )
    elif project.explore.changes or {all_cases(row) for row in project.cases.rows_of(project.area)} - {None} != {0}:
        explore(project)
