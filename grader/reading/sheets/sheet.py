"""A sheet whose statements are sorted, and whose values are as yet unread."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from exercises.wording import Text
from grader.reading.answer import Answer, Unreadable, layout_of_shape
from grader.reading.names.parts import Names
from grader.reading.part import read_part
from grader.reading.statements.statement import Statement, Writing
from grader.reading.tokens import tokens_of
from grader.reading.tokens.characters import PICTURE
from grader.reading.tokens.token import WORD, holds, only
from grader.reading.values.value import MOST_CHARACTERS
from grader.reading.vocabulary import Vocabulary
from reference_solutions.algebra.expressions import names_within
from reference_solutions.steps.layout import Layout

MOST_NOTES = 20


@dataclass
class Sheet:
    """`parts` holds a Writing or data for each. It `has_lines` if their numbers mean something to the student."""

    names: Names
    statements: Sequence[Statement]
    vocabulary: Vocabulary
    has_lines: bool
    is_from_pdf: bool = False
    has_other_cells: bool = False  # Numbers in a spreadsheet that stand under no name.
    parts: dict[str, object] = field(default_factory=dict)
    notes: list[Text] = field(default_factory=list)

    @property
    def has_pictures(self) -> bool:
        return any(holds(statement.tokens, {PICTURE}) for statement in self.statements)

    @property
    def has_work(self) -> bool:
        """Whether it is more than a blank template."""
        return (
            bool(self.parts)
            or self.has_pictures
            or self.has_other_cells
            or any(each.has_numbers for each in self.statements)
        )

    def read(self, part: str, layouts: Sequence[Layout]) -> Answer:
        """A PDF does not say where its numbers end, so a wrong shape there is more likely its fault."""
        answer = read_part(self.parts[part], layouts, self.vocabulary, part)
        if self.is_from_pdf and not layout_of_shape(layouts, answer.shape):
            raise Unreadable("pdf-shape")
        return answer

    def note(self, key: str, **details: object) -> None:
        if len(self.notes) < MOST_NOTES:
            self.notes.append(Text(f"sheet.{key}", **details))

    def explained(self, fault: Unreadable) -> Text:
        """With its line. A name that is unknown as a number may be that of a matrix."""
        text, name = fault.text, fault.text.arguments.get("detail")
        if fault.cause == "unknown-name" and any(
            name == each.text for statement in self.statements for each in statement.names
        ):
            text = Text("reading.no-single-number", name=name)
        elif fault.cause == "unknown-name" and name == text.arguments.get("text"):
            text = Text("reading.unknown-word", text=name)
        return Text("reading.line", line=fault.line, cause=text) if fault.line and self.has_lines else text

    def fits(self, writing: Writing, part: str) -> bool | None:
        """Whether it has a shape of the part; None if it cannot be read."""
        layouts = self.names.layouts(part)
        try:
            shape = read_part(writing.given, layouts, self.vocabulary, part).shape
        except Unreadable:
            return None
        return layout_of_shape(layouts, shape) is not None

    @cached_property
    def used_names(self) -> set[str]:
        """The named numbers that occur in some value."""
        texts = (
            str(each.data)[:MOST_CHARACTERS]
            for each in self.statements
            if isinstance(each.data, str | list | dict)
        )
        values = [
            *(each.tokens for each in self.statements),
            *map(tokens_of, texts if self.vocabulary.named else ()),
        ]
        words = {token.text for tokens in values for token in only(tokens, {WORD})}
        return {name for word in words for name in names_within(word, self.vocabulary.all_names)}
