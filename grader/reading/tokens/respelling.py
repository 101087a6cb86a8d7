"""Settles the tokens whose meaning depends on their neighbours, and unwraps what programs print around values."""

from grader.reading.tokens.lexing import lexed
from grader.reading.tokens.sizes import sized_matrix
from grader.reading.tokens.token import (
    CLOSERS,
    NEWLINE,
    NUMBERS,
    NUMERAL,
    OPENERS,
    ROW,
    SEPARATORS,
    WORD,
    Token,
    Tokens,
    first_of,
    flat,
    holds,
    joined,
    last_of,
    split,
    stripped,
    token_at,
)
from grader.reading.words import meanings, table

_OPERANDS = NUMBERS | CLOSERS | {WORD}
_BEFORE_A_VALUE = OPENERS | SEPARATORS | {"=", ":", NEWLINE, ""}
_MOST_NESTING = 20
_MOST_REPEATED = 20  # Tokens in arguments that are written out more than once.


def respelt(tokens: Tokens) -> Tokens:
    kinds = {token.kind for token in tokens}
    if not kinds.isdisjoint(("**", "~", "^")):
        tokens = _settled(tokens)
    if any(token.text in meanings("call") or token.kind == "." for token in tokens):
        tokens = _without_calls(_without_modules(tokens))
    return tokens


def _settled(tokens: Tokens) -> Tokens:
    kept: Tokens = []
    gap, has_relation = "", False
    for at, token in enumerate(tokens):
        has_relation = token.kind == "=" or (has_relation and token.kind != NEWLINE)
        before, after = last_of(kept), token_at(tokens, at + 1)
        if sign := _sign_meant(before, token, after, has_relation):
            settled = token if sign == token.kind else token.as_sign(sign)
            kept.append(settled._replace(gap=gap) if gap and not token.gap else settled)
        gap = "" if sign else token.gap
        has_relation = has_relation or sign == "="
    return kept


def _sign_meant(before: Token, token: Token, after: Token, has_relation: bool) -> str:
    """Empty for a token that says nothing: Markdown's bold, "about" before a number, the ^ of LaTeX's degrees."""
    if token.kind == "**":
        is_power = before.kind in _OPERANDS and after.kind in {*NUMBERS, WORD, "(", "-"}
        return "^" if is_power and bool(token.gap) == bool(after.gap) else ""
    if token.kind == "~":
        is_prefix = has_relation and not after.gap and (bool(token.gap) or after.kind == WORD)
        is_space = before.kind in NUMBERS | CLOSERS and after.kind == WORD and not after.gap  # LaTeX's.
        return "" if is_prefix or is_space or before.kind in _BEFORE_A_VALUE else "="
    return "" if (token.kind, after.kind) == ("^", "°") else token.kind


def _without_modules(tokens: Tokens) -> Tokens:
    kept: Tokens = []
    for token in tokens:
        module = token_at(kept, len(kept) - 2)
        if (
            token.kind == WORD
            and not token.gap
            and module.text in table("program")["module"]
            and kept[-1].kind == "."
        ):
            kept[-2:] = [token._replace(gap=module.gap)]
        else:
            kept.append(token)
    return kept


def _without_calls(tokens: Tokens) -> Tokens:
    """Inner calls end first, so one pass does."""
    kept: Tokens = []
    opened: list[int] = []
    for token in tokens:
        kept.append(token)
        if token.kind in OPENERS:
            opened.append(len(kept) - 1)
        elif token.kind in CLOSERS and opened:
            start = opened.pop()
            name = token_at(kept, start - 1)
            is_call = name.text in meanings("call") and not kept[start].gap and len(opened) < _MOST_NESTING
            if is_call and (value := _value_of_call(name, kept[start + 1 : -1])):
                kept[start - 1 :] = [value[0]._replace(gap=name.gap), *value[1:]]
    return kept


def _value_of_call(name: Token, inner: Tokens) -> Tokens:
    """Empty where the arguments are not those of the table, as in `c(1 - r)` or `matrix(x, 2, 2)`."""
    if name.text in table("program")["sized"] and (matrix := sized_matrix(inner)):
        return matrix
    meaning = meanings("call")[name.text]
    given = (stripped(each, {NEWLINE}) for each in split(inner, {","}))
    arguments = [each for each in given if first_of(each).text not in table("program")["keyword"]]
    is_list = len(arguments) > 1 or holds(inner, {NUMERAL, ROW})
    marked = (
        {"*": joined(arguments, ",")}
        if "#*" in meaning and is_list
        else {str(at): each for at, each in enumerate(arguments, 1)}
    )
    first, *rest = meaning.split("#")
    if (
        {piece[0] for piece in rest} != marked.keys()
        or not all(arguments)
        or (len(rest) > len(marked) and len(inner) > _MOST_REPEATED)
    ):
        return []
    return _template(first, name) + flat(marked[piece[0]] + _template(piece[1:], name) for piece in rest)


def _template(text: str, name: Token) -> Tokens:
    return [token._replace(at=name.at) for token in lexed(text, 0)]
