import cmath
import math
import random

import numpy as np
import pytest
import sympy
from Pynite import FEModel3D

import grader
from tests.helpers import problem_from, values

ALPHA = 1.2e-5


def random_member_loads(dice, e, length, is_beam):
    axes = ["local_y", "y"] if is_beam else ["local_y", "local_x", "x", "y"]
    loads = [
        {"q": [dice.uniform(-9, 9), dice.uniform(-9, 9)], "axis": dice.choice(axes)},
        {"q": dice.uniform(-9, 9), "axis": "y" if is_beam else dice.choice("xy"), "projected": True},
        {"P": dice.uniform(-30, 30), "at": dice.random() * length, "axis": dice.choice(axes)},
        {"M": dice.uniform(-30, 30), "at": dice.random() * length},
        {"gradient": dice.uniform(-60, 60), "alpha": ALPHA},
    ]
    if not is_beam:
        loads += [{"dT": dice.uniform(-40, 40), "alpha": ALPHA}, {"misfit": dice.uniform(-0.002, 0.002)}]
    return [{"element": e} | load for load in dice.sample(loads, 3)]


def random_tables(dice, kind):
    """Five nodes, of which the last is the tip of a cantilever. Node 4 rolls, in a frame on a slope."""
    is_beam = kind == "beam"
    place = {n: complex(3 * n + 2 * dice.random(), 0 if is_beam else dice.uniform(0, 6)) for n in range(1, 6)}
    pairs = [(1, 2), (2, 3), (3, 4), *[(1, 3)] * (not is_beam and dice.random() < 0.5), (4, 5)]
    elements, loads = [], []
    for e, pair in enumerate(pairs, start=1):
        hinges = [end for end in ("start", "end") if 5 not in pair and dice.random() < 0.25]
        section = {"EA": dice.uniform(1e5, 9e5), "EI": dice.uniform(5e3, 3e4)}
        elements.append({"id": e, "nodes": list(pair[:: dice.choice((1, -1))]), "hinges": hinges} | section)
        loads += random_member_loads(dice, e, abs(place[pair[0]] - place[pair[1]]), is_beam)
    for node in (dice.choice((1, 2, 3)), 4, 5):
        loads.append({"node": node, "Fy": dice.uniform(-30, 30)} | ({} if is_beam else {"Fx": 11}))
        loads += [{"node": node, "M": dice.uniform(-20, 20)}] * (node > 3)
    pin = ["v"] if is_beam else ["u", "v"]
    angle = 0 if is_beam else dice.choice((0, dice.uniform(-60, 60)))
    springs = [{"node": 1, "dof": "phi", "k": 7000}, {"node": 4, "dof": pin[0], "k": 900}]
    return {
        "kind": kind,
        "nodes": [{"id": n, "x": z.real, "y": z.imag} for n, z in place.items()],
        "elements": elements,
        "supports": [
            {"node": 1, "fix": pin, "settle": {"v": 0.003}},
            dice.choice([{"node": 2, "fix": pin}, {"node": 2, "fix": ["phi"], "settle": {"phi": 0.001}}]),
            {"node": 4, "fix": ["v"], "angle": angle, "settle": {"v": -0.004}},
        ],
        "springs": springs[: 2 - is_beam] + [{"node": 3, "dof": "v", "k": 2500}] * (not angle),
        "loads": loads,
    }


def stable(seed, kind, change=lambda tables: tables):
    dice = random.Random(seed)
    while True:
        tables = change(random_tables(dice, kind))
        try:
            problem_from(tables)
        except grader.ModelError:
            continue
        return tables


def add_member_load(model, load, element, span, turn):
    """Heat and misfit become the pairs of end loads that would deform the free member in the same way."""
    name, length, along = str(element["id"]), abs(span), span / abs(span)
    way = {"x": 1, "y": 1j, "local_x": along, "local_y": 1j * along}[load.get("axis", "local_y")]
    if load.get("projected"):
        way *= abs((along / way).imag)
    push = element["EA"] * (ALPHA * load.get("dT", 0) + load.get("misfit", 0) / length) * along
    bend = element["EI"] * ALPHA * load.get("gradient", 0)
    for force, at in ((load.get("P", 0) * way, load.get("at", 0)), (-push, 0), (push, length)):
        model.add_member_pt_load(name, "FX", (force * turn).real, at)
        model.add_member_pt_load(name, "FY", (force * turn).imag, at)
    for moment, at in ((load.get("M", 0), load.get("at", 0)), (bend, 0), (-bend, length)):
        model.add_member_pt_load(name, "MZ", moment, at)
    q = np.broadcast_to(load.get("q", 0), 2) * way * turn
    model.add_member_dist_load(name, "FX", *q.real)
    model.add_member_dist_load(name, "FY", *q.imag)


