"""Matrices that programs print in pieces: blocks of columns, lines with an index, and lists of entries."""

from grader.reading.tokens.token import (
    NUMBER,
    Token,
    Tokens,
    holds,
    is_count,
    items,
    joined,
    refused,
    single_numbers,
    token_at,
    without,
)
from grader.reading.values.tagging import DIRECTION, QUANTITIES
from grader.reading.values.target import Target

_LARGEST_INDEX = 200


def side_by_side(lines: list[Tokens]) -> list[Tokens]:
    """Joins the blocks in which MATLAB, Octave and R print a wide matrix."""
    blocks: list[list[Tokens]] = [[]]
    for line in lines:
        if line[0].kind == "block" or [token.kind for token in line[:2]] == ["[", ","]:
            blocks.append([])
        else:
            blocks[-1].append(_without_index(line))
    if len(blocks) == 1:
        return blocks[0] if blocks[0] == lines or _is_matrix(lines) else [joined(blocks[0], ",")]
    if blocks[0] or len({len(block) for block in blocks[1:]}) > 1 or not blocks[1]:
        raise refused("blocks", lines[-1])
    return [joined(list(pieces), ",") for pieces in zip(*blocks[1:], strict=True)]


def _is_matrix(lines: list[Tokens]) -> bool:
    return token_at(lines[0], 2).kind == ","


def _without_index(line: Tokens) -> Tokens:
    """R starts a line of a vector with `[1]`, and one of a matrix with `[1,]`."""
    index = next(items(line))
    rest = line[len(index) :]
    is_index = [token.kind for token in without(index, {","})] == ["[", NUMBER, "]"] and is_count(index[1])
    return rest if is_index and token_at(rest, 0).kind in QUANTITIES and rest[0].gap else line


def dense(lines: list[Tokens], captions: list[Tokens], target: Target) -> list[Tokens]:
    """The rows of a sparse matrix that is listed as `(1,2) 5`; none for anything else."""
    listed: dict[tuple[int, int], Tokens] = {}
    for line in lines:
        kinds, value = [token.kind for token in line[:5]], without(line[5:], {DIRECTION})
        is_entry = kinds == ["(", NUMBER, ",", NUMBER, ")"] and is_count(line[1]) and is_count(line[3])
        if not (is_entry and len(value) == 1 and holds(value, {NUMBER})):
            return []
        place = float(line[1].text), float(line[3].text)
        if max(place) > _LARGEST_INDEX:
            raise refused("index", line, most=_LARGEST_INDEX)
        listed[int(place[0]), int(place[1])] = value
    first = 0 if any(0 in place for place in listed) else 1
    height, width = _size(*(max(each) + 1 - first for each in zip(*listed, strict=True)), captions, target)
    zero = [Token(NUMBER, "0")]
    return [
        joined([listed.get((i + first, j + first), zero) for j in range(width)], ",") for i in range(height)
    ]


def _size(height: int, width: int, captions: list[Tokens], target: Target) -> tuple[int, int]:
    """Zeros at the end are not listed. A matrix has them only if its caption gives that size."""
    stated = {token.text for line in captions for token in single_numbers(line)}
    stated |= {piece for text in stated for piece in text.split(",")}
    for layout in target.layouts:
        rows, columns = (*layout.shape, 1, 1)[:2]
        if height <= rows and width <= columns and (columns == 1 or {str(rows), str(columns)} <= stated):
            return rows, columns
    return height, width
