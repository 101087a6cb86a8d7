from itertools import combinations

import numpy as np
import pytest
import sympy

import grader
from reference_solutions.plates.shapes import Shape
from tests.helpers import claims, problem_from, values

r, s = sympy.symbols("r s")
SHAPES = [
    Shape(corners, extra)
    for corners, optional in ((3, range(4, 7)), (4, range(5, 10)))
    for count in range(len(optional) + 1)
    for extra in combinations(optional, count)
]
every_shape = pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: "".join(map(str, shape.numbers)))


def same(found, expected):
    return all(sympy.expand(a - b) == 0 for a, b in zip(found, expected, strict=True))


@every_shape
def test_each_function_is_one_at_its_own_node_alone(shape):
    assert np.array_equal(
        shape.functions(*np.transpose(shape.natural_coordinates)), np.eye(len(shape.numbers))
    )


@every_shape
def test_the_functions_sum_to_one_and_reproduce_r_and_s(shape):
    fields = sympy.Matrix([[1, *map(sympy.Rational, node)] for node in shape.natural_coordinates])
    assert same(shape.functions(r, s) @ np.array(fields), [1, r, s])


@every_shape
@pytest.mark.parametrize("corrected", [True, False])
def test_derivatives_are_those_of_sympy(shape, corrected):
    h, dh = shape.functions(r, s, corrected), shape.derivatives(r, s, corrected)
    assert same(dh.ravel(), [each.diff(by) for by in (r, s) for each in h])
    assert not any(each.atoms(sympy.Float) for each in dh.ravel())
    batch = shape.derivatives(np.full((3, 1), 0.3), np.full(2, 0.2), corrected)
    assert batch.shape == (3, 2, *dh.shape)
    assert np.allclose(batch, np.array(sympy.Matrix(dh).subs({r: 0.3, s: 0.2}), dtype=float))


@every_shape
def test_only_the_nodes_of_a_side_move_it(shape):
    places = np.array(shape.natural_coordinates)
    for side in shape.sides:
        h = shape.functions(*(0.7 * places[side[0]] + 0.3 * places[side[1]]))
        assert np.allclose(h[list(side)], [0.7, 0.3] if len(side) == 2 else [0.28, -0.12, 0.84])
        assert np.allclose(np.delete(h, side), 0)


def test_the_full_elements_have_their_textbook_functions():
    assert same(Shape(4, (5, 6, 7, 8)).functions(r, s)[[0]], [(1 + r) * (1 + s) * (r + s - 1) / 4])
    assert same(
        Shape(4, (5, 6, 7, 8, 9)).functions(r, s)[[1, 7]],
        [r * (r - 1) * s * (s + 1) / 4, r * (r + 1) * (1 - s**2) / 2],
    )
    assert same(Shape(3, (4, 5, 6)).functions(r, s)[[1, 4]], [r * (2 * r - 1), 4 * r * s])


@every_shape
def test_uncorrected_corners_are_those_of_the_plain_element(shape):
    expected = [*Shape(shape.corners).functions(r, s), *shape.functions(r, s)[shape.corners :]]
    assert same(shape.functions(r, s, corrected=False), expected)


@pytest.mark.parametrize(("corners", "extra"), [(5, ()), (3, (7,)), (4, (4,)), (4, (6, 5)), (4, (5, 5))])
def test_an_impossible_shape_is_refused(corners, extra):
    with pytest.raises(ValueError, match="corners"):
        Shape(corners, extra)


TRAPEZIUM = [(6, 4), (0, 4), (0, 0), (8, 0)]


def element(places, **keys):
    """A quadrilateral, whose fifth place is node 5."""
    nodes = [{"id": number, "x": x, "y": y} for number, (x, y) in enumerate(places, start=1)]
    one = {"id": 1, "nodes": [1, 2, 3, 4]} | ({"extra": {"5": 5}} if places[4:] else {})
    return problem_from({"kind": "shape-functions", "nodes": nodes, "elements": [one]} | keys)


def test_the_mapping_is_that_worked_by_hand():
    # x = (1 + r)(7 - s)/2 and y = 2(1 + s)
    found = values(element(TRAPEZIUM, probe={"r": 0.5, "s": -0.2}))
    assert np.allclose(found["xy"], [5.4, 1.6])
    assert np.allclose(found["J"], [[3.6, 0], [-0.75, 2]])
    assert np.isclose(found["det_J"], 7.2)
    assert np.allclose(np.array(found["dh_xy"]) @ TRAPEZIUM, np.eye(2))


def test_expressions_are_read_as_they_are_written_on_paper():
    sheet = """
    h = [1/4(1+r)(1+s), (1-r+s-rs)/4, (1-r)(1-s)/4, 0.25(1+r)(1-s)]
    dh = 1/4*[1+s, -(1+s), s-1, 1-s; 1+r, 1-r, r-1, -1-r]
    x = 1/2(1+r)(7-s)
    y = 2+2s
    J = [3.5-s/2, 0; -(1+r)/2, 2]
    det_J = 7 - s
    """
    assert grader.check_text(element(TRAPEZIUM), sheet).score == 1
    assert grader.solve(element(TRAPEZIUM)).parts["det_J"].exact == "7 - s"


@pytest.mark.parametrize(
    ("middle", "sheet", "code"),
    [
        ([], "h = [(1-r)(1-s)/4, (1+r)(1-s)/4, (1+r)(1+s)/4, (1-r)(1+s)/4]", "node-order"),
        ([], "J = [3.5-s/2, -(1+r)/2; 0, 2]", "jacobian-transposed"),
        ([(3, 5)], "J = [3.5-s/2, 0; -(1+r)/2, 2]", "mapping-from-corners"),
        (
            [(3, 5)],
            "h = [(1+r)(1+s)/4, (1-r)(1+s)/4, (1-r)(1-s)/4, (1+r)(1-s)/4, (1-r^2)(1+s)/2]",
            "corner-not-corrected",
        ),
        (
            [(3, 5)],
            "h = [(1+r)(1+s)(2r-1)/4, (1-r)(1+s)(-2r-1)/4, (1-r)(1-s)/4, (1+r)(1-s)/4, (1-r^2)(1+s)/2]",
            "correction-not-halved",
        ),
    ],
)
def test_a_mistake_made_by_hand_is_named(middle, sheet, code):
    result = grader.check_text(element(TRAPEZIUM + middle), sheet)
    assert claims(result.parts[sheet[0]])[0] == (code, "1")


@pytest.mark.parametrize(
    ("places", "keys", "words"),
    [
        (TRAPEZIUM[::-1], {}, "element 1 .*clockwise"),
        ([(2, 1), *TRAPEZIUM[1:]], {}, "element 1 is inverted"),
        ([*TRAPEZIUM, (1, 4)], {}, "element 1 is inverted"),
        (TRAPEZIUM, {"probe": {"r": 2, "s": 0}}, "outside element 1"),
        (TRAPEZIUM, {"symbols": ["r"]}, "natural coordinate"),
        (TRAPEZIUM, {"conventions": {"y": "down"}}, "y must point up"),
    ],
)
def test_a_faulty_element_is_refused(places, keys, words):
    with pytest.raises(grader.ProblemError, match=words):
        grader.solve(element(places, **keys))
