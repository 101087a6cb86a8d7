"""Mass and damping matrices, against total masses, textbook matrices, CALFEM and scikit-fem."""

import calfem.core as calfem
import numpy as np
import pytest
import scipy.linalg
import skfem

import grader
from reference_solutions.plates.shapes import Shape
from tests.helpers import EXAMPLES, problem_from, values
from tests.reference_solutions.plates.test_plates import CORNERS, every_shape, nodes_at, single

RHO_A, RHO, T = 7, 3, 0.5
UNITS = {"force": "N", "length": "m"}
HINGES = [[], ["start"], ["end"], ["start", "end"]]
MEMBERS = [("truss", []), *((kind, hinges) for kind in ("beam", "frame") for hinges in HINGES)]
CLAMP = ["u", "v", "phi"]
PORTAL = [(0, 0), (1, 4), (6, 5), (7, 0)]
both_rules = pytest.mark.parametrize("rule", ["consistent", "lumped"])


def problem_of(model, **keys):
    return problem_from({"kind": "mass-matrix", "units": UNITS, "model": model} | keys)


def solved(model, **keys):
    return {name: np.array(value) for name, value in values(problem_of(model, **keys)).items()}


def member(kind, rule="consistent", hinges=(), end=None):
    """Five long. Unless it is a beam, it slopes."""
    nodes = nodes_at([(0, 0), end or ((5, 0) if kind == "beam" else (3, 4))])
    element = {"id": 1, "nodes": [1, 2], "rhoA": RHO_A} | ({"hinges": hinges} if hinges else {})
    return {"kind": kind, "mass": rule, "nodes": nodes, "elements": [element]}


def plate(shape, rule="consistent", xy=None):
    tables, straight = single(shape)
    nodes = nodes_at(straight if xy is None else xy)
    return tables | {"kind": "plate", "mass": rule, "section": {"rho": RHO, "t": T}, "nodes": nodes}


def portal(**keys):
    return {
        "kind": "frame",
        "section": {"E": 2e8, "A": 0.02, "I": 3e-4, "rho": 2500},
        "nodes": nodes_at(PORTAL),
        "elements": [{"id": e, "nodes": [e, e + 1]} for e in (1, 2, 3)],
        "supports": [{"node": node, "fix": CLAMP} for node in (1, 4)],
    } | keys


