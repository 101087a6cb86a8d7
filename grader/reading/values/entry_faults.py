"""Refusals that list the names of a part's entries."""

from collections.abc import Sequence

from grader.reading.answer import Unreadable, excerpt
from grader.reading.names.entries import dof_of, long_axis
from grader.reading.statements.statement import Entry
from grader.reading.values.target import Target

_MOST_SHOWN = 24


def unknown_entry(entry: Entry, target: Target) -> Unreadable:
    """Which DOFs are free and which are held is for the student to find, so the list names all."""
    name, axis = excerpt(entry.names[0]), long_axis(target.layout)
    if not axis:
        return Unreadable("unknown-place", line=entry.line, name=name)
    every = target.vocabulary.dofs() if axis.of == "free" or target.name == "reactions" else ()
    if set(axis.labels) < set(every):
        return Unreadable("unknown-dof", line=entry.line, name=name, names=_listed(every, target))
    return Unreadable("unknown-entry", line=entry.line, name=name, names=_listed(axis.labels, target))


def lacking(places: Sequence[int], line: int, target: Target) -> Unreadable:
    if axis := long_axis(target.layout):
        labels = [axis.labels[place] for place in places]
    else:
        width = target.layout.shape[1]
        labels = [f"({place // width + 1}, {place % width + 1})" for place in places]
    return Unreadable("lacking", line=line, names=_listed(labels, target))


def _listed(labels: Sequence[str], target: Target) -> str:
    names = [_name(label, target) for label in labels[:_MOST_SHOWN]]
    return ", ".join(names) + ", …" * (len(labels) > _MOST_SHOWN)


def _name(label: str, target: Target) -> str:
    """The reaction at v_3 is Ry_3, and the force in bar 2 is N_2."""
    if not (dof := dof_of(label)):
        axis = long_axis(target.layout)
        is_id = label.isdecimal() or (axis is not None and axis.of == "element")
        return f"{target.name}_{label}" if is_id and target.name else label
    pattern = next((each for row, each in target.patterns if row == dof.component), None)
    return pattern.format(f"_{dof.node}") if pattern and target.name != "u" else label
