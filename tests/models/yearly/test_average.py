from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from malaria_planner.base.numbers import Band
from malaria_planner.models.catalogue import models
from malaria_planner.models.ensemble import project
from malaria_planner.models.yearly import counts
from malaria_planner.models.yearly.average import fit_average
from malaria_planner.models.yearly.imports import future_imports
from malaria_planner.models.yearly.record import Assumptions
from tests.models.yearly.simulated import DELTA, holds, random_area, typed


def test_bands_hold_the_truth_about_nine_times_in_ten():
    rng = np.random.default_rng(3)
    areas = [random_area(rng, 6, wander=0, scatter=0.25) for _area in range(50)]
    fits = [(rc[0], fit_average(record)) for rc, record in areas]
    assert 40 <= sum(holds(fit.rc, rc) for rc, fit in fits) < 50
    assert sum(holds(fit.parameters["delta"], DELTA) for _rc, fit in fits) >= 40


def test_no_local_cases_give_zero_with_an_upper_bound_near_the_poisson_one():
    fit = fit_average(typed([0] * 10, [100] * 10))
    assert (fit.rc.median, fit.rc.low, fit.setup.parameters["a"]) == (0, 0, 0)
    assert fit.rc.high == pytest.approx(stats.gamma.ppf(0.95, 0.5) / 1000, rel=0.2)


def test_projected_bands_are_as_wide_as_the_years_were_varied():
    def band(local):
        return Band.of(project(fit_average(typed(local, [500] * 8)).ensemble, 1).reported("local"))

    calm, wild = band([400, 410, 390, 405] * 2), band([100, 900, 200, 400] * 2)
    assert 330 < calm.low < calm.high < 480
    assert wild.low < 150 < 900 < wild.high


@pytest.mark.parametrize("model", [model for model in models().values() if model.fitting], ids=lambda m: m.name)
def test_every_model_projects_the_cases_that_it_was_fitted_to(model):
    record = replace(typed([190, 210, 200], [20, 22, 18], assumptions=Assumptions(detected_local=0.5)), model=model)
    fit = fit_average(record)
    assert np.median(project(fit.ensemble, 1).reported("local")) == pytest.approx(200, rel=0.1)
    assert fit.rc.low < fit.rc.median < fit.rc.high


def test_the_chance_of_a_count_is_the_negative_binomial():
    means, size = np.array([2.0, 30.0, 400.0]), 1 / 0.3**2
    expected = stats.nbinom.logpmf(25, size, size / (size + means))
    assert np.ptp(counts.log_likelihood(25, means, 0.3) - expected) < 1e-9


def test_future_imports_follow_a_move_but_not_a_jump_about():
    def usual(imported):
        return future_imports(np.arange(10.0), np.array(imported, float), 1, 1000, np.random.default_rng(0)).usual

    assert usual([900, 800, 700, 500, 400, 300, 200, 150, 120, 100]) == pytest.approx(100, rel=0.2)
    assert usual([400, 100] * 5) == pytest.approx(200, rel=0.25)
    assert usual([0] * 10) == 0