def pynite_model(tables, turn):
    """PyNite has no inclined supports, so the whole structure is turned until its roller is level."""
    model, place = FEModel3D(), {node["id"]: complex(node["x"], node["y"]) for node in tables["nodes"]}
    model.add_material("unit", 1, 1, 0.3, 0)
    for node, z in place.items():
        model.add_node(str(node), (z * turn).real, (z * turn).imag, 0)
    turning = {1}
    for element in tables["elements"]:
        name, (i, j), hinges = str(element["id"]), element["nodes"], element["hinges"]
        model.add_section(name, element["EA"], element["EI"], element["EI"], 1)
        model.add_member(name, str(i), str(j), "unit", name)
        model.def_releases(name, Rzi="start" in hinges, Rzj="end" in hinges)
        turning |= {node for node, end in ((i, "start"), (j, "end")) if end not in hinges}
        for load in (load for load in tables["loads"] if load.get("element") == element["id"]):
            add_member_load(model, load, element, place[j] - place[i], turn)
    supports = {support["node"]: support for support in tables["supports"]}
    for node in place:
        fix, settle = (supports.get(node, {}).get(key, {}) for key in ("fix", "settle"))
        holds_u, holds_phi = "u" in fix or tables["kind"] == "beam", "phi" in fix or node not in turning
        model.def_support(str(node), holds_u, "v" in fix, True, True, True, holds_phi)
        moved = 1j * settle.get("v", 0) * (1 if node == 4 else turn)
        for direction, value in (("DX", moved.real), ("DY", moved.imag), ("RZ", settle.get("phi"))):
            if value:
                model.def_node_disp(str(node), direction, value)
    for spring in tables["springs"]:
        direction = {"u": "DX", "v": "DY", "phi": "RZ"}[spring["dof"]]
        model.def_support_spring(str(spring["node"]), direction, spring["k"])
    for load in (load for load in tables["loads"] if "node" in load):
        force = complex(load.get("Fx", 0), load.get("Fy", 0)) * turn
        for direction, value in (("FX", force.real), ("FY", force.imag), ("MZ", load.get("M", 0))):
            model.add_node_load(str(load["node"]), direction, value)
    model.analyze_linear(check_stability=False, sparse=False)
    return model


def by_label(part):
    return dict(zip(part.rows, part.value, strict=True))


@pytest.mark.parametrize("kind", ["beam", "frame"])
@pytest.mark.parametrize("seed", range(15))
def test_agrees_with_pynite(seed, kind):
    tables = stable(seed, kind)
    turn = cmath.exp(-1j * math.radians(tables["supports"][-1]["angle"]))
    model, parts = pynite_model(tables, turn), grader.solve(problem_from(tables)).parts
    for part, names in (("u", ("DX", "DY", "RZ")), ("reactions", ("RxnFX", "RxnFY", "RxnMZ"))):
        for dof, found in by_label(parts[part]).items():
            component, node = dof.split("_")
            x, y, phi = (getattr(model.nodes[node], name)["Combo 1"] for name in names)
            z = complex(x, y) / (1 if node == "4" else turn)
            assert found == pytest.approx({"u": z.real, "v": z.imag, "phi": phi}[component], 1e-6, 1e-8), dof
    for e, member in model.members.items():
        along = complex(member.j_node.X - member.i_node.X, member.j_node.Y - member.i_node.Y) / member.L()
        ends = [(complex(*end[:2]) / along, end[5]) for end in member.F().reshape(2, 6)]
        expected = [[force.real, force.imag, moment][kind == "beam" :] for force, moment in ends]
        np.testing.assert_allclose(parts[f"f_loc_{e}"].value, np.ravel(expected), rtol=1e-6, atol=1e-6)
    np.testing.assert_allclose(parts["sum_reactions"].value, np.negative(parts["sum_loads"].value), atol=1e-6)


def assert_same_response(reduced, full, tolerance):
    for name in ("u", "reactions", *(name for name in reduced if name.startswith("f_loc"))):
        found, expected = by_label(reduced[name]), by_label(full[name])
        allowed = tolerance * max(map(abs, expected.values()))
        assert found == pytest.approx({label: expected[label] for label in found}, abs=allowed), name


@pytest.mark.parametrize("kind", ["beam", "frame"])
@pytest.mark.parametrize("seed", range(6))
def test_an_overhang_acts_as_the_member_that_it_replaces(seed, kind):
    def with_overhang(tables):
        return tables | {"overhangs": [len(tables["elements"])]}

    tables = stable(seed, kind, with_overhang)
    reduced, full = (grader.solve(problem_from(each)).parts for each in (tables, tables | {"overhangs": []}))
    assert "v_5" in set(full["u"].rows) - set(reduced["u"].rows)
    assert_same_response(reduced, full, 1e-8)