def area(corners):
    x, y = np.transpose(corners)
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def masses_along(m, count, directions=2):
    """The kinetic energy, doubled, of unit translations, whose DOFs lead among the `count` of each node."""
    moves = np.tile(np.eye(count), len(m) // count)[:directions]
    return moves @ m @ moves.T


@both_rules
@pytest.mark.parametrize(("kind", "hinges"), MEMBERS)
def test_a_member_has_its_whole_mass_in_each_direction(kind, hinges, rule):
    m, directions = solved(member(kind, rule, hinges))["m_glob_1"], 1 if kind == "beam" else 2
    assert masses_along(m, len(m) // 2, directions) == pytest.approx(5 * RHO_A * np.eye(directions))


@pytest.mark.parametrize("hinges", HINGES)
def test_a_consistent_member_has_the_inertia_of_a_rod(hinges):
    turning = np.array([0, 0, 1, -4, 3, 1])
    m = solved(member("frame", hinges=hinges))["m_glob_1"]
    assert turning @ m @ turning == pytest.approx(RHO_A * 5**3 / 3)


@both_rules
@every_shape
def test_a_plate_element_has_its_whole_mass_in_each_direction(shape, rule):
    m = solved(plate(shape, rule))["m_glob_1"]
    assert masses_along(m, 2) == pytest.approx(RHO * T * area(CORNERS[shape.corners]) * np.eye(2))
    assert np.linalg.eigvalsh(m).min() > 0
    assert (np.count_nonzero(m) == len(m)) == (rule == "lumped")


@both_rules
def test_a_curved_side_adds_the_mass_of_its_parabolic_segment(rule):
    m = solved(plate(Shape(4, (5,)), rule, [(6, 2), (0, 2), (0, 0), (6, 0), (3, 2.5)]))["m_glob_1"]
    assert masses_along(m, 2) == pytest.approx(RHO * T * (12 + 2 / 3 * 6 * 0.5) * np.eye(2))


def test_the_textbook_matrices_of_a_bar_and_a_beam():
    L, mass = 5, 5 * RHO_A
    beam = [
        [156, 22 * L, 54, -13 * L],
        [22 * L, 4 * L**2, 13 * L, -3 * L**2],
        [54, 13 * L, 156, -22 * L],
        [-13 * L, -3 * L**2, -22 * L, 4 * L**2],
    ]
    hinged = [[204, 36 * L, 58.5, 0], [36 * L, 8 * L**2, 16.5 * L, 0], [58.5, 16.5 * L, 99, 0], [0] * 4]
    assert solved(member("truss"))["m_glob_1"] == pytest.approx(
        mass / 6 * np.kron([[2, 1], [1, 2]], np.eye(2))
    )
    assert solved(member("beam"))["m_loc_1"] == pytest.approx(mass / 420 * np.array(beam))
    assert solved(member("beam", hinges=["end"]))["m_loc_1"] == pytest.approx(mass / 420 * np.array(hinged))
    assert solved(member("beam", "lumped"))["m_loc_1"] == pytest.approx(mass / 2 * np.diag([1, 0, 1, 0]))


@pytest.mark.parametrize(
    ("shape", "rule", "shares"),
    [
        (Shape(3), "consistent", (1 + np.eye(3)) / 12),
        (Shape(4), "consistent", scipy.linalg.circulant([4, 2, 1, 2]) / 36),
        # Hinton, Rock and Zienkiewicz's lumping.
        (Shape(3, (4, 5, 6)), "lumped", np.diag([3] * 3 + [16] * 3) / 57),
        (Shape(4, (5, 6, 7, 8)), "lumped", np.diag([3] * 4 + [16] * 4) / 76),
        (Shape(4, (5, 6, 7, 8, 9)), "lumped", np.diag([1] * 4 + [4] * 4 + [16]) / 36),
    ],
)
def test_the_textbook_matrices_of_plates(shape, rule, shares):
    xy = np.array(shape.natural_coordinates) * [3, 2]
    mass = RHO * T * area(xy[: shape.corners])
    assert solved(plate(shape, rule, xy))["m_glob_1"] == pytest.approx(mass * np.kron(shares, np.eye(2)))


@pytest.mark.parametrize(
    ("shape", "element"),
    [
        (Shape(3), skfem.ElementTriP1),
        (Shape(3, (4, 5, 6)), skfem.ElementTriP2),
        (Shape(4), skfem.ElementQuad1),
        (Shape(4, (5, 6, 7, 8)), skfem.ElementQuadS2),
        (Shape(4, (5, 6, 7, 8, 9)), skfem.ElementQuad2),
    ],
)
def test_distorted_plate_elements_agree_with_scikit_fem(shape, element):
    corners, xy = np.array(CORNERS[shape.corners], dtype=float), single(shape)[1]
    mesh = (skfem.MeshTri if shape.corners == 3 else skfem.MeshQuad)(
        corners.T, np.arange(shape.corners)[:, None]
    )
    basis = skfem.Basis(mesh, element(), intorder=8)
    theirs = skfem.BilinearForm(lambda u, v, _: RHO * T * u * v).assemble(basis).toarray()
    order = [np.linalg.norm(basis.doflocs.T - point, axis=1).argmin() for point in xy]
    assert solved(plate(shape))["m_glob_1"] == pytest.approx(np.kron(theirs[np.ix_(order, order)], np.eye(2)))


def test_a_frame_agrees_with_calfem():
    ours = solved(portal(masses=[{"node": 3, "m": 40, "J": 9}]), rayleigh={"omega": [5, 40], "ratios": 0.03})
    K, M = np.zeros((2, 12, 12))
    for e in range(3):
        k, m = calfem.beam2de(*np.transpose(PORTAL[e : e + 2]), [2e8, 0.02, 3e-4, 2500 * 0.02])[:2]
        assert ours[f"m_glob_{e + 1}"] == pytest.approx(np.array(m))
        K[3 * e : 3 * e + 6, 3 * e : 3 * e + 6] += k
        M[3 * e : 3 * e + 6, 3 * e : 3 * e + 6] += m
    assert ours["M_sys"] == pytest.approx(M[3:9, 3:9] + np.diag([0, 0, 0, 40, 40, 9]))
    assert ours["K_sys"] == pytest.approx(K[3:9, 3:9], abs=1e-6)


@pytest.mark.parametrize(("key", "divisor"), [("omega", 1), ("f", 2 * np.pi)])
def test_rayleigh_damping_gives_two_modes_their_ratios(key, divisor):
    matrices = solved(portal(), rayleigh={"omega": [1, 2], "ratios": 0.05})
    squares, modes = scipy.linalg.eigh(matrices["K_sys"], matrices["M_sys"])
    omega = np.sqrt(squares)
    C = solved(portal(), rayleigh={key: (omega[[0, 2]] / divisor).tolist(), "ratios": [0.02, 0.05]})["C_sys"]
    assert (np.diag(modes.T @ C @ modes) / (2 * omega))[[0, 2]] == pytest.approx([0.02, 0.05])


def test_a_turned_support_turns_the_mass_matrix():
    turned = solved(member("frame") | {"supports": [{"node": n, "fix": [], "angle": 90} for n in (1, 2)]})
    assert turned["M_sys"] == pytest.approx(solved(member("frame", end=(4, -3)))["M_sys"])


def test_a_rigid_girder_adds_its_whole_mass_to_the_sway():
    nodes = nodes_at([(0, 0), (0, 4), (6, 4), (6, 0)])
    M = solved(portal(nodes=nodes, section={"EA": "rigid", "EI": 1, "rhoA": RHO_A}, mass="lumped"))["M_sys"]
    assert sorted(np.diag(M)) == pytest.approx([0, 0, RHO_A * (6 + 4)])


def test_a_model_vibrates_with_its_own_matrices_where_a_plate_has_a_c_too():
    model = plate(Shape(4)) | {"supports": [{"node": node, "fix": ["u", "v"]} for node in (2, 3)]}
    model["section"] |= {"E": 1000, "nu": 0.3}
    matrices = solved(model, rayleigh={"omega": [1, 2], "ratios": 0.05})
    omega = values(problem_of(model, kind="dynamics", rayleigh={"mass": 0.1}))["omega"]
    assert np.square(omega) == pytest.approx(scipy.linalg.eigvalsh(matrices["K_sys"], matrices["M_sys"]))


def test_the_example_by_hand():
    parts = values(grader.load(EXAMPLES / "mass-matrix.toml"))
    assert parts["M_sys"][0][0] == pytest.approx(156 / 420 * 105 * (4 + 2) + 300)


@pytest.mark.parametrize(
    ("model", "keys", "message"),
    [
        ({"masses": [{"node": 9, "m": 1}]}, {}, "masses, entry 1"),
        ({"masses": [{"node": 2, "m": -1}]}, {}, "cannot be negative"),
        ({"masses": [{"node": 2, "J": 1}]}, {}, "has no rotation"),
        ({"elements": [{"id": 1, "nodes": [1, 2]}]}, {}, "no free DOF has mass"),
        ({"elements": [{"id": 1, "nodes": [1, 2], "rho": 1}]}, {}, "a density but no area"),
        ({"loads": [{"node": 2, "Fx": 1}]}, {}, "does not belong in a model"),
        ({"kind": "trus"}, {}, "truss"),
        ({"section": {"EA": 1}}, {"rayleigh": {"f": [2, 2], "ratios": 0.05}}, "positive and different"),
        ({"section": {"EA": 1}}, {"rayleigh": {"f": [2, 9], "ratios": 5}}, "write 5 % as 0.05"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(model, keys, message):
    with pytest.raises(grader.GraderError, match=message):
        solved(member("truss") | model, **keys)
