"""New, open, save and recover. Unsaved work is never dropped without asking."""

from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from malaria_planner.app.project import Project
from malaria_planner.app.project.storage import open_project, save_project
from malaria_planner.app.runtime.preferences import remember_project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.charts.files import safe_file_name
from malaria_planner.io.project_file import SUFFIX
from malaria_planner.ui.context import Context, always
from malaria_planner.ui.shell.autosave import Autosave, discard

Button = QMessageBox.StandardButton


class ProjectFiles(QObject):
    def __init__(self, window: QWidget, context: Context) -> None:
        super().__init__(window)
        self._window, self._context, self._session = window, context, context.session
        self.autosave = Autosave(context)

    def new(self) -> None:
        if self.may_discard():
            self._session.start(Project())
            self._context.go_to("data")

    def choose_and_open(self) -> None:
        if path := self._context.ask_open_path(_("Open a project"), f"{_('Malaria Planner projects')} (*{SUFFIX})"):
            self.open(path)

    def open(self, path: Path) -> bool:
        project = self._read(path)
        if project is None or not self.may_discard():
            return False
        # Saving, just now, may have rewritten this very file.
        self._session.start((self._read(path) if path == self._session.path else None) or project, path)
        remember_project(path)
        self._context.notify(_("Opened {file}.").format(file=path.name))
        return True

    def save(self) -> bool:
        return self.save_to(self._session.path) if self._session.path else self.save_as()

    def save_as(self) -> bool:
        name = self._session.path.name if self._session.path else safe_file_name(self._context.project.area)
        path = self._context.ask_save_path(_("Save the project"), name, {SUFFIX: _("Malaria Planner project")})
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        project = self._context.project
        try:
            path = save_project(project, path)
        except PlannerError as error:
            again = {_("Try again"): lambda: self.save_to(path), _("Save elsewhere…"): self.save_as}
            self._context.notify(str(error), problem=True, actions=again, holds=lambda: self._session.unsaved)
            return False
        self._session.mark_saved(project, path)
        remember_project(path)
        self._context.notify(_("Saved {file}.").format(file=path))
        return True

    def may_discard(self) -> bool:
        if not self._session.unsaved:
            return True
        answer = self.ask_about_unsaved()
        return self.save() if answer == Button.Save else answer == Button.Discard

    def ask_about_unsaved(self) -> QMessageBox.StandardButton:
        question = _("This project has changes that are not saved. Save them first?")
        buttons = Button.Save | Button.Discard | Button.Cancel
        box = QMessageBox(QMessageBox.Icon.Question, _("Unsaved work"), question, buttons, self._window)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for kind, text in {
            Button.Save: _("Save"),
            Button.Discard: _("Do not save"),
            Button.Cancel: _("Cancel"),
        }.items():
            box.button(kind).setText(text)
        box.setDefaultButton(Button.Save)
        return Button(box.exec())

    def offer_recovery(self) -> None:
        if found := self.autosave.left_behind():
            when = datetime.fromtimestamp(found[0].stat().st_mtime).strftime("%Y-%m-%d %H:%M")
            message = _("Malaria Planner did not close properly. Your unsaved work from {when} was kept.")
            actions = {_("Recover it"): lambda: self.recover(found[0]), _("Delete it"): lambda: self._drop(found[0])}
            self._context.notify(message.format(when=when), actions=actions, holds=always)

    def recover(self, path: Path) -> None:
        project = self._read(path)
        if project is not None and self.may_discard():
            self._session.start(project, saved=False)
            self.autosave.adopt(path)
            back = _("Your work is back. Save it to keep it.")
            self._context.notify(back, actions={_("Save…"): self.save_as}, holds=lambda: self._session.unsaved)

    def _drop(self, path: Path) -> None:
        discard(path)
        self.offer_recovery()

    def _read(self, path: Path) -> Project | None:
        try:
            return open_project(path)
        except PlannerError as error:
            self._context.notify(str(error), problem=True)
            return None
