"""Entries given by name, such as `u_3 = 0.2`, and tables pasted with their labels."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from grader.reading.answer import Unreadable, excerpt
from reference_solutions.steps.layout import Axis, Layout

_NAMED = re.compile(r"(?<![\w.)])([^\W\d]\w*+(?:[(\[]\w+[)\]])?|(?<![^\n,; \[])\d++(?= *:))\s*+(?::=|=|:|->)")


_LISTED = re.compile(r"\[([^\[\]=]++)\](?:'|\^T)? *= *\[([^\[\]=]++)\]([^\[\]=]*)")


@lru_cache(maxsize=1024)
def folded(name: str) -> str:
    """A name without the letter case and the marks in which spellings differ."""
    name = re.sub(r"\\(?:math\w+|text|boldsymbol|bm|vec|underline)|[\W_]", "", name[:100].lower())
    return re.sub(r"^(?:varphi|theta|[φϕθ])", "phi", name)


def _aliases(label: str, of: str) -> Iterator[str]:
    if of == "element":
        yield from (
            prefix + label
            for prefix in ("n", "s", "f", "e", "sigma", "σ", "stress", "bar", "element", "member", "stab")
        )
    elif of in ("free", "dof"):
        component, _, node = label.partition("_")
        yield from (prefix + label for prefix in "rf")
        if axis := {"u": "x", "v": "y"}.get(component):
            yield from (name for p in ("r", "f", "u", "d", "") for name in (p + axis + node, p + node + axis))
        yield {"u": "h", "phi": "m"}.get(component, component) + node


@lru_cache(maxsize=256)
def positions(axis: Axis) -> dict[str, int]:
    """Where each label, and each unmistakable other spelling of it, stands on `axis`."""
    found: dict[str, set[int]] = {}
    for at, label in enumerate(axis.labels):
        for alias in _aliases(label, axis.of):
            found.setdefault(folded(alias), set()).add(at)
    clear = {alias: min(places) for alias, places in found.items() if len(places) == 1}
    return clear | {folded(label): at for at, label in enumerate(axis.labels)}


def long_axis(layout: Layout) -> Axis | None:
    """The axis along which a vector, or a matrix of one row or column, runs."""
    longer = [axis for axis in layout.axes if len(axis) > 1] or list(layout.axes[:1])
    return longer[0] if len(longer) == 1 else None


def in_order(text: str, layouts: Sequence[Layout]) -> str | None:
    """Entries given by name as a column in the part's order, or None if `text` names no entry."""
    text, after = _bare_pairs(text)
    head, *rest = _NAMED.split(text)
    axes = [axis for layout in layouts if (axis := long_axis(layout))]
    names = rest[::2]
    if head.strip() or not any(folded(name) in positions(axis) for name in names for axis in axes):
        if len(names) > 1 and not head.strip() and re.search(r"[,;]\s*$", rest[1]):
            raise Unreadable("unknown-entry", name=excerpt(names[0]))
        return None
    values = [value.rpartition("=")[2].strip(" \t\n,;") for value in rest[1::2]]
    for index in reversed(range(len(values) - 1)):
        values[index] = values[index] or values[index + 1]  # N_1 = N_3 = 5
    given = list(zip(names, values, strict=True))
    # Held DOFs that are listed as zero say nothing new.
    needed = [
        (name, value) for name, value in given if not _only_elsewhere(name, axes) or re.search("[1-9]", value)
    ]
    axis = max(axes, key=lambda axis: sum(folded(name) in positions(axis) for name, _ in needed))
    column: dict[int, str] = {}
    for name, value in needed:
        if (at := positions(axis).get(folded(name))) is None:
            raise Unreadable("unknown-entry", name=excerpt(name))
        if not value or column.setdefault(at, value) != value:
            raise Unreadable("entry-twice" if value else "entry-empty", name=excerpt(name))
    if axis is not axes[0] and len(column) < len(axis):
        free = set(map(folded, axes[0].labels))
        column = {at: "0" for at, label in enumerate(axis.labels) if folded(label) not in free} | column
    return f"[{'; '.join(column[at] for at in sorted(column))}]{after}"


def _bare_pairs(text: str) -> tuple[str, str]:
    """The `name = value` pairs without the brackets around them, and what follows the brackets."""
    text = re.sub(r"(?i)\b(bar|element|member|stab) (?=\w+ *[:=])", r"\1", text)
    if listed := _LISTED.fullmatch(text):  # [u_2, u_1] = [0.2, 0.1]
        names = re.findall(r"[^\s,;]+", listed[1])
        for separator in (r"\s*[;\n]\s*", r",\s+", r"[\s,]+"):
            if len(values := re.split(separator, listed[2].strip())) == len(names) > 1:
                return "; ".join(map("=".join, zip(names, values, strict=True))), listed[3]
        if len(names) > 1 and all(name[0].isalpha() for name in names):
            raise Unreadable("entry-empty", name=excerpt(listed[1]))
    if text.startswith("[") and "]" in text and text.find("]") > text.rfind("="):
        inner, _, after = text.rpartition("]")
        return inner.strip("[]"), after
    return text, ""


def _only_elsewhere(name: str, axes: list[Axis]) -> bool:
    return folded(name) not in positions(axes[0]) and any(folded(name) in positions(axis) for axis in axes)
