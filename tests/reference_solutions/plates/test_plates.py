"""Plates, against laws that every element obeys and against scikit-fem."""

from itertools import combinations, product

import numpy as np
import pytest
import skfem
import sympy
from skfem.models.elasticity import lame_parameters, linear_elasticity

import grader
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.plates.shapes import Shape
from reference_solutions.plates.tables import OPTIONAL_NODES
from tests.helpers import EXAMPLES, claims, example, expected, problem_from, tables_of, values

SECTION = {"E": 1000, "nu": 0.3, "t": 0.5}
CORNERS = {3: [(0, 0), (5, 1), (1, 4)], 4: [(5, 4), (1, 3), (0, 0), (4, -0.5)]}
SHAPES = [
    Shape(corners, extra)
    for corners, optional in OPTIONAL_NODES.items()
    for count in range(len(optional) + 1)
    for extra in combinations(optional, count)
]
every_shape = pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: "".join(map(str, shape.numbers)))


def nodes_at(points):
    return [{"id": n, "x": float(x), "y": float(y)} for n, (x, y) in enumerate(points, start=1)]


def single(shape):
    """A distorted element with straight sides, and the places of its nodes."""
    xy = Shape(shape.corners).functions(*np.transpose(shape.natural_coordinates)) @ CORNERS[shape.corners]
    extra = {str(number): shape.numbers.index(number) + 1 for number in shape.extra}
    element = {"id": 1, "nodes": list(range(1, shape.corners + 1)), "extra": extra}
    return {"kind": "plate-element", "section": SECTION, "nodes": nodes_at(xy), "elements": [element]}, xy


def mesh(points, *elements, **keys):
    cells = [
        {"id": e} | (cell if isinstance(cell, dict) else {"nodes": cell})
        for e, cell in enumerate(elements, 1)
    ]
    pins = [{"node": node, "fix": ["u", "v"]} for node in (1, 2)]
    return {
        "kind": "plate",
        "section": SECTION,
        "nodes": nodes_at(points),
        "elements": cells,
        "supports": pins,
    } | keys


def stretched_strip(columns, rows):
    """Unit squares under a tension of 3 per length, free to contract."""

    def node(i, j):
        return i * (rows + 1) + j + 1

    cells = [
        [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)]
        for i, j in product(range(columns), range(rows))
    ]
    return mesh(
        list(product(range(columns + 1), range(rows + 1))),
        *cells,
        supports=[{"node": node(0, j), "fix": ["u"] if j else ["u", "v"]} for j in range(rows + 1)],
        loads=[{"element": len(cells) - j, "edge": cells[-1 - j][1:3], "qx": 3} for j in range(rows)],
        probe={"element": 2, "r": 0.2, "s": 0.4},
    )


@every_shape
def test_only_the_three_rigid_motions_take_no_energy(shape):
    tables, xy = single(shape)
    k = np.array(values(problem_from(tables))["k_glob_1"])
    for motion in (np.tile([1, 0], len(xy)), np.tile([0, 1], len(xy)), (xy[:, ::-1] * [-1, 1]).ravel()):
        np.testing.assert_allclose(k @ motion, 0, atol=1e-8)
    assert (np.linalg.eigvalsh(k) > 1e-6).sum() == len(k) - 3


@every_shape
def test_the_tractions_of_a_constant_stress_give_that_stress(shape):
    tables, xy = single(shape)
    stress, loads = np.array([[3, 1.5], [1.5, -2]]), []
    for start, end, *_ in shape.sides:
        dx, dy = xy[end] - xy[start]
        qx, qy = (SECTION["t"] * stress @ [dy, -dx] / np.hypot(dx, dy)).tolist()
        loads.append({"element": 1, "edge": [end + 1, start + 1], "qx": qx, "qy": qy})
    supports = [{"node": 1, "fix": ["u", "v"]}, {"node": 2, "fix": ["v"], "angle": -30}]
    keys = {"kind": "plate", "loads": loads, "supports": supports, "probe": {"r": 0.2, "s": 0.7}}
    found = values(problem_from(tables | keys))
    np.testing.assert_allclose(found["stress"], [3, -2, 1.5])
    np.testing.assert_allclose(found["reactions"], 0, atol=1e-9)


