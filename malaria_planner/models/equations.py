"""A model's equations, put together from its flows, and the generated functions that work out their rates."""

import ast
import struct
from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeAlias

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.declaration import Draws, Flow, Model, Values
from malaria_planner.models.formulas import names_in, parse
from malaria_planner.models.stepping.source import Statements, defined, function

Rates: TypeAlias = Callable[[Any, Any], Any]


def flow_rate(flow: Flow, constant_outflow: bool) -> str:
    return flow.published_rate if constant_outflow and flow.published_rate else flow.rate


def may_go_negative(model: Model, constant_outflow: bool) -> set[str | None]:
    """A constant outflow takes people who may not be there."""
    return {flow.source for flow in model.flows if constant_outflow and flow.published_rate}


def rates_of_one(model: Model, parameters: Values, constant_outflow: bool = False) -> Rates:
    """`rates(state and tallies, time)` for one parameter set, in plain floats, which are quickest.

    Every call fills and gives the same array: making one from a tuple would cost as much as the sums.
    """
    size = len(model.state_names) + len(model.all_tallies)
    memory = bytearray(8 * size)
    fill = partial(struct.Struct(f"{size}d").pack_into, memory, 0)
    values = {name: float(value) for name, value in model.resolve(parameters).items()}
    return _binder(model, constant_outflow, True)(**values, _fill=fill, _filled=np.frombuffer(memory))


def rates_of_many(model: Model, parameters: Draws, constant_outflow: bool = False) -> Rates:
    """`rates(state, out)`, where each row holds many draws. It fills a row of `out` for each state and tally."""
    values = {name: np.asarray(value, dtype=float) for name, value in model.resolve(parameters).items()}
    return _binder(model, constant_outflow, False)(**values)


def jacobian(model: Model, parameters: Values, state: Values) -> Array:
    """Of compartments and trackers, by a complex step, which is exact to rounding."""
    size, step = len(model.state_names), 1e-30
    points = np.array([state[name] for name in model.state_names])[:, None] + 1j * step * np.eye(size)
    rates = np.empty((size + len(model.all_tallies), size), dtype=complex)
    rates_of_many(model, parameters)(points, rates)
    return np.asarray(rates[:size].imag / step)


def rate_of_change(name: str, model: Model, constant_outflow: bool) -> str:
    """Inflows less outflows. Outflows of the form `constant × name` are gathered into one."""
    gains, losses, per_head = [], [], []
    for flow in model.flows:
        rate = flow_rate(flow, constant_outflow)
        if flow.target == name:
            gains.append(f"({rate})")
        elif flow.source == name:
            match parse(rate):
                case ast.BinOp(left, ast.Mult(), ast.Name(own)) if own == name and names_in(left).isdisjoint(
                    model.state_names
                ):
                    per_head.append(ast.unparse(left))
                case _:
                    losses.append(f"({rate})")
    if per_head:
        losses.append(f"({' + '.join(per_head)}) * {name}")
    return " - ".join([" + ".join(gains) or "0.0", *losses])


def changes(model: Model, constant_outflow: bool) -> dict[str, str]:
    """The rate of change of each compartment, then of each tracker."""
    found = {name: rate_of_change(name, model, constant_outflow) for name in model.compartment}
    return found | {tracker.name: tracker.change for tracker in model.trackers}


@cache
def _binder(model: Model, constant_outflow: bool, single: bool) -> Callable[..., Rates]:
    body, states = Statements(model.state_names), ", ".join(model.state_names)
    formulas = [*changes(model, constant_outflow).values(), *model.all_tallies.values()]
    results = [body.name_of(parse(formula)) for formula in formulas]
    if single:
        # Rounding can leave a vanished class just below zero, from where it would grow the wrong way.
        floored = [name for name in model.state_names if name not in may_go_negative(model, constant_outflow)]
        floors = [f"if {name} < 0.0: {name} = 0.0" for name in floored]
        steps = [f"{states}{', _unread' * len(model.all_tallies)} = _state.tolist()", *floors]
        steps += [*body.calling("_fill", results), "return _filled"]
    else:
        steps = [f"{states}, = _state", *body.filling(results, "_given")]
    arguments = ", ".join(
        [*model.parameter, *(derived.name for derived in model.derived), "_fill=None", "_filled=None"]
    )
    beforehand = [f"{name} = {formula}" for name, formula in body.fixed.items()]
    source = function(f"bind({arguments})", [*beforehand, *function("rates(_state, _given)", steps), "return rates"])
    bind: Callable[..., Rates] = defined(source, model.name)["bind"]
    return bind
