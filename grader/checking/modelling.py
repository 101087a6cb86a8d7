"""Marks a student on the model that they chose: their own DOF order, or the other element for a pinned end."""

import re
from dataclasses import dataclass
from functools import cached_property

from exercises.key import Key
from grader.checking.comparing import forms_of, wrong_entries
from grader.checking.marking import marked
from grader.checking.scoring import credit_of, points_of
from grader.checking.unpadding import unpadded
from grader.checking.verdict import Cause, Verdict
from grader.reading.answer import Answer, Unreadable
from grader.reading.names.parts import DOFS, layouts_of
from grader.reading.names.spelling import folded
from grader.reading.sheets import Sheet
from grader.reading.statements.statement import Writing

_MOST_OTHER_MODELS = 2


@dataclass
class ReadSheet:
    """A sheet as read for the model of `key`, whose shapes decide between readings."""

    key: Key
    answers: dict[str, Answer]
    unreadable: dict[str, Verdict]

    @cached_property
    def verdicts(self) -> dict[str, Verdict]:
        return (
            {name: Verdict("missing") for name in self.key.ask}
            | self.unreadable
            | marked(self.key, self.answers)
        )

    @property
    def score(self) -> float:
        points = {name: points_of(self.key, name) for name in self.key.ask}
        rule = self.key.problem.partial_credit
        earned = sum(worth * credit_of(self.verdicts[name], rule) for name, worth in points.items())
        return earned / sum(points.values())

    @cached_property
    def agreement(self) -> float:
        """How much the sheet looks like this model: a quick measure, with no diagnosis."""
        return sum(
            2 - float(wrong_entries(self.key, form, answer).mean())
            for name, answer in self.answers.items()
            for form in forms_of(self.key, name, answer)[:1]
        )

    @property
    def faults(self) -> tuple[int, int]:
        """The parts that lose credit, and those of them whose cause is not known."""
        lost = [verdict for verdict in self.verdicts.values() if verdict.status in ("wrong", "unreadable")]
        return len(lost), sum(verdict.status != "wrong" or not verdict.is_known for verdict in lost)


def read_sheet(key: Key, sheet: Sheet) -> ReadSheet:
    read = ReadSheet(key, {}, {})
    for name in sheet.parts:
        if name in key.chain.parts and 0 not in (key.shape(name) or ()):
            try:
                read.answers[name] = unpadded(key, name, sheet.read(name, layouts_of(key, name)))
            except Unreadable as fault:
                code = "ambiguous" if fault.cause == "ambiguous" else "unreadable"
                read.unreadable[name] = Verdict("unreadable", [(Cause(code, sheet.explained(fault)),)])
    return read


def marked_on_own_model(key: Key, sheet: Sheet) -> ReadSheet:
    if DOFS in sheet.parts and (declared := _declared_model(key, sheet)):
        return read_sheet(declared, sheet)
    usual = read_sheet(key, sheet)
    if not usual.faults[0]:
        return usual
    others = (read_sheet(model, sheet) for model in key.other_models)
    closer = sorted(
        (each for each in others if each.agreement > usual.agreement), key=lambda each: -each.agreement
    )
    best = min([usual, *closer[:_MOST_OTHER_MODELS]], key=lambda each: each.faults)
    if best is usual:
        return usual
    sheet.note("other_model")
    return _with_elements_as_set(best, usual)


def _with_elements_as_set(own: ReadSheet, usual: ReadSheet) -> ReadSheet:
    """An element's part may be that of the element as it was set, if no later part goes on from it."""
    not_right = [
        name for name, verdict in own.verdicts.items() if verdict.status not in ("correct", "missing")
    ]
    as_set = [
        name
        for name in not_right
        if own.key.chain.steps[name].element and usual.verdicts[name].status == "correct"
    ]
    if as_set == not_right:
        own.verdicts.update({name: usual.verdicts[name] for name in as_set})
    return own


def _declared_model(key: Key, sheet: Sheet) -> Key | None:
    """The model with the free DOFs that the sheet lists. Where these are wrong, at least their order counts."""
    given = str(written) if isinstance(written := sheet.parts[DOFS], Writing) else written
    text = (
        " ".join(item for item in given if isinstance(item, str))
        if isinstance(given, list | tuple)
        else given
    )
    words = (
        re.findall(r"[^\s,;'\"\[\]()$&]+", re.sub(r"[#%].*", "", text[:5000]))
        if isinstance(text, str)
        else []
    )
    names = tuple(name for word in words if (name := folded(word)) and name != "t")
    free = {folded(label): label for label in key.free_dofs}
    if names == tuple(free):
        return key
    if key.problem.with_own_dofs(tuple(free)) is None:
        sheet.note("dofs_prescribed")
        return None
    for model in (key, *key.other_models):
        if own := key.sibling(model.problem.with_own_dofs(names)):
            return own
    sheet.note("dofs_wrong")
    known = [name for name in dict.fromkeys(names) if name in free]
    if known == [name for name in free if name in known]:
        return None
    return key.sibling(key.problem.with_own_dofs((*known, *(name for name in free if name not in known))))
