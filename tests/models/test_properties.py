"""What must hold for every model in the catalogue, whatever its parameters."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from malaria_planner.base.errors import PlannerError
from malaria_planner.models import checks
from malaria_planner.models.analysis.equilibria import steady_states
from malaria_planner.models.batch import advance
from malaria_planner.models.catalogue import models, preset_setup, presets
from malaria_planner.models.declaration import Observed
from malaria_planner.models.equations import flow_rate, rates_of_one
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.solver import Setup, at_equilibrium, simulate
from malaria_planner.models.steady import fit_steady
from tests.models.strategies import any_parameters, plausible_parameters, start_states, usual_run

ALL = list(models().values())
FEW = settings(max_examples=8)


def each(chosen):
    return pytest.mark.parametrize("model", chosen, ids=[model.name for model in chosen])


def slopes(model, parameters, state, constant_outflow=False):
    vector = np.array([state.get(name, 0.0) for name in model.state_names] + [0.0] * len(model.all_tallies))
    found = rates_of_one(model, parameters, constant_outflow)(vector, 0.0)
    return dict(zip([*model.state_names, *model.all_tallies], found, strict=True))


def flow_sizes(model, parameters, state, constant_outflow=False):
    values = model.resolve(parameters) | dict.fromkeys(model.state_names, 0.0) | dict(state)
    return [(flow, evaluate(flow_rate(flow, constant_outflow), values)) for flow in model.flows]


def without_imports(model, parameters):
    """Infected arrivals are stopped one parameter at a time, from the last, so that uninfected ones go on."""
    arriving = [name for name, one in model.parameter.items() if name in model.tallies["imported"] and not one.low]
    for name in reversed(arriving):
        closed = parameters | {name: 0.0}
        if model.imports(closed) < model.imports(parameters):
            parameters = closed
    return parameters


def disease_free(model, parameters):
    """The last equilibrium without infection, which is the one with mosquitoes where there are two."""
    infected = [compartment.name for compartment in model.compartments if compartment.infected]
    return [found for found in steady_states(model, parameters) if not any(found.state[name] for name in infected)][-1]


@each(ALL)
@given(data=st.data())
def test_nothing_flows_out_of_an_empty_compartment(model, data):
    """This is why none goes negative. The solver's floor at zero would hide a fault from a test of runs alone."""
    parameters, state = data.draw(plausible_parameters(model)), data.draw(start_states(model))
    for name, compartment in model.compartment.items():
        emptied = state | {name: 0.0} | ({compartment.migrants: 0.0} if compartment.migrants else {})
        assert slopes(model, parameters, emptied)[name] >= 0


@each(ALL)
@FEW
@given(data=st.data())
def test_runs_stay_positive_and_migrants_are_a_part_of_their_class(model, data):
    start = at_equilibrium(model, data.draw(plausible_parameters(model))).start
    run = simulate(Setup(model, data.draw(plausible_parameters(model)), start), usual_run(model))
    assert not [warning for warning in run.warnings if "negative" in warning]
    for name, compartment in model.compartment.items():
        assert run.series[name].min() >= 0
        if compartment.migrants:
            assert np.all(run.tracked[compartment.migrants] <= run.series[name] * (1 + 1e-6) + 1e-9)


@each(ALL)
@pytest.mark.parametrize("constant_outflow", [False, True])
@FEW
@given(data=st.data())
def test_people_are_conserved(model, constant_outflow, data):
    """The population changes by what comes in from outside less what goes out, added up over a run."""
    parameters, group = data.draw(plausible_parameters(model)), model.compartment[model.infectious].group
    people = [name for name, compartment in model.compartment.items() if compartment.group == group]
    gains = [flow_rate(flow, constant_outflow) for flow in model.flows if flow.target in people and not flow.source]
    losses = [flow_rate(flow, constant_outflow) for flow in model.flows if flow.source in people and not flow.target]
    counted = replace(model, tallies={"came": " + ".join(gains), "went": " + ".join(losses)})
    run = simulate(Setup(counted, parameters, data.draw(start_states(model)), constant_outflow), usual_run(model))
    total = sum(run.series[name] for name in people)
    assert total == pytest.approx(total[0] + run.cumulative["came"] - run.cumulative["went"], rel=1e-7)


