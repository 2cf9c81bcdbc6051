"""Runs the benchmarks named, or the usual ones, each in a process of its own."""

import os
import shutil
import subprocess
import sys
import tempfile

from malaria_planner.app.runtime.cores.one_thread import ONE_THREAD

USUAL = [
    *("release1", "slider", "batch", "many_areas", "budget", "maps"),
    *("lag", "startup", "scaling", "storage", "memory"),
]
ON_REQUEST = ["calibration", "calibration_constants", "calibration_release1", "plan", "report"]


def screen():
    """What to put before a command so that it has a screen."""
    if sys.platform != "linux":
        return []
    if shutil.which("xvfb-run"):
        return ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24", "env", "QT_QPA_PLATFORM=xcb"]
    if not os.environ.get("DISPLAY"):
        sys.exit("The benchmarks need a screen. Install Xvfb (the package xvfb), and run them again.")
    return []


def run(name):
    """With a user folder of its own, so that it finds no stored fits and leaves none."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        variables = os.environ | ONE_THREAD | {"MALARIA_PLANNER_HOME": home}
        return subprocess.call([*screen(), sys.executable, "-m", f"tests.benchmarks.{name}"], env=variables)


def main(names):
    if not set(names) <= {*USUAL, *ON_REQUEST}:
        sys.exit(f"Choose from: {', '.join(USUAL + ON_REQUEST)}")
    if set(names) <= set(USUAL):
        print("| What | Ours | Beside | Result | Target | Met |\n" + "| --- " * 6 + "|", flush=True)
    return max(abs(run(name)) for name in names)


sys.exit(main(sys.argv[1:] or USUAL))
