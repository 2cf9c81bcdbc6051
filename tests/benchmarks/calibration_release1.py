"""Release 1's scores on the same area-years, through its `backtest` command. Give the folder of calibration_sets.py."""

import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from tests.benchmarks.calibration_sets import el_oro_areas, print_scores, scores, state_areas, who_areas
from tests.benchmarks.release1 import unpack_release_1


def score(program, areas, files, *flags):
    command = [sys.executable, "-m", "malaria_planner", "backtest", *files, *flags, "--json"]
    forecasts = json.loads(subprocess.check_output(command, cwd=program))["forecasts"]
    row_of = {(area.inputs.area, area.record.years[at].year): row for area in areas for at, row in area.scored.items()}
    by_row = defaultdict(list)
    for one in forecasts:
        if row := row_of.get((one["area"], one["year"])):
            by_row[row].append(scores(one["observed"], one["median"], one["low"], one["high"]))
    print_scores("Release 1", by_row)


if __name__ == "__main__":
    data = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        old = unpack_release_1(Path(folder))
        score(old, who_areas(data), sorted(data.glob("wmr*.xlsx")))
        score(old, el_oro_areas(data), [data / "ecuador_el_oro_monthly.csv"], "--imported-share", "0")
        states = list(state_areas(data))
        for path in sorted(data.glob("brazil_*_monthly.csv")):
            header, *lines = path.read_text(encoding="utf-8").splitlines()
            names = tuple(f"{area.inputs.area}," for area in states)  # the others would triple the time
            (short := Path(folder, path.name)).write_text(
                "\n".join([header, *(line for line in lines if line.startswith(names))]), encoding="utf-8"
            )
            score(
                old, [area for area in states if area.group.lower() in path.name], [short], "--unclassified", "imported"
            )
