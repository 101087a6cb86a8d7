"""Figures are read back from their SVG, as a viewer would see them."""

import tomllib
from itertools import combinations, pairwise
from xml.etree import ElementTree

import numpy as np
import pytest

import grader
from exercises.drawing.canvas import Canvas
from exercises.presenting import figure_of
from exercises.topics.structures.figures.model import structure_figure
from exercises.topics.structures.frame.figure import plots
from reference_solutions.structures.truss import Truss
from tests.helpers import example

SVG = "{http://www.w3.org/2000/svg}"

TRIANGLE = """
kind = "truss"
units = { force = "kN", length = "m" }
section = { EA = 1000 }
nodes = [{ id = "A", x = 0, y = 0 }, { id = "B", x = 4, y = 0 }, { id = "C", x = 4, y = 3 }]
elements = [{ id = 1, nodes = ["A", "B"] }, { id = 2, nodes = ["B", "C"] }, { id = 3, nodes = ["A", "C"] }]
supports = [{ node = "A", fix = ["u", "v"] }, { node = "B", fix = ["v"], angle = 30 }]
loads = [{ node = "C", Fx = -12 }]
"""

# Node G is unconnected, so this frame has no key.
FRAME = """
kind = "frame"
units = { force = "kN", length = "m" }
nodes = [
  { id = "A", x = 0, y = 0 }, { id = "B", x = 0, y = 4 }, { id = "C", x = 4, y = 6 },
  { id = "D", x = 8, y = 4 }, { id = "E", x = 8, y = 0 }, { id = "G", x = 4, y = 0 },
]
elements = [
  { id = 1, nodes = ["A", "B"] }, { id = 2, nodes = ["B", "C"], hinges = "end" },
  { id = 3, nodes = ["C", "D"] }, { id = 4, nodes = ["E", "D"] },
]
supports = [
  { node = "A", fix = ["u", "v", "phi"], settle = { v = -0.01 } },
  { node = "E", fix = ["v", "phi"], angle = 20 }, { node = "G", fix = "phi" },
]
springs = [{ node = "D", dof = "u", k = 700 }, { node = "B", dof = "phi", k = 900 }]
loads = [
  { element = 1, q = [6, -3], axis = "x" }, { element = 2, q = -4, axis = "y", projected = true },
  { element = 3, P = -12, at = 1.7 }, { element = 4, q = 2, axis = "local_x" },
  { element = 4, M = 8, at = 1.5 }, { element = 3, dT = 20, gradient = 40, alpha = 1e-5 },
  { element = 2, misfit = -0.002 }, { node = "C", M = -9 },
]
"""


class AnyFrame(Truss):
    """A frame that is never solved."""

    components = ("u", "v", "phi")

    def check_load(self, load):
        pass


