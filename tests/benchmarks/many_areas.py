"""The memory and the time that 300 made-up areas take."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from tests.benchmarks.made_up import areas_file
from tests.benchmarks.results import report

AREAS = 300


def megabytes_of_each(process):
    sizes = []
    with contextlib.suppress(psutil.Error):
        for one in (process, *process.children(recursive=True)):
            sizes.append(one.memory_info().rss / 1e6)
    return sizes


def measure(what, folder, *words):
    variables = os.environ | {"MALARIA_PLANNER_HOME": str(folder)}
    began, largest, together = time.perf_counter(), 0.0, 0.0
    process = psutil.Popen([sys.executable, "-m", "malaria_planner", *words], env=variables, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        sizes = megabytes_of_each(process)
        largest, together = max([largest, *sizes]), max(together, sum(sizes))
        time.sleep(0.1)
    assert process.returncode == 0
    report(
        f"Memory for {AREAS} areas: {what}",
        f"{largest:.0f} MB in one process, {together:.0f} MB in all",
        "",
        f"{time.perf_counter() - began:.0f} s",
        "under 500 MB and 1 GB",
        largest < 500 and together < 1000,
    )


def main(folder):
    data = (areas_file(folder / "areas.csv", AREAS), "--all-areas", "--today", "spraying=0.2")
    measure("fits, a budget and a report", folder, "report", *data, "--out", folder / "report.pdf")
    measure("a plan, from stored fits", folder, "plan", *data)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
