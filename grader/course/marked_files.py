"""Marks the files that one student handed in, wherever they were handed in."""

from collections.abc import Mapping
from dataclasses import dataclass

from exercises.key import Key
from exercises.presenting import statement_of
from exercises.wording import Text, say
from grader.course.assignment import Plan
from grader.course.issued import Folder
from grader.course.lms.submissions import SubmittedFile
from grader.course.offers import Offer, Outcome
from grader.course.overrides import Override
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
    chosen, outcomes = sorted_files(submission.files, keys)
    problems = []
    for exercise in plan.exercises:
        key, offer = keys[exercise.id], chosen.get(exercise.id)
        is_unread = not (offer and offer.is_read) and any(
            exercise.id in outcome.unread for outcome in outcomes
        )
        result = offer.sheet.result(feedback, plan.language) if offer and not offer.sheet.is_unsafe else None
        record = problem_record(exercise, key, result, submission.overrides.get(exercise.id))
        record.unread = is_unread and not record.overridden
        if offer:
            record.file, record.digest = offer.outcome.file.shown, offer.outcome.digest
        title = say(statement_of(key).title, plan.language)
        notes = [note(plan.language) for note in _notes(record, offer)]
        task = MarkedTask(exercise.id, title, record.points, record.earned, result, notes, record.unread)
        problems.append(MarkedProblem(key, offer, record, task))
    return problems, outcomes


def ungraded_files(outcomes: list[Outcome]) -> list[Text]:
    return [Text("course.file", file=each.file.name, cause=each.causes) for each in outcomes if each.causes]


def _notes(record: ProblemRecord, offer: Offer | None) -> list[Text]:
    notes = [Text("course.unread")] if record.unread else [] if offer else [Text("course.not_handed_in")]
    if offer and offer.guessed:
        notes.append(Text("course.guessed", file=offer.outcome.file.name))
    if record.overridden:
        notes.append(
            Text("course.overridden_for" if record.reason else "course.overridden", reason=record.reason)
        )
    return notes
