"""Grades one student's files, and writes their feedback."""

from dataclasses import dataclass, replace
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
        )
        record.files = [_file_record(record, outcome, problems) for outcome in outcomes]
        tasks = self._tasks(record, problems, outcomes) if record.is_graded else []
        self._write_feedback(student, tasks, self._overall(record))
        return record, {
            each.task.id: numbers_of(each.key, each.offer.sheet.marked if each.offer else None)
            for each in problems
        }

    def _tasks(
        self, record: StudentRecord, problems: list[MarkedProblem], outcomes: list[Outcome]
    ) -> list[MarkedTask]:
        """A file that was not graded is named under its problem, or else under the first."""
        language, first = self.plan.language, problems[0].task.id
        standing = Text("course.in_total" if record.total_override else "course.pending")(language)
        tasks = []
        for problem in problems:
            task = problem.task
            if record.earned[task.id] is None:
                task = _without_points(problem, standing, language)
            files = ungraded_files([each for each in outcomes if (each.named or first) == task.id])
            tasks.append(replace(task, notes=[note(language) for note in files] + task.notes))
        return tasks

    def _overall(self, record: StudentRecord) -> str:
        """What the student reads in place of the sum, if that is not their total."""
        language = self.plan.language
        if not (override := record.total_override):
            return Text("course.total_pending")(language) if record.total is None else ""
        key = "course.total_set_for" if override.reason else "course.total_set"
        earned, total = printed_points(override.points), printed_points(sum(self.plan.points.values()))
        return Text(key, earned=earned, total=total, reason=override.reason)(language)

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


def _without_points(problem: MarkedProblem, standing: str, language: str) -> MarkedTask:
    """Its parts would each show a 0, so only what was in the way of reading them is kept."""
    causes = problem.offer.sheet.unreadable(language) if problem.offer else {}
    notes = [f"{problem.key.name_of(part)}: {cause}" for part, cause in causes.items()]
    return replace(problem.task, result=None, notes=problem.task.notes + notes, standing=standing)


def _file_record(record: StudentRecord, outcome: Outcome, problems: list[MarkedProblem]) -> FileRecord:
    """Nobody need read a file for a problem that has full marks, or points that were set by hand."""
    unsettled = [] if record.total_override else [each for each in problems if not each.record.is_settled]
    waiting = [each.task.id for each in unsettled if _waits_for(each, outcome)]
    may_add = any(outcome.named in ("", each.task.id) and not each.record.unread for each in unsettled)
    return FileRecord(
        file=outcome.file.shown,
        student=record.id,
        problems=outcome.problems,
        cause="; ".join(cause() for cause in outcome.causes),
        named=outcome.named,
        unread=may_add and not outcome.is_read,
        waiting=waiting,
        is_pdf=outcome.is_pdf,
        late=outcome.file.late,
    )


def _waits_for(problem: MarkedProblem, outcome: Outcome) -> bool:
    """Whether a person should read the file for it: it has no grade, or was graded on this file, which has gaps."""
    is_graded_on_it = problem.offer is not None and problem.offer.outcome is outcome
    return problem.task.id in outcome.unread and (problem.record.unread or is_graded_on_it)
