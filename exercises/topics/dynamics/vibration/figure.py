"""The figure of a vibrating system, and the plots of its modes and of its motion."""

import numpy as np

from exercises.drawing.chart import MOST_CURVES, chart, figures
from exercises.key import Key, key_of
from exercises.topics.dynamics.mass_matrix.figure import model_figure
from exercises.topics.dynamics.vibration.figure_masses import building_figure, chain_figure
from exercises.topics.dynamics.vibration.figure_model_modes import model_mode
from exercises.topics.dynamics.vibration.figure_modes import Mode, building_modes, modes_by_dof
from exercises.topics.structures.figures.scene import symbol
from exercises.wording import Text
from reference_solutions.algebra.dimensions import LENGTH
from reference_solutions.dynamics.vibration import Dynamics
from reference_solutions.structures.dofs import dof_named

_MOST_MODES = 4


def figure(problem: Dynamics, solved: bool = False) -> str | None:
    numbers = problem.sample_numbers()
    if problem.model:
        return model_figure(problem, problem.model, problem.system(numbers).dofs.labels if solved else ())
    if not problem.masses:
        return None
    return (building_figure if problem.arrangement == "building" else chain_figure)(problem, numbers)


def plots(problem: Dynamics) -> list[tuple[Text, str]]:
    """Symbols take the values of the key's first point, so their modes have no numbers, and no history."""
    key = key_of(problem)
    return _modes(problem, key) + (_histories(problem, key) if problem.method and not problem.symbols else [])


def _modes(problem: Dynamics, key: Key) -> list[tuple[Text, str]]:
    values, numeric = key.step_values[0], not problem.symbols
    modes = [
        Mode(shape, f"$ω$_{{{at + 1}}}" + f" = {figures(values['omega'][at])} rad/s" * numeric, numeric)
        for at, shape in enumerate(values["modes"].T[:_MOST_MODES])
    ]
    if problem.model:
        dofs = key.layout("modes").axes[0].labels
        return [
            (Text("diagram.dynamics.mode", number=number), model_mode(problem, problem.model, dofs, mode))
            for number, mode in enumerate(modes, start=1)
        ]
    if len(modes) == 1:
        return []
    # Floors without mass have no entry in a mode.
    whole_building = problem.arrangement == "building" and len(modes[0].shape) == len(problem.masses)
    names = [_dof_name(dof) for dof in key.layout("modes").axes[0].labels]
    return [
        (
            Text("diagram.dynamics.modes"),
            building_modes(modes) if whole_building else modes_by_dof(modes, names),
        )
    ]


def _dof_name(dof: str) -> str:
    component, node = dof_named(dof)
    return f"{symbol(component)}_{{{node}}}"


def _histories(problem: Dynamics, key: Key) -> list[tuple[Text, str]]:
    """Translations and rotations have a chart each, of the DOFs that move most, in the course's signs."""
    values, dofs = key.step_values[0], key.layout("modes").axes[0].labels
    senses = [problem.conventions.sign(dof_named(dof).sense) for dof in dofs]
    history = np.vstack([values["u_0"], values["u_steps"]]) * senses
    times, peaks = values["dt"] * np.arange(len(history)), np.abs(history).max(axis=0)
    length = problem.units.name(LENGTH) if problem.units else ""
    found = []
    for name, title in (("history", ("$u$", length)), ("rotations", ("$φ$", "rad"))):
        own = [at for at, dof in enumerate(dofs) if dof_named(dof).is_rotation == (name == "rotations")]
        if shown := sorted(sorted(own, key=lambda at: -peaks[at])[:MOST_CURVES]):
            caption = Text(f"diagram.dynamics.{name}")
            if len(shown) < len(own):
                caption = Text("diagram.dynamics.largest", caption=caption, count=len(shown))
            curves = {_dof_name(dofs[at]): history[:, at] for at in shown}
            found.append((caption, chart(times, curves, ("$t$", "s"), title)))
    return found
