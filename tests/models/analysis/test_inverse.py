import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.models.analysis.inverse import imports_needed
from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.solver import simulate


@pytest.mark.parametrize(("gamma1", "arrivals"), [(0.01, 16.095814), (0.0075, 14.891961), (0.005, 13.704412)])
def test_it_agrees_with_a_separate_implementation(gamma1, arrivals):
    found = imports_needed(preset_setup("south-africa").changed({"gamma1": gamma1}), 33_451, 2190)
    assert (found.value, found.arrivals) == pytest.approx((arrivals, arrivals * 365), rel=1e-6)


def test_a_model_in_weeks_is_asked_in_years_too():
    assert imports_needed(preset_setup("measles"), 817.55353, 52).arrivals == pytest.approx(10, rel=1e-4)


def test_only_the_infected_immigrants_are_counted_as_arrivals():
    found = imports_needed(preset_setup("climate"), 5000, 730)
    totals = simulate(found.setup, 730).totals
    assert (totals["local"], totals["imported"]) == pytest.approx((10_000, 2 * found.arrivals), rel=1e-6)
    assert found.arrivals == pytest.approx(0.4 * found.value * 365)


def test_the_cases_that_there_are_anyway_need_no_arrivals():
    assert imports_needed(preset_setup("south-africa"), 5773, 2190).value == 0


@pytest.mark.parametrize(
    ("preset", "values", "local", "reason"),
    [
        ("south-africa", {}, 100, "with none at all, this run has 5,773"),
        ("kzn", {"a": 0}, 10, "give only 0"),
        ("measles", {}, 1e6, "No number of arrivals explains 1,000,000"),
        ("climate", {"p": 0, "q": 0}, 1e4, "no arrival is infected"),
        ("susceptible-immigration", {}, 1e4, "has no infected arrivals"),
        ("kzn", {}, -1, "cannot be -1"),
    ],
)
def test_it_says_why_there_is_no_answer(preset, values, local, reason):
    with pytest.raises(PlannerError, match=reason):
        imports_needed(preset_setup(preset).changed(values), local, 365)


def test_a_run_of_no_length_is_refused():
    with pytest.raises(PlannerError, match="length of the run"):
        imports_needed(preset_setup("kzn"), 100, 0)
