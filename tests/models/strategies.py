"""Random parameters and states for any declared model."""

from hypothesis import strategies as st

from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.formulas import evaluate

FACTORS = st.integers(-100, 100).map(lambda step: 2 ** (step / 100))


def usual_run(model):
    return model.time.a_year or 2.0


def _possible(model):
    return lambda parameters: all(evaluate(rule.holds, model.resolve(parameters)) for rule in model.limits)


def plausible_parameters(model):
    """Half to twice each default. One whose default is zero is either zero or small."""

    def near(parameter):
        if parameter.default:
            return FACTORS.map(lambda factor: min(max(parameter.default * factor, parameter.low), parameter.high))
        return st.just(0.0) | FACTORS.map(lambda factor: 0.02 * factor)

    return st.fixed_dictionaries({name: near(one) for name, one in model.parameter.items()}).filter(_possible(model))


def any_parameters(model):
    """The defaults, with any of them replaced by a bound or by any value between the bounds."""

    def anywhere(parameter):
        return st.sampled_from([parameter.low, parameter.high]) | st.floats(parameter.low, parameter.high)

    changes = st.fixed_dictionaries({}, optional={name: anywhere(one) for name, one in model.parameter.items()})
    return changes.map(lambda changed: model.defaults | changed)


def start_states(model):
    """Around the first preset's start, with nobody a migrant."""
    start = preset_setup(model.presets[0].name).start
    sizes = {name: start.get(name) or 1.0 for name in model.compartment}
    factors = st.fixed_dictionaries(dict.fromkeys(sizes, FACTORS))
    return factors.map(lambda factor: {name: size * factor[name] for name, size in sizes.items()})
