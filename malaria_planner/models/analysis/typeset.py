"""A declaration's formulas as Matplotlib mathtext, so that what is shown is what is solved."""

import ast
import re
import unicodedata

from malaria_planner.models.declaration import Model
from malaria_planner.models.formulas import parse

_GREEK = {
    letter: name.title() if letter.isupper() else name
    for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
    for name in [unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")]
}
_GREEK_NAME = re.compile(f"({'|'.join(_GREEK.values())})(_.+|[0-9]*)")


def typeset(model: Model, formula: str) -> str:
    return _written(parse(formula), model)


def typeset_name(model: Model, name: str) -> str:
    """The first letter of a symbol is its body and the rest its subscript. A word stays a word."""
    if name in model.parameter:
        name = unicodedata.normalize("NFKC", model.parameter[name].symbol)
    if greek := _GREEK_NAME.fullmatch(name):
        body, subscript = f"\\{greek[1]}", greek[2]
    elif re.fullmatch("[a-z]{3}[a-z_]*", name):
        return r"\mathrm{" + name.replace("_", r"\ ") + "}"
    else:
        body, subscript = f"\\{_GREEK[name[0]]}" if name[0] in _GREEK else name[0], name[1:]
    subscript = subscript.replace("_", "")
    return f"{body}_{{{subscript}}}" if subscript else body


def _written(tree: ast.expr, model: Model) -> str:
    def plain(part: ast.expr) -> str:
        return _written(part, model)

    def factor(part: ast.expr) -> str:
        is_sum = isinstance(part, ast.BinOp) and isinstance(part.op, ast.Add | ast.Sub)
        return _bracketed(plain(part)) if is_sum else plain(part)

    def later(part: ast.expr, text: str) -> str:
        """A minus sign may open a formula, but needs brackets anywhere else."""
        return _bracketed(plain(part)) if text.startswith("-") else text

    match tree:
        case ast.Name(name):
            return typeset_name(model, name)
        case ast.Constant(int() | float() as number):
            return _number(number)
        case ast.UnaryOp(ast.USub(), operand):
            return f"-{later(operand, factor(operand))}"
        case ast.BinOp(left, ast.Add(), right):
            return f"{plain(left)} + {later(right, plain(right))}"
        case ast.BinOp(left, ast.Sub(), right):
            return f"{plain(left)} - {later(right, factor(right))}"
        case ast.BinOp(left, ast.Mult(), right):
            second = later(right, factor(right))
            between = r" \times " if second[0].isdigit() else r"\, "
            return f"{factor(left)}{between}{second}"
        case ast.BinOp(left, ast.Div(), right):
            return rf"\dfrac{{{plain(left)}}}{{{plain(right)}}}"
        case ast.BinOp(left, ast.Pow(), right):
            base = plain(left) if isinstance(left, ast.Name) else _bracketed(plain(left))
            return f"{base}^{{{plain(right)}}}"
        case ast.Call(ast.Name("sqrt"), [argument]):
            return rf"\sqrt{{{plain(argument)}}}"
        case ast.Call(ast.Name(function), arguments):
            return f"\\{function}" + _bracketed(r",\ ".join(plain(argument) for argument in arguments))
    raise ValueError(f"cannot typeset {ast.unparse(tree)}")


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)" if r"\dfrac" in text else f"({text})"


def _number(number: float) -> str:
    digits, _e, power = f"{number:.12g}".partition("e")
    if not power:
        return digits
    return ("" if digits == "1" else rf"{digits} \times ") + f"10^{{{int(power)}}}"
