"""The text of a web page, which is how an LMS saves what was typed into its text box.

The standard library's parser takes minutes on a page of unclosed tags, so the tags are found by a pattern.
"""

import re
from html import unescape

from grader.reading.formats.archives import reading

_TAG = re.compile(r"<(/?)([a-zA-Z!?][\w:-]*+)([^<>]*+)>")
_BLOCKS = {"p", "div", "br", "li", "table", "pre", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSEEN = {"script", "style", "title"}
_MARKS = {"sup": "^(", "/sup": ")", "sub": "_", "/td": "\t", "/th": "\t", "/tr": "\n"}
_EQUATION = re.compile(r'data-equation-content="([^"]*)"')  # Canvas keeps the LaTeX beside its picture.


def page_text(html: str) -> str:
    first, *rest = _TAG.split(html)
    pieces, in_cell = [first], False
    for slash, tag, attributes, text in zip(*(rest[at::4] for at in range(4)), strict=True):
        tag = tag.lower()
        if tag in ("td", "th", "tr", "table"):
            in_cell = tag in ("td", "th") and not slash
        pieces.append("\n" if tag in _BLOCKS and not in_cell else _MARKS.get(slash + tag, ""))
        pieces += _EQUATION.findall(attributes)
        is_layout = "\n" in text and not text.strip()
        if not is_layout and (slash or tag not in _UNSEEN):
            pieces.append(text.strip("\n") if in_cell else text)
    with reading("HTML"):
        return re.sub(r"\n\n+", "\n", unescape("".join(pieces)).replace("\xa0", " "))
