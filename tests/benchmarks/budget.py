"""Rondônia's budget beside its calibration, and how close the quick estimates come to full runs."""

import os
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from malaria_planner.app.project import Project
from malaria_planner.app.project.programme_settings import ProgrammeSettings
from malaria_planner.app.runtime.memo import forget_all
from malaria_planner.app.tasks.all_areas import fit_all_areas
from malaria_planner.app.tasks.budget import budget, quick_budget
from malaria_planner.io.cases.reading import read_files
from malaria_planner.models.interventions.programme import Programme
from tests.benchmarks.results import report

FILES = [Path(__file__).parents[3] / "shared" / "data" / f"brazil_rondonia_{n}.csv" for n in ("monthly", "origins")]
CHANGES = (0.53, 0.71, 0.87, 1.13, 1.29, 1.47, 1.83)  # of today's cost; none is a step of the slider


def seconds(work, *arguments):
    start = time.process_time()
    result = work(*arguments)
    return time.process_time() - start, result


def from_nothing(work, *arguments):
    """On one core, with no fit remembered or stored."""
    forget_all()
    os.environ.update(MALARIA_PLANNER_HOME=tempfile.mkdtemp(prefix="benchmark"), MALARIA_PLANNER_CORES="1")
    return seconds(work, *arguments)


def main():
    if not all(path.is_file() for path in FILES):
        print("The budget benchmark is skipped: Rondônia's files are not beside this checkout.", file=sys.stderr)
        return
    programme = ProgrammeSettings(Programme({"spraying": 0.2, "nets": 0.2}))
    project = replace(Project().with_cases(read_files(FILES)), programme=programme)
    fitting, _fits = from_nothing(fit_all_areas, project.fit_inputs)
    first, today = from_nothing(budget, project.budget_inputs)
    what = "Rondônia's first budget, with its fits and full runs"
    report(what, f"{first:.1f} s", f"{fitting:.1f} s", f"{first / fitting:.2f}×", "2×", first <= 2 * fitting)
    inputs = [project.with_budget(amount=change * today.amount).budget_inputs for change in CHANGES]
    pairs = [(*seconds(quick_budget, each), *seconds(budget, each)) for each in inputs]
    quick, estimates, full, confirmed = zip(*pairs, strict=True)
    shown = f"{np.median(quick):.2f} s (worst {max(quick):.2f})"
    later = f"full runs follow in {np.median(full):.1f} s"
    report("A new amount for Rondônia", shown, "", later, "under 1 s", max(quick) < 1)
    error = max(abs(a.outcome.cases / b.outcome.cases - 1) for a, b in zip(estimates, confirmed, strict=True))
    gap = max(each.gap / each.outcome.cases for each in confirmed)
    print(
        f"Estimates are within {error:.1%} of full runs, plans within {gap:.1%} of the bound.",
        file=sys.stderr,
    )


if __name__ == "__main__":
    main()
