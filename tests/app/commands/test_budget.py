"""The `budget` and `origins` commands, and plans for the whole province."""

import json
from dataclasses import replace
from itertools import pairwise, product

import openpyxl
import pytest

import malaria_planner as mp
from malaria_planner.app.commands.main import run_command
from malaria_planner.app.findings.budget_summary import headline
from malaria_planner.app.project import Project
from malaria_planner.app.project.budget_settings import AreaLimits
from malaria_planner.app.project.programme_settings import ProgrammeSettings
from malaria_planner.app.project.scenario_edits import scenarios_of
from malaria_planner.app.reports.budgets import (
    budget_annex,
    budget_section,
    only_area_budget_section,
    with_budget_scenario,
)
from malaria_planner.app.reports.province_plans import province_comparison
from malaria_planner.app.reports.sections import parts_of
from malaria_planner.app.tasks.budget import budget
from malaria_planner.app.tasks.year_counts import yearly_counts
from malaria_planner.base.progress import SILENT
from malaria_planner.io.cases.area_editing import sum_areas
from malaria_planner.io.cases.reading import read_files
from malaria_planner.io.reports.text import blocks_text
from tests.app.linked_province import AREAS, linked_project, write_files

TODAY = {"today": {"spraying": 0.2}, "allow": "spraying", "method": "steady"}
SPRAYING, TREATMENT = 5.73, 10.16


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return write_files(tmp_path_factory.mktemp("province"))


def by_area(result):
    return {area["area"]: area for area in result["areas"]}


def test_independent_areas_match_brute_force_over_the_listed_options(files, capfd):
    words = ["--amount", "5000000", "--allow", "spraying,nets", "--today", "spraying=0.2", "--method", "steady"]
    assert run_command("budget", [str(files[0]), *words, "--options", "--json"]) == 0
    result = json.loads(capfd.readouterr().out)
    plans = product(*(area["options"] for area in result["areas"]))
    best = min(sum(o["cases"] for o in plan) for plan in plans if sum(o["cost"] for o in plan) <= 5e6)
    assert result["cases"] == pytest.approx(best, rel=0.002)
    assert result["cases"] == pytest.approx(sum(area["cases"] for area in result["areas"]))
    assert result["cost"] == pytest.approx(sum(area["cost"] for area in result["areas"]))
    assert set(result["rules"]) == {"today", "by_population", "by_cases"}
    assert all(result["cases"] <= rule["cases"] and rule["cost"] <= 5e6 for rule in result["rules"].values())
    assert result["gap"] == 0
    assert any("count as independent" in warning for warning in result["warnings"])


def test_todays_programme_gives_the_reported_cases_and_its_price(files):
    today = mp.budget(files[0], **TODAY).to_dict()["rules"]["today"]
    assert today["cases"] == pytest.approx(3 * 1104, rel=0.1)
    assert today["cost"] == pytest.approx(0.2 * 2_800_000 * SPRAYING + (1104 + 690) * TREATMENT, rel=0.001)


@pytest.mark.parametrize("count", [1, 2], ids=["independent", "linked"])
def test_more_money_never_gives_a_worse_result(files, count):
    amounts = (5e5, 1e6, 3e6, 3.4e6, 8e6, 3e7)
    results = [mp.budget(files[:count], amount=amount, **TODAY) for amount in amounts]
    assert all(result.cost <= amount for result, amount in zip(results, amounts, strict=True))
    assert all(more.cases <= less.cases for less, more in pairwise(results))
    curve = results[2].to_dict()["curve"]
    assert all(more["cases"] <= less["cases"] for less, more in pairwise(curve))


def test_the_least_amount_for_a_target_reaches_it_and_less_does_not(files):
    least = mp.budget(files, target=500, **TODAY).to_dict()["target"]["amount"]
    assert (
        mp.budget(files, amount=least, **TODAY).cases
        <= 1500 * 1.005
        < mp.budget(files, amount=0.97 * least, **TODAY).cases
    )
    assert mp.budget(files, target=0, **TODAY).to_dict()["target"]["amount"] is None


def test_fixed_choices_and_floors_hold_and_a_shortfall_is_stated(files):
    limits = {"fix": {"c:spraying": 0.5}, "floor": {"B:spraying": "today"}}
    areas = by_area(mp.budget(files, amount=2e6, **limits, **TODAY).to_dict())
    assert areas["C"]["package"]["spraying"] == 0.5
    assert areas["B"]["package"]["spraying"] >= 0.2
    # C's spraying costs 1,432,500 and B's 343,800. Treatment adds some tens of thousands.
    with pytest.raises(mp.PlannerError, match=r"US\$ 8\d\d,\d\d\d short.* 1,8\d\d,\d\d\d a year"):
        mp.budget(files, amount=1e6, **limits, **TODAY)


