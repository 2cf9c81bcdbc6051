"""Which fits the user has been shown, so that Calibrate never asks for one that another page already rests on."""

from collections import deque

from PySide6.QtCore import QObject, Signal

from malaria_planner.app.project import Project

_MOST_KEPT = 50


class KnownFits(QObject):
    added = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.projects: deque[Project] = deque(maxlen=_MOST_KEPT)

    def add(self, fitted: Project) -> None:
        self.projects.appendleft(fitted)
        self.added.emit()
