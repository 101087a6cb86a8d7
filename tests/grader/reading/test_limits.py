"""Any input ends in an answer or a clear refusal."""

import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import grader
from grader.errors import AnswerFileError
from grader.reading.answer import Unreadable
from tests.grader.reading.parts import FRAME_K, NUMBERS, SYMBOLS, F, K, N, assert_reads, read
from tests.helpers import EXAMPLES, example

PIECES = [*"0123456789.,;:=+-*/^()[]{}|&'\"\\ \t\n√²°½─⎡⎦eLqx", "mm", "kN", "u_1", "N2", "sym", "EI", "sin"]
PIECES += [
    "\\frac",
    "\\begin{bmatrix}",
    "\\end{bmatrix}",
    "Column 1\n",
    "[ ]",
    "->",
    "in ",
    "٣",
    "\0",
    "\ud800",
]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[9^9^9 0 0]", "too-large"),
        ("1e999 0 0", "too-large"),
        ("1e90 * [1e90 0 0]", "too-large"),
        ("[1/0 0 0]", "undefined"),
        ("[nan 0 0]", "undefined"),
        ("(" * 500 + "1" + ")" * 500, "too-deep"),
        ("[" * 500 + "1" + "]" * 500, "too-deep"),
        ("1 " * 20_000, "too-long"),
        (" ".join(f"{n}/7" for n in range(1000)), "pieces"),
        ("print(1)", "unknown-name"),
    ],
    ids=lambda text: text[:12],
)
def test_limits(text, cause):
    with pytest.raises(Unreadable, match=cause):
        read(text, F)


def test_a_sheet_of_too_many_lines():
    with pytest.raises(AnswerFileError, match="lines"):
        grader.check_text(example("braced-square"), "a = 1\n" * 20_000)


@pytest.mark.parametrize(
    "given",
    [
        (Fraction(1, 2), Decimal(2), np.int8(3)),
        np.array([[0.5, 2, 3]], dtype=np.complex64),
        sympy.Matrix([sympy.S.Half, sympy.sqrt(4), 3]),
        ["1/2", 2, "3000 N"],
        {3: 3, 1: Fraction(1, 2), 2: "2"},
    ],
)
def test_python_objects(given):
    assert_reads(given, N, [0.5, 2, 3])


@pytest.mark.parametrize(
    "given",
    [
        object(),
        np.ndarray,
        b"1 2 3",
        {1, 2, 3},
        [True, 1, 2],
        [1j, 1, 2],
        [None, 1, 2],
        [10**5000, 1, 2],
        [Decimal("sNaN"), 1, 2],
        ["1 # one", 1, 2],
        {10**5000: 1},
        np.zeros((3, 3, 3)),
        np.array([np.nan, 1, 2]),
        np.ma.array([1, 2, 3], mask=[0, 1, 0]),
        np.broadcast_to(0.0, (10**5, 10**5)),
    ],
    ids=lambda given: type(given).__name__,
)
def test_objects_that_are_no_numbers(given):
    with pytest.raises(Unreadable) as caught:
        read(given, N)
    assert caught.value.text()


@settings(max_examples=400, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from(PIECES), max_size=14).map("".join),
    st.sampled_from([(N, NUMBERS), (K, NUMBERS), (FRAME_K, SYMBOLS)]),
)
def test_any_text_is_read_or_refused(text, part):
    try:
        assert np.isfinite(read(text, *part).values).all()
    except Unreadable as fault:
        assert fault.text()


def test_a_plain_sheet_needs_no_slow_library():
    folder = EXAMPLES / "braced-square"
    program = (
        "import sys, grader; grader.check(*sys.argv[1:]); print({'lark', 'pint', 'sympy'} & {*sys.modules})"
    )
    command = [sys.executable, "-c", program, folder / "problem.toml", folder / "answers.txt"]
    assert subprocess.run(command, capture_output=True, check=True).stdout.strip() == b"set()"
