"""Mistakes in the matrix and the fixed-end forces of a beam or frame member."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from exercises.mistakes.changes import in_reverse_order, multiplied_by, other_step
from exercises.mistakes.mistake import Mistake, at_each_and_all
from reference_solutions.algebra.arrays import Array, Value, entries, scaled, vector
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.bars import global_forces
from reference_solutions.structures.bending import bending_stiffness
from reference_solutions.structures.geometry import Geometry, Member
from reference_solutions.structures.members import fixed_end_forces, frame_stiffness
from reference_solutions.structures.tables import Load

_OTHER_END = {"start": "end", "end": "start"}


def member_mistakes(geometry: Geometry, chain: Chain) -> list[Mistake]:
    """Each at one member, and at all that allow it."""
    is_beam = "u" not in geometry.structure.components
    found: list[Mistake] = []
    for member in geometry.members:
        found += _hinge_mistakes(member, is_beam)
        found += _stiffness_mistakes(member, is_beam)
        for number, load in enumerate(member.loads):
            found += _load_mistakes(member, load, f"{member.id}#{number}")
        if f"stretch_{member.id}#" in chain.steps and not member.rigid:
            found += _strain_mistakes(member)
        if member.loads:
            flipped = Edit(f"p_loc_{member.id}", multiplied_by(_moment_signs(is_beam)))
            found.append(
                Mistake("moment-sign", (flipped,), elements=(member.id,), way="p_loc", wording="fixed_end")
            )
        if f"f_loc_{member.id}" in chain.steps:
            flipped = Edit(f"f_loc_{member.id}", multiplied_by(_moment_signs(is_beam)))
            found.append(
                Mistake("moment-sign", (flipped,), elements=(member.id,), way="f_loc", wording="end")
            )
            if member.dy and f"T_{member.id}" in chain.steps:
                turned = Edit(f"f_loc_{member.id}", global_forces, (f"T_{member.id}",))
                found.append(Mistake("global-for-local", (turned,), elements=(member.id,)))
            if member.rigid:
                omitted = Edit("N_rigid", np.zeros_like, seen_by=f"f_loc_{member.id}")
                found.append(Mistake("rigid-axial-force-omitted", (omitted,), elements=(member.id,)))
    # Clamped fixed-end forces on their own say nothing about the matrix, so the narrower cause comes first.
    return at_each_and_all(sorted(found, key=lambda mistake: mistake.code != "hinge-load-not-condensed"))


def _moment_signs(is_beam: bool) -> Array:
    return np.array([1, -1] * 2 if is_beam else [1, 1, -1] * 2)


def _strain_mistakes(member: Member) -> Iterator[Mistake]:
    """The fixed-end forces of heat or misfit, left out or reversed."""
    for code, change in (("fixed-end-omitted", np.zeros_like), ("fixed-end-sign", np.negative)):
        edit = Edit(f"stretch_{member.id}#", change)
        yield Mistake(code, (edit,), elements=(member.id,), way="strain", wording="strain")


def _hinge_mistakes(member: Member, is_beam: bool) -> Iterator[Mistake]:
    e, hinges = member.id, frozenset(member.element.hinges)
    data = (f"EI_{e}", f"length_{e}") if is_beam else (f"EA_{e}", f"EI_{e}", f"length_{e}")
    stiffness: Callable[..., Array] = bending_stiffness if is_beam else frame_stiffness
    mistake, k_loc = partial(Mistake, elements=(e,)), f"k_loc_{e}"
    bends = np.array([True] * 4 if is_beam else [False, True, True] * 2)

    def matrix_with(wrong: frozenset[str]) -> Edit:
        return Edit(k_loc, lambda _, *values: stiffness(wrong, *values), data)

    def forces_with(wrong: frozenset[str]) -> Edit:
        return Edit(
            f"p_loc_{e}",
            lambda _, p, L: fixed_end_forces(wrong, is_beam, p, L),
            (f"p_clamped_{e}", f"length_{e}"),
        )

    if not hinges:
        return
    wrong_sets = [("hinge-ignored", frozenset[str]())]
    if len(hinges) == 1:
        wrong_sets.append(("hinge-wrong-end", frozenset(_OTHER_END[end] for end in hinges)))
    else:
        wrong_sets += [("hinge-ignored", frozenset({end})) for end in _OTHER_END]
    for code, wrong in wrong_sets:
        way = " ".join(sorted(wrong)) if len(hinges) > 1 else ""
        yield mistake(code, (matrix_with(wrong), forces_with(wrong)), way=way)
        if member.loads:
            yield mistake(code, (matrix_with(wrong),), way=f"matrix {way}")
    if len(hinges) == 1:
        kept = np.array(_without_hinge_moments(hinges, is_beam))
        yield mistake(
            "hinge-not-condensed",
            (matrix_with(frozenset()), Edit(k_loc, multiplied_by(np.outer(kept, kept)))),
            rare=True,
        )
        propped = Edit(k_loc, multiplied_by(np.where(np.outer(bends, bends), 4 / 3, 1)))
        yield mistake("modified-stiffness", (propped,), rare=True)
    if member.loads:
        clamped = forces_with(frozenset())
        yield mistake("hinge-load-not-condensed", (clamped,))
        yield mistake(
            "hinge-load-not-condensed",
            (clamped, Edit(f"p_loc_{e}", multiplied_by(_without_hinge_moments(hinges, is_beam)))),
            way="struck out",
        )
        if len(hinges) == 1:
            yield mistake("hinge-wrong-end", (forces_with(wrong_sets[1][1]),), way="loads")


def _without_hinge_moments(hinges: frozenset[str], is_beam: bool) -> list[int]:
    forces = [1] if is_beam else [1, 1]
    return [*forces, int("start" not in hinges), *forces, int("end" not in hinges)]


def _wrong_powers(member: Member, is_beam: bool) -> Iterator[Mistake]:
    """One of the bending terms with one length too few below the line, as in 12EI/L²."""
    turns = np.array([0, 1] * 2 if is_beam else [np.nan, 0, 1] * 2)
    for count, term in enumerate(("EI/L³", "EI/L²", "EI/L")):
        change = partial(_times_length, np.add.outer(turns, turns) == count)
        edit = Edit(f"k_loc_{member.id}", change, (f"length_{member.id}",))
        yield Mistake("length-power", (edit,), elements=(member.id,), way=term, details={"term": term})


def _times_length(where: Array, k: Array, L: Value) -> Array:
    return np.where(where, scaled(L, k), k)


def _stiffness_mistakes(member: Member, is_beam: bool) -> Iterator[Mistake]:
    e, signs = member.id, _moment_signs(is_beam)
    if len(member.element.hinges) == 2:
        return
    flipped = Edit(f"k_loc_{e}", multiplied_by(np.outer(signs, signs)))
    yield Mistake("moment-sign", (flipped,), elements=(e,), way="k_loc", wording="matrix")
    yield from _wrong_powers(member, is_beam)
    if is_beam or member.rigid:
        bare = Edit(f"k_loc_{e}", lambda k, EI, L: scaled(L**3 / EI, k), (f"EI_{e}", f"length_{e}"))
        yield Mistake("missing-factor", (bare,), elements=(e,), wording="bending", rare=True)


def _load_mistakes(member: Member, load: Load, tag: str) -> Iterator[Mistake]:
    mistake = partial(Mistake, elements=(member.id,))
    L, components, number = f"length_{member.id}", f"components_{tag}", tag.partition("#")[2]

    def formula(
        step: str, way: str, change: Callable[..., Array], *needs: str, wording: str = "message"
    ) -> Mistake:
        return mistake(
            "fixed-end-formula",
            (Edit(f"{step}_{tag}", change, needs),),
            way=f"{way} {number}",
            wording=wording,
        )

    if isinstance(load.q, tuple) and load.q[0] != load.q[1]:
        yield formula("q", "mean", lambda q: q.mean(axis=-1, keepdims=True), wording="linear")
        yield formula("q", "mirrored", in_reverse_order, wording="mirrored")
    elif load.q is not None:
        yield formula("distributed", "qL²/8", multiplied_by([1, 1, 1.5] * 2))
        yield formula("distributed", "qL/12", lambda p, L: p / vector([1, 1, L] * 2), L)
    if load.P is not None:
        yield formula("at", "mirrored", lambda at, L: L - at, L, wording="mirrored")
        yield formula("at", "midspan", lambda _, L: L / 2, L, wording="point")
        yield formula("point", "PL/4", multiplied_by([1, 1, 2] * 2), wording="point")
    for step in ["distributed"] * (load.q is not None) + ["point"] * (load.P is not None):
        yield formula(step, f"{step} one sense", multiplied_by([1, 1, 1, 1, 1, -1]), wording="sense")
    if load.gradient is not None:
        warped = Edit(f"curvature_{tag}", np.negative)
        yield mistake("fixed-end-sign", (warped,), way=f"gradient {number}", wording="gradient")
    if len(member.loads) > 1:
        kinds = {"distributed": load.q, "point": load.P, "moment": load.M, "gradient": load.gradient}
        for step in (step for step, value in kinds.items() if value is not None):
            yield mistake(
                "fixed-end-omitted",
                (Edit(f"{step}_{tag}", np.zeros_like),),
                way=f"{step} {number}",
                wording="one",
            )
    if (load.q is not None or load.P is not None) and load.axis in ("x", "y") and member.dx and member.dy:
        unit = [0, 1 if member.dx > 0 else -1] if load.axis == "y" else [0, -1 if member.dy > 0 else 1]
        yield mistake(
            "load-not-rotated", (Edit(components, lambda shares: 0 * shares + unit),), way=f"across {number}"
        )
        yield mistake(
            "load-not-rotated", (Edit(components, multiplied_by([0, 1])),), way=number, wording="axial"
        )
        if load.q is not None:
            confused = Edit(components, partial(_other_length, load), (f"direction_{member.id}",))
            yield mistake(
                "projected-length", (confused,), way=number, wording="given" if load.projected else "message"
            )


def _other_length(load: Load, components: Array, direction: Array) -> Array:
    share: Value = abs(entries(direction)[load.axis == "x"])
    return scaled(1 / share if load.projected else share, components, axes=1)


def unrotated_fixed_end_forces(geometry: Geometry) -> list[Mistake]:
    """p_loc assembled as if it were p_glob."""
    return at_each_and_all(
        Mistake(
            "load-not-rotated",
            (Edit(f"p_glob_{m.id}", other_step, (f"p_loc_{m.id}",)),),
            elements=(m.id,),
            way="p_glob",
            wording="forces",
        )
        for m in geometry.members
        if m.loads and m.dy
    )