@every_shape
def test_a_body_load_adds_up_to_the_weight(shape):
    tables, xy = single(shape)
    x, y = xy[: shape.corners].T
    area = (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
    F = values(problem_from(tables | {"loads": [{"element": 1, "by": -2}]}))["F_eq_1"]
    np.testing.assert_allclose(np.reshape(F, (-1, 2)).sum(axis=0), [0, -2 * SECTION["t"] * area], atol=1e-12)


@pytest.mark.parametrize("state", ["plane-stress", "plane-strain"])
@pytest.mark.parametrize(
    ("shape", "element", "degree"),
    [
        (Shape(3), skfem.ElementTriP1, 2),
        (Shape(3, (4, 5, 6)), skfem.ElementTriP2, 4),
        (Shape(4), skfem.ElementQuad1, 3),
        (Shape(4, (5, 6, 7, 8)), skfem.ElementQuadS2, 5),
        (Shape(4, (5, 6, 7, 8, 9)), skfem.ElementQuad2, 5),
    ],
)
def test_stiffness_agrees_with_scikit_fem(shape, element, degree, state):
    tables, xy = single(shape)
    kind = skfem.MeshTri if shape.corners == 3 else skfem.MeshQuad
    cell = kind(xy[: shape.corners].T.copy(), np.arange(shape.corners)[:, None])
    basis = skfem.Basis(cell, skfem.ElementVector(element()), intorder=degree)
    lame, mu = lame_parameters(SECTION["E"], SECTION["nu"])
    lame = lame if state == "plane-strain" else 2 * lame * mu / (lame + 2 * mu)
    theirs = SECTION["t"] * linear_elasticity(lame, mu).assemble(basis).toarray()
    order = np.concatenate([np.flatnonzero(np.isclose(basis.doflocs.T, at).all(axis=1)) for at in xy])
    ours = values(problem_from(tables | {"state": state}))["k_glob_1"]
    np.testing.assert_allclose(ours, theirs[np.ix_(order, order)], atol=1e-8)


def test_a_mixed_patch_follows_the_linear_field_on_its_boundary():
    points = np.array([(0, 0), (4, 0), (4, 3), (0, 3), (1, 1), (3, 0.7), (2.6, 2.2), (1.2, 2), (2, 1.02)])
    field = points @ [[0.002, 0.001], [-0.003, 0.004]]
    supports = [
        {"node": n, "fix": ["u", "v"], "settle": {"u": u, "v": v}}
        for n, (u, v) in enumerate(field[:4].tolist(), 1)
    ]
    curved = [{"nodes": [1, 2, 6, 5], "extra": {"7": 9}}, {"nodes": [5, 6, 7, 8], "extra": {"5": 9}}]
    cells = [*curved, [2, 3, 7, 6], [3, 4, 8], [3, 8, 7], [4, 1, 5, 8]]
    found = values(
        problem_from(mesh(points, *cells, supports=supports, probe={"element": 2, "r": 0.1, "s": 0.6}))
    )
    np.testing.assert_allclose(found["u"], field[4:].ravel(), atol=1e-12)
    np.testing.assert_allclose(found["strain"], [0.002, 0.004, -0.002])


SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]
FIRST = [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("tables", "code", "places"),
    [
        (mesh(SQUARE, [1, 2, 3], [1, 4, 3]), "inverted-element", ("2",)),
        (mesh(SQUARE, [1, 2, 4, 3]), "inverted-element", ("1",)),
        (mesh([(0, 0), (2, 0), (0.8, 0.8), (0, 2)], FIRST), "inverted-element", ("1",)),
        (mesh([(0, 0), (1, 1), (2, 2)], [1, 2, 3]), "inverted-element", ("1",)),
        (mesh([*SQUARE, (0.3, 0)], {"nodes": FIRST, "extra": {"5": 5}}), "inverted-element", ("1",)),
        (mesh([*SQUARE, (2, 2), (4, 0)], FIRST, [2, 6, 5]), "unshared-nodes", ("1", "2")),
        (mesh([*SQUARE, (2, 1), (4, 0)], FIRST, [2, 6, 5], [5, 6, 3]), "unshared-nodes", ("1", "2", "3")),
        (
            mesh([*SQUARE, (2, 1), (4, 0)], {"nodes": FIRST, "extra": {"6": 5}}, [2, 6, 3]),
            "unshared-nodes",
            ("1", "2"),
        ),
        (mesh(SQUARE, FIRST, [1, 2, 3]), "overlapping-elements", ("1", "2")),
        (mesh(SQUARE, [1, 2, 3]), "unconnected-node", ("4",)),
        (mesh(SQUARE, FIRST, section={"E": 1, "nu": 0}), "missing-stiffness", ("1",)),
        (mesh(SQUARE, [1, 2, 3], {"nodes": [1, 3, 4], "E": 0}), "missing-stiffness", ("2",)),
        (mesh([*SQUARE, (4, 2), (2, 4)], FIRST, [3, 5, 6]), "mechanism", ("v_5", "u_6")),
    ],
)
def test_a_faulty_mesh_is_reported_with_its_places(tables, code, places):
    with pytest.raises(grader.ModelError) as raised:
        problem_from(tables)
    assert (raised.value.code, raised.value.places) == (code, places)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"loads": [{"element": 1, "edge": [1, 3], "qx": 1}]}, "neighbouring corners"),
        ({"loads": [{"element": 1, "qx": 1}]}, "without an `edge`"),
        ({"probe": {"r": 1.5, "s": 0}}, "outside element 1"),
        ({"state": "plane-strain", "section": SECTION | {"nu": 0.5}}, "below 0.5"),
        ({"elements": [{"id": 1, "nodes": FIRST, "extra": {"4": 1}}]}, "local numbers 5 to 9"),
        ({"gauss": 1}, "raise `gauss`"),
    ],
)
def test_bad_input_is_explained(keys, message):
    with pytest.raises(grader.ProblemError, match=message):
        problem_from(mesh(SQUARE, FIRST, **keys))


