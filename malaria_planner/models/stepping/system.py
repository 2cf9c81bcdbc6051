"""A system of equations x' = g(x, t) - d x, with the generated code that sweeps through it."""

from __future__ import annotations

import ast
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from malaria_planner.models.algebra import ZERO, factors, signed_terms, substituted
from malaria_planner.models.formulas import evaluate, names_in, names_used, parse
from malaria_planner.models.stepping.source import Statements, defined, function, listed


@dataclass(frozen=True)
class Equation:
    """x' = forcing - decay × x. `decay` holds only parameters."""

    forcing: str
    decay: str

    @classmethod
    def of(cls, name: str, change: str, varying: Collection[str]) -> Equation:
        """Parts a rate of change into the terms of the form `constant × name`, and the rest."""
        forcing = decay = ZERO
        for sign, term in signed_terms(parse(change)):
            changing = [ast.unparse(factor) for factor in factors(term) if names_in(factor).intersection(varying)]
            if changing == [name]:
                decay += f" {'-' if sign > 0 else '+'} ({substituted(ast.unparse(term), {name: '1.0'})})"
            else:
                forcing += f" {'+' if sign > 0 else '-'} ({ast.unparse(term)})"
        return cls(substituted(forcing, {}), substituted(decay, {}))


@dataclass(frozen=True)
class Loop:
    """Unknowns that are swept together. One sweep solves them, unless one of them feeds itself or an earlier one."""

    rows: tuple[int, ...]
    feeds_itself: bool
    sweep: Callable[..., None]


class System:
    """A sweep takes the unknowns in the order given. `inputs` are the names that are given functions of time."""

    def __init__(
        self, label: str, equations: Mapping[str, Equation], tallies: Sequence[str], inputs: Sequence[str] = ()
    ) -> None:
        self.unknowns, self.tallies = tuple(equations), len(tallies)
        self._label, self._varying = label, (*equations, *inputs)
        self._decays = [equation.decay for equation in equations.values()]
        self._fixed: dict[str, str] = {}
        self.loops = [self._loop(names, equations) for names in _loops(equations)]
        statements = Statements(self._varying, "_t")
        results = [statements.name_of(parse(tally)) for tally in tallies]
        self.tally_rates = self._function("", [*statements.assigning(), f"return {listed(results)}"], statements.fixed)
        self.saturating = [
            row
            for row, (name, one) in enumerate(equations.items())
            if name in names_used(one.forcing) or _is_curved(one.forcing, equations)
        ]

    def constants(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The parts of the rates that do not change during a run."""
        return {name: evaluate(formula, values) for name, formula in self._fixed.items()}

    def decays(self, values: Mapping[str, Any]) -> list[Any]:
        return [evaluate(formula, values) for formula in self._decays]

    def _loop(self, names: list[str], equations: Mapping[str, Equation]) -> Loop:
        """Each unknown in turn is solved over the whole step, from the latest paths of the others."""
        body: list[str] = []
        fixed: dict[str, str] = {}
        for name in names:
            row = self.unknowns.index(name)
            statements = Statements(self._varying, f"_{row}_")
            body += [
                *statements.filling([statements.name_of(parse(equations[name].forcing))], "_forcing"),
                statements.forgetting(),
                f"_matrix, _spare_decay, _start, _path = _rows[{row}]",
                f"if _spare_decay is not None: _add(_forcing[0], _spare_decay * {name}, _forcing[0])",
                "_forcing[1][:] = _start",
                "_matrix.dot(_forcing[2], _path)",
            ]
            fixed |= statements.fixed
        rows = tuple(map(self.unknowns.index, names))
        feeds_itself = any(
            names_used(equations[name].forcing).intersection(names[place:]) for place, name in enumerate(names)
        )
        return Loop(rows, feeds_itself, self._function(", _rows, _forcing", body, fixed))

    def _function(self, more_arguments: str, body: list[str], fixed: Mapping[str, str]) -> Callable[..., Any]:
        self._fixed |= fixed
        opening = [*(f"{name} = _constants[{name!r}]" for name in fixed), f"{listed(self._varying)} = _paths"]
        source = function(f"generated(_constants, _paths{more_arguments})", [*opening, *body])
        generated: Callable[..., Any] = defined(source, self._label)["generated"]
        return generated


def _is_curved(formula: str, unknowns: Collection[str]) -> bool:
    """Whether it holds an unknown in any way but sums and products."""
    for node in ast.walk(parse(formula)):
        match node:
            case ast.BinOp(_, ast.Div(), part) | (ast.BinOp(_, ast.Pow(), _) as part) | (ast.Call() as part):
                if names_in(part).intersection(unknowns):
                    return True
    return False


def _loops(equations: Mapping[str, Equation]) -> list[list[str]]:
    """Each comes after those that feed it. Unknowns in no loop with others are swept together, which saves checks."""
    fed_by = {name: {name, *(names_used(one.forcing) & equations.keys())} for name, one in equations.items()}
    for middle in equations:
        for sources in fed_by.values():
            if middle in sources:
                sources |= fed_by[middle]
    loops: dict[frozenset[str], list[str]] = {}
    for name in sorted(equations, key=lambda name: len(fed_by[name])):
        loops.setdefault(frozenset(fed_by[name]), []).append(name)
    joined: list[list[str]] = []
    for alone, alike in groupby(loops.values(), key=lambda names: len(names) == 1):
        found = list(alike)
        joined += [[name for (name,) in found]] if alone else found
    return joined
