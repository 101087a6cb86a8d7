"""Whole sheets and files, through the public API."""

import json

import pytest

import grader
from grader.errors import AnswerFileError
from tests.helpers import EXAMPLES, example

SQUARE = example("braced-square")
R, N, U = "[20 -10 -10]", "[5 -15 5 5 7.07 -7.07]", "[0.0862 0.0179 0.104 -0.0536 0.0179]"
BARS = """
kind = "truss"
symbols = {symbols}
ask = ["K_sys", "u"]
section = {section}
nodes = [{{ id = 1, x = 0, y = 0 }}, {{ id = 2, x = "L", y = 0 }}, {{ id = 3, x = "L", y = "L" }}]
elements = [{{ id = 1, nodes = [1, 2] }}, {{ id = 2, nodes = [3, 2] }}]
supports = [{{ node = 1, fix = ["u", "v"] }}, {{ node = 3, fix = ["u", "v"] }}]
loads = [{{ node = 2, Fx = "F", Fy = "-F/2" }}]
"""


def statuses(result):
    return {name: part.status for name, part in result.parts.items() if part.status != "missing"}


@pytest.mark.parametrize(
    "sheet",
    [
        f"reactions = {R}; N = {N};",
        f"reactions = {R}, N = {N}",
        f"reactions = {R}   N = {N}",
        f"reactions = {R}\rN = {N}",
        f"Name: A Student\nHomework 3\n\na) reactions = {R}\n\nb) Bar forces\nN = {N}\nThanks!",
        f"reactions = {R}\nI used the method of joints [see notes] for 2 bars.\nN = {N}",
        f"reactions = {R}\n2. Axial forces\nN = {N}\nK u = F",
        "reactions = 20 -10 -10\nNow the bars:\nN = 5 -15 5 5 7.07 -7.07\n-----",
        f"## Answers\n```\n**reactions** = {R}\n- N: {N}\n```",
        f"reactions = {R} // checked\nN = {N} (tension positive)",
        f"reactions [N] = [20e3 -10e3 -10e3]\nN (kN) = {N}",
        f"reactions (u_4 last) = {R}\nN in kN = {N}",
        f"reactions [kN] = {R} kN\nN [kN] = {N}\nThat is all",
        "reactions\n20\n-10\n-10\nN\t5\t-15\t5\t5\t7,07\t-7,07",
        ">> reactions = K*u\n\nreactions =\n\n 20\n -10\n -10\n\n>> N\n\nN =\n\n 5 -15 5 5 7.07 -7.07\n\n>> ",
        ">> reactions\nans =\n 20\n -10\n -10\n>> disp(N)\n 5 -15 5 5 7.07 -7.07\n>> a = 1\na = 1",
        f">>> print(reactions)\n{R}\n>>> N\narray({N})\n>>> 1 + 1\n2",
        f"octave:1> reactions = {R};\noctave:2> N = {N}\n",
        f"\\[ \\mathbf{{N}} = {N} \\]\n$reactions = {R}$",
        f"a = 5; b = 2*a\nreactions = b * [2 -1 -1]\nN = {N}",
        "Ry_3 = 20, Rx_4 = -10, Ry_4 = -10\nN1 = 5\nN2 = -15\nN3 = 5\nN4 = 5\nBraces\nN5 = 7.07\nN6 = -7.07",
        f"reactions = {R}\nN_1 = N_3 = N_4 = 5 kN\nN_2 = -15 kN\nN_5 = 7.07 kN; N_6 = -7.07 kN",
        f"reactions = {R}\nN:\n N(1) = 5\n N(2) = -15\n N(3) = 5\n N(4) = 5\n N(5) = 7.07\n N(6) = -7.07",
        f"u = \nK_sys = [ ; ]\nF_sys = [?, ?, ?] kN\nk_glob_5 = ...\nreactions = {R}\nN = {N}",
        f"reactions = [1 2 3]\nreactions = {R}\nN = {N}",
    ],
)
def test_sheets_as_they_are_written(sheet):
    assert statuses(grader.check_text(SQUARE, sheet)) == {"reactions": "correct", "N": "correct"}


