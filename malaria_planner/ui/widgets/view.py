"""The base of pages and tabs, and tabs that are built when first shown."""

from collections.abc import Callable, Mapping

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from malaria_planner.app.project import Project
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import column


class View(QWidget):
    """Follows the project while it is visible, and catches up when it is shown."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context = context
        self._followed: Project | None = None
        context.project_changed.connect(self._catch_up)

    def follow(self, project: Project) -> None:
        """Shows this project. It must be quick, and must not edit it."""
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._catch_up()

    def _catch_up(self) -> None:
        if self.isVisible() and self._followed is not self.context.project:
            self._followed = self.context.project
            self.follow(self._followed)


class Lazy(QWidget):
    """Builds its content when first shown or asked for, so that the window opens quickly."""

    def __init__(self, build: Callable[[], QWidget]) -> None:
        super().__init__()
        self._build = build
        self._content: QWidget | None = None
        self._layout = column()
        self.setLayout(self._layout)

    @property
    def content(self) -> QWidget:
        if self._content is None:
            self._content = self._build()
            self._layout.addWidget(self._content)
            self._content.show()
        return self._content

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.content.show()


class Tabs(QTabWidget):
    def __init__(self, builders: Mapping[str, Callable[[], QWidget]]) -> None:
        """By title."""
        super().__init__()
        for title, build in builders.items():
            self.addTab(Lazy(build), title)

    def open(self, index: int) -> QWidget:
        self.setCurrentIndex(index)
        tab = self.widget(index)
        assert isinstance(tab, Lazy)
        return tab.content
