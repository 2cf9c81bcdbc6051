"""Plans for a real area, in the programme's own terms."""

import itertools
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import malaria_planner as mp
from malaria_planner.app.api.sources import open_source
from malaria_planner.app.findings.cost_tables import (
    best_buy_sentence,
    cost_figures,
    cost_sentence,
    cost_tables,
    extra_cost_figure,
)
from malaria_planner.app.findings.scenario_charts import comparison_chart
from malaria_planner.app.findings.scenarios import outcome_sentence
from malaria_planner.app.findings.target_answers import answer_sentences, kept_answers
from malaria_planner.app.project import Project
from malaria_planner.app.project.plan_settings import GivenRc
from malaria_planner.app.project.programme_settings import ProgrammeSettings
from malaria_planner.app.project.scenario_edits import (
    scenarios_of,
    with_added,
    with_plan,
    with_renamed,
    with_scenarios,
    without_scenario,
)
from malaria_planner.app.reports.first_page import area_page
from malaria_planner.app.reports.plans import comparison_of, priced_comparison_of, search_of, start_of, stopping_of
from malaria_planner.app.tasks.plan_costs import extra_cost
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import SILENT
from malaria_planner.io.cases.table import CaseRow, CaseTable
from malaria_planner.io.cases.template import write_template
from malaria_planner.io.document import Text
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.planning.actions import package_actions
from malaria_planner.models.planning.scenario import Action, Scenario, Target


def hill(local=(100, 100), **coverage):
    rows = tuple(CaseRow("Hill", year, local=n, imported=100, population=500_000) for year, n in enumerate(local, 2021))
    project = replace(Project().with_cases(CaseTable(rows)), programme=ProgrammeSettings(Programme(coverage)))
    return with_plan(project, horizon=3)


def first_page(project):
    page = area_page(project, {"scenarios": ()}, SILENT)
    return page, [block.text for block in page.blocks if isinstance(block, Text) and block.tone != "heading"]


def test_ready_scenarios_keep_their_names_and_ask_for_todays_spraying():
    names = [scenario.name for scenario in scenarios_of(hill())]
    assert names[:5] == [scenario.name for scenario in scenarios_of(Project())]
    stopped = comparison_of(hill()).row_named("Spraying stopped").outlook.transmission_ratio
    assert 2.3 < np.median(stopped) < 3
    assert any("20% to 90% of people is assumed" in text for text in first_page(hill())[1])


def test_stronger_spraying_never_means_less():
    project = hill(spraying=0.95)
    assert (start_of(project).situation.package(start_of(project).levers(scenarios_of(project)[2].actions))) == {
        "spraying": 0.95
    }


def test_ids_outlast_renaming_and_deleting():
    project = with_added(with_added(hill(), Scenario("Mine")), scenarios_of(hill())[0])
    project = without_scenario(with_renamed(project, 2, "Ours"), 6)
    ids = {scenario.name: scenario.id for scenario in scenarios_of(project)}
    assert (ids["Ours"], ids["No imports"], ids["No imports (2)"]) == ("stronger-spraying", "no-imports", "scenario-2")


def test_the_first_page_leads_with_what_the_programme_can_do_and_never_with_the_papers_constants():
    saved = (Scenario("Five times", (Action("spraying", {"coverage": 5}),)), Scenario("Halved", (Action("source"),)))
    project = with_scenarios(hill(spraying=0.4), saved).with_explore(changes={"gamma1": 0.02})
    page, texts = first_page(project)
    assert texts[0].startswith("“Stronger spraying” (spraying from 40% to 90%) would give")
    assert "fewer local cases in 2023 to 2025" in texts[0]
    assert texts[1].startswith("Without today's vector control, Rc would rise from 0.50")
    assert "only while today's control goes on" in " ".join(texts)
    assert not any(word in repr(page) for word in ("Five times", "nominal", "Halved"))
    comparison = comparison_of(project)
    assert outcome_sentence(comparison, comparison.rows[1]).startswith("“Five times (papers' constants)”")


def test_the_danger_of_stopping_is_not_taken_back_by_an_assumed_response():
    project = hill((30, 60, 90, 150, 220, 300), spraying=0.85)
    found = stopping_of(project)
    assert found.start.baseline.calibration.method == "yearly"
    assert found.without.rc.median / found.kept.rc.median == pytest.approx(4.7, rel=0.1)
    assert found.without.chance_above_one > 0.95
    assert found.without.yearly[-1].median > 50 * found.kept.yearly[-1].median
    assert stopping_of(hill(spraying=0)) is None


def test_the_danger_of_stopping_is_set_against_the_same_today_as_the_rest_of_the_page():
    project = hill((30, 60, 90, 150, 220, 300), spraying=0.5)
    kept, comparison = stopping_of(project).kept, comparison_of(project)
    assert kept.local == comparison.total(comparison.rows[0], "local")
    assert kept.rc.median == pytest.approx(comparison.baseline.calibration.estimate.rc.median)


