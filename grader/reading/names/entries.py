"""The names by which courses call the entries of a part. The tables `entry` hold their patterns."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from grader.reading.names.spelling import counted, folded, paired
from grader.reading.words import entry_tables, table, words
from reference_solutions.steps.layout import Axis, Layout

# Each element with its two nodes, after which it may be called.
Ends = tuple[tuple[str, str, str], ...]
# Rows of a table `entry`: a component, a label or "any", each with a pattern.
Patterns = tuple[tuple[str, str], ...]

_DOF = re.compile(r"(u|v|phi)(')?(?:_(.+))?")


class Dof(NamedTuple):
    component: str
    node: str
    is_local: bool


def dof_of(label: str) -> Dof | None:
    match = _DOF.fullmatch(label)
    return Dof(match[1], match[3] or "", bool(match[2])) if match else None


def long_axis(layout: Layout) -> Axis | None:
    """The axis along which a vector, or a matrix of one row or column, runs."""
    longer = [axis for axis in layout.axes if len(axis) > 1] or list(layout.axes[:1])
    return longer[0] if len(longer) == 1 else None


def modes_axis(layout: Layout) -> Axis | None:
    """The columns of a matrix in which each column is a thing with a name of its own, as a mode is."""
    return layout.columns if [axis.of for axis in layout.axes] == ["free", ""] else None


@lru_cache(maxsize=256)
def patterns_of(stem: str, *own_names: str) -> Patterns:
    """Those that point to this part wherever they stand on a sheet."""
    listed = ((row, pattern) for row, patterns in table(f"entry.{stem}").items() for pattern in patterns)
    return *listed, *(("any", f"{name}{{}}") for name in (*own_names, *table("part").get(stem, ())))


@cache
def any_patterns() -> Patterns:
    """Those that serve under a part's name, where it is known which part is meant."""
    stems = dict.fromkeys([*entry_tables(), *table("part")])
    further = [("any", f"{word}{{}}") for word in ("", *sorted(words("thing")))] + [("u", "{}"), ("v", "{}")]
    return tuple(dict.fromkeys([*(each for stem in stems for each in patterns_of(stem, stem)), *further]))


def spellings(axis: Axis, patterns: Patterns, ends: Ends) -> Iterator[tuple[str, int]]:
    """Each name that the patterns give an entry, with the entry's place."""
    nodes = {element: (first + second, second + first) for element, first, second in ends}
    for place, label in enumerate(axis.labels):
        keys = _keys_by_row(label, axis, nodes)
        yield from ((pattern.format(key), place) for row, pattern in patterns for key in keys.get(row, ()))


def _keys_by_row(label: str, axis: Axis, nodes: Mapping[str, Sequence[str]]) -> dict[str, Sequence[str]]:
    """What fills the patterns of each row that applies to this label."""
    if dof := dof_of(label):
        return {dof.component: [dof.node]}
    keys = [label, *nodes.get(label, ())] if axis.of == "element" else _keys(label)
    return {label: keys, "any": keys, "chord": nodes.get(keys[0], ())}


def _keys(label: str) -> list[str]:
    """What tells an entry from the others: A_B of M_A_B, 2 of h2, and x or xx of xx."""
    if label == label[:1] * 2 and label.isalpha():
        return [label, label[0]]
    return [label.partition("_")[2] or re.sub(r"^\D+(?=\d)", "", label)]


@lru_cache(maxsize=256)
def places(axis: Axis, ends: Ends = ()) -> dict[str, int]:
    """Where each label, and each unmistakable other name, stands on `axis`."""
    found: dict[str, set[int]] = {}
    for name, place in spellings(axis, any_patterns(), ends):
        found.setdefault(folded(name), set()).add(place)
    clear = {name: min(each) for name, each in found.items() if len(each) == 1}
    if ends and axis.of == "element":  # An element's id goes before a pair of nodes.
        clear |= places(axis)
    return clear | label_places(axis)


@lru_cache(maxsize=256)
def label_places(axis: Axis) -> dict[str, int]:
    return {folded(label): place for place, label in enumerate(axis.labels)}


@lru_cache(maxsize=256)
def counting_stems(patterns: Patterns) -> frozenset[str]:
    """Those that a running number may follow."""
    return frozenset(folded(pattern.format("")) for row, pattern in patterns if row == "any")


def by_labels(name: str, layout: Layout) -> tuple[int, ...]:
    """The row and the column, from 1, of an entry such as `V_max`; empty for any other name."""
    down, across = (axis.labels if all(map(str.isalpha, axis.labels)) else () for axis in layout.axes)
    pairs = product(enumerate(down, 1), enumerate(across, 1))
    return next(((i, j) for (i, row), (j, column) in pairs if folded(name) == folded(row + column)), ())


def names_an_entry(name: str, layouts: Sequence[Layout], ends: Ends, part: str = "") -> bool:
    """Whether `name`, under the name of a part with these layouts, may be one of its entries."""
    stems = counting_stems(any_patterns()) | {folded(part)}
    is_label = any(name in axis.labels for axis in layouts[0].axes)
    if not layouts[0].axes or (len(name) == 1 and name.isascii() and name.islower() and not is_label):
        return False
    if not (axis := long_axis(layouts[0])):
        pair, count = paired(name), counted(name)
        lines = stems if modes_axis(layouts[0]) else words("thing")
        return bool(
            (pair and pair[0] in stems) or (count and count[0] in lines) or by_labels(name, layouts[0])
        )
    if folded(name) in label_places(axis) or ((count := counted(name)) and count[0] in stems):
        return True
    return any(folded(name) in places(axis, ends) for axis in map(long_axis, layouts) if axis)
