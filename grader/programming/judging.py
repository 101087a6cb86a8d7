"""Turns what a function returned into answers, and has the checker mark them."""

from itertools import permutations
from typing import Any

import numpy as np

from exercises.wording import Text
from grader.checking.comparing import forms_of, matches_key
from grader.checking.faults import FIXED_KINDS
from grader.checking.marking import marked
from grader.checking.verdict import Verdict
from grader.programming.student_code import Fault
from grader.programming.task import Case, Task
from grader.reading.answer import Answer
from reference_solutions.algebra.arrays import Array

_IMAGINARY_ROUND_OFF = 1e-12
_MOST_LISTED = 4


def first_wrong(task: Task, case: Case, result: Any) -> tuple[str, Verdict] | None:
    """The first wrong part in the order of the calculation. Raises Fault if the result cannot be marked."""
    arrays = [_array(name, each) for name, each in zip(task.returns, _split(task, result), strict=True)]
    if _is_right(case, arrays):
        return None
    if any(_is_right(case, list(order)) for order in permutations(arrays)):
        raise Fault("order", names=", ".join(task.returns))
    arrays = _as_vectors(case, arrays)
    for name, part, array in zip(task.returns, case.key.ask, arrays, strict=True):
        if array.shape not in (shapes := case.shapes(part)):
            cause = "transposed" if array.shape[::-1] in shapes else "shape"
            raise Fault(cause, name=name, given=str(array.shape), shapes=_either(shapes))
        if not np.isfinite(array).all():
            raise Fault("not_finite", name=name, entries=indices_of(~np.isfinite(array)))
    answers = dict(zip(case.key.ask, map(_answer, arrays), strict=True))
    for part, verdict in marked(case.key, answers, FIXED_KINDS).items():
        if verdict.status != "correct":
            if verdict.wrong is not None:
                verdict.wrong = verdict.wrong.reshape(answers[part].shape)
            return part, verdict
    return None


def indices_of(flags: Array) -> list[Text | str]:
    """The first flagged entries, as NumPy counts them."""
    found: list[Text | str] = [str(at) for at in np.argwhere(flags).tolist()]
    return found if len(found) <= _MOST_LISTED else [*found[:_MOST_LISTED], Text("place.others")]


def _answer(array: Array) -> Answer:
    return Answer(array.reshape(1, -1), array.shape)


def _as_vectors(case: Case, arrays: list[Array]) -> list[Array]:
    """A column or a row will do for a vector."""

    def is_vector(array: Array, shapes: list[tuple[int, ...]]) -> bool:
        return array.ndim == 2 and 1 in array.shape and array.shape not in shapes and (array.size,) in shapes

    pairs = zip(case.key.ask, arrays, strict=True)
    return [array.ravel() if is_vector(array, case.shapes(part)) else array for part, array in pairs]


def _is_right(case: Case, arrays: list[Array]) -> bool:
    return all(
        array.shape in case.shapes(part)
        and np.isfinite(array).all()
        and any(
            matches_key(case.key, form, _answer(array)) for form in forms_of(case.key, part, _answer(array))
        )
        for part, array in zip(case.key.ask, _as_vectors(case, arrays), strict=True)
    )


def _either(shapes: list[tuple[int, ...]]) -> Text | str:
    first, *others = map(str, shapes)
    return Text("programming.either", first=first, second=others[0]) if others else first


def _split(task: Task, result: Any) -> list[Any]:
    names = ", ".join(task.returns)
    if result is None:
        raise Fault("nothing", names=names)
    if len(task.returns) == 1:
        return [result]
    is_sequence = isinstance(result, tuple | list) or (isinstance(result, np.ndarray) and result.ndim > 1)
    if not is_sequence or len(result) != len(task.returns):
        raise Fault("count", count=len(task.returns), names=names)
    return list(result)


def _array(name: str, value: Any) -> Array:
    """Nested lists, sparse matrices and complex numbers without an imaginary part will do."""
    fault = Fault("type", name=name, given=type(value).__name__)
    try:
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
        if value is None or array.dtype.kind not in "iufcO":
            raise fault
        array = array.astype(complex)
    except (TypeError, ValueError, OverflowError):
        raise fault from None
    if (np.abs(array.imag) > _IMAGINARY_ROUND_OFF * np.abs(array).max(initial=0)).any():
        raise Fault("complex", name=name)
    return np.array(array.real)
