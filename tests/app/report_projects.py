"""Small made-up projects, with the slow sections left out."""

from dataclasses import replace

from malaria_planner.app.project import Project
from malaria_planner.app.project.examples import EXAMPLES
from malaria_planner.app.reports.sections import SECTION_KEYS
from malaria_planner.io.cases.table import CaseRow, CaseTable
from malaria_planner.io.document import Text

QUICK = ("data", "indicators", "fit", "compartments", "assumptions", "limits", "method", "about")


def with_sections(project, *keys, **settings):
    left_out = tuple(key for key in SECTION_KEYS if key not in keys)
    return replace(project, report=replace(project.report, left_out=left_out, annex=True, **settings))


def kwazulu_natal():
    example = next(example for example in EXAMPLES if example.key == "kwazulu-natal")
    project = Project().with_cases(example.table()).with_assumed(example.assumed)
    return replace(project, plan=replace(project.plan, horizon=3))


def made_up(population=100_000, **areas):
    """Each area is a list of (local, imported), from 2018."""
    rows = tuple(
        CaseRow(area, year, local=local, imported=imported, population=population)
        for area, counts in areas.items()
        for year, (local, imported) in enumerate(counts, 2018)
    )
    return Project().with_cases(CaseTable(rows, ("returns.xlsx",)))


def texts(blocks, tone=None):
    return [block.text for block in blocks if isinstance(block, Text) and tone in (None, block.tone)]
