"""Lists what looks wrong in the case data, and what a calibration still needs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from malaria_planner.app.findings.maps import some_names
from malaria_planner.app.project.data_rules import DataSettings
from malaria_planner.app.tasks.year_counts import yearly_counts
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.checks import all_problems, worded
from malaria_planner.io.cases.table import CaseTable, Problem
from malaria_planner.io.document import Block, Text

_MOST_PROBLEMS_LISTED = 30


def problem_blocks(table: CaseTable, area: str | None, settings: DataSettings) -> tuple[Block, ...]:
    """For one area, or for all with None."""
    problems = [*calibration_needs(table, area, settings), *all_problems(table, area)]
    return listed_problems(_said_once(problems), with_area=area is None)


def _said_once(problems: Sequence[Problem]) -> list[Problem]:
    """A problem that several areas share names them together."""
    areas: dict[Problem, list[str]] = {}
    for problem in problems:
        areas.setdefault(replace(problem, area=None), []).extend(filter(None, [problem.area]))
    return [replace(problem, area=some_names(names) if names else None) for problem, names in areas.items()]


def calibration_needs(table: CaseTable, area: str | None, settings: DataSettings) -> list[Problem]:
    """What an area still needs before it can be calibrated."""
    if area is None:
        return []
    counts, texts = yearly_counts(table, area, settings), []
    if not any(year.local is not None and year.imported is not None for year in counts):
        texts.append(_("No year has both local and imported cases, which calibration needs."))
    if not any(year.population for year in counts):
        texts.append(_("There is no population at risk, which calibration needs."))
    return [Problem(text, area) for text in texts]


def listed_problems(problems: Sequence[Problem], with_area: bool) -> tuple[Block, ...]:
    faults = [Text(worded(problem, with_area), "warning") for problem in problems if not problem.remark]
    remarks = [Text(worded(problem, with_area), "note") for problem in problems if problem.remark]
    if len(faults) > _MOST_PROBLEMS_LISTED:
        more = len(faults) - _MOST_PROBLEMS_LISTED
        text = ngettext(
            "There is {count} more problem. The Data page lists them all, area by area.",
            "There are {count} more problems. The Data page lists them all, area by area.",
            more,
        )
        faults[_MOST_PROBLEMS_LISTED:] = [Text(text.format(count=whole(more)), "note")]
    return (Text(_("Data checks"), "heading"), *(faults or [Text(_("The checks found no problem."))]), *remarks)
