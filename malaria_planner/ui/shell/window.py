"""The main window."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QIcon
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from malaria_planner.app.project.storage import is_project
from malaria_planner.app.runtime.preferences import ThemeChoice, load_preferences, save_preferences
from malaria_planner.base.language import _
from malaria_planner.base.version import VERSION
from malaria_planner.io.boundaries.kinds import boundary_files, is_boundary_file
from malaria_planner.ui.context import Context
from malaria_planner.ui.shell.header import Header
from malaria_planner.ui.shell.menus import Menus
from malaria_planner.ui.shell.notice_bar import NoticeBar
from malaria_planner.ui.shell.page_list import PageList
from malaria_planner.ui.shell.pages import PAGES
from malaria_planner.ui.shell.project_files import ProjectFiles
from malaria_planner.ui.shell.tab_order import move_focus
from malaria_planner.ui.theme import apply_theme
from malaria_planner.ui.widgets.basics import column, holding, quiet_button, row
from malaria_planner.ui.widgets.view import Lazy

NAME = "Malaria Planner"
_PAGE_NAMES = [page.name for page in PAGES]


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        apply_theme(load_preferences().theme)
        super().__init__()
        self.setWindowIcon(QIcon(str(Path(__file__).parent.parent / "icon.png")))
        self.setAcceptDrops(True)
        self.context = Context(self)
        self.files = ProjectFiles(self, self.context, lambda: self.notices.notice)
        self.manual: Any = None
        self._lay_out()
        self.menus = Menus(self.menuBar(), self)
        self.context.noticed.connect(self.notices.show_notice)
        self.context.project_changed.connect(self.notices.drop_outdated)
        self._stack.currentChanged.connect(self.notices.leave_page)
        self.context.files_wanted.connect(self.open_paths)
        self.context.page_wanted.connect(self.show_page)
        self.context.project_changed.connect(self._follow)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        self._follow()

    def page(self, name: str) -> Any:
        """Builds the page if need be, without showing it."""
        return self._pages[_PAGE_NAMES.index(name)].content

    def show_page(self, name: str) -> Any:
        with QSignalBlocker(self.sidebar):
            self.sidebar.setCurrentRow(_PAGE_NAMES.index(name))
        self._stack.setCurrentIndex(_PAGE_NAMES.index(name))
        self.header.show_model(PAGES[self._stack.currentIndex()].has_model)
        return self.page(name)

    def open_paths(self, paths: Sequence[Path]) -> None:
        """A project, data files, a boundary file, or any of these together."""
        projects, maps = [path for path in paths if is_project(path)], boundary_files(paths)
        data = [path for path in paths if not is_project(path) and not is_boundary_file(path)]
        if len(projects) > 1:
            self.context.notify(_("Open one project at a time."), problem=True)
        elif len(maps) > 1:
            self.context.notify(_("Open one boundary file at a time."), problem=True)
        elif all(self.files.open(path) for path in projects):
            if data:
                self.show_page("data").import_files(data)
            if maps:
                is_wanted_now = self.context.project.cases.rows and not data
                (self.show_page if is_wanted_now else self.page)("province").load_map(maps[0])

    def choose_data_files(self) -> None:
        self.show_page("data").choose_files()

    def choose_map_file(self) -> None:
        self.show_page("province").choose_map()

    def choose_theme(self, choice: ThemeChoice) -> None:
        save_preferences(replace(load_preferences(), theme=choice))
        apply_theme(choice)
        self.context.theme_changed.emit()

    def show_help(self, page: str = "") -> None:
        from malaria_planner.ui.shell.manual import Manual

        self.manual = self.manual or Manual(self)
        self.manual.open_page(page or PAGES[self._stack.currentIndex()].manual)

    def show_about(self) -> None:
        about = _("{name} {version}. It works offline: your data never leave this computer.")
        self.context.notify(about.format(name=NAME, version=VERSION))

    def focusNextPrevChild(self, forward: bool) -> bool:
        return move_focus(self.centralWidget() or self, forward) or super().focusNextPrevChild(forward)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.open_paths([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        if focused := self.focusWidget():
            focused.clearFocus()  # so that a value still being typed counts as a change
        if self.files.may_discard():
            self.shut_down()
        else:
            event.ignore()

    def shut_down(self) -> None:
        """Cancels and joins the workers, without asking about unsaved work."""
        self.context.jobs.close()
        self.files.autosave.close()
        self.hide()
        if self.manual:
            self.manual.close()

    def _lay_out(self) -> None:
        self.sidebar = PageList()
        self.sidebar.currentRowChanged.connect(lambda index: self.show_page(_PAGE_NAMES[max(index, 0)]))
        links = column(quiet_button(_("Save project"), self.files.save), quiet_button(_("Help (F1)"), self.show_help))
        links.setContentsMargins(8, 0, 8, 10)
        side = holding(column((self.sidebar, 1), links), "panel")
        side.setContentsMargins(0, 44, 0, 0)
        side.setFixedWidth(max(118, links.sizeHint().width()))
        self.header, self.notices, self._stack = Header(self.context), NoticeBar(), QStackedWidget()
        self._pages = [Lazy(partial(page.build, self.context)) for page in PAGES]
        for page in self._pages:
            self._stack.addWidget(page)
        self._stack.setMinimumSize(640, 340)  # small screens at high scaling win over the pages' wishes
        body = QWidget()
        body.setLayout(row(side, (column(self.header, self.notices, (self._stack, 1), spacing=0), 1), spacing=0))
        self.setCentralWidget(body)

    def _follow(self) -> None:
        session = self.context.session
        name = session.path.stem.replace("[*]", "[*][*]") if session.path else _("Untitled")
        self.setWindowTitle(f"{name}[*] – {NAME}")
        if self.isWindowModified() != session.unsaved:
            self.setWindowModified(session.unsaved)
        self.menus.follow()

    def _apply_theme(self) -> None:
        apply_theme(load_preferences().theme)
        self.context.theme_changed.emit()
