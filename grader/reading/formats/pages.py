"""The text of a web page, which is how an LMS saves what was typed into its text box."""

import re
from html.parser import HTMLParser

from grader.reading.formats.archives import reading

_BLOCKS = {"p", "div", "br", "li", "tr", "table", "pre", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSEEN = {"script", "style", "title"}


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self.unseen = self.in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._mark(tag, True)
        if tag == "img":  # Canvas keeps the LaTeX of an equation beside its picture.
            self.pieces.append(dict(attrs).get("data-equation-content") or "")

    def handle_endtag(self, tag: str) -> None:
        if tag != "br":
            self._mark(tag, False)

    def _mark(self, tag: str, opens: bool) -> None:
        if tag in _UNSEEN:
            self.unseen = opens
        elif tag in ("td", "th"):
            self.in_cell = opens
            self.pieces.append("" if opens else "\t")
        elif tag == "sup":
            self.pieces.append("^(" if opens else ")")
        elif tag == "sub" and opens:
            self.pieces.append("_")
        elif tag == "tr" or (tag in _BLOCKS and not self.in_cell):
            self.pieces.append("\n")

    def handle_data(self, data: str) -> None:
        is_layout = "\n" in data and not data.strip()
        if not self.unseen and not is_layout:
            self.pieces.append(data.strip("\n") if self.in_cell else data)


def page_text(html: str) -> str:
    page = _Page()
    with reading("HTML"):
        page.feed(html)
        page.close()
    return re.sub(r"\n\n+", "\n", "".join(page.pieces).replace("\xa0", " "))
