"""What programs print. NumPy and SymPy print their own samples."""

import numpy as np
import pytest
import sympy

from grader.reading.answer import Unreadable
from reference_solutions.steps.layout import Axis, Layout
from tests.grader.reading.parts import FRAME_K, FRAME_U, POINTS, SYMBOLS, F, K, N, assert_reads, read

MATRIX = [[1500, -250.5, 0], [-250.5, 2000, 125], [0, 125, 3000]]
VECTOR = [1500, -250.5, 0]


@pytest.mark.parametrize(
    "text",
    [
        "\n\n   1.0e+03 *\n\n    1.5000   -0.2505         0\n   -0.2505    2.0000    0.1250\n   0  0.1250  3.0000\n",
        "   1.5000e+03  -2.5050e+02   0\n  -2.5050e+02   2.0000e+03   1.2500e+02\n   0   1.2500e+02   3.0000e+03",
        "    1500     -501/2     0\n    -501/2     2000     125\n    0     125     3000",
        " 1.0e+03 *\n\n  Columns 1 through 2\n\n 1.5 -0.2505\n -0.2505 2\n 0 0.125\n\n  Column 3\n\n 0\n 0.125\n 3\n",
        " Columns 1 and 2:\n\n 1500 -250.5\n -250.5 2000\n 0 125\n\n Column 3:\n\n 0\n 125\n 3000\n",
        "[  1500, -501/2,    0]\n[-501/2,   2000,  125]\n[     0,    125, 3000]",
        "\n  3×3 single matrix\n\n 1500 -250.5 0\n -250.5 2000 125\n 0 125 3000",
        "3×3 Matrix{Float64}:\n 1500.0 -250.5 0.0\n -250.5 2000.0 125.0\n 0.0 125.0 3000.0",
        "(1,1) 1500\n(2,1) -250.5\n(1,2) -250.5\n(2,2) 2000\n(3,2) 125\n(2,3) 125\n(3,3) 3000",
        "[1500 -250.5 ...\n 0; -250.5 2000 125; 0 125 3000];",
        "[1500 -250.5 0; ...\n -250.5 2000 125; ...\n 0 125 3000];",
        "{{1500., -250.5, 0.}, {-250.5, 2.*^3, 125}, {0, 125, 3*10^3}} // MatrixForm",
        r"\left(\begin{array}{ccc} 1500 & -250{,}5 & 0 \\ -250{,}5 & 2\,000 & 125 \\ 0 & 125 & 3000 \\"
        r" \end{array}\right)",
        r"$\begin{pmatrix}1500&-\frac{501}{2}&0\\&2000&125\\\text{sym.}&&3000\end{pmatrix}\,\mathrm{kN/m}$",
        r"\begin{bmatrix}1500&-250.5&0\\-250.5&2000&125\\0&125&3000\end{bmatrix} \frac{\text{kN}}{\text{m}}",
        "1500;-250,5;0\n-250,5;2000;125\n0;125;3000",
        "1.500,00\t-250,50\t0,00\n-250,50\t2.000,00\t125,00\n0,00\t125,00\t3.000,00",
        "1,500.00\t-250.50\t0.00\n-250.50\t2,000.00\t125.00\n0.00\t125.00\t3,000.00",
        '"1,500.00",-250.5,0\n-250.5,"2,000.00",125\n0,125,"3,000.00"',
        "1 500,0\t-250,5\t0\n-250,5\t2 000,0\t125\n0\t125\t3 000,0",
        "1,50E+03\t-2,505E+02\t0\n-2,505E+02\t2,00E+03\t125\n0\t125\t3,00E+03",
        "\tu_2\tu_1\tv_1\nu_2\t3000\t0\t125\nu_1\t0\t1500\t-250.5\nv_1\t125\t-250.5\t2000",
        "DOF;u1;v1;u2\nu1;1500;-250,5;0\nv1;-250,5;2000;125\nu2;0;125;3000",
        "        0       1     2\n0  1500.0  -250.5     0\n1  -250.5  2000.0   125\n2     0.0   125.0  3000",
        "| | u_1 | v_1 | u_2 |\n|---|---:|:--|---|\n"
        "| u_1 | 1500 | -250.5 | 0 |\n| v_1 | -250.5 | 2000 | 125 |\n|u_2|0|125|3000|",
    ],
)
def test_a_printed_matrix(text):
    assert_reads(text, K, MATRIX)


