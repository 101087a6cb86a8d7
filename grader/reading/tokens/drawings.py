"""Reads what is drawn with characters: the rules of tables, and SymPy's fractions, powers and matrices."""

import re
from itertools import groupby, takewhile

_WALLED = re.compile("([^⎡⎢⎣]*)[⎡⎢⎣](.*)[⎤⎥⎦](.*)")
_ASCII_WALLED = re.compile(r"([^\[]*)\[(.*)\]( *)")
_ASCII_GAP = re.compile(r"^ *+\[ +\] *$", re.MULTILINE)
_BOX = re.compile("[─-╿]")
_DOUBLE_RULE = re.compile(r"^(?=.*===)[-=+|: \t]++$", re.MULTILINE)
_LARGEST, _MOST_LINES = 20_000, 100


def without_drawings(text: str) -> str:
    """Each drawing becomes one line, with empty ones below it."""
    if "===" in text:
        text = _DOUBLE_RULE.sub(lambda rule: rule[0].replace("=", "-"), text)
    if text.isascii() and not _ASCII_GAP.search(text):
        return text
    lines: list[str] = []
    for _, block in groupby(text.split("\n"), _walls):
        lines += _flattened_block(list(block))
    return _BOX.sub("-", "\n".join(_with_flat_fractions(lines)))


def _walls(line: str) -> re.Pattern[str] | None:
    if len(line) > _LARGEST // 10:
        return None
    return next((walls for walls in (_WALLED, _ASCII_WALLED) if walls.fullmatch(line)), None)


def _flattened_block(lines: list[str]) -> list[str]:
    if not (walls := _walls(lines[0])):
        return lines
    before, inner, after = map(list, zip(*(walls.findall(line)[0] for line in lines), strict=True))
    is_drawn = any(not line.strip() or "─" in line for line in inner) and len(lines) > 1
    if (
        not is_drawn
        or sum(map(len, lines)) > _LARGEST
        or len(lines) > _MOST_LINES
        or "".join(before).count("=") > 1
    ):
        return [f"{a}[{b}]{c}" for a, b, c in zip(before, inner, after, strict=True)]
    matrix = _matrix(_redrawn(inner) if walls is _ASCII_WALLED else inner)
    return [f"{''.join(before).strip()} {matrix} {''.join(after).strip()}", *[""] * (len(lines) - 1)]


def _matrix(lines: list[str]) -> str:
    """Empty lines part the rows, and two spaces or more part the columns."""
    width = max(map(len, lines))
    lines = [line.ljust(width) for line in lines]
    rows = [list(row) for filled, row in groupby(lines, lambda line: bool(line.strip())) if filled]
    ink = "".join("x" if any(line[at] != " " for line in lines) else " " for at in range(width))
    columns = [match.span() for match in re.finditer(r"x+(?: x+)*", ink)]
    cells = [
        ", ".join(_expression([line[start:end] for line in row]) for start, end in columns) for row in rows
    ]
    return f"[{'; '.join(cells)}]"


def _with_flat_fractions(lines: list[str]) -> list[str]:
    """A bar outside any matrix is a fraction if lines above and below keep to its length, and else a rule."""
    for at, line in enumerate(lines):
        if (
            "─" not in line
            or len(line) > _LARGEST // 100
            or "=" in line
            or _BOX.search(line.replace("─", ""))
        ):
            continue
        top, bottom = (
            at - _height(lines[max(at - 3, 0) : at][::-1], line),
            at + _height(lines[at + 1 : at + 4], line),
        )
        if top < at < bottom and _fills_a_bar(lines[top : bottom + 1]):
            drawing = [each.ljust(len(line) + 2) for each in lines[top : bottom + 1]]
            lines[top : bottom + 1] = [_expression(drawing), *[""] * (bottom - top)]
    return lines


def _height(lines: list[str], base: str) -> int:
    """How many of `lines` may be part of a drawing around `base`."""
    return len(
        list(takewhile(lambda line: line.strip() and "=" not in line and len(line) <= len(base) + 2, lines))
    )


def _fills_a_bar(lines: list[str]) -> bool:
    bar = max((match for line in lines for match in re.finditer("─+", line)), key=lambda match: len(match[0]))
    spans = [line[bar.start() : bar.end()].strip() for line in lines if "─" not in line]
    return any(len(span) >= len(bar[0]) - 2 and "  " not in span and "|" not in span for span in spans)


def _redrawn(lines: list[str]) -> list[str]:
    """A drawing in ASCII as one with bars and root signs."""
    lines = [re.sub(r"\\/ (\w+) ", r"(√\1 )", line) for line in lines]
    lines = [re.sub("_{3,}", lambda match: " " * len(match[0]), line) for line in lines]
    _lower_tall_brackets(lines)
    redrawn = []
    for above, line, below in zip(["", *lines], lines, [*lines[1:], ""], strict=False):
        letters = list(line)
        for dashes in re.finditer("-+", line):
            span = slice(*dashes.span())
            if above[span].strip() and below[span].strip():
                letters[span] = "─" * len(dashes[0])
        redrawn.append("".join(letters))
    return redrawn


def _lower_tall_brackets(lines: list[str]) -> None:
    """Brackets two lines high, drawn with slashes, become round ones on the lower line."""
    for row in range(1, len(lines)):
        upper, lower = list(lines[row - 1]), list(lines[row])
        for at, pair in enumerate(zip(upper, lower, strict=False)):
            if bracket := {("/", "\\"): "(", ("\\", "/"): ")"}.get(pair):
                upper[at], lower[at] = " ", bracket
        lines[row - 1 : row + 1] = "".join(upper), "".join(lower)


def _expression(lines: list[str]) -> str:
    """Reads along the base line: a bar is a fraction, and what stands above a gap is an exponent."""
    lines = [line for line in lines if line.strip()]
    if len(lines) < 2:
        return "".join(lines).strip()
    bars = [max(map(len, re.findall("─+", line)), default=0) for line in lines]
    base = bars.index(max(bars)) if any(bars) else len(lines) - 1
    pieces = []
    for match in re.finditer("─+| +|[^─ ]+", lines[base]):
        above, below = (
            [line[match.start() : match.end()] for line in part] for part in (lines[:base], lines[base + 1 :])
        )
        if match[0][0] == "─":
            pieces.append(f"(({_expression(above)})/({_expression(below)}))")
        elif match[0][0] == " " and (exponent := _expression(above)):
            pieces.append(f"^({exponent})")
        else:
            pieces.append(match[0].strip())
    return "".join(pieces)
