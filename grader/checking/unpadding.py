"""Takes a part out of a larger shape in which it may be written, such as a diagonal matrix."""

from dataclasses import replace

import numpy as np

from exercises.key import Key
from grader.reading.answer import Answer
from reference_solutions.algebra.arrays import Array
from reference_solutions.steps.padding import FILLING, Padding

_LEAST_SHARE = 1e-6


def unpadded(key: Key, name: str, answer: Answer) -> Answer:
    """The answer stays as it is if it holds anything that the larger shape does not."""
    step = key.chain.steps[name]
    if answer.shape == step.layout.shape:
        return answer
    for padding in step.paddings:
        if padding.layout.shape == answer.shape:
            places = [padding.sources.index(entry) for entry in range(len(step.layout.dimensions))]
            if _is_mere_padding(key, padding, answer.values, places):
                return _picked(answer, places, step.layout.shape)
    return answer


def _is_mere_padding(key: Key, padding: Padding, values: Array, places: list[int]) -> bool:
    sources, own = np.array(padding.sources), values[:, places]
    is_filling = sources == FILLING
    allowed = _allowed(key, padding, own, places)
    # A start of zeros is let through too, so that initial values that were left out get their diagnosis.
    fillings = [np.zeros(1)]
    if padding.start:
        start = np.array([at_point[padding.start] for at_point in key.step_values], dtype=float)
        fillings.append(start * key.problem.conventions.signs(padding.layout)[is_filling])
    is_filled = any((np.abs(values[:, is_filling] - each) <= allowed[is_filling]).all() for each in fillings)
    return is_filled and bool((np.abs(values - own[:, sources]) <= allowed)[:, ~is_filling].all())


def _allowed(key: Key, padding: Padding, own: Array, places: list[int]) -> Array:
    """For each entry, a share of the largest like one: a moment in N·mm would hide any force."""
    dimensions, sizes = padding.layout.dimensions, np.abs(own).max(axis=0)
    largest: dict[object, float] = {}
    for place, size in zip(places, sizes, strict=True):
        largest[dimensions[place]] = max(size, largest.get(dimensions[place], 0))
    like = np.array([largest.get(dimension, sizes.max()) for dimension in dimensions])
    return np.asarray(np.maximum(key.problem.tolerance * like, _LEAST_SHARE * sizes.max()))


def _picked(answer: Answer, places: list[int], shape: tuple[int, ...]) -> Answer:
    return replace(
        answer,
        values=answer.values[:, places],
        shape=shape,
        factors=np.broadcast_to(answer.factors, answer.values.shape)[:, places],
        wrong_dimension=tuple(entry for entry, place in enumerate(places) if place in answer.wrong_dimension),
        written=tuple(answer.written[place] for place in places if answer.written),
    )
