"""Writing a project's report or its charts, and making the preview."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from malaria_planner.app.project import Project
from malaria_planner.app.reports.compose import compose
from malaria_planner.app.reports.report_language import in_report_language
from malaria_planner.app.reports.workbook_tables import workbook_sections
from malaria_planner.app.runtime.cores.sharing import on_all_cores
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.atomic import write_file
from malaria_planner.io.charts.files import save_pictures, unused_folder
from malaria_planner.io.charts.render import DRAWING_MODULES, PictureFormat, PictureSize
from malaria_planner.io.document import Document, Picture
from malaria_planner.io.other_scripts import missing_letters
from malaria_planner.io.reports.pdf_pages import PageImage, page_images

Composer = Callable[[Project, Progress], Document]

KINDS = {".pdf": _("PDF document"), ".docx": _("Word document"), ".xlsx": _("Excel workbook")}
_FINDINGS = 0.65  # of the progress bar
_MOST_LETTERS_NAMED = 12
_FEW_CHARTS = 5  # a worker draws these in the time that Matplotlib would take to load here


@dataclass(frozen=True)
class Exported:
    path: Path
    document: Document
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class ReportPages:
    pages: tuple[PageImage, ...]
    warnings: tuple[str, ...]


def check_ending(path: Path) -> None:
    if path.suffix.lower() not in KINDS:
        raise PlannerError(
            _("{file} must end in .pdf, .docx or .xlsx, to say which kind of report to write.").format(file=path.name)
        )


def export_report(project: Project, path: Path, progress: Progress = SILENT) -> Exported:
    """The kind follows from the path's ending."""
    check_ending(path)
    return export_document(composer_for(path), project, path, progress)


def composer_for(path: Path) -> Composer:
    return _compose_workbook if path.suffix.lower() == ".xlsx" else compose


def export_document(composer: Composer, project: Project, path: Path, progress: Progress) -> Exported:
    """The file is touched only once its whole content is ready."""
    document, content, letters = in_report_language(
        partial(_laid_out, composer, path.suffix.lower()), project, progress
    )
    progress.report(1, _("Saving"))
    write_file(path, content)
    return Exported(path, document, _font_warnings(letters))


def _compose_workbook(project: Project, progress: Progress) -> Document:
    document = compose(project := _with_annex(project), progress)
    return replace(document, sections=(*document.sections, *workbook_sections(project)))


def _laid_out(
    composer: Composer, ending: str, project: Project, progress: Progress
) -> tuple[Document, bytes, Sequence[str]]:
    """The document, its file's content, and the letters that no font has."""
    document = composer(project, progress.part(0, _FINDINGS))
    content = _content(document, ending, progress.part(_FINDINGS, 1))
    # Word and Excel find fonts for their own text when the file is opened. Word's charts are pictures.
    drawn_here: dict[str, Document | Sequence[Picture]] = {".pdf": document, ".docx": document.pictures}
    return document, content, _missing_letters(drawn_here.get(ending, ()))


def _content(document: Document, ending: str, progress: Progress) -> bytes:
    if ending == ".xlsx":
        from malaria_planner.io.reports.excel import excel_report

        return excel_report(document, progress)
    if ending == ".docx":
        from malaria_planner.io.reports.word import word_report as lay_out
    else:
        from malaria_planner.io.reports.pdf import pdf_report as lay_out
    wait = len(document.pictures) <= _FEW_CHARTS and DRAWING_MODULES[0] not in sys.modules
    return lay_out(document, progress, partial(on_all_cores, wait=wait))


def _with_annex(project: Project) -> Project:
    """The workbook and the charts are for further work, not for reading through."""
    return replace(project, report=replace(project.report, annex=True))


def export_charts(
    project: Project, parent: Path, format: PictureFormat, size: PictureSize, progress: Progress = SILENT
) -> Exported:
    """Into a new folder, so that nothing is overwritten unasked."""
    save = partial(_saved_charts, parent.absolute(), format, size)
    folder, document, letters = in_report_language(save, project, progress)
    return Exported(parent / folder, document, _font_warnings(letters))


def _saved_charts(
    parent: Path, format: PictureFormat, size: PictureSize, project: Project, progress: Progress
) -> tuple[str, Document, Sequence[str]]:
    document = compose(_with_annex(project), progress.part(0, _FINDINGS))
    if not document.pictures:
        raise PlannerError(_("This report has no charts. Add data or include more sections."))
    folder = unused_folder(parent, _("Charts of {title}").format(title=document.title))
    save_pictures(document.pictures, folder, format, size, progress.part(_FINDINGS, 1))
    return folder.name, document, _missing_letters(document.pictures)


def preview_pages(project: Project, width: int, progress: Progress = SILENT) -> ReportPages:
    """The PDF's own pages, `width` pixels across."""
    _document, pdf, letters = in_report_language(partial(_laid_out, compose, ".pdf"), project, progress.part(0, 0.95))
    return ReportPages(page_images(pdf, width, progress.part(0.95, 1)), _font_warnings(letters))


def _missing_letters(shown: Document | Sequence[Picture]) -> Sequence[str]:
    # The repr holds every text, wherever it stands.
    return missing_letters(repr(replace(shown, logo=b"", data=None) if isinstance(shown, Document) else shown))


def _font_warnings(letters: Sequence[str]) -> tuple[str, ...]:
    warning = _(
        "This computer has no font for these letters, so they show as boxes: {letters}. "
        "Install a TrueType font that has them and start the program again, or write those names in Latin letters."
    )
    return (warning.format(letters=" ".join(letters[:_MOST_LETTERS_NAMED])),) if letters else ()
