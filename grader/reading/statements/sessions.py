"""The prompts in a pasted session of MATLAB, Octave, Python, R, Julia or Mathematica."""

import re
from typing import NamedTuple

from grader.reading.tokens.token import (
    COMMENT,
    NUMBERS,
    OPENERS,
    Tokens,
    first_of,
    is_bracketed,
    kinds_of,
    split,
    stripped,
    token_at,
)
from grader.reading.words import table

_FIRST = frozenset({">", ">>", ">>>", "...", "octave", "julia", "In", "Out"})
_PROMPT = re.compile(r"(?P<output>Out\[\d+\][:=])|>+|\.\.\.:?|octave:\d+>|julia>|In\[\d*\][:=]")
_LONGEST = 5  # In tokens.


class Prompted(NamedTuple):
    """A line without its prompt. It `is_command` if it was typed, and begins something new."""

    tokens: Tokens
    is_command: bool


def without_prompt(line: Tokens) -> Prompted:
    for length in reversed(range(1, _LONGEST + 1)) if first_of(line).text in _FIRST else ():
        if not (prompt := _PROMPT.fullmatch("".join(token.text for token in line[:length]))):
            continue
        is_row = token_at(line, length).kind in NUMBERS | OPENERS
        if prompt[0] == "..." and not is_row:  # Entries are left out there.
            break
        is_continued = is_row and prompt[0] in (">", "...", "...:")
        return Prompted(line[length:], not (prompt["output"] or is_continued))
    return Prompted(line, False)


def shown_by(command: Tokens) -> Tokens:
    """What a command such as `disp(full(K))`, `round(N, 2)` or `K.tolist()` prints."""
    showing = table("program")["show"]
    command = stripped(command, {";", COMMENT})
    while True:
        if first_of(command).text in showing and is_bracketed(command[1:]):
            command = split(command[2:-1], {","})[0]
        elif (
            kinds_of(command[1:2]) == ["."]
            and token_at(command, 2).text in showing
            and is_bracketed(command[3:])
        ):
            return command[:1]
        else:
            return command
