"""What the benchmarks share: the real window, and waiting for it."""

import os
import tempfile

from PySide6.QtCore import QEventLoop, QTimer

from malaria_planner.ui.application import MainWindow, application


def open_window():
    os.environ["MALARIA_PLANNER_HOME"] = tempfile.mkdtemp(prefix="benchmark")
    application()
    window = MainWindow()
    window.setGeometry(0, 0, 1366, 728)
    window.show()
    return window


def finish(window):
    """Runs the event loop until no worker has a result to come and all that follows is on the screen."""
    qt = application()
    qt.processEvents()
    while window.context.jobs.busy():
        qt.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    repaint()


def repaint():
    """A changed scene asks for a repaint in one pass of the event loop, and gets it in a later one."""
    qt = application()
    for _ in range(3):
        qt.processEvents()
    qt.sync()


def wait(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(seconds * 1000), loop.quit)
    loop.exec()
