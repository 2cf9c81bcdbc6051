"""From starting the process to a usable window, beside the libraries and an empty window."""

import os
import subprocess
import sys
import tempfile
from statistics import median

from tests.benchmarks.results import milliseconds, report

EMPTY_WINDOW = """
import pyqtgraph, scipy.integrate
from PySide6 import QtCore, QtWidgets
qt = QtWidgets.QApplication([])
window = QtWidgets.QMainWindow()
window.resize(1366, 728)
window.show()
QtCore.QTimer.singleShot(0, lambda: (window.repaint(), qt.exit()))
qt.exec()
"""

if __name__ == "__main__":
    variables = os.environ | {"MALARIA_PLANNER_QUIT_WHEN_READY": "1", "MALARIA_PLANNER_HOME": tempfile.mkdtemp()}

    def start(*arguments):
        return milliseconds(lambda: subprocess.run([sys.executable, *arguments], env=variables, check=True))

    pairs = [(start("-m", "malaria_planner"), start("-c", EMPTY_WINDOW)) for _ in range(9)]
    ours, empty = map(median, zip(*pairs, strict=True))
    ratio = ours / empty
    report("Start to a usable window", f"{ours:.0f} ms", f"{empty:.0f} ms", f"{ratio:.2f}×", "1.5×", ratio <= 1.5)
