"""The text of an RTF file, as TextEdit and WordPad save it."""

import re

from striprtf.striprtf import rtf_to_text

from grader.errors import refusal
from grader.reading.formats.archives import reading, too_large
from grader.reading.formats.flow import Flow, Place
from grader.reading.tokens.characters import PICTURE

MOST_MARKUP = 1_000_000  # Without the data of pictures.

_PICTURE_DATA = re.compile(r"(?<![0-9a-fA-F\r\n])[0-9a-fA-F\r\n]{500,}+")
_FONT = re.compile(r"(\\f\d{1,9}+)[^;{}]{0,80}?(\\fcharset\d{1,3})")
_CONTROL = re.compile(r"\\[^a-z]|\\([a-z]++)(-?\d*+) ?|[{}]")
_UNREAD = re.compile(r"\{(?:\\\*)?\\(?:pict|shppict|object|mmath|NeXTGraphic)\b")
# The library drops all formats, so the text gets one of these letters wherever its format changes.
_STATES: dict[str, Place | None] = {"\ue000": "line", "\ue001": "raised", "\ue002": "lowered", "\ue003": None}
_LINE, _RAISED, _LOWERED, _REMOVED = _STATES
_PLACING = {"super": _RAISED, "up": _RAISED, "sub": _LOWERED, "dn": _LOWERED, "nosupersub": _LINE}
_CELL_END = "\ue004"
_TABLE = {"cell": f"{{}}{_CELL_END}", "row": "\\par "}
_REMOVING = ("strike", "striked", "deleted", "v")


def rich_text(data: bytes) -> str:
    source = _PICTURE_DATA.sub("", data.decode("latin-1"))
    if len(source) > MOST_MARKUP:
        raise too_large(MOST_MARKUP)
    source = _UNREAD.sub(lambda match: PICTURE + match[0], _with_states(source))
    with reading("RTF"):
        text = re.sub(f"\n?{_CELL_END}", "\t", rtf_to_text(_tamed(source), errors="replace"))
    flow = Flow()
    for state, run in re.findall(f"([{''.join(_STATES)}])([^{''.join(_STATES)}]*)", _LINE + text):
        flow.add(run if _STATES[state] else "\n" * run.count("\n"), _STATES[state] or "line")
    return str(flow).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _tamed(source: str) -> str:
    """The library's patterns for links and fonts can take hours. So it sees no link, and a plain table first."""
    fonts = "".join(f"{font}{charset} x;" for font, charset in _FONT.findall(source))
    return r"{{\fonttbl" + fonts + "}" + re.sub(r"(?i)\\fldinst(?=\{)", r"\\fldinst ", source[1:])


def _with_states(source: str) -> str:
    """A format lasts until it is switched off, or until its group ends."""
    groups = [(_LINE, False)]

    def marked(match: re.Match[str]) -> str:
        before = groups[-1]
        if match[0] == "{":
            groups.append(before)
        elif match[0] == "}" and len(groups) > 1:
            groups.pop()
        elif match[1]:
            groups[-1] = _changed(before, match[1], is_on=match[2] != "0")
        place, is_removed = groups[-1]
        return _TABLE.get(match[1], match[0]) + (
            "" if groups[-1] == before else _REMOVED if is_removed else place
        )

    text = _CONTROL.sub(marked, source)
    if len(groups) > 1 and "\\bin" not in source:  # Binary data may hold any brace.
        raise refusal("damaged", format="RTF")  # Its last number may be cut short.
    return text


def _changed(state: tuple[str, bool], word: str, is_on: bool) -> tuple[str, bool]:
    place, is_removed = state
    if word in _PLACING:
        return _PLACING[word] if is_on else _LINE, is_removed
    if word in _REMOVING:
        return place, is_on
    return (_LINE, False) if word == "plain" else state