@each(ALL)
@given(data=st.data(), constant_outflow=st.booleans(), imports=st.booleans())
def test_equilibria_have_zero_residual(model, constant_outflow, imports, data):
    parameters = data.draw(plausible_parameters(model))
    parameters = parameters if imports else without_imports(model, parameters)
    for found in model.equilibria(parameters):
        assert min(found.state.values()) >= 0
        change = slopes(model, parameters, found.state, constant_outflow)
        sizes = flow_sizes(model, parameters, found.state, constant_outflow)
        for name in model.compartment:
            through = sum(abs(size) for flow, size in sizes if name in (flow.source, flow.target))
            assert abs(change[name]) <= 1e-7 * through
        for tracker in model.trackers:
            assert abs(change[tracker.name]) <= 1e-9 * found.state[tracker.name]


@each(ALL)
@given(data=st.data())
def test_r0_is_the_spectral_radius_of_the_next_generation_matrix(model, data):
    parameters = without_imports(model, data.draw(plausible_parameters(model)))
    state, step = disease_free(model, parameters).state, 1e-30
    infected = [compartment.name for compartment in model.compartments if compartment.infected]
    new, moved = np.zeros((2, len(infected), len(infected)))
    for column, name in enumerate(infected):
        for flow, size in flow_sizes(model, parameters, {**state, name: step * 1j}):
            slope = np.imag(size) / step
            if flow.target in infected:
                matrix, sign = (new, 1) if flow.new_infection else (moved, -1)
                matrix[infected.index(flow.target), column] += sign * slope
            if flow.source in infected:
                moved[infected.index(flow.source), column] += slope
    radius = np.abs(np.linalg.eigvals(new @ np.linalg.inv(moved))).max()
    assert model.r0(parameters) == pytest.approx(radius, rel=1e-9)


@each(ALL)
@FEW
@given(data=st.data(), wanted=st.sampled_from([0.3, 0.9, 1.1, 3.0]))
def test_without_imports_the_disease_dies_out_exactly_when_r0_is_below_one(model, wanted, data):
    parameters = without_imports(model, data.draw(plausible_parameters(model)))
    assume(model.rc(parameters) > 0)
    name = model.fitting.transmission[0] if model.fitting else "B"
    power = np.log2(model.rc(parameters | {name: 2 * parameters[name]}) / model.rc(parameters))
    parameters[name] *= (wanted / model.rc(parameters)) ** (1 / power)
    assert model.rc(parameters) == pytest.approx(wanted)

    free, last = disease_free(model, parameters), steady_states(model, parameters)[-1]
    assert free.stable == (wanted < 1)
    assert last.stable
    assert (last.state[model.infectious] > 0) == (wanted > 1)

    few = 1e-4 * (last.state[model.infectious] or 1.0)
    run = simulate(Setup(model, parameters, {**free.state, model.infectious: few}), model.time.longest_run, 400)
    infectious = run.series[model.infectious]
    assert infectious.max() > 10 * few if wanted > 1 else infectious[-1] < 0.01 * few


@each([model for model in ALL if model.has_outflow])
@FEW
@given(data=st.data())
def test_both_outflows_stay_at_the_same_steady_state(model, data):
    setup = at_equilibrium(model, data.draw(plausible_parameters(model)))
    for constant_outflow in (False, True):
        run = simulate(replace(setup, constant_outflow=constant_outflow), usual_run(model))
        for name, values in run.series.items():
            assert values[-1] == pytest.approx(setup.start[name], rel=1e-5, abs=1e-6)


def test_only_the_published_outflow_drives_the_recovered_below_zero():
    setup = preset_setup("kzn").changed({"K1": 920 / 365})
    published, default = simulate(replace(setup, constant_outflow=True), 730, 731), simulate(setup, 730, 731)
    assert published.series["R"].min() == pytest.approx(-1.1, abs=0.05)
    assert "goes negative" in published.warnings[0]
    assert default.series["R"].min() >= setup.start["R"] * (1 - 1e-9)
    assert not default.warnings
    assert published.series["Ih"] == pytest.approx(default.series["Ih"], rel=2e-5)


@FEW
@given(data=st.data())
def test_the_plain_and_scaled_forms_agree(data):
    plain, scaled = models()["susceptible-immigration"], models()["susceptible-immigration-scaled"]
    values = data.draw(plausible_parameters(plain))
    values["birth_v"] = values["mu_v"]
    p = plain.namespace(values)
    scaled_values = {
        "xi": p.m / p.birth_h,
        "B": p.beta_h * p.Nv / p.birth_h,
        "alpha": p.mu_h / p.birth_h,
        "gamma": (p.delta + p.gamma) / p.birth_h,
        "epsilon": p.birth_h / p.Nv,
        "theta": p.beta_v * p.Nh / p.Nv,
        "delta": p.mu_v / p.Nv,
    }
    start = {"Sh": 0.5 * p.Nh, "Ih": 0.5 * p.Nh, "Sv": 0.9 * p.Nv, "Iv": 0.1 * p.Nv}
    counts = simulate(Setup(plain, values, start), 700).series
    shares = simulate(Setup(scaled, scaled_values, {"sh": 0.5, "ih": 0.5, "iv": 0.1}), 700 * p.birth_h).series
    for count, share, size in (("Sh", "sh", p.Nh), ("Ih", "ih", p.Nh), ("Iv", "iv", p.Nv)):
        assert counts[count] / size == pytest.approx(shares[share], rel=1e-5, abs=1e-12)
    assert plain.r0(values) == pytest.approx(scaled.r0(scaled_values))


