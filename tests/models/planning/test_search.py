import numpy as np
import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.progress import SILENT
from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.ensemble import Ensemble
from malaria_planner.models.planning.actions import neutral_setting
from malaria_planner.models.planning.projecting import Situation
from malaria_planner.models.planning.scenario import Action, Target
from malaria_planner.models.planning.search import Goal
from tests.models.planning.running import KZN, levers, run


def goal(target, year=6, setup=KZN):
    return Goal(Situation.of(Ensemble.certain(setup)), target, year, 2_630_100)


def smallest(aim, key):
    (applied,) = levers(KZN, Action(key))
    return applied, aim.smallest_setting(
        [], applied, neutral_setting(KZN.model, applied.lever, KZN.parameters), aim.read([])
    )


def test_the_cut_for_a_chance_follows_from_the_reference_values():
    """With 23 imports a year the chance in year 10 is 0.3223, and with 27.6 it is lower."""
    assert smallest(goal(Target(chance=0.32), 10), "source")[1].setting == 0.95


@pytest.mark.parametrize(
    ("target", "key"),
    [
        (Target("local", 10), "source"),
        (Target("local", 60, 0.9), "spraying"),
        (Target("indigenous", 3), "nets"),
        (Target("per_1000", 0.1), "source"),
    ],
)
def test_the_setting_meets_the_target_and_one_step_less_does_not(target, key):
    aim = goal(target)
    applied, found = smallest(aim, key)
    assert found.reading.met
    assert not aim.read([applied.at(found.setting - applied.lever.main.step)]).met
    forward = run(Action(key, {applied.lever.main.name: found.setting}))
    if target.kind == "per_1000":
        counts = (forward.reported("local") + forward.reported("imported")) / 2630.1
    else:
        counts = forward.reported(target.kind)
    assert (counts[5] < target.limit).mean() >= target.chance


def test_a_parameter_is_searched_in_whichever_direction_helps():
    _pull, found = smallest(goal(Target("local", 20)), "scale:L")
    # At a steady state local = imported × Rc / (1 - Rc), and a median under 20 needs a mean under 19.67.
    assert found.setting == np.floor(100 * 19.67 / (460 + 19.67) / 0.1371) / 100


def test_a_lever_that_cannot_gives_its_best():
    _pull, found = smallest(goal(Target()), "spraying")
    assert (found.setting, found.reading.met) == (5, False)


def test_a_target_that_is_met_needs_nothing():
    assert smallest(goal(Target("per_1000", 1)), "spraying")[1].setting == 1


@pytest.mark.parametrize("target", [Target(), Target("local", 10)])
def test_the_map_agrees_with_single_runs_between_its_points(target):
    aim, (across, up), grid = goal(target, 8), levers(KZN, Action("source"), Action("treatment")), np.linspace(0, 1, 11)
    z = aim.trade_off([], across, grid, up, grid, 1, SILENT)
    for column, row in ((48, 3), (33, 42), (2, 47)):
        exact = aim.read([across.at(column / 50), up.at(row / 50)]).value
        if target.kind == "elimination":
            assert z[row, column] == pytest.approx(exact, abs=0.01)
        else:
            assert exact - 0.05 < z[row, column] < exact + 1.05


@pytest.mark.parametrize(
    ("target", "year", "preset", "words"),
    [
        (Target(), 2, "kzn", "three years"),
        (Target("local", 0), 5, "kzn", "under 1"),
        (Target(chance=1), 5, "kzn", "certain"),
        (Target("indigenous"), 5, "sir", "local cases instead"),
        (Target(), 5, "susceptible-immigration-scaled", "shares"),
    ],
)
def test_impossible_questions_are_named(target, year, preset, words):
    with pytest.raises(PlannerError, match=words):
        goal(target, year, preset_setup(preset))
