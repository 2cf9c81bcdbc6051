"""Saving, opening and undoing a project of 200 areas with 20 years by week, beside one of a tenth the size."""

import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np

from malaria_planner.app.project import Project
from malaria_planner.app.project.data_edits import with_table, with_year_start
from malaria_planner.app.project.importing import with_tables
from malaria_planner.app.project.session import Session
from malaria_planner.app.project.storage import open_project, save_project, save_recovery_copy
from malaria_planner.io.cases.editing import set_value
from malaria_planner.io.cases.options import ReadOptions
from malaria_planner.io.cases.reading import read_files
from malaria_planner.io.cases.steps import weeks_in
from tests.benchmarks.results import report


def weekly_file(path, areas, weeks):
    random = np.random.default_rng(1)
    lines = (
        f"Area {area},{year}W{week},{random.poisson(20)},{random.poisson(5)},{random.poisson(1)},50000"
        for area in range(areas)
        for year, week in weeks
    )
    path.write_text("\n".join(["Area,Period,Local,Imported,Unclassified,Population", *lines]))
    return read_files([path])


def milliseconds(work):
    times = []
    for number in range(3):
        start = time.process_time()
        work(number)
        times.append(1000 * (time.process_time() - start))
    return sorted(times)[1]


def measured(areas, folder):
    weeks = [(year, week) for year in range(2005, 2025) for week in range(1, weeks_in(year) + 1)]
    project = with_tables(Project(), [weekly_file(folder / "weeks.csv", areas, weeks)], ReadOptions())
    later = weekly_file(folder / "later.csv", areas, [(2025, 1)])
    session = Session()
    session.start(project)

    def edit(value):
        table = set_value(session.project.cases, "Area 7", 2010, "local", value)
        session.edit(with_table(session.project, table), "edit")

    found = {
        "Save": milliseconds(lambda n: save_project(project, folder / f"{areas}-{n}")),
        "Autosave": milliseconds(lambda n: save_recovery_copy(project, folder / f"copy-{areas}-{n}", None)),
        "Open": milliseconds(lambda n: open_project(folder / f"{areas}-0.mplan")),
        "Edit a year": milliseconds(edit),
        "Undo": milliseconds(lambda n: (session.undo(), session.unsaved)),
        "Change the first month": milliseconds(lambda n: with_year_start(project, 7)),
        "Add a week's file": milliseconds(lambda n: with_tables(project, [later], ReadOptions())),
    }
    tracemalloc.start()
    for value in range(200):
        edit(value)
    history = tracemalloc.get_traced_memory()[0] / 1e6
    tracemalloc.stop()
    return found, (folder / f"{areas}-0.mplan").stat().st_size / 1e6, history


def main():
    with tempfile.TemporaryDirectory() as folder:
        (tenth, small, little), (whole, size, history) = (measured(areas, Path(folder)) for areas in (20, 200))
    for what, taken in whole.items():
        limit = 50 if what in ("Edit a year", "Undo") else 1000
        beside, ratio = f"{tenth[what]:.1f} ms", f"{taken / tenth[what]:.1f}×"
        report(f"{what}, 200 areas by week", f"{taken:.1f} ms", beside, ratio, f"under {limit} ms", taken < limit)
    for what, ours, beside in (("Project file", size, small), ("200 undo steps", history, little)):
        report(what, f"{ours:.1f} MB", f"{beside:.1f} MB", f"{ours / beside:.1f}×", "under 20 MB", ours < 20)


if __name__ == "__main__":
    main()
