"""The typical mistakes with modes and time steps."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from exercises.mistakes.changes import in_reverse_order, other_step
from exercises.mistakes.mistake import Mistake
from exercises.topics.dynamics.mass_matrix.model_mistakes import mass_mistakes, stiffness_mistakes
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.algebra.arrays import Array, Value, block, scaled
from reference_solutions.dynamics.eigen import normalised, quadratic
from reference_solutions.dynamics.vibration import Dynamics
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit

# The modes are still found from the right roots, whatever is then written down as ω.
_RIGHT_ROOTS = Edit("roots", other_step, ("eigenvalues",))
# In place of (1 − cos ωt)/ω², by ω and ωt.
_WRONG_RESPONSES: dict[str, Callable[[Array, Array], Array]] = {
    "degrees": lambda omega, angle: (1 - np.cos(np.radians(angle))) / omega**2,
    "sine": lambda omega, angle: np.sin(angle) / omega**2,
    "cosine": lambda omega, angle: np.cos(angle) / omega**2,
    "static": lambda omega, angle: np.ones_like(angle) / omega**2,
    "unsquared": lambda omega, angle: (1 - np.cos(angle)) / omega,
}


def mistakes(problem: Dynamics, chain: Chain, numbers: Arithmetic) -> Iterator[Mistake]:
    yield from _in_frequencies(chain)
    yield from _in_scaling(problem, chain)
    yield from _at_the_start(problem)
    if problem.method == "modal":
        yield from _in_superposition(problem, chain)
    elif problem.method:
        yield from _in_steps(problem)
    if problem.damped:
        yield from _in_damping(problem)
    if len(problem.masses) > 1:
        yield Mistake("spring-coupling-sign", (Edit("K_sys", np.abs),))
        yield Mistake("spring-not-shared", (Edit("K_sys", _own_springs_only, ("springs",)),))
    if problem.model:
        yield from mass_mistakes(problem, problem.model, chain, numbers)
        yield from stiffness_mistakes(problem.model, chain, numbers)
    if "K_free" in chain.steps:
        yield _struck_out(chain, "K_sys", "K_free")
    elif problem.masses and "K_cond" in chain.steps:
        yield _struck_out(chain, "K_cond", "K_sys")


def _struck_out(chain: Chain, condensed: str, whole: str) -> Mistake:
    outer, every = (chain.steps[name].layout.axes[0].labels for name in (condensed, whole))
    kept = [every.index(dof) for dof in outer]
    edit = Edit(condensed, lambda _, K: block(K, kept, kept), (whole,))
    return Mistake("condensation-term-omitted", (edit,), wording="matrix")


def _identity(M: Array) -> Array:
    return np.broadcast_to(np.eye(M.shape[-1]), M.shape)


def _own_springs_only(K: Array, springs: Array) -> Array:
    size = K.shape[-1]
    return np.where(np.eye(size, dtype=bool), springs[..., :size, None], K)


def _in_frequencies(chain: Chain) -> Iterator[Mistake]:
    shapes = [chain.steps[form].needs[0] for form in ("modes", *chain.steps["modes"].also)]
    yield Mistake("omega-squared", (Edit("omega", np.square), _RIGHT_ROOTS))
    yield Mistake("hertz-for-radians", (Edit("omega", lambda omega: omega / (2 * np.pi)), _RIGHT_ROOTS))
    as_hertz = Edit("omega", lambda omega: omega * 2 * np.pi)
    yield Mistake("hertz-for-radians", (as_hertz, _RIGHT_ROOTS), way="labelled", wording="labelled")
    yield Mistake(
        "mass-ignored", tuple(Edit("M", _identity, seen_by=name) for name in ("eigenvalues", *shapes))
    )
    exchanged = (Edit("eigenvalues", lambda roots: 1 / roots[..., ::-1]), Edit("roots", np.reciprocal))
    yield Mistake("eigenproblem-reversed", exchanged)
    ascending = Edit("roots", np.sort)
    columns = tuple(Edit(name, in_reverse_order) for name in shapes)
    yield Mistake("mode-order", (Edit("eigenvalues", in_reverse_order), ascending, *columns))
    yield Mistake("mode-order", (Edit("modes", in_reverse_order),), way="columns", wording="columns")
    lowest = Edit("omega", lambda omega: omega.min(axis=-1, keepdims=True), seen_by="dt_crit")
    yield Mistake("dt-crit-lowest-mode", (lowest,))


def _in_scaling(problem: Dynamics, chain: Chain) -> Iterator[Mistake]:
    def unrooted(modes: Array, M: Array) -> Array:
        modes = normalised("first", modes, M)
        return modes / quadratic(modes, M)[..., None, :]

    ways: dict[str, Callable[[Array, Array], Array]] = {
        **{how: partial(normalised, how) for how in ("first", "largest", "mass")},
        "last": lambda modes, _: modes / modes[..., -1:, :],
        "length": lambda modes, M: normalised("mass", modes, _identity(M)),
        "unrooted": unrooted,
    }
    code = "not-mass-normalised" if problem.normalise == "mass" else "mode-scale"
    for way, change in ways.items():
        if problem.normalise not in (None, way):
            yield Mistake(code, (Edit("modes", change, ("M",)),), way=way)
    yield Mistake("mass-ignored", (Edit("M", _identity, seen_by="M_modal"),), way="modal", wording="modal")
    if "F_modal" in chain.steps:
        yield Mistake("modes-not-transposed", (Edit("modes", lambda modes: modes.mT, seen_by="F_modal"),))


def _at_the_start(problem: Dynamics) -> Iterator[Mistake]:
    yield Mistake("initial-acceleration-zero", (Edit("acc_0", np.zeros_like),), writes_zeros=True)
    yield Mistake("mass-ignored", (Edit("M", _identity, seen_by="acc_0"),), way="start", wording="start")
    if problem.u0:
        yield Mistake(
            "initial-spring-force", (Edit("u_0", np.zeros_like, seen_by="acc_0"),), writes_zeros=True
        )
        yield Mistake(
            "initial-spring-force", (Edit("u_0", np.negative, seen_by="acc_0"),), way="sign", wording="sign"
        )


def _in_superposition(problem: Dynamics, chain: Chain) -> Iterator[Mistake]:
    if problem.normalise in ("first", "largest"):
        yield Mistake("modal-mass-omitted", (Edit("masses_used", np.ones_like),))
    yield Mistake("higher-modes-omitted", (Edit("q_steps", lambda q: q * (np.arange(q.shape[-1]) == 0)),))
    yield Mistake("modal-coordinates", (Edit("modes", _identity, seen_by="u_steps"),))
    if "F_modal" in chain.steps and not (problem.damped or problem.u0 or problem.v0):
        for way, response in _WRONG_RESPONSES.items():
            edit = Edit("q_steps", partial(_under_constant_load, response), ("p", "omega", "dt"))
            yield Mistake("modal-response", (edit,), way=way, wording=way)
    if problem.u0 or problem.v0:
        edits = tuple(Edit("M", _identity, seen_by=name) for name in ("q_0", "q_rate_0"))
        yield Mistake("mass-ignored", edits, way="state", wording="state")


def _under_constant_load(
    response: Callable[..., Array], q: Array, p: Array, omega: Array, dt: Value
) -> Array:
    omega = omega[..., None, :]
    angles = scaled(dt, omega * np.arange(1, q.shape[-2] + 1)[:, None])
    return p[..., :1, 0, :] * response(omega, angles)


def _times_step(powers: Array, constants: Array, dt: Value) -> Array:
    return constants * np.asarray(dt)[..., None] ** powers  # type: ignore[no-any-return]


def _in_steps(problem: Dynamics) -> Iterator[Mistake]:
    def shifted(by: int, F: Array) -> Array:
        return F.take(np.arange(F.shape[-2]) + by, axis=-2, mode="clip")

    powers = [1, 0, 0, 0, 0, 0, 0, 0] if problem.method == "newmark" else [1, 0, 1, -1]
    for way, kept in (("everywhere", powers), ("matrix", np.maximum(powers, 0))):
        unsquared = Edit("constants", partial(_times_step, np.array(kept)), ("dt",))
        yield Mistake("time-step-not-squared", (unsquared,), way=way)
    if problem.method == "newmark":
        yield Mistake("newmark-parameters-swapped", (Edit("parameters", in_reverse_order),))
        yield Mistake("load-time", (Edit("F_used", partial(shifted, -1)),), wording="newmark")
        return
    yield Mistake("start-step", (Edit("u_prev", other_step, ("u_0",)),), writes_zeros=True)
    yield Mistake("start-step-sign", (Edit("v_0", np.negative, seen_by="u_prev"),))
    yield Mistake("load-time", (Edit("F_used", partial(shifted, 1)),), wording="central")


def _in_damping(problem: Dynamics) -> Iterator[Mistake]:
    yield Mistake("damping-omitted", (Edit("C", np.zeros_like),))
    places = {"start": "acc_0"}
    if problem.method in ("newmark", "central-difference"):
        places |= {"matrix": "K_eff" if problem.method == "newmark" else "M_eff", "loads": "C_loads"}
    for way, step in places.items():
        yield Mistake("damping-omitted", (Edit("C", np.zeros_like, seen_by=step),), way=way, wording=way)
    if problem.rayleigh:
        yield Mistake("rayleigh-swapped", (Edit("rayleigh", in_reverse_order),))
