"""What people type on paper and phones, and texts with several readings."""

from math import pi, sqrt

import numpy as np
import pytest

from grader.reading.answer import Unreadable
from reference_solutions.algebra.dimensions import FORCE, LENGTH
from reference_solutions.steps.layout import Layout
from tests.grader.reading.parts import (
    FRAME_F,
    FRAME_K,
    FRAME_U,
    POINTS,
    SYMBOLS,
    F,
    K,
    N,
    U,
    assert_reads,
    read,
)

SCALAR = Layout(dimension=FORCE)
SYMMETRIC = [[1, 2, 3], [2, 4, 5], [3, 5, 6]]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("10^3 [1 2 3]", [1e3, 2e3, 3e3]),
        ("[1 2 3] x 10^-3", [1e-3, 2e-3, 3e-3]),
        ("[1 2 3]x10^-3", [1e-3, 2e-3, 3e-3]),
        ("[1 2 3]·10⁻³ kN", [1e-3, 2e-3, 3e-3]),
        ("[1 2 3]e-3", [1e-3, 2e-3, 3e-3]),
        ("10^3 kN * [1 2 3]", [1e3, 2e3, 3e3]),
        ("2x[1 2 3]", [2, 4, 6]),
        ("1/2 [2 4 6]", [1, 2, 3]),
        ("-[2 4 6]/2", [-1, -2, -3]),
        ("2 (1, 2, 3)ᵀ", [2, 4, 6]),
        ("(1 | 2 | 3)", [1, 2, 3]),
        ("<1, 2, 3>", [1, 2, 3]),
        ("[1 2 3].", [1, 2, 3]),
        ("[5√2, −10/√2, ½]", [5 * sqrt(2), -10 / sqrt(2), 0.5]),
        ("[√2/2 2√3 1½]", [sqrt(2) / 2, 2 * sqrt(3), 1.5]),
        ("[√0,25; √(1,5); 1]", [0.5, sqrt(1.5), 1]),
        ("[1 1/2, 2, 3]", [1.5, 2, 3]),
        ("[10 cos(60°), 10 sin 30°, cos²(45°)]", [5, 5, 0.5]),
        ("[2 × 10³; 1.5 x 10^2; 3*10**2]", [2000, 150, 300]),
        ("[(1 + 2) (3 - 1) 4]", [3, 2, 4]),
        ("[1,5; 2,5; -3]", [1.5, 2.5, -3]),
        ("1,5, 2,5, -3", [1.5, 2.5, -3]),
        ("[1,2,3]", [1, 2, 3]),
        ("[1,5;2,5;3,5]", [1.5, 2.5, 3.5]),
        ("[2,8 10^5; 1; 1]", [2.8e5, 1, 1]),
        ("1.0e-03 * 1 2 3", [1e-3, 2e-3, 3e-3]),
        ("1\n2\n3\n*1e-3", [1e-3, 2e-3, 3e-3]),
        ("0 0 3*10^3", [0, 0, 3e3]),
        ("1*10^2 2 3*10^3", [100, 2, 3e3]),
        ("Bar forces\n[1 2 3]\n2.\nSo we get\n[1 2]", [1, 2, 3]),
        ("[1 2 3]\nIn newtons", [1e-3, 2e-3, 3e-3]),
        ("[1 2 3] (values in newtons)", [1e-3, 2e-3, 3e-3]),
        ("[1 - 1 2]", [1, -1, 2]),
        ("[- 1, + 2, 3 - 1]", [-1, 2, 2]),
        ("1 2 3 N", [1e-3, 2e-3, 3e-3]),
        ("1, 2 and 3", [1, 2, 3]),
        ("[1 2 3] [N]", [1e-3, 2e-3, 3e-3]),
        ("[1 2 3] (in N)", [1e-3, 2e-3, 3e-3]),
        ("[1kN, 2000 N, 0.003 MN]", [1, 2, 3]),
        ("[1 2 3] kilonewtons", [1, 2, 3]),
        ("N_1 = N_3 = 5, N_2 = -1", [5, -1, 5]),
        ("N1 = 1 kN, N2 = 2 kN, N3 = 3000 N", [1, 2, 3]),
        ("N1 = 5 (T), N2 = 7,07 kN (C), N3 = 0", [5, -7.07, 0]),
        ("[N1 = 1, N2 = 2, N3 = 3] N", [1e-3, 2e-3, 3e-3]),
        ("N₁ = 10/2 = 5\nN₂ ≈ 1,5\nN₃ = 0", [5, 1.5, 0]),
        ("N1 = 5 kN (tension)\nN2 = -15 kN (compression)\nN3 = 0", [5, -15, 0]),
        ("[N3 N1 N2] = [3 1 2]", [1, 2, 3]),
        ("1: 5\n2: 6\n3: 7", [5, 6, 7]),
        ("bar 1: 5\nbar 2: 6\nbar 3: 7", [5, 6, 7]),
        ("S*u = [1 2 3]", [1, 2, 3]),
        ("１ ２ ３", [1, 2, 3]),
    ],
)
def test_a_vector(text, wanted):
    assert_reads(text, N, wanted)


