"""What the words before a name say of its value: a unit, a factor or a direction."""

from dataclasses import replace

from grader.reading.statements.prefaces import mentions
from grader.reading.tokens.speech import is_prose, only_names_units
from grader.reading.tokens.token import (
    WORD,
    Token,
    Tokens,
    first_of,
    holds,
    is_bracketed,
    items,
    last_of,
    only,
    refused,
    stripped,
    text_of,
    token_at,
)
from grader.reading.values.lines import has_signs
from grader.reading.values.qualifiers import Qualifiers
from grader.reading.values.remarks import check_scale, legend_in, said_in
from grader.reading.values.tagging import DIRECTION, tagged
from grader.reading.values.target import Target
from grader.reading.words import words


def scale_in(preface: Tokens, target: Target) -> Qualifiers:
    """The unit and the factor that it ends in, as `Solving gives (in mm):` does. There, m is never a named number."""
    target = replace(target, vocabulary=replace(target.vocabulary, named={}))
    if only_names_units(preface):
        return said_in(tagged(preface, target), target)
    said = said_in(tagged(_last_phrase(stripped(preface, {":", ".", ","}), target), target), target)
    if not (said.hints or said.factors):
        check_scale(tagged(preface, target), target, has_unit=True)
    return Qualifiers(said.factors, said.units, said.hints)


def _last_phrase(preface: Tokens, target: Target) -> Tokens:
    """In brackets or after "in". None in `Axial forces (N)`, nor in `With L in mm`, where the unit is another's."""
    *_, last = [[], *items(preface)]
    if is_bracketed(last):
        return [] if text_of(last) == f"({target.name})" else last
    starts = [at for at, token in enumerate(preface[:-1]) if token.word in words("within")]
    subject = token_at(preface, starts[-1] - 1) if starts else None
    if subject is None or (subject.kind == WORD and not is_prose(subject)) or subject.word in words("datum"):
        return []
    return preface[starts[-1] + 1 :]


def direction_in(prefaces: list[Tokens], value: Tokens, target: Target) -> Qualifiers:
    """That of `Compression: N2 = 15`. A typed sign stands, since `upward force R = -5` only says what is positive."""
    clauses = (clause for clause in map(_last_clause, prefaces) if not mentions([clause], "premise"))
    for clause in clauses:
        tokens = tagged(clause, target)
        if legend := legend_in(tokens):
            return Qualifiers(legend=legend if _is_plain(tokens) else {})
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
