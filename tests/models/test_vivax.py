"""Relapsing malaria, against a separate implementation and against what its two fits must give back."""

import numpy as np
import pytest
from scipy.integrate import odeint

from malaria_planner.base.errors import PlannerError
from malaria_planner.models.declaration import Observed
from malaria_planner.models.ensemble import project
from malaria_planner.models.interventions.costs import Prices, yearly_costs
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.solver import Setup, simulate
from malaria_planner.models.steady import fit_steady
from malaria_planner.models.transmission import LEVEL, drifted, with_level
from malaria_planner.models.yearly.average import fit_average, fit_published
from malaria_planner.models.yearly.fit import fit_yearly
from malaria_planner.models.yearly.record import Assumptions, Record, Year
from malaria_planner.models.yearly.year_map import YearMap
from tests.models.relapsing import MODEL

PEOPLE = 1e6
# Reported cases per 1,000, share imported, alpha, beta, share reported; then lam, Rc and relapses among all cases.
# They agree with the tests of the package VivaxModelR.
REFERENCE = [
    (12, 0.0, 0.0, 1.0, 1.0, 0.0067577821, 1.0027967, 0.5953329),
    (12, 0.1, 0.0, 1.0, 1.0, 0.0050878212, 0.7549889, 0.5953329),
    (45, 0.3, 0.0, 1.0, 1.0, 0.0017728658, 0.26307803, 0.59441492),
    (12, 0.1, 0.4, 0.7, 0.4, 0.012614889, 0.82287441, 0.44720775),
    (45, 0.3, 0.4, 0.7, 0.4, 0.0071711923, 0.46777984, 0.44470162),
    (3, 0.02, 0.4, 0.7, 0.4, 0.014791913, 0.96488263, 0.44788503),
]


@pytest.mark.parametrize("row", REFERENCE)
def test_reference_fits(row):
    per_1000, imported, alpha, beta, reported, *expected = row
    cases, assumed = per_1000 * PEOPLE / 1000, Assumptions({"alpha": alpha, "beta": beta}, 0, reported, reported)
    setup = fit_published(Record(MODEL, (Year(2020, cases * (1 - imported), cases * imported, PEOPLE),), assumed)).setup
    totals = simulate(setup, 365).totals
    found = setup.parameters["lam"], MODEL.rc(setup.parameters), totals["relapses"] / (cases / reported)
    assert found == pytest.approx(expected, rel=1e-6)


def test_a_run_follows_the_papers_equations_in_shares():
    lam, imports, f, gamma, r, alpha, beta = 0.03, 2e-5, 1 / 72, 1 / 223, 1 / 60, 0.4, 0.7

    def slopes(x, _time):
        il, i0, sl = x
        force, s0, uncured = lam * (il + i0) + imports, 1 - sum(x), alpha * (1 - beta)
        return (
            (1 - alpha) * (force * (s0 + sl) + f * sl) + force * i0 - (gamma + r) * il,
            gamma * il - (force + r) * i0,
            r * il + uncured * force * s0 - (1 - uncured) * (force + f) * sl - gamma * sl,
        )

    values = MODEL.defaults | {"lam": lam, "K": imports * PEOPLE, "N": PEOPLE}
    series = simulate(Setup(MODEL, values, {"S0": 0.97 * PEOPLE, "IL": 1e4, "SL": 2e4}), 900).series
    expected = odeint(slopes, (0.01, 0, 0.02), [0, 900], rtol=1e-10)[-1]
    assert [series[name][-1] / PEOPLE for name in ("IL", "I0", "SL")] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("imported", "has_transmission"), [(54, True), (56, False), (90, False)])
def test_with_mostly_imported_cases_there_is_no_transmission(imported, has_transmission):
    setup = fit_steady(MODEL, Observed(PEOPLE, 100 - imported, imported)).setup
    totals = simulate(setup, 365).totals
    assert (setup.parameters["lam"] > 0) == has_transmission
    assert totals["local"] == pytest.approx(totals["imported_relapses"] + totals["introduced"] + totals["indigenous"])
    assert (totals["imported_relapses"] == pytest.approx(100 - imported, rel=1e-4)) != has_transmission


def test_local_cases_with_every_case_cured_at_once_are_refused():
    with pytest.raises(PlannerError, match="No fit exists"):
        fit_steady(MODEL, Observed(PEOPLE, 500, 10), {"alpha": 1.0})


@pytest.mark.parametrize("level", [0.05, 0.3, 0.6, 0.9])
def test_the_level_is_the_steady_local_share_and_drifts_across_the_point_of_no_transmission(level):
    start = with_level(MODEL, MODEL.defaults | {"N": 1e12}, 0.4)
    values = {name: float(value) for name, value in drifted(MODEL, start, {LEVEL: level / 0.4}).items()}
    totals = simulate(Setup(MODEL, values, MODEL.equilibria(values)[-1].state), 365).totals
    assert totals["local"] / (totals["local"] + totals["imported"]) == pytest.approx(level, rel=1e-5)


def test_the_quick_year_agrees_with_the_solver_on_both_sides_of_that_point():
    setup, levels = fit_steady(MODEL, Observed(PEOPLE, 100, 100)).setup, np.linspace(0.05, 1.3, 40)
    states = np.tile(setup.start_vector[:, None], len(levels))
    quick = YearMap.of(MODEL, setup.parameters, states).advance(states, levels).totals["local"]
    runs = ({name: float(v) for name, v in with_level(MODEL, setup.parameters, level).items()} for level in levels)
    assert quick == pytest.approx([simulate(setup.changed(run), 365, 2).totals["local"] for run in runs], rel=0.03)


@pytest.mark.parametrize(("local", "imported"), [(900, 100), (60, 300)])
def test_on_steady_counts_both_fits_agree_and_project_those_counts(local, imported):
    record = Record(MODEL, tuple(Year(year, local, imported, PEOPLE) for year in range(2010, 2018)))
    average, yearly = fit_average(record), fit_yearly(record)
    assert yearly.rc.median == pytest.approx(average.rc.median, abs=0.04)
    assert yearly.rc.low <= average.rc.median <= yearly.rc.high
    for fit in (average, yearly):
        assert np.median(project(fit.ensemble, 1).reported("local")) == pytest.approx(local, rel=0.12)


def test_a_transmission_rate_set_by_hand_is_kept_where_the_fit_found_none():
    values = with_level(MODEL, MODEL.defaults, 0.2) | {"lam": 0.01}
    assert list(drifted(MODEL, values, {LEVEL: 1.0}).values()) == pytest.approx([float(v) for v in values.values()])


def test_drift_alone_never_ends_transmission():
    values = with_level(MODEL, MODEL.defaults, 0.7)
    assert MODEL.rc(drifted(MODEL, values, {LEVEL: np.array([0.01, 0.5, 0.9])})).min() > 0


def test_radical_cure_is_paid_for_the_promptly_treated_only():
    today = Programme({"prompt-treatment": 0.4, "radical-cure": 0.7})
    prices = Prices(own={"prompt-treatment": 5.0, "radical-cure": 10.0})
    costs = yearly_costs(MODEL, today, {"prompt-treatment": 0.5}, prices, PEOPLE, 1000.0)
    assert (costs["prompt-treatment"], costs["radical-cure"]) == pytest.approx((2500, 3500))
