"""N, V, M and deflections inside members, against PyNite and the textbook."""

import random

import numpy as np
import pytest
from Pynite import FEModel3D

import grader
from exercises.key import key_of
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.errors import ProblemError
from reference_solutions.steps.replay import Edit, replay
from reference_solutions.structures.deflections import deflected_lines
from tests.helpers import claims, own_key, problem_from, values

EA, EI = 4e4, 9e3
PLACES = {"A": (0, 0), "B": (0, 4), "C": (4, 7), "D": (8, 4), "E": (8, 0), "F": (12, 1)}


def random_frame(seed):
    """A gabled frame with a hinge and an overhang, its members running either way under every load."""
    draw = random.Random(seed)
    ends = [draw.sample(pair, 2) for pair in ("AB", "BC", "CD", "DE", "DF")]
    loads = [{"node": "F", "Fx": 3, "Fy": -4, "M": 5}]
    for e in range(5):
        loads += [
            {"element": e, "q": [draw.uniform(-9, 9), draw.uniform(-9, 9)], "axis": draw.choice("xy")},
            {"element": e, "P": draw.uniform(-9, 9), "at": draw.uniform(0.2, 3.8), "axis": draw.choice("xy")},
            {"element": e, "M": draw.uniform(-9, 9), "at": draw.uniform(0.2, 3.8)},
        ]
    return {
        "kind": "frame",
        "section": {"EA": EA, "EI": EI},
        "nodes": [{"id": node, "x": x, "y": y} for node, (x, y) in PLACES.items()],
        "elements": [{"id": e, "nodes": pair, "hinges": ["end"] * (e == 1)} for e, pair in enumerate(ends)],
        "supports": [{"node": "A", "fix": ["u", "v", "phi"]}, {"node": "E", "fix": ["u", "v"]}],
        "overhangs": [4],
        "loads": loads,
        "cuts": [{"id": e, "element": e, "at": draw.uniform(0, 4)} for e in range(5)],
        "extremes": list(range(5)),
    }


def solved_by_pynite(tables):
    model = FEModel3D()
    model.add_material("m", 1, 1, 0.3, 0)
    model.add_section("s", EA, EI, EI, EI)
    for node, (x, y) in PLACES.items():
        model.add_node(node, x, y, 0)
        model.def_support(node, node in "AE", node in "AE", True, True, True, node == "A")
    for element in tables["elements"]:
        model.add_member(str(element["id"]), *element["nodes"], "m", "s")
        model.def_releases(str(element["id"]), Rzj=bool(element["hinges"]))
    for key, direction in (("Fx", "FX"), ("Fy", "FY"), ("M", "MZ")):
        model.add_node_load("F", direction, tables["loads"][0][key])
    for load in tables["loads"][1:]:
        name, direction = str(load["element"]), f"F{load['axis'].upper()}" if "axis" in load else "MZ"
        if "q" in load:
            model.add_member_dist_load(name, direction, *load["q"])
        else:
            model.add_member_pt_load(name, direction, load.get("P", load.get("M")), load["at"])
    model.analyze_linear(check_stability=False, sparse=False)
    return model


def pynite_forces(member, x):
    """PyNite counts compression and hogging, and turns its local z round for some directions."""
    facing = member.T()[2, 2]
    return [-member.axial(x), facing * member.shear("Fy", x), -facing * member.moment("Mz", x)]


@pytest.mark.parametrize("seed", range(4))
def test_random_frames_agree_with_pynite(seed):
    tables = random_frame(seed)
    problem, model = problem_from(tables), solved_by_pynite(tables)
    found, lines = values(problem), deflected_lines(problem, Arithmetic(), stations=7)
    for cut in tables["cuts"]:
        e, member = cut["id"], model.members[str(cut["id"])]
        assert found[f"forces_{e}"] == pytest.approx(pynite_forces(member, cut["at"]), abs=1e-7)
        jumps = [load["at"] for load in tables["loads"] if load.get("element") == e and "at" in load]
        places = [*np.linspace(0, member.L(), 120), *np.add.outer(jumps, [-1e-6, 1e-6]).ravel()]
        along = np.array([pynite_forces(member, x) for x in places])
        assert np.allclose(found[f"extremes_{e}"], np.column_stack([along.min(0), along.max(0)]), atol=5e-3)
        local = [[member.deflection(d, x) for d in ("dx", "dy")] for x in np.linspace(0, member.L(), 7)]
        assert np.allclose(lines[str(e)], local @ member.T()[:2, :2], atol=1e-9)


def span(loads, held=("v",), length=6, **keys):
    return problem_from(
        {
            "kind": "beam",
            "section": {"EI": EI},
            "nodes": [{"id": 1, "x": 0}, {"id": 2, "x": length}],
            "elements": [{"id": 1, "nodes": [1, 2]}],
            "supports": [{"node": 1, "fix": list(held)}, {"node": 2, "fix": ["v"]}],
            "loads": [{"element": 1} | load for load in loads],
            "extremes": [1],
        }
        | keys
    )


