"""A simulated student of trusses, who shares no mechanics and no mistakes with the checker."""

import math
import random
from collections.abc import Collection
from functools import partial
from typing import Any

import numpy as np

from benchmarks.by_hand import eliminate, rounded
from reference_solutions.algebra.arrays import Array

# A mistake is a code and the element or DOF at which it is made.
Planted = tuple[str, str]
Tables = dict[str, Any]

ANGLE_MISTAKES = ("rotation-sign", "sin-cos-swapped", "degrees-as-radians", "not-rotated", "wrong-length")


def random_truss(dice: random.Random) -> Tables:
    """An unscreened truss: four or five nodes anywhere on a grid, each tied to the two or three before it."""
    places = dice.sample([(x, y) for x in range(7) for y in range(5)], dice.choice((4, 5)))
    bars = [(i, j) for j in range(2, len(places)) for i in dice.sample(range(j), 3 if j == 3 else 2)]
    loaded = dice.sample(range(3, len(places) + 1), 2)
    return {
        "kind": "truss",
        "units": {"force": "kN", "length": "m"},
        "section": {"E": 2.1e8},
        "nodes": [{"id": n, "x": x, "y": y} for n, (x, y) in enumerate(places, start=1)],
        "elements": [
            {"id": e, "nodes": [i + 1, j + 1], "A": dice.randint(10, 40) / 1e4}
            for e, (i, j) in enumerate(bars, start=1)
        ],
        "supports": [{"node": 1, "fix": ["u", "v"]}, {"node": 2, "fix": ["u", "v"]}],
        "loads": [{"node": node, "Fx": dice.randint(-50, 50), "Fy": -dice.randint(5, 50)} for node in loaded],
    }


def possible_mistakes(tables: Tables) -> list[Planted]:
    place = {node["id"]: (node["x"], node["y"]) for node in tables["nodes"]}
    found: list[Planted] = []
    for element in tables["elements"]:
        (x1, y1), (x2, y2) = (place[node] for node in element["nodes"])
        codes = ("element-omitted", "element-doubled", *(ANGLE_MISTAKES if x1 != x2 and y1 != y2 else ()))
        found += [(code, str(element["id"])) for code in codes]
    for load in tables["loads"]:
        found += [
            ("load-sign", f"{c}_{load['node']}") for c, key in (("u", "Fx"), ("v", "Fy")) if load.get(key)
        ]
    held = {f"{c}_{support['node']}" for support in tables["supports"] for c in support["fix"]}
    for dof in (f"{c}_{node}" for node in place for c in "uv"):
        found.append(("extra-dof" if dof in held else "missed-dof", dof))
    return found


def worked_truss(
    tables: Tables, planted: Collection[Planted] = (), eliminates: bool = False, figures: int = 3
) -> dict[str, Array]:
    """Every step to `figures`. Parts after a system without a solution are left out."""
    written = partial(rounded, figures=figures)
    solve = partial(eliminate, figures=figures) if eliminates else np.linalg.solve
    place = {node["id"]: (node["x"], node["y"]) for node in tables["nodes"]}
    dofs = [f"{c}_{node}" for node in place for c in "uv"]
    turn = {support["node"]: math.radians(support.get("angle", 0)) for support in tables["supports"]}
    K, F, u = np.zeros((len(dofs), len(dofs))), np.zeros(len(dofs)), np.zeros(len(dofs))
    sheet, rows = {}, []
    for element in tables["elements"]:
        made = {code for code, where in planted if where == str(element["id"])}
        (x1, y1), (x2, y2) = (place[node] for node in element["nodes"])
        length, c, s = _geometry(x2 - x1, y2 - y1, made, figures)
        stiffness = written(tables["section"]["E"] * element["A"] / length)
        ends = [written(_turned(c, s, turn.get(node, 0))) for node in element["nodes"]]
        row = np.concatenate([-ends[0], ends[1]])
        sheet[f"k_glob_{element['id']}"] = k = written(stiffness * np.outer(row, row))
        at = [dofs.index(f"{c}_{node}") for node in element["nodes"] for c in "uv"]
        K[np.ix_(at, at)] += k * (0 if "element-omitted" in made else 2 if "element-doubled" in made else 1)
        rows.append((at, written(stiffness * row), element["A"]))
    for load in tables["loads"]:
        node = load["node"]
        Fx, Fy = (
            load.get(key, 0) * (-1) ** (("load-sign", f"{c}_{node}") in planted)
            for c, key in (("u", "Fx"), ("v", "Fy"))
        )
        F[dofs.index(f"u_{node}") :][:2] += _turned(Fx, Fy, turn.get(node, 0))
    held = sorted(
        dofs.index(f"{c}_{support['node']}") for support in tables["supports"] for c in support["fix"]
    )
    for support in tables["supports"]:
        u[dofs.index(f"v_{support['node']}")] = support.get("settle", {}).get("v", 0)
    free = [
        at
        for at, dof in enumerate(dofs)
        if (at in held) == (("extra-dof", dof) in planted or ("missed-dof", dof) in planted)
    ]
    K, u[free] = written(K), 0
    sheet["K_sys"], sheet["F_sys"] = K[np.ix_(free, free)], written((F - K @ u)[free])
    if not free or np.linalg.cond(sheet["K_sys"]) > 1e9:
        return sheet
    with np.errstate(all="ignore"):
        u[free] = sheet["u"] = written(solve(sheet["K_sys"], sheet["F_sys"]))
        sheet["reactions"] = written((K @ u - F)[held])
        sheet["N"] = written(np.array([S @ u[at] for at, S, _ in rows]))
        sheet["stress"] = written(sheet["N"] / [area for _, _, area in rows])
    return {name: value for name, value in sheet.items() if np.isfinite(value).all()}


def _geometry(dx: float, dy: float, made: set[str], figures: int) -> tuple[float, float, float]:
    length = float(rounded(math.hypot(dx, dy), figures))
    c, s = dx / length, dy / length
    if "degrees-as-radians" in made:
        c, s = math.cos(math.degrees(math.atan2(dy, dx))), math.sin(math.degrees(math.atan2(dy, dx)))
    if "rotation-sign" in made:
        s = -s
    if "sin-cos-swapped" in made:
        c, s = s, c
    if "not-rotated" in made:
        c, s = 1, 0
    return (
        abs(dx) if "wrong-length" in made else length,
        float(rounded(c, figures)),
        float(rounded(s, figures)),
    )


def _turned(x: float, y: float, angle: float) -> Array:
    return np.array([x * math.cos(angle) + y * math.sin(angle), y * math.cos(angle) - x * math.sin(angle)])
