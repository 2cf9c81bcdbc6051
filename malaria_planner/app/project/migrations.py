"""Brings a project from an older version of the file format up to today's."""

from dataclasses import replace

from malaria_planner.app.project.project import Project
from malaria_planner.io.cases.summing import with_returns


def migrated(project: Project, version: int) -> Project:
    for step in (_from_format_1,)[version - 1 :]:
        project = step(project)
    return project


def _from_format_1(project: Project) -> Project:
    """Its reports had every ticked section, which now takes the annex. Its section on scenarios is now three."""
    left_out = project.report.left_out
    left_out += ("stopping", "interventions") if "scenarios" in left_out else ()
    return replace(_with_identities(project), report=replace(project.report, annex=True, left_out=left_out))


def _with_identities(project: Project) -> Project:
    """Format 1 has yearly rows only, and knows an area by its name. A year in progress keeps which months it has."""
    cases = project.cases
    places = with_returns(cases, {}).places
    for name, area in places.items():
        spellings = tuple(old for old, new in project.data.spellings.items() if new == name)
        parts = tuple(places[part].id for part in project.data.sums.get(name, ()) if part in places)
        places[name] = replace(area, spellings=spellings, sum_of=parts)
    return replace(project, cases=replace(cases, places=places, year_start=project.data.reading.year_start))
