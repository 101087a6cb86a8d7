"""What a question's server.py does. Each hook changes PrairieLearn's `data` in place."""

import json
from html import escape
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from exercises.key import Key, checked_key
from exercises.registry import validated_problem
from exercises.wording import Text
from grader.checking.sheet_check import OpenSheet
from grader.course.assignment import Exercise
from grader.course.variants import draw_variant
from grader.documents.answer_sheet import problem_title, takes_dofs
from grader.documents.contents import Task
from grader.documents.fields import fields_of
from grader.documents.markup import environment
from grader.documents.mathml import html_of
from grader.errors import AnswerFileError
from grader.reading.names.parts import DOFS
from grader.reading.sheets import is_blank
from grader.results import Feedback

TEMPLATES = Path(__file__).parent / "templates"
Data = dict[str, Any]


class Question(BaseModel):
    """`params` and `feedback` get only what a student may see. The key is in no part of the data."""

    uuid: str
    exercise: Exercise
    language: str
    feedback: Feedback

    def generate(self, data: Data) -> None:
        variant = draw_variant(self.exercise, self.uuid, str(data["variant_seed"]))
        tables = self.exercise.rules.applied(variant.tables, variant.asked)
        # As text, because PrairieLearn's database reorders keys and its JavaScript rewrites numbers.
        data["correct_answers"].update(problem=json.dumps(tables), asked=variant.asked)
        key = self._key(data)
        data["params"].update(
            language=self.language,
            statement=self._html("problem", Task(key), problem_title(key, self.language)),
            fields=self._fields(key),
        )

    def parse(self, data: Data) -> None:
        key, notes = self._key(data), list[str]()
        first = key.ask[0]
        try:
            sheet = _sheet(key, data)
            causes = sheet.unreadable(self.language)
            if not causes and not sheet.is_attempt:
                causes = {first: Text("prairielearn.empty")(self.language)}
            if causes and sheet.sheet.parts:
                notes = sheet.neutral_notes(self.language)
        except AnswerFileError as error:
            causes = {first: error.text(self.language)}
        for part, cause in causes.items():
            data["format_errors"][_field_of(part)] = _as_text(cause)
        if causes:
            named = {part if part == DOFS else key.name_of(part): cause for part, cause in causes.items()}
            data["feedback"]["report"] = self._html("handed_back", named, notes)

    def grade(self, data: Data) -> None:
        result = _sheet(self._key(data), data).result(self.feedback, self.language)
        for name, part in result.parts.items():
            data["partial_scores"][_field_of(name)] = {
                "score": part.credit,
                "weight": part.points,
                "feedback": _as_text(" ".join(finding.message for finding in part.findings)),
            }
        data["score"] = result.score
        data["feedback"]["report"] = self._html("marked", result, self.exercise.points)

    def solution(self, data: Data) -> str:
        return self._html("worked", self._key(data))

    def _key(self, data: Data) -> Key:
        """The stored problem, under the grading keys of the latest export."""
        stored = data["correct_answers"]
        tables = self.exercise.rules.applied(json.loads(stored["problem"]), stored["asked"])
        return checked_key(validated_problem(tables))

    def _fields(self, key: Key) -> list[dict[str, str]]:
        """`title` is HTML, and all else is text."""
        fields = [
            {"id": _field_of(each.part), "name": each.name, "title": html_of(each.title), "units": each.units}
            for each in fields_of(key, self.language)
        ]
        if takes_dofs(key):
            title = escape(Text("web.dofs")(self.language))
            fields.append({"id": DOFS, "name": DOFS, "title": title, "units": ""})
        return fields

    def _html(self, macro: str, *arguments: object) -> str:
        pieces = environment(TEMPLATES).get_template("panels.html").module
        return str(getattr(pieces, macro)(*arguments, self.language))


def _field_of(part: str) -> str:
    return DOFS if part == DOFS else f"part_{part}"


def _as_text(words: str) -> str:
    return f'<span class="mathjax_ignore">{escape(words)}</span>' if words else ""


def _sheet(key: Key, data: Data) -> OpenSheet:
    typed = data["submitted_answers"]
    answers = {key.name_of(part): typed.get(_field_of(part)) for part in key.ask}
    answers[DOFS] = (typed.get(DOFS) or "").rpartition("=")[2]
    return OpenSheet.of(key, {name: text for name, text in answers.items() if not is_blank(text)})
