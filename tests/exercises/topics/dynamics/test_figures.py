"""The figures and plots of vibrating systems, read back from their SVG."""

from xml.etree import ElementTree

import numpy as np
import pytest

import grader
from exercises.drawing.chart import chart
from exercises.presenting import figure_of, plots_of
from tests.exercises.topics.structures.test_figures import SVG, assert_tidy, points, texts
from tests.helpers import example, expected, problem_from

STEPS = {"method": "newmark", "dt": 0.01, "steps": 8}


def system(**keys):
    return problem_from({"kind": "dynamics", "units": {"force": "N", "length": "m"}} | keys)


def cantilever(**keys):
    """Two massless elements with a mass at the tip."""
    model = {
        "kind": "beam",
        "section": {"EI": 9000},
        "nodes": [{"id": node, "x": 1.5 * (node - 1)} for node in (1, 2, 3)],
        "elements": [{"id": e, "nodes": [e, e + 1]} for e in (1, 2)],
        "supports": [{"node": 1, "fix": ["v", "phi"]}],
        "masses": [{"node": 3, "m": 10}],
    }
    return model | keys


def groups(svg, name):
    """The lines in the groups with the attribute data-<name>, by its value."""
    found = {}
    for group in ElementTree.fromstring(svg).iterfind(f"{SVG}g[@data-{name}]"):
        lines = [np.array(points(line)) for line in group if line.get("points")]
        found.setdefault(group.get(f"data-{name}"), []).extend(lines)
    return found


def read_off(svg, curve):
    """The points of a curve, in the numbers that stand at the ticks."""
    line, read = groups(svg, "curve")[curve][0], []
    for axis, part in (("x", np.real), ("y", np.imag)):
        ticks = {
            name[2:]: part(lines[0][0]) for name, lines in groups(svg, "tick").items() if name[0] == axis
        }
        assert set(ticks) <= set(texts(svg))
        places, marked = zip(
            *sorted((at, float(t.replace("−", "-"))) for t, at in ticks.items()), strict=True
        )
        read.append(np.interp(part(line), places, marked))
    return read


def test_bare_matrices_have_no_figure():
    assert figure_of(example("two-masses-newmark")) is None


@pytest.mark.parametrize("arrangement", ["chain", "building"])
def test_each_mass_spring_and_load_is_named(arrangement):
    svg = figure_of(system(masses=[2, 1], springs=[4, 3], load=[0, "sin(t)"], arrangement=arrangement))
    assert sorted(texts(svg)) == ["F2", "k1", "k2", "m1", "m2", "u1", "u2"]


@pytest.mark.parametrize(("springs", "drawn"), [([1, 1, 1], "123"), ([1, 1], "12"), ([0, 1], "2")])
def test_a_chain_has_only_the_springs_with_stiffness(springs, drawn):
    assert "".join(groups(figure_of(system(masses=[1, 1], springs=springs)), "spring")) == drawn


@pytest.mark.parametrize("arrangement", ["chain", "building"])
def test_a_long_row_shows_its_ends_and_the_largest_motions(arrangement):
    problem = system(masses=[1] * 40, springs=[9] * 40, u0=list(range(40)), arrangement=arrangement, **STEPS)
    (_, modes), (caption, history) = plots_of(problem)
    assert list(groups(figure_of(problem), "mass")) == ["1", "2", "39", "40"]
    assert list(groups(history, "curve")) == [f"$u$_{{{dof}}}" for dof in range(37, 41)]
    assert "4 DOFs" in caption()
    for svg in (figure_of(problem), modes, history):
        assert_tidy(svg)


def test_the_modes_of_matrices_have_their_entries_as_ordinates():
    svg = plots_of(example("two-masses-modal"))[0][1]
    assert {"ω1 = 1.414 rad/s", "ω2 = 2.236 rad/s"} <= set(texts(svg))
    axes = [points(line) for line in ElementTree.fromstring(svg).iterfind(f"{SVG}polyline")]
    levels = [a.imag for a, b in axes if a.imag == b.imag]
    heights = [
        line.imag - level for (line,), level in zip(groups(svg, "mode").values(), levels, strict=False)
    ]
    assert [second / first for first, second in heights] == pytest.approx([1, -2], rel=0.01)


