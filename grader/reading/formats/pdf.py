"""A PDF's own text, where its layout leaves no doubt: lines, exponents, indices and matrices in tall brackets.

Anything else, such as a stacked fraction, is marked as a picture. A scan is refused, even with a layer of text.
"""

import io
import logging
import re
from math import hypot
from typing import Any, NamedTuple

from pypdf import PageObject, PdfReader

from grader.errors import refusal
from grader.reading.formats.archives import reading
from grader.reading.formats.flow import Flow, Place
from grader.reading.tokens.characters import PICTURE

MOST_PAGES = 30
MOST_OPERATIONS = 300_000
MOST_CONTENT = 3_000_000  # Bytes of drawing commands.

_TALL_OPENER = re.compile("[\\[({⎡⎢⎣⎛⎜⎝⎧⎨⎩⎪\uf8eb-\uf8f4]+")
_TALL_CLOSER = re.compile("[\\])}⎤⎥⎦⎞⎟⎠⎫⎬⎭⎪\uf8f4\uf8f6-\uf8fe]+")
_UNMAPPED = re.compile(
    "[\0-\x08\x0b-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd√]"
)  # How far a root reaches is only drawn.
_HARMLESS_ANNOTATIONS = ("/Link", "/Highlight", "/Popup")
_INVISIBLE = (3, 7)  # Modes of drawing text.
_SCAN_SHARE = 0.5  # Of the page, that a picture covers.
_HANDWRITING = 200  # Curves on a page.
_SMALL = 0.85  # The size of an index, against that of its line.
_SAME_LINE, _NEXT_LINE, _NEXT_PARAGRAPH, _OTHER_COLUMN = 0.1, 0.8, 1.9, 12  # In sizes of the font.

logging.getLogger("pypdf").addHandler(logging.NullHandler())


class _Piece(NamedTuple):
    text: str
    y: float
    size: float


def pdf_text(data: bytes) -> str:
    with reading("PDF"):
        reader = PdfReader(io.BytesIO(data))
        if reader.is_encrypted and not reader.decrypt(""):
            raise refusal("encrypted")
        if len(reader.pages) > MOST_PAGES:
            raise refusal("pages", most=MOST_PAGES)
        collector = _Collector()
        text = "\n\n".join(
            _Layout(collector.pieces_of(page)).text + collector.pictures for page in reader.pages
        )
    if not text.replace(PICTURE, "").strip():
        raise refusal("scan")
    return text


class _Collector:
    """Takes the pieces of text from the pages, and watches what else is drawn."""

    def __init__(self) -> None:
        self._operations = self._content = self._curves = 0
        self._page_area = 0.0
        self._refusal = ""
        self._pieces: list[_Piece] = []

    @property
    def pictures(self) -> str:
        return f"\n\n{PICTURE}" * (self._curves > _HANDWRITING)

    def pieces_of(self, page: PageObject) -> list[_Piece]:
        if any(
            each.get_object().get("/Subtype") not in _HARMLESS_ANNOTATIONS for each in page.annotations or ()
        ):
            raise refusal("annotated")
        contents = page.get_contents()
        self._content += len(contents.get_data()) if contents is not None else 0
        if self._content > MOST_CONTENT:
            raise refusal("unpacks", most=f"{MOST_CONTENT / 1e6:g}")
        self._pieces, self._curves = [], 0
        self._page_area = float(page.mediabox.width) * float(page.mediabox.height)
        page.extract_text(orientations=(0,), visitor_operand_before=self._watch, visitor_text=self._take)
        self._check()  # The library passes over errors within a form.
        return self._pieces

    def _check(self) -> None:
        if self._refusal:
            raise refusal(self._refusal, most=MOST_OPERATIONS)

    def _watch(self, operator: bytes, operands: Any, drawing: list[float], _: list[float]) -> None:
        self._operations += 1
        is_invisible = operator == b"Tr" and operands[0] in _INVISIBLE
        is_page_picture = (
            operator == b"Do"
            and abs(drawing[0] * drawing[3] - drawing[1] * drawing[2]) > _SCAN_SHARE * self._page_area
        )
        if is_invisible or is_page_picture:
            self._refusal = "scan"
        elif self._operations > MOST_OPERATIONS:
            self._refusal = "drawing-size"
        self._curves += _HANDWRITING + 1 if operator in (b"Do", b"INLINE IMAGE") else operator == b"c"
        self._check()

    def _take(self, text: str, drawing: list[float], placing: list[float], _: object, size: float) -> None:
        if text.strip("\n"):
            y = placing[4] * drawing[1] + placing[5] * drawing[3] + drawing[5]
            scale = hypot(placing[2], placing[3]) * hypot(drawing[2], drawing[3])
            self._pieces.append(_Piece(text.strip("\n"), y, abs(size) * scale or 1))


class _Layout:
    """Sets the pieces of a page into lines, in the order in which they were drawn."""

    def __init__(self, pieces: list[_Piece]) -> None:
        self._flow = Flow()
        self._line: _Piece | None = None  # The last piece on the present line.
        self._outer: _Piece | None = None  # The same for the line that an open matrix stands on.
        self._place: Place = "line"
        self._is_bracket = False
        for piece in pieces:
            self._add(piece)
        self.text = str(self._flow)

    def _add(self, piece: _Piece) -> None:
        if not piece.text.strip():
            self._flow.add(" ")
        elif not self._add_bracket(piece):
            self._is_bracket = False
            self._place = self._step_to(piece)
            self._flow.add(_UNMAPPED.sub(PICTURE, piece.text), self._place)

    def _add_bracket(self, piece: _Piece) -> bool:
        """A tall one stands off its line, and may come in several pieces."""
        text, line = "".join(piece.text.split()), self._outer or self._line
        is_above = line is not None and piece.y - line.y > _SAME_LINE * line.size
        is_piece = not text.isascii()
        if self._is_bracket and is_piece and (_TALL_OPENER if self._outer else _TALL_CLOSER).fullmatch(text):
            return True
        if not self._outer and _TALL_OPENER.fullmatch(text) and line and (is_piece or is_above):
            self._flow.add(" [")
            self._outer, self._line = line, None
        elif self._outer and _TALL_CLOSER.fullmatch(text) and (is_piece or not self._is_on_line(piece)):
            self._flow.add("]")
            self._outer, self._line = None, self._outer
        else:
            return False
        self._is_bracket, self._place = True, "line"
        return True

    def _is_on_line(self, piece: _Piece) -> bool:
        return self._line is not None and abs(piece.y - self._line.y) <= _SAME_LINE * self._line.size

    def _step_to(self, piece: _Piece) -> Place:
        """Ends the line, or marks a step that no line of text makes."""
        line = self._line or piece
        rise = (piece.y - line.y) / line.size
        if piece.size < _SMALL * line.size and _SAME_LINE / 3 < abs(rise) < _NEXT_LINE:
            place: Place = "raised" if rise > 0 else "lowered"
            self._flow.add(PICTURE * (self._place not in ("line", place)))  # A small fraction.
            return place
        self._line = piece
        if rise < -_NEXT_LINE or rise > _OTHER_COLUMN:
            self._flow.add("\n" * (1 + (abs(rise) > _NEXT_PARAGRAPH)))
        elif abs(rise) > _SAME_LINE:
            self._flow.add_picture()
        return "line"
