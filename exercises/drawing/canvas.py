"""A sheet that grows with what is drawn on it."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from itertools import pairwise

from exercises.drawing.lettering import FONT, SIZE, extent, text_element
from exercises.drawing.pens import BLACK, GREY, PLAIN, THIN, WHITE, Pen
from exercises.drawing.space import Space, Spot, unit

_ROOM = 340 + 250j  # The model's share of a figure that is printed about 12 cm wide.
_DETAIL, _ROOMY_DETAIL = 80, 170
_MOST_ZOOM = 1.4
_BORDER = 8 + 8j
_LEADER = 22

Group = tuple[str, str] | None


def bounds_of(points: Iterable[complex]) -> tuple[complex, complex]:
    """The lower left and the upper right corner."""
    xs, ys = zip(*((point.real, point.imag) for point in points), strict=True)
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def arc(centre: complex, radius: float, start: float, sweep: float) -> list[complex]:
    """Points on an arc. The angles are in radians, counter-clockwise."""
    steps = max(2, math.ceil(abs(sweep) / 0.16))
    return [centre + cmath.rect(radius, start + sweep * step / steps) for step in range(steps + 1)]


def _rectangle(low: complex, high: complex, attributes: str) -> str:
    size = high - low
    return (
        f'<rect x="{low.real:.1f}" y="{-high.imag:.1f}" width="{size.real:.1f}" height="{size.imag:.1f}" '
        f"{attributes}/>"
    )


class Canvas:
    """`at` takes a point of the model to the paper, where everything is drawn and letters are 13 high.

    The `model` points fill a standard area. It grows, within reason, until the length `detail` is legible,
    and further for a `roomy` figure, which has more to label.
    """

    def __init__(self, model: Sequence[complex], detail: float = math.inf, roomy: bool = False) -> None:
        self._origin, high = bounds_of(model)
        size = high - self._origin
        fitting = 1 / (max(size.real / _ROOM.real, size.imag / _ROOM.imag) or 1)
        # A large model has more labels between its members than around them.
        wanted = _DETAIL * min(1.6, max(1, len(model) / 30)) / detail
        largest = max(1.0, math.sqrt(len(model) / 3), len(model) / 12) * fitting
        self.scale = max(fitting, min(wanted, largest))
        if roomy:
            self.scale *= min(_MOST_ZOOM, max(1, _ROOMY_DETAIL / (detail * self.scale)))
        self.space = Space()
        self._corners = [0j, size * self.scale]
        self._drawn: list[tuple[int, Group, str]] = []
        self._waiting: list[tuple[str, Sequence[Spot], bool, str, float, Group]] = []
        self._group: Group = None

    def at(self, point: complex) -> complex:
        return (point - self._origin) * self.scale

    @contextmanager
    def group(self, name: str, value: str) -> Iterator[None]:
        """What is drawn or labelled inside is in a group with the attribute data-<name>."""
        outer, self._group = self._group, (name, value)
        yield
        self._group = outer

    def line(self, points: Sequence[complex], pen: Pen = PLAIN) -> None:
        self._outline("polyline", points, pen, "none")

    def polygon(self, points: Sequence[complex], pen: Pen = PLAIN, fill: str = WHITE) -> None:
        self._outline("polygon", [*points, points[0]], pen, fill)

    def _outline(self, tag: str, points: Sequence[complex], pen: Pen, fill: str) -> None:
        listed = " ".join(f"{point.real:.1f},{-point.imag:.1f}" for point in points)
        self._drawn.append((pen.layer, self._group, f'<{tag} points="{listed}" {pen.attributes(fill)}/>'))
        self._corners += points
        if not pen.faint:
            for a, b in pairwise(points):
                self.space.take_line(a, b)

    def circle(self, centre: complex, radius: float, pen: Pen = PLAIN, fill: str = WHITE) -> None:
        place = f'cx="{centre.real:.1f}" cy="{-centre.imag:.1f}" r="{radius:g}"'
        self._drawn.append((pen.layer, self._group, f"<circle {place} {pen.attributes(fill)}/>"))
        corners = centre - radius * (1 + 1j), centre + radius * (1 + 1j)
        self._corners += corners
        if not pen.faint:
            self.space.take_box(*corners)

    def label(
        self, text: str, *spots: Spot, boxed: bool = False, colour: str = BLACK, reach: float = _LEADER
    ) -> None:
        """Asks for a label near one of the spots, the earlier ones preferred.

        Labels wait for the next `bounds` or `svg`, and then take the empty paper in order, boxed ones first.
        One that lands further than `reach` from its point is tied to it by a line.
        """
        self._waiting.append((text, spots, boxed, colour, reach, self._group))

    def _place(
        self, text: str, spots: Sequence[Spot], boxed: bool, colour: str, reach: float, group: Group
    ) -> None:
        size = extent(text)
        if boxed:
            size = complex(max(size.real + 5, size.imag + 2), size.imag + 2)
        centre, point = self.space.place(size, spots)
        low, high = centre - size / 2, centre + size / 2
        self._corners += low, high
        nearest = complex(
            min(max(point.real, low.real), high.real), min(max(point.imag, low.imag), high.imag)
        )
        if abs(nearest - point) > reach:
            self.line([point + 4 * unit(nearest - point), nearest], Pen(0.5, GREY, layer=0, faint=True))
        backing = _rectangle(low, high, THIN.attributes(WHITE) if boxed else 'fill="#fff"')
        self._drawn.append((PLAIN.layer, group, backing + text_element(text, centre, colour)))

    def bounds(self) -> tuple[complex, complex]:
        """The lower left and upper right corners of all that is drawn and labelled so far."""
        self._waiting.sort(key=lambda waiting: not waiting[2])
        while self._waiting:
            self._place(*self._waiting.pop(0))
        corners = bounds_of(self._corners)
        self._corners = list(corners)
        return corners

    def svg(self) -> str:
        low, high = self.bounds()
        low, high = low - _BORDER, high + _BORDER
        groups: dict[tuple[int, Group], list[str]] = {}
        for layer, group, markup in sorted(self._drawn, key=lambda drawn: drawn[0]):
            groups.setdefault((layer, group), []).append(markup)
        body = [
            f'<g data-{group[0]}="{escape(group[1])}">{"".join(items)}</g>' if group else "\n".join(items)
            for (_, group), items in groups.items()
        ]
        size = high - low
        opening = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{size.real:.1f}" height="{size.imag:.1f}" '
            f'viewBox="{low.real:.1f} {-high.imag:.1f} {size.real:.1f} {size.imag:.1f}" '
            f'font-family="{FONT}" font-size="{SIZE}" text-anchor="middle" stroke-linejoin="round">'
        )
        return "\n".join([opening, _rectangle(low, high, 'fill="#fff"'), *body, "</svg>\n"])
