"""WHO's table of indigenous and imported cases, as records to fit."""

from dataclasses import replace
from pathlib import Path

from malaria_planner.app.project import Project
from malaria_planner.app.tasks.fit_record import VAST_POPULATION, area_counts, is_known, record_of
from malaria_planner.io.cases.reading import read_files
from malaria_planner.models.yearly.backtest import YEARS_BEFORE


def who_records(paths):
    """By area, for those with a year to forecast. The paths are the World Malaria Report's three annexes."""
    project, records = Project().with_cases(read_files(sorted(map(Path, paths)))), {}
    for area in project.cases.areas:
        counts = area_counts(one := replace(project, area=area).fit_inputs)
        if sum(map(is_known, counts)) > YEARS_BEFORE:
            records[area] = record_of(one, counts, VAST_POPULATION)
    return records


def low_transmission_years(record):
    """Those whose four years before are all known, hold a local case, and have at least 10% of cases imported."""
    chosen = []
    for index, year in enumerate(record.years[YEARS_BEFORE:]):
        before = record.years[index : index + YEARS_BEFORE]
        local, imported = sum(y.local for y in before), sum(y.imported for y in before)
        if before[0].year == year.year - YEARS_BEFORE and local > 0 and imported >= 0.1 * (local + imported):
            chosen.append(year.year)
    return chosen
