import re
from dataclasses import replace

import numpy as np
import pytest

from malaria_planner.app.findings.cost_tables import cost_tables
from malaria_planner.app.findings.scenario_charts import comparison_chart
from malaria_planner.app.findings.scenario_warnings import plan_warnings
from malaria_planner.app.findings.scenarios import outcome_sentence
from malaria_planner.app.findings.target_answers import answer_sentences, kept_answers
from malaria_planner.app.project import Project
from malaria_planner.app.project.examples import EXAMPLES
from malaria_planner.app.project.scenario_edits import with_added, with_changed, with_plan, with_scenarios
from malaria_planner.app.reports.plans import (
    comparison_blocks,
    comparison_of,
    elimination_blocks,
    priced_comparison_of,
    scenario_blocks,
    search_of,
)
from malaria_planner.app.tasks.comparison import chances, sketch
from malaria_planner.app.tasks.plan_costs import typed_cost_per_case
from malaria_planner.base.errors import PlannerError
from malaria_planner.io.cases.table import CaseRow, CaseTable
from malaria_planner.io.document import Text
from malaria_planner.io.reports.text import blocks_text
from malaria_planner.models.catalogue import presets
from malaria_planner.models.planning.scenario import Action, Scenario, Target

HALVED = Scenario("Halved", (Action("source"),))


def planned(*scenarios, project=None, horizon=5):
    return with_plan(with_scenarios(project or Project(), scenarios), horizon=horizon)


def eswatini(*scenarios):
    example = next(example for example in EXAMPLES if example.key == "eswatini")
    return planned(*scenarios, project=Project().with_cases(example.table()), horizon=4)


def said(blocks, tone):
    return [block.text for block in blocks if isinstance(block, Text) and block.tone == tone]


@pytest.mark.parametrize("preset", presets())
def test_every_model_has_readable_findings(preset):
    project = with_plan(Project.of_preset(preset), horizon=3)
    parts = (comparison_blocks, elimination_blocks, scenario_blocks)
    blocks = [block for part in parts for block in part(project)]
    assert said(blocks, "finding")
    assert not re.search(r"\bnan\b|\binf\b|[{}]|certif|None\b(?! fly)", blocks_text(blocks))


def test_scenarios_share_their_draws():
    comparison = comparison_of(eswatini(Scenario("Nothing", (Action("source", {"cut": 0}),)), HALVED))
    usual, nothing, halved = comparison.rows
    assert nothing.outlook.bands == usual.outlook.bands
    assert (comparison.averted(halved, "imported") >= 0).all()
    assert "no noticeable difference" in outcome_sentence(comparison, nothing)


def test_reported_years_run_on_into_the_projection():
    chart = comparison_chart(comparison_of(eswatini(HALVED)), "local", "Halved")
    reported, usual, halved = chart.series
    assert (reported.x[-1], reported.y[-1], usual.x[0]) == (2022, 214, 2023)
    assert halved.low and not usual.low


def test_the_sketch_is_near_the_full_medians():
    comparison = comparison_of(eswatini(HALVED))
    medians = [band.median for band in comparison.rows[1].outlook.bands["local"]]
    assert sketch(comparison, HALVED.actions, "local") == pytest.approx(medians, rel=0.1)


def test_only_an_edited_scenario_is_run_again():
    project = planned(HALVED, Scenario("Nets", (Action("nets"),)))
    before = comparison_of(project)
    after = comparison_of(with_changed(project, 1, actions=(Action("larvae"),)))
    assert [old.outlook is new.outlook for old, new in zip(before.rows, after.rows, strict=True)] == [True, True, False]


def test_the_cost_is_paid_only_while_a_lever_acts():
    """An import averted averts Rc / (1 - Rc) local cases too, and the plan is long enough to see them all."""
    comparison = comparison_of(planned(Scenario("Two years", (Action("source", last_year=2),), 1e6), horizon=8))
    cost = typed_cost_per_case(comparison, comparison.rows[1])
    assert cost.median == pytest.approx(2e6 / (460 / (1 - 0.1371)), rel=1e-3)


def test_the_report_leads_with_a_scenario_that_leaves_some_imports():
    project = planned(Scenario("Closed", (Action("source", {"cut": 1}),)), HALVED)
    assert said(comparison_blocks(project), "finding")[0].startswith("“Halved” would give")


def test_harm_has_no_cost_for_each_case_averted():
    priced = priced_comparison_of(planned(Scenario("Surge", (Action("surge"),), 100)))
    assert cost_tables(*priced)[0].rows[0][-1] == "averts none"
    assert "more local cases" in outcome_sentence(priced.comparison, priced.comparison.rows[1])


def test_a_scenario_that_takes_rc_above_one_is_warned_of():
    biting = Scenario("Biting", (Action("scale:a", {"level": 3}, first_year=2),))
    (warning,) = said(comparison_blocks(planned(biting, HALVED)), "warning")
    assert warning.startswith("“Biting” takes Rc above 1, to 1.23 in year 2")


def test_where_rc_is_above_one_already_the_remedies_are_named():
    project = replace(planned(HALVED, Scenario("Sooner", (Action("treatment"),))), overrides={"a": 3e-8})
    (warning,) = said(comparison_blocks(project), "warning")
    assert "Rc is 1.23 in year 1 with business as usual" in warning
    assert warning.endswith("It falls below 1 with “Sooner”.")


