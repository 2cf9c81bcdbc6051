"""The Report page."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu, QPushButton

from malaria_planner.app.project import Project
from malaria_planner.app.reports.compose import usual_title
from malaria_planner.app.reports.exporting import KINDS, export_charts, export_report
from malaria_planner.base.language import _
from malaria_planner.io.charts.files import safe_file_name
from malaria_planner.io.charts.render import PictureFormat, PictureSize
from malaria_planner.ui.context import Context
from malaria_planner.ui.report.form import ReportForm
from malaria_planner.ui.report.preview import ReportPreview
from malaria_planner.ui.widgets.basics import button, column, holding, row, scrolling
from malaria_planner.ui.widgets.export_bar import ExportBar
from malaria_planner.ui.widgets.view import View

_LANE = "report export"
_PANEL_WIDTH = 320
_BUTTONS = {".pdf": _("Save PDF…"), ".docx": _("Word…"), ".xlsx": _("Excel…")}
_FORMATS: dict[PictureFormat, str] = {"png": _("PNG, 300 dpi…"), "svg": _("SVG…"), "pdf": _("PDF…")}
_SIZES: dict[PictureSize, str] = {"slide": _("For slides"), "page": _("For a page")}


class ReportPage(View):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.form, self.preview = ReportForm(context), ReportPreview(context)
        buttons = [
            button(text, partial(self._ask_report, ending), primary=ending == ".pdf", name=f"export {ending[1:]}")
            for ending, text in _BUTTONS.items()
        ]
        self.bar = ExportBar(context, _LANE, row(*buttons, self._charts_button(), None, margin=8))
        self.bar.busy.setContentsMargins(14, 4, 14, 6)
        panel = scrolling(holding(column(self.form), "panel"))
        panel.setFixedWidth(_PANEL_WIDTH)
        self.setLayout(row(panel, (column(self.bar, (self.preview, 1), spacing=0), 1), spacing=0))

    def follow(self, project: Project) -> None:
        """The form and the preview follow it themselves."""

    def export_to(self, path: Path) -> None:
        task = partial(export_report, self.context.project, path)
        self.bar.run(task, partial(self.export_to, path), partial(self._ask_report, path.suffix.lower()))

    def save_charts(self, folder: Path, format: PictureFormat, size: PictureSize) -> None:
        task = partial(export_charts, self.context.project, folder, format, size)
        self.bar.run(task, partial(self.save_charts, folder, format, size), partial(self._ask_charts, format, size))

    def _charts_button(self) -> QPushButton:
        made = QPushButton(_("All charts"))
        made.setObjectName("export charts")
        menu = QMenu(made)
        for size, purpose in _SIZES.items():
            for format, name in _FORMATS.items():
                text = _("{label}: {value}").format(label=purpose, value=name)
                menu.addAction(text, partial(self._ask_charts, format, size))
            menu.addSeparator()
        made.setMenu(menu)
        return made

    def _ask_report(self, ending: str) -> None:
        project = self.context.project
        name = safe_file_name(project.report.title.strip() or usual_title(project))
        if path := self.context.ask_save_path(_("Save the report"), name, {ending: KINDS[ending]}):
            self.export_to(path)

    def _ask_charts(self, format: PictureFormat, size: PictureSize) -> None:
        if folder := self.context.ask_folder(_("Choose where to put a folder of all charts")):
            self.save_charts(folder, format, size)
