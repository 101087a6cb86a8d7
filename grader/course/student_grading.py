"""Grades one student's files, and writes their feedback."""

from dataclasses import dataclass
from pathlib import Path

from exercises.wording import Text
from grader.course.assignment import Plan
from grader.course.issued import Folder
from grader.course.marked_files import MarkedProblem, Submission, marked_files, ungraded_files
from grader.course.offers import Outcome
from grader.course.overrides import TOTAL
from grader.course.records import FileRecord, StudentRecord
from grader.course.resemblance import Numbers, numbers_of
from grader.course.student import Student
from grader.documents.contents import Heading, MarkedTask
from grader.documents.numbers import printed_points
from grader.documents.pages import feedback_page
from grader.files.writing import write_whole
from grader.results import Feedback


@dataclass(frozen=True)
class GradingRun:
    """All that is the same for every student of a run."""

    folder: Folder
    plan: Plan
    out: Path
    feedback: Feedback
    with_pdf: bool

    def grade(self, submission: Submission) -> tuple[StudentRecord, dict[str, Numbers]]:
        student = submission.student
        problems, outcomes = marked_files(self.folder, self.plan, submission, self.feedback)
        record = StudentRecord(
            id=student.id,
            name=student.name,
            handed_in=bool(submission.files),
            problems={each.task.id: each.record for each in problems},
            total_override=submission.overrides.get(TOTAL),
            files=[_file_record(student, outcome, _waiting(outcome, problems)) for outcome in outcomes],
        )
        tasks = [each.task for each in problems]
        tasks[0].notes[:0] = [note(self.plan.language) for note in ungraded_files(outcomes)]
        self._write_feedback(student, tasks if record.is_graded else [], self._overall(record))
        return record, {
            each.task.id: numbers_of(each.key, each.offer.sheet.marked if each.offer else None)
            for each in problems
        }

    def _overall(self, record: StudentRecord) -> str:
        """What the student reads in place of the sum, if that is not their total."""
        if override := record.total_override:
            points = {
                "earned": printed_points(override.points),
                "total": printed_points(sum(self.plan.points.values())),
            }
            return Text(
                "course.total_set_for" if override.reason else "course.total_set",
                **points,
                reason=override.reason,
            )(self.plan.language)
        return Text("course.total_pending")(self.plan.language) if record.total is None else ""

    def _write_feedback(self, student: Student, tasks: list[MarkedTask], overall: str) -> None:
        """Feedback of an earlier run is removed, so that none disagrees with the grades."""
        heading = Heading(self.plan.language, self.plan.title, student.name, student.id)
        page, pdf = (self.out / "feedback" / f"{student.folder}.{suffix}" for suffix in ("html", "pdf"))
        if tasks:
            write_whole(page, feedback_page(heading, tasks, overall))
        else:
            page.unlink(missing_ok=True)
        if tasks and self.with_pdf:
            from grader.documents.pdf import feedback_pdf

            write_whole(pdf, feedback_pdf(heading, tasks, overall))
        else:
            pdf.unlink(missing_ok=True)


def _waiting(outcome: Outcome, problems: list[MarkedProblem]) -> list[str]:
    """The problems that a person should read this file for: those without a grade, and those with gaps in it."""
    return [
        each.task.id
        for each in problems
        if each.task.id in outcome.unread
        and (each.record.unread or (each.offer and each.offer.outcome is outcome))
    ]


def _file_record(student: Student, outcome: Outcome, waiting: list[str]) -> FileRecord:
    return FileRecord(
        file=outcome.file.shown,
        student=student.id,
        problems=outcome.problems,
        cause="; ".join(cause() for cause in outcome.causes),
        named=outcome.named,
        unread=not outcome.is_read,
        waiting=waiting,
        is_pdf=outcome.is_pdf,
        late=outcome.file.late,
    )
