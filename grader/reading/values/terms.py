"""What an expression is worth, with the problem's symbols and the numbers named before it."""

import math

from grader.reading.answer import Unreadable, excerpt
from grader.reading.tokens.token import NUMBER, POWER, Tokens, kinds_of, refused, text_of
from grader.reading.values.target import Target
from grader.reading.vocabulary import Term
from reference_solutions.algebra.dimensions import NUMBER as NO_DIMENSION
from reference_solutions.algebra.expressions import (
    ExpressionError,
    Tree,
    dimension_of,
    evaluate,
    names_in,
    readings,
)
from reference_solutions.algebra.expressions.evaluation import LARGEST
from reference_solutions.algebra.expressions.grammar import MOST_NESTING, MOST_TOKENS

MOST_NAMED = 30

_UNDEFINED = ("nan", "inf", "infinity", "zoo", "oo", "∞")
_LIMITS = {"too-long": ("expression", MOST_TOKENS), "too-deep": ("too-deep", MOST_NESTING)}
_BINDING = {"+": 1, "-": 1, "negate": 2, "*": 2, "/": 2, "^": 4}
_LARGEST_RADIANS = 4 * math.pi


def number_term(value: float, target: Target, tokens: Tokens) -> Term:
    if not abs(value) <= LARGEST:
        raise refused("too-large", tokens)
    return Term((value,) * len(target.vocabulary.points))


def terms_of(tokens: Tokens, target: Target) -> list[Term]:
    """The readings that differ in value."""
    if tokens[0].kind in (NUMBER, POWER) and len(tokens) == 1:
        return [number_term(float(tokens[0].text), target, tokens)]
    is_scientific = kinds_of(tokens) in ([NUMBER, "×", POWER], [NUMBER, "*", POWER])
    if is_scientific and len(target.vocabulary.points) == 1:
        return [number_term(float(tokens[0].text) * float(tokens[2].text), target, tokens)]
    try:
        trees = readings(text_of(tokens).replace("×", "*"), target.vocabulary.all_names)
        terms = [_term(tree, tokens, target) for tree in trees]
    except ExpressionError as error:
        cause, most = _LIMITS.get(error.cause, (error.cause, 0))
        cause = "undefined" if error.detail.lower() in _UNDEFINED else cause
        raise refused(cause, tokens, detail=excerpt(error.detail), most=most) from None
    different: dict[tuple[str, ...], Term] = {}
    for term in terms:
        different.setdefault(tuple(f"{value:.12g}" for value in term.values), term)
    return list(different.values())


def _term(tree: Tree, tokens: Tokens, target: Target) -> Term:
    vocabulary = target.vocabulary
    named = {name: _named(name, tokens, target) for name in sorted(names_in(tree) - vocabulary.names)}
    points = [
        {**point, **{name: term.values[at] for name, term in named.items()}}
        for at, point in enumerate(vocabulary.points)
    ]
    tree = _with_degrees(tree, points[0])
    known = {name: term.dimension for name, term in named.items() if term.dimension}
    dimension = (
        dimension_of(tree, {**vocabulary.dimensions, **known}) if vocabulary.dimensions else NO_DIMENSION
    )
    is_converted = any(term.is_converted for term in named.values())
    return Term(tuple(evaluate(tree, point) for point in points), dimension, tree, is_converted)


def _named(name: str, tokens: Tokens, target: Target) -> Term:
    if not (number := target.vocabulary.number_named(name, max(token.at for token in tokens))):
        raise refused("named-later", tokens, detail=name)
    target.used.add(number)
    if len(target.used) > MOST_NAMED:
        raise Unreadable("named-numbers", line=tokens[0].line, most=MOST_NAMED)
    return number.read(target.used)


def _with_degrees(tree: Tree, point: dict[str, float]) -> Tree:
    """Nobody means two turns and more by `cos(45)`."""
    tree = tuple(_with_degrees(each, point) if isinstance(each, tuple) else each for each in tree)
    is_circular = tree[0] == "call" and tree[1] in ("sin", "cos", "tan")
    if is_circular and "'pi'" not in repr(tree) and abs(evaluate(tree[2], point)) > _LARGEST_RADIANS:
        return "call", tree[1], ("/", ("*", tree[2], ("name", "pi")), ("number", "180"))
    return tree


def polynomials(terms: list[Term]) -> list[Term]:
    """Those readings that have no natural coordinate below a bar, or all if none is such."""

    def divides(tree: Tree) -> bool:
        if tree[0] == "/" and names_in(tree[2]) & {"r", "s"}:
            return True
        return any(divides(branch) for branch in tree[1:] if isinstance(branch, tuple))

    return [term for term in terms if not (term.tree and divides(term.tree))] or terms


def closed_form(term: Term) -> str:
    """In Python's syntax."""
    return _unparsed(term.tree).replace("^", "**") if term.tree else f"{term.values[0]:g}"


def _unparsed(tree: Tree, binding: int = 0) -> str:
    """A tree as text in which brackets leave no doubt."""
    kind = tree[0]
    if kind in ("number", "name"):
        return str(tree[1])
    if kind == "call":
        return f"{tree[1]}({_unparsed(tree[2])})"
    own = _BINDING[kind]
    if kind == "negate":
        text = f"-{_unparsed(tree[1], own)}"
    else:
        left = own + (kind == "^" or (kind == "*" and tree[1][0] == "/"))
        text = f"{_unparsed(tree[1], left)}{kind}{_unparsed(tree[2], own + (kind in '-/'))}"
    return f"({text})" if own < binding else text