@pytest.mark.parametrize("broken", ["[20 -10", "(20 -10 -10", "{{", "\\begin{bmatrix} 20", "20 -10 ..."])
def test_a_broken_part_spoils_no_other(broken):
    result = grader.check_text(SQUARE, f"reactions = {broken}\nN = {N}")
    assert statuses(result) == {"reactions": "unreadable", "N": "correct"}


@pytest.mark.parametrize(
    "sheet",
    [
        f"u = {U}\nmm",
        f"u = {U} mm\nwhich is small",
        f"u = {U}\nall in mm",
        f"u = {U} (all in mm)",
        f"u in mm: {U}",
        "u [mm] =\nu_1 = 0.0862\nv_1 = 0.0179\nu_2 = 0.104\nv_2 = -0.0536\nu_3 = 0.0179",
    ],
)
def test_a_unit_is_never_dropped_with_the_prose(sheet):
    assert statuses(grader.check_text(SQUARE, sheet)) == {"u": "correct"}


def test_a_misspelt_name_gets_a_suggestion():
    result = grader.check_text(SQUARE, f"reactoins = {R}\nN = {N}")
    assert statuses(result) == {"N": "correct"}
    assert "Did you mean reactions?" in result.notes[0]


@pytest.mark.parametrize(
    ("symbols", "section"),
    [(["EA", "L", "F"], '{ EA = "EA" }'), (["E", "A", "L", "F"], '{ E = "E", A = "A" }')],
)
@pytest.mark.parametrize(
    "sheet",
    [
        "K_sys = EA/L [1 0; 0 1]\nu = [FL/EA; -FL/2EA]",
        "K_sys = [E*A/L 0; 0 A E/L]\nu = F*L/(2*A*E) * [2; -1]",
        "k = AE/L\nK_sys = [k 0; 0 k]\nu_2 = F/k\nv_2 = -FL/2EA",
    ],
)
def test_products_match_their_factors(symbols, section, sheet):
    problem = grader.loads(BARS.format(symbols=symbols, section=section))
    assert statuses(grader.check_text(problem, sheet)) == {"K_sys": "correct", "u": "correct"}


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman", "cp850"],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings(tmp_path, encoding, newline):
    text = "% Lösung für Übung 3\nu = [86.2 17.9 104 -53.6 17.9] µm\n"
    (path := tmp_path / "answers.txt").write_bytes(text.replace("\n", newline).encode(encoding))
    assert statuses(grader.check(SQUARE, path)) == {"u": "correct"}


def test_json_holds_numbers_lists_and_text(tmp_path):
    answers = {"reactions": [[20], ["-10000 N"], [-10]], "N": N, "F_sys": None}
    answers["u"] = {"u_1": 8.62e-5, "v_1": "0,0179 mm", "u_2": 1.04e-4, "v_2": -5.36e-5, "u_3": 1.79e-5}
    (path := tmp_path / "answers.json").write_text(json.dumps(answers), encoding="utf-8")
    assert statuses(grader.check(SQUARE, path)) == dict.fromkeys(["reactions", "N", "u"], "correct")


def test_the_example_sheet():
    assert grader.check(SQUARE, EXAMPLES / "braced-square" / "answers.txt").score == 1


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)), "binary"),
        (b'{"u": [1, 2', "not valid JSON"),
        (b'{"u": ' + b"[" * 100_000, "nested|JSON"),
        (b"1" * 1_000_001, "larger"),
    ],
    ids=range(5),
)
def test_a_file_that_is_no_sheet_is_refused(tmp_path, data, cause):
    (path := tmp_path / "answers.txt").write_bytes(data)
    with pytest.raises(AnswerFileError, match=cause):
        grader.check(SQUARE, path)


def test_a_stress_may_be_called_sigma():
    problem = grader.generate("truss", 1, 1)
    stresses = grader.solve(problem).parts["stress"].value
    assert grader.check_text(problem, f"sigma = {stresses}").parts["stress"].status == "correct"
