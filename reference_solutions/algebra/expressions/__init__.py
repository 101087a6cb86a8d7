"""Scalar expressions that people type. They are parsed by a grammar and never run as code."""

from reference_solutions.algebra.expressions.evaluation import dimension_of, evaluate, names_in, terms_in
from reference_solutions.algebra.expressions.grammar import (
    FUNCTIONS,
    ExpressionError,
    Tree,
    is_function,
    is_made_of,
    names_within,
    readings,
)

__all__ = [
    "FUNCTIONS",
    "ExpressionError",
    "Tree",
    "dimension_of",
    "evaluate",
    "is_function",
    "is_made_of",
    "names_in",
    "names_within",
    "readings",
    "terms_in",
]
