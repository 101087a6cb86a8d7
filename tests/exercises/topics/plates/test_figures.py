"""The figures of plates, read back from their SVG."""

from xml.etree import ElementTree

import numpy as np
import pytest

import grader
from exercises.presenting import figure_of
from tests.helpers import EXAMPLES, problem_from

SVG = "{http://www.w3.org/2000/svg}"
RED = "#9c1c1c"


def strip(columns, rows, **keys):
    """Unit squares, held on the left so that they can contract freely."""
    ids = np.arange(1, (columns + 1) * (rows + 1) + 1).reshape(columns + 1, rows + 1).tolist()
    corners = [
        [ids[x + 1][y + 1], ids[x][y + 1], ids[x][y], ids[x + 1][y]] for x, y in np.ndindex(columns, rows)
    ]
    tables = {
        "kind": "plate",
        "units": {"force": "kN", "length": "m"},
        "section": {"E": 100, "nu": 0, "t": 1},
        "nodes": [{"id": ids[x][y], "x": x, "y": y} for x, y in np.ndindex(columns + 1, rows + 1)],
        "elements": [{"id": at, "nodes": nodes} for at, nodes in enumerate(corners, start=1)],
        "supports": [{"node": node, "fix": ["u", "v"] if node == 1 else ["u"]} for node in ids[0]],
    }
    return problem_from(tables | keys)


def drawn(problem, solved=False):
    return ElementTree.fromstring(figure_of(problem, solved))


def texts(root):
    return ["".join(text.itertext()) for text in root.iter(f"{SVG}text")]


def points(shape):
    pairs = (pair.split(",") for pair in shape.get("points").split())
    return np.array([complex(float(x), -float(y)) for x, y in pairs])


def outline(root):
    return points(root.find(f"{SVG}g[@data-element='1']/{SVG}polygon"))


def load_arrows(root):
    """The tail of each arrow, and the base of its head."""
    lines = (points(line) for line in root.iter(f"{SVG}polyline") if line.get("stroke") == RED)
    return [line for line in lines if len(line) == 2]


def test_a_mid_side_node_curves_its_side():
    around = outline(drawn(grader.load(EXAMPLES / "shape-functions.toml")))
    around *= 8 / around.real.max()
    # The trapezium, and a parabolic segment of two thirds of its base times its height.
    assert (around[:-1].conj() * around[1:]).imag.sum() / 2 == pytest.approx(28 + 4, rel=0.003)


def test_only_the_solution_shows_where_the_point_is_mapped():
    problem = grader.load(EXAMPLES / "shape-functions.toml")
    assert [texts(drawn(problem, solved)).count("P") for solved in (False, True)] == [1, 2]


def test_the_probe_is_at_its_place():
    root = drawn(strip(1, 1, probe={"element": 1, "r": 0.5, "s": -0.5}))
    arm = points(root.find(f"{SVG}g[@data-mark='probe']/{SVG}polyline"))
    assert arm.mean() / outline(root).real.max() == pytest.approx(0.75 + 0.25j, abs=0.002)


def test_loads_and_dimensions_are_labelled_and_dofs_only_when_solved():
    loads = [{"node": 6, "Fx": -7}, {"element": 1, "edge": [2, 4], "qy": [-3, -5]}, {"element": 2, "by": -9}]
    problem = strip(2, 1, loads=loads)
    plain, solved = set(texts(drawn(problem))), set(texts(drawn(problem, True)))
    assert plain == {*"123456xy", "7 kN", "3 kN/m", "5 kN/m", "9 kN/m³", "1 m"}
    assert {text for text in solved - plain if "×" not in text} == {
        "v2",
        *(c + n for c in "uv" for n in "3456"),
    }


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("edge", "ends"), [([2, 4], [1, 3]), ([4, 2], [3, 1])])
def test_an_edge_load_stands_outside_and_has_its_sense_and_slope(sign, edge, ends):
    root = drawn(strip(1, 1, loads=[{"element": 1, "edge": edge, "qy": [sign * end for end in ends]}]))
    arrows = sorted(load_arrows(root), key=lambda line: line[0].real)
    lengths = [sign * (head - tail).imag for tail, head in arrows]
    assert 0 < lengths[0] < lengths[-1]
    assert np.imag(arrows).min() > outline(root).imag.max()


def test_a_shear_load_runs_along_its_edge():
    arrows = load_arrows(drawn(strip(1, 1, loads=[{"element": 1, "edge": [3, 4], "qy": -2}])))
    assert {np.round((head - tail) / abs(head - tail), 3) for tail, head in arrows} == {-1j}


def test_the_deformed_mesh_is_magnified_as_its_legend_says():
    root = drawn(strip(1, 1, loads=[{"element": 1, "edge": [3, 4], "qx": 2}]), True)
    factor = float(next(text for text in texts(root) if "×" in text).partition("×")[2])
    moved = np.concatenate([points(line) for line in root.find(f"{SVG}g[@data-mesh='deformed']")])
    assert moved.real.max() / outline(root).real.max() == pytest.approx(1 + factor * 2 / 100, rel=0.002)


def test_a_large_mesh_keeps_the_standard_size_and_has_no_labels():
    root = drawn(strip(30, 10, loads=[{"node": 341, "Fy": -1}, {"element": 5, "bx": 1}]), True)
    assert {text for text in texts(root) if "×" not in text} == {"x", "y", "30 m", "10 m"}
    assert len(root.findall(f"{SVG}g[@data-element]")) == 300
    assert len(load_arrows(root)) == 2
    assert float(root.get("width")) < 600
