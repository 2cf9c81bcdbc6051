from dataclasses import replace

import numpy as np
import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.models import checks
from malaria_planner.models.catalogue import models, preset_setup
from malaria_planner.models.ensemble import Ensemble, project
from malaria_planner.models.planning.actions import neutral_setting, parameter_action, parameter_lever
from malaria_planner.models.planning.projecting import chosen_draws
from malaria_planner.models.planning.scenario import Action
from malaria_planner.models.solver import simulate
from tests.models.planning.running import KZN, levers, run

RC = 0.3703**2  # Witbooi and others, 2024


def yearly(projection, tally):
    return projection.expected[tally][:, 0]


@pytest.mark.parametrize("model", models().values(), ids=list(models()))
def test_every_lever_is_neutral_at_its_neutral_and_possible_at_its_ends(model):
    setup = preset_setup(model.presets[0].name).changed({model.arrivals: 0.1} if model.arrivals else {})
    singles = [parameter_lever(model, name, setup.parameters) for name in model.parameter]
    assert model.levers
    for lever in (*model.levers, *singles):
        assert not {setting.name for setting in lever.settings} & model.resolve(setup.parameters).keys()
        (applied,) = levers(setup, Action(lever.key))
        unmoved = applied.at(neutral_setting(model, lever, setup.parameters)).moved(model, setup.parameters)
        assert unmoved == pytest.approx(setup.parameters, rel=1e-12, abs=0)
        ends = [applied.at(end).moved(model, setup.parameters) for end in lever.main.usual]
        assert ends[0] != ends[1]
        for values in ends:
            checks.check_values(model, values)


def test_no_levers_is_the_projection_that_the_backtest_scores():
    assert np.array_equal(run().expected["local"], project(Ensemble.certain(KZN), 10).expected["local"])


@pytest.mark.parametrize(
    ("action", "factor"),
    [
        (Action("nets", {"protected": 0.6, "prevented": 0.5}), 0.7**2),
        (Action("larvae", {"treated": 0.5, "killed": 0.8}), 0.6),
        (Action("stop-spraying"), (0.169 * 0.044) / (0.165 * 0.04)),
        (Action("spraying", {"coverage": 2}), (0.169 * 0.044) / (0.173 * 0.048)),
        (Action("treatment", {"found": 0.5, "wait": 20}), (1 / 180 + 1.138e-4) / (1 / 100 + 1.138e-4)),
        (Action("source"), 1),
    ],
)
def test_levers_change_rc_as_the_formula_says(action, factor):
    assert run(action, years=1).rc[0, 0] == pytest.approx(RC * factor, rel=1e-3)


def test_treatment_never_lengthens_an_infection():
    quick = KZN.changed({"sigma": 1 / 10})
    (applied,) = levers(quick, Action("treatment", {"found": 1, "wait": 60}))
    assert applied.moved(quick.model, quick.parameters)["sigma"] == pytest.approx(1 / 10)


def test_weekly_models_take_days_too():
    measles = preset_setup("measles")
    (applied,) = levers(measles, Action("treatment", {"found": 1}))
    assert applied.lever.settings[1].shown_as.shown(applied.settings["wait"]) == pytest.approx(7)
    assert applied.moved(measles.model, measles.parameters)["alpha2"] == pytest.approx(1)


def test_screened_travellers_are_still_cases_but_infect_nobody():
    cut = Action("source", {"cut": 0.5})
    screened = run(Action("screening", {"reached": 0.5, "detected": 0.8}), cut)
    assert yearly(screened, "imported") == pytest.approx(230)
    assert yearly(screened, "local") == pytest.approx(yearly(run(Action("source", {"cut": 0.7})), "local"))


def test_first_year_last_year_and_phase_in():
    timed = run(Action("source", {"cut": 1}, first_year=2, last_year=4, phase_in=2), years=5)
    assert yearly(timed, "imported") == pytest.approx(460 * np.array([1, 0.75, 0.25, 0, 1]))


def test_a_scenario_agrees_with_the_tight_solver():
    exact = simulate(KZN.changed({"K1": 920 / 365, "gamma1": 0.003, "gamma2": 0.003}), 3650).totals
    planned = run(Action("surge"), Action("spraying"), Action("resistance"))
    for tally, total in exact.items():
        assert yearly(planned, tally).sum() == pytest.approx(total, rel=1e-4)


def test_the_order_of_levers_loses_none():
    actions = [Action("treatment"), Action("set:sigma", {"value": 1 / 90})]
    assert run(*actions, years=1).rc == pytest.approx(run(*actions[::-1], years=1).rc)
    assert run(*actions, years=1).rc < run(actions[1], years=1).rc


def test_a_cut_at_the_source_meets_new_imports_too():
    added = run(Action("source", {"cut": 0.5}), Action("extra-imports", {"extra": 100 / 365}), years=1)
    assert yearly(added, "imported") == pytest.approx(280)


def test_a_fitted_parameter_keeps_its_uncertainty():
    a = KZN.parameters["a"]
    ensemble = chosen_draws(Ensemble.certain(KZN), [0, 0])
    ensemble = replace(ensemble, parameters={**KZN.parameters, "a": np.array([a, 2 * a])})
    halved = run(parameter_action(KZN.model, "a", KZN.parameters, a / 2), ensemble=ensemble, years=1)
    assert halved.rc[0] == pytest.approx([RC / 4, RC], rel=1e-3)


def test_a_parameter_that_is_zero_today_can_be_raised():
    arriving = run(parameter_action(KZN.model, "K2", KZN.parameters, 40 / 365), years=1)
    assert yearly(arriving, "imported") == pytest.approx(500)


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (Action("prayer"), "no lever “prayer”"),
        (Action("set:nothing"), "no lever"),
        (Action("source", {"share": 0.5}), "no setting “share”"),
        (Action("source", {"cut": 1.5}), "cannot be 1.5"),
        (Action("source", {"cut": float("nan")}), "cannot be"),
    ],
)
def test_impossible_actions_are_named(action, words):
    with pytest.raises(PlannerError, match=words):
        run(action)


def test_levers_cannot_break_a_models_limits():
    with pytest.raises(PlannerError, match="more than 100%"):
        run(Action("set:p", {"value": 0.9}), setup=preset_setup("climate"), years=1)
