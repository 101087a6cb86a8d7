"""Grades one student's files, and writes their feedback."""

from dataclasses import dataclass
from pathlib import Path

from grader.course.assignment import Plan
from grader.course.issued import Folder
from grader.course.marked_files import Submission, marked_files, ungraded_files
from grader.course.records import FileRecord, StudentRecord
from grader.course.resemblance import Numbers, numbers_of
from grader.course.sorting import Outcome
from grader.course.student import Student
from grader.documents.contents import Heading, MarkedTask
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
            files=[_file_record(student, outcome) for outcome in outcomes],
        )
        tasks = [each.task for each in problems]
        tasks[0].notes[:0] = [note(self.plan.language) for note in ungraded_files(outcomes)]
        self._write_feedback(student, tasks if record.is_graded else [])
        return record, {
            each.task.id: numbers_of(each.key, each.offer.sheet.marked if each.offer else None)
            for each in problems
        }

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


def _file_record(student: Student, outcome: Outcome) -> FileRecord:
    return FileRecord(
        file=outcome.file.shown,
        student=student.id,
        problems=outcome.problems,
        cause="; ".join(cause() for cause in outcome.causes),
        named=outcome.named,
        unread=not outcome.is_read,
        late=outcome.file.late,
    )
