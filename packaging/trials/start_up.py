"""Times the opening of the window, built against from source. Needs a screen, dist/, and one run of run.py."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from environment import python_in
from launcher import FOLDER
from product import DIST, NAME

RUNS = 11
MOST_TIMES_SLOWER = 1.5


def seconds(command: list[str]) -> float:
    with tempfile.TemporaryDirectory() as home:
        variables = {**os.environ, "MALARIA_PLANNER_HOME": home, "MALARIA_PLANNER_QUIT_WHEN_READY": "1"}
        start = time.perf_counter()
        subprocess.run(command, env=variables, check=True)
        return time.perf_counter() - start


def main() -> int:
    commands = [str(python_in(FOLDER)), "-m", "malaria_planner"], [str(DIST / NAME / NAME)]
    # In turns, so that a busy moment falls on both. The first pair only warms the caches.
    pairs = [[seconds(command) for command in commands] for _run in range(RUNS + 1)][1:]
    source, built = map(statistics.median, zip(*pairs, strict=True))
    print(f"From source {source:.2f} s, built {built:.2f} s: {built / source:.2f} times (medians of {RUNS}).")
    return int(built / source > MOST_TIMES_SLOWER)


if __name__ == "__main__":
    sys.exit(main())
