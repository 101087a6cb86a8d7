import math
import random

import calfem.core as calfem
import numpy as np
import pytest
import sympy

import grader
from benchmarks.truss_student import random_truss
from tests.helpers import problem_from, tables_of, values


def stable_truss(seed):
    dice = random.Random(seed)
    while True:
        tables = random_truss(dice)
        tables["supports"][1]["settle"] = {"v": -0.002}
        tables["loads"].append({"node": 1, "Fx": 7})
        try:
            problem_from(tables)
        except grader.ModelError:
            continue
        return tables


@pytest.mark.parametrize("seed", range(20))
def test_agrees_with_calfem(seed):
    tables = stable_truss(seed)
    size = 2 * len(tables["nodes"])
    K, F, bars = np.zeros((size, size)), np.zeros((size, 1)), []
    for element in tables["elements"]:
        ends = [tables["nodes"][node - 1] for node in element["nodes"]]
        data = ([end["x"] for end in ends], [end["y"] for end in ends], [2.1e8, element["A"]])
        dofs = np.array([2 * node - back for node in element["nodes"] for back in (1, 0)])
        calfem.assem(dofs, K, calfem.bar2e(*data))
        bars.append((data, dofs - 1))
    for load in tables["loads"]:
        F[2 * load["node"] - 2 : 2 * load["node"], 0] += load["Fx"], load.get("Fy", 0)
    u, R = (np.ravel(each) for each in calfem.solveq(K, F, np.arange(1, 5), np.array([0, 0, 0, -0.002])))
    found = values(problem_from(tables))
    np.testing.assert_allclose(found["K_full"], K, atol=1e-6)
    np.testing.assert_allclose(found["u"], u[4:], rtol=1e-7, atol=1e-13)
    np.testing.assert_allclose(found["reactions"], R[:4], atol=1e-6)
    N = [np.ravel(calfem.bar2s(*data, u[at]))[0] for data, at in bars]
    np.testing.assert_allclose(found["N"], N, atol=1e-6)
    np.testing.assert_allclose(found["stress"], N / np.array([e["A"] for e in tables["elements"]]), atol=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_every_joint_is_in_equilibrium(seed):
    problem = grader.generate("truss", seed, level=3)
    solution = grader.solve(problem).parts
    place = {node.id: complex(node.x, node.y) for node in problem.nodes}
    left = dict.fromkeys(place, 0j)
    for load in problem.loads:
        left[load.node] += complex(load.Fx or 0, load.Fy or 0)
    turn = {support.node: np.exp(1j * math.radians(support.angle)) for support in problem.supports}
    for dof, force in zip(solution["reactions"].rows, solution["reactions"].value, strict=True):
        left[dof[2:]] += force * turn[dof[2:]] * (1j if dof[0] == "v" else 1)
    for element, N in zip(problem.elements, solution["N"].value, strict=True):
        start, end = element.nodes
        pull = N * (place[end] - place[start]) / abs(place[end] - place[start])
        left[start], left[end] = left[start] + pull, left[end] - pull
    assert max(map(abs, left.values())) < 1e-8
    np.testing.assert_allclose(
        solution["sum_reactions"].value, np.negative(solution["sum_loads"].value), atol=1e-8
    )


@pytest.mark.parametrize("seed", range(6))
def test_turning_the_whole_truss_changes_no_force(seed):
    tables, degrees = stable_truss(seed), 17 + 50 * seed
    before, turn = values(problem_from(tables)), np.exp(1j * math.radians(degrees))
    for entries, x, y in ((tables["nodes"], "x", "y"), (tables["loads"], "Fx", "Fy")):
        for entry in entries:
            turned = complex(complex(entry[x], entry.get(y, 0)) * turn)
            entry[x], entry[y] = turned.real, turned.imag
    for support in tables["supports"]:
        support["angle"] = degrees
    after = values(problem_from(tables))
    for name in ("N", "reactions"):
        np.testing.assert_allclose(after[name], before[name], atol=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_renumbering_changes_only_the_order(seed):
    tables = stable_truss(seed)
    before = grader.solve(problem_from(tables)).parts
    for key in ("nodes", "elements"):
        random.Random(seed).shuffle(tables[key])
    tables["elements"][0]["nodes"].reverse()
    after = grader.solve(problem_from(tables)).parts
    for name in ("u", "reactions", "N"):
        labelled = [dict(zip(parts[name].rows, parts[name].value, strict=True)) for parts in (before, after)]
        assert labelled[0] == pytest.approx(labelled[1], rel=1e-7, abs=1e-9)


TWO_IN_LINE = {
    "kind": "truss",
    "section": {"EA": 1000},
    "nodes": [{"id": "A", "x": 0}, {"id": "B", "x": 2}, {"id": "C", "x": 5}],
    "elements": [{"id": 1, "nodes": ["A", "B"]}, {"id": 2, "nodes": ["B", "C"]}],
    "supports": [
        {"node": "A", "fix": ["u", "v"]},
        {"node": "B", "fix": ["v"]},
        {"node": "C", "fix": ["u", "v"]},
    ],
}


@pytest.mark.parametrize("load", [{"dT": 50, "alpha": 1e-4}, {"misfit": 0.01}])
def test_a_bar_too_long_for_its_place_is_compressed(load):
    found = values(problem_from(TWO_IN_LINE | {"loads": [{"element": 1} | load]}))
    assert found["N"] == pytest.approx([-1000 * 0.01 / 5] * 2)


def test_a_spring_shares_the_load():
    tables = TWO_IN_LINE | {
        "springs": [{"node": "B", "dof": "u", "k": 100}],
        "loads": [{"node": "B", "Fx": 14}],
    }
    assert values(problem_from(tables))["u"] == pytest.approx([14 / (500 + 1000 / 3 + 100)])


def test_a_rigid_bar_is_the_limit_of_a_stiff_one():
    tables = tables_of("braced-square")
    found = []
    for EA in ("rigid", 1e14):
        tables["elements"][4]["EA"] = EA
        found.append(values(problem_from(tables)))
    assert found[0]["N"] == pytest.approx(found[1]["N"], rel=1e-5)
    assert len(found[0]["u"]) == 4


@pytest.mark.parametrize("level", [1, 2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_closed_forms_equal_the_floats(seed, level):
    for name, part in grader.solve(grader.generate("truss", seed, level), exact=True).parts.items():
        exact = [float(sympy.parse_expr(text)) for text in np.ravel(part.exact)]
        assert "." not in "".join(np.ravel(part.exact))
        np.testing.assert_allclose(
            exact, np.ravel(part.value), atol=1e-9 * np.abs(exact).max() + 1e-13, err_msg=name
        )


def test_too_many_roots_are_refused():
    places = [(0, 0), (1, 1), (2, 1), (3, 2), (4, 1), (6, 1)]
    tables = {
        "kind": "truss",
        "section": {"EA": 1},
        "nodes": [{"id": n, "x": x, "y": y} for n, (x, y) in enumerate(places)],
        "elements": [{"id": n, "nodes": [0, n]} for n in range(1, 6)],
        "supports": [{"node": n, "fix": ["u", "v"]} for n in range(1, 6)],
    }
    with pytest.raises(grader.NoClosedFormError, match="different square roots"):
        grader.solve(problem_from(tables), exact=True)
