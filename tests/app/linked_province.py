"""A small province whose areas send each other cases."""

from dataclasses import replace

from malaria_planner.app.project import Project
from malaria_planner.app.project.programme_settings import ProgrammeSettings
from malaria_planner.io.cases.reading import read_files
from malaria_planner.models.interventions.programme import Programme

YEARS = (2020, 2021, 2022)
AREAS = {"A": (1000, 250, 2_000_000), "B": (100, 400, 300_000), "C": (4, 40, 500_000)}  # local, imported, people


def write_files(folder, areas=AREAS, more=()):
    """Returns, and origins: all of A's imports are from abroad, and 300 of B's 400 are from A."""
    returns, origins = folder / "returns.csv", folder / "origins.csv"
    rows = [
        f"{name},{year},{local},{imported},{people}"
        for name, (local, imported, people) in areas.items()
        for year in YEARS
    ]
    returns.write_text("\n".join(["District,Year,Local,Imported,Population", *rows, *more]))
    rows = [
        f"{area},{year},{source},{n}" for area, source, n in (("A", "Farland", 250), ("B", "A", 300)) for year in YEARS
    ]
    origins.write_text("\n".join(["District,Year,Place of infection,Imported cases", *rows]))
    return returns, origins


def linked_project(folder, **budget):
    project = Project().with_cases(read_files(write_files(folder))).with_method("steady")
    programme = ProgrammeSettings(Programme({"spraying": 0.2}))
    return replace(project, programme=programme).with_budget(**{"allowed": ("spraying",), **budget})
