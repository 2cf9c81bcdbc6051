"""The formulas of declarations, which are written as in the papers: `a * b * Iv * S`.

Only declarations supply formulas. Nothing that a user types is ever evaluated.
"""

import ast
from collections.abc import Mapping
from functools import cache
from types import CodeType
from typing import Any

import numpy as np

FUNCTIONS: dict[str, Any] = {"max": np.maximum, "min": np.minimum, "exp": np.exp, "ln": np.log, "sqrt": np.sqrt}
_GLOBALS = {"__builtins__": {}, **FUNCTIONS}


def parse(formula: str) -> ast.expr:
    return ast.parse(formula, mode="eval").body


def names_in(tree: ast.AST) -> frozenset[str]:
    return frozenset(node.id for node in ast.walk(tree) if isinstance(node, ast.Name)) - FUNCTIONS.keys()


@cache
def names_used(formula: str) -> frozenset[str]:
    return names_in(parse(formula))


def evaluate(formula: str, values: Mapping[str, Any]) -> Any:
    """Works alike on numbers and on arrays of draws."""
    return eval(_compiled(formula), _GLOBALS, values)


@cache
def _compiled(formula: str) -> CodeType:
    return compile(formula, "<formula>", "eval")
