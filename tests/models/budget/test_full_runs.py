"""The links and the quick response, against runs of the real model."""

from dataclasses import replace

import numpy as np
import pytest

from malaria_planner.models import catalogue
from malaria_planner.models.budget.area_runs import AreaRuns
from malaria_planner.models.budget.links import exports, group_counts, run_linked
from malaria_planner.models.budget.menu import Member, menu_of, ratios_of_packages
from malaria_planner.models.budget.response import measure_response, ratios_to_run
from malaria_planner.models.ensemble import Ensemble, project
from malaria_planner.models.interventions.costs import Prices
from malaria_planner.models.interventions.effects import EffectDraws, with_model_coverage
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.yearly.average import fit_average
from malaria_planner.models.yearly.record import Assumptions, Record, Year


def steady_area(local, imported):
    years = tuple(Year(year, local, imported, 5e7, None) for year in (2020, 2021))
    fit = fit_average(Record(catalogue.main_model(), years, Assumptions()))
    return type(fit.ensemble).certain(fit.setup)


def local_cases(ensemble, years, transmission=1.0, imports=1.0):
    drift = {
        "a": np.full((years, 1), np.sqrt(transmission)),
        "K1": np.broadcast_to(imports, (years, 1)),
    }
    return project(replace(ensemble, drift=drift), years).expected["local"]


def test_the_check_by_hand():
    """A has 1,000 local cases and 250 imports from outside. B has 100 and 400, of which 300 come from A."""
    assert group_counts(1100, 650, 300) == (1400, 350)
    areas, cut = [steady_area(1000, 250), steady_area(100, 400)], [0.5, 1.0]
    shares = np.array([[0, 0.75], [0, 0]])
    assert exports(shares, np.array([250, 400])).tolist() == [300, 0]
    today = np.array([local_cases(area, 30) for area in areas])
    run = run_linked(lambda area, factor: local_cases(areas[area], 30, imports=factor * cut[area]), today, shares)
    assert run.local[:, -1, 0] == pytest.approx([500, 62.5], rel=0.01)
    assert 400 * run.import_factor[1, -1, 0] == pytest.approx(250, rel=0.01)


def test_areas_that_feed_each_other_settle_where_the_equations_do():
    """With cases in proportion to imports, g1 = (0.4 + 0.6 g2) / 2 and g2 = 0.2 + 0.8 g1."""
    today = np.full((2, 1, 1), 1e4)
    run = run_linked(lambda area, factor: 1e4 * factor / (2, 1)[area], today, np.array([[0, 0.8], [0.6, 0]]))
    assert run.relative.ravel() == pytest.approx([0.26 / 0.76, 0.2 + 0.8 * 0.26 / 0.76], abs=0.005)


@pytest.mark.parametrize(("local", "imported"), [(900, 100), (20, 300)])
def test_the_quick_response_agrees_with_full_runs(local, imported):
    area = steady_area(local, imported)

    def run(transmission, imports):
        return local_cases(area, 3, transmission, imports).sum(axis=0, keepdims=True)

    asked = np.array([[0.05], [0.2], [0.8], [1.0], [1.3], [2.0]])
    values, slopes = measure_response(lambda pairs: np.array([run(*pair) for pair in pairs]), ratios_to_run(asked)).at(
        asked
    )
    for ratio, value, slope in zip(asked.ravel(), values.ravel(), slopes.ravel(), strict=True):
        assert value == pytest.approx(run(ratio, 1.0).item(), rel=1e-9 if ratio == 1 else 0.02)
        assert value - 0.3 * slope == pytest.approx(run(ratio, 0.7).item(), rel=0.03)


@pytest.mark.parametrize(("local", "imported"), [(900, 100), (60, 300)])
def test_the_menu_counts_the_relapses_that_treatment_prevents_even_with_no_transmission(local, imported):
    model = catalogue.find_model("vivax")
    fit = fit_average(Record(model, (Year(2020, local, imported, 1e6),)))
    runs, draws = AreaRuns(Ensemble.certain(fit.setup), 3, False, 1), EffectDraws.of(model, 1)
    today = with_model_coverage(Programme({"spraying": 0.2}), model, fit.setup.parameters)
    packages = ({}, {"radical-cure": 0.9}, {"spraying": 0.6}, {"prompt-treatment": 0.8, "nets": 0.4})
    member = Member(runs, today, 1e6, packages)
    menu = menu_of(member, ratios_of_packages(member, draws), draws, Prices(), linked=False)
    full = [runs.under(draws, today, package, np.ones((3, 1))).local.sum() for package in packages]
    assert menu.local[0, :, 0] == pytest.approx(full, rel=0.04)  # the spline is rougher where cases respond so fast
    assert full[3] < full[1] < 0.95 * full[0]
