"""Equations from the editors of Word and LibreOffice, as they would be typed."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.reading.formats.flow import lowered
from grader.reading.tokens.characters import PICTURE, raised

_VALUE = "{http://schemas.openxmlformats.org/officeDocument/2006/math}val"


class _Dialect(NamedTuple):
    """The tags of one editor. Each of `forms` joins the element's children by a pattern."""

    texts: tuple[str, ...]
    forms: Mapping[str, str]
    matrix: str
    unread: tuple[str, ...]


_WORD = _Dialect(
    texts=("t",),
    forms={
        "f": "(({0})/({1}))",
        "sSup": "{0}{raised}",
        "sSub": "{0}{lowered}",
        "sSubSup": "{0}{lowered}{raised}",
    }
    | {"rad": "sqrt({1})", "func": " {0}({1})", "eqArr": "{rows}"},
    matrix="m",
    unread=("nary", "sPre", "limLow", "limUpp"),
)
_MATHML = _Dialect(
    texts=("mi", "mn", "mo", "mtext"),
    forms={
        "mfrac": "(({0})/({1}))",
        "msup": "{0}{raised}",
        "msub": "{0}{lowered}",
        "msubsup": "{0}{lowered}{raised}",
    }
    | {"msqrt": "sqrt({all})", "mspace": " "},
    matrix="mtable",
    unread=("mroot", "munderover", "mmultiscripts", "menclose"),
)
_SKIPPED = ("annotation", "del")


def tag_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def word_equation(element: Element) -> str:
    return _text(element, _WORD)


def mathml_equation(element: Element) -> str:
    return _text(element, _MATHML)


def _text(element: Element, dialect: _Dialect) -> str:
    tag = tag_of(element)
    if tag in dialect.texts:
        return element.text or ""
    if tag in dialect.unread or (tag == "rad" and _text(element[-2], dialect)):
        return PICTURE
    if tag == dialect.matrix:
        rows = _cells(element, dialect)
        is_stack = all(len(row) == 1 and "=" in row[0] for row in rows)  # The lines of a formula.
        return ("\n" if is_stack else "; ").join(map(" & ".join, rows))
    parts = [_text(child, dialect) for child in _children(element)]
    if tag == "d":
        return (
            _setting(element, "begChr", "(")
            + _setting(element, "sepChr", "|").join(parts)
            + _setting(element, "endChr", ")")
        )
    if not (form := dialect.forms.get(tag)):
        return "".join(parts)
    named = {"all": "".join(parts), "rows": "\n".join(parts)}
    return form.format(
        *parts, **named, raised=raised("".join(parts[-1:])), lowered=lowered("".join(parts[1:2]))
    )


def _children(element: Iterable[Element]) -> list[Element]:
    return [child for child in element if not tag_of(child).endswith("Pr") and tag_of(child) not in _SKIPPED]


def _setting(brackets: Element, name: str, default: str) -> str:
    settings = (each for child in brackets if tag_of(child) == "dPr" for each in child)
    return next((each.get(_VALUE, "") for each in settings if tag_of(each) == name), default)


def _cells(matrix: Element, dialect: _Dialect) -> list[list[str]]:
    """Word offers at most three rows, so larger matrices are built of smaller ones in the cells."""
    rows = []
    for row in _children(matrix):
        blocks = [_block(cell, dialect) for cell in _children(row)]
        if len(set(map(len, blocks))) > 1:
            return [[PICTURE]]
        rows += [[cell for piece in pieces for cell in piece] for pieces in zip(*blocks, strict=True)]
    return rows


def _block(cell: Element, dialect: _Dialect) -> list[list[str]]:
    children = _children(cell)
    if [tag_of(child) for child in children] == [dialect.matrix]:
        return _cells(children[0], dialect)
    return [[_text(cell, dialect).strip()]]
