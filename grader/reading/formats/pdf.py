"""A PDF's own text, where its layout leaves no doubt: lines, exponents, indices and matrices in tall brackets.

Anything else, such as a stacked fraction, is marked as a picture. A scan is refused, even with a layer of text.
"""

import io
import logging
import re
from collections import Counter
from collections.abc import Sequence
from math import hypot
from typing import Any, NamedTuple

from pypdf import PageObject, PdfReader

from grader.errors import AnswerFileError, refusal
from grader.reading.formats.archives import reading, too_large
from grader.reading.formats.flow import Flow, Place
from grader.reading.formats.pdf_strokes import Strokes, on_page
from grader.reading.tokens.characters import PICTURE

MOST_PAGES = 30
MOST_OPERATIONS = 100_000
MOST_CONTENT = 1_500_000  # Bytes of drawing commands and font maps. They count whenever they are used.

_TALL_OPENER = re.compile("[\\[({⎡⎢⎣⎛⎜⎝⎧⎨⎩⎪\uf8eb-\uf8f4]+")
_TALL_CLOSER = re.compile("[\\])}⎤⎥⎦⎞⎟⎠⎫⎬⎭⎪\uf8f4\uf8f6-\uf8fe]+")
# Letters without a meaning, and the root, whose reach is only drawn.
_UNMAPPED = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd√]")
# A font's own raised digits come out as plain ones, so that 10² looks like 102.
_SUNK_POWER = re.compile(r"[×·⋅*] ?10[1-9](?![\d.])|(?<![\d.])10[1-9](?= ?[×·⋅*\[])")
_MAPPED_RANGE = re.compile(rb"<([0-9A-Fa-f]{1,8})>\s*<([0-9A-Fa-f]{1,8})>\s*<")
_HARMLESS_ANNOTATIONS = ("/Link", "/Highlight", "/Popup")
_INVISIBLE = (3, 7)  # Modes of drawing text.
_PICTURES = (b"Do", b"INLINE IMAGE")  # The commands that draw one.
_SHOWING = (b"Tj", b"TJ", b"'", b'"')  # The commands that draw text.
_LETTER = 0.5  # Its usual width, in sizes of the font.
_SCAN_SHARE = 0.5  # Of the page, that a picture covers.
_HANDWRITING = 200  # Curves on a page.
_SMALL = 0.85  # The size of an index, against that of its line.
_SAME_LINE, _NEXT_LINE, _NEXT_PARAGRAPH, _OTHER_COLUMN = 0.1, 0.8, 1.9, 12  # In sizes of the font.

logging.getLogger("pypdf").addHandler(logging.NullHandler())


class _Piece(NamedTuple):
    text: str
    x: float
    y: float
    size: float

    def rise_over(self, line: "_Piece") -> float:
        return (self.y - line.y) / line.size

    def place_on(self, line: "_Piece") -> Place:
        rise = self.rise_over(line)
        if self.size < _SMALL * line.size and _SAME_LINE / 3 < abs(rise) < _NEXT_LINE:
            return "raised" if rise > 0 else "lowered"
        return "line"


def pdf_text(data: bytes) -> str:
    with reading("PDF"):
        budget = _Budget()
        text = "\n\n".join(_page_text(page, budget) for page in _pages(data))
    if not text.replace(PICTURE, "").strip():
        raise refusal("scan")
    return _SUNK_POWER.sub(rf"\g<0>{PICTURE}", text)


def _pages(data: bytes) -> Sequence[PageObject]:
    reader = PdfReader(io.BytesIO(data))
    if reader.is_encrypted and not reader.decrypt(""):
        raise refusal("encrypted")
    if len(reader.pages) > MOST_PAGES:
        raise refusal("pages", most=MOST_PAGES)
    return reader.pages


class _Budget:
    """What all pages together have taken."""

    def __init__(self) -> None:
        self._operations = self._content = 0

    def count_operation(self) -> None:
        self._operations += 1
        if self._operations > MOST_OPERATIONS:
            raise refusal("drawing-size", most=MOST_OPERATIONS)

    def count_content(self, stream: Any) -> None:
        self._count_bytes(0 if stream is None else len(stream.get_data()))

    def count_fonts(self, holder: Any) -> None:
        """The library writes out each range of a font's letters, for every page and form that has the font."""
        for font in _entry(holder, "/Resources", "/Font").values():
            self._count_bytes(_size_of_map(_entry(font.get_object(), "/ToUnicode")))

    def _count_bytes(self, count: int) -> None:
        self._content += count
        if self._content > MOST_CONTENT:
            raise too_large(MOST_CONTENT)


def _size_of_map(stream: Any) -> int:
    data = stream.get_data() if hasattr(stream, "get_data") else b""
    blocks = (block.partition(b"endbfrange")[0] for block in data.split(b"beginbfrange")[1:])
    ranges = (found for block in blocks for found in _MAPPED_RANGE.findall(block))
    return len(data) + sum(max(int(last, 16) - int(first, 16), 0) for first, last in ranges)


def _page_text(page: PageObject, budget: _Budget) -> str:
    if any(each.get_object().get("/Subtype") not in _HARMLESS_ANNOTATIONS for each in page.annotations or ()):
        raise refusal("annotated")
    budget.count_content(page.get_contents())
    budget.count_fonts(page)
    collector = _Collector(page, budget)
    text = _Layout(collector.pieces()).text
    return f"{text}\n\n{PICTURE}" if collector.has_picture else text


def _entry(holder: Any, *path: str) -> Any:
    """What nested dictionaries hold, or an empty one."""
    for key in path:
        holder = holder[key] if isinstance(holder, dict) and key in holder else {}
    return holder


