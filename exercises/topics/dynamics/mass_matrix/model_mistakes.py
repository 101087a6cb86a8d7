"""The typical mistakes on the way from a structure with masses to its matrices M and K."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from exercises.mistakes.changes import multiplied_by, other_step, with_entries
from exercises.mistakes.mistake import Mistake, at_each_and_all
from exercises.topics.structures.mistakes.assembly import assembly_mistakes, overwritten
from exercises.topics.structures.mistakes.members import member_mistakes
from exercises.topics.structures.mistakes.rotation import rotation_mistakes
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value, scaled
from reference_solutions.dynamics.mass_members import local_mass, mass_shares
from reference_solutions.dynamics.mass_plates import scaled_diagonal
from reference_solutions.dynamics.models import Model
from reference_solutions.plates.plate import Plate
from reference_solutions.plates.tables import Element
from reference_solutions.schema.problem import Problem
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.dofs import dof_named
from reference_solutions.structures.geometry import Member

_GRAVITY = 9.81  # in m/s²


def mass_mistakes(problem: Problem, model: Model, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    massive = [element.id for element in model.body.elements if f"m_glob_{element.id}" in chain.steps]
    geometry = model.geometry(numbers)
    if isinstance(model.body, Plate):
        each = [_plate_mistakes(e, model.mass) for e in model.body.elements if e.id in massive]
    else:
        components = model.body.components
        each = [_member_mistakes(m, components, model.mass) for m in geometry.members if m.id in massive]
    yield from at_each_and_all(mistake for found in each for mistake in found)
    yield from at_each_and_all(_point_mistakes(model, geometry.index))
    for code, factor in (("element-omitted", 0.0), ("element-doubled", 2.0)):
        for e in massive if len(massive) > 1 else ():
            edit = Edit(f"m_glob_{e}", multiplied_by(factor), seen_by="M_full")
            yield Mistake(code, (edit,), elements=(e,), way="mass", wording="mass")
    if len(massive) > 1:
        places = {
            e: [geometry.index.get(dof, len(geometry.dofs)) for dof in _dofs(chain, e)] for e in massive
        }
        for mistake in overwritten(len(geometry.dofs), places, "M_full", "m_glob"):
            yield replace(mistake, way=f"mass {mistake.way}", wording="mass")
    if problem.units and not problem.symbols:
        gravity = _GRAVITY / problem.units.size(geometry.axis.dimensions[0])
        data = [name for e in massive for name in (f"rhoA_{e}", f"rho_{e}") if name in chain.steps]
        for way, factor in (("message", gravity), ("divided", 1 / gravity)):
            edits = tuple(Edit(name, multiplied_by(factor)) for name in (*data, "point masses"))
            yield Mistake("weight-for-mass", edits, way=way, wording=way)


def _dofs(chain: Chain, element: str) -> tuple[str, ...]:
    return chain.steps[f"m_glob_{element}"].layout.axes[0].labels


def stiffness_mistakes(model: Model, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    """Those mistakes of a truss, a beam or a frame that lie on the way to K."""
    if isinstance(model.body, Plate):
        return
    geometry, statics = model.geometry(numbers), model.body.chain(numbers)
    found = list(rotation_mistakes(geometry, statics)) if "u" in model.body.components else []
    found += member_mistakes(geometry, statics) if "phi" in model.body.components else ()
    for mistake in (*found, *assembly_mistakes(geometry)):
        if mistake.edits and all(edit.applies_to(chain) for edit in mistake.edits):
            yield mistake


def _member_mistakes(member: Member, components: tuple[str, ...], rule: str) -> Iterator[Mistake]:
    e, hinges = member.id, member.element.hinges
    m_loc, mass, L = f"m_loc_{e}", f"mass_{e}", f"length_{e}"
    mistake = partial(Mistake, elements=(e,))

    def with_shares(shares: Array) -> tuple[Edit]:
        def change(_: Array, mass: Value, L: Value) -> Array:
            return local_mass(components, shares, mass, L)

        return (Edit(m_loc, change, (mass, L)),)

    other = "lumped" if rule == "consistent" else "consistent"
    yield mistake("mass-rule", with_shares(mass_shares(other, components, hinges)), wording=other)
    if rule == "lumped":
        yield mistake("whole-mass-at-nodes", (Edit(mass, multiplied_by(2)),))
    yield mistake("mass-size-omitted", (Edit(L, np.ones_like, seen_by=mass),), wording="length")
    if "u" in components:
        is_bar = "phi" not in components
        kept = np.array([c == "u" if is_bar else c != "u" for c in 2 * components])
        edit = Edit(m_loc, multiplied_by(np.outer(kept, kept)))
        yield mistake("mass-one-direction", (edit,), wording="bar" if is_bar else "member")
    if "phi" not in components or rule == "lumped":
        return
    yield mistake("mass-lever-omitted", (Edit(L, np.ones_like, seen_by=m_loc),))
    if hinges:
        clamped = mass_shares(rule, components)
        yield mistake("hinge-ignored", with_shares(clamped), way="mass", wording="mass")
        struck = clamped * (mass_shares(rule, components, hinges) != 0)
        yield mistake("hinge-ignored", with_shares(struck), way="struck", wording="mass")
    if "u" in components and member.dy:
        unrotated = Edit(f"m_glob_{e}", other_step, (m_loc,))
        yield mistake("not-rotated", (unrotated,), way="mass", wording="mass")


def _plate_mistakes(element: Element, rule: str) -> Iterator[Mistake]:
    e, count = element.id, len(element.all_nodes)
    areas, overlaps, identity = f"areas_{e}", (f"overlaps_{e}",), np.eye(count)
    mistake = partial(Mistake, elements=(e,))

    def at_each_node(share: float, _: Array, consistent: Array) -> Array:
        return scaled(share * consistent.sum(axis=(-2, -1)), identity)

    equal_shares = Edit(areas, partial(at_each_node, 1 / count), overlaps)
    if rule == "consistent":
        yield mistake("mass-rule", (Edit(areas, scaled_diagonal),), wording="lumped")
        if element.extra:
            yield mistake("mass-rule", (equal_shares,), way="equal", wording="lumped")
    else:
        yield mistake("mass-rule", (Edit(areas, other_step, overlaps),), wording="consistent")
        yield mistake("whole-mass-at-nodes", (Edit(areas, partial(at_each_node, 1), overlaps),))
        diagonal = Edit(areas, lambda _, full: full * identity, overlaps)
        yield mistake("lumping-rule", (diagonal,), way="unscaled", wording="unscaled")
        if element.extra:
            row_sums = Edit(areas, lambda _, full: full.sum(axis=-1)[..., None] * identity, overlaps)
            yield mistake("lumping-rule", (row_sums,), way="rows", wording="rows")
            yield mistake("lumping-rule", (equal_shares,), way="equal", wording="equal")
    thin = Edit(f"t_{e}", np.ones_like, seen_by=f"m_glob_{e}")
    yield mistake("mass-size-omitted", (thin,), wording="thickness")
    natural = 0.5 if len(element.nodes) == 3 else 4
    unmapped = Edit(overlaps[0], lambda full: scaled(natural / full.sum(axis=(-2, -1)), full))
    yield mistake("mass-size-omitted", (unmapped,), way="det J", wording="area")
    if len(element.nodes) == 3:
        doubled = Edit(overlaps[0], multiplied_by(2))
        yield mistake("mass-size-omitted", (doubled,), way="half", wording="triangle")
    along_x = Edit(f"m_glob_{e}", multiplied_by([1, 0] * count))
    yield mistake("mass-one-direction", (along_x,), wording="plate")


def _point_mistakes(model: Model, index: dict[str, int]) -> Iterator[Mistake]:
    for node in dict.fromkeys(point.node for point in model.masses):
        dofs = [name for c in ("u", "v", "phi") if (name := f"{c}_{node}") in index]
        moving = tuple(name for name in dofs if not dof_named(name).is_rotation)
        ways = {"all": dofs} | (
            {dof_named(name).component: [name] for name in moving} if len(moving) > 1 else {}
        )
        for way, lost in ways.items():
            edit = Edit("point masses", partial(with_entries, at=[index[name] for name in lost], factor=0))
            yield Mistake("point-mass-omitted", (edit,), dofs=moving, way=way)
