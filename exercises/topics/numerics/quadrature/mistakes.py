"""The typical mistakes in numerical integration."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from exercises.mistakes.changes import multiplied_by, other_step, set_to
from exercises.mistakes.misreadings import with_degrees
from exercises.mistakes.mistake import Mistake, all_at_once
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array
from reference_solutions.numerics.integrand import powers
from reference_solutions.numerics.quadrature import (
    HIGHEST_ORDER,
    Quadrature,
    Rule,
    least_order,
    reference_rule,
)
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit

# The other rule, and what its order must gain to keep the number of points.
_OTHER: dict[Rule, tuple[Rule, int]] = {"gauss": ("newton-cotes", -1), "newton-cotes": ("gauss", 1)}


def mistakes(problem: Quadrature, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    mapping = [mistake for name in problem.limits for mistake in _mapping_mistakes(name)]
    weighting = [mistake for name in problem.limits for mistake in _weight_mistakes(problem, name)]
    yield from all_at_once([*mapping, *weighting])
    for mistake in (*mapping, *weighting):
        yield replace(mistake, way=f"{mistake.way} {mistake.edits[0].target}")
    yield Mistake("weights-omitted", (Edit("weights", np.ones_like, seen_by="terms"),))
    yield from _wrong_models(problem)
    if terms := powers(problem.integrand, numbers):
        yield from _least_order_mistakes(problem, terms)


def _mapping_mistakes(name: str) -> Iterator[Mistake]:
    half, centre, points = f"half_length_{name}", f"centre_{name}", f"{name}_points"
    doubled = multiplied_by(2)
    yield Mistake("interval-factor-omitted", (Edit(half, np.ones_like, seen_by=f"weights_{name}"),))
    yield Mistake("interval-factor-doubled", (Edit(half, doubled, seen_by=f"weights_{name}"),))
    yield Mistake("points-not-mapped", (Edit(points, other_step, (f"reference_points_{name}",)),))
    ways = {
        "not shifted": Edit(centre, np.zeros_like),
        "from the lower limit": Edit(centre, np.subtract, (half,)),
        "not stretched": Edit(half, np.ones_like, seen_by=points),
        "whole length": Edit(half, doubled, seen_by=points),
    }
    for way, edit in ways.items():
        yield Mistake("points-mapped-wrongly", (edit,), way=way)


def _weight_mistakes(problem: Quadrature, name: str) -> Iterator[Mistake]:
    def instead(weights: Array) -> tuple[Edit]:
        return (Edit(f"reference_weights_{name}", set_to(weights)),)

    (other, gain), order = _OTHER[problem.rule], problem.orders[name]
    weights = reference_rule(problem.rule, order, Arithmetic())[1]
    if (count := len(weights)) < 3:  # With fewer points, every rule has equal weights.
        return
    yield Mistake("weights-of-other-rule", instead(reference_rule(other, order + gain, Arithmetic())[1]))
    yield Mistake("weights-equal", instead(np.full(count, 2 / count)))
    outer, inner = weights[:2]
    exchanged = np.where(
        np.isclose(weights, outer), inner, np.where(np.isclose(weights, inner), outer, weights)
    )
    yield Mistake("weights-misplaced", instead(exchanged))


def _wrong_models(problem: Quadrature) -> Iterator[Mistake]:
    other, gain = _OTHER[problem.rule]
    for code, rule, change in (
        ("number-of-points", problem.rule, -1),
        ("number-of-points", problem.rule, 1),
        ("other-rule", other, gain),
    ):
        orders = tuple(order + change for order in problem.order)
        if all(1 <= order <= HIGHEST_ORDER[rule] for order in orders):
            model = problem.changed(rule=rule, order=orders)
            yield Mistake(code, model=model, way=str(change), wording=problem.rule)
    if len(set(problem.order)) > 1:
        yield Mistake(
            "number-of-points", model=problem.changed(order=problem.order[::-1]), wording="exchanged"
        )
    if (in_degrees := with_degrees(str(problem.integrand))) != str(problem.integrand):
        yield Mistake("calculator-in-degrees", model=problem.changed(integrand=in_degrees))


def _least_order_mistakes(problem: Quadrature, terms: list[tuple[int, int]]) -> Iterator[Mistake]:
    """Degrees stay the same at every value of the symbols, so these edits may hold them."""
    degrees = np.max(terms, axis=0)[: len(problem.limits)]
    least = np.array([least_order(problem.rule, degree) for degree in degrees])
    if problem.rule == "gauss":
        ways = {"rounded down": (degrees + 1) // 2, "one point for each coefficient": degrees + 1}
    else:
        ways = {"no gain from an even order": degrees, "points counted": least + 1}
    wrong: list[tuple[str, str, Array]] = [(way, problem.rule, orders) for way, orders in ways.items()]
    if problem.y:
        wrong.append(("", "total", np.full(2, least_order(problem.rule, max(map(sum, terms))))))
    for way, wording, orders in wrong:
        edit = Edit("least_order", set_to(np.maximum(orders, 1).squeeze()))
        yield Mistake("degree-of-exactness", (edit,), way=way, wording=wording)
