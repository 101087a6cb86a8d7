"""The one check behind every interface: read the sheet, mark it, score it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from exercises.key import Key
from exercises.wording import Text
from grader.checking.modelling import ReadSheet, marked_on_own_model
from grader.checking.scoring import part_result
from grader.reading.answer import Vocabulary
from grader.reading.grids import Grid, assignments_among
from grader.reading.sheet import Names, Sheet, assignments_in, note_unknown_names, sorted_sheet
from grader.reading.sources import Source
from grader.reading.vocabulary import vocabulary_of, with_helpers
from grader.results import CheckResult, Feedback
from grader.results.solving import solution_of

# These say whether the values or the DOFs are right, which only an attempt may find out.
_TELLING = ("sheet.other_model", "sheet.dofs_wrong")


def check_sheet(key: Key, source: Source, feedback: Feedback, language: str) -> CheckResult:
    return OpenSheet.of(key, source).result(feedback, language)


def _pairs(source: Source, names: Names) -> Iterable[tuple[str, object]]:
    if isinstance(source, str):
        return assignments_in(source, names)
    if isinstance(source, Grid):
        return assignments_among(source, names)
    return ((name, value) for name, value in source.items() if isinstance(name, str))


@dataclass(eq=False)
class OpenSheet:
    """A sheet that is split into its parts, and marked only when that is asked for."""

    key: Key
    sheet: Sheet
    vocabulary: Vocabulary

    @classmethod
    def of(cls, key: Key, source: Source) -> Self:
        names = Names(key)
        sheet, vocabulary = sorted_sheet(_pairs(source, names), names), vocabulary_of(key)
        if sheet.extra:
            symbols = vocabulary.names
            texts = " ".join(value for value in sheet.parts.values() if isinstance(value, str))
            vocabulary = with_helpers(vocabulary, sheet.extra, texts)
            note_unknown_names(sheet, names, used=vocabulary.names - symbols)
        if not sheet.parts:
            sheet.notes.append(Text("sheet.nothing", part=key.name_of(key.ask[0])))
        return cls(key, sheet, vocabulary)

    @cached_property
    def marked(self) -> ReadSheet:
        return marked_on_own_model(self.key, self.sheet, self.vocabulary)

    @property
    def is_attempt(self) -> bool:
        return not self.marked.answers.keys().isdisjoint(self.key.ask)

    def unreadable(self, language: str) -> dict[str, str]:
        """The cause for each part that cannot be read."""
        verdicts = self.marked.unreadable
        return {name: verdict.explanations[0][0].text(language) for name, verdict in verdicts.items()}

    def neutral_notes(self, language: str) -> list[str]:
        """Those that may go with a sheet that is handed back ungraded."""
        return [note(language) for note in self.sheet.notes if note.key not in _TELLING]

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
            notes=[note(language) for note in self.sheet.notes] or None,
        )