def texts(svg):
    return ["".join(text.itertext()) for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def points(shape):
    return [complex(*map(float, pair.split(","))).conjugate() for pair in shape.get("points").split()]


def shapes(svg, tag, attribute):
    return [
        points(s)
        for s in ElementTree.fromstring(svg).iter(SVG + tag)
        if attribute.items() <= s.attrib.items()
    ]


def assert_tidy(svg):
    """Labels lie on the paper, and neither on each other nor on any solid line."""
    root = ElementTree.fromstring(svg)
    assert {e.tag.removeprefix(SVG) for e in root.iter()} <= {
        *("svg", "g", "rect", "text", "tspan", "polyline", "polygon", "circle")
    }
    paper, *boxes = (
        (x, -y - height, x + width, -y)
        for x, y, width, height in (
            [float(rect.get(key)) for key in ("x", "y", "width", "height")]
            for rect in root.iter(f"{SVG}rect")
        )
    )
    assert len(boxes) == len(texts(svg))
    for a, b in combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
    lines = [e for e in root.iter() if e.get("points") and e.get("stroke") not in ("#666", "#5b7fb8")]
    ink = np.concatenate([np.linspace(a, b, 60) for line in lines for a, b in pairwise(points(line))])
    for left, bottom, right, top in boxes:
        assert paper[0] < left < right < paper[2] and paper[1] < bottom < top < paper[3]
        assert not ((left < ink.real) & (ink.real < right) & (bottom < ink.imag) & (ink.imag < top)).any()


@pytest.mark.parametrize("family", ["truss", "truss-element"])
@pytest.mark.parametrize("level", [1, 2, 3])
def test_generated_figures_are_tidy_and_mark_each_element(family, level):
    for seed in range(10):
        problem = grader.generate(family, seed=seed, level=level)
        for solved in (False, True):
            svg = figure_of(problem, solved)
            assert_tidy(svg)
            groups = [g.get("data-element") for g in ElementTree.fromstring(svg).iter(f"{SVG}g")]
            assert groups == [element.id for element in problem.elements]


def test_the_students_figure_holds_the_data_and_nothing_else():
    data = ["A", "B", "C", "1", "2", "3", "12 kN", "30°", "4 m", "3 m", "x", "y"]
    assert sorted(texts(figure_of(grader.loads(TRIANGLE)))) == sorted(data)


def test_the_students_figure_does_not_depend_on_the_solution():
    stiffer = TRIANGLE.replace("EA = 1000", "EA = 7000")
    assert figure_of(grader.loads(stiffer)) == figure_of(grader.loads(TRIANGLE))


def test_the_solved_figure_names_the_free_dofs():
    found = texts(figure_of(grader.loads(TRIANGLE), solved=True))
    assert {text for text in found if len(text) == 2} == {"uB", "uC", "vC"}


def test_a_force_points_the_true_way():
    for force, sense in (("Fx = -12", -1), ("Fx = 12", 1), ("Fy = -12", -1j), ("Fy = 12", 1j)):
        svg = figure_of(grader.loads(TRIANGLE.replace("Fx = -12", force)))
        [(tail, head)] = shapes(svg, "polyline", {"stroke": "#9c1c1c"})
        assert (head - tail) / abs(head - tail) == pytest.approx(sense)


def test_an_inclined_roller_moves_along_its_slope():
    svg = figure_of(grader.loads(TRIANGLE), solved=True)
    before = shapes(svg, "polyline", {"stroke-width": "2.2"})[0][1]
    after = shapes(svg, "polyline", {"stroke-dasharray": "6 3"})[0][1]
    assert np.degrees(np.angle(after - before)) % 180 == pytest.approx(30, abs=2)


def test_a_given_line_bends_its_member():
    svg = structure_figure(grader.loads(TRIANGLE), True, {"1": np.array([[0, 0], [0, -1], [0, 0]])})
    start, middle, end = shapes(svg, "polyline", {"stroke-dasharray": "6 3"})[0]
    assert middle.imag < start.imag - 10 and start.imag == end.imag


def test_symbols_label_dimensions_and_loads():
    symbolic = (
        TRIANGLE.replace("x = 4", 'x = "3*L"').replace("x = 0", 'x = "L"').replace("y = 3", 'y = "L/2"')
    )
    symbolic = 'symbols = ["L", "q"]' + symbolic.replace("-12", '"-3*q*L"')
    assert {"2L", "L/2", "3qL"} <= set(texts(figure_of(grader.loads(symbolic))))


def test_a_faulty_frame_shows_every_load_spring_and_settlement():
    svg = structure_figure(AnyFrame.model_validate(tomllib.loads(FRAME)))
    assert_tidy(svg)
    assert set(texts(svg)) >= {
        *("G", "v = −0.01 m", "20°", "k = 700 kN/m", "kφ = 900 kN·m", "6 kN/m", "3 kN/m", "4 kN/m"),
        *("2 kN/m", "12 kN", "1.7 m", "8 kN·m", "9 kN·m", "ΔT = 20 K", "dT/dy3 = 40 K/m", "ΔL = −0.002 m"),
    }


def test_nodes_that_coincide_are_still_drawn():
    collapsed = tomllib.loads(TRIANGLE.replace("x = 4", "x = 0").replace("y = 3", "y = 0"))
    assert_tidy(structure_figure(Truss.model_validate(collapsed)))


def test_names_stay_text():
    name, canvas = '<b a="1">&', Canvas([0j, 1 + 1j])
    with canvas.group("element", name):
        canvas.label(name, (0j, 1j))
    svg = canvas.svg()
    assert texts(svg) == [name]
    assert ElementTree.fromstring(svg).find(f"{SVG}g").get("data-element") == name


# A simple span with an overhang. By statics the supports carry 25 kN and 45 kN.
BEAM = """
kind = "beam"
units = { force = "kN", length = "m" }
section = { EI = 9000 }
nodes = [{ id = "A", x = 0 }, { id = "B", x = 6 }, { id = "C", x = 9 }]
elements = [{ id = 1, nodes = ["A", "B"] }, { id = 2, nodes = ["B", "C"] }]
overhangs = [2]
supports = [{ node = "A", fix = "v", settle = { v = -0.002 } }, { node = "B", fix = "v" }]
loads = [{ element = 1, q = -10 }, { node = "C", Fy = -10 }]
cuts = [{ id = "s", element = 1, at = 2 }]
"""
BLUE = {"stroke": "#17468f"}


def values_on(svg):
    return sorted(set(texts(svg)) - set("ABC"))


@pytest.mark.parametrize(
    "name", ["frame-with-springs", "sway-frame", "propped-cantilever", "three-span-beam"]
)
def test_solved_frames_and_their_diagrams_are_tidy(name):
    assert_tidy(figure_of(example(name), solved=True))
    for caption, svg in plots(example(name)):
        assert caption()
        assert_tidy(svg)


def test_diagrams_label_ends_jumps_and_peaks_overhang_included():
    (_, V), (caption, M) = plots(grader.loads(BEAM))
    assert values_on(V) == ["10", "25", "−35"]
    assert values_on(M) == ["31.25", "−30"]
    assert "kN·m" in caption()


@pytest.mark.parametrize("nodes", ['["A", "B"]', '["B", "A"]'])
def test_the_moment_is_drawn_on_the_tension_side(nodes):
    beam = BEAM.replace('["A", "B"]', nodes).replace("q = -10", 'q = -10, axis = "y"')
    span = shapes(plots(grader.loads(beam))[1][1], "polyline", BLUE | {"stroke-width": "1.1"})[0]
    assert span[len(span) // 2].imag < -20


def test_diagrams_of_a_symbolic_problem_are_labelled_in_symbols():
    _, (_, V), (_, M) = plots(example("propped-cantilever"))
    assert values_on(V) == ["11Q/16", "−5Q/16"]
    assert values_on(M) == ["5QL/32", "−3QL/16"]


def test_round_off_is_not_drawn_as_a_diagram():
    only_settling = BEAM.replace("= -10", "= 0")
    assert [values_on(svg) for _, svg in plots(grader.loads(only_settling))] == [["V = 0"], ["M = 0"]]


def test_an_undetermined_axial_force_is_not_drawn():
    held = (
        BEAM.replace('"beam"', '"frame"').replace("EI =", 'EA = "rigid", EI =').replace('"v"', '["u", "v"]')
    )
    caption, N = plots(grader.loads(held.replace("q = -10", 'q = -10, axis = "x"')))[0]
    assert values_on(N) == []
    assert "element 1" in caption()


def test_the_solved_figure_marks_cuts_and_bends_the_overhang():
    svg = figure_of(grader.loads(BEAM), solved=True)
    span, overhang = shapes(svg, "polyline", {"stroke-dasharray": "6 3"})[:2]
    assert span[-1] == overhang[0] and span[20].imag < -10 and overhang[-1].imag > 0
    assert "s" in texts(svg)


def test_the_figure_follows_a_downward_axis():
    for y, sense, settlement in (("up", 1j, "v = −0.002 m"), ("down", -1j, "v = 0.002 m")):
        beam = BEAM.replace("overhangs = [2]", f'conventions = {{ y = "{y}" }}')
        svg = figure_of(grader.loads(beam), solved=True)
        [v_C] = [line for line in shapes(svg, "polyline", BLUE) if len(line) == 2]
        y_axis = shapes(svg, "polyline", {"stroke": "#000"})[-1]
        assert [(head - tail) / abs(head - tail) for tail, head in (v_C, y_axis)] == [sense, sense]
        assert settlement in texts(svg)


@pytest.mark.parametrize(("moments", "sense"), [("counter-clockwise", 1), ("clockwise", -1)])
def test_rotations_turn_the_way_of_the_course(moments, sense):
    svg = figure_of(grader.loads(f'conventions = {{ moments = "{moments}" }}{BEAM}'), solved=True)
    arcs = shapes(svg, "polyline", BLUE)
    assert [np.sign(np.angle((arc[-1] - arc[-2]) / (arc[1] - arc[0]))) for arc in arcs] == [sense] * 2


@pytest.mark.parametrize("family", ["beam", "frame", "sway-frame"])
def test_generated_frames_have_tidy_solutions(family):
    for level in (1, 2, 3):
        problem = grader.generate(family, seed=level, level=level)
        for svg in (figure_of(problem, solved=True), *(svg for _, svg in plots(problem))):
            assert_tidy(svg)


def test_a_point_moment_does_not_break_the_shear_diagram():
    (_, V), _ = plots(grader.loads(BEAM.replace("q = -10", "M = 42, at = 2")))
    assert texts(V).count("2") == 1
