import gc
import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from malaria_planner.app.runtime.memo import forget_all
from malaria_planner.ui.shell.window import MainWindow


@pytest.fixture
def window(qapp, private_user_folder):
    """The real window, shown. The test fails if a worker thread outlives it."""
    forget_all()  # Calibrate would show a fit that an earlier test made
    made = MainWindow()
    made.resize(1366, 728)
    made.show()
    yield made
    made.shut_down()
    made.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    assert not [thread.name for thread in threading.enumerate() if thread.name.startswith("planner")]


@pytest.fixture
def settle(window, qtbot):
    """Waits until no worker has a result to come."""

    def wait(quiet_ms=1):
        """Some views start their work only after a pause, which `quiet_ms` can outlast."""
        qtbot.wait(quiet_ms)
        while window.context.jobs.busy():
            qtbot.waitUntil(lambda: not window.context.jobs.busy(), timeout=300_000)
            qtbot.wait(quiet_ms)

    return wait
