"""The typical mistakes in a truss."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from exercises.mistakes.mistake import Mistake, at_each_and_all
from exercises.topics.structures.mistakes.assembly import assembly_mistakes
from exercises.topics.structures.mistakes.fixed_end import fixed_end_mistakes
from exercises.topics.structures.mistakes.nodal_loads import nodal_load_mistakes
from exercises.topics.structures.mistakes.reversed_members import reversed_members
from exercises.topics.structures.mistakes.rotation import rotation_mistakes
from exercises.topics.structures.mistakes.supports import (
    from_other_axis,
    settlement_mistakes,
    support_mistakes,
)
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, scaled
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry
from reference_solutions.structures.truss import Truss
from reference_solutions.structures.truss_element import TrussElement

# Where a bar's global matrix holds c² or s².
_SQUARES = np.tile(np.eye(2, dtype=bool), (2, 2))


def mistakes(problem: Truss | TrussElement, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    truss = problem if isinstance(problem, Truss) else problem.as_truss()
    geometry = Geometry(truss, numbers)
    yield from rotation_mistakes(geometry, chain)
    yield from at_each_and_all(_bar_mistakes(geometry, chain))
    yield from reversed_members(problem, geometry, chain)
    if isinstance(problem, TrussElement):
        for axes in problem.axes:
            others = tuple(other for other in problem.axes if other is not axes)
            mistake = partial(Mistake, dofs=(f"u_{axes.node}",), details={"node": axes.node})
            yield mistake("inclined-support-ignored", model=problem.changed(axes=others), wording="axes")
            mirrored = (*others, axes.changed(angle=f"-({axes.angle})"))
            yield mistake("wrong-support", model=problem.changed(axes=mirrored), wording="angle")
            other_axis = axes.changed(angle=from_other_axis(axes.angle, numbers))
            yield mistake("support-angle", model=problem.changed(axes=(*others, other_axis)))
        return
    freedom = Freedom(geometry)
    yield from assembly_mistakes(geometry)
    yield from support_mistakes(freedom)
    yield from settlement_mistakes(freedom, chain)
    yield from nodal_load_mistakes(freedom, chain)
    yield from fixed_end_mistakes(geometry, chain)


def _bar_mistakes(geometry: Geometry, chain: Chain) -> Iterator[Mistake]:
    for member in geometry.members:
        e = member.id
        mistake = partial(Mistake, elements=(e,))
        if "N" in chain.steps:
            yield mistake("axial-force-sign", (Edit(f"force_{e}", np.negative),), way="N")
        if member.rigid:
            continue
        yield mistake("axial-force-sign", (Edit(f"S_{e}", np.negative),), way="S")
        mistake = partial(mistake, rare=len(geometry.members) > 1)
        yield mistake("missing-factor", (Edit(f"axial_{e}", np.ones_like),), way="EA/L", wording="bar")
        yield mistake(
            "missing-factor",
            (Edit(f"length_{e}", np.ones_like, seen_by=f"axial_{e}"),),
            way="L",
            wording="length",
        )
        if member.is_inclined:
            unsquared = Edit(f"k_glob_{e}", _unsquared, (f"k_loc_{e}",))
            yield mistake("cosines-not-squared", (unsquared,))
            yield mistake(
                "cosines-not-squared",
                (Edit(f"k_glob_{e}", _with_signed_cosines, (f"k_loc_{e}", f"T_{e}")),),
                way="signed",
            )
        for user in ("k_glob", "S"):
            bare = Edit(f"k_loc_{e}", lambda k: scaled(1 / k[..., 0, 0], k), seen_by=f"{user}_{e}")
            yield mistake("missing-factor", (bare,), way=user, wording="bar")
            for axis in (0, 1) if member.is_inclined else ():
                shorter = Edit(
                    f"k_loc_{e}", partial(_over_projection, axis), (f"direction_{e}",), f"{user}_{e}"
                )
                yield mistake("wrong-length", (shorter,), way=f"{user} {axis}")


def _over_projection(axis: int, k_loc: Array, direction: Array) -> Array:
    return scaled(1 / np.abs(direction[..., axis]), k_loc)


def _unsquared(k_glob: Array, k_loc: Array) -> Array:
    """c and s in place of c² and s²."""
    roots = np.copysign(np.sqrt(scaled(k_loc[..., 0, 0], np.abs(k_glob))), k_glob)
    return np.where(_SQUARES, roots, k_glob)


def _with_signed_cosines(k_glob: Array, k_loc: Array, T: Array) -> Array:
    """The same, with the signs that c and s have."""
    return _unsquared(k_glob, k_loc) * np.where(_SQUARES, np.sign(T.sum(axis=-2))[..., None], 1)
