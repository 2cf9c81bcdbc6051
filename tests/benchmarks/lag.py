"""How late a 10 ms timer fires while the window works, beside the idle window."""

import tempfile
import time
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt, QTimer

from tests.benchmarks.harness import finish, open_window, wait
from tests.benchmarks.made_up import line_list
from tests.benchmarks.results import report
from tests.projects import example_project

TICK_MS = 10


def lag_during(work):
    """How late each tick was."""
    ticks = [time.perf_counter()]
    timer = QTimer(interval=TICK_MS, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    work()
    timer.stop()
    return np.maximum(1000 * np.diff(ticks) - TICK_MS, 0)


def main():
    folder, window = Path(tempfile.mkdtemp()), open_window()
    cases = line_list(folder / "line list.csv", 200_000)
    idle = np.percentile(lag_during(lambda: wait(3)), 99)

    def measure(what, start, times=1, reset=lambda: None):
        late = []
        for _time in range(times):
            reset()
            finish(window)
            late += list(lag_during(lambda: (start(), finish(window))))
        lag, worst = np.percentile(late, 99), max(late)
        ours = f"{lag:.0f} ms (worst {worst:.0f})"
        more = f"{lag - idle:.0f} ms more"
        report(f"Lag during {what}, 99th percentile", ours, f"{idle:.0f} ms", more, "under 50 ms", lag - idle < 50)

    def fit_every_area():
        for area in window.context.project.cases.areas:
            window.header.area.choose(area)
            page.calibrate()
            finish(window)

    window.context.edit(example_project("province"), "example")
    page = window.show_page("calibrate")
    measure("fits", fit_every_area)
    window.context.edit(example_project("eswatini"), "example")
    exporter = window.page("report")
    measure("a PDF export", lambda: exporter.export_to(folder / "report.pdf"))
    importer = window.show_page("data")
    # One import lasts about 200 ticks, too few for a 99th percentile.
    measure("an import of 200,000 rows", lambda: importer.import_files([cases]), 5, importer.cancel_import)
    window.shut_down()


if __name__ == "__main__":
    main()
