"""Parts to read answers for, with no problem and so no key behind them."""

import numpy as np

from grader.reading.part import read_part
from grader.reading.vocabulary import Vocabulary
from reference_solutions.algebra.dimensions import AREA, FORCE, LENGTH, LINE_LOAD, NUMBER, STRESS
from reference_solutions.schema.units import Units
from reference_solutions.steps.layout import Axis, Layout

NUMBERS = Vocabulary([{}], frozenset(), None, Units(force="kN", length="m"))
POINTS = [
    {"E": 1.7, "I": 2.3, "EI": 1.7 * 2.3, "L": 1.3, "q": 0.7},
    {"E": 0.6, "I": 1.1, "EI": 0.6 * 1.1, "L": 2.9, "q": 1.9},
]
SYMBOLS = Vocabulary(
    POINTS,
    frozenset(POINTS[0]),
    {"E": STRESS, "I": AREA**2, "EI": FORCE * AREA, "L": LENGTH, "q": LINE_LOAD},
    None,
)

DOFS = Axis.alike(["u_1", "v_1", "u_2"], LENGTH, "free")
SWAY = Axis(("u_B", "phi_B"), (LENGTH, NUMBER), "free")
U, F, K = Layout(DOFS), Layout(DOFS.forces), Layout.stiffness(DOFS)
N = Layout(Axis.alike(["1", "2", "3"], FORCE, "element"))
FRAME_U, FRAME_F, FRAME_K = Layout(SWAY, angles=True), Layout(SWAY.forces), Layout.stiffness(SWAY)


def read(given, layout, vocabulary=NUMBERS):
    return read_part(given, [layout], vocabulary)


def assert_reads(given, layout, wanted, rtol=1e-9):
    answer = read(given, layout)
    assert answer.shape == np.shape(wanted)
    np.testing.assert_allclose(answer.values[0], np.ravel(wanted), rtol=rtol, atol=1e-14)
