"""Keeps text as text in each of the layers that Moodle reads: XML, HTML, gaps, filters and category paths."""

import re
from html import escape

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
# What would open a gap, a formula or a file's address. Moodle's editor undoes entities, but keeps a word joiner.
_OPENING = re.compile(r"\{(?=[\d:#])|\\(?=[(\[]|begin)|\$(?=\$)|@(?=@)")
_IN_GAPS = {ord(sign): f"&#{ord(sign)};" for sign in "{}~#\\"}
_NO_TAGS = str.maketrans("<>", "＜＞")


def html_text(text: str) -> str:
    defused = _OPENING.sub("\\g<0>\u2060", _NOT_IN_XML.sub(" ", text))
    return escape(defused, quote=False).translate(_IN_GAPS).replace('"', "&quot;")


def in_gap(html: str) -> str:
    """Moodle decodes the entities of a gap once, and takes the result as HTML."""
    return html.replace("&", "&amp;")


def xml_text(content: str) -> str:
    return f"<text><![CDATA[{content.replace(']]>', ']]]]><![CDATA[>')}]]></text>"


def category_path(*names: str) -> str:
    """Moodle strips tags from a name. It reads a doubled slash as one, which must not touch a separator."""
    plain = (" ".join(_NOT_IN_XML.sub(" ", name).translate(_NO_TAGS).split()) for name in names)
    escaped = (re.sub("/$", "/ ", re.sub("^/", " /", name)).replace("/", "//") for name in plain if name)
    return "/".join(["$course$", "top", *escaped])
