"""The words before a name, such as `Rotations (mrad):` or `Check:`, and how far down the sheet they speak."""

from dataclasses import dataclass
from string import digits

from grader.reading.statements.heads import Lexicon
from grader.reading.statements.statement import Weight
from grader.reading.tokens.speech import is_direction
from grader.reading.tokens.token import NUMBERS, WORD, Tokens, holds, is_count, only, single_numbers, stripped
from grader.reading.words import words

_LONGEST = 40  # Tokens.
_LONGEST_LABEL = 4  # Words.


@dataclass
class _Preface:
    """Its `topic` is the part of the first statement after it. It `is_announced` if it is plainly no remark."""

    tokens: Tokens
    is_announced: bool = False
    topic: str | None = None

    @property
    def is_header(self) -> bool:
        """That of a table speaks of every row."""
        return self.tokens[0].word in words("thing") and not self.is_announced

    @property
    def has_direction(self) -> bool:
        return any(map(is_direction, self.tokens))

    def speaks_of(self, name: str, topic: str) -> bool:
        """`Bar 2 is in compression:` says nothing of N3."""
        if self.topic is None:
            self.topic = topic
        own_id, ids = name[len(name.rstrip(digits)) :], self._directed_ids()
        return (self.topic == topic or self.is_header) and (not ids or not own_id or own_id in ids)

    def _directed_ids(self) -> set[str]:
        """Those of the things that it gives a direction."""
        first = self.tokens[0].word
        if words("thing").isdisjoint((first, first[:-1])) or not self.has_direction:
            return set()
        return {token.text for token in single_numbers(self.tokens) if is_count(token)}


class Prefaces:
    """A heading holds for its paragraph, and the opening of a line for that line."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._heading: _Preface | None = None
        self._opening: _Preface | None = None
        self._is_double_spaced = False

    def take_line(self, line: Tokens, is_below_value: bool) -> None:
        """Words right below a value are a remark on it, unless they end in a colon or start a table."""
        if self._heading and self._heading.topic is None and holds(line, NUMBERS):  # It has headed these.
            self._heading = None
        if not holds(line[:3], {WORD}) or (self.announcement() and line[-1].kind != ":"):
            return
        line = stripped(line, {"|"})
        is_directed = bool(self._heading and self._heading.has_direction)
        is_counterpart = (
            is_directed and len(line) <= 2 and is_direction(line[-1])
        )  # `Tension` after `Compression`.
        preface = _Preface(
            line, is_announced=line[-1].kind == ":" or is_counterpart or _announces_correction(line)
        )
        if preface.is_announced or preface.is_header or not is_below_value:
            self._heading, self._is_double_spaced = preface if len(line) <= _LONGEST else None, False
        elif is_directed and line[0].kind == WORD:
            self._heading = None

    def take_opening(self, tokens: Tokens) -> None:
        self._opening = _Preface(tokens[-_LONGEST:], is_announced=True) if tokens else None

    def end_line(self, is_empty: bool) -> None:
        self._opening = None
        if not (is_empty and self._heading):
            return
        if self._heading.topic is None:
            self._is_double_spaced = True
        elif not self._is_double_spaced:
            self._heading = None

    def announcement(self) -> Tokens:
        """The heading, if it is announced and no statement has followed it yet."""
        heading = self._heading
        return heading.tokens if heading and heading.topic is None and heading.is_announced else []

    def of(self, name: str) -> list[Tokens]:
        """The nearest first."""
        if not (self._opening or self._heading):
            return []
        topic = next(iter(self._lexicon.parts(name)), "")
        held = filter(None, (self._opening, self._heading))
        found = [each.tokens for each in held if each.speaks_of(name, topic)]
        if self._heading and self._heading.topic != topic and not self._heading.is_header:
            self._heading = None
        return found


def _announces_correction(line: Tokens) -> bool:
    return mentions([line], "correcting") and not holds(line, NUMBERS)


def weight_under(prefaces: list[Tokens], own: Weight) -> Weight:
    """`Check at node 2:` marks a check. A longer sentence does so only by its first words."""
    if mentions(prefaces, "correcting"):
        return Weight.CORRECTION
    spoken = (only(each, {WORD}) for each in prefaces)
    labels = [each if len(each) <= _LONGEST_LABEL else each[:2] for each in spoken]
    return Weight.CHECK if mentions(labels, "apart") else own


def mentions(prefaces: list[Tokens], row: str) -> bool:
    """Whether they hold a word of this row of the table `word`."""
    return any(token.word in words(row) for tokens in prefaces for token in tokens)
