"""Monthly or weekly case files, read as the product reads them."""

from pathlib import Path

from malaria_planner.app.project.months_settings import PeriodInputs
from malaria_planner.app.tasks.period_counts import period_counts
from malaria_planner.io.cases.options import ReadOptions, Unanswered
from malaria_planner.io.cases.reading import read_files


def monthly_sets(paths, unit="month"):
    """By the file's name. Counts of no stated kind are taken as all cases."""
    return {path.stem: period_counts(PeriodInputs(_read(path), "drop", None), unit) for path in map(Path, paths)}


def _read(path):
    try:
        return read_files([path])
    except Unanswered as asked:
        return read_files([path], ReadOptions(answers={asked.question.key: "total"}))