def test_two_equal_storeys_sway_in_the_golden_ratio():
    svg = plots_of(system(masses=[1, 1], springs=[1, 1], arrangement="building"))[0][1]
    sways = [(column - column[0]).real for column, _ in groups(svg, "mode").values()]
    assert [sway[-1] / sway[len(sway) // 2] for sway in sways] == pytest.approx([1.618, -0.618], rel=0.01)


def test_massless_dofs_follow_as_under_a_static_load():
    ((_, svg),) = plots_of(system(model=cantilever()))
    line = np.concatenate([lines[0] for lines in groups(svg, "element").values()])
    x = line.real / line.real[-1]
    assert line.imag / line.imag[-1] == pytest.approx(x**2 * (3 - x) / 2, abs=0.005)
    assert "ω1 = 10 rad/s" in texts(svg)


@pytest.mark.parametrize("name", ["modal", "newmark", "central-difference"])
def test_a_history_can_be_read_off_its_axes(name):
    svg = plots_of(example(f"two-masses-{name}"))[-1][1]
    assert {"t [s]", "u [m]", "u1", "u2"} <= set(texts(svg))
    for dof, history in enumerate(np.transpose(expected(f"two-masses-{name}")["parts"]["u_steps"]), start=1):
        t, u = read_off(svg, f"$u$_{{{dof}}}")
        assert t == pytest.approx(0.28 * np.arange(13), abs=0.005)
        assert u == pytest.approx([0, *history], abs=0.005)


@pytest.mark.parametrize(("y", "sign"), [("up", 1), ("down", -1)])
def test_rotations_have_their_own_chart_and_the_course_its_own_signs(y, sign):
    model = cantilever(masses=[{"node": 3, "m": 10, "J": 1}])
    *_, (_, moves), (_, turns) = plots_of(system(model=model, u0=[0.5, 0.25], conventions={"y": y}, **STEPS))
    assert read_off(moves, "$v$_{3}")[1][0] == pytest.approx(sign * 0.5, abs=0.005)
    assert read_off(turns, "$φ$_{3}")[1][0] == pytest.approx(0.25, abs=0.005)


def test_symbols_get_no_numbers_that_hold_for_one_value_only():
    tables = {"kind": "dynamics", "symbols": ["m", "k"], "masses": ["m", "2*m"], "springs": ["k", "k"]}
    ((_, svg),) = plots_of(problem_from(tables | STEPS | {"steps": 1}))
    assert sorted(texts(svg)) == ["u1", "u2", "ω1", "ω2"]


@pytest.mark.parametrize(("size", "title"), [(0, "u [m]"), (2e-5, "u [10⁻⁶ m]"), (-3e40, "u [10³⁹ m]")])
def test_curves_of_any_size_differ_in_black_and_white(size, title):
    x = np.linspace(0, 1, 9)
    svg = chart(x, {name: size * x**power for power, name in enumerate("abcd")}, ("t", ""), ("u", "m"))
    lines = ElementTree.fromstring(svg).iterfind(f"{SVG}g[@data-curve]/{SVG}polyline")
    assert len({line.get("stroke-dasharray") for line in lines}) == 4
    assert title in texts(svg)
    assert_tidy(svg)


def test_a_plate_is_drawn_with_its_modes():
    model = {
        "kind": "plate",
        "section": {"E": 1000, "nu": 0, "t": 1, "rho": 2},
        "nodes": [{"id": n, "x": x, "y": y} for n, (x, y) in enumerate([(0, 0), (4, 0), (0, 3)], start=1)],
        "elements": [{"id": 1, "nodes": [1, 2, 3]}],
        "supports": [{"node": node, "fix": ["u", "v"]} for node in (1, 3)],
    }
    rest = groups(figure_of(system(model=model)), "element")["1"][0]
    shear, stretch = (groups(svg, "element")["1"][0] - rest for _, svg in plots_of(system(model=model)))
    assert np.flatnonzero(shear).tolist() == np.flatnonzero(stretch).tolist() == [1]
    assert shear[1].real == stretch[1].imag == 0


@pytest.mark.parametrize("family", ["modal", "newmark", "central-difference", "mass-matrix"])
@pytest.mark.parametrize("level", [1, 2, 3])
def test_generated_figures_and_plots_are_tidy(family, level):
    for seed in range(3):
        problem = grader.generate(family, seed=seed, level=level)
        plots = [svg for _, svg in plots_of(problem)]
        for svg in filter(None, [figure_of(problem), figure_of(problem, solved=True), *plots]):
            assert_tidy(svg)
