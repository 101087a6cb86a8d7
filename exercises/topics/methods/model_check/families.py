"""The generator of `model-check`: a sound model of another family, with one fault put in."""

from collections.abc import Callable
from copy import deepcopy

from exercises.generating.dice import Dice
from exercises.generating.family import Family
from exercises.generating.round_data import Tables, plain
from exercises.registry import family_named, validated_problem
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.errors import ModelError, ProblemError

_MODEL_KEYS = ("state", "section", "nodes", "elements", "supports", "springs", "loads")


def _node(model: Tables, name: object) -> Tables:
    nodes: list[Tables] = model["nodes"]
    return next(node for node in nodes if node["id"] == name)


def _new_node(model: Tables, x: float, y: float) -> int | str:
    last = model["nodes"][-1]["id"]
    name = max(node["id"] for node in model["nodes"]) + 1 if isinstance(last, int) else chr(ord(last) + 1)
    model["nodes"].append({"id": name, "x": plain(x), "y": plain(y)})
    return name


def _loose_node(dice: Dice, model: Tables) -> None:
    """A loaded node in the middle of a member or a side, which is not split there."""
    first, second = (_node(model, name) for name in dice.pick(model["elements"])["nodes"][:2])
    x, y = ((first.get(axis, 0) + second.get(axis, 0)) / 2 for axis in "xy")
    model["loads"].append({"node": _new_node(model, x, y), "Fy": -dice.pick((5, 10, 15, 20))})


def _twin_node(dice: Dice, model: Tables) -> None:
    """One element gets a node of its own in place of one that it shares."""
    element = dice.pick(model["elements"])
    at = dice.below(len(element["nodes"]))
    shared = _node(model, element["nodes"][at])
    element["nodes"][at] = _new_node(model, shared["x"], shared.get("y", 0))
    for load in (load for load in model["loads"] if "edge" in load and load["element"] == element["id"]):
        load["edge"] = [element["nodes"][at] if end == shared["id"] else end for end in load["edge"]]
    if model["kind"] != "plate":
        spare = max(each["id"] for each in model["elements"]) + 1
        model["elements"].append(element | {"id": spare, "nodes": [shared["id"], element["nodes"][at]]})
        model["elements"][-1].pop("hinges", None)


def _no_stiffness(dice: Dice, model: Tables) -> None:
    element = dice.pick(model["elements"])
    given = model.get("section", {}) | element
    element[dice.pick([key for key in ("A", "I", "EI", "t") if key in given])] = 0


def _released(dice: Dice, model: Tables) -> None:
    """Too few supports. Where one node then stays pinned, the model turns about it."""
    kept = dice.pick(model["supports"])
    model["supports"] = [{"node": kept["node"], "fix": ["u", "v"]}]
    model.pop("springs", None)


def _clockwise(dice: Dice, model: Tables) -> None:
    element = dice.pick(model["elements"])
    element["nodes"] = element["nodes"][::-1]
    element.pop("extra", None)


_Spoil = Callable[[Dice, Tables], None]
_STRUCTURAL: dict[str, _Spoil] = {
    "unconnected-node": _loose_node,
    "missing-stiffness": _no_stiffness,
    "mechanism": _released,
}
_LEVELS: dict[int, tuple[str, int, dict[str, _Spoil]]] = {
    1: ("truss", 2, _STRUCTURAL | {"zero-length": _twin_node}),
    2: ("frame", 2, _STRUCTURAL | {"zero-length": _twin_node}),
    3: ("plate", 3, _STRUCTURAL | {"unshared-nodes": _twin_node, "inverted-element": _clockwise}),
}


def draw(dice: Dice, level: int) -> Tables | None:
    source, source_level, spoils = _LEVELS[level]
    code = dice.pick(list(spoils))
    for _ in range(20):
        if (drawn := family_named(source).draw(dice, source_level)) is None:
            continue
        model = {"kind": source} | deepcopy({key: drawn[key] for key in _MODEL_KEYS if key in drawn})
        if _fault(model) is None:
            spoils[code](dice, model)
            if _fault(model) == code:
                return {"units": drawn["units"], "model": model}
    return None


def _fault(model: Tables) -> str | None:
    try:
        validated_problem(model).check_model(Arithmetic())
    except ProblemError as error:
        return error.code if isinstance(error, ModelError) else ""
    return None


FAMILIES = (Family("model-check", "model-check", draw, ("wrong-fault",)),)