@pytest.mark.parametrize(
    "text",
    [
        "[1 2 3; 4 5; 6]",
        "[1; 2 4; 3 5 6]",
        "1 2 3\n. 4 5\n. . 6",
        "[1 2 3; 4 5; symm. 6]",
        "[1 2 3; 4 5; 6] (symmetric)",
        "1 2 3\n- 4 5\n- - 6",
        "| 1 2 3 |\n| 2 4 5 |\n| 3 5 6 |",
        "0.5 * | 2 4 6 |\n      | 4 8 10 |\n      | 6 10 12 |",
        "10^-1 |10 20 30| \n |20 40 50|\n |30 50 60| kN/m",
        "(1 2 3)\n(2 4 5)\n(3 5 6)",
        "⎛1 2 3⎞\n⎜2 4 5⎟\n⎝3 5 6⎠",
        "((1,2,3),(2,4,5),(3,5,6))",
        "[1 2 3 2 4 5 3 5 6] N/mm",
        "0.5 *\n2 4 6\n4 8 10\n6 10 12\nkN/m",
    ],
)
def test_a_symmetric_matrix(text):
    assert_reads(text, K, SYMMETRIC)


@pytest.mark.parametrize(
    ("text", "layout", "wanted"),
    [
        ("[2 3] mm", FRAME_U, [2e-3, 3]),
        ("[2 3] mm, mrad", FRAME_U, [2e-3, 3e-3]),
        ("[2 3] (mm, rad)", FRAME_U, [2e-3, 3]),
        ("[2 3] [mm, mrad]", FRAME_U, [2e-3, 3e-3]),
        ("[2 mm; 90°]", FRAME_U, [2e-3, pi / 2]),
        ("2 mm, 3 mrad", FRAME_U, [2e-3, 3e-3]),
        ("φ_B = 3 mrad, u_B = 2 cm", FRAME_U, [2e-2, 3e-3]),
        ("[2 3] Nm", FRAME_F, [2, 3e-3]),
        ("[2 kN, 300 kN·cm]", FRAME_F, [2, 3]),
        ("[2 kN; 3 kN m]", FRAME_F, [2, 3]),
        ("[1 2 3] \\mu m", U, [1e-6, 2e-6, 3e-6]),
        ("98,995.5", SCALAR, 98995.5),
        ("0,995", SCALAR, 0.995),
        ("98 995", SCALAR, 98995),
        ("1.234.567", SCALAR, 1234567),
        ("2E-3", SCALAR, 0.002),
        ("1 - 1", SCALAR, 0),
    ],
)
def test_units_and_separators(text, layout, wanted):
    assert_reads(text, layout, wanted)


@pytest.mark.parametrize(
    ("text", "layout", "first", "second"),
    [
        ("98,995", SCALAR, "98.995", "98995"),
        ("1, 2, 3 x 10^3", F, "[1, 2, 3000]", "[1000, 2000, 3000]"),
        ("[1,500; 2; 3]", F, "1.5,", "1500,"),
        ("[1/2√2; 0; 0]", F, "0.353553", "0.707107"),
    ],
)
def test_two_readings_are_both_shown(text, layout, first, second):
    with pytest.raises(Unreadable, match="ambiguous") as caught:
        read(text, layout)
    assert first in caught.value.text() and second in caught.value.text()


