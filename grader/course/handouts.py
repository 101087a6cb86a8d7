"""The files of each student: a sheet and templates to hand out, and a worked solution to keep back."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from grader.course.assignment import Plan
from grader.course.issued import SHEET, Folder, Manifest
from grader.course.student import Student
from grader.course.workers import in_parallel
from grader.documents.answer_text import blank_sheets
from grader.documents.contents import Heading, Task
from grader.documents.pdf import combined_pdf, sheet_pdf, solution_pdf
from grader.documents.workbook import blank_workbook
from grader.files.writing import write_whole

ALL_SHEETS = "all-sheets.pdf"
Writer = Callable[[Heading, list[Task]], str | bytes]


@dataclass(frozen=True)
class Wanted:
    sheets: bool = True
    solutions: bool = True
    problem_files: bool = False


def write_handouts(folder: Folder, manifest: Manifest, wanted: Wanted) -> None:
    """Writes the files that are missing. Those that exist may have been handed out, and stay as they are."""
    plan, students = manifest.plan, manifest.students
    if wanted.sheets and not all((folder.handouts(student) / SHEET).exists() for student in students):
        (folder.path / ALL_SHEETS).unlink(missing_ok=True)
    work = partial(_write_handouts, folder, plan, wanted)
    for _ in in_parallel(work, students, "Writing handouts"):
        pass
    if wanted.sheets and not (folder.path / ALL_SHEETS).exists():
        write_whole(
            folder.path / ALL_SHEETS, combined_pdf([folder.handouts(each) / SHEET for each in students])
        )
    if wanted.solutions:
        for _ in in_parallel(partial(_write_solution, folder, plan), students, "Writing solutions"):
            pass


def _write_solution(folder: Folder, plan: Plan, student: Student) -> None:
    _write_missing(folder, plan, student, {folder.solution(student): solution_pdf})


def _write_handouts(folder: Folder, plan: Plan, wanted: Wanted, student: Student) -> None:
    own = folder.handouts(student)
    writers: dict[Path, Writer] = {own / "answers.txt": blank_sheets, own / "answers.xlsx": blank_workbook}
    if wanted.sheets:
        writers[own / SHEET] = sheet_pdf
    _write_missing(folder, plan, student, writers)
    for exercise in plan.exercises if wanted.problem_files else ():
        problem = folder.problem(student, exercise.id)
        write_whole(own / problem.name, problem.read_bytes())


def _write_missing(folder: Folder, plan: Plan, student: Student, writers: dict[Path, Writer]) -> None:
    if missing := [path for path in writers if not path.exists()]:
        heading = Heading(plan.language, plan.title, student.name, student.id)
        tasks = [Task(folder.key(student, each.id), each.id, each.points) for each in plan.exercises]
        for path in missing:
            write_whole(path, writers[path](heading, tasks))
