"""What every page is given: the open project, the workers, and the window's services."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from os.path import lexists
from pathlib import Path

from PySide6.QtCore import QObject, QStandardPaths, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from malaria_planner.app.project import Project
from malaria_planner.app.project.session import Session
from malaria_planner.app.runtime.preferences import load_preferences, save_preferences
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.ui.jobs import Jobs


def always() -> bool:
    return True


@dataclass(frozen=True)
class Notice:
    """A line above the page. It goes at the next edit or change of page, unless `holds` says that it still matters."""

    text: str
    problem: bool = False
    actions: Mapping[str, Callable[[], object]] = field(default_factory=dict)
    holds: Callable[[], bool] | None = None


class Context(QObject):
    project_changed = Signal()
    theme_changed = Signal()
    page_wanted = Signal(str)
    topic_wanted = Signal(str)
    files_wanted = Signal(list)  # paths to open, as if they were dropped on the window
    noticed = Signal(object)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.session = Session()
        self.jobs = Jobs(self)
        self.session.listen(self.project_changed.emit)

    @property
    def project(self) -> Project:
        return self.session.project

    def edit(self, project: Project, label: str, merge: str = "") -> None:
        """`label` follows "Undo" in the menu. Edits in a row with the same `merge` are undone together."""
        self.session.edit(project, label, merge)

    def choose_area(self, area: str) -> None:
        """For every page. A name that is no area of the data changes nothing."""
        if area != self.project.area and area in self.project.cases.areas:
            self.edit(replace(self.project, area=area, preset="", overrides={}), _("choice of area"), "area")

    def go_to(self, page: str, topic: str = "") -> None:
        """By its name in the list of pages. A page that knows the `topic` turns to it."""
        self.page_wanted.emit(page)
        self.topic_wanted.emit(topic)

    def notify(
        self,
        text: str,
        problem: bool = False,
        actions: Mapping[str, Callable[[], object]] | None = None,
        holds: Callable[[], bool] | None = None,
    ) -> None:
        self.noticed.emit(Notice(text, problem, actions or {}, holds))

    def save_file(self, path: Path, write: Callable[[Progress], object], elsewhere: Callable[[], object]) -> None:
        """Writes a small export in a worker, says so, and offers a way to retry if that fails."""

        def failed(error: PlannerError) -> None:
            again = {_("Try again"): lambda: self.save_file(path, write, elsewhere), _("Save elsewhere…"): elsewhere}
            self.notify(str(error), problem=True, actions=again, holds=always)

        saved = _("Saved {file}.").format(file=path)
        self.jobs.run(self.jobs.spare_lane("export"), self, write, lambda _result: self.notify(saved), failed)

    def ask_open_paths(self, title: str, filters: str) -> list[Path]:
        names, _chosen = QFileDialog.getOpenFileNames(self._window, title, str(self._folder()), filters)
        return [self._remembered(Path(name)) for name in names]

    def ask_open_path(self, title: str, filters: str) -> Path | None:
        name, _chosen = QFileDialog.getOpenFileName(self._window, title, str(self._folder()), filters)
        return self._remembered(Path(name)) if name else None

    def ask_save_path(self, title: str, name: str, kinds: Mapping[str, str]) -> Path | None:
        """`kinds` gives a description for each ending, such as ".pdf". The path has one of these endings."""
        filters = {f"{description} (*{ending})": ending for ending, description in kinds.items()}
        ending = next(iter(kinds))
        while True:
            suggested = str(self._folder() / (name if name.lower().endswith(ending) else name + ending))
            typed, chosen = QFileDialog.getSaveFileName(self._window, title, suggested, ";;".join(filters))
            if not typed:
                return None
            path, ending = self._remembered(Path(typed)), filters.get(chosen, ending)
            if path.suffix.lower() in kinds:
                return path
            name = path.name + ending
            # The dialog has not asked about replacing a file of the completed name, so it is shown again.
            if not lexists(path.with_name(name)):
                return path.with_name(name)

    def ask_folder(self, title: str) -> Path | None:
        name = QFileDialog.getExistingDirectory(self._window, title, str(self._folder()))
        return Path(name) if name else None

    def _folder(self) -> Path:
        last = load_preferences().folder
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        return next((Path(name) for name in (last, documents) if name and Path(name).is_dir()), Path.home())

    def _remembered(self, path: Path) -> Path:
        save_preferences(replace(load_preferences(), folder=str(path.parent)))
        return path
