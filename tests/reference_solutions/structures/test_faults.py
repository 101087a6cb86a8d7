"""A faulty model or file gets a message that names the place."""

import pytest

import grader
from tests.helpers import EXAMPLES, problem_from, tables_of

SQUARE = (EXAMPLES / "braced-square/problem.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("nodes = [\n", "nodes = [\n{ id = 9, x = 7, y = 7 },", "no element touches node 9$"),
        ("nodes = [\n", "nodes = [\n{ id = 9, x = 1, y = 3 },", "node 9: it lies on element 1"),
        ("nodes = [\n", "nodes = [\n{ id = 9, x = 3, y = 3 },", "same place as node 2"),
        ('{ node = 3, fix = ["v"] }, ', "", "mechanism: u_1, u_2, v_2, v_3 can move"),
        ("x = 3, y = 3", "x = 0, y = 3", "element 1 has zero length: nodes 1 and 2 coincide"),
        ("nodes = [3, 2]", "nodes = [3, 3]", "element 2 has zero length"),
        (", A = 0.004", "", "element 1 has no stiffness"),
        ("nodes = [4, 3]", "nodes = [4, 3], A = -1", "element 3 has no stiffness"),
        ("nodes = [4, 3]", "nodes = [4, 8]", "element 3 names the node 8, which does not exist"),
        ("id = 6", "id = 5", "elements: the id 5 is used twice"),
        ("supports", "suports", "unknown key 'suports'; did you mean 'supports'"),
        ("Fx = 10", "Fz = 10", "loads, entry 1: unknown key 'Fz'"),
        ("Fx = 10", "M = 10", "loads, entry 1: a truss carries"),
        ("Fx = 10", 'Fx = "2*P"', "loads, entry 1, Fx: .*unknown name 'P'"),
        ("Fx = 10", 'Fx = "9^9^9"', "Fx: .*too large"),
        ("Fx = 10", "Fx = nan", "Fx: a number must be"),
        ("Fx = 10", "Fx = true", "Fx: expected a number"),
        ("Fx = 10", "Fx = 2*5", "line 22.*go in quotes"),
        ("Fx = 10", "Fx = \"__import__('os')\"", "Fx: "),
        ('fix = ["v"]', 'fix = ["phi"]', "node 3 of a truss has u, v, but no phi"),
        ('fix = ["v"]', 'fix = ["v"], settle = { u = 1 }', "`fix` must hold u"),
        ('"K_sys"', '"K_sis"', "ask: 'K_sis' is no part of this problem; did you mean 'K_sys'"),
        ('"truss"', '"trus"', "did you mean 'truss'"),
        ('"kN"', '"cm"', "'cm' is not a unit of force"),
        ("format = 1", "format = 2", "reads format 1"),
        ("format = 1", "points = { T_1 = 2 }", "'T_1' is not asked"),
        ("format = 1", "tolerance = 2", "tolerance: should be less than 1"),
        ("format = 1", 'dofs = ["u_1", "v_1"]', "u_2, v_2, u_3 must be listed too"),
        ("format = 1", 'dofs = ["v_3"]', "v_3 is not free"),
        ("format = 1", "a = " + "[" * 5000, "nested too deeply"),
        ("format = 1", "a" + ".a" * 50_000 + " = 1", "nested too deeply"),
        ("format = 1", "parameters = { a = 1 }", "grader new"),
    ],
    ids=lambda text: text[:25],
)
def test_the_message_names_file_place_and_cause(tmp_path, old, new, message):
    assert old in SQUARE
    path = tmp_path / "square.toml"
    path.write_text(SQUARE.replace(old, new, 1), encoding="utf-8")
    with pytest.raises(grader.ProblemError, match=f"square.toml: .*{message}"):
        grader.load(path)


def test_collinear_bars_are_a_mechanism_at_any_angle():
    tables = {
        "kind": "truss",
        "section": {"EA": 1e9},
        "nodes": [{"id": n, "x": 0.7 * n, "y": 0.3 * n} for n in range(3)],
        "elements": [{"id": n, "nodes": [n - 1, n]} for n in (1, 2)],
        "supports": [{"node": n, "fix": ["u", "v"]} for n in (0, 2)],
    }
    with pytest.raises(grader.ModelError) as error:
        problem_from(tables)
    assert (error.value.code, error.value.places) == ("mechanism", ("u_1", "v_1"))


def test_an_oversized_model_is_refused():
    tables = tables_of("braced-square") | {"nodes": [{"id": n, "x": n} for n in range(5000)]}
    with pytest.raises(grader.ProblemError, match="nodes: has more than the limit of 200"):
        problem_from(tables)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encoding_and_letter_case_change_nothing(tmp_path, encoding):
    text = (
        SQUARE.replace("Braced square", "Träger")
        .replace("kind", "Kind")
        .replace("Fx", "fx")
        .replace('"v"', '"V"')
    )
    (tmp_path / "p.toml").write_text(text, encoding=encoding, newline="\r\n")
    assert grader.load(tmp_path / "p.toml") == grader.loads(SQUARE.replace("Braced square", "Träger"))
