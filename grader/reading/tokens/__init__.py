"""The first stage: from text to tokens, in one notation whatever typed or printed it."""

from grader.reading.tokens.characters import plain_characters
from grader.reading.tokens.drawings import without_drawings
from grader.reading.tokens.latex import without_latex
from grader.reading.tokens.lexing import lexed
from grader.reading.tokens.respelling import respelt
from grader.reading.tokens.token import Tokens


def tokens_of(text: str, first_line: int = 1) -> Tokens:
    """No step adds or removes a line, so that a message can name the right one."""
    text = without_drawings(plain_characters(text))
    return respelt(lexed(without_latex(text) if "\\" in text or "{" in text else text, first_line))
