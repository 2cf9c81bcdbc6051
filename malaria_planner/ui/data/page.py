"""The Data page: a welcome while there are no data, then the table, and a preview while files are being added."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QStackedWidget

from malaria_planner.app.project import Project
from malaria_planner.app.project.examples import Example
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.boundaries.kinds import ENDINGS as MAP_ENDINGS
from malaria_planner.ui.context import Context
from malaria_planner.ui.data.actions import IMPORT_LANE
from malaria_planner.ui.data.welcome import Welcome
from malaria_planner.ui.example_opening import open_example
from malaria_planner.ui.widgets.basics import column
from malaria_planner.ui.widgets.busy import Veil
from malaria_planner.ui.widgets.view import View

if TYPE_CHECKING:
    from malaria_planner.app.project.importing import OpenFiles
    from malaria_planner.ui.data.preview import ImportPreview
    from malaria_planner.ui.data.workspace import Workspace


def _open_files(paths: Sequence[Path], progress: Progress) -> OpenFiles:
    """The importer is loaded here, in the worker, so that the window need not wait for it."""
    from malaria_planner.app.project.importing import open_files

    return open_files(paths, progress)


class DataPage(View):
    """The importer and the charts are loaded when first needed, so that the window opens quickly."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.welcome = Welcome(self)
        self.workspace: Workspace | None = None
        self.preview: ImportPreview | None = None
        self._stack = QStackedWidget()
        self._stack.addWidget(self.welcome)
        self.setLayout(column(self._stack))
        self.veil = Veil(self)
        self.veil.bar.cancelled.connect(self.cancel_import)
        paste = QShortcut(QKeySequence.StandardKey.Paste, self, self.paste)
        paste.setContext(Qt.ShortcutContext.WindowShortcut)

    def follow(self, project: Project) -> None:
        if self.preview:
            self._stack.setCurrentWidget(self.preview)
            self.preview.follow(project)
        elif project.cases.rows:
            if not self.workspace:
                from malaria_planner.ui.data.workspace import Workspace

                self.workspace = Workspace(self)
                self._stack.addWidget(self.workspace)
            self._stack.setCurrentWidget(self.workspace)
        else:
            self._stack.setCurrentWidget(self.welcome)

    def choose_files(self) -> None:
        """Takes all that may be dropped on the window, so a boundary file can come with the cases."""
        from malaria_planner.io.cases.grid.opening import ENDINGS

        endings = " ".join(f"*{ending}" for ending in (*ENDINGS, *MAP_ENDINGS))
        tables = _("Workbooks and tables ({endings})").format(endings=endings)
        if paths := self.context.ask_open_paths(_("Open case data"), ";;".join((tables, _("All files (*)")))):
            self.context.files_wanted.emit(paths)

    def import_files(self, paths: Sequence[Path]) -> None:
        """Shows the preview, whose `accept` adds the files to the project."""
        self._open(partial(_open_files, paths))

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        in_table = self.workspace and not self.preview and self.workspace.grid.hasFocus()
        if not (in_table and self.workspace and self.workspace.grid.paste_numbers(text)):
            self.paste_text(text)

    def paste_text(self, text: str) -> None:
        from malaria_planner.io.cases.grid.opening import pasted_sheets

        self._open(lambda progress: (pasted_sheets(text, progress),))

    def open_example(self, example: Example) -> None:
        open_example(self.context, example)

    def choose_template_path(self) -> None:
        kinds = {".xlsx": _("Excel workbook")}
        if path := self.context.ask_save_path(_("Save the blank template"), _("Malaria cases"), kinds):
            self.save_template(path)

    def save_template(self, path: Path) -> None:
        from malaria_planner.io.cases.template import write_template

        self.context.save_file(path, lambda _progress: write_template(path), self.choose_template_path)

    def cancel_import(self) -> None:
        self.context.jobs.cancel(IMPORT_LANE)
        self.veil.lift()
        if self.preview:
            self._stack.removeWidget(self.preview)
            self.preview.deleteLater()
            self.preview = None
        self.follow(self.context.project)

    def fail(self, error: PlannerError) -> None:
        self.cancel_import()
        self.context.notify(str(error), problem=True)

    def _open(self, read: Callable[[Progress], OpenFiles]) -> None:
        self.veil.lower_over(_("Opening…"))
        self.context.jobs.run(IMPORT_LANE, self, read, self._show_preview, self.fail, self.veil.bar.report)

    def _show_preview(self, files: OpenFiles) -> None:
        if not self.preview:
            from malaria_planner.ui.data.preview import ImportPreview

            self.preview = ImportPreview(self)
            self._stack.addWidget(self.preview)
            self.follow(self.context.project)
        self.preview.add_files(files)  # last, since the worker that it starts would slow the building of widgets
