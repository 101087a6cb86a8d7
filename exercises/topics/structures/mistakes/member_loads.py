"""Mistakes in working out the fixed-end forces of one load on a member."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from exercises.mistakes.changes import in_reverse_order, multiplied_by
from exercises.mistakes.mistake import Mistake
from reference_solutions.algebra.arrays import Array, entries, scaled, vector
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.geometry import Member
from reference_solutions.structures.tables import Load


class WrongFormula(NamedTuple):
    way: str
    edit: Edit
    wording: str = "message"


def member_load_mistakes(member: Member, chain: Chain) -> Iterator[Mistake]:
    for number in range(len(member.loads)):
        for way, edit, wording in wrong_formulas(member, number):
            yield Mistake(
                "fixed-end-formula", (edit,), elements=(member.id,), way=f"{way} {number}", wording=wording
            )
        yield from _reversed_or_omitted(member, number)
        yield from _not_resolved(member, number)
    if f"stretch_{member.id}#" in chain.steps and not member.rigid:
        yield from _strain_mistakes(member)


def wrong_formulas(member: Member, number: int) -> Iterator[WrongFormula]:
    """Those that people take for the member's load of this number."""
    load, L = member.loads[number], (f"length_{member.id}",)
    q, at, distributed, point = (
        f"{step}_{member.id}#{number}" for step in ("q", "at", "distributed", "point")
    )
    if isinstance(load.q, tuple) and load.q[0] != load.q[1]:
        yield WrongFormula("mean", Edit(q, lambda q: q.mean(axis=-1, keepdims=True)), "linear")
        yield WrongFormula("mirrored", Edit(q, in_reverse_order), "mirrored")
    elif load.q is not None:
        yield WrongFormula("qL²/8", Edit(distributed, multiplied_by([1, 1, 12 / 8] * 2)))
        yield WrongFormula("qL/12", Edit(distributed, lambda p, L: p / vector([1, 1, L] * 2), L))
    if load.P is not None:
        yield WrongFormula("mirrored", Edit(at, lambda at, L: L - at, L), "mirrored")
        yield WrongFormula("midspan", Edit(at, lambda _, L: L / 2, L), "point")
        yield WrongFormula("PL/4", Edit(point, multiplied_by([1, 1, 8 / 4] * 2)), "point")
    in_one_sense = multiplied_by([1, 1, 1, 1, 1, -1])
    if load.q is not None:
        yield WrongFormula("distributed one sense", Edit(distributed, in_one_sense), "sense")
    if load.P is not None:
        yield WrongFormula("point one sense", Edit(point, in_one_sense), "sense")


def _reversed_or_omitted(member: Member, number: int) -> Iterator[Mistake]:
    load, tag = member.loads[number], f"{member.id}#{number}"
    mistake = partial(Mistake, elements=(member.id,))
    if load.gradient is not None:
        warped = Edit(f"curvature_{tag}", np.negative)
        yield mistake("fixed-end-sign", (warped,), way=f"gradient {number}", wording="gradient")
    sizes = {"distributed": load.q, "point": load.P, "moment": load.M, "gradient": load.gradient}
    for step, size in sizes.items():
        if size is not None and len(member.loads) > 1:
            forgotten = Edit(f"{step}_{tag}", np.zeros_like)
            yield mistake("fixed-end-omitted", (forgotten,), way=f"{step} {number}", wording="one")


def _not_resolved(member: Member, number: int) -> Iterator[Mistake]:
    """A load along a global axis has a share along an inclined member, and one across it."""
    load, components = member.loads[number], f"components_{member.id}#{number}"
    is_force = load.q is not None or load.P is not None
    if not (is_force and load.axis in ("x", "y") and member.is_inclined):
        return
    mistake = partial(Mistake, elements=(member.id,), way=str(number))
    side = np.sign(member.dx if load.axis == "y" else -member.dy)
    wholly_across = Edit(components, lambda shares: 0 * shares + [0, side])
    yield mistake("load-not-rotated", (wholly_across,), way=f"across {number}")
    yield mistake("load-not-rotated", (Edit(components, multiplied_by([0, 1])),), wording="axial")
    if load.q is not None:
        confused = Edit(components, partial(_per_other_length, load), (f"direction_{member.id}",))
        yield mistake("projected-length", (confused,), wording="given" if load.projected else "message")


def _per_other_length(load: Load, components: Array, direction: Array) -> Array:
    """Per length of the member in place of its projection, or the other way round."""
    cos, sin = entries(direction)
    share = abs(sin if load.axis == "x" else cos)
    return scaled(1 / share if load.projected else share, components, axes=1)


def _strain_mistakes(member: Member) -> Iterator[Mistake]:
    """The fixed-end forces of heat or misfit, left out or reversed."""
    for code, change in (("fixed-end-omitted", np.zeros_like), ("fixed-end-sign", np.negative)):
        edit = Edit(f"stretch_{member.id}#", change)
        yield Mistake(code, (edit,), elements=(member.id,), way="strain", wording="strain")