class _Collector:
    """Takes the pieces of text from a page, and watches what else is drawn."""

    def __init__(self, page: PageObject, budget: _Budget) -> None:
        self._page, self._budget = page, budget
        self._area = abs(float(page.mediabox.width) * float(page.mediabox.height))
        self._open: list[Any] = [page]  # And the objects that are being drawn, one inside the other.
        self._drawn: Counter[bytes] = Counter()
        self._refusal: AnswerFileError | None = None
        self._pieces: list[_Piece] = []
        self._strokes = Strokes()
        self._is_lifting = self._has_lifted = False

    @property
    def has_picture(self) -> bool:
        return any(each in self._drawn for each in _PICTURES) or self._drawn[b"c"] > _HANDWRITING

    def pieces(self) -> list[_Piece]:
        self._page.extract_text(
            orientations=(0,),
            visitor_operand_before=self._before,
            visitor_operand_after=self._after,
            visitor_text=self._take,
        )
        return list(map(self._marked_if_struck, self._pieces))

    def _marked_if_struck(self, piece: _Piece) -> _Piece:
        right = piece.x + _LETTER * piece.size * len(piece.text)
        is_struck = piece.text.strip() and self._strokes.strike(piece.x, right, piece.y, piece.size)
        return _doubted(piece) if is_struck else piece

    def _before(self, operator: bytes, operands: Any, drawing: list[float], _: object) -> None:
        self._drawn[operator] += 1
        self._strokes.watch(operator, operands, drawing)
        try:
            self._budget.count_operation()
            if self._shows_a_scan(operator, operands, drawing):
                raise refusal("scan")
            if operator == b"Do":
                self._enter(operands[0])
        except AnswerFileError as error:
            self._refusal = error
            raise

    def _after(self, operator: bytes, operands: Any, *_: object) -> None:
        if self._refusal:  # The library passes over errors within a form.
            raise self._refusal
        if operator == b"Do":
            self._open.pop()
        elif operator == b"Ts":  # It lifts text off its line, and the library does not say which.
            self._is_lifting = operands[0] != 0
        elif operator in _SHOWING:
            self._has_lifted |= self._is_lifting

    def _shows_a_scan(self, operator: bytes, operands: Any, drawing: list[float]) -> bool:
        if operator == b"Tr":
            return operands[0] in _INVISIBLE
        area = abs(drawing[0] * drawing[3] - drawing[1] * drawing[2])
        return operator in _PICTURES and area > _SCAN_SHARE * self._area

    def _enter(self, name: str) -> None:
        """The library reads a form anew each time that it is drawn."""
        drawn = _entry(self._open[-1], "/Resources", "/XObject", name)
        self._open.append(drawn)
        if _entry(drawn, "/Subtype") not in ("/Image", {}):
            self._budget.count_content(drawn)
            self._budget.count_fonts(drawn)

    def _take(self, text: str, drawing: list[float], placing: list[float], _: object, size: float) -> None:
        if text.strip("\n"):
            x, y = on_page(placing[4], placing[5], drawing)
            scale = hypot(placing[2], placing[3]) * hypot(drawing[2], drawing[3])
            piece = _Piece(text.strip("\n"), x, y, abs(size) * scale or 1)
            self._pieces.append(_doubted(piece) if self._has_lifted else piece)
            self._has_lifted = False


def _doubted(piece: _Piece) -> _Piece:
    """Marks each value in it as a picture."""
    return piece._replace(text=piece.text.replace("=", f"={PICTURE}") + PICTURE)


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
        text = "".join(piece.text.split())
        if not text:
            self._flow.add(" ")
        elif self._continues_bracket(text):
            pass
        elif self._opens_matrix(text, piece):
            self._add_bracket(" [")
            self._outer, self._line = self._line, None
        elif self._closes_matrix(text, piece):
            self._add_bracket("]")
            self._outer, self._line = None, self._outer
        else:
            self._add_text(piece)

    def _continues_bracket(self, text: str) -> bool:
        """A tall one may come in several pieces."""
        bracket = _TALL_OPENER if self._outer else _TALL_CLOSER
        return self._is_bracket and not text.isascii() and bool(bracket.fullmatch(text))

    def _opens_matrix(self, text: str, piece: _Piece) -> bool:
        """A tall bracket has signs of its own, or stands off its line."""
        if self._outer or not self._line or not _TALL_OPENER.fullmatch(text):
            return False
        return not text.isascii() or piece.rise_over(self._line) > _SAME_LINE

    def _closes_matrix(self, text: str, piece: _Piece) -> bool:
        if not self._outer or not _TALL_CLOSER.fullmatch(text):
            return False
        return not text.isascii() or not self._line or abs(piece.rise_over(self._line)) > _SAME_LINE

    def _add_bracket(self, bracket: str) -> None:
        self._flow.add(bracket)
        self._is_bracket, self._place = True, "line"

    def _add_text(self, piece: _Piece) -> None:
        line = self._line or piece
        place = piece.place_on(line)
        if place == "line":
            self._flow.add(_step(piece.rise_over(line)))
            self._line = piece
        elif self._place not in ("line", place):  # A small fraction.
            self._flow.add_picture()
        self._flow.add(_UNMAPPED.sub(PICTURE, piece.text), place)
        self._is_bracket, self._place = False, place


def _step(rise: float) -> str:
    """The end of a line, or the mark of a step that no line of text makes."""
    if rise < -_NEXT_PARAGRAPH or rise > _OTHER_COLUMN:
        return "\n\n"
    if rise < -_NEXT_LINE:
        return "\n"
    return PICTURE if abs(rise) > _SAME_LINE else ""
