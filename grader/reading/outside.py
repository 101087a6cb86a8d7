"""The common factors and the units that stand outside the brackets."""

import re
from typing import NamedTuple

from grader.reading.answer import Unreadable, Vocabulary, excerpt
from grader.reading.cells import NamedUnit, Term, is_number, read_cell, units_in

_SUM = re.compile(r"[\w.)](?<![\d.][eE]) *[-+]")


class Outside(NamedTuple):
    """Each factor is the list of its readings."""

    factors: list[list[Term]]
    units: list[NamedUnit]


def outside(before: str, after: str, vocabulary: Vocabulary) -> Outside:
    factors, units = [], []
    if before := re.sub(r"(?:\*|(?<=[\d )])x)$", "", before.strip()).strip():
        factors.append(_factor(f"{before}1" if before in "+-" else before, vocabulary))
    if after and not (units := units_in(after, vocabulary)):
        after = re.sub(r"^x(?=[ \d])", "*", after)
        if after[0] in "+-":
            raise Unreadable("operation", text=excerpt(after))
        factors.append(_factor(_as_factor(after), vocabulary, rare_units=True))
    return Outside(factors, units + [(each[0].unit, each[0].unit_text) for each in factors if each[0].unit])


def headed(heading: str, vocabulary: Vocabulary) -> Outside:
    """What the brackets after a part's name say: a unit, a factor, or only words."""
    try:
        return outside("", heading.removeprefix("in "), vocabulary)
    except Unreadable:
        if re.search(r"(?<!\w)\d|:", heading):
            raise Unreadable("operation", text=excerpt(heading)) from None
        return Outside([], [])


def _as_factor(after: str) -> str:
    if is_number(bare := after.removeprefix("*").strip()):
        return bare
    return f"1{after}" if re.match(r"[*/]|[eE][-+]?\d", after) else f"1* {after}"


def _factor(text: str, vocabulary: Vocabulary, rare_units: bool = False) -> list[Term]:
    """In `2 + 3*[1 2]` the sum is no factor, though it would be in brackets."""
    terms = read_cell(text, vocabulary, rare_units)
    bare = text.removesuffix(terms[0].unit_text)
    for found in _SUM.finditer(bare):
        if bare.count("(", 0, found.end()) == bare.count(")", 0, found.end()):
            raise Unreadable("operation", text=excerpt(text.removeprefix("1")))
    return terms
