"""What the words, names and stray text on a sheet do to its numbers. The right values follow from statics."""

import pytest

import grader
from benchmarks.sheets import FOLDER, problem_of

SQUARE, CANTILEVER = problem_of("braced-square"), problem_of("cantilever")
N = "N = [5 -15 5 5 7.07 -7.07]"
TIES = "N1 = 5\nN3 = 5\nN4 = 5\nN5 = 7.07"


def part(problem, name, text):
    return grader.check_text(problem, text).all_parts[name]


def refusal(problem, name, text):
    found = part(problem, name, text)
    assert found.status == "unreadable"
    return found.findings[0].message


@pytest.mark.parametrize(
    "text",
    [
        f"Compression:\nN2 = 15\nN6 = 7.07\nTension:\n{TIES}",
        f"Compression\nN2 = 15\nN6 = 7.07\nTension\n{TIES}",
        f"Compression:\nN2 = 15\nN6 = 7.07\nThe others pull\n{TIES}",
        "Tension: N1 = 5, N3 = 5, N4 = 5, N5 = 7.07, compression: N2 = 15, N6 = 7.07",
        f"Bar 2 is in compression:\nN2 = 15\n{TIES}\nN6 (C) = 7.07",
        f"N2 = 15\n(compression)\n{TIES}\nN6 = -7.07 kN -> compression",
        f"Member forces (C = compression):\n{TIES}\nN2 = 15 C\nN6 = 7.07 C",
        f"Assume compression:\n{TIES}\nN2 = -15\nN6 = -7.07",
        "Member forces (compression positive):\nN = [-5 15 -5 -5 -7.07 7.07]",
        f"Solve for N:\n{N}",
        f"Axial forces (N):\n{N}",
        "Member  1  3  4  2  5  6\nN (kN)  5  5  5  -15  7.07  -7.07",
        f"{TIES}\nN2 = -15\nN(6)\n = -7.07",
        f"{TIES}\nN2 = -15\nN6 = -7.07\nCheck joint 1: N4 + 0.707 N6 = 0",
        "N1 = 10 - 0.707 N5 = 5\nN2 = -15\nN3 = 5\nN4 = 5\nN5 = 7.07\nN6 = -7.07",
        "N = [5 15 5 5 7.07 -7.07]\nSorry, N2 = -15",
        f"N = [5 15 5 5 7.07 -7.07]\nAfter the check I found a slip:\n{N}",
        f"{N}\nRevised 12.3.2026",
    ],
)
def test_bar_forces_are_read_with_the_words_around_them(text):
    assert part(SQUARE, "N", text).status == "correct"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("reactions", "The downward load gives R1 = 12 kN\nSum of moments clockwise: M1 = 48 kNm"),
        ("reactions", "Cantilever with a downward force\nreactions = [12 48]"),
        ("reactions", "Left support: R1 = 12 kN, M1 = 48 kNm\nBending moment: M1 = -48"),
        ("reactions", "reactions = [48 12] (M1, R1)"),
        ("u", "Deflection (down): v2 = 32 mm\nSlope (clockwise): θ2 = 0.012"),
        ("u", "Displacements (mm):\nv2 = -32\nRotations (mrad):\nθ2 = -12"),
        ("u", "Find the deflection (mm)\n\nSolving:\nu = [-0.032 -0.012]"),
        ("u", "u = [-0.032 -0.012]\nLengths in mm"),
        ("u", "u = {v2: -0.032, phi2: -0.012} % m = 2"),
        ("u", "With L in mm: u = [-0.032 -0.012]"),
        ("K_sys", "Stiffness matrix (× 10^3):\nK_sys = [1.5 -3; -3 8]"),
        ("K_sys", "Stiffness matrix (× 10^3):\nK_sys = 1000*[1.5 -3; -3 8]"),
        ("F_sys", "Stiffness matrix (× 10^3):\nK_sys = [1.5 -3; -3 8]\nF_sys = [-12 0]"),
    ],
)
def test_words_before_a_name_speak_of_that_value_alone(name, text):
    assert part(CANTILEVER, name, text).status == "correct"


