"""Marks the files that one student handed in, wherever they were handed in."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from exercises.key import Key
from exercises.presenting import statement_of
from exercises.wording import Text, say
from grader.course.assignment import Exercise, Plan
from grader.course.issued import SHEET, Folder
from grader.course.lms.submissions import SubmittedFile
from grader.course.offers import Offer, Outcome
from grader.course.overrides import TOTAL, Override
from grader.course.recording import problem_record
from grader.course.records import ProblemRecord
from grader.course.sorting import sorted_files
from grader.course.student import Student
from grader.documents.contents import MarkedTask
from grader.results import Feedback


@dataclass(frozen=True)
class Submission:
    student: Student
    files: list[SubmittedFile]
    overrides: Mapping[str, Override]


@dataclass(frozen=True)
class MarkedProblem:
    """`offer` holds the answers that were graded. `record` is for the instructor, and `task` for the student."""

    key: Key
    offer: Offer | None
    record: ProblemRecord
    task: MarkedTask


def marked_files(
    folder: Folder, plan: Plan, submission: Submission, feedback: Feedback
) -> tuple[list[MarkedProblem], list[Outcome]]:
    """Every problem of the plan, and what became of each file."""
    keys = {each.id: folder.key(submission.student, each.id) for each in plan.exercises}
    chosen, outcomes = sorted_files(submission.files, keys, _handout(folder, submission.student))
    problems = []
    for exercise in plan.exercises:
        key, offer = keys[exercise.id], chosen.get(exercise.id)
        result = offer.sheet.result(feedback, plan.language) if offer and not offer.sheet.is_unsafe else None
        record = problem_record(exercise, key, result, submission.overrides.get(exercise.id))
        record.unread = not record.overridden and _is_unread(exercise, offer, outcomes)
        if offer:
            record.file, record.digest = offer.outcome.file.shown, offer.outcome.digest
        title = say(statement_of(key).title, plan.language)
        notes = [note(plan.language) for note in _notes(record, offer, TOTAL in submission.overrides)]
        task = MarkedTask(exercise.id, title, record.points, record.earned, result, notes)
        problems.append(MarkedProblem(key, offer, record, task))
    return problems, outcomes


def _handout(folder: Folder, student: Student) -> bytes:
    path = folder.handouts(student) / SHEET
    return path.read_bytes() if path.is_file() else b""


def _is_unread(exercise: Exercise, offer: Offer | None, outcomes: list[Outcome]) -> bool:
    """Whether all that was handed in for it needs a person."""
    return not (offer and offer.is_read) and any(exercise.id in outcome.unread for outcome in outcomes)


def ungraded_files(outcomes: list[Outcome]) -> list[Text]:
    return [Text("course.file", file=each.file.name, cause=each.causes) for each in outcomes if each.causes]


def _notes(record: ProblemRecord, offer: Offer | None, is_total_set: bool) -> Iterator[Text]:
    if record.unread:
        yield Text("course.read_by_hand" if is_total_set else "course.unread")
    elif not offer and not record.overridden:
        yield Text("course.not_handed_in")
    if offer and offer.guessed:
        yield Text("course.guessed", file=offer.outcome.file.name)
    if record.overridden:
        yield Text("course.overridden_for" if record.reason else "course.overridden", reason=record.reason)
