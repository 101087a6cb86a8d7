"""Code that cannot be marked gets one short message."""

import pytest

from tests.grader.programming.course import told, written

BAR = "import numpy as np\ndef bar_global(xy, EA):\n    "
STEP = "def newmark_step(M, C, K, u, v, a, F, dt, beta, gamma):\n    "
FAULTS = [
    ("", "fem.py has no function bar_global(xy, EA)."),
    ("bar_global = 3", "fem.py has no function bar_global(xy, EA)."),
    ("def bar_global(xy): ...", "must take these arguments, in this order: bar_global(xy, EA)."),
    ("x = 1\ndef bar_global(xy, EA)\n", "cannot be imported. SyntaxError: expected ':'\n  fem.py, line 2"),
    ("import nothing_of_the_kind", "cannot be imported. ModuleNotFoundError: No module named"),
    ("raise SystemExit", "cannot be imported. SystemExit\n  fem.py, line 1"),
    (BAR + "return xy[2]", "raised IndexError: index 2 is out of bounds"),
    (BAR + "return np.linalg.inv(0 * xy)", "Singular matrix\n  fem.py, line 3: return np.linalg.inv(0 * xy)"),
    (BAR + "return bar_global(xy, EA)", "raised RecursionError"),
    (BAR + "import pytest; pytest.skip()", "raised Skipped"),
    (BAR + "raise ValueError('long ' * 999)", "raised ValueError: long long"),
    (BAR + "pass", "returns nothing. It must return k_glob."),
    (BAR + "return 'k'", "k_glob must be an array of numbers, which this str is not."),
    (BAR + "return {1: 2}", "which this dict is not."),
    (BAR + "return [[1, 2], [3]]", "which this list is not."),
    (BAR + "return np.eye(4) * 1j", "k_glob has complex entries."),
    (BAR + "return np.eye(2)", "k_glob has the shape (2, 2), and must have (4, 4)."),
    (BAR + "return EA", "k_glob has the shape (), and must have (4, 4)."),
    (BAR + "return []", "k_glob has the shape (0,)"),
    (BAR + "return np.diag([1, np.nan, 1, np.inf])", "k_glob is NaN or infinite at [1, 1] and [3, 3]."),
    (BAR + "return np.zeros((4, 4))", "All its entries are zero."),
    (BAR + "xy *= 2", "changes what it was given as xy"),
    (STEP + "return u, v", "must return a tuple of 3 arrays: u_next, v_next, a_next."),
    (STEP + "return u, None, a", "v_next must be an array of numbers"),
    (STEP + "u += 1; v += 1", "changes what it was given as u and v"),
]


@pytest.mark.parametrize(("code", "expected"), FAULTS, ids=[expected[:40] for _, expected in FAULTS])
def test_a_fault_gets_a_short_message(code, expected, tmp_path):
    (tmp_path / "fem.py").write_text(code, encoding="utf-8")
    message = told(tmp_path / "fem.py", "newmark_step" if code.startswith(STEP) else "bar_global")
    assert expected in message
    assert len(message) < 700


def test_a_missing_module_is_named(tmp_path):
    assert told(tmp_path / "fem.py", "solve") == f"There is no file fem.py in {tmp_path.resolve()}."


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        (
            "newmark_step",
            "return u_next, v_next, a_next",
            "return u_next, a_next, v_next",
            "in another order",
        ),
        (
            "bar_transformation",
            "[0, 0, -s, c]])",
            "[0, 0, -s, c]])[::2].T",
            "(2, 4) or (4, 4). Is it transposed?",
        ),
        ("solve", "solve(K, F)\n", "solve(K, F)[np.setdiff1d(range(len(F)), fixed)]\n", "u has the shape"),
        ("solve", "K, F = K.copy(), F.copy()", "F = F.copy()", "changes what it was given as K"),
    ],
)
def test_right_numbers_in_a_wrong_form(name, old, new, expected, tmp_path):
    assert expected in told(written(tmp_path, old, new), name)


@pytest.mark.parametrize("shape", ["-1, 1", "1, -1"])
def test_a_column_or_a_row_will_do_for_a_vector(shape, tmp_path):
    assert told(written(tmp_path, "solve(K, F)\n", f"solve(K, F).reshape({shape})\n"), "solve") == ""


def test_a_wrong_column_is_diagnosed_as_the_vector_is(tmp_path):
    old = "return u_next, v_next, a_next"
    flat = told(written(tmp_path, old, "return u_next, -v_next, a_next"), "newmark_step")
    columns = "return u_next[:, None], -v_next[:, None], a_next[:, None]"
    assert "[sign-flipped]" in flat
    assert told(written(tmp_path, old, columns), "newmark_step") == flat


def test_a_module_may_import_its_neighbours_and_each_folder_has_its_own(tmp_path):
    for folder, formula in (("right", "EA / L"), ("wrong", "EA / nothing")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "fem.py").write_text("from bars import bar_local", encoding="utf-8")
        code = f"def bar_local(EA, L):\n    k = {formula}\n    return [[k, -k], [-k, k]]"
        (tmp_path / folder / "bars.py").write_text(code, encoding="utf-8")
    assert told(tmp_path / "right/fem.py", "bar_local") == ""
    assert "bars.py, line 2: k = EA / nothing" in told(tmp_path / "wrong/fem.py", "bar_local")
