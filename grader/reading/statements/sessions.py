"""The prompts in a pasted session of MATLAB, Octave, Python, R, Julia or Mathematica."""

import re
from typing import NamedTuple

from grader.reading.tokens.token import (
    COMMENT,
    NUMBERS,
    OPENERS,
    Tokens,
    closer_of,
    stripped,
    text_of,
    token_at,
)
from grader.reading.words import table

_FIRST = frozenset({">", "...", "octave", "julia", "In", "Out"})
_PROMPT = re.compile(r"(?P<output>Out\[\d+\][:=])|>+|\.\.\.:|octave:\d+>|julia>|In\[\d*\][:=]")
_LONGEST = 5  # In tokens.


class Prompted(NamedTuple):
    """A line without its prompt. It `is_typed` if it was a command, and not output."""

    tokens: Tokens
    is_typed: bool


def without_prompt(line: Tokens) -> Prompted:
    if not line or not (line[0].text in _FIRST or line[0].text.startswith(">>")):
        return Prompted(line, False)
    for length in reversed(range(1, _LONGEST + 1)):
        if prompt := _PROMPT.fullmatch("".join(token.text for token in line[:length])):
            is_quoted_row = prompt[0] == ">" and token_at(line, length).kind in NUMBERS | OPENERS
            return Prompted(line[length:], not (prompt["output"] or is_quoted_row))
    return Prompted(line, False)


def shown_by(command: Tokens) -> Tokens:
    """What a command such as `disp(full(K))` prints."""
    command = stripped(command, {";", COMMENT})
    while (
        command and command[0].text in table("program")["show"] and closer_of(command, 1) == len(command) - 1
    ):
        command = command[2:-1]
    for suffix in (".tolist()", ".toarray()", ".flatten()", ".ravel()", "//MatrixForm"):
        if text_of(command[-4:]) == suffix:
            return command[:-4]
    return command
