"""Equations from the editors of Word and LibreOffice, as they would be typed."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.reading.tokens.characters import PICTURE, lowered, raised

_VALUE = "{http://schemas.openxmlformats.org/officeDocument/2006/math}val"
_SKIPPED = ("annotation", "del", "moveFrom")
_STRIKING = ("strike", "dstrike", "vanish", "strikeH", "strikeBLTR", "strikeTLBR")
_OFF = {"0", "false", "off"}


class _Dialect(NamedTuple):
    """The tags of one editor. Each of `forms` joins the texts of an element's children."""

    texts: tuple[str, ...]
    forms: Mapping[str, Callable[..., str]]
    matrix: str
    unread: tuple[str, ...]


def _fraction(above: str, below: str) -> str:
    return f"(({above})/({below}))"


def _power(base: str, exponent: str) -> str:
    return base + raised(exponent)


def _indexed(base: str, index: str) -> str:
    return base + lowered(index)


def _indexed_power(base: str, index: str, exponent: str) -> str:
    return _power(_indexed(base, index), exponent)


_WORD = _Dialect(
    texts=("t",),
    forms={
        "f": _fraction,
        "sSup": _power,
        "sSub": _indexed,
        "sSubSup": _indexed_power,
        "rad": lambda *parts: PICTURE if any(parts[:-1]) else f"sqrt({parts[-1]})",
        "func": lambda name, argument: f" {name}({argument})",
        "eqArr": lambda *rows: "\n".join(rows),
    },
    matrix="m",
    unread=("nary", "sPre", "limLow", "limUpp"),
)
_MATHML = _Dialect(
    texts=("mi", "mn", "mo", "mtext"),
    forms={
        "mfrac": _fraction,
        "msup": _power,
        "msub": _indexed,
        "msubsup": _indexed_power,
        "msqrt": lambda *parts: f"sqrt({''.join(parts)})",
        "mspace": lambda: " ",
    },
    matrix="mtable",
    unread=("mroot", "munderover", "mmultiscripts", "menclose"),
)


def tag_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def is_struck(element: Element) -> bool:
    """Whether a run or a box of Word is struck out or hidden."""
    settings = (each for child in element if tag_of(child) in ("rPr", "borderBoxPr") for each in child)
    return any(tag_of(each) in _STRIKING and _OFF.isdisjoint(each.attrib.values()) for each in settings)


def word_equation(element: Element) -> str:
    return _text(element, _WORD)


def mathml_equation(element: Element) -> str:
    return _text(element, _MATHML)


def _text(element: Element, dialect: _Dialect) -> str:
    tag = tag_of(element)
    if tag in dialect.texts:
        return element.text or ""
    if is_struck(element):
        return ""
    if tag in dialect.unread:
        return PICTURE
    if tag == dialect.matrix:
        rows = _cells(element, dialect)
        is_stack = all(len(row) == 1 and "=" in row[0] for row in rows)  # The lines of a formula.
        return ("\n" if is_stack else "; ").join(map(" & ".join, rows))
    parts = [_text(child, dialect) for child in _children(element)]
    if tag == "d":
        return (
            _setting(element, "begChr", "(")
            + _setting(element, "sepChr", "|")[:1].join(parts)
            + _setting(element, "endChr", ")")
        )
    if tag == "f" and _setting(element, "type", "") == "noBar":  # Often serves as a column of two.
        return "; ".join(parts)
    return dialect.forms[tag](*parts) if tag in dialect.forms else "".join(parts)


def _children(element: Iterable[Element]) -> list[Element]:
    return [child for child in element if not tag_of(child).endswith("Pr") and tag_of(child) not in _SKIPPED]


def _setting(element: Element, name: str, default: str) -> str:
    settings = (each for child in element if tag_of(child).endswith("Pr") for each in child)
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
