"""Reads the two-dimensional drawings that SymPy's `pprint` makes of fractions, powers and matrices."""

import re
from itertools import groupby

_WALLS = re.compile("[⎡⎢⎣⎤⎥⎦]")
_LARGEST, _MOST_LINES = 20_000, 100


def flattened_drawing(text: str) -> str:
    """A drawing as one line of text. Anything else comes back as it is."""
    if re.search(r"^ *+\[ +\] *$", text, re.MULTILINE):
        text = _redrawn(text)
    if not (_WALLS.search(text) or "─" in text):
        return text
    lines = [line for line in text.split("\n") if line.strip()]
    width = max(map(len, lines))
    if width * len(lines) > _LARGEST or len(lines) > _MOST_LINES:
        return text
    if not _WALLS.search(text):
        return _expression([line.ljust(width) for line in lines])
    # The first line may have lost its indentation to the name before it.
    lines = [_WALLS.sub("", line.strip()).ljust(width) for line in lines]
    spaced = any(not line.strip() for line in lines)
    rows = [list(row) for filled, row in groupby(lines, lambda line: bool(line.strip())) if filled]
    if not spaced and not any("─" in line for line in lines):
        rows = [[line] for line in lines]
    ink = "".join("x" if any(line[at] != " " for line in lines) else " " for at in range(width))
    columns = [match.span() for match in re.finditer(r"x+(?: x+)*", ink)]
    cells = [
        ", ".join(_expression([line[start:end] for line in row]) for start, end in columns) for row in rows
    ]
    return f"[{'; '.join(cells)}]"


def _redrawn(text: str) -> str:
    """A drawing in ASCII as one with walls, bars and root signs."""
    lines = [line.strip() for line in text.strip().split("\n")]
    if not all(line.startswith("[") and line.endswith("]") for line in lines):
        return text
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
        redrawn.append(f"⎢{''.join(letters[1:-1])}⎥")
    return "\n".join(redrawn)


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
