"""The text of a web page, which is how an LMS saves what was typed into its text box.

The standard library's parser takes minutes on a page of unclosed tags, so the tags are found by a pattern.
"""

import re
from collections import Counter
from html import unescape

from grader.reading.formats.archives import reading
from grader.reading.formats.flow import Flow, Place

_TAG = re.compile(r"<(/?)([a-zA-Z!?][\w:-]*+)([^<>]*+)>")
_BLOCKS = {"p", "div", "li", "table", "pre", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSEEN = {"script", "style", "title", "s", "del", "strike"}
_TABLE = {"td": "\t", "th": "\t", "tr": "\n", "table": ""}
_EQUATION = re.compile(r'data-equation-content="([^"]*)"')  # Canvas keeps the LaTeX beside its picture.
_PRESERVED = re.compile(r"white-space: ?pre")


def page_text(html: str) -> str:
    first, *rest = _TAG.split(html)
    page = _Page(
        keeps_breaks=not any(tag.lower() in {*_BLOCKS, "br"} for tag in rest[1::4])
        or any(map(_PRESERVED.search, rest[2::4]))
    )
    with reading("HTML"):
        page.add_text(first)
        for slash, tag, attributes, text in zip(*(rest[at::4] for at in range(4)), strict=True):
            page.add_tag(tag.lower(), attributes, is_closing=bool(slash))
            page.add_text(text)
    return re.sub(r" ?\n\s*\n|(?<=\S) \n", "\n", str(page.flow))


class _Page:
    """A line break in the source is a space, unless the page `keeps_breaks` or has it in <pre>."""

    def __init__(self, keeps_breaks: bool) -> None:
        self.flow = Flow()
        self._open: Counter[str] = Counter(pre=keeps_breaks)
        self._is_in_cell = False

    def add_tag(self, tag: str, attributes: str, is_closing: bool) -> None:
        self._open[tag] = max(self._open[tag] + (-1 if is_closing else 1), 0)
        if tag in _TABLE:
            self._is_in_cell = _TABLE[tag] == "\t" and not is_closing
            self.flow.add(_TABLE[tag] * is_closing)
        if tag in _BLOCKS or tag == "br":
            self.flow.add(" " if self._is_in_cell else "\n")
        if equation := _EQUATION.search(attributes):
            self.flow.add(unescape(equation[1]))
        elif tag == "img":
            self.flow.add_picture()

    def add_text(self, text: str) -> None:
        if any(self._open[tag] for tag in _UNSEEN):
            return
        place: Place = "raised" if self._open["sup"] else "lowered" if self._open["sub"] else "line"
        text = (
            text
            if self._open["pre"]
            else " ".join(line.strip(" \t") if at else line for at, line in enumerate(text.split("\n")))
        )
        self.flow.add(unescape(text).replace("\xa0", " "), place)
