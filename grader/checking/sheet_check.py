"""The one check behind every interface: read the sheet, mark it, score it."""

from dataclasses import dataclass

from exercises.key import Key
from exercises.wording import Text
from grader.checking.marking import marked
from grader.checking.scoring import credit_of, part_result, points_of
from grader.checking.verdict import Cause, Verdict
from grader.reading.answer import Answer, Unreadable, Vocabulary
from grader.reading.part import read_part
from grader.reading.sheet import DOFS, Names, Sheet, assignments_in, note_unknown_names, sorted_sheet
from grader.reading.sources import Source
from grader.reading.vocabulary import vocabulary_of, with_helpers
from grader.results import CheckResult, Feedback
from grader.solving import solution_of


@dataclass
class MarkedSheet:
    """A sheet marked on the model of `key`."""

    key: Key
    answers: dict[str, Answer]
    verdicts: dict[str, Verdict]

    @property
    def score(self) -> float:
        points = {name: points_of(self.key, name) for name in self.key.ask}
        rule = self.key.problem.partial_credit
        return sum(worth * credit_of(self.verdicts[name], rule) for name, worth in points.items()) / sum(
            points.values()
        )


def check_sheet(key: Key, source: Source, feedback: Feedback, language: str) -> CheckResult:
    sheet, vocabulary = open_sheet(key, source)
    done = mark_sheet(key, sheet, vocabulary)
    expected = solution_of(done.key, False, language, only=done.verdicts).parts if feedback == "full" else {}
    results = {
        name: part_result(
            done.key, name, verdict, done.answers.get(name), feedback, language, expected.get(name)
        )
        for name, verdict in done.verdicts.items()
    }
    return CheckResult.model_construct(
        format=1,
        score=done.score,
        parts={name: results.pop(name) for name in key.ask},
        working=results or None,
        notes=[note(language) for note in sheet.notes] or None,
    )


def open_sheet(key: Key, source: Source) -> tuple[Sheet, Vocabulary]:
    names = Names(key)
    pairs = (
        assignments_in(source, names)
        if isinstance(source, str)
        else ((str(name), value) for name, value in source.items())
    )
    sheet, vocabulary = sorted_sheet(pairs, names), vocabulary_of(key)
    if sheet.extra:
        symbols = vocabulary.names
        texts = " ".join(value for value in sheet.parts.values() if isinstance(value, str))
        vocabulary = with_helpers(vocabulary, sheet.extra, texts)
        note_unknown_names(sheet, names, used=vocabulary.names - symbols)
    if not sheet.parts:
        sheet.notes.append(Text("sheet.nothing", part=key.ask[0]))
    return sheet, vocabulary


def mark_sheet(key: Key, sheet: Sheet, vocabulary: Vocabulary) -> MarkedSheet:
    answers: dict[str, Answer] = {}
    verdicts = {name: Verdict("missing") for name in key.ask}
    for name, given in sheet.parts.items():
        if name == DOFS or name not in key.chain.parts or 0 in (key.shape(name) or ()):
            continue
        try:
            answers[name] = read_part(
                given, [key.layout(form) for form in (name, *key.chain.steps[name].also)], vocabulary
            )
        except Unreadable as fault:
            code = "ambiguous" if fault.cause == "ambiguous" else "unreadable"
            verdicts[name] = Verdict("unreadable", [(Cause(code, fault.text),)])
    return MarkedSheet(key, answers, verdicts | marked(key, answers))
