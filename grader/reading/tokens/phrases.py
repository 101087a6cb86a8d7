"""Finds the phrases of a table among tokens, whatever their letter case."""

from functools import cache
from typing import NamedTuple

from grader.reading.tokens.lexing import lexed
from grader.reading.tokens.token import Tokens
from grader.reading.words import meanings


class Phrase(NamedTuple):
    meaning: str
    length: int


def phrase_at(tokens: Tokens, at: int, table: str) -> Phrase | None:
    """The longest that starts at `at`."""
    for texts, meaning in _by_first(table).get(tokens[at].text.lower(), ()):
        if [token.text.lower() for token in tokens[at : at + len(texts)]] == texts:
            return Phrase(meaning, len(texts))
    return None


@cache
def _by_first(table: str) -> dict[str, list[tuple[list[str], str]]]:
    found: dict[str, list[tuple[list[str], str]]] = {}
    for spelling in sorted(meanings(table), key=len, reverse=True):
        texts = [token.text.lower() for token in lexed(spelling, 0)]
        found.setdefault(texts[0], []).append((texts, meanings(table)[spelling]))
    return found