@each(ALL)
@settings(max_examples=4)
@given(data=st.data(), constant_outflow=st.booleans())
def test_the_batch_solver_agrees_with_the_tight_one(model, constant_outflow, data):
    draws = [data.draw(plausible_parameters(model)) for _draw in range(5)]
    setups = [Setup(model, one, at_equilibrium(model, draws[0]).start, constant_outflow) for one in draws]
    # Each is repeated, or the batch would find it cheaper to hand them all to the tight solver.
    copies, until = 1 if model.stiff else 20, usual_run(model)
    many = {name: np.tile([one[name] for one in draws], copies) for name in model.parameter}
    state = np.tile(setups[0].start_vector[:, None], len(draws) * copies)
    result = advance(model, many, state, until, constant_outflow)
    for column, setup in enumerate(setups):
        run = simulate(setup, until, 2)
        final = [values[-1] for values in run.series.values()]
        assert result.state[: len(final), column] == pytest.approx(final, rel=1e-3, abs=1e-4)
        totals = {name: result.totals[name][column] for name in model.tallies}
        assert totals == pytest.approx(run.totals, rel=2e-4, abs=1e-4)


@each([model for model in ALL if model.fitting])
@given(
    population=st.floats(1e5, 1e8),
    local_share=st.floats(1e-6, 1e-3),
    imports_a_case=st.floats(0, 3),
    fatality=st.none() | st.floats(0, 0.1),
    infectious_share=st.floats(0, 1),
)
def test_a_steady_fit_gives_back_its_data(model, population, local_share, imports_a_case, fatality, infectious_share):
    local = population * local_share
    imported = round(local * imports_a_case, 2) if model.arrivals else 0.0
    deaths = None if fatality is None or "deaths" not in model.tallies else fatality * (local + imported)
    setup = fit_steady(model, Observed(population, local, imported, deaths), None, infectious_share).setup
    totals = simulate(setup, model.time.a_year).totals
    assert (totals["local"], totals["imported"]) == pytest.approx((local, imported), rel=1e-5)
    if deaths is not None:
        assert totals["deaths"] == pytest.approx(deaths, rel=1e-5, abs=1e-8)
    group = model.compartment[model.infectious].group
    people = sum(setup.start[one.name] for one in model.compartments if one.group == group)
    assert people == pytest.approx(population, rel=0.05)


@each(ALL)
@settings(max_examples=40)
@given(data=st.data())
def test_any_allowed_values_give_finite_results_or_a_clear_refusal(model, data):
    parameters = data.draw(any_parameters(model))
    try:
        setup = at_equilibrium(model, parameters)
        assert np.isfinite([model.r0(parameters), *setup.start.values()]).all()
        assert min(setup.start.values()) >= 0
        assert np.isfinite([found.growth for found in steady_states(model, parameters)]).all()
        run = simulate(preset_setup(model.presets[0].name).changed(parameters), usual_run(model), 5)
    except PlannerError as error:
        assert len(str(error)) > 40
    else:
        assert np.isfinite([*run.series.values(), *run.cumulative.values()]).all()


@pytest.mark.parametrize("preset", presets())
def test_impossible_input_is_refused_by_name(preset):
    setup = preset_setup(preset)
    for name, parameter in checks.settable(setup.model).items():
        for value in (parameter.low - 1, parameter.high * 2, np.nan, np.inf):
            with pytest.raises(PlannerError, match=f"^{name} cannot be"):
                setup.changed({name: value})
    for until in (0, -1, 1e12, np.nan):
        with pytest.raises(PlannerError, match="length of the run"):
            simulate(setup, until)


def test_shares_of_immigrants_above_the_whole_are_refused_by_name():
    with pytest.raises(PlannerError, match=r"\(p\).*\(q\)"):
        preset_setup("climate").changed({"p": 0.7, "q": 0.4})
