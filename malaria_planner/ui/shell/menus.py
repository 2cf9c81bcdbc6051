"""The menu bar."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from malaria_planner.app.runtime.preferences import ThemeChoice, load_preferences
from malaria_planner.base.language import _
from malaria_planner.ui.context import Context
from malaria_planner.ui.shell.language_menu import LanguageMenu
from malaria_planner.ui.shell.pages import PAGES
from malaria_planner.ui.shell.project_files import ProjectFiles
from malaria_planner.ui.widgets.basics import no_mnemonic

_THEMES: dict[ThemeChoice, str] = {"system": _("Theme as the &system"), "light": _("&Light"), "dark": _("&Dark")}


class WindowActions(Protocol):
    """What the menus may ask of the window."""

    context: Context
    files: ProjectFiles

    def choose_data_files(self) -> None: ...
    def choose_map_file(self) -> None: ...
    def show_page(self, name: str) -> object: ...
    def choose_theme(self, choice: ThemeChoice) -> None: ...
    def show_help(self, page: str = "") -> None: ...
    def show_about(self) -> None: ...
    def close(self) -> bool: ...


class Menus:
    def __init__(self, bar: QMenuBar, window: WindowActions) -> None:
        self._window, session, files = window, window.context.session, window.files
        menu = bar.addMenu(_("&File"))
        _add(menu, _("&New project"), files.new, "Ctrl+N")
        _add(menu, _("&Open project…"), files.choose_and_open, "Ctrl+O")
        self.recent = menu.addMenu(_("Open &recent"))
        self.recent.aboutToShow.connect(self._list_recent)
        _add(menu, _("&Import data…"), window.choose_data_files, "Ctrl+I")
        _add(menu, _("Open a &boundary file…"), window.choose_map_file)
        menu.addSeparator()
        _add(menu, _("&Save project"), files.save, "Ctrl+S")
        _add(menu, _("Save project &as…"), files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        _add(menu, _("&Quit"), window.close, "Ctrl+Q")

        menu = bar.addMenu(_("&Edit"))
        self.undo = _add(menu, "", session.undo, "Ctrl+Z")
        self.redo = _add(menu, "", session.redo, "Ctrl+Y", "Ctrl+Shift+Z")

        menu = bar.addMenu(_("&View"))
        for number, page in enumerate(PAGES, 1):
            _add(menu, page.title, partial(window.show_page, page.name), f"Ctrl+{number}")
        menu.addSeparator()
        themes, chosen = QActionGroup(menu), load_preferences().theme
        for choice, text in _THEMES.items():
            action = themes.addAction(_add(menu, text, partial(window.choose_theme, choice)))
            action.setCheckable(True)
            action.setChecked(choice == chosen)

        self.language = LanguageMenu(bar.addMenu(_("&Language")), window.context, window.close)

        menu = bar.addMenu(_("&Help"))
        _add(menu, _("&Help on this page"), window.show_help, "F1")
        _add(menu, _("Ten-minute &tutorial"), partial(window.show_help, "tutorial.md"))
        _add(menu, _("&Glossary"), partial(window.show_help, "glossary.md"))
        _add(menu, _("&About"), window.show_about)

    def follow(self) -> None:
        session = self._window.context.session
        for action, bare, named, label in (
            # Translators: {edit} names the last change, such as "choice of area".
            (self.undo, _("&Undo"), _("&Undo: {edit}"), session.undo_label),
            (self.redo, _("&Redo"), _("&Redo: {edit}"), session.redo_label),
        ):
            action.setText(named.format(edit=no_mnemonic(label)) if label else bare)
            action.setEnabled(bool(label))

    def _list_recent(self) -> None:
        self.recent.clear()
        for name in load_preferences().recent:
            _add(self.recent, no_mnemonic(name), partial(self._window.files.open, Path(name)))
        if self.recent.isEmpty():
            self.recent.addAction(_("No projects yet")).setEnabled(False)


def _add(menu: QMenu, text: str, act: Callable[[], object], *keys: str) -> QAction:
    action = menu.addAction(text)
    action.setShortcuts([QKeySequence(key) for key in keys])
    action.triggered.connect(lambda: act())
    return action