@pytest.mark.parametrize(
    "text",
    [
        "Downward force: R1 = 12 kN\nM1 = 48 kNm",
        "R1 = 12 kN ↑\nM1 = 48 kNm clockwise",
        "reactions = [12 48] (M1, R1)",
        "reactions = [12 48]\nActually the moment is clockwise, so reactions = [12 -48]",
    ],
)
def test_right_numbers_with_wrong_words_are_wrong(text):
    assert part(CANTILEVER, "reactions", text).status == "wrong"


@pytest.mark.parametrize("text", ["R1 = -12 kN up\nM1 = 48", "R1 = 12\nM1 = +48 kNm clockwise"])
def test_a_direction_that_contradicts_the_sign_is_said_to(text):
    assert "contradicts its direction" in refusal(CANTILEVER, "reactions", text)


def test_a_direction_is_taken_in_the_conventions_of_the_course(tmp_path):
    problem = (FOLDER / "problems" / "cantilever.toml").read_text()
    (tmp_path / "p.toml").write_text(f'{problem}\n[conventions]\nmoments = "clockwise"\n')
    clockwise = grader.load(tmp_path / "p.toml")
    assert part(clockwise, "reactions", "R1 = 12 kN up\nM1 = 48 kNm ccw").status == "correct"
    assert part(clockwise, "reactions", "reactions = [12 48]").status == "wrong"


def test_no_direction_says_which_way_an_inclined_support_moves():
    text = "u3 = 0.406 mm, v3 = -0.324 mm, u4 = -0.0130 mm, v4 = -0.164 mm, u5 = 0.590 mm right"
    assert "cannot be described as to the right" in refusal(problem_of("truss"), "u", text)


def test_an_unknown_entry_gets_the_valid_names():
    message = refusal(SQUARE, "reactions", "Reactions: Ax = -10 kN, Ay = -10 kN, By = 20 kN")
    assert "'Ax'" in message
    assert "Rx_4, Ry_4" in message


@pytest.mark.parametrize(
    ("text", "obstacle"),
    [
        ("\n\nN = [5 -15 5\n5 7.07 -7.07 kn0] kN", "Line 4: 'kn0' is no number"),
        ("N = [5 -15 5 5 7.07 (-7.07] kN", "Line 1: The bracket"),
        ("N = [5 -15 5 5 7.07 -7.07] mm", "'mm'"),
        (f"{TIES}\nN2 = 15 (hogging)\nN6 = -7.07", "Line 5: '(hogging)' may say which way"),
        ("Member  N  Member  N\n1  5  4  5\n2  -15  5  7.07\n3  5  6  -7.07", "Line 1: The rows and columns"),
    ],
)
def test_a_refusal_names_the_obstacle_and_its_line(text, obstacle):
    assert obstacle in refusal(SQUARE, "N", text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("psi", "ψAB = -0.002016, ψBC = 0, ψCD = -0.002688"),
        (
            "M",
            "End  AB  BA  BC  CB  CD  DC\nFEM  0  0  30  -30  0  0\nM  20.97  5.65  -5.65  -40.04  40.04  0",
        ),
    ],
)
def test_members_go_by_their_nodes(name, text):
    assert part(problem_of("slope-deflection-2"), name, text).status == "correct"


@pytest.mark.parametrize(
    "matrix",
    ["matrix(c(2, 0.5, 0.125, 1.875), nrow = 2)", "matrix(c(2, 0.125, 0.5, 1.875), ncol = 2, byrow = TRUE)"],
)
def test_r_fills_a_matrix_by_columns_unless_it_is_told_otherwise(matrix):
    assert part(problem_of("distorted-quad"), "J", f"J <- {matrix}").status == "correct"