@pytest.mark.parametrize(
    ("text", "layout"),
    [
        ("[1 2 3] + 1", F),
        ("[1 2 3] - 1", F),
        ("1 + [1 2 3]", F),
        ("2 + 3 * [1 2 3]", F),
        ("[1 2 3] * 2 + 1", F),
        ("2 / [1 2 3]", F),
        ("[1 2 3]^2", F),
        ("[1 2 3; 2 4 5; 3 5 6]^-1", K),
        ("inv([1 2 3; 2 4 5; 3 5 6])", K),
        ("sqrt([1 2 3])", F),
        ("[1 2 3] [4 5 6] * [1 2 3]", F),
        ("[1 2 3] mm", F),
        ("[1 2 3] kN, N", F),
        ("[1 2 3] mN", U),
        ("N1 = -5 (tension), N2 = 1, N3 = 1", N),
        ("a = 1, b = 2, c = 3", F),
        ("[1 2 ... 3]", F),
        ("[1 2 3", F),
        ("1\n*\n3", F),
        ("[1 2 3i]", F),
        ("u_1 = 1, u_1 = 2, u_2 = 3", U),
        ("u_1 = 1, v_1 = 2, w_9 = 3", U),
    ],
)
def test_what_has_no_safe_reading_is_refused(text, layout):
    with pytest.raises(Unreadable):
        read(text, layout)


@pytest.mark.parametrize("text", ["[1,5; 2; 3]", "[1 - 1 2]", "1 2 3 N", "u_2 = 1, u_1 = 2, v_1 = 3"])
def test_a_doubtful_reading_is_shown(text):
    answer = read(text, F)
    assert_reads(answer.reading, F, answer.values[0])


def test_a_plain_reading_is_not_shown():
    assert read("2 * [1; 2; 3] kN", F).reading is None


@pytest.mark.parametrize(("text", "shape"), [("[1 2]", (2,)), ("[1 2 3 4]", (4,)), ("[1 -2 3 -4]", (4,))])
def test_a_wrong_shape_is_kept(text, shape):
    assert read(text, F).shape == shape


@pytest.mark.parametrize(
    ("text", "layout", "formula"),
    [
        *[
            (text, FRAME_K, lambda EI, L, **_: [12 * EI / L**3, 6 * EI / L**2, 6 * EI / L**2, 4 * EI / L])
            for text in (
                "[12EI/L^3 6EI/L^2; 6EI/L^2 4EI/L]",
                "[12 EI/L^3  6 EI/L^2; 6 EI/L^2  4 EI/L]",
                "[12 E I / L³, 6 E I / L²; 6 E I / L², 4 E I / L]",
                "EI/L³ [12 6L; 6L 4L²]",
                "2EI/L^3 * [6 3L; 2L^2]",
                "[12 6L; 6L 4L^2] EI/L^3",
                "(E*I/L**3)*[12, 6*L; 6*L, 4*L*L]",
                r"\frac{EI}{L^3}\begin{bmatrix}12&6L\\6L&4L^2\end{bmatrix}",
            )
        ],
        *[
            (text, FRAME_U, lambda EI, L, q, **_: [q * L**4 / (2 * EI), -q * L**3 / (6 * EI)])
            for text in (
                "[qL⁴/(2EI); -qL³/(6EI)]",
                "[qL^4/2EI, -qL^3/6EI]",
                "[1/2 qL^4/EI; -1/6 qL^3/EI]",
                "qL^3/6EI [3L; -1]",
                "u_B = qL^4/2EI, phi_B = -qL^3/6EI",
            )
        ],
        ("[1/2qL; 1/12 qL²]", FRAME_F, lambda L, q, **_: [q * L / 2, q * L**2 / 12]),
        ("[12 EI/L^3]", Layout(dimension=FORCE / LENGTH), lambda EI, L, **_: [12 * EI / L**3]),
    ],
)
def test_shape_and_dimension_choose_among_symbolic_readings(text, layout, formula):
    answer = read(text, layout, SYMBOLS)
    np.testing.assert_allclose(answer.values, [formula(**point) for point in POINTS])
    assert not answer.wrong_dimension


def test_a_wrong_dimension_is_placed():
    assert read("[qL; qL]", FRAME_F, SYMBOLS).wrong_dimension == (1,)
