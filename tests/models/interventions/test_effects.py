import pickle
from dataclasses import replace

import numpy as np
import pytest

from malaria_planner.base.errors import PlannerError
from malaria_planner.models import catalogue
from malaria_planner.models.ensemble import Ensemble
from malaria_planner.models.interventions.costs import Prices, yearly_costs
from malaria_planner.models.interventions.effects import EffectDraws, ratios, with_package
from malaria_planner.models.interventions.intervention import Price
from malaria_planner.models.interventions.programme import Programme, share_of_people
from malaria_planner.models.interventions.standard import STANDARD, interventions_of
from malaria_planner.models.planning.projecting import run_package

MODEL = catalogue.main_model()
DRAWS = EffectDraws.of(MODEL)
NO_SPRAYING = Programme({"spraying": 0.0})
BUSY = Programme({name: 0.1 + 0.05 * place for place, name in enumerate(STANDARD)}, "funestus")


@pytest.mark.parametrize(
    ("vector", "indoors", "today", "planned", "expected"),
    [
        ("arabiensis", 0.86, {"spraying": 0.85}, {"spraying": 0}, 10.294763803328966),
        ("arabiensis", 0.3, {"spraying": 0.85}, {"spraying": 0}, 2.2081066110702077),
        ("arabiensis", 0.5, {"spraying": 0.3}, {"spraying": 0.8}, 0.4591102803353575),
        ("funestus", 0.87, {"spraying": 0}, {"nets": 0.5}, 0.4494444294926348),
        ("gambiae", 0.6, {"spraying": 0, "nets": 0.6}, {"spraying": 0.7}, 0.33828954920151316),
    ],
)
def test_vector_control_agrees_with_a_separate_implementation(vector, indoors, today, planned, expected):
    found = ratios(DRAWS, Programme(today, vector, indoors), planned)
    assert found.transmission == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("sprayed", "digits", "expected"), [(0.26, 1, 1.6), (0.5, 1, 2.5), (0.85, 0, 5)])
def test_stopping_spraying_where_indoor_biting_is_unknown(sprayed, digits, expected):
    found = ratios(DRAWS, Programme({"spraying": sprayed}), {"spraying": 0}).transmission
    assert round(np.median(found), digits) == expected


@pytest.mark.parametrize(("today", "planned"), [(BUSY, {}), (BUSY, BUSY.coverage), (Programme(), {"nets": 0.0})])
def test_no_change_gives_exactly_one(today, planned):
    assert all((ratio == 1).all() for ratio in vars(ratios(DRAWS, today, planned)).values())


def test_a_trials_ratio_of_cases_comes_back_at_the_trials_own_rc():
    rc = DRAWS.values["trial_rc"]
    after = rc * ratios(DRAWS, NO_SPRAYING, {"reactive-spraying": 1.0}).transmission
    cases = (after / (1 - after)) / (rc / (1 - rc))
    assert np.quantile(cases, [0.025, 0.5, 0.975]) == pytest.approx([0.38, 0.65, 1.11], rel=0.01)


def test_reactive_spraying_acts_only_where_the_campaign_did_not():
    alone, beside = (
        1 - ratios(DRAWS, Programme({"spraying": share}), {"reactive-spraying": 0.9}).transmission
        for share in (0, 0.75)
    )
    assert beside == pytest.approx(alone / 4)


def test_resistance_acts_as_lost_coverage():
    today = Programme({"spraying": 0.8})
    lost, missed = (ratios(DRAWS, today, planned).transmission for planned in ({"resistance": 0.5}, {"spraying": 0.4}))
    assert lost == pytest.approx(missed)


def test_larviciding_needs_a_suitable_area_and_takes_the_users_own_effect():
    assert (ratios(DRAWS, Programme(), {"larviciding": 0.5}).transmission == 1).all()
    own = EffectDraws.of(MODEL, replaced={"emergence_prevented": (0.8, 0.8)})
    assert ratios(own, Programme(few_breeding_sites=True), {"larviciding": 0.5}).transmission == pytest.approx(0.6)


