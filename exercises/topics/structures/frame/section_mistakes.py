"""Mistakes on the way from a member's end forces to N, V and M inside it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from exercises.mistakes.mistake import Mistake, at_each_and_all
from reference_solutions.algebra.arrays import Array, vector
from reference_solutions.steps.chain import Chain
from reference_solutions.steps.replay import Edit
from reference_solutions.structures.force_lines import distributed_share, end_share, moment_share, point_share
from reference_solutions.structures.frame import Frame

_SIGN_CODES = {"N": "axial-force-sign", "V": "shear-sign", "M": "bending-moment-sign"}


def section_mistakes(problem: Frame, chain: Chain) -> Iterator[Mistake]:
    parts: dict[str, list[str]] = {}
    for cut in problem.cuts:
        parts.setdefault(cut.element, []).append(f"forces_{cut.id}")
    for element in problem.extremes:
        parts.setdefault(element, []).append(f"extremes_{element}")
    found: list[Mistake] = []
    singles: list[Mistake] = []
    for element, names in parts.items():
        found += _sign_mistakes(chain, element, names)
        for name in names if len(names) > 1 else ():
            singles += (replace(each, way=name) for each in _sign_mistakes(chain, element, [name]))
            singles += (
                _only_at(name, each)
                for each in _share_mistakes(chain, element, [name])
                if _is_at_cut(chain, name)
            )
        found += _share_mistakes(chain, element, names)
    found += (_ends_only(chain, element) for element in problem.extremes)
    yield from at_each_and_all(found)
    yield from singles


def _is_at_cut(chain: Chain, part: str) -> bool:
    return chain.steps[part].stem == "forces"


def _only_at(cut: str, mistake: Mistake) -> Mistake:
    edits = tuple(replace(edit, seen_by=cut) for edit in mistake.edits)
    return replace(mistake, edits=edits, way=f"{mistake.way} {cut}")


def _reversed_extremes(signs: Array, extremes: Array) -> Array:
    return np.sort(extremes * signs[:, None], axis=-1)


def _sign_mistakes(chain: Chain, element: str, names: list[str]) -> Iterator[Mistake]:
    labels = chain.steps[names[0]].layout.axes[0].labels
    ways = {label: _SIGN_CODES[label] for label in labels} | {"".join(labels): "cut-face-sign"}
    for flipped, code in ways.items():
        signs = np.array([-1 if label in flipped else 1 for label in labels])
        edits = [
            Edit(name, partial(np.multiply if _is_at_cut(chain, name) else _reversed_extremes, signs))
            for name in names
        ]
        yield Mistake(code, tuple(edits), elements=(element,))


def _with_moment_terms(factors: list[float], share: Array) -> Array:
    """Scales the terms in 1, x, x² and x³ of a share's M."""
    return share * np.array([[1, 1, 1, 1], [1, 1, 1, 1], factors])  # type: ignore[no-any-return]


def _share_mistakes(chain: Chain, element: str, names: list[str]) -> Iterator[Mistake]:
    used = frozenset().union(*map(chain.ancestors, names))

    def shares(*formulas: Callable[..., Array]) -> list[str]:
        return sorted(name for name in used if chain.steps[name].compute in formulas)

    def terms(*factors: float) -> Callable[[Array], Array]:
        return partial(_with_moment_terms, list(factors))

    loads = shares(distributed_share, point_share, moment_share)
    ways: list[tuple[str, str, list[str], Callable[[Array], Array]]] = [
        ("cut-load-omitted", "all", loads, np.zeros_like),
        *(("cut-load-omitted", load, [load], np.zeros_like) for load in loads if len(loads) > 1),
        ("cut-load-sign", "all", loads, np.negative),
        ("cut-load-sign", "moment", shares(distributed_share, point_share), terms(-1, -1, -1, -1)),
        ("cut-lever-arm", "whole stretch", shares(distributed_share), terms(1, 1, 2, 3)),
        ("cut-lever-arm", "triangle halved", shares(distributed_share), terms(1, 1, 1, 1.5)),
        ("cut-lever-arm", "triangle reversed", shares(distributed_share), terms(1, 1, 1, 2)),
        ("cut-lever-arm", "cut to node", shares(point_share), terms(0, 1, 1, 1)),
        ("cut-lever-arm", "load to node", shares(point_share), terms(-1, 0, 1, 1)),
        ("cut-end-moment", "reversed", shares(end_share), terms(-1, 1, 1, 1)),
        ("cut-end-moment", "omitted", shares(end_share), terms(0, 1, 1, 1)),
    ]
    for code, way, targets, change in ways:
        if targets:
            yield Mistake(code, tuple(Edit(name, change) for name in targets), elements=(element,), way=way)


def _moment_at_ends(extremes: Array, first: Array, last: Array) -> Array:
    """M from the first bound of the first piece, and the second bound of the last."""
    wrong = extremes.copy()
    wrong[..., -1, :] = np.sort(vector([first[..., 0, -1], last[..., 1, -1]]), axis=-1)
    return wrong


def _ends_only(chain: Chain, element: str) -> Mistake:
    pieces = chain.steps[f"candidates_{element}#"].needs
    edit = Edit(f"extremes_{element}", _moment_at_ends, (pieces[0], pieces[-1]))
    return Mistake("extreme-at-ends", (edit,), elements=(element,))
