"""Large inputs beside a tenth of each. Memory is the peak that the work itself allocates, in a run of its own."""

import os
import tempfile
import tracemalloc
from pathlib import Path

import malaria_planner
from malaria_planner.app.runtime.memo import forget_all
from tests.benchmarks.made_up import areas_file, line_list
from tests.benchmarks.results import milliseconds, report


def afresh(*command):
    """With nothing remembered or stored, and all the work in this process, where its memory is seen."""
    forget_all()
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(MALARIA_PLANNER_HOME=home, MALARIA_PLANNER_CORES="1")
        malaria_planner.run(*command)


def cost(*command):
    timings = []
    while len(timings) < 3 and sum(timings) < 20_000:
        timings.append(milliseconds(lambda: afresh(*command)))
    seconds = min(timings) / 1000
    tracemalloc.start()
    afresh(*command)
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return seconds, megabytes


def compare(what, make, size, command, *options):
    folder = Path(tempfile.mkdtemp())
    tenth, whole = (cost(command, make(folder / f"{n}.csv", n), *options) for n in (size // 10, size))
    time, memory = whole[0] / tenth[0], whole[1] / tenth[1]
    ours, beside = (f"{seconds:.2f} s, {megabytes:.1f} MB" for seconds, megabytes in (whole, tenth))
    report(what, ours, beside, f"{time:.1f}× and {memory:.1f}×", "12×", max(time, memory) <= 12)


if __name__ == "__main__":
    compare("Reading 520 areas", areas_file, 520, "read")
    compare("Reading and calibrating 520 areas", areas_file, 520, "calibrate", "--all-areas")
    compare("Reading a line list of 200,000 rows", line_list, 200_000, "read")
