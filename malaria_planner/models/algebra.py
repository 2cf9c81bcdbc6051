"""Taking formulas apart, and putting values into them."""

import ast
from collections.abc import Mapping

from malaria_planner.models.formulas import parse

ZERO = "0.0"


def substituted(formula: str, values: Mapping[str, str]) -> str:
    """The formula with other formulas in place of some names, and without needless zeros and ones."""
    return ast.unparse(_substituted(parse(formula), values))


def signed_terms(tree: ast.expr, sign: int = 1) -> list[tuple[int, ast.expr]]:
    """The terms of a sum, each with 1 if it is added and -1 if it is taken away."""
    match tree:
        case ast.BinOp(left, ast.Add(), right):
            return signed_terms(left, sign) + signed_terms(right, sign)
        case ast.BinOp(left, ast.Sub(), right):
            return signed_terms(left, sign) + signed_terms(right, -sign)
    return [(sign, tree)]


def factors(tree: ast.expr) -> list[ast.expr]:
    """The factors of a product. A divisor d is given as 1 / d."""
    match tree:
        case ast.BinOp(left, ast.Mult(), right):
            return factors(left) + factors(right)
        case ast.BinOp(left, ast.Div(), right):
            return [*factors(left), ast.BinOp(ast.Constant(1.0), ast.Div(), right)]
    return [tree]


def _substituted(tree: ast.expr, values: Mapping[str, str]) -> ast.expr:
    match tree:
        case ast.Name(name) if name in values:
            return parse(values[name])
        case ast.BinOp(left, operator, right):
            return _combined(_substituted(left, values), operator, _substituted(right, values))
        case ast.UnaryOp(operator, operand):
            return ast.UnaryOp(operator, _substituted(operand, values))
        case ast.Call(function, arguments):
            return ast.Call(function, [_substituted(argument, values) for argument in arguments], [])
    return tree


def _combined(left: ast.expr, operator: ast.operator, right: ast.expr) -> ast.expr:
    match operator:
        case ast.Add() if _equals(left, 0):
            return right
        case ast.Add() | ast.Sub() if _equals(right, 0):
            return left
        case ast.Mult() if _equals(right, 0):
            return parse(ZERO)
        case ast.Mult() | ast.Div() if _equals(left, 0):
            return parse(ZERO)
        case ast.Mult() if _equals(left, 1):
            return right
        case ast.Mult() | ast.Div() if _equals(right, 1):
            return left
    return ast.BinOp(left, operator, right)


def _equals(tree: ast.expr, number: float) -> bool:
    return isinstance(tree, ast.Constant) and tree.value == number
