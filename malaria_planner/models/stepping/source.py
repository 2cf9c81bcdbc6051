"""Writes formulas as Python source, for functions that a solver calls thousands of times.

Parts that hold only parameters are worked out beforehand, and a part that is used twice is worked out once.
"""

import ast
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from malaria_planner.models.formulas import FUNCTIONS, names_in

_UFUNCS = {ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply, ast.Div: np.divide}


class Statements:
    """Collects statements, giving each distinct expression one name. `varying` are the names that are not fixed."""

    def __init__(self, varying: Iterable[str], prefix: str = "_") -> None:
        self._varying, self._prefix = frozenset(varying), prefix
        self._named: dict[str, str] = {}
        self._each_call: dict[str, ast.expr] = {}
        self.fixed: dict[str, str] = {}  # name: the formula that is worked out beforehand

    def name_of(self, tree: ast.expr) -> str:
        if isinstance(tree, ast.Name) and tree.id in self._varying:
            return tree.id
        varies = names_in(tree) & self._varying
        if varies and isinstance(tree, ast.BinOp):
            tree = ast.BinOp(ast.Name(self.name_of(tree.left)), tree.op, ast.Name(self.name_of(tree.right)))
        elif varies and isinstance(tree, ast.UnaryOp):
            tree = ast.UnaryOp(tree.op, ast.Name(self.name_of(tree.operand)))
        elif varies and isinstance(tree, ast.Call):
            tree = ast.Call(tree.func, [ast.Name(self.name_of(argument)) for argument in tree.args], [])
        code = ast.unparse(tree)
        if code not in self._named:
            name = self._named[code] = f"{self._prefix}{len(self._named)}"
            if varies:
                self._each_call[name] = tree
            else:
                self.fixed[name] = code
        return self._named[code]

    def assigning(self) -> list[str]:
        return [f"{name} = {ast.unparse(tree)}" for name, tree in self._each_call.items()]

    def calling(self, receiver: str, results: list[str]) -> list[str]:
        """Passes the results to a function. A part that is used once gets no name, which is quicker."""
        uses = Counter(results)
        for tree in self._each_call.values():
            uses.update(node.id for node in ast.walk(tree) if isinstance(node, ast.Name))
        steps, inline = [], dict[str, str]()
        for name, tree in self._each_call.items():
            code = re.sub(r"\w+", lambda word: inline.get(word[0], word[0]), ast.unparse(tree))
            if uses[name] == 1:
                inline[name] = f"({code})"
            else:
                steps.append(f"{name} = {code}")
        return [*steps, f"{receiver}{listed(inline.get(name, name) for name in results)}"]

    def filling(self, results: list[str], out: str) -> list[str]:
        """Puts each result in its row of `out`. Its last operation writes straight there, which saves a copy."""
        steps, copied = [], dict(enumerate(results))
        for name, tree in self._each_call.items():
            code = ast.unparse(tree)
            if name in results and isinstance(tree, ast.BinOp) and type(tree.op) in _UFUNCS:
                del copied[row := results.index(name)]
                operands = f"{ast.unparse(tree.left)}, {ast.unparse(tree.right)}"
                code = f"_{_UFUNCS[type(tree.op)].__name__}({operands}, {out}[{row}])"
            steps.append(f"{name} = {code}")
        return [*steps, *(f"{out}[{row}][:] = {name}" for row, name in copied.items())]

    def forgetting(self) -> str:
        """Frees the arrays, so that the next ones take the same place in the processor's cache."""
        return f"del {listed(self._each_call)}"


def function(signature: str, body: Iterable[str]) -> list[str]:
    return [f"def {signature}:", *(f"    {line}" for line in body)]


def listed(names: Iterable[str]) -> str:
    """A tuple, of any length."""
    return "(" + "".join(f"{name}, " for name in names) + ")"


def defined(lines: Iterable[str], label: str) -> Mapping[str, Any]:
    """Runs the source, and gives what it defines. Only declarations supply formulas, never users."""
    scope: dict[str, Any] = FUNCTIONS | {f"_{ufunc.__name__}": ufunc for ufunc in _UFUNCS.values()}
    exec(compile("\n".join(lines), f"<{label}>", "exec"), scope)
    return scope
