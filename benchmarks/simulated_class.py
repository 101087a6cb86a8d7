"""A simulated class that hands in answers to an issued assignment."""

import random
from pathlib import Path

from benchmarks.chain_student import worked_sheet
from exercises.key import Key
from exercises.screening.fairness import visible
from grader.course.issued import Folder
from grader.course.student import Student
from grader.course.workers import in_parallel
from grader.documents.answer_sheet import filled_sheet
from grader.files.writing import write_whole

ASSIGNMENT = """title = "Five problems"
problems = [
  { id = "p1", family = "truss-element", level = 2 },
  { id = "p2", family = "truss", level = 2 },
  { id = "p3", family = "beam", level = 1 },
  { id = "p4", family = "frame", level = 1 },
  { id = "p5", family = "modal", level = 1 },
]
"""


def roster(students: int) -> str:
    return "id,name\n" + "".join(f"{number:06},Student {number}\n" for number in range(1, students + 1))


def typed_sheet(key: Key, dice: random.Random, is_flawed: bool) -> str:
    """A three-figure hand calculation, perhaps with one mistake that shows."""
    mistakes = dice.sample(key.mistakes, len(key.mistakes)) if is_flawed else []
    account = next(((mistake,) for mistake in mistakes if visible(key, [mistake])), ())
    sheet = worked_sheet(key, account)
    return filled_sheet({name: answer.values[0].reshape(answer.shape) for name, answer in sheet.items()}, 3)


def _hand_in(job: tuple[Folder, Student, list[str], Path]) -> None:
    folder, student, problems, inbox = job
    dice = random.Random(student.id)
    for problem in problems:
        text = typed_sheet(folder.key(student, problem), dice, is_flawed=dice.random() < 0.5)
        write_whole(inbox / student.folder / f"{problem}.txt", text)


def hand_in(folder: Folder, inbox: Path) -> None:
    """Every student answers every problem, and half of the sheets are flawed."""
    manifest = folder.manifest()
    jobs = [(folder, student, list(manifest.plan.points), inbox) for student in manifest.students]
    for _ in in_parallel(_hand_in, jobs, "Simulating students"):
        pass
