"""The text of a Word document, with its tables and equations. What is struck out, deleted or hidden is left out."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import docx
from docx.oxml.ns import qn
from docx.text.run import Run

from grader.reading.formats.archives import reading
from grader.reading.formats.equations import tag_of, word_equation
from grader.reading.formats.flow import Flow
from grader.reading.formats.metering import MOST_DOCUMENT_TAGS, MeteredArchive

_PICTURES = ("drawing", "pict", "object", "AlternateContent", "sym")
_REMOVED = ("del", "moveFrom", "pPr", "sectPr", "tblPr", "tblGrid", "sdtPr")


def word_text(members: Mapping[str, bytes]) -> str:
    with (
        reading("docx"),
        MeteredArchive(members, MOST_DOCUMENT_TAGS, "document-size", other_weight=1) as file,
    ):
        document = docx.Document(file)
        return _Reader(document).text_of(document.element.body)


class _Reader:
    def __init__(self, document: Any) -> None:
        self._document = document
        self._counts: Counter[str] = Counter()
        self._marks: dict[str, str] = {}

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
        flow.add(self._numbering(paragraph))
        self._add_children(paragraph, flow)
        flow.end_line()

    def _add_run(self, element: Any, flow: Flow) -> None:
        run = Run(element, self._document)
        font = run.font
        if font.strike or font.double_strike or font.hidden:
            return
        flow.add(run.text, "raised" if font.superscript else "lowered" if font.subscript else "line")
        if any(tag_of(child) in _PICTURES for child in element):
            flow.add_picture()

    def _numbering(self, paragraph: Any) -> str:
        """Word turns a typed `1)` into a list, whose numbers are no part of the text."""
        lists = paragraph.xpath("w:pPr/w:numPr[not(w:ilvl) or w:ilvl/@w:val='0']/w:numId/@w:val")
        if not lists or not lists[0].isdecimal() or lists[0] == "0":
            return ""
        if lists[0] not in self._marks:
            self._marks[lists[0]], self._counts[lists[0]] = self._first_level(lists[0])
        self._counts[lists[0]] += 1
        return self._marks[lists[0]].replace("%1", str(self._counts[lists[0]]))

    def _first_level(self, list_id: str) -> tuple[str, int]:
        """The pattern of its marks if they are numbers, and the count before its first."""
        numbering = self._document.part.numbering_part.element
        abstract = f"w:abstractNum[@w:abstractNumId=../w:num[@w:numId='{list_id}']/w:abstractNumId/@w:val]"
        for level in numbering.xpath(f"{abstract}/w:lvl[@w:ilvl='0'][w:numFmt/@w:val='decimal']"):
            settings = {tag_of(child): child.get(qn("w:val"), "") for child in level}
            return f"{settings.get('lvlText', '')[:40]} ", int(settings.get("start", 1)) - 1
        return "", 0