def test_taking_spraying_away_shows_the_chance_that_rc_passes_one(files):
    result = mp.budget(files, amount=2e5, **TODAY)
    area = by_area(result.to_dict())["A"]
    assert area["package"]["spraying"] == 0
    assert area["p_rc_above_1_today"] < 0.01 < 0.5 < area["p_rc_above_1"]  # Rc is 0.8, and rises by about 40%
    assert any("Rc is above 1 rises most in A" in warning for warning in result.warnings)


def test_work_abroad_is_bought_only_if_it_is_worth_its_price(files):
    cheap, dear = (mp.budget(files, abroad={"farland": (0.5, cost)}, **TODAY).to_dict() for cost in (1e4, 3.1e6))
    assert cheap["abroad"] == [{"source": "Farland", "prevented": 0.5, "cost": 1e4}]
    assert dear["abroad"] == []
    assert cheap["cases"] < 0.9 * dear["cases"]


def test_the_aim_of_free_areas_spends_where_zero_is_near(files):
    fewest, free = (by_area(mp.budget(files, amount=3e6, aim=aim, **TODAY).to_dict()) for aim in ("cases", "free"))
    assert free["C"]["package"]["spraying"] > fewest["C"]["package"]["spraying"]
    assert free["C"]["p_no_indigenous_3y"] > 0.5


def test_an_area_that_cannot_be_fitted_keeps_its_programme_and_is_paid_for(tmp_path):
    returns, _origins = write_files(tmp_path, {"A": AREAS["A"]}, ["=Far,2022,7,,100000"])
    result = mp.budget(returns, amount=3e6, out=tmp_path / "plan.xlsx", **TODAY).to_dict()
    far = by_area(result)["=Far"]
    assert (far["package"], far["cases"]) == ({"spraying": 0.2}, None)
    assert far["cost"] == pytest.approx(20_000 * SPRAYING + 7 * TREATMENT)
    assert result["cost"] == pytest.approx(far["cost"] + by_area(result)["A"]["cost"])
    assert [area["area"] for area in result["skipped"]] == ["=Far"]
    sheet = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Work plan"]
    rows = list(sheet.iter_rows(min_row=4, values_only=True))
    assert ("=Far", "Indoor spraying", 0.2, 0.2, 20_000, "people covered", SPRAYING, 114_600) in rows
    assert sum(row[-1] for row in rows) == pytest.approx(result["cost"], abs=len(rows))
    assert all(cell.data_type != "f" for row in sheet.iter_rows() for cell in row)


def test_a_budget_kept_as_a_scenario_gives_the_same_cases(tmp_path):
    project = linked_project(tmp_path, amount=6e6)
    found = budget(project.budget_inputs)
    kept = with_budget_scenario(project, found)
    comparison = province_comparison(replace(kept, plan=replace(kept.plan, horizon=3)), scenarios_of(kept)[-1:])
    assert comparison.near_total(comparison.runs[0]).mean() == pytest.approx(found.outcome.cases, rel=0.002)
    assert comparison.runs[0].cost.mean() == pytest.approx(found.outcome.cost, rel=0.002)


def test_a_report_has_a_budget_only_where_todays_spraying_is_known(tmp_path):
    def sections(project):
        parts = (part for part in parts_of(project) if part.key in ("origins", "scenarios", "budget", "packages"))
        return [part.key for part in parts if part.blocks(project, SILENT)]

    project = linked_project(tmp_path)
    project = replace(project, report=replace(project.report, scope="all areas"), plan=replace(project.plan, horizon=3))
    assert sections(replace(project, programme=ProgrammeSettings())) == ["origins"]
    kept = with_budget_scenario(project, budget(project.budget_inputs))
    assert sections(kept) == ["origins", "scenarios", "budget", "packages"]
    assert only_area_budget_section(replace(project, cases=project.cases.only(["A"])))
    assert not only_area_budget_section(project)


def test_one_area_alone_can_spend_on_a_small_step(files):
    (area,) = mp.budget(files[0], area="B", amount=0.26 * 300_000 * SPRAYING, **TODAY).to_dict()["areas"]
    assert area["package"] == {"spraying": 0.25}


def test_a_campaign_of_nets_costs_three_times_their_yearly_price(files):
    summary = mp.budget(files[0], area="B", today={"nets": 0.6}, fix={"nets": "today"}, method="steady").summary()
    # 180,000 people at 1.8 a net, and 3.52 for a net delivered.
    assert "100,000 nets, for US$ 352,000" in " ".join(summary.split())


