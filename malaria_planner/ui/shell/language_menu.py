"""The menu that chooses the window's language and the way numbers are written."""

import os
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QProcess
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu

from malaria_planner.app.runtime.preferences import load_preferences, save_preferences
from malaria_planner.base.language import LANGUAGE_VARIABLE, _, language_names
from malaria_planner.base.region import REGION_VARIABLE
from malaria_planner.ui.context import Context

_REGIONS = {"en_GB": "1,234.5", "pt_MZ": "1\N{NO-BREAK SPACE}234,5", "pt_BR": "1.234,5"}


class LanguageMenu:
    def __init__(self, menu: QMenu, context: Context, close: Callable[[], bool]) -> None:
        self._menu, self._context, self._close = menu, context, close
        menu.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        if self._menu.isEmpty():
            self._add_choices(self._menu, "language", language_names())
            self._menu.addSeparator()
            self._add_choices(self._menu.addMenu(_("&Numbers")), "region", _REGIONS)

    def _add_choices(self, menu: QMenu, setting: str, names: dict[str, str]) -> None:
        group, chosen = QActionGroup(menu), getattr(load_preferences(), setting)
        for key, name in {"": _("As the &system"), **names}.items():
            action = group.addAction(menu.addAction(name, partial(self._choose, **{setting: key})))
            action.setCheckable(True)
            action.setChecked(key == chosen)

    def _choose(self, **choice: Any) -> None:
        save_preferences(replace(load_preferences(), **choice))
        text = _("The change takes effect when the program starts again.")
        self._context.notify(text, actions={_("Start again now"): self._start_again})

    def _start_again(self) -> None:
        """Closing asks about unsaved work, and the project is then opened again."""
        if self._close():
            for settled in (LANGUAGE_VARIABLE, REGION_VARIABLE):
                os.environ.pop(settled, None)
            os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # or the built program takes the new one for its child
            start = [] if getattr(sys, "frozen", False) else ["-m", "malaria_planner"]
            path = self._context.session.path
            QProcess.startDetached(sys.executable, [*start, *([str(path)] if path else [])])
