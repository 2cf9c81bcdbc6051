"""How long Eswatini's usual report takes, from a cold start. Times are processor seconds."""

import tempfile
import time
from dataclasses import replace
from pathlib import Path

from malaria_planner.app.project import Project
from malaria_planner.app.project.examples import EXAMPLES
from malaria_planner.app.reports.compose import compose
from malaria_planner.app.reports.exporting import KINDS, export_report, preview_pages


def timed(name, work, *arguments):
    start = time.process_time()
    work(*arguments)
    print(f"{name}: {time.process_time() - start:.1f} s")


def main():
    project = Project().with_cases(next(example for example in EXAMPLES if example.key == "eswatini").table())
    timed("Working out the findings", compose, project)
    with tempfile.TemporaryDirectory() as folder:
        for ending, kind in KINDS.items():
            timed(kind, export_report, project, Path(folder, f"report{ending}"))
    retitled = replace(project, report=replace(project.report, title="Annual plan"))
    timed("Preview after a change of title", preview_pages, retitled, 1240)


if __name__ == "__main__":
    main()