def test_a_plan_that_stops_the_response_around_cases_says_so(files):
    today = {"spraying": 0.2, "reactive-testing": 0.5}
    result = mp.budget(files[0], area="B", amount=2e4, today=today, allow="spraying,reactive-testing", method="steady")
    assert any("stops the response around each case in B" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--amount", "-1"], "--amount cannot be -1"),
        (["--allow", "prayer"], "Choose from: spraying"),
        (["--allow", "screening"], "--travellers"),
        (["--fix", "Z:spraying=0.2"], "no area called “Z”"),
        (["--floor", "spraying=40"], "share from 0 to 1"),
        (["--abroad", "A=0.5,100"], "main sources are: Farland"),
        (["--abroad", "Farland=0.5"], "SOURCE=SHARE,COST"),
        (["--aim", "free", "--horizon", "2"], "3 years or more"),
    ],
)
def test_bad_options_are_refused_by_name(files, capsys, words, said):
    assert run_command("budget", [*map(str, files), *words]) == 2
    assert said in capsys.readouterr().err


def test_origins(files):
    result = mp.run("origins", *files, "--years", "2022")
    assert (result["within"], result["unknown"]) == (300, 140)
    assert [(each["source"], each["cases"]) for each in result["sources"]] == [("A", 300), ("Farland", 250)]
    assert mp.origins(files, area="b").unknown == 300
    with pytest.raises(mp.PlannerError, match="Place of infection"):
        mp.origins(files[0])


def test_origins_of_rondonia(published_files):
    paths = [published_files / f"brazil_rondonia_{name}.csv" for name in ("monthly", "origins")]
    result = mp.origins(paths, year=2019).to_dict()
    assert (result["imported"], result["within"], result["unknown"]) == (4817, 1123, 4817 - 3457)
    assert result["sources"][0] == {"source": "Canutama (Amazonas)", "cases": 755, "inside": False}


def test_a_case_that_moved_between_two_areas_is_local_to_their_sum(tmp_path):
    project = linked_project(tmp_path)
    last = yearly_counts(sum_areas(project.cases, ["A", "B"], "Both"), "Both", project.data)[-1]
    assert (last.local, last.imported) == (1400, 350)


def test_the_check_by_hand_in_a_plan_for_the_province(tmp_path):
    """A's imports are halved. In the long run A has 500 local cases, and B 62 with 250 imports, 150 of them from A."""
    paths = write_files(tmp_path, {name: (*AREAS[name][:2], 5e7) for name in "AB"})
    result = mp.plan(paths, all_areas=True, in_area="A", cut_imports=0.5, horizon=20, method="steady").to_dict()
    usual, planned = result["scenarios"]
    assert [area["local"][-1]["median"] for area in planned["areas"]] == pytest.approx([500, 62.5], rel=0.05)
    last = [each["years"][-1][tally]["median"] for each in (usual, planned) for tally in ("local", "imported")]
    assert last == pytest.approx([1400, 350, 500 + 62.5 + 150, 125 + 100], rel=0.05)


def test_without_origins_a_plan_for_one_stratum_leaves_the_others_alone(files):
    options = {"today": {"spraying": 0.2}, "change": {"spraying": 0.8}, "horizon": 3, "method": "steady"}
    result = mp.plan(files[0], all_areas=True, in_stratum=1, **options).to_dict()
    changes = {area["area"]: area["local_change"]["median"] for area in result["scenarios"][1]["areas"]}
    assert changes["A"] == changes["B"] == 0 > changes["C"]
    assert any("count as independent" in warning for warning in result["warnings"])


def test_a_large_quiet_area_that_goes_on_as_today_is_not_named_as_a_priority(tmp_path):
    areas = {**AREAS, "C": (2, 40, 9_000_000)}
    project = linked_project(tmp_path, amount=14.6e6, areas={"C": AreaLimits(fixed={"spraying": 0.2})})
    found = budget(project.with_cases(read_files(write_files(tmp_path, areas))).budget_inputs)
    assert max(found.areas, key=lambda area: area.cost).area == "C"
    assert "of the money in A and B, where" in headline(found).text


def test_the_report_explains_a_baseline_far_above_recent_years(tmp_path):
    def mentions(section, project):
        return " ".join(blocks_text(section(project)).split()).count("Nobody is assumed to respond to a rise")

    steady = linked_project(tmp_path)
    rows = [f"A,{2016 + at},{local},20,2000000" for at, local in enumerate((50, 60, 100, 190, 400, 850))]
    (path := tmp_path / "rising.csv").write_text("\n".join(["District,Year,Local,Imported,Population", *rows]))
    rising = replace(Project().with_cases(read_files([path])), programme=steady.programme, budget=steady.budget)
    assert [mentions(section, steady) for section in (budget_section, budget_annex)] == [0, 1]
    assert [mentions(each, rising) for each in (budget_section, budget_annex, only_area_budget_section)] == [1, 0, 1]
