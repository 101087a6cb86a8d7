"""Shows how each part is read, at no cost.

The reader lets a part's size choose among readings, so its answers would tell the size. Here it is given a
stand-in, which has the part's kind and units but a size that fits nothing, and the student's own labels.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import cycle, islice

import numpy as np

from exercises.wording import Text
from grader.checking.sheet_check import OpenSheet
from grader.reading.answer import Answer, Unreadable
from grader.reading.names.parts import DOFS, layouts_of
from grader.reading.part import read_part
from grader.reading.statements.statement import Writing
from grader.reading.vocabulary import Vocabulary
from grader.results import PartSolution
from grader.service.students.form import Form
from reference_solutions.algebra.dimensions import NUMBER
from reference_solutions.steps.layout import Axis, Layout

# By the number of axes. They draw the reading with the most entries, and that with the fewest.
_LARGE, _SMALL = ((), (53,), (13, 17)), ((), (1,), (1, 1))
_LABEL = re.compile(r"(?:^|[\[,;])[ \t]*+([^\W\d]{1,8}+(?:_\w{1,8}|\d{1,4}))[=:\t ]", re.MULTILINE)


@dataclass(frozen=True)
class Reading:
    """Without a `value`, the text is readable but can be shown only as it was typed. `other` is a second reading."""

    value: PartSolution | None
    remark: Text | None = None
    other: PartSolution | None = None


def readings_of(form: Form) -> dict[str, Reading]:
    """By part. What cannot be read goes into the form's errors."""
    opened = OpenSheet.of(form.key, form.answers())
    form.notes += [note(form.language) for note in opened.sheet.notes]
    readings = {}
    for part, given in opened.sheet.parts.items():
        if part != DOFS and part not in form.errors and 0 not in form.key.layout(part).shape:
            layouts = layouts_of(form.key, part)
            try:
                readings[part] = _reading(given, layouts, opened.sheet.vocabulary, part)
            except Unreadable as fault:
                form.refuse(part, opened.sheet.explained(fault)(form.language))
    return readings


def _reading(given: object, layouts: list[Layout], vocabulary: Vocabulary, part: str) -> Reading:
    layout, labels = layouts[0], _own_labels(given, vocabulary)
    if layout.words:
        read_part(given, layouts, vocabulary)
        return Reading(None)
    try:
        answer = read_part(given, [_stand_in(layout, labels)], vocabulary)
    except Unreadable:
        read_part(given, layouts, vocabulary, part)  # An error is shown only if handing in would show it too.
        return Reading(None)
    rows = labels if answer.shape == (len(labels),) else None
    if len(layout.groups) > 1 and (unit := _trailing_unit(given, layout, labels, vocabulary)):
        return Reading(_shown(answer, rows), Text("web.preview.unit", unit=unit))
    with suppress(Unreadable):
        short = read_part(given, [_stand_in(layout, labels, _SMALL)], vocabulary)
        if short.values.size != answer.values.size:
            return Reading(_shown(short, None), Text("web.preview.either"), _shown(answer, rows))
    is_doubtful = answer.reading and answer.written
    return Reading(_shown(answer, rows), Text("web.preview.doubtful") if is_doubtful else None)


def _own_labels(given: object, vocabulary: Vocabulary) -> list[str]:
    if isinstance(given, Writing) and given.entries:
        return list(dict.fromkeys(name for entry in given.entries for name in entry.names))
    found = list(given) if isinstance(given, dict) else _LABEL.findall(str(given))
    labels = [label for label in dict.fromkeys(found) if label not in vocabulary.names]
    return labels if len(labels) > 1 else []  # A single one is the part's own name.


def _stand_in(layout: Layout, labels: list[str], sizes: tuple[tuple[int, ...], ...] = _LARGE) -> Layout:
    axes = []
    for axis, size in zip(layout.axes, sizes[len(layout.axes)], strict=True):
        is_named = labels and len(layout.axes) == 1
        named = tuple(labels) if is_named else (*labels, *(f"({number})" for number in range(size)))
        dimensions = sorted(set(axis.dimensions), key=repr)
        axes.append(Axis(named, tuple(islice(cycle(dimensions), len(named))), axis.of))
    rows, columns = [*axes, None, None][:2]
    return replace(layout, rows=rows, columns=columns, undetermined=())


def _trailing_unit(given: object, layout: Layout, labels: list[str], vocabulary: Vocabulary) -> str | None:
    """Which entries it converts depends on the labels, so it is named and not applied."""
    bare = [axis and Axis.alike(axis.labels) for axis in (layout.rows, layout.columns)]
    unitless = replace(layout, rows=bare[0], columns=bare[1], dimension=NUMBER)
    try:
        read_part(given, [_stand_in(unitless, labels)], vocabulary)
    except Unreadable as fault:
        return fault.text.arguments.get("unit")
    return None


def _shown(answer: Answer, rows: list[str] | None) -> PartSolution:
    exact = np.reshape(answer.written, answer.shape).tolist() if answer.written else None
    value = answer.values[0].reshape(answer.shape).tolist()
    return PartSolution.model_construct(value=value, exact=exact, rows=rows, title="")
