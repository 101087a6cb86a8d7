"""Numbers, names and closed forms as trees that a PDF and a web page can both set.

A node is upright text, or a tuple that starts with its kind:

    ("row", node, ...)           side by side          ("variable", letters)      in italics
    ("sub", node)                lowered               ("sup", node)              raised
    ("typed", text)              exactly as typed      ("matrix", rows of nodes)  in square brackets
    ("formula", node)            mathematics, and only inside it:
    ("operator", sign)           ("fraction", top, bottom)    ("root", node)    ("brackets", node)
    ("power", base, exponent)    ("index", base, subscript)
"""

import ast
import re
from typing import Any

Node = str | tuple[Any, ...]

_LONGEST_FORMULA = 600  # characters; no page is wide enough for a longer fraction
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta kappa mu nu xi pi rho sigma tau phi chi psi omega "
    "Delta Omega"
)
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθκμνξπρστφχψωΔΩ", strict=True))


def row(*nodes: Node) -> Node:
    return nodes[0] if len(nodes) == 1 else ("row", *nodes)


def number(digits: str) -> Node:
    """A printed number, with a true minus and its power of ten written out."""
    mantissa, _, exponent = digits.replace("-", "−").partition("e")
    return row(f"{mantissa}·10", ("sup", exponent)) if exponent else mantissa


def split_name(name: str) -> tuple[str, str]:
    """The letters and the subscript of a name such as phi_B, k_glob_1 or a0."""
    stem, *indices = name.split("_")
    stem = stem.replace("'", "′")
    if numbered := re.fullmatch(r"(\D+)(\d+)", stem):
        stem, indices = numbered[1], [numbered[2], *indices]
    return GREEK.get(stem, stem), ",".join(filter(None, indices))


def formula(closed_form: str) -> Node:
    """A closed form in Python's syntax, which is parsed and never run. One that is too long stays text."""
    try:
        if len(closed_form) <= _LONGEST_FORMULA:
            return ("formula", _sum(ast.parse(closed_form, mode="eval").body))
    except SyntaxError:
        pass
    return closed_form.replace("**", "^").replace("*", " · ")


def _sum(tree: ast.expr) -> Node:
    if isinstance(tree, ast.BinOp) and isinstance(tree.op, ast.Add | ast.Sub):
        sign = "+" if isinstance(tree.op, ast.Add) else "−"
        return row(_sum(tree.left), ("operator", sign), _term(tree.right))
    return _term(tree)


def _term(tree: ast.expr) -> Node:
    """A product as one fraction, with its sign in front."""
    above: list[ast.expr] = []
    below: list[ast.expr] = []
    is_negative = _gather(tree, above, below)
    body = ("fraction", _side(above), _side(below)) if below else _product(above)
    return row(("operator", "−"), body) if is_negative else body


def _gather(tree: ast.expr, above: list[ast.expr], below: list[ast.expr]) -> bool:
    """Sorts the factors to the two sides of a fraction bar, and says whether their product has a minus."""
    match tree:
        case ast.UnaryOp(ast.USub(), operand):
            return not _gather(operand, above, below)
        case ast.BinOp(left, ast.Mult(), right):
            return _gather(left, above, below) != _gather(right, above, below)
        case ast.BinOp(left, ast.Div(), right):
            return _gather(left, above, below) != _gather(right, below, above)
    above.append(tree)
    return False


def _side(factors: list[ast.expr]) -> Node:
    return _sum(factors[0]) if len(factors) == 1 else _product(factors)


def _product(factors: list[ast.expr]) -> Node:
    nodes = [_factor(factors[0])]
    for factor in factors[1:]:
        starts_with_digit = ast.unparse(factor)[0].isdigit()
        nodes += [("operator", "⋅") if starts_with_digit else "\u2009", _factor(factor)]
    return row(*nodes)


def _factor(tree: ast.expr) -> Node:
    match tree:
        case ast.Name(name):
            letters, index = split_name(name)
            return ("index", ("variable", letters), index) if index else ("variable", letters)
        case ast.Call(ast.Name("sqrt"), [argument]):
            return ("root", _sum(argument))
        case ast.Call(ast.Name(function), [argument]):
            return row(function, ("brackets", _sum(argument)))
        case ast.BinOp(base, ast.Pow(), exponent):
            return ("power", _factor(base), _sum(exponent))
        case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Mult() | ast.Div()) | ast.UnaryOp(ast.USub()):
            return ("brackets", _sum(tree))
    return ast.unparse(tree)
