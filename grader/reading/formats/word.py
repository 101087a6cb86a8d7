"""The text of a Word document, with its tables and equations. What is struck out, deleted or hidden is left out."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import docx
from docx.oxml.ns import qn

from grader.reading.formats.archives import reading
from grader.reading.formats.equations import is_struck, tag_of, word_equation
from grader.reading.formats.flow import Flow, Place
from grader.reading.formats.metering import MOST_DOCUMENT_TAGS, MeteredArchive
from grader.reading.tokens.characters import PICTURE

_PICTURES = ("drawing", "pict", "object", "AlternateContent", "sym")
_REMOVED = ("del", "moveFrom", "pPr", "sectPr", "tblPr", "tblGrid", "sdtPr")
_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"} | dict.fromkeys(
    _PICTURES, PICTURE
)
_EXPONENT_SHIFT = 6  # In half points.
_PLACES: dict[str, Place] = {"superscript": "raised", "subscript": "lowered"}


def word_text(members: Mapping[str, bytes]) -> str:
    with (
        reading("docx"),
        MeteredArchive(members, MOST_DOCUMENT_TAGS, "document-size", other_weight=1) as file,
    ):
        document = docx.Document(file)
        return _Reader(document).text_of(document.element.body)


class _Reader:
    def __init__(self, document: Any) -> None:
        self._lists = _Lists(document)
        self._styles = {
            style.get(qn("w:styleId")): (is_struck(style), _place_of(style))
            for style in document.styles.element.xpath("w:style[@w:type='character']")
        }

    def text_of(self, element: Any) -> str:
        flow = Flow()
        self._add_children(element, flow)
        return str(flow)

    def _add_children(self, element: Any, flow: Flow) -> None:
        for child in element:
            tag = tag_of(child)
            if tag == "r":
                self._add_run(child, flow)
            elif tag == "oMath":
                flow.add(word_equation(child))
            elif tag == "tr":
                flow.add_row([self.text_of(cell) for cell in child if tag_of(cell) != "trPr"])
            elif tag == "p":
                self._add_paragraph(child, flow)
            elif tag in _PICTURES:
                flow.add_picture()
            elif tag not in _REMOVED:
                self._add_children(child, flow)

    def _add_paragraph(self, paragraph: Any, flow: Flow) -> None:
        flow.add(self._lists.next_mark(paragraph))
        self._add_children(paragraph, flow)
        flow.end_line()

    def _add_run(self, run: Any, flow: Flow) -> None:
        style_strikes, style_place = self._styles.get(_setting(run, "rPr", "rStyle"), (False, None))
        if not style_strikes and not is_struck(run):
            flow.add("".join(map(_characters, run)), _place_of(run) or style_place or "line")


def _place_of(element: Any) -> Place | None:
    """That of a run or a style. A smaller shift than an exponent's only lines text up."""
    if aligned := _setting(element, "rPr", "vertAlign"):
        return _PLACES.get(aligned, "line")
    shift = _setting(element, "rPr", "position")
    return "raised" if shift.isdecimal() and float(shift) >= _EXPONENT_SHIFT else None


def _characters(element: Any) -> str:
    tag = tag_of(element)
    return (element.text or "") if tag == "t" else _SIGNS.get(tag, "")


def _setting(element: Any, *path: str) -> str:
    """The library's own properties take ten times as long."""
    for tag in path:
        element = next(element.iterchildren(qn(f"w:{tag}")), None)
        if element is None:
            return ""
    return str(element.get(qn("w:val"), ""))


class _Lists:
    """Word turns a typed `1)` into a list, whose numbers are no part of the text."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._counts: Counter[str] = Counter()

    def next_mark(self, paragraph: Any) -> str:
        list_id = _outer_list_of(paragraph)
        if not list_id or list_id not in self._marks:
            return ""
        pattern, start = self._marks[list_id]
        number = start + self._counts[list_id]
        self._counts[list_id] += 1
        return pattern.replace("%1", str(number)) + " "

    @cached_property
    def _marks(self) -> dict[str, tuple[str, int]]:
        """The pattern and the first number of each list that counts in digits."""
        numbering = self._document.part.numbering_part.element
        kinds = {
            level.getparent().get(qn("w:abstractNumId")): _mark_of(level)
            for level in numbering.xpath("w:abstractNum/w:lvl[@w:ilvl='0'][w:numFmt/@w:val='decimal']")
        }
        lists = {
            each.get(qn("w:numId")): _setting(each, "abstractNumId") for each in numbering.xpath("w:num")
        }
        return {list_id: kinds[kind] for list_id, kind in lists.items() if kind in kinds}


def _mark_of(level: Any) -> tuple[str, int]:
    return _setting(level, "lvlText")[:40], int(_setting(level, "start")[:9] or 1)


def _outer_list_of(paragraph: Any) -> str:
    """List 0 is no list, and an inner one heads no problem."""
    list_id = _setting(paragraph, "pPr", "numPr", "numId")
    is_outer = list_id not in ("", "0") and _setting(paragraph, "pPr", "numPr", "ilvl") in ("", "0")
    return list_id if is_outer else ""
