"""The typical mistakes in a beam or a frame."""

from collections.abc import Iterator

import numpy as np

from exercises.mistakes.changes import multiplied_by
from exercises.mistakes.mistake import Mistake
from exercises.topics.structures.frame.section_mistakes import section_mistakes
from exercises.topics.structures.mistakes.assembly import assembly_mistakes
from exercises.topics.structures.mistakes.fixed_end import fixed_end_mistakes, unrotated_fixed_end_forces
from exercises.topics.structures.mistakes.members import member_mistakes
from exercises.topics.structures.mistakes.nodal_loads import nodal_load_mistakes
from exercises.topics.structures.mistakes.reversed_members import reversed_members
from exercises.topics.structures.mistakes.rotation import rotation_mistakes
from exercises.topics.structures.mistakes.supports import settlement_mistakes, support_mistakes
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.frame import Frame
from reference_solutions.structures.freedom import Freedom
from reference_solutions.structures.geometry import Geometry


def mistakes(problem: Frame, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    geometry = Geometry(problem, numbers)
    freedom = Freedom(geometry)
    yield from fixed_end_mistakes(geometry, chain)
    if "u" in problem.components:
        yield from rotation_mistakes(geometry, chain)
    yield from member_mistakes(geometry, chain)
    yield from unrotated_fixed_end_forces(geometry)
    yield from assembly_mistakes(geometry)
    yield from support_mistakes(freedom)
    yield from settlement_mistakes(freedom, chain)
    yield from nodal_load_mistakes(freedom, chain)
    yield from section_mistakes(problem, chain)
    yield from reversed_members(problem, geometry, chain)
    yield from _other_sense(chain)


def _other_sense(chain: Chain) -> Iterator[Mistake]:
    """Rotations and moments counted the other way round, in the system's parts."""
    edits = {}
    for name in ("K_full", "K_sys", "F_sys", "u", "reactions"):
        axes = chain.steps[name].layout.axes
        signs = [np.array([-1 if sense == "turn" else 1 for sense in axis.senses]) for axis in axes]
        if -1 in signs[0]:
            edits[name] = Edit(name, multiplied_by(np.outer(*signs) if len(signs) == 2 else signs[0]))
    for names in (("K_sys", "F_sys"), *((name,) for name in edits)):
        if edits.keys() >= set(names):
            together = tuple(edits[name] for name in names)
            yield Mistake("moment-sign", together, way=" ".join(names), wording="all")
