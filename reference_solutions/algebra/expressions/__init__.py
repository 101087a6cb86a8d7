"""Scalar expressions that people type. They are parsed by a grammar and never run as code."""

from reference_solutions.algebra.expressions.evaluation import dimension_of, evaluate, names_in, terms_in
from reference_solutions.algebra.expressions.grammar import (
    FUNCTIONS,
    ExpressionError,
    Tree,
    is_function,
    readings,
)

__all__ = [
    "FUNCTIONS",
    "ExpressionError",
    "Tree",
    "dimension_of",
    "evaluate",
    "is_function",
    "names_in",
    "readings",
    "terms_in",
]
