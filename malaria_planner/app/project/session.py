"""The open project, with undo. Used from one thread only: workers are handed frozen projects."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from malaria_planner.app.project.project import Project
from malaria_planner.io.project_file import Original

_MOST_UNDOS = 200


@dataclass(frozen=True)
class _Step:
    project: Project
    label: str


class Session:
    def __init__(self) -> None:
        self.project = Project()
        self.path: Path | None = None
        self._fingerprint = ""  # of the file at `path`, as it was last opened or saved
        self._saved: Project | None = self.project
        self._undo: deque[_Step] = deque(maxlen=_MOST_UNDOS)
        self._redo: list[_Step] = []
        self._merging = ""
        self._listeners: list[Callable[[], None]] = []

    def listen(self, listener: Callable[[], None]) -> None:
        self._listeners.append(listener)

    def edit(self, project: Project, label: str, merge: str = "") -> None:
        """Edits in a row with the same `merge`, such as one slider's moves, are undone together."""
        if project == self.project:
            return
        if not merge or merge != self._merging:
            self._undo.append(_Step(self.project, label))
        self._redo.clear()
        self._become(project, merge)

    def undo(self) -> None:
        if self._undo:
            step = self._undo.pop()
            self._redo.append(_Step(self.project, step.label))
            self._become(step.project)

    def redo(self) -> None:
        if self._redo:
            step = self._redo.pop()
            self._undo.append(_Step(self.project, step.label))
            self._become(step.project)

    @property
    def undo_label(self) -> str:
        return self._undo[-1].label if self._undo else ""

    @property
    def redo_label(self) -> str:
        return self._redo[-1].label if self._redo else ""

    @property
    def unsaved(self) -> bool:
        return self.project != self._saved

    @property
    def original(self) -> Original | None:
        return Original(str(self.path.absolute()), self._fingerprint) if self.path and self._fingerprint else None

    def start(self, project: Project, path: Path | None = None, saved: bool = True, fingerprint: str = "") -> None:
        """Replaces the open project, and forgets its history."""
        self.path, self._saved = path, project if saved else None
        self._fingerprint = fingerprint
        self._undo.clear()
        self._redo.clear()
        self._become(project)

    def mark_saved(self, project: Project, path: Path, fingerprint: str = "") -> None:
        self.path, self._saved, self._fingerprint = path, project, fingerprint
        self._become(self.project)

    def _become(self, project: Project, merging: str = "") -> None:
        self.project, self._merging = project, merging
        for listener in tuple(self._listeners):
            listener()
