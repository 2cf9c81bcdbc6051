"""The findings of a plan for the whole province."""

from collections.abc import Sequence

from malaria_planner.app.findings import province_outcomes as outcomes
from malaria_planner.app.findings.area_links import links_text, unknown_spraying_text
from malaria_planner.app.findings.species_notes import ONLY_SPECIES
from malaria_planner.app.project import Project
from malaria_planner.app.project.scenario_edits import BUSINESS_AS_USUAL, scenarios_of
from malaria_planner.app.reports.province_overview import reported_year
from malaria_planner.app.tasks.province_scenarios import ProvinceComparison, compare_in_province
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.document import Block, Table, Text
from malaria_planner.models.planning.scenario import Scenario


def province_comparison(
    project: Project, scenarios: Sequence[Scenario], progress: Progress = SILENT
) -> ProvinceComparison:
    """Of these scenarios with business as usual."""
    both = (BUSINESS_AS_USUAL, *(scenario for scenario in scenarios if scenario != BUSINESS_AS_USUAL))
    return compare_in_province(project.province_inputs, project.programme, both, project.plan.horizon, progress)


def province_plan_blocks(project: Project, comparison: ProvinceComparison) -> tuple[Block, ...]:
    runs, prices = comparison.runs or (comparison.usual,), project.programme.prices
    unknown = sum(not project.programme.of(area.name).knows_spraying for area in comparison.areas.fitted)
    return (
        *(
            block
            for run in runs
            for block in (
                outcomes.province_figures(comparison, run, prices),
                outcomes.province_sentence(comparison, run),
            )
        ),
        *(Text(text, "warning") for text in unknown_spraying_text(unknown)),
        outcomes.province_chart(comparison, scenarios_of(project)),
        *outcomes.left_out_warning(comparison),
        *([Text(ONLY_SPECIES[species], "warning")] if (species := comparison.areas.species) else []),
        *(outcomes.province_years_table(comparison, run) for run in runs),
        *([outcomes.areas_outcome_table(comparison, runs[0])] if len(runs) == 1 else []),
        *(Text(text, "note") for text in links_text(comparison.areas)),
    )


def province_plans_section(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """Of the ticked scenarios for which the user chose areas. The others belong to each area's own report."""
    scenarios = [each for each in scenarios_of(project) if each.compared and any(a.areas for a in each.actions)]
    if not scenarios:
        return ()
    blocks = province_plan_blocks(project, province_comparison(project, scenarios, progress))
    return tuple(block for block in blocks if not isinstance(block, Table))


def areas_by_stratum(project: Project) -> dict[int | None, list[str]]:
    """In the Province page's year, from the lowest stratum up. None holds the areas whose stratum is unknown."""
    strata: dict[int | None, list[str]] = {}
    for area in reported_year(project).areas:
        strata.setdefault(area.now.stratum, []).append(area.name)
    return dict(sorted(strata.items(), key=lambda pair: (pair[0] is None, pair[0] or 0)))