def test_screened_travellers_still_arrive():
    found = ratios(DRAWS, Programme(), {"screening": 0.5, "source": 0.2})
    assert found.arrivals == pytest.approx(0.8)
    assert found.imports.mean() == pytest.approx(0.8 * (1 - 0.5 * 0.34))


def test_many_packages_at_once_equal_each_alone():
    shares = np.array([[0.1], [0.7]])
    together = ratios(DRAWS, BUSY, {"spraying": shares, "reactive-drugs": 0.9}).transmission
    assert together[1] == pytest.approx(ratios(DRAWS, BUSY, {"spraying": 0.7, "reactive-drugs": 0.9}).transmission)


@pytest.mark.parametrize("preset", ["kzn", "climate", "susceptible-immigration"])
def test_rc_moves_by_exactly_the_ratio_in_any_malaria_model(preset):
    setup = catalogue.preset_setup(preset)
    model, draws, planned = setup.model, EffectDraws.of(setup.model, 20), {"nets": 0.9, "reactive-testing": 0.8}
    moved = with_package(model, setup.parameters, draws, BUSY, planned)
    assert model.rc(moved) / model.rc(setup.parameters) == pytest.approx(ratios(draws, BUSY, planned).transmission)


def test_measles_has_no_malaria_interventions():
    assert not interventions_of(catalogue.preset_setup("measles").model)


def test_costs_by_hand():
    today = Programme({"spraying": 0.4, "reactive-testing": 0.5})
    planned, prices = {"nets": 0.27, "screening": 0.5}, Prices("R", 10, {"spraying": 50})
    costs = yearly_costs(MODEL, today, planned, prices, 100_000, 200)
    paid = {"spraying": 2_000_000, "nets": 176_000, "reactive-testing": 1_553_000, "treatment": 20_320}
    assert {name: cost for name, cost in costs.items() if cost} == pytest.approx(paid)
    assert costs["screening"] is None
    assert costs["source"] == 0


@pytest.mark.parametrize(
    ("refused", "named"),
    [
        (Programme({"spraying": 1.2}).check, "spraying cannot be 120%"),
        (Programme({"nets": -0.1}).check, "nets cannot be -10%"),
        (Programme(vector="darlingi").check, "darlingi"),
        (Prices(own={"nets": -1}).check, "price of nets"),
        (lambda: share_of_people(1200, 1000, "People sprayed", "Hill"), "1,200 for Hill, but 1,000 people"),
        (lambda: EffectDraws.of(MODEL, replaced={"detected": (0.5, 0.2)}), "Infections that the test finds"),
    ],
)
def test_impossible_values_are_refused_by_name(refused, named):
    with pytest.raises(PlannerError, match=named):
        refused()


def test_a_models_own_intervention_moves_its_parameters_and_has_a_price():
    cure = replace(
        STANDARD["reactive-testing"],
        name="cure",
        transmission="",
        moves={"sigma": "sigma * (1 - today * time_saved) / (1 - coverage * time_saved)"},
        price=Price(None, "case", "a case"),
    )
    model, setup = replace(MODEL, interventions=(cure,)), catalogue.preset_setup("kzn")
    today, draws = Programme({"cure": 0.4}), EffectDraws.of(model, 1)
    run = run_package(Ensemble.certain(replace(setup, model=model)), draws, today, {"cure": 1.0}, 1)
    assert run.stretches[0].parameters["sigma"] == pytest.approx(1.6 / 180)
    assert yearly_costs(model, today, {}, Prices(), 1000, 50)["cure"] is None
    assert yearly_costs(model, today, {}, Prices(own={"cure": 3}), 1000, 50)["cure"] == pytest.approx(60)


def test_guessed_spraying_is_the_same_on_another_core():
    copied = pickle.loads(pickle.dumps(DRAWS))
    assert Programme().central(copied.interventions["spraying"]) == pytest.approx(0.55)
