"""Turns a declaration into the function that solvers call.

The function is generated as source, once for each model, because a solver calls it thousands of times: parts
that hold only parameters are worked out beforehand, and a rate that is used twice is worked out once.
"""

import ast
from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.declaration import Draws, Flow, Model, Values
from malaria_planner.models.formulas import FUNCTIONS, names_in, parse

Rates: TypeAlias = Callable[[Any, Any], Any]

_UFUNCS = {ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply, ast.Div: np.divide}


def flow_rate(flow: Flow, constant_outflow: bool) -> str:
    return flow.published_rate if constant_outflow and flow.published_rate else flow.rate


def may_go_negative(model: Model, constant_outflow: bool) -> set[str | None]:
    """A constant outflow takes people who may not be there."""
    return {flow.source for flow in model.flows if constant_outflow and flow.published_rate}


def rates_of_one(model: Model, parameters: Values, constant_outflow: bool = False) -> Rates:
    """`rates(state and tallies, time)` for one parameter set, in plain floats, which are quickest."""
    values = {name: float(value) for name, value in model.resolve(parameters).items()}
    return _binder(model, constant_outflow, True)(**values)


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


class _Body:
    """Collects the generated statements, giving each distinct expression one name."""

    def __init__(self, states: frozenset[str]) -> None:
        self.states = states
        self.before: list[str] = []
        self.each_call: dict[str, ast.expr] = {}
        self._named: dict[str, str] = {}

    def name_of(self, tree: ast.expr) -> str:
        if isinstance(tree, ast.Name | ast.Constant):
            return ast.unparse(tree)
        varies = names_in(tree) & self.states
        if varies and isinstance(tree, ast.BinOp):
            tree = ast.BinOp(ast.Name(self.name_of(tree.left)), tree.op, ast.Name(self.name_of(tree.right)))
        code = ast.unparse(tree)
        if code not in self._named:
            self._named[code] = f"_{len(self._named)}"
            if varies:
                self.each_call[self._named[code]] = tree
            else:
                self.before.append(f"{self._named[code]} = {code}")
        return self._named[code]

    def returning(self, results: list[str]) -> list[str]:
        steps = [f"{name} = {ast.unparse(tree)}" for name, tree in self.each_call.items()]
        return [*steps, f"return {', '.join(results)},"]

    def filling(self, results: list[str]) -> list[str]:
        """The last operation of a result writes straight into its row, which saves a copy."""
        steps, copied = [], dict(enumerate(results))
        for name, tree in self.each_call.items():
            code = ast.unparse(tree)
            if name in results and isinstance(tree, ast.BinOp) and type(tree.op) in _UFUNCS:
                del copied[row := results.index(name)]
                operands = f"{ast.unparse(tree.left)}, {ast.unparse(tree.right)}"
                code = f"_{_UFUNCS[type(tree.op)].__name__}({operands}, _given[{row}])"
            steps.append(f"{name} = {code}")
        return [*steps, *(f"_given[{row}][:] = {name}" for row, name in copied.items())]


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


@cache
def _binder(model: Model, constant_outflow: bool, single: bool) -> Callable[..., Rates]:
    body = _Body(frozenset(model.state_names))
    formulas = [rate_of_change(name, model, constant_outflow) for name in model.compartment]
    formulas += [tracker.change for tracker in model.trackers] + list(model.all_tallies.values())
    results = [body.name_of(parse(formula)) for formula in formulas]
    states = ", ".join(model.state_names)
    if single:
        # Rounding can leave a vanished class just below zero, from where it would grow the wrong way.
        floored = [name for name in model.state_names if name not in may_go_negative(model, constant_outflow)]
        floors = [f"if {name} < 0.0: {name} = 0.0" for name in floored]
        steps = [f"{states}, *_tallies = _state.tolist()", *floors, *body.returning(results)]
    else:
        steps = [f"{states}, = _state", *body.filling(results)]
    arguments = ", ".join([*model.parameter, *(derived.name for derived in model.derived)])
    lines = [
        f"def bind({arguments}):",
        *(f"    {line}" for line in body.before),
        "    def rates(_state, _given):",
        *(f"        {line}" for line in steps),
        "    return rates",
    ]
    scope: dict[str, Any] = FUNCTIONS | {f"_{ufunc.__name__}": ufunc for ufunc in _UFUNCS.values()}
    exec(compile("\n".join(lines), f"<{model.name}>", "exec"), scope)
    bind: Callable[..., Rates] = scope["bind"]
    return bind
