"""The generators of the families `modal`, `newmark` and `central-difference`."""

import numpy as np

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import N_M, Tables, plain
from exercises.topics.dynamics.vibration.structures import beam, truss
from reference_solutions.dynamics.eigen import eigenpairs
from reference_solutions.dynamics.systems import spring_stiffness

_STEPS = (0.02, 0.025, 0.04, 0.05, 0.08, 0.1, 0.125, 0.2, 0.25, 0.4, 0.5)
_LEAST_REMAINDER = 0.3
_FIRST_STEP = ["F_eff_1", "disp_1", "acc_1", "vel_1"]


class _SpringSystem:
    """Masses on springs or a shear building, with data for its motion whose effects are of like size."""

    def __init__(self, dice: Dice, size: int = 2) -> None:
        self._dice, self._size = dice, size
        building = dice.chance(0.4)
        count = size + (not building and dice.chance())
        # A building is heavier and stiffer by the same factor, so it has the same frequencies.
        self._scale = 1000 if building else 1
        masses = [self._scale * each for each in dice.several(range(2, 21), size)]
        springs = [self._scale * each for each in dice.several(range(200, 2550, 50), count)]
        if building:
            springs.sort(reverse=True)
        K = spring_stiffness(size, np.array(springs))
        self._roots = eigenpairs(K, np.diag(masses))[0]
        self._held = np.diag(K) / masses  # ω² of each mass while the others are held
        self.tables: Tables = {"units": N_M, "masses": masses, "springs": springs}
        if building:
            self.tables["arrangement"] = "building"

    def has_firm_modes(self) -> bool:
        """Whether no diagonal entry of K − λ·M nearly cancels, which would leave a mode to the rounding of λ."""
        return bool((np.abs(self._held[:, None] / self._roots - 1) > _LEAST_REMAINDER).all())

    def step(self, least: float, most: float) -> float | None:
        """A round dt for which dt times the highest frequency lies between these."""
        fitting = [dt for dt in _STEPS if least < dt * np.sqrt(self._roots[-1]) < most]
        return self._dice.pick(fitting) if fitting else None

    def force(self) -> int:
        return self._scale * self._dice.pick(range(20, 110, 10))

    def on_one_mass(self, load: float | str) -> list[float | str]:
        return self._dice.shuffled([load, *[0] * (self._size - 1)])

    def start(self) -> Tables:
        def state(sizes: range, unit: float) -> list[float]:
            return [plain(self._dice.sign() * unit * size) for size in self._dice.several(sizes, self._size)]

        return {"u0": state(range(1, 6), 0.01), "v0": state(range(1, 7), 0.1)}

    def changing_load(self, dt: float) -> Tables:
        force, pace = self.force(), plain(float(f"{self._dice.pick((0.6, 0.8, 1)) / dt:.1g}"))
        loads = (f"{force}*sin({pace}*t)", f"{force}*cos({pace}*t)", f"{plain(force * pace / 2)}*t")
        return {"load": self.on_one_mass(self._dice.pick(loads))}

    def damped_pulse(self, dt: float) -> Tables:
        """A triangular load, and damping of which both terms show."""
        where, peak = self.on_one_mass(1), self._dice.pick((1, 2))
        corners = ((0, 0), (peak, 2 * self.force()), (peak + 2, 0))
        mass, stiffness = self._dice.pick((1, 1.5, 2, 2.5, 3)), self._dice.pick((0.01, 0.015, 0.02))
        return {
            "load_table": [[plain(n * dt), *(force if on else 0 for on in where)] for n, force in corners],
            "rayleigh": {"mass": mass, "stiffness": stiffness},
        }


def draw_modal(dice: Dice, level: int) -> Tables | None:
    if level == 2:
        ask = ["K_sys", "M_sys", "omega", "modes"]
        return {"units": N_M, "ask": ask, "normalise": "mass", "model": dice.pick((truss, beam))(dice)}
    if not (system := _SpringSystem(dice)).has_firm_modes():
        return None
    if level == 1:
        return system.tables | {"ask": ["K_sys", "omega", "modes"]}
    if (dt := system.step(1, 2)) is None:
        return None
    return system.tables | {
        "ask": ["K_sys", "omega", "modes", "M_modal", "F_modal", "u_steps"],
        "normalise": dice.pick(("first", "largest")),
        "load": [system.force(), dice.sign() * system.force()],
        "method": "modal",
        "dt": dt,
        "steps": 2,
    }


def _stepped(system: _SpringSystem, method: str, level: int, ask: list[str]) -> Tables | None:
    if (dt := system.step(0.9, 1.8)) is None:
        return None
    if level == 1:
        loading: Tables = {"load": system.on_one_mass(system.force())}
    else:
        loading = system.changing_load(dt) if level == 2 else system.damped_pulse(dt)
    steps = {"method": method, "dt": dt, "steps": 2 if level == 1 else 3}
    return system.tables | {"ask": ["K_sys", *ask, "u_steps"]} | loading | system.start() | steps


def draw_newmark(dice: Dice, level: int) -> Tables | None:
    ask = {
        1: ["acc_0", "constants", "K_eff", *_FIRST_STEP],
        2: ["omega", "dt_crit", "acc_0", "K_eff"],
        3: ["C_sys", "acc_0", "K_eff"],
    }[level]
    tables = _stepped(_SpringSystem(dice), "newmark", level, ask)
    return tables | {"alpha": "1/6"} if tables and level == 2 else tables


def draw_central_difference(dice: Dice, level: int) -> Tables | None:
    first = {1: ["omega", "dt_crit", "constants"], 2: ["omega", "dt_crit"], 3: ["C_sys"]}[level]
    system = _SpringSystem(dice, 3 if level == 3 else 2)
    return _stepped(system, "central-difference", level, [*first, "acc_0", "u_prev", "M_eff"])


_OF_MODES = ("omega-squared", "hertz-for-radians", "mass-ignored", "mode-order")
_OF_STEPS = ("initial-acceleration-zero", "initial-spring-force", "spring-coupling-sign")
FAMILIES = (
    Family("modal", "dynamics", draw_modal, _OF_MODES),
    Family("newmark", "dynamics", draw_newmark, (*_OF_STEPS, "newmark-parameters-swapped")),
    Family(
        "central-difference",
        "dynamics",
        draw_central_difference,
        (*_OF_STEPS, "start-step", "start-step-sign"),
    ),
)