def test_a_large_mesh_is_solved_and_checked():
    problem = problem_from(stretched_strip(50, 20))
    strain = 3 / SECTION["t"] / SECTION["E"]
    u = (np.array(list(product(range(51), range(21)))) * [strain, -SECTION["nu"] * strain]).ravel()
    free = np.delete(u, [1, *range(0, 42, 2)])
    result = grader.check(problem, {"u": free, "stress": [6.6, 0, 0]})
    assert [result.parts[name].status for name in ("u", "stress")] == ["correct", "wrong"]
    assert "K_sys" not in problem.chain(Arithmetic()).parts


def test_a_large_mechanism_is_found():
    tables = stretched_strip(20, 4)
    tables["supports"][0]["fix"] = ["u"]
    with pytest.raises(grader.ModelError) as raised:
        problem_from(tables)
    assert set(raised.value.places) == {f"v_{node}" for node in range(1, 106)}


def test_a_probe_without_coordinates_gives_expressions():
    problem = problem_from(tables_of("distorted-quad") | {"probe": {"element": 1, "r": "r"}})
    parts, wanted = grader.solve(problem).parts, expected("distorted-quad")["parts"]
    for name in ("h", "J", "det_J", "B"):
        found = [sympy.parse_expr(text).subs({"r": 0.5, "s": -0.5}) for text in np.ravel(parts[name].exact)]
        np.testing.assert_allclose(np.array(found, dtype=float), np.ravel(wanted[name]), rtol=1e-8)
    assert grader.check(problem, {"B": parts["B"].exact}).parts["B"].status == "correct"


def test_poissons_ratio_may_be_a_symbol():
    section = {"E": "E", "nu": "nu", "t": 1}
    problem = problem_from(single(Shape(3))[0] | {"symbols": ["E", "nu"], "section": section})
    typed = "E/(1 - nu^2) * [1, nu, 0; nu, 1, 0; 0, 0, (1 - nu)/2]"
    assert grader.check(problem, {"C": typed}).parts["C"].status == "correct"


def test_a_student_may_order_the_dofs():
    wanted = expected("distorted-quad")
    answers = {"dofs": wanted["dofs"][::-1], "u": wanted["parts"]["u"][::-1]}
    assert grader.check(example("distorted-quad"), answers).parts["u"].status == "correct"


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"state": "plane-strain"}, "plane-state-swapped"),
        ({"section": {"E": 1000, "nu": 0.25, "t": 1}}, "thickness-omitted"),
        ({"gauss": 1}, "gauss-order"),
    ],
)
def test_the_matrix_of_other_data_is_diagnosed(keys, code):
    tables = {
        key: value for key, value in tables_of("distorted-quad").items() if key not in ("ask", "supports")
    }
    k = values(problem_from(tables | {"kind": "plate-element"} | keys))["k_glob_1"]
    assert claims(grader.check(example("distorted-quad"), {"k_glob_1": k}).parts["k_glob_1"])[0][0] == code


def test_a_load_in_thirds_is_named_as_lumped():
    problem = grader.load(EXAMPLES / "plate-element.toml")
    # Of a load from 12 to 30 over a length of 4, each end takes qL/6 of its own q, and the middle the rest.
    assert grader.check(problem, {"F_eq_1": [0, -20, 0, -8, 0, 0, 0, 0, 0, -56]}).parts["F_eq_1"].credit == 1
    lumped = grader.check(problem, {"F_eq_1": [0, -28, 0, -28, 0, 0, 0, 0, 0, -28]})
    assert claims(lumped.parts["F_eq_1"]) == [("lumped-load", "1")]
