"""New, open, save and recover. Unsaved work is never dropped without asking."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from malaria_planner.app.project import Project
from malaria_planner.app.project.storage import Opened, free_path, open_project_file, save_project
from malaria_planner.app.runtime.preferences import remember_project
from malaria_planner.base.dates import date_and_time
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.charts.files import safe_file_name
from malaria_planner.io.project_file import SUFFIX, ChangedElsewhere
from malaria_planner.ui.context import Context, Notice, always
from malaria_planner.ui.shell.autosave import Autosave, discard

Button = QMessageBox.StandardButton


class ProjectFiles(QObject):
    def __init__(self, window: QWidget, context: Context, shown: Callable[[], Notice | None]) -> None:
        super().__init__(window)
        self._shown = shown
        self._window, self._context, self._session = window, context, context.session
        self.autosave = Autosave(context)

    def new(self) -> None:
        if self.may_discard():
            self._session.start(Project())
            self._context.go_to("data")

    def choose_and_open(self) -> None:
        kinds = _("Malaria Planner projects ({endings})").format(endings=f"*{SUFFIX}")
        if path := self._context.ask_open_path(_("Open a project"), kinds):
            self.open(path)

    def open(self, path: Path) -> bool:
        opened = self._read(path)
        before = self._session.original
        if opened is None or not self.may_discard():
            return False
        if self._session.original != before:  # saving, just now, may have rewritten this very file
            opened = self._read(path) or opened
        self._session.start(opened.project, path, fingerprint=opened.fingerprint)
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
            saved = save_project(project, path, self._session.original)
        except ChangedElsewhere as error:
            other = free_path(path)
            advice = _("To keep both versions, save yours as {file}.").format(file=other.name)
            both = {_("Keep both"): lambda: self.save_to(free_path(path)), _("Save elsewhere…"): self.save_as}
            self._context.notify(f"{error} {advice}", problem=True, actions=both, holds=lambda: self._session.unsaved)
            return False
        except PlannerError as error:
            again = {_("Try again"): lambda: self.save_to(path), _("Save elsewhere…"): self.save_as}
            self._context.notify(str(error), problem=True, actions=again, holds=lambda: self._session.unsaved)
            return False
        self._session.mark_saved(project, saved.path, saved.fingerprint)
        remember_project(saved.path)
        self._context.notify(saved.warning or _("Saved {file}.").format(file=saved.path), problem=bool(saved.warning))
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
        """A problem that has just been shown, such as a damaged project, stays in view before the offer."""
        if found := self.autosave.left_behind():
            when = date_and_time(datetime.fromtimestamp(found[0].stat().st_mtime))
            offer = _("Malaria Planner did not close properly. Your unsaved work from {when} was kept.")
            actions = {
                _("Recover it"): lambda: self.recover(found[0]),
                _("Delete it"): lambda: self._drop(found[0]),
            }
            shown = self._shown()
            problem = f"{shown.text}\n" if shown and shown.problem and not shown.actions else ""
            self._context.notify(problem + offer.format(when=when), bool(problem), actions=actions, holds=always)

    def recover(self, path: Path) -> None:
        opened = self._read(path)
        if opened is not None and self.may_discard():
            home = opened.copy_of
            self._session.start(
                opened.project, Path(home.path) if home else None, False, home.fingerprint if home else ""
            )
            self.autosave.adopt(path)
            actions = {_("Save") if home else _("Save…"): self.save}
            back = _("Your work is back. Save it to keep it.")
            self._context.notify(back, actions=actions, holds=lambda: self._session.unsaved)

    def _drop(self, path: Path) -> None:
        discard(path)
        self.offer_recovery()

    def _read(self, path: Path) -> Opened | None:
        try:
            return open_project_file(path)
        except PlannerError as error:
            self._context.notify(str(error), problem=True)
            return None
