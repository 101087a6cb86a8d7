"""An assignment as questions of a PrairieLearn course, with all that they need under serverFilesCourse."""

import json
import re
from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path
from uuid import UUID

from exercises.wording import Text
from grader.course.assignment import Exercise, Plan
from grader.course.issued import Folder, Manifest
from grader.course.variants import can_vary
from grader.documents.markup import stylesheet
from grader.documents.numbers import printed
from grader.exports.prairielearn.course_files import write_course
from grader.exports.prairielearn.hooks import TEMPLATES, Question
from grader.exports.prairielearn.libraries import library_files, missing_core
from grader.results import Feedback

# MathJax runs over a title too, and a title can carry no markup that would keep it out.
_NO_MATHEMATICS = str.maketrans("$\\", "＄＼")


def export(folder: Folder, manifest: Manifest, output: Path, feedback: Feedback) -> list[str]:
    """PrairieLearn draws its own variants, so nothing of `folder` goes along: no student, and no secret."""
    plan, files = manifest.plan, dict(library_files())
    notes = ["Add these questions to an assessment:"]
    for exercise in plan.exercises:
        name = f"{_folder_name(plan.title)}/{exercise.id}"
        for file, text in _question_files(plan, exercise, feedback):
            files[f"questions/{name}/{file}"] = text.encode()
        same = "" if can_vary(exercise) else " (the same problem for everyone)"
        notes.append(f"  {name}, points: {printed(exercise.points)}{same}")
    write_course(output, files)
    if command := missing_core(output):
        notes += [f"The questions need one compiled library. Run this once in {output}:", f"  {command}"]
    return notes


def _folder_name(title: str) -> str:
    name = "-".join(re.findall("[a-z0-9]+", title.lower()))
    if name and title.isascii() and len(name) <= 60:
        return name
    return f"{name[:50]}-{sha256(title.encode()).hexdigest()[:8]}".lstrip("-")


def _question_files(plan: Plan, exercise: Exercise, feedback: Feedback) -> Iterator[tuple[str, str]]:
    digest = sha256(json.dumps([_folder_name(plan.title), exercise.id]).encode()).digest()
    uuid = str(UUID(bytes=digest[:16], version=4))
    problem = Text("document.untitled", id=exercise.id)(plan.language)
    info = {
        "uuid": uuid,
        "type": "v3",
        "title": f"{plan.title}: {problem}".translate(_NO_MATHEMATICS),
        "topic": "Structural analysis",
        # Else a student could read the solution, and then be given the same problem again.
        "singleVariant": not can_vary(exercise),
        "dependencies": {"clientFilesQuestionStyles": ["question.css"]},
    }
    question = Question(uuid=uuid, exercise=exercise, language=plan.language, feedback=feedback)
    yield "info.json", json.dumps(info, indent=2) + "\n"
    yield "question.html", _template("question.html")
    yield "server.py", _template("server.py.txt").replace("{settings}", ascii(question.model_dump_json()))
    # Nested in one class, the styles of the documents leave the rest of PrairieLearn's page alone.
    nested = re.sub(r"^:root", "&", stylesheet(), flags=re.MULTILINE)
    yield (
        "clientFilesQuestion/question.css",
        f".stiffness-grader {{\n{nested}\n{_template('question.css')}}}\n",
    )


def _template(name: str) -> str:
    return (TEMPLATES / name).read_text(encoding="utf-8")