@pytest.mark.parametrize("lever", ["spraying", "resistance", "stop-spraying", "set:gamma2"])
def test_every_result_about_spraying_says_what_it_rests_on(lever):
    project = planned(Scenario("Sprayed", (Action(lever),)), horizon=3)
    for block in (*comparison_blocks(project), *elimination_blocks(project)):
        if "Sprayed" in repr(block):
            assert "nominal guesses" in (block.text if isinstance(block, Text) else block.note)


def test_an_area_with_no_local_cases_reads_rightly():
    rows = tuple(CaseRow("Isle", year, local=0, imported=4, population=90_000) for year in (2021, 2022))
    project = planned(
        Scenario("Closed", (Action("source", {"cut": 1}),)), project=Project().with_cases(CaseTable(rows))
    )
    (finding,) = said(comparison_blocks(project), "finding")
    assert finding.startswith("“Closed” most likely makes little difference in 2023 to 2025. Cases averted: up to")
    assert "100%" not in blocks_text(elimination_blocks(project))


def test_a_lever_that_matters_only_in_an_outbreak_says_so():
    example = next(example for example in EXAMPLES if example.key == "cabo-verde")
    stopped = Scenario("Stopped", (Action("stop-spraying"),))
    comparison = comparison_of(planned(stopped, project=Project().with_cases(example.table()), horizon=3))
    sentence = outcome_sentence(comparison, comparison.rows[1])
    assert "most likely makes little difference in 2023 to 2025. Extra cases: up to" in sentence


def test_the_years_in_which_elimination_becomes_likely():
    project = planned(Scenario("Closed", (Action("source", {"cut": 1}),)), horizon=10)
    assert "It passes 50% in year 6 and 90% in year 7." in said(elimination_blocks(project), "finding")[0]


def test_a_chance_that_falls_again_is_not_said_to_have_been_reached():
    project = planned(Scenario("Closed for a time", (Action("source", {"cut": 1}, last_year=7),)), horizon=9)
    assert "It is over 90% in year 7, but falls later." in said(elimination_blocks(project), "finding")[0]


def test_dying_out_by_chance_is_explained():
    (warning,) = said(elimination_blocks(planned(project=Project.of_preset("measles"))), "warning")
    assert "by chance" in warning


def test_rc_is_warned_of_when_it_goes_further_above_one():
    project = planned(Scenario("Stopped", (Action("stop-spraying"),)), project=Project.of_preset("south-africa"))
    first, second = said(comparison_blocks(project), "warning")
    assert first.startswith("Rc is 1.01")
    assert "further above 1, to 1.33" in second


def test_a_plan_too_short_for_elimination_gives_the_chance_of_no_local_case():
    blocks = elimination_blocks(planned(HALVED, horizon=2))
    assert "the chance of no local case in year 2" in said(blocks, "finding")[0]


def test_found_settings_meet_the_target_in_the_comparison():
    limit = round(0.7 * comparison_of(eswatini()).rows[0].outlook.bands["local"][0].median)
    project = with_plan(eswatini(), horizon=1, target=Target("local", limit, year=1))
    found = search_of(project)
    assert len(found.reaching) >= 2
    for scenario in kept_answers(found):
        project = with_added(project, scenario)
    assert all(0.85 * limit < row.outlook.bands["local"][0].median < limit for row in comparison_of(project).rows[1:])


def test_the_search_keeps_the_timing_of_a_lever_that_the_scenario_has():
    late = Scenario("Late", (Action("source", first_year=2), Action("nets")))
    project = with_plan(planned(late, horizon=6), on_top_of="Late")
    found = search_of(project)
    kept = kept_answers(found)[0]
    assert sorted((action.lever, action.first_year) for action in kept.actions) == [("nets", 1), ("source", 2)]
    assert chances(comparison_of(planned(kept, horizon=6)))[1].no_indigenous[-1] >= 0.5


def test_a_target_out_of_reach_and_one_that_is_met():
    def headline(target):
        return answer_sentences(search_of(with_plan(Project(), target=target)))[0].text

    assert "No single lever reaches it" in headline(Target(year=3, chance=0.95))
    assert "Business as usual meets the target" in headline(Target("per_1000", 1, year=1))


def test_a_faulty_scenario_is_named():
    with pytest.raises(PlannerError, match="Scenario “Odd”"):
        comparison_of(planned(Scenario("Odd", (Action("vaccination"),))))


def test_in_an_outbreak_the_assumed_response_is_stated_and_no_lever_is_credited_with_it():
    counts = enumerate((30, 90, 300, 900, 2600), 2018)
    rows = tuple(CaseRow("Hill", year, local=local, imported=20, population=400_000) for year, local in counts)
    sooner = Scenario("Sooner", (Action("treatment"),))
    project = planned(HALVED, sooner, project=Project().with_cases(CaseTable(rows)), horizon=10)
    above, assumed, *_of_the_fit = (warning.text for warning in plan_warnings(comparison_of(project)))
    assert above.endswith("It falls below 1 with “Sooner (example effect)”.")
    assert assumed.startswith("Projections assume that this outbreak is met")


def test_a_stiff_model_is_solved_while_it_settles_back_to_equilibrium():
    rows = tuple(
        CaseRow("Hill", 2015 + year, local=n, imported=40 + 5 * year, population=500_000)
        for year, n in enumerate((10, 60))
    )
    project = planned(HALVED, project=Project().with_cases(CaseTable(rows)).with_model("climate"), horizon=10)
    usual, halved = (row.outlook.projection.expected["local"][-1] for row in comparison_of(project).rows)
    # Far below Rc = 1, local cases are in proportion to imports.
    assert np.median(halved / usual) == pytest.approx(0.5, abs=0.01)
