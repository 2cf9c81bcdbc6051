"""Whole commands, each in a new process, beside release 1. This needs git, and the published data files."""

import compileall
import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from tests.benchmarks.results import report

RELEASE_1 = "bbdd7f7"
ROOT = Path(__file__).parents[2]
DATA = Path(os.environ.get("MALARIA_PLANNER_DATA", ROOT.parent / "shared" / "data")).resolve()
RONDONIA = DATA / "brazil_rondonia_monthly.csv"
ORIGINS = DATA / "brazil_rondonia_origins.csv"
BOUNDARIES = DATA / "brazil_rondonia_boundaries.geojson"
WHO = [
    DATA / "wmr2023_annex4I_indigenous_imported_by_species.xlsx",
    DATA / "wmr2023_annex4J_deaths.xlsx",
    DATA / "wmr2024_annex4F_population_estimated_cases.xlsx",
]


@dataclass(frozen=True)
class Cost:
    seconds: float
    processor_seconds: float  # of all processes; Windows does not tell

    def __str__(self):
        return f"{self.seconds:.1f} s" + f" ({self.processor_seconds:.1f} s of CPU)" * bool(self.processor_seconds)


def cost(program, home, *words):
    """`program` is the folder that holds the package, and `home` the user folder with the stored fits."""
    variables = os.environ | {"MALARIA_PLANNER_HOME": str(home), "PYTHONPATH": str(program)}
    variables.pop("MALARIA_PLANNER_CORES", None)
    began, before = time.perf_counter(), os.times()
    command = [sys.executable, "-m", "malaria_planner", *words]
    subprocess.run(command, cwd=program, env=variables, check=True, stdout=subprocess.DEVNULL)
    return Cost(time.perf_counter() - began, sum(os.times()[2:4]) - sum(before[2:4]))


def unpack_release_1(folder):
    archive = subprocess.check_output(["git", "archive", RELEASE_1, "malaria_planner"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def compare(what, ours, beside, least):
    ratio = beside.seconds / ours.seconds
    report(what, ours, beside, f"{ratio:.1f}× faster", f"{least}×", ratio >= least)


def main(folder):
    if missing := [path.name for path in (RONDONIA, ORIGINS, BOUNDARIES, *WHO) if not path.exists()]:
        print(f"Skipped. Set MALARIA_PLANNER_DATA to a folder that holds {', '.join(missing)}.", file=sys.stderr)
        return
    old = unpack_release_1(folder / "release 1")
    for program in (old, ROOT):  # as after any first start
        compileall.compile_dir(program / "malaria_planner", quiet=1)
    subprocess.run([sys.executable, "-c", "import matplotlib.font_manager, pandas, scipy.integrate"], check=True)

    fit = ("calibrate", RONDONIA, "--all-areas", "--method", "yearly")
    before = cost(old, folder / "unused", *fit)
    compare("Fitting Rondônia's 52 areas year by year", cost(ROOT, folder / "fits", *fit), before, 4)
    compare("The same again, in a new process", cost(ROOT, folder / "fits", *fit), before, 15)

    province = ("--all-areas", "--out", folder / "report.pdf")
    before = cost(old, folder / "unused", "report", RONDONIA, *province)
    compare("Rondônia's report", cost(ROOT, folder / "plain", "report", RONDONIA, *province), before, 4)
    more = (ORIGINS, "--map", BOUNDARIES, "--today", "spraying=0.2", "--today", "nets=0.2")
    full = cost(ROOT, folder / "full", "report", RONDONIA, *more, *province)
    compare("The same with origins, a map and a budget", full, before, 4)

    country = ("report", *WHO, "--area", "Eswatini", "--out", folder / "report.pdf")
    compare("Eswatini's report", cost(ROOT, folder / "one", *country), cost(old, folder / "unused", *country), 2.5)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
