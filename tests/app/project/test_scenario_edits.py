import pytest

from malaria_planner.app.project import Project
from malaria_planner.app.project.plan_settings import PlanSettings
from malaria_planner.app.project.scenario_edits import (
    scenarios_of,
    with_added,
    with_changed,
    with_parameter_scenario,
    with_plan,
    with_renamed,
    with_scenarios,
)
from malaria_planner.app.project.storage import open_project, save_project
from malaria_planner.app.reports.exploring import baseline_of
from malaria_planner.app.reports.plans import comparison_of
from malaria_planner.base.errors import PlannerError
from malaria_planner.models.planning.scenario import Action, Scenario, Target


def names(project):
    return [scenario.name for scenario in scenarios_of(project)]


def test_ready_scenarios_stand_in_until_the_list_is_edited():
    assert {"No imports", "Stronger spraying", "Spraying stopped"} < set(names(Project()))
    assert names(with_scenarios(Project(), ())) == []


def test_switching_model_loses_no_scenario():
    project = with_added(Project(), Scenario("Mine")).with_model("sir")
    assert "Mine" not in names(project)
    assert names(project.with_model(Project().model_name))[-1] == "Mine"


def test_names_stay_unique():
    project = Project()
    for name in ("no  imports", "Business as usual", " "):
        project = with_added(project, Scenario(name))
    assert names(project)[-3:] == ["no imports (2)", "Business as usual (2)", "New scenario"]
    for name in ("SPRAYING STOPPED", ""):
        with pytest.raises(PlannerError):
            with_renamed(project, 0, name)


def test_the_search_follows_a_renamed_scenario():
    project = with_plan(Project(), on_top_of="No imports")
    assert with_renamed(project, 0, "Closed").plan.on_top_of == "Closed"


def test_a_ready_name_does_not_outlive_its_truth():
    later = with_changed(Project(), 0, actions=(Action("source", {"cut": 1.0}, first_year=3),))
    assert names(later)[0] == "No imports"
    for cut in (0.9, 0.8):
        later = with_changed(later, 0, actions=(Action("source", {"cut": cut}),))
        assert names(later)[0] == "No imports, edited"


def test_chosen_years_stay_put_when_a_year_of_data_is_added():
    actions = (Action("source", last_year=5), Action("nets", first_year=3), Action("surge", first_year=2, last_year=2))
    plan = PlanSettings({"m": (Scenario("s", actions),)}, target=Target(year=8), year_one=2023).aligned(2025)
    moved = plan.scenarios["m"][0].actions
    assert [(action.first_year, action.last_year) for action in moved] == [(1, 3), (1, None), (1, 0)]
    assert not moved[2].acts_in(1)
    assert plan.target.year == 6


def test_explored_values_become_a_scenario_with_the_same_rc():
    project = with_scenarios(Project(), ())
    setup = baseline_of(project).setup
    changed = {"a": 1.5e-8, "sigma": 1 / 100, "K2": 0.1, "b": setup.parameters["b"]}
    kept = comparison_of(with_parameter_scenario(project, "Tried", setup.parameters, changed)).rows[1]
    assert len(kept.scenario.actions) == 3
    assert kept.outlook.bands["rc"][0].median == pytest.approx(setup.model.rc(setup.parameters | changed))


def test_a_plan_survives_the_project_file(tmp_path):
    scenario = Scenario("Mine", (Action("nets", {"protected": 0.4}, 2, 6, 3),), 1.5e6, compared=False)
    project = with_plan(with_added(Project(), scenario), target=Target("local", 5, 0.9, 7), mapped=("nets", "larvae"))
    assert open_project(save_project(project, tmp_path / "plan").path).plan == project.plan


@pytest.mark.parametrize(
    ("factors", "levers"),
    [
        ({"gamma1": 2, "gamma2": 2, "sigma": 2}, ["spraying", "set:sigma"]),
        ({"gamma1": 2, "gamma2": 3}, ["set:gamma1", "set:gamma2"]),
        ({"gamma1": 9, "gamma2": 9}, ["set:gamma1", "set:gamma2"]),
    ],
)
def test_a_turned_dial_is_kept_as_the_models_own_lever_where_that_does_the_same(factors, levers):
    today = {**Project().model.defaults, "gamma0": 0.0}
    changed = {name: today[name] * factor for name, factor in factors.items()}
    kept = scenarios_of(with_parameter_scenario(Project(), "Tried", today, changed))[-1]
    assert [action.lever for action in kept.actions] == levers
    assert (Action("spraying", {"coverage": 2.0}) in kept.actions) == ("spraying" in levers)
