"""Writes the question bank, and tells the instructor what it holds and what it lacks."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from grader.course.issued import Folder, Manifest
from grader.course.rules import course_stems
from grader.course.student import Student
from grader.course.variants import digest_of
from grader.course.workers import in_parallel
from grader.documents.numbers import printed
from grader.errors import GraderError
from grader.exports.moodle.escaping import category_path, xml_text
from grader.exports.moodle.parts import sorted_parts
from grader.exports.moodle.question import cloze_question
from grader.files.writing import writing_whole
from grader.results import Feedback

# PHP's own limit, which many sites raise.
USUAL_UPLOAD_BYTES = 2 * 2**20
_MARK = b"<!-- Written by grader export moodle. -->"
_OPENING = b'<?xml version="1.0" encoding="UTF-8"?>\n' + _MARK + b"\n<quiz>\n"
_LIMITS = (
    "Moodle has no follow-through: it marks each entry alone against the key, so an early mistake costs again "
    "in every later part, and the rule for partial credit does not apply.",
    "The grids give the size of each answer away, and fix the order of the DOFs.",
    "Each question holds its worked solution: let the quiz show general feedback and right answers only after "
    "it has closed.",
)


@dataclass(frozen=True)
class _Variant:
    """`student` is one of those who have it, and only leads to its file."""

    exercise: str
    name: str
    student: Student


@dataclass
class _Tally:
    variants: int = 0
    questions: int = 0
    # The variants that lack a part, by its stem and the reason.
    left_out: Counter[tuple[str, str]] = field(default_factory=Counter)


def export(folder: Folder, manifest: Manifest, output: Path, feedback: Feedback) -> list[str]:
    """Writes the XML file, and returns notes for the instructor."""
    _refuse_foreign(output)
    plan, variants = manifest.plan, list(_distinct(folder, manifest))
    tallies = {exercise.id: _Tally() for exercise in plan.exercises}
    questions = in_parallel(
        partial(_question, folder, plan.language, feedback), variants, "Writing questions"
    )
    with writing_whole(output) as file:
        file.write(_OPENING)
        for variant, (question, left_out) in zip(variants, questions, strict=True):
            tally = tallies[variant.exercise]
            if question and not tally.questions:
                path = xml_text(category_path(plan.title, variant.exercise))
                file.write(f'<question type="category"><category>{path}</category></question>\n'.encode())
            file.write(question.encode())
            tally.variants += 1
            tally.questions += bool(question)
            tally.left_out.update(left_out)
        file.write(b"</quiz>\n")
        notes = [note for name, tally in tallies.items() for note in _notes(name, plan.points[name], tally)]
        if not any(tally.questions for tally in tallies.values()):
            raise GraderError("\n".join([f"{folder.path}: has no part that Moodle can take", *notes]))
    if (size := output.stat().st_size) > USUAL_UPLOAD_BYTES:
        notes.append(
            f"The file has {size / 2**20:.1f} MB, and some sites take no more than {USUAL_UPLOAD_BYTES / 2**20:g}"
            " MB. If yours refuses it, have the limit raised, or issue the assignment to a shorter roster: "
            "Moodle draws the variants at random, and about 20 are enough."
        )
    return [*notes, *_LIMITS]


def _refuse_foreign(output: Path) -> None:
    try:
        if not output.exists():
            return
        if output.is_file():
            with output.open("rb") as file:
                if _MARK in file.read(2 * len(_OPENING)):
                    return
    except OSError as cause:
        raise GraderError(f"{output}: cannot be written: {cause.strerror}") from None
    raise GraderError(
        f"{output}: exists, and is no question bank that this command wrote; choose another name"
    )


def _distinct(folder: Folder, manifest: Manifest) -> Iterator[_Variant]:
    """They are numbered by their digests, so that not even their order leads back to the roster."""
    for exercise in manifest.plan.exercises:
        owners = {digest_of(folder.tables(student, exercise.id)): student for student in manifest.students}
        for number, digest in enumerate(sorted(owners), start=1):
            yield _Variant(exercise.id, f"{exercise.id}-{number:0{len(str(len(owners)))}}", owners[digest])


def _question(
    folder: Folder, language: str, feedback: Feedback, variant: _Variant
) -> tuple[str, list[tuple[str, str]]]:
    """Its XML, which is empty if it has no gap, and the parts that it lacks with the reasons."""
    key = folder.key(variant.student, variant.exercise)
    gaps, left_out = sorted_parts(key)
    stems = course_stems(key)
    lacking = list(dict.fromkeys((stems[name], reason) for name, reason in left_out.items()))
    return cloze_question(key, variant.name, gaps, language, feedback) if gaps else "", lacking


def _notes(name: str, points: float, tally: _Tally) -> Iterator[str]:
    if tally.questions:
        count = f"{tally.questions} question{'s' * (tally.questions > 1)}"
        yield f"Problem {name}: {count}. Add one at random to the quiz, with a mark of {printed(points)}."
    else:
        yield f"Problem {name} is left out: it has no gap."
    if 0 < tally.questions < tally.variants:
        yield f"  {tally.variants - tally.questions} of {tally.variants} variants have no gap, and are left out."
    for (part, reason), lacking in tally.left_out.items():
        where = "" if lacking == tally.variants else f" of {lacking} of {tally.variants} variants"
        yield f"  {part} is left out{where}: {reason}."
    if tally.questions and tally.left_out:
        yield "  The other parts share the whole mark."
