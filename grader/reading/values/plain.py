"""Plain numbers between square brackets, in the part's own shape. Most answers are such, and need no choosing."""

import re
from math import prod

import numpy as np

from grader.reading.answer import Answer
from grader.reading.tokens.token import NEWLINE, NUMBER, ROW, WORD, Tokens, kinds_of, last_of, only, stripped
from grader.reading.values.target import Target
from reference_solutions.algebra.dimensions import FORCE, LENGTH
from reference_solutions.algebra.expressions.evaluation import LARGEST

_LETTERS = {NUMBER: "n", ROW: "r", **{sign: sign for sign in "[];,\n"}}
# With r for a row of numbers: 5, [1 2; 3 4] and [[1, 2], [3, 4]].
_PLAIN = re.compile(r"n|\[\n*[nr](?:[;\n]+[nr])*[;\n]*\]|\[\[[nr]\](?:,?\n*\[[nr]\])*\]")


def plain_answer(tokens: Tokens, target: Target) -> Answer | None:
    tokens, factor = _without_factor(_without_own_unit(stripped(tokens, {NEWLINE, ";"}), target))
    if len(target.vocabulary.points) > 1 or not _PLAIN.fullmatch(
        "".join(_LETTERS.get(kind, "?") for kind in kinds_of(tokens))
    ):
        return None
    rows = [token.text.replace(",", " ").split() for token in only(tokens, {NUMBER, ROW})]
    if len(set(map(len, rows))) > 1 or not _has_shape(len(rows), len(rows[0]), target.layout.shape):
        return None
    values = [float(text) * factor for row in rows for text in row]
    is_sound = all(abs(value) <= LARGEST for value in values)
    return Answer(np.array([values]), target.layout.shape, factors=factor) if is_sound else None


def _without_own_unit(tokens: Tokens, target: Target) -> Tokens:
    """The problem's unit of force or length changes nothing, if every entry has it."""
    last, vocabulary = last_of(tokens), target.vocabulary
    if last.kind != WORD or not last.gap or not vocabulary.units or last.text in vocabulary.all_names:
        return tokens
    dimension = {vocabulary.units.force: FORCE, vocabulary.units.length: LENGTH}.get(last.text)
    return tokens[:-1] if set(target.layout.dimensions) == {dimension} else tokens


def _without_factor(tokens: Tokens) -> tuple[Tokens, float]:
    if kinds_of(tokens[:3]) == [NUMBER, "*", "["]:
        return tokens[2:], float(tokens[0].text)
    if kinds_of(tokens[-3:]) == ["]", "*", NUMBER]:
        return tokens[:-2], float(tokens[-1].text)
    return tokens, 1.0


def _has_shape(height: int, width: int, shape: tuple[int, ...]) -> bool:
    is_vector = prod(shape) == max(shape, default=1)
    return (height, width) == shape or (is_vector and 1 in (height, width) and height * width == prod(shape))
