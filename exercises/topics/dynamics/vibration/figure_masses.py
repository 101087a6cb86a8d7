"""A chain of masses and springs, and a shear building. Their values stand in the statement's tables."""

from exercises.drawing import symbols
from exercises.drawing.arrows import LOAD, arrow
from exercises.drawing.canvas import Canvas
from exercises.drawing.pens import BLACK, DOF, MASS_FILL, PLAIN, THIN, WHITE, Pen
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.dynamics.vibration import Dynamics

COLUMN = Pen(1.5)
_SPRING, _BLOCK = 62, 44 + 36j
_STOREY, _BAY = 56, 120
_MOST_DRAWN = 6


def box(canvas: Canvas, low: complex, size: complex, fill: str = WHITE) -> None:
    canvas.polygon([low, low + size.real, low + size, low + 1j * size.imag], PLAIN, fill)


def _drawn(count: int) -> list[int | None]:
    """The indices of the masses. None stands for those in the middle of a long row."""
    return [*range(count)] if count <= _MOST_DRAWN else [0, 1, None, count - 2, count - 1]


def _dots(canvas: Canvas, middle: complex, way: complex) -> None:
    for step in (-7, 0, 7):
        canvas.circle(middle + step * way, 1, THIN, BLACK)


def _is_loaded(problem: Dynamics, at: int) -> bool:
    entries = [row[at + 1] for row in problem.load_table] or problem.load[at : at + 1]
    return any(entry not in (0, "0") for entry in entries)


def chain_figure(problem: Dynamics, numbers: Arithmetic) -> str:
    """A spring of no stiffness is left out, and a mass of zero is a point."""
    canvas, count, half = Canvas([0j]), len(problem.masses), _BLOCK.imag / 2
    stiff = [numbers(each) > 0 for each in problem.springs] + [False]

    def spring(at: int, start: float) -> None:
        if stiff[at]:
            with canvas.group("spring", str(at + 1)):
                symbols.coil(canvas, start, start + _SPRING)
                canvas.label(f"$k$_{{{at + 1}}}", (start + 0.56 * _SPRING + 7j, 1j))

    if stiff[0]:
        symbols.ground(canvas, 0, -1, half=28, pen=COLUMN)
    x = 0.0 if stiff[0] else -_SPRING
    for at in _drawn(count):
        if at is None:
            spring(2, x)
            _dots(canvas, x + _SPRING + 16, 1)
            x += _SPRING + 32
            continue
        spring(at, x)
        width = _BLOCK.real if numbers(problem.masses[at]) else 0
        middle = x + _SPRING + width / 2
        with canvas.group("mass", str(at + 1)):
            if width:
                box(canvas, middle - _BLOCK / 2, _BLOCK)
                canvas.label(f"$m$_{{{at + 1}}}", (middle - 12j, 1j))
            else:
                symbols.rigid_joint(canvas, middle)
        edge = half if width else 3
        _flag(canvas, middle + 1j * edge, middle + 1j * (half + 16), f"$u$_{{{at + 1}}}", DOF)
        if _is_loaded(problem, at):
            _flag(canvas, middle - 1j * edge, middle - 1j * (half + 16), f"$F$_{{{at + 1}}}", LOAD)
        x += _SPRING + width
    spring(count, x)
    if stiff[count]:
        symbols.ground(canvas, x + _SPRING, 1, half=28, pen=COLUMN)
    return canvas.svg()


def _flag(canvas: Canvas, foot: complex, top: complex, text: str, pen: Pen) -> None:
    canvas.line([foot, top], THIN)
    _arrow(canvas, top, text, pen)


def _arrow(canvas: Canvas, tail: complex, text: str, pen: Pen, label_at_tail: bool = False) -> None:
    arrow(canvas, tail, tail + 32, pen, hollow=pen is DOF)
    canvas.label(text, (tail, -1) if label_at_tail else (tail + 32, 1), colour=pen.colour)


def building_figure(problem: Dynamics, numbers: Arithmetic) -> str:
    canvas = Canvas([0j])
    symbols.ground(canvas, _BAY / 2, -1j, half=_BAY // 2 + 20, pen=COLUMN)
    for level, at in enumerate(_drawn(len(problem.masses))):
        below, floor = 1j * _STOREY * level + 4j * bool(level), 1j * _STOREY * (level + 1)
        if at is None:
            for side in (0, _BAY):
                canvas.line([below + side, below + side + 12j], COLUMN)
                _dots(canvas, side + floor - 0.38j * _STOREY, 1j)
            continue
        if numbers(problem.springs[at]):
            with canvas.group("spring", str(at + 1)):
                for side in (0, _BAY):
                    canvas.line([below + side, floor + side - 4j], COLUMN)
                canvas.label(f"$k$_{{{at + 1}}}", ((below + floor) / 2 + _BAY + 2, 1))
        with canvas.group("mass", str(at + 1)):
            box(canvas, floor - 6 - 4j, _BAY + 12 + 8j, MASS_FILL if numbers(problem.masses[at]) else WHITE)
            canvas.label(f"$m$_{{{at + 1}}}", (floor + _BAY / 2 + 5j, 1j))
        _arrow(canvas, floor + _BAY + 12, f"$u$_{{{at + 1}}}", DOF)
        if _is_loaded(problem, at):
            _arrow(canvas, floor - 41, f"$F$_{{{at + 1}}}", LOAD, label_at_tail=True)
    return canvas.svg()
