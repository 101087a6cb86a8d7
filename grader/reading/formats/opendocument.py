"""OpenDocument texts and spreadsheets.

Libraries for them write out repeated rows and cells, of which a small file can have billions, so the XML is read here.
"""

import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring

from grader.errors import refusal
from grader.reading.formats.archives import reading
from grader.reading.formats.delimited import cell_of, place_of
from grader.reading.formats.equations import mathml_equation, tag_of
from grader.reading.formats.flow import Flow, Place
from grader.reading.formats.metering import MOST_DOCUMENT_TAGS, tags_in
from grader.reading.formats.workbooks import PlacedCell, grids_of
from grader.reading.grids import Cell, Grid, Spoilt

_SIGNS = {"tab": "\t", "line-break": "\n"}
_REMOVED = ("annotation", "note", "tracked-changes", "sequence-decls", "forms")
_READ = ("content.xml", "styles.xml")
_SETTINGS = ("text-position", "text-line-through-style", "display")
_MOST_SPACES = 20
_LONGEST_SETTING = 40
_MOST_REPEATS = 2**24  # More rows than any spreadsheet has.

_Style = dict[str, str]


def _setting(element: Element, name: str) -> str:
    return next((value for key, value in element.attrib.items() if key.rpartition("}")[2] == name), "")


def _count(element: Element, name: str) -> int:
    return min(max(int(_setting(element, name) or 1), 1), _MOST_REPEATS)


def _descendants(element: Element, tag: str) -> Iterator[Element]:
    """Only the outermost, so that nothing is visited twice."""
    waiting = list(reversed(element))
    while waiting:
        if tag_of(each := waiting.pop()) == tag:
            yield each
        else:
            waiting += reversed(each)


def _content(members: Mapping[str, bytes]) -> Element:
    if sum(tags_in(data) for name, data in members.items() if name.endswith(_READ)) > MOST_DOCUMENT_TAGS:
        raise refusal("document-size", most=MOST_DOCUMENT_TAGS)
    return fromstring(members["content.xml"])  # type: ignore[no-any-return]


def _styles(root: Element, named: Mapping[str, _Style]) -> dict[str, _Style]:
    """The `named` styles, and those of this file, which may build on them."""
    styles = dict(named)
    for style in _descendants(root, "style"):
        styles[_setting(style, "name")] = styles.get(_setting(style, "parent-style-name"), {}) | _own(style)
    return styles


def _own(style: Element) -> _Style:
    """The settings that matter, whichever of its elements holds them."""
    found = ((name, _setting(each, name)) for each in style for name in _SETTINGS)
    return {name: value[:_LONGEST_SETTING] for name, value in found if value}


def opendocument_text(members: Mapping[str, bytes]) -> str:
    with reading("odt"):
        content = _content(members)
        named = _styles(fromstring(members["styles.xml"]), {}) if "styles.xml" in members else {}
        return _Text(members, _styles(content, named)).of(next(_descendants(content, "body")))


class _Text:
    def __init__(self, members: Mapping[str, bytes], styles: Mapping[str, Mapping[str, str]]) -> None:
        self._formulas = dict(members)
        self._styles = styles

    def of(self, element: Element) -> str:
        flow = Flow()
        self._add(element, flow, "line")
        return str(flow)

    def _add(self, element: Element, flow: Flow, place: Place) -> None:
        tag, style = tag_of(element), self._styles.get(_setting(element, "style-name"), {})
        if (
            tag in _REMOVED
            or style.get("text-line-through-style", "none") != "none"
            or style.get("display") == "none"
        ):
            return
        if tag == "table-row":
            flow.add_row([self.of(cell) for cell in element])
        elif tag == "frame":
            self._add_frame(element, flow)
        else:
            self._add_content(element, flow, _place_in(style) or place)

    def _add_content(self, element: Element, flow: Flow, place: Place) -> None:
        tag = tag_of(element)
        flow.add(" " * min(_count(element, "c"), _MOST_SPACES) if tag == "s" else _SIGNS.get(tag, ""))
        flow.add(_collapsed(element.text), place)
        for child in element:
            self._add(child, flow, place)
            flow.add(_collapsed(child.tail), place)
        if tag in ("p", "h"):
            flow.end_line()

    def _add_frame(self, frame: Element, flow: Flow) -> None:
        """A formula is a document of its own, and is read only once."""
        folders = [
            _setting(each, "href").removeprefix("./").rstrip("/") for each in _descendants(frame, "object")
        ]
        data = self._formulas.pop(f"{''.join(folders)}/content.xml", b"")
        if data and tag_of(formula := fromstring(data)) == "math":
            flow.add(mathml_equation(formula))
        else:
            flow.add_picture()


def _collapsed(text: str | None) -> str:
    """Line breaks and tabs in the source only lay it out."""
    return re.sub(r"[ \t\r\n]+", " ", text or "")


def _place_in(style: Mapping[str, str]) -> Place | None:
    position = style.get("text-position", "0").split()[0].rstrip("%")
    if position.strip("0.") == "":
        return None
    return "lowered" if position.startswith(("sub", "-")) else "raised"


def opendocument_sheets(members: Mapping[str, bytes]) -> list[tuple[str, Grid]]:
    """The visible ones, each with its title."""
    with reading("ods"):
        content = _content(members)
        hidden = {name for name, style in _styles(content, {}).items() if style.get("display") == "false"}
        return grids_of(
            (_setting(table, "name"), _cells(table))
            for table in _descendants(content, "table")
            if _setting(table, "style-name") not in hidden
        )


def _cells(table: Element) -> Iterator[PlacedCell]:
    top = 0
    for row in _descendants(table, "table-row"):
        height, left = _count(row, "number-rows-repeated"), 0
        for element in row:
            width = _count(element, "number-columns-repeated")
            if cell := _cell(element, top, left):
                yield from (
                    ((top + down, left + across), cell) for down in range(height) for across in range(width)
                )
            left += width
        top += height


def _cell(element: Element, row: int, column: int) -> Cell:
    kinds = {value for key, value in element.attrib.items() if key.endswith("}value-type")}
    if kinds & {"date", "time", "error"}:
        return Spoilt("cell-error" if "error" in kinds else "date", place_of(row, column))
    shown = "\n".join(_Text({}, {}).of(child).strip() for child in element if tag_of(child) == "p")
    return cell_of(_setting(element, "value") or shown.strip(), row, column)
