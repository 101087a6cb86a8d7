"""The text of a label, in which $x$ is set in italics and _{1} as a subscript."""

import re
from collections.abc import Iterator
from html import escape

FONT = "Libertinus Serif, Georgia, 'Times New Roman', serif"
SIZE = 13
_SMALL, _DROP = 0.75, 3
_MARKUP = re.compile(r"\$([^$]+)\$|_\{([^}]+)\}")
# In ems, for the widest serif font that a viewer is likely to fall back on.
_WIDTHS = dict.fromkeys(" .,·:'′/ijl", 0.35) | dict.fromkeys("()-ftrI²³⁴°", 0.48)
_WIDTHS |= dict.fromkeys("=+−×wHNOQ", 0.87) | dict.fromkeys("mMW", 1.03)


def _runs(text: str) -> Iterator[tuple[str, str]]:
    for place, run in enumerate(_MARKUP.split(text)):
        if run:
            yield ("upright", "italic", "subscript")[place % 3], run


def _width(letter: str) -> float:
    if letter in _WIDTHS:
        return _WIDTHS[letter]
    if ord(letter) > 0x2000:  # Signs of mathematics and the scripts of East Asia are wide.
        return 1.05
    return 0.8 if letter.isupper() else 0.65


def extent(text: str) -> complex:
    """The width and height that `text` takes at most."""
    runs = list(_runs(text))
    width = sum(sum(map(_width, run)) * (_SMALL if style == "subscript" else 1) for style, run in runs)
    return complex(SIZE * width, SIZE + _DROP * any(style == "subscript" for style, _ in runs))


def text_element(text: str, centre: complex, colour: str) -> str:
    spans, lowered = [], False
    for style, run in _runs(text):
        low = style == "subscript"
        attributes = ' font-style="italic"' if style == "italic" else ""
        attributes += f' font-size="{SIZE * _SMALL:g}"' if low else ""
        attributes += f' dy="{_DROP if low else -_DROP}"' if low != lowered else ""
        words = escape(run)
        spans.append(f"<tspan{attributes}>{words}</tspan>" if attributes else words)
        lowered = low
    baseline = centre.imag + extent(text).imag / 2 - 0.84 * SIZE
    place = f'x="{centre.real:.1f}" y="{-baseline:.1f}"'
    return f'<text {place} fill="{colour}" xml:space="preserve">{"".join(spans)}</text>'
