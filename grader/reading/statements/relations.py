"""Finds the signs that give a name its value."""

from collections.abc import Iterator

from grader.reading.statements.heads import Head, Lexicon, id_of_thing, is_known
from grader.reading.tokens.speech import is_prose
from grader.reading.tokens.token import (
    CLOSERS,
    NUMBERS,
    OPENERS,
    WORD,
    Token,
    Tokens,
    first_of,
    last_of,
    without,
)
from grader.reading.words import table
from reference_solutions.algebra.expressions import is_function

RELATIONS = frozenset({"=", ":", "→", "←"})


def relations_in(line: Tokens) -> Iterator[int]:
    """Their places: outside brackets, or within those that open a value, as in `[u1 = 1, u2 = 2]`."""
    depth, is_opening = 0, True
    for at, token in enumerate(line):
        if token.kind in RELATIONS and not depth:
            yield at
            is_opening = True
        elif token.kind in OPENERS:
            depth += not is_opening or depth > 0
        else:
            depth -= depth > 0 and token.kind in CLOSERS
            is_opening = False


def gives_value(sign: Token, head: Head, after: Tokens, lexicon: Lexicon) -> bool:
    """A colon or an arrow follows many words that are no names."""
    name, before = head.name.text, last_of(head.lead)
    is_valued = first_of(without(after, {"-", "+"})).kind in NUMBERS | OPENERS
    if name in table("program")["keyword"] or (
        head.name.index_bracket and is_function(name.partition("_")[0])
    ):
        return False
    if name[0].isdigit():
        return is_valued and before.kind in ("", ",", ";", *OPENERS)
    if sign.kind == "=":
        return True
    is_alone = is_valued and not without(head.lead, {*OPENERS, "-"}) and not head.name.heading
    if sign.kind == ":":
        is_unit = before.kind in NUMBERS and len(name) == 1  # As in `Loads of 10 N:`.
        return is_alone or bool(id_of_thing(name)) or (is_known(name, lexicon) and not is_unit)
    is_assigned = sign.kind == "←" and not head.lead and bool(after) and bool(lexicon.part(name))
    is_symbol = not is_prose(Token(WORD, name))
    return is_assigned or (is_symbol and (is_alone or (is_valued and is_known(name, lexicon))))
