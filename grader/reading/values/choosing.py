"""Chooses among the readings of a value: by shape, by how usual each is, and by dimension. Never by the key."""

from collections.abc import Iterator

import numpy as np

from grader.reading.answer import Answer, Unreadable
from grader.reading.values.candidates import Candidate
from grader.reading.values.doubts import RARE
from grader.reading.values.shapes import distance
from grader.reading.values.target import Target

_LONGEST_SHOWN = 400


def chosen(found: list[Candidate], target: Target) -> Candidate:
    def merit(each: Candidate) -> tuple[object, ...]:
        answer = each.answer
        if each.fits:
            return 0, each.doubt, len(answer.wrong_dimension), answer.shape != target.layout.shape
        return 1, each.doubt >= RARE, distance(answer.shape, target.layout), each.doubt

    best, *others = sorted(found, key=merit)
    others = [each for each in others if not _same(each.answer, best.answer)]
    if best.fits and not best.answer.wrong_dimension and others and merit(others[0]) == merit(best):
        return _settled_by_data(best, others[0], target)
    best.is_shown |= any(each.doubt <= best.doubt for each in others)
    return best


def _same(first: Answer, second: Answer) -> bool:
    return first.shape == second.shape and np.allclose(first.values, second.values, rtol=1e-12, atol=0)


def _settled_by_data(first: Candidate, second: Candidate, target: Target) -> Candidate:
    """`EI = 8,000` is eight thousand if the problem has that datum, and not eight."""
    problem = target.vocabulary.problem
    if target.part is None and problem:
        data = set(_numbers_in(problem.model_dump()))
        stated = [each for each in (first, second) if float(f"{each.answer.values[0, 0]:.10g}") in data]
        if len(stated) == 1:
            return stated[0]
    shown = [each.answer.shown[:_LONGEST_SHOWN] for each in (first, second)]
    raise Unreadable("ambiguous", line=first.line, first=shown[0], second=shown[1])


def _numbers_in(data: object) -> Iterator[float]:
    if isinstance(data, dict | list | tuple):
        for each in data.values() if isinstance(data, dict) else data:
            yield from _numbers_in(each)
    elif isinstance(data, int | float):
        yield data
