"""The same structures built and solved by CALFEM and PyNite, to time against."""

from typing import Any

import calfem.core as calfem
import numpy as np
from Pynite import FEModel3D

Tables = dict[str, Any]


def with_calfem(tables: Tables) -> Any:
    """The displacements of a truss or a frame with nodal loads and one section."""
    components = ("u", "v") if tables["kind"] == "truss" else ("u", "v", "phi")
    nodes, section = {node["id"]: node for node in tables["nodes"]}, tables["section"]
    dofs = {name: len(components) * at + np.arange(1, len(components) + 1) for at, name in enumerate(nodes)}
    size = len(components) * len(nodes)
    K, F = np.zeros((size, size)), np.zeros((size, 1))
    stiffness = calfem.bar2e if tables["kind"] == "truss" else calfem.beam2e
    for element in tables["elements"]:
        x, y = ([nodes[name][axis] for name in element["nodes"]] for axis in "xy")
        k = stiffness(x, y, [section[key] for key in "EAI"[: len(components)]])
        calfem.assem(np.concatenate([dofs[name] for name in element["nodes"]]), K, k)
    for load in tables["loads"]:
        F[dofs[load["node"]][:2] - 1, 0] += load["Fx"], load["Fy"]
    held = [dofs[each["node"]][components.index(name)] for each in tables["supports"] for name in each["fix"]]
    return calfem.solveq(K, F, np.array(held))[0]


def with_pynite(tables: Tables) -> Any:
    """The solved model of a truss with one section."""
    model, section = FEModel3D(), tables["section"]
    model.add_material("material", section["E"], 1, 0.3, 0)
    model.add_section("section", section["A"], 1, 1, 1)
    fixed = {each["node"]: each["fix"] for each in tables["supports"]}
    for node in tables["nodes"]:
        model.add_node(name := str(node["id"]), node["x"], node["y"], 0)
        fix = fixed.get(node["id"], ())
        model.def_support(name, "u" in fix, "v" in fix, True, True, True, True)
    for element in tables["elements"]:
        model.add_member(name := str(element["id"]), *map(str, element["nodes"]), "material", "section")
        model.def_releases(name, Rzi=True, Rzj=True)
    for load in tables["loads"]:
        model.add_node_load(str(load["node"]), "FX", load["Fx"])
        model.add_node_load(str(load["node"]), "FY", load["Fy"])
    model.analyze_linear()
    return model
