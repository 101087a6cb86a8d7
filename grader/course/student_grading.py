"""Grades one student's files, and writes their feedback."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from exercises.key import Key
from exercises.statement import part_title, statement_of
from exercises.wording import Text, say
from grader.course.assignment import Exercise, Plan
from grader.course.issued import Folder
from grader.course.lms.submissions import SubmittedFile
from grader.course.overrides import Override
from grader.course.records import FileRecord, PartRecord, ProblemRecord, StudentRecord
from grader.course.resemblance import Numbers, numbers_of
from grader.course.rules import GRADING_KEYS, stems_of
from grader.course.sorting import Offer, Outcome, sorted_files
from grader.course.student import Student
from grader.documents.contents import Heading, MarkedTask
from grader.documents.pages import feedback_page
from grader.files import write_whole
from grader.results import CheckResult, Feedback


@dataclass(frozen=True)
class Job:
    student: Student
    files: list[SubmittedFile]
    overrides: Mapping[str, Override]


@dataclass(frozen=True)
class Grader:
    """All that is the same for every student of a run."""

    folder: Folder
    plan: Plan
    out: Path
    feedback: Feedback
    with_pdf: bool

    def __call__(self, job: Job) -> tuple[StudentRecord, dict[str, Numbers]]:
        student, language = job.student, self.plan.language
        keys = {each.id: self.folder.key(student, each.id) for each in self.plan.exercises}
        chosen, outcomes = sorted_files(job.files, keys)
        problems, numbers, tasks = {}, {}, []
        for exercise in self.plan.exercises:
            key, offer = keys[exercise.id], chosen.get(exercise.id)
            result = offer.sheet.result(self.feedback, language) if offer else None
            problem = problems[exercise.id] = problem_record(
                exercise, key, result, job.overrides.get(exercise.id)
            )
            if offer:
                problem.file, problem.digest = offer.outcome.file.shown, offer.outcome.digest
            numbers[exercise.id] = numbers_of(key, offer.sheet.marked if offer else None)
            tasks.append(marked_task(exercise.id, key, problem, offer, result, language))
        tasks[0].notes[:0] = [ungraded_file(outcome)(language) for outcome in outcomes if outcome.causes]
        files = [
            FileRecord(
                file=each.file.shown, student=student.id, problems=each.problems, cause=_cause(each, "en")
            )
            for each in outcomes
        ]
        record = StudentRecord(
            id=student.id, name=student.name, handed_in=bool(job.files), problems=problems, files=files
        )
        self._write_feedback(student, tasks if record.is_graded else [])
        return record, numbers

    def _write_feedback(self, student: Student, tasks: list[MarkedTask]) -> None:
        """Feedback of an earlier run is removed, so that none disagrees with the grades."""
        heading = Heading(self.plan.language, self.plan.title, student.name, student.id)
        page, pdf = (self.out / "feedback" / f"{student.folder}.{suffix}" for suffix in ("html", "pdf"))
        if tasks:
            write_whole(page, feedback_page(heading, tasks))
        else:
            page.unlink(missing_ok=True)
        if tasks and self.with_pdf:
            from grader.documents.pdf import feedback_pdf

            write_whole(pdf, feedback_pdf(heading, tasks))
        else:
            pdf.unlink(missing_ok=True)


def problem_record(
    exercise: Exercise, key: Key, result: CheckResult | None, override: Override | None
) -> ProblemRecord:
    checked = round(result.score * exercise.points, 2) if result else 0
    return ProblemRecord(
        points=exercise.points,
        checked=checked,
        earned=override.points if override else checked,
        overridden=override is not None,
        reason=override.reason if override else "",
        rules=key.problem.model_dump(include=set(GRADING_KEYS)),
        parts=part_records(key, result) if result else {},
    )


def part_records(key: Key, result: CheckResult) -> dict[str, PartRecord]:
    stems = stems_of(key)
    return {
        name: PartRecord(
            stem=stems[name],
            title=part_title(key.chain.steps[name])(),
            status=part.status,
            credit=part.credit,
            weight=part.points,
            codes=[finding.code for finding in part.findings if finding.rank == 1],
        )
        for name, part in result.parts.items()
    }


def marked_task(
    name: str,
    key: Key,
    problem: ProblemRecord,
    offer: Offer | None,
    result: CheckResult | None,
    language: str,
) -> MarkedTask:
    notes = [say(note, language) for note in _notes(problem, offer)]
    title = say(statement_of(key).title, language)
    return MarkedTask(name, title, problem.points, problem.earned, result, notes)


def _notes(problem: ProblemRecord, offer: Offer | None) -> list[Text]:
    notes = [] if offer else [Text("course.not_handed_in")]
    if offer and offer.guessed:
        notes.append(Text("course.guessed", file=offer.outcome.file.name))
    if problem.overridden:
        notes.append(
            Text("course.overridden_for" if problem.reason else "course.overridden", reason=problem.reason)
        )
    return notes


def _cause(outcome: Outcome, language: str) -> str:
    return "; ".join(cause(language) for cause in outcome.causes)


def ungraded_file(outcome: Outcome) -> Text:
    return Text("course.file", file=outcome.file.name, cause=outcome.causes)
