"""Cuts a text into numbers, words and signs."""

import re

from grader.reading.tokens.latex import SOFT_BREAK
from grader.reading.tokens.token import (
    COMMENT,
    LINE,
    NEWLINE,
    NUMBER,
    NUMERAL,
    POWER,
    ROW,
    WORD,
    Token,
    Tokens,
)
from grader.reading.words import meanings

_CONTINUED = r"(?<=\S) *+\.\.\. *+\n(?![^\n]*=)"  # MATLAB's, unless the next line is a statement of its own.
_GAP = rf"(?:{_CONTINUED}|[^\S\n]|[$`])*+"
_PLAIN = r"[-+]?+(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?+"
_SIGN = r"(?:(?<![\w)\]}.'°])[-+])?"
_DIGITS = r"\d++\.(?![\d.])|\.?\d++(?:[.,]\d++|['_]\d{3}(?!\d))*+"
# e-5, E-05 after a space, Fortran's D-05, a calculator's e⁻5, Mathematica's *^-5
_EXPONENT_MARK = r" ?EE ?|[eE]| [eE](?=[-+])| e(?=\d++(?!\w| *=))|[dD](?=[-+])|e\^(?=[-+])|\*\^"
_AND_SO_ON = r"(?<=[.\d]\d\d)\.\.\.(?! *+\n\s*+[-\d.]++ )"
_NO_IMAGINARY_PART = r" ?[-+] ?0\.?0*+(?:e\+00)?(?:im|[ij])\b"
_AFTER_MANTISSA = r"(?:(?<=\d[×xX]10)|(?<=\d [×xX] 10))"
_ORDINAL = "|".join(spelling for spelling in meanings("ordinal") if spelling[0].isdecimal())

# What may follow a gap, in the order in which it is tried.
_FORMS = {
    "newline": r"\n",
    COMMENT: rf"(?:#|%(?![\])])|(?<!\d)//|//(?!\d))[^\n{SOFT_BREAK}]*+",
    POWER: rf"{_SIGN}(?<!\^)10 ?(?:\^|\*\*) ?(?:[-+]?\d{{1,3}}+|\([-+]? ?\d{{1,3}}\))(?![.,]?\d|\^)",
    # Powers of ten that lost their raised place when they were copied: 8.62×10-5, 2.8×105, 10-3 × [1 2].
    "sunk_after": rf"(?:\* ?10-\d\d?|[×xX] ?10(?: ?-\d\d?|[eE][-+]?\d\d?|{_AFTER_MANTISSA}[2-9]))(?![.,]?\d|[\w^])",
    "exponent_alone": r"(?:(?<=\])|(?<=\] ))[eE][-+]?\d++",
    "sunk_before": r"10(?:-\d\d?(?= ?×)|[2-9](?= ?× *+\n))",
    "ordinal": rf"(?:{_ORDINAL})\b",
    NUMBER: (
        rf"(?P<digits>{_SIGN}(?:{_DIGITS}))(?:`[\d.]*+)?(?:(?:{_EXPONENT_MARK})(?P<exponent>[-+]?\d++))?"
        rf"(?:{_AND_SO_ON}|{_NO_IMAGINARY_PART})?"
    ),
    "cross": r"(?<=[\d)\]])[xX](?=[\d\[])|[xX](?= ?10(?:\^|\*\*))",
    WORD: r"[^\W\d]\w*+(?:'_?\w++)?",
    "sign": "|".join(
        [*map(re.escape, sorted(meanings("sign"), key=len, reverse=True)), r"\*\*|\.\.\.|>>+|."]
    ),
    "end": r"\Z",
}
_TOKEN = re.compile(
    rf"(?<=[\[;\n])(?P<indent> *+)(?P<{ROW}>{_PLAIN}(?:,? ++{_PLAIN})++)(?= *+[\];\n])"
    rf"|(?P<gap>{_GAP})(?:{'|'.join(f'(?P<{name}>{form})' for name, form in _FORMS.items())})"
)
_QUOTED_CELLS = re.compile(r'^(?=[^\n\[=]*"-?\d[^"\n]*")[^\n\[=]*', re.MULTILINE)


def lexed(text: str, first_line: int) -> Tokens:
    if '"' in text:
        text = _QUOTED_CELLS.sub(_with_tabs, text)
    tokens: Tokens = []
    start_of_line = first_line * LINE
    for match in _TOKEN.finditer(text):
        form, gap = match.lastgroup or "end", match["gap"] or match["indent"] or ""
        if gap.strip(" \t"):
            start_of_line += LINE * (gap.count("\n") + gap.count(SOFT_BREAK))
            gap = " " if gap.strip("$`") else ""
        at = start_of_line + match.end()
        if form in (WORD, ROW, COMMENT):
            tokens.append(Token(form, match[form], gap, at))
        elif form == "ordinal":
            tokens.append(Token(WORD, match[form], gap, at))
        elif form == "sign":
            sign = meanings("sign").get(match[form], match[form])
            tokens.append(Token(sign, sign, gap, at))
        elif form == "newline":
            tokens.append(Token(NEWLINE, NEWLINE, "", at))
            start_of_line += LINE
        elif form == NUMBER:
            tokens.append(_number(match["digits"], match["exponent"], gap, at))
        elif form != "end":
            tokens += _times_or_power(form, match[form], gap, at)
    return tokens


def _number(digits: str, exponent: str | None, gap: str, at: int) -> Token:
    digits = digits.replace("'", "").replace("_", "")
    kind = NUMERAL if "," in digits or digits.count(".") > 1 else NUMBER
    return Token(kind, f"{digits}e{exponent}" if exponent else digits, gap, at)


def _times_or_power(form: str, text: str, gap: str, at: int) -> Tokens:
    times = Token("×", "×", gap, at)
    if form == "cross":
        return [times]
    before, _, raised = text.partition("10") if form != "exponent_alone" else ("", "", text)
    exponent = re.sub(r"[^-\d]", "", raised)
    if form != POWER and form != "sunk_before":
        return [times, Token(POWER, f"1e{exponent}", "", at)]
    return [Token(POWER, f"{before}1e{exponent}", gap, at)]


def _with_tabs(line: re.Match[str]) -> str:
    """A spreadsheet quotes the cells that hold a comma, so every other comma parts two cells."""
    return re.sub(r'"([^"]*)"|,', lambda match: match[1] or "\t", line[0])
