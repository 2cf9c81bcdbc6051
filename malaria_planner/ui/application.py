"""Starting the window."""

import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QLibraryInfo, QLocale, QTimer, QTranslator
from PySide6.QtWidgets import QApplication

from malaria_planner.app.runtime.log import explain_unexpected
from malaria_planner.base.catalogues import ENGLISH
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, current_language
from malaria_planner.ui.context import always
from malaria_planner.ui.shell.window import NAME, MainWindow

_USUAL_SIZE = (1360, 820)


def application() -> QApplication:
    existing = QApplication.instance()
    made = existing if isinstance(existing, QApplication) else QApplication([NAME])
    if made is not existing:
        _translate_qt(made)
    made.setApplicationName(NAME)
    made.setDesktopFileName("malaria-planner")
    return made


def _translate_qt(qt: QApplication) -> None:
    """Qt has its own translations of its dialogs and menus. Its only Portuguese one is Brazil's."""
    folder, translator = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath), QTranslator(qt)
    if current_language() != ENGLISH and translator.load(QLocale(current_language()), "qtbase", "_", folder):
        qt.installTranslator(translator)


def run_window(paths: Sequence[Path]) -> int:
    qt = application()
    window = MainWindow()
    report_errors_in(window)
    screen = window.screen().availableGeometry()
    window.resize(min(_USUAL_SIZE[0], screen.width()), min(_USUAL_SIZE[1], screen.height()))
    if screen.height() <= _USUAL_SIZE[1]:
        window.showMaximized()
    else:
        window.show()

    def ready() -> None:
        gc.freeze()  # what was loaded so far lives for good, and need never be searched for garbage
        window.open_paths(paths)
        window.files.offer_recovery()
        if os.environ.get("MALARIA_PLANNER_QUIT_WHEN_READY"):
            window.repaint()
            qt.exit()

    QTimer.singleShot(0, ready)
    status = qt.exec()
    window.shut_down()
    return status


def report_errors_in(window: MainWindow) -> None:
    """An error that nothing caught becomes a calm message, and the window carries on."""

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, KeyboardInterrupt):
            window.close()
        elif isinstance(error, PlannerError):
            window.context.notify(str(error), problem=True)
        else:
            window.context.notify(
                explain_unexpected(error), problem=True, actions={_("Save project"): window.files.save}, holds=always
            )

    sys.excepthook = report
