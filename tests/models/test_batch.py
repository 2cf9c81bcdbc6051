"""The batch stepper against SciPy's solver at 1e-8, and against closed forms."""

import math

import numpy as np
import pytest

from malaria_planner.base.progress import Cancelled, Progress
from malaria_planner.models.batch import advance
from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.solver import Setup, integrate
from malaria_planner.models.stepping.system import Equation
from tests.models import relapsing

KZN = preset_setup("kzn")


def worst_error(setup, years, duration=365):
    """`years` holds each year's draws. Each solver carries its own state from year to year."""
    model, draws = setup.model, max(map(np.size, years[0].values()))
    state = np.tile(setup.start_vector[:, None], draws)
    tight, worst = np.pad(state, ((0, len(model.all_tallies)), (0, 0))), 0.0
    for changed in years:
        moved = advance(model, {**setup.parameters, **changed}, state, duration)
        state, tight[len(state) :] = moved.state, 0
        for draw in range(draws):
            own = setup.parameters | {name: np.broadcast_to(value, draws)[draw] for name, value in changed.items()}
            tight[:, draw] = integrate(model, own, tight[:, draw], np.array([0.0, duration]), False)[-1]
        worst = max(worst, (abs(np.vstack([state, *moved.totals.values()]) - tight) / (tight + 0.01)).max())
    return worst


def biting_for(rc):
    return KZN.parameters["a"] * np.sqrt(rc / KZN.model.rc(KZN.parameters))


def test_quiet_years_and_outbreaks_are_within_1e_4():
    rng, rc = np.random.default_rng(3), np.geomspace(0.001, 20, 25)
    years = [{"a": biting_for(rc * rng.lognormal(0, 0.5, 25)), "K1": rng.lognormal(0, 1, 25)} for _year in range(5)]
    assert worst_error(KZN, years) < 1e-4


def test_draws_with_their_own_rates_of_recovery_and_mosquito_death_are_within_1e_4():
    rng = np.random.default_rng(4)
    changed = {"a": biting_for(rng.uniform(0, 3, 25)), "sigma": 1 / rng.uniform(5, 360, 25)}
    changed |= {"gamma1": rng.uniform(0, 0.1, 25), "L": KZN.parameters["L"] * rng.uniform(0.1, 1, 25)}
    assert worst_error(KZN, [changed, changed]) < 1e-4


def test_a_sharp_rise_to_saturation_is_within_1e_4():
    sir = preset_setup("sir")
    assert worst_error(sir, [{"beta": sir.parameters["beta"] * np.linspace(1, 12, 20), "alpha": 0.3}], 52) < 1e-4


def test_relapses_are_within_1e_4():
    setup = Setup(relapsing.MODEL, relapsing.VALUES, {"S0": 99_900, "SL": 100})
    assert worst_error(setup, [{"lam": np.linspace(0, 0.08, 12)}] * 3) < 1e-4


def test_infection_that_falls_very_low_keeps_its_size():
    """With no bites and no imports, those infectious decay exactly exponentially."""
    setup = Setup(KZN.model, KZN.parameters | {"a": 0.0, "K1": 0.0, "sigma": 0.1}, {"S": 1e6, "Ih": 100})
    moved = advance(KZN.model, setup.parameters, setup.start_vector[:, None], 365)
    leaving = sum(setup.parameters[name] for name in ("sigma", "mu", "delta"))
    assert moved.state[2, 0] == pytest.approx(100 * math.exp(-365 * leaving), rel=1e-4, abs=0)


def test_infection_that_nearly_vanishes_comes_back_on_time():
    fading = {"a": biting_for(np.array([0.1, 1.0])), "K1": 0.0, "sigma": 1 / 20}
    growing = {"a": biting_for(3.0), "K1": 0.0}
    assert worst_error(KZN, [fading] * 2 + [growing] * 8) < 3e-4


def test_a_draw_too_extreme_for_the_stepper_is_solved_alone():
    assert worst_error(KZN, [{"a": np.array([1e-8, 0.5])}]) < 1e-4


def test_it_can_be_cancelled():
    (progress := Progress()).cancel()
    with pytest.raises(Cancelled):
        advance(KZN.model, KZN.parameters, KZN.start_vector[:, None], 365, progress=progress)


def test_only_constant_losses_count_as_decay():
    found = Equation.of("x", "k + b * y * x - (m + s) * x - x / t + g * x - c * x * x", {"x", "y"})
    assert found == Equation("k + b * y * x - c * x * x", "m + s + 1.0 / t - g")
