"""Reads the two-dimensional drawings that SymPy's `pprint` makes of fractions, powers and matrices."""

import re
from itertools import groupby

_WALLS = re.compile("[⎡⎢⎣⎤⎥⎦]")
_LARGEST = 20_000


def flattened_drawing(text: str) -> str:
    """A drawing as one line of text. Anything else comes back as it is."""
    if not (_WALLS.search(text) or "─" in text):
        return text
    lines = [line for line in text.split("\n") if line.strip()]
    width = max(map(len, lines))
    if width * len(lines) > _LARGEST:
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
