"""Grades a class: from the submissions to the gradebook, the feedback and the report."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from grader.course.changes import changes_between
from grader.course.issued import Folder, Manifest
from grader.course.ledger import Ledger
from grader.course.lms.gradebooks import read_gradebook
from grader.course.lms.matching import Directory
from grader.course.lms.spreadsheets import csv_text
from grader.course.lms.submissions import UNOWNED, Submissions, open_submissions
from grader.course.marked_files import Submission
from grader.course.overrides import TOTAL, Overrides, read_overrides, write_overrides
from grader.course.records import Change, FileRecord, Resemblance, StudentRecord
from grader.course.reissuing import with_current_rules
from grader.course.report import ClassReport
from grader.course.resemblance import Resemblances
from grader.course.review import Review, reviews_of
from grader.course.student_grading import GradingRun
from grader.course.workers import in_parallel, sweep
from grader.errors import GraderError
from grader.files.writing import write_whole
from grader.results import Feedback

Row = Sequence[str | float | None]


@dataclass
class Summary:
    """What the instructor is told at the end. A blank total is None; `absent` handed in nothing."""

    out_of: float
    notes: list[str]
    totals: dict[str, float | None] = field(default_factory=dict)
    absent: list[str] = field(default_factory=list)
    files: list[FileRecord] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    resemblances: list[Resemblance] = field(default_factory=list)
    upload: Path | None = None

    @property
    def reviews(self) -> list[Review]:
        return reviews_of(self.files, self.resemblances)


def grade(
    folder: Folder,
    submitted: Path,
    out: Path,
    *,
    export: Path | None = None,
    column: str | None = None,
    feedback: Feedback = "hint",
    with_pdf: bool = True,
) -> Summary:
    if out.resolve().is_relative_to(submitted.resolve()):
        raise GraderError(f"{out}: lies inside the submissions; write the grades to another folder")
    if out.resolve().is_relative_to((folder.path / "handouts").resolve()):
        raise GraderError(f"{out}: lies inside what students are given; write the grades to another folder")
    manifest, notes = with_current_rules(folder)
    plan, students = manifest.plan, manifest.students
    gradebook = read_gradebook(export, students, plan.title, column) if export else None
    submissions = open_submissions(submitted, students, [export] if export else [])
    summary, ledger = Summary(sum(plan.points.values()), notes), Ledger(out)
    sweep(out)
    overrides = _overrides(manifest, ledger, out / "overrides.csv", summary)
    run = GradingRun(folder, plan, out, feedback, with_pdf)
    handed_in = [
        Submission(each, submissions.files.get(each.id, []), overrides.get(each.id, {})) for each in students
    ]
    report, resemblances = ClassReport(plan.title, plan.points), Resemblances()
    rows: list[Row] = [("id", "name", *plan.points, "total")]
    with ledger.renewed() as records:
        for record, numbers in in_parallel(run.grade, handed_in, "Grading"):
            records.write(record.model_dump_json(exclude_defaults=True) + "\n")
            report.add(record)
            rows.append(grade_row(record))
            summary.totals[record.id] = record.total
            summary.files += record.files
            if earlier := ledger.earlier(record.id):
                summary.changes += changes_between(earlier, record)
            for problem, each in numbers.items():
                resemblances.add(record.id, problem, each)
        strays = [FileRecord(file=file, cause=cause) for file, cause in submissions.strays]
        summary.files += strays
        summary.absent = report.absent
        summary.notes += _remarks(submissions, summary.files)
        summary.resemblances += resemblances.found()
        write_whole(out / "report.html", report.page(strays, summary.resemblances, summary.changes))
        _write_lists(out, summary)
        if gradebook and export:
            filled = gradebook.filled(summary.totals, summary.out_of)
            summary.upload = out / f"upload-{export.name}"
            summary.notes += filled.notes
            write_whole(summary.upload, filled.content)
        summary.notes += [
            f"{path.name} is from an earlier run, and may hold old grades; give --gradebook to renew it."
            for path in sorted(out.glob("upload-*"))
            if path != summary.upload
        ]
        ledger.write_grades(csv_text(rows))
    return summary


def grade_row(record: StudentRecord) -> Row:
    return record.id, record.name, *record.earned.values(), record.total


def _remarks(submissions: Submissions, files: list[FileRecord]) -> Iterator[str]:
    if from_pdf := sorted({each.student for each in files if each.is_pdf and each.problems}):
        yield f"Graded on the text of a PDF: {', '.join(from_pdf)}."
    if unowned := sum(cause.startswith(UNOWNED) for _, cause in submissions.strays):
        yield f"Files with no clear owner, which may be those of students who seem absent: {unowned}."
    if late := [student for student, files in submissions.files.items() if any(each.late for each in files)]:
        yield f"Marked late by Canvas, and graded in full: {', '.join(sorted(late))}."


def _overrides(manifest: Manifest, ledger: Ledger, path: Path, summary: Summary) -> Overrides:
    """Those in their file, and points that were typed straight into grades.csv."""
    directory, points = Directory(manifest.students), manifest.plan.points
    overrides = read_overrides(path, directory, points)
    edits = ledger.edits(directory, points) if ledger.is_edited else {}
    if ledger.is_edited:
        moved = f"{sum(map(len, edits.values()))} changed grades are now in {path.name}"
        summary.notes.append(
            f"grades.csv was edited: {moved}, and the file is kept as {ledger.keep_edited().name}."
        )
    for student, own in edits.items():
        overrides.setdefault(student, {}).update(own)
    if edits or not path.exists():
        write_overrides(path, overrides)
    worth = {**points, TOTAL: summary.out_of}
    summary.notes += [
        f"The override of {problem} for {student} gives {override.points:g} of {worth[problem]:g} points."
        for student, own in overrides.items()
        for problem, override in own.items()
        if override.points > worth[problem]
    ]
    return overrides


def _write_lists(out: Path, summary: Summary) -> None:
    files = [(each.file, each.student, " ".join(each.problems), each.cause) for each in summary.files]
    write_whole(out / "files.csv", csv_text([("file", "id", "graded as", "not graded because"), *files]))
    changes = [(each.student, each.problem, each.before, each.after, each.why) for each in summary.changes]
    write_whole(out / "changes.csv", csv_text([("id", "problem", "before", "after", "why"), *changes]))
    write_whole(out / "review.csv", csv_text([Review._fields, *summary.reviews]))