@pytest.mark.parametrize(
    "text",
    [
        "   1.0e+03 *\n\n   1.500000000000000\n  -0.250500000000000\n                   0\n",
        "   1.0e+03 *\n\n  Columns 1 through 2\n\n 1.5 -0.2505\n\n  Column 3\n\n 0",
        "3×1\n 1500\n -250.5\n 0",
        "[np.float64(1500.0), np.float32(-250.5), np.int64(0)]",
        "(1500.0, -250.5, 0.0)",
        "np.array([1500, -250.5, 0], dtype=float)",
        "np.array([[1500, -250.5, 0]]).T",
        "[1500.+0.j -250.5+0.j 0.+0.j]",
        "{'u_1': 1500, 'u_2': 0, 'v_1': -250.5}",
        "{u1 -> 1500., v1 -> -250.5, u2 -> 0}",
        "{{u1 -> 1500., v1 -> -250.5, u2 -> 0}}",
        "0    1500.0\n1    -250.5\n2       0.0\ndtype: float64",
        "u_1    1500.0\nv_1    -250.5\nu_2       0.0\nName: F, dtype: float64",
        "        F\nv_1  -250.5\nu_1    1500\nu_2       0",
        "u_2\tv_1\tu_1\n0\t-250,5\t1500",
        "u_1\t1500\tkN\nv_1\t-250.5\tkN\nu_2\t0\tkN",
        "1,500.0\n-250.5\n0",
    ],
)
def test_a_printed_vector(text):
    assert_reads(text, F, VECTOR)


@pytest.mark.parametrize("text", ["1\t5\n2\t-15\n3\t7", "Bar\tN\n3\t7\n1\t5\n2\t-15"])
def test_a_table_numbered_by_element(text):
    assert_reads(text, N, [5, -15, 7])


@pytest.mark.parametrize(
    "shown", [str, repr, lambda a: repr(a).replace("array", "matrix"), lambda a: str(a.tolist())]
)
@pytest.mark.parametrize("scale", [1e-6, 1, 1e3, 1e9])
def test_numpy_wraps_long_rows(shown, scale):
    matrix = np.random.default_rng(1).normal(size=(9, 9)) * scale
    axis = Axis.alike("abcdefghi")
    assert_reads(shown(matrix), Layout(axis, axis), matrix, rtol=1e-4)


@pytest.mark.parametrize("shown", [str, repr])
@pytest.mark.parametrize("shape", [(2000,), (40, 40), (2000, 1)])
def test_an_elided_array_is_unreadable(shown, shape):
    axis = Axis.alike("abcdef")
    with pytest.raises(Unreadable, match="elided"):
        read(shown(np.ones(shape)), Layout(axis, axis, symmetric=True) if 40 in shape else Layout(axis))


PRINTERS = [str, sympy.latex, lambda m: sympy.pretty(m, use_unicode=True)]
PRINTERS += [lambda m: sympy.pretty(m, use_unicode=False), sympy.mathematica_code, sympy.octave_code]
EI, E, I, L, q = sympy.symbols("EI E I L q", positive=True)
ROOT = sympy.sqrt(2)


@pytest.mark.parametrize("shown", PRINTERS)
@pytest.mark.parametrize(
    ("layout", "rows"),
    [
        (FRAME_K, [[12 * EI / L**3, -6 * EI / L**2], [-6 * EI / L**2, 4 * E * I / L]]),
        (FRAME_K, [[EI * (4 + ROOT) / (4 * L**3), 0], [0, ROOT * EI / L + 3 * EI / L]]),
        (FRAME_U, [[-q * L**4 / (8 * EI)], [q * L**3 * (1 - ROOT) / (6 * E * I)]]),
        (FRAME_U, [[2 * L], [-3]]),
        (FRAME_U, [[L**2], [q * L**3]]),
        (FRAME_K, [[70000 * ROOT + 280000, -ROOT / 2], [1.5e-7, 1 - ROOT]]),
    ],
)
def test_sympy(shown, layout, rows):
    matrix = sympy.Matrix(rows)
    wanted = [[float(x.subs({s: point[s.name] for s in x.free_symbols})) for x in matrix] for point in POINTS]
    np.testing.assert_allclose(read(shown(matrix), layout, SYMBOLS).values, wanted)
