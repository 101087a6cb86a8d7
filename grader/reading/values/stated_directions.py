"""The direction that the words before a name give its value, as `Compression:` does."""

from grader.reading.statements.prefaces import mentions
from grader.reading.tokens.token import (
    WORD,
    Token,
    Tokens,
    first_of,
    holds,
    last_of,
    only,
    refused,
)
from grader.reading.values.lines import has_signs
from grader.reading.values.qualifiers import Qualifiers
from grader.reading.values.remarks import legend_in
from grader.reading.values.tagging import DIRECTION, tagged
from grader.reading.values.target import Target
from grader.reading.words import words


def direction_in(prefaces: list[Tokens], value: Tokens, target: Target) -> Qualifiers:
    """That of `Compression: N2 = 15`. A typed sign stands, since `upward force R = -5` only says what is positive."""
    clauses = (clause for clause in map(_last_clause, prefaces) if not mentions([clause], "premise"))
    for clause in clauses:
        tokens = tagged(clause, target)
        if mentions([clause], "reversing") and not has_signs(value) and clause[-1].kind == ":":
            raise refused("remark-sign", clause)
        if legend := legend_in(tokens):
            return Qualifiers(legend=legend)
        if direction := _only_direction(tokens, clause, target):
            turns = target.sign_of(direction.text) < 0 and not has_signs(value)
            return Qualifiers(directions=[direction] if turns and _applies(clause, value, target) else [])
    return Qualifiers()


def _applies(clause: Tokens, value: Tokens, target: Target) -> bool:
    """Plain words turn one number round, and a title such as `Beam with a downward force` none."""
    is_plain = _is_plain(tagged(clause, target))
    is_title = clause[-1].kind != ":" and clause[-1].line < first_of(value).line
    if not (target.is_single if is_plain else is_title):
        raise refused("remark-sign", clause)
    return is_plain


def _only_direction(tokens: Tokens, clause: Tokens, target: Target) -> Token | None:
    """None in `tension or compression`, nor in `C = compression`, which explains a mark."""
    admitted = [token for token in only(tokens, {DIRECTION}) if target.admits(token.text)]
    meant = [token for token in admitted if _is_meant(token, clause)]
    return meant[0] if len(meant) == 1 and not holds(clause, {"="}) else None


def _last_clause(preface: Tokens) -> Tokens:
    """In `The downward load gives`, the direction is the load's."""
    ends = [at for at, token in enumerate(preface) if token.word in words("causing")]
    return preface[ends[-1] + 1 :] if ends else preface


def _is_plain(tokens: Tokens) -> bool:
    return all(token.word in words("harmless", "motion") for token in only(tokens, {WORD}))


def _is_meant(direction: Token, clause: Tokens) -> bool:
    """`Left support` and `At C` name places."""
    at = next(at for at, token in enumerate(clause) if token.at == direction.at)
    typed, before = clause[at], clause[max(at - 2, 0) : at]
    if typed.word in words("side"):
        return any(token.word in words("motion") for token in before)
    return len(typed.text) > 1 or typed.kind != WORD or (last_of(before).kind == "(" and typed.text.isupper())