def test_no_sum_of_money_is_stated_on_a_guess_at_todays_spraying():
    comparison, costs, prices = priced_comparison_of(hill())
    by_name = {row.scenario.name: costing for row, costing in zip(comparison.rows, costs, strict=True)}
    stopped = by_name["Spraying stopped"]
    assert cost_figures(costs[0], costs[0], prices) == extra_cost_figure(stopped, prices) == ()
    assert extra_cost_figure(by_name["Cases found sooner"], prices)
    assert "a year less, depending on" in cost_sentence(
        comparison, comparison.row_named("Spraying stopped"), stopped, prices
    )
    against_today, by_item = cost_tables(comparison, costs, prices)
    assert (against_today.rows[0][1], by_item.rows[0][1]) == (None, "not given")
    assert best_buy_sentence(comparison, costs, prices) == ""
    assert "costs least for each local case averted" in best_buy_sentence(*priced_comparison_of(hill(spraying=0.4)))


def test_an_area_with_no_local_cases_is_not_urged_to_spray():
    texts = first_page(hill((0, 0, 0), spraying=0.4))[1]
    assert texts[0].startswith("With business as usual")
    assert not any("Stronger spraying" in text or "δ" in text for text in texts)
    assert "the data cannot show what would happen without vector control" in texts[1]


def test_a_small_campaign_is_said_to_be_taken_as_spread_evenly():
    assert ["spread evenly" in repr(first_page(hill(spraying=share))[0]) for share in (0.08, 0.8)] == [True, False]


def test_an_old_peak_and_a_runaway_do_not_flatten_the_other_scenarios():
    comparison = comparison_of(hill((5000, 100, 100), spraying=0.85).with_method("yearly"))
    for measure in ("local", "change"):
        chart = comparison_chart(comparison, measure, "Stronger spraying")
        usual = next(series for series in chart.series if series.name == "Business as usual")
        assert max(usual.y) > 0.25 * chart.y.top
        assert "Off the chart" in chart.note


def test_a_late_start_is_paid_for_only_from_then():
    (nets,) = package_actions({"nets": 0.54})
    late = Scenario("Late", (replace(nets, first_year=3, phase_in=1),))
    _usual, costing = priced_comparison_of(with_scenarios(hill(spraying=0), [late])).costings
    assert costing.first_year["nets"] == 0
    assert costing.items["nets"] == pytest.approx(500_000 * 0.54 * 3.52 / 5.4 / 2 / 3)


def test_the_cheapest_combination_meets_the_target_and_beats_a_coarse_search():
    project = with_plan(hill(spraying=0.7), target=Target("local", 40, year=2))
    found = search_of(project)
    assert not any(answer.applied.lever.intervention != "source" for answer in found.reaching)
    assert found.is_cheapest
    assert "This is the cheapest combination that does" in answer_sentences(found)[0].text
    assert (
        comparison_of(with_scenarios(project, kept_answers(found)[-1:])).rows[1].outlook.bands["local"][1].median < 40
    )
    start, asked = found.question.start, found.question
    for shares in itertools.product((0.7, 0.95), (0, 0.8), (0, 0.95)):
        levers = start.levers(package_actions(dict(zip(("spraying", "nets", "reactive-testing"), shares, strict=True))))
        if asked.goal.read(levers).met:
            assert found.combined.cost <= extra_cost(start, (), levers, asked.prices, 2) + 1


def test_a_target_out_of_reach_gives_the_best_that_is_possible():
    found = search_of(with_plan(hill(spraying=0.7), target=Target("local", 1, year=1)))
    assert not found.combined.reading.met
    assert found.combined.reading.value < min(answer.reading.value for answer in found.answers)
    assert all(applied.main_setting <= 0.95 for applied in found.combined.levers)


def test_an_area_with_no_cases_has_a_first_page_from_its_given_rc():
    rows = (CaseRow("Isle", 2022, local=0, imported=0, population=90_000),)
    project = with_plan(Project().with_cases(CaseTable(rows)), given_rc={"Isle": GivenRc(0.6)}, horizon=3)
    assert "with the Rc that you gave" in first_page(project)[1][-1]


@pytest.fixture
def workbook(tmp_path):
    write_template(path := tmp_path / "returns.xlsx")
    book = openpyxl.load_workbook(path)
    book["Cases"].append(["Hill", 2022, 100, 100, 0, 500_000])
    book["Cases"].append(["Lake", 2022, 5, 10, 0, 1000])
    book["Programme"]["F2"] = "funestus"
    book["Programme"].append(["hill", 0.4, None, 0.9, "drugs and spraying", None, 0.5, "yes", 3000])
    book.save(path)
    return path


def test_the_templates_programme_is_imported_with_its_cases(workbook):
    settings = open_source(workbook, {"area": "Hill"}).project.programme
    coverage = {"spraying": 0.4, "reactive-spraying": 0.9, "reactive-drugs": 0.9}
    assert settings.of("Hill") == Programme(coverage, "funestus", 0.5, True, 3000)
    assert settings.of("Lake") == Programme(vector="funestus")


def test_more_people_sprayed_than_live_there_stops_a_plan_but_not_the_reading_of_cases(workbook, tmp_path):
    (path := tmp_path / "irs.csv").write_text("District,People protected by IRS\nLake,1200\n")
    assert len(mp.read_cases(workbook, path)) == 2
    with pytest.raises(PlannerError, match=r"irs.csv, B2: .* is 1,200 for Lake, but 1,000 people live there"):
        mp.plan([workbook, path], area="Lake")
