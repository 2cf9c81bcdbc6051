"""`plan --all-areas`: compares scenarios for the whole province."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from malaria_planner.app.api.arguments import checked_whole
from malaria_planner.app.api.result import Result, frame_of, warnings_in
from malaria_planner.app.findings.area_links import links_text
from malaria_planner.app.project import Project
from malaria_planner.app.project.area_lookup import find_area
from malaria_planner.app.project.scenario_edits import scenarios_of
from malaria_planner.app.reports.province_plans import areas_by_stratum, province_comparison, province_plan_blocks
from malaria_planner.app.tasks.province_scenarios import ProvinceComparison, ProvinceRun, applied_to
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Band
from malaria_planner.io.document import Block

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class ProvincePlanResult(Result):
    _project: Project
    _comparison: ProvinceComparison

    def to_frame(self) -> DataFrame:
        """The province's cases, deaths and cost, by scenario and year."""
        scenarios = self._data()["scenarios"]
        return frame_of(
            ({"scenario": s["name"], **year} for s in scenarios for year in s["years"]), ["scenario", "year"]
        )

    def _scenario(self, run: ProvinceRun) -> dict[str, Any]:
        comparison = self._comparison
        return {
            "name": run.scenario.name,
            "id": run.scenario.id or None,
            "local_change": comparison.change(run),
            "years": [
                {"year": year, **{tally: own[at] for tally, own in run.bands.items()}, "cost": Band.of(run.cost[at])}
                for at, year in enumerate(comparison.years)
            ],
            "areas": [
                {
                    "area": area.name,
                    "applies": bool(run.scenario.actions_in(area.name)),
                    "local": list(map(Band.of, run.by_area["local"][at])),
                    "local_change": comparison.change(run, at),
                }
                for at, area in enumerate(comparison.areas.fitted)
            ],
        }

    def _data(self) -> dict[str, Any]:
        comparison = self._comparison
        return {
            "scenarios": [self._scenario(run) for run in (comparison.usual, *comparison.runs)],
            "currency": self._project.programme.prices.currency,
            "compared_years": list(comparison.years[: comparison.near_years]),
            "skipped": [{"area": area.name, "reason": area.reason} for area in comparison.areas.unfitted],
        }

    def _blocks(self) -> tuple[Block, ...]:
        return province_plan_blocks(self._project, self._comparison)

    def _warnings(self) -> list[str]:
        areas = self._comparison.areas
        return [*warnings_in(self._blocks()), *(links_text(areas) if areas.unknown_share is None else ())]


def plan_for_province(
    project: Project, in_areas: str | Iterable[str], in_strata: int | Iterable[int], notes: tuple[str, ...]
) -> ProvincePlanResult:
    """The scenarios act in the areas and strata that are given, or else where the project says."""
    if not project.cases.rows:
        raise PlannerError(_("--all-areas needs data, and SOURCE has none."))
    names = [in_areas] if isinstance(in_areas, str) else in_areas
    areas = [part for name in names for part in project.cases.parts_of(find_area(project.cases, name))]
    for stratum in in_strata if isinstance(in_strata, Iterable) else [in_strata]:
        number = checked_whole("--in-stratum", stratum, 0, len(project.province.breaks) + 1)
        if not (members := areas_by_stratum(project).get(number)):
            raise PlannerError(_("--in-stratum {number}: no area is in that stratum.").format(number=number))
        areas += members
    scenarios = [scenario for scenario in scenarios_of(project) if scenario.compared]
    if areas:
        scenarios = [applied_to(scenario, list(dict.fromkeys(areas))) for scenario in scenarios]
    return ProvincePlanResult(project, province_comparison(project, scenarios), notes=notes)