def cut_at(at):
    return [{"id": "a", "element": 1, "at": at}]


def test_a_propped_cantilever_has_its_textbook_extremes():
    parts = grader.solve(span([{"q": "-q"}], ("v", "phi"), "L", symbols=["q", "L"])).parts
    assert parts["extremes_1"].exact == [["-3*L*q/8", "5*L*q/8"], ["-L**2*q/8", "9*L**2*q/128"]]
    assert parts["x_M_1"].exact == ["0", "5*L/8"]


def test_a_triangular_load_peaks_at_a_root_of_three():
    parts = grader.solve(span([{"q": [0, "-q"]}], length="L", symbols=["q", "L"])).parts
    assert parts["extremes_1"].exact[1] == ["0", "sqrt(3)*L**2*q/27"]
    assert parts["x_M_1"].exact == ["0", "sqrt(3)*L/3"]


def test_a_cut_at_a_point_load_lies_before_it():
    assert values(span([{"P": -9, "at": 2}], cuts=cut_at(2)))["forces_a"] == pytest.approx([6, 12])


def test_loads_on_the_very_ends_do_not_enter_the_member():
    found = values(span([{"P": -9, "at": 0}, {"P": -9, "at": 6}, {"q": -1}]))
    assert np.allclose(found["extremes_1"], [[-3, 3], [0, 4.5]])


def test_a_warm_top_arches_a_simple_span():
    line = deflected_lines(span([{"gradient": 40, "alpha": 1e-5}]), Arithmetic(), stations=3)["1"]
    assert line[1] == pytest.approx([0, 40e-5 * 6**2 / 8])


def test_an_undetermined_axial_force_is_not_graded():
    pins = [{"node": node, "fix": ["u", "v"]} for node in (1, 2)]
    keys = {"kind": "frame", "section": {"EA": "rigid", "EI": EI}, "supports": pins, "cuts": cut_at(2)}
    problem = span([{"q": -1}], **keys)
    sheet = {"forces_a": [77, 1, 4], "extremes_1": [[5, 9], [-3, 3], [0, 4.5]]}
    assert {grader.check(problem, sheet).parts[name].status for name in sheet} == {"correct"}


def test_a_course_s_conventions_leave_section_forces_alone():
    problem = span([{"q": -1}], cuts=cut_at(2), conventions={"y": "down", "moments": "clockwise"})
    assert own_key(problem)["forces_a"] == pytest.approx([1, 4])


def test_a_batch_gives_what_single_runs_give():
    key, factors = key_of(span([{"q": [-1, -4]}, {"P": -9, "at": 2}])), (0, -3, 1)
    variants = [[Edit("q_1#0", lambda q, factor=factor: q * factor)] for factor in factors]
    batch = replay(key.chain, key.step_values[0], ["extremes_1", "x_M_1"], variants, {})
    for row, factor in enumerate(factors):
        single = values(span([{"q": [-factor, -4 * factor]}, {"P": -9, "at": 2}]))
        assert all(np.allclose(batch[name][row], single[name]) for name in batch)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"cuts": cut_at(7)}, "outside element 1"),
        ({"cuts": cut_at(1) * 2}, "used twice"),
        ({"extremes": [4]}, "does not exist"),
        ({"loads": [{"element": 1, "q": ["p", "-q"]}], "symbols": ["p", "q"]}, "no single formula"),
    ],
)
def test_what_has_no_answer_is_refused(keys, message):
    with pytest.raises(ProblemError, match=message):
        grader.solve(span(**{"loads": [{"q": -1}]} | keys))


# A propped cantilever, 8 long under q = 4: the clamp gives 20 and 32, so at x = 3, V = 8 and M = 10.
@pytest.mark.parametrize(
    ("part", "answer", "code"),
    [
        ("forces_a", [8, -10], "bending-moment-sign"),
        ("forces_a", [-8, 10], "shear-sign"),
        ("extremes_1", [[-20, 12], [-18, 32]], "cut-face-sign"),
        ("forces_a", [20, 20 * 3 - 32], "cut-load-omitted"),
        ("forces_a", [8, 20 * 3 - 32 - 12 * 3], "cut-lever-arm"),
        ("forces_a", [8, 20 * 3 - 12 * 1.5], "cut-end-moment"),
        ("extremes_1", [[-12, 20], [-18, 32]], "bending-moment-sign"),
        ("extremes_1", [[-12, 20], [-32, 0]], "extreme-at-ends"),
    ],
)
def test_mistakes_made_by_hand_are_named(part, answer, code):
    problem = span([{"q": -4}], ("v", "phi"), 8, cuts=cut_at(3))
    assert claims(grader.check(problem, own_key(problem) | {part: answer}).parts[part]) == [(code, "1")]
