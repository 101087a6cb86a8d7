"""Reads an HTML page as a browser would."""

from html.parser import HTMLParser

_VOID = {"meta", "br", "input", "link", "img"}


class Page(HTMLParser):
    """`elements` holds each element as (tag, attributes, text). Fails on tags that do not nest."""

    def __init__(self, html):
        super().__init__()
        self.elements, self._open = [], []
        self.feed(html)
        assert not self._open

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs), []))
        if tag not in _VOID:
            self._open.append(self.elements[-1])
        self.handle_data(" " if tag in ("td", "th") else "")

    def handle_endtag(self, tag):
        assert self._open.pop()[0] == tag

    def handle_data(self, data):
        for _, _, text in self._open:
            text.append(data)

    def texts(self, tag, **attributes):
        return [
            " ".join("".join(text).split())
            for name, has, text in self.elements
            if name == tag and attributes.items() <= has.items()
        ]

    @property
    def is_self_contained(self):
        return not any(
            tag in ("script", "link", "img") or "src" in has or not has.get("href", "#").startswith("#")
            for tag, has, _ in self.elements
        ) and not any(sign in style for style in self.texts("style") for sign in ("url(", "@import"))
