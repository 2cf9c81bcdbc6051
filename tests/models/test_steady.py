import numpy as np
import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.models.catalogue import find_model, main_model
from malaria_planner.models.declaration import Observed
from malaria_planner.models.solver import simulate
from malaria_planner.models.steady import average_year, fill_population, fit_steady


def test_population_is_geometric_between_known_years_and_flat_beyond():
    filled = fill_population({2010: 100, 2012: 400}, [2008, 2010, 2011, 2012, 2020])
    assert filled == pytest.approx([100, 100, 200, 400, 400])


def test_years_are_scaled_to_the_last_population_and_unknown_deaths_are_passed_over():
    columns = np.array([[10, 30], [5, 20], [1, np.nan], [1000, 2000]], dtype=float)
    assert average_year(*columns) == Observed(population=2000, local=25, imported=15, deaths=2)


@pytest.mark.parametrize("share", [0, 0.3, 1])
def test_a_year_of_the_fitted_model_gives_the_counts_back(share):
    fit = fit_steady(main_model(), Observed(50_000, 120, 80, 3), infectious_share=share)
    totals = simulate(fit.setup, 365).totals
    assert (totals["local"], totals["imported"], totals["deaths"]) == pytest.approx((120, 80, 3))
    assert fit.setup.parameters["K2"] == pytest.approx(share * 80 / 365)


def test_the_mosquitoes_assumed_move_a_but_not_rc():
    model, observed = main_model(), Observed(50_000, 120, 80, 3)
    few, many = (fit_steady(model, observed, {"L": emerging}).setup.parameters for emerging in (1e4, 1e6))
    assert few["a"] / many["a"] == pytest.approx(10, rel=0.01)
    assert model.rc(few) == pytest.approx(model.rc(many), rel=1e-3)


def test_no_local_cases_give_no_transmission():
    assert fit_steady(main_model(), Observed(50_000, 0, 80, 1)).setup.parameters["a"] == 0


def test_without_deaths_the_default_is_kept_and_said():
    fit = fit_steady(main_model(), Observed(50_000, 10, 80))
    assert fit.setup.parameters["delta"] == 6.72e-5
    assert fit.fitted == ("a",)
    assert "no deaths" in fit.warnings[0]


@pytest.mark.parametrize(
    ("model", "observed", "assumed", "cause"),
    [
        ("imported-malaria", Observed(1000, 0, 0, 0), {}, "no cases at all"),
        ("imported-malaria", Observed(1000, 5, 5, 10), {}, "reach the number of cases"),
        ("imported-malaria", Observed(1000, 900, 5, 1), {}, "nobody to infect"),
        ("imported-malaria", Observed(0, 9, 5, 1), {}, "population"),
        ("imported-malaria", Observed(1000, -1, 5, 1), {}, "negative"),
        ("imported-malaria", Observed(1000, 9, 5, 1), {"b": 0}, "nobody can be infected"),
        ("imported-malaria", Observed(1000, 9, 5, 1), {"K2": 1}, "K1"),
        ("imported-malaria", Observed(1000, 9, 5, 1), {"a": 1e-8}, "a cannot be set"),
        ("climate", Observed(1e6, 9, 5, 1), {"rainfall": 0}, "nobody can be infected"),
        ("susceptible-immigration", Observed(1000, 0, 5, 0), {}, "no imported cases"),
        ("susceptible-immigration-scaled", Observed(1000, 9, 5, 1), {}, "shares, not people"),
    ],
)
def test_where_no_fit_exists_the_cause_is_named(model, observed, assumed, cause):
    with pytest.raises(PlannerError, match=cause):
        fit_steady(find_model(model), observed, assumed)


def test_no_population_names_the_fix():
    with pytest.raises(PlannerError, match="--population"):
        fill_population({}, [2020])
