"""Puts verdicts into points and words, at one of the three feedback levels."""

from collections.abc import Iterator

import numpy as np

from exercises.key import Key
from exercises.wording import Text
from grader.checking.comparing import forms_of
from grader.checking.verdict import DESCRIPTIONS, Cause, Verdict
from grader.reading.answer import Answer
from grader.results import Feedback, Finding, PartResult, PartSolution
from grader.results.solving import course_name, entry_numbers, labelled
from reference_solutions.schema.problem import PartialCredit


def credit_of(verdict: Verdict, rule: PartialCredit) -> float:
    if verdict.status != "wrong":
        return float(verdict.status in ("correct", "follow-through"))
    return round(max(rule.named * verdict.is_known, rule.entries * verdict.right_share), 4)


def points_of(key: Key, name: str) -> float:
    return float(key.problem.points.get(name, 1)) if name in key.ask else 0.0


def part_result(
    key: Key,
    name: str,
    verdict: Verdict,
    answer: Answer | None,
    feedback: Feedback,
    language: str,
    expected: PartSolution | None,
) -> PartResult:
    told = feedback != "verdict" or verdict.status == "unreadable"
    shape = answer.shape if answer else ()
    wrong = entry_numbers(np.flatnonzero(verdict.wrong), shape) if told and verdict.wrong is not None else []
    return PartResult.model_construct(
        status=verdict.status,
        credit=credit_of(verdict, key.problem.partial_credit),
        points=points_of(key, name),
        name=course_name(key, name),
        findings=list(_findings(verdict, shape, wrong, language)) if told else [],
        reading=answer.reading if answer else None,
        expected=expected,
        given=_as_given(key, name, answer) if answer and wrong else None,
        wrong_entries=wrong,
    )


def _as_given(key: Key, name: str, answer: Answer) -> PartSolution | None:
    """The student's answer under the labels of its part."""
    forms = forms_of(key, name, answer)
    if not forms:
        return None
    if answer.written:
        return labelled(key, forms[0], "", None, np.reshape(answer.written, answer.shape).tolist())
    return labelled(key, forms[0], "", answer.values[0].reshape(answer.shape).tolist(), None)


def _findings(
    verdict: Verdict, shape: tuple[int, ...], wrong: list[list[int]], language: str
) -> Iterator[Finding]:
    said: set[str] = set()
    for rank, causes in enumerate(verdict.explanations, start=1):
        for cause in causes:
            message = _framed(verdict, rank, cause, is_first=cause is causes[0])(language)
            if cause.text(language) not in said:
                yield Finding.model_construct(
                    code=cause.code,
                    message=message,
                    rank=rank,
                    element=cause.elements[0] if len(cause.elements) == 1 else None,
                    elements=list(cause.elements) if len(cause.elements) > 1 else None,
                    dof=cause.dofs[0] if len(cause.dofs) == 1 else None,
                    node=cause.node,
                    datum=cause.datum,
                    step=cause.step,
                    entries=(entry_numbers(cause.entries, shape) if cause.entries else wrong) or None,
                )
            said.add(cause.text(language))


def _framed(verdict: Verdict, rank: int, cause: Cause, is_first: bool) -> Text:
    """Where several explanations fit, none is stated as a fact. That an entry is wrong is one all the same."""
    if verdict.status == "follow-through":
        return Text("finding.frame.again", message=cause.text)
    is_claim = cause.code not in DESCRIPTIONS or bool(cause.step or cause.elements)
    if not (is_first and len(verdict.explanations) > 1 and (is_claim or rank > 1)):
        return cause.text
    return Text("finding.frame.likeliest" if rank == 1 else "finding.frame.alternative", message=cause.text)
