"""Finds the mathematics in the catalogue's plain phrases, so that phi_B and 2.1e8 are set as in a book."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from itertools import groupby

from grader.documents.mathematics import GREEK, Node, number, row, split_name

_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵀ", "₀₁₂₃₄₅₆₇₈₉₊ᵢₖ"
_LETTER = rf"[^\W\d_{_RAISED}{_LOWERED}½]"
_UNIT = r"(?:[kM]?N|[mc]?m|s|K|t|rad)(?![^\W²³⁴])[²³⁴]?"
_TOKEN = re.compile(
    rf"""(?P<typed>\bdofs\ =\ \[[^\]]*\])
    |(?P<matrix>\[[^\[\];]+(?:;[^\[\];]+)+\])
    |(?P<upright>(?<=\d)\ /?{_UNIT}(?:[·/]\(?{_UNIT}\)?)*|\brad/s\b|\ \[(?:1/)?{_UNIT}(?:[·/]{_UNIT})*\]
        |(?<={_LETTER})['’]s\b|\b\w\.\s?\w\.)
    |(?P<number>(?:(?<![\w)])-)?\d+(?:\.\d+)?(?:e-?\d+)?)
    |(?P<load>\bb[xy](?=\ =)|\bbx\b|(?<=bx\ .nd\ )by\b)
    |(?P<minus>(?<![\w)])-(?=[\w(√]|\ )(?!\ {_LETTER}{{3}}))
    |(?P<word>{_LETTER}+[0-9]*(?:'(?=_))?(?:_(?:{_LETTER}|[0-9])+)*)
    |(?P<sup>[{_RAISED}]+|\^[0-9]+)
    |(?P<sub>[{_LOWERED}]+)
    |(?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
_PRODUCT = re.compile(r"\w′|E[AI]|qL|Pab?|Ar|Ax|d[txyrsAHhM]|\w{0,2}[Α-ω]\w{0,2}")
_INDEXED = re.compile(r"(Σ?[Fq](?=[xy]$)|[MXRhuvδ](?=[ij]))([xy]|ij?|j|i0)")
_NUMBERED = re.compile(r"[a-z]_\d+")
_ARTICLE = re.compile(r"[aA] (?!and |und )[^\W\d]{2}")
_BETWEEN_ENTRIES = re.compile(r"(?<![−+·]) +(?![−+·] )")


def prose(text: str, typed: Collection[str] = (), upright: Collection[str] = ()) -> Node:
    """`typed` are names that students must copy, and `upright` those that are no variables, such as nodes."""
    nodes: list[Node] = []
    for is_text, run in groupby(_nodes(text, typed, upright), key=lambda node: isinstance(node, str)):
        found = list(run)
        nodes += ["".join(map(str, found))] if is_text else found
    return row(*nodes)


def column_heading(text: str, typed: Collection[str] = ()) -> Node:
    """A heading that may end in a unit, as in: m [N·s²/m]."""
    label, bracket, unit = text.partition(" [")
    return row(prose(label, typed), bracket + unit)


def _nodes(text: str, typed: Collection[str], upright: Collection[str]) -> Iterator[Node]:
    for token in _TOKEN.finditer(text):
        kind, found, rest = token.lastgroup, token[0], text[token.start() : token.end() + 8]
        if kind == "typed" or (found in typed and "_" in found and not _NUMBERED.fullmatch(found)):
            yield ("typed", found)
        elif kind == "matrix":
            rows = (_BETWEEN_ENTRIES.split(line.strip()) for line in found[1:-1].split(";"))
            yield ("matrix", [[prose(entry) for entry in entries] for entries in rows])
        elif kind == "number":
            yield number(found)
        elif kind == "load":
            yield _word(f"b_{found[1]}")
        elif kind == "minus":
            yield "−"
        elif kind in ("sub", "sup"):
            yield (kind, unicodedata.normalize("NFKC", found.lstrip("^")))
        elif kind == "word" and found not in upright and not _ARTICLE.match(rest):
            yield _word(found)
        else:
            yield found


def _word(word: str) -> Node:
    letters, index = split_name(word)
    if indexed := _INDEXED.fullmatch(word):
        letters, index = indexed.groups()
    is_variable = len(letters) == 1 or letters in GREEK.values() or _PRODUCT.fullmatch(letters)
    if not is_variable and "_" not in word:
        return word
    base: Node = letters
    if is_variable:
        operator = letters[0] if letters[0] in "ΣΔ" else ""
        base = row(operator, ("variable", letters[len(operator) :]))
    return row(base, ("sub", index)) if index else base
