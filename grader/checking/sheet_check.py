"""The one check behind every interface: read the sheet, mark it, score it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from exercises.key import Key
from exercises.wording import Text
from grader.checking.comparing import forms_of
from grader.checking.modelling import ReadSheet, marked_on_own_model, read_sheet
from grader.checking.scoring import part_result
from grader.reading.names.parts import Names
from grader.reading.sheets import Sheet
from grader.reading.sources import Source, sheet_in
from grader.results import CheckResult, Feedback
from grader.results.solving import solution_of

# These say whether the values or the DOFs are right, which only an attempt may find out.
_TELLING = ("sheet.other_model", "sheet.dofs_wrong")


def check_sheet(key: Key, source: Source, feedback: Feedback, language: str) -> CheckResult:
    return OpenSheet.of(key, source).result(feedback, language)


@dataclass(eq=False)
class OpenSheet:
    """A sheet that is split into its parts, and marked only when that is asked for."""

    key: Key
    sheet: Sheet

    @classmethod
    def of(cls, key: Key, source: Source) -> Self:
        sheet = sheet_in(source, Names(key))
        if not sheet.parts:
            sheet.notes.append(Text("sheet.nothing", part=key.name_of(key.ask[0])))
        return cls(key, sheet)

    @cached_property
    def marked(self) -> ReadSheet:
        return marked_on_own_model(self.key, self.sheet)

    @property
    def is_attempt(self) -> bool:
        return not self.marked.answers.keys().isdisjoint(self.key.ask)

    @property
    def fitting(self) -> int:
        """How many asked parts are given in their shape."""
        answers = read_sheet(self.key, self.sheet).answers
        return sum(bool(forms_of(self.key, name, answers[name])) for name in self.key.ask if name in answers)

    @property
    def _has_gaps(self) -> bool:
        return any(name not in self.marked.answers for name in self.key.ask)

    @property
    def is_unsafe(self) -> bool:
        """Whether it is a PDF's text in which answers may have been lost."""
        sheet = self.sheet
        return sheet.is_from_pdf and self._has_gaps and bool(self.marked.unreadable or sheet.has_pictures)

    @property
    def needs_person(self) -> bool:
        """Whether it may hold answers that were not read."""
        is_lost = self.sheet.has_work and not self.marked.answers
        return is_lost or self.is_unsafe or (self.sheet.has_pictures and self._has_gaps)

    def unreadable(self, language: str) -> dict[str, str]:
        """The cause for each part that cannot be read."""
        verdicts = self.marked.unreadable
        return {name: verdict.explanations[0][0].text(language) for name, verdict in verdicts.items()}

    def neutral_notes(self, language: str) -> list[str]:
        """Those that may go with a sheet that is handed back ungraded."""
        return [note(language) for note in self.sheet.notes if note.key not in _TELLING]

    def _left_over(self) -> list[Text]:
        answers = self.marked.answers.items()
        return [
            Text("sheet.left_over", text=answer.left_over, part=self.marked.key.name_of(name))
            for name, answer in answers
            if answer.left_over
        ]

    def result(self, feedback: Feedback, language: str) -> CheckResult:
        done = self.marked
        expected = (
            solution_of(done.key, False, language, only=done.verdicts).parts if feedback == "full" else {}
        )
        results = {
            name: part_result(
                done.key, name, verdict, done.answers.get(name), feedback, language, expected.get(name)
            )
            for name, verdict in done.verdicts.items()
        }
        return CheckResult.model_construct(
            format=1,
            score=done.score,
            parts={name: results.pop(name) for name in self.key.ask},
            working=results or None,
            notes=[note(language) for note in (*self.sheet.notes, *self._left_over())] or None,
        )
