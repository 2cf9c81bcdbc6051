from dataclasses import replace

from malaria_planner.app.project import Project
from malaria_planner.app.project.examples import EXAMPLES
from malaria_planner.io.cases.table import CaseRow, CaseTable
from malaria_planner.io.document import Table, Text


def example(key):
    found = next(one for one in EXAMPLES if one.key == key)
    return Project().with_cases(found.table()).with_assumed(found.assumed)


def rows(area="Hill", population=500_000, **series):
    years = enumerate(zip(*series.values(), strict=True), 2015)
    return tuple(CaseRow(area, y, population=population, **dict(zip(series, v, strict=True))) for y, v in years)


def project_of(*areas, **settings):
    project = Project().with_cases(CaseTable(sum(areas, ())))
    return replace(project, calibration=replace(project.calibration, **settings))


def words(blocks, tone=None):
    return " ".join(block.text for block in blocks if isinstance(block, Text) and tone in (None, block.tone))


def tables(blocks):
    return [block for block in blocks if isinstance(block, Table)]