@pytest.mark.parametrize("seed", range(15))
def test_rigid_members_are_the_limit_of_stiff_ones(seed):
    def with_axial_stiffness(EA, tables):
        chosen = random.Random(seed).sample(range(1, 5), 1 + seed % 4)
        return tables | {"elements": [e | {"EA": EA} if e["id"] in chosen else e for e in tables["elements"]]}

    tables = stable(seed, "frame", lambda tables: with_axial_stiffness("rigid", tables))
    rigid, stiff = (grader.solve(problem_from(t)).parts for t in (tables, with_axial_stiffness(1e13, tables)))
    assert_same_response(rigid, stiff, 1e-3)


def braced_girder(**more):
    return {
        "kind": "frame",
        "section": {"EA": "rigid", "EI": 9000},
        "nodes": [{"id": 1, "x": 0}, {"id": 2, "x": 2}, {"id": 3, "x": 6}],
        "elements": [{"id": 1, "nodes": [1, 2]}, {"id": 2, "nodes": [2, 3]}],
        "supports": [{"node": 1, "fix": ["u", "v", "phi"]}, {"node": 3, "fix": ["u", "v"]}],
        "loads": [{"node": 2, "Fx": 12, "Fy": -9}],
    } | more


def test_axial_forces_that_equilibrium_leaves_open_are_reported_and_not_graded():
    problem = problem_from(braced_girder(ask=["reactions"]))
    reactions = values(problem)["reactions"]
    assert (reactions[0], reactions[3]) == pytest.approx((-8, -4))
    assert "does not determine" in grader.solve(problem).model_dump_json()
    assert grader.check(problem, {"reactions": [-12, *reactions[1:3], 0, reactions[4]]}).score == 1


def test_a_rigid_member_between_supports_cannot_be_warmed():
    with pytest.raises(grader.ModelError, match="rigid"):
        problem_from(braced_girder(loads=[{"element": 1, "dT": 20, "alpha": ALPHA}]))


@pytest.mark.parametrize(
    ("tip", "load", "message"),
    [(2, {"q": -1}, "element 2 has zero length"), (6, {"P": -1, "at": 5}, "outside element 2")],
)
def test_an_overhang_is_checked_like_any_member(tip, load, message):
    tables = braced_girder(overhangs=[2], loads=[{"element": 2} | load])
    tables["nodes"][2]["x"], tables["supports"] = tip, tables["supports"][:1]
    with pytest.raises(grader.ProblemError, match=message):
        problem_from(tables)


@pytest.mark.parametrize("EA", ["rigid", "40*EI/L^2"])
def test_symbols_agree_with_numbers(EA):
    def tables(L, EI, q):
        return {
            "kind": "frame",
            "section": {"EA": EA.replace("EI", EI).replace("L", L), "EI": EI},
            "nodes": [
                {"id": n, "x": f"{x}*{L}", "y": f"{y}*{L}"}
                for n, (x, y) in enumerate([(0, 0), (3, 4), (7, 4), (9, 4)], start=1)
            ],
            "elements": [
                {"id": 1, "nodes": [2, 1], "hinges": ["end"]},
                {"id": 2, "nodes": [2, 3]},
                {"id": 3, "nodes": [3, 4]},
            ],
            "overhangs": [3],
            "supports": [
                {"node": 1, "fix": ["u", "v"]},
                {"node": 3, "fix": ["v"], "settle": {"v": f"-{L}/90"}},
            ],
            "springs": [{"node": 3, "dof": "phi", "k": f"{EI}/{L}"}],
            "loads": [
                {"element": 1, "q": [0, f"-{q}"], "axis": "y", "projected": True},
                {"element": 2, "M": f"{q}*{L}^2", "at": L},
                {"element": 2, "misfit": f"{L}/50"},
                {"element": 3, "q": f"-{q}"},
            ],
        }

    point = {"L": 1.5, "EI": 700, "q": 4}
    symbolic = grader.solve(problem_from(tables(*point) | {"symbols": list(point)})).parts
    numeric = values(problem_from(tables(*map(str, point.values()))))
    for name in ("F_sys", "u", "f_loc_1", "f_loc_2", "reactions"):
        found = [float(sympy.sympify(entry, point)) for entry in symbolic[name].exact]
        np.testing.assert_allclose(found, numeric[name], rtol=1e-8, atol=1e-9)
