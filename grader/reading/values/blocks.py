"""Matrices that programs print in pieces: blocks of columns, lines with an index, and lists of entries."""

from grader.reading.tokens.token import (
    NEWLINE,
    NUMBER,
    Token,
    Tokens,
    first_of,
    is_count,
    joined,
    kinds_of,
    refused,
    single_numbers,
    token_at,
    without,
)
from grader.reading.values.shapes import first_index, transposed
from grader.reading.values.tagging import DIRECTION, QUANTITIES
from grader.reading.values.target import Target
from grader.reading.words import table

BLOCK = "block"  # Stands for the title of a block of columns.
LARGEST_INDEX = 200

_ZERO = Token(NUMBER, "0")


def marks_a_block(line: Tokens) -> bool:
    """MATLAB's `Columns 1 through 4`, or R's `[,1] [,2]`."""
    is_titled = first_of(line).text in table("program")["columns"] and is_count(token_at(line, 1))
    return is_titled or kinds_of(line[:4]) == ["[", ",", NUMBER, "]"]


def has_index(line: Tokens) -> bool:
    return len(_without_index(line)) < len(line)


def _without_index(line: Tokens) -> Tokens:
    """R starts a line of a vector with `[1]`, and one of a matrix with `[1,]`."""
    for index in (["[", NUMBER, "]"], ["[", NUMBER, ",", "]"]):
        first = token_at(line, len(index))
        if (
            kinds_of(line[: len(index)]) == index
            and is_count(line[1])
            and first.kind in QUANTITIES
            and first.gap
        ):
            return line[len(index) :]
    return line


def side_by_side(lines: list[Tokens]) -> list[Tokens]:
    """Joins the blocks in which a wide matrix or a long vector is printed."""
    blocks: list[list[Tokens]] = [[]]
    for line in lines:
        if first_of(line).kind == BLOCK:
            blocks.append([])
        else:
            blocks[-1].append(_without_index(line))
    untitled, *titled = blocks
    if not titled:
        is_vector = has_index(lines[0]) and lines[0][2].kind == "]"
        return [joined(untitled, ",")] if is_vector else untitled
    if untitled or len(set(map(len, titled))) > 1 or not titled[0]:
        raise refused("blocks", lines[-1])
    return [joined(pieces, ",") for pieces in transposed(titled)]


def with_sparse_zeros(tokens: Tokens) -> Tokens:
    """R and Julia print a dot for each zero of a sparse matrix."""
    if not any(token.word.startswith("sparse") for token in tokens[:10]):
        return tokens

    def is_zero(at: int) -> bool:
        following = token_at(tokens, at + 1)
        return (
            tokens[at].kind in (".", "×")
            and len(tokens[at].gap) > 1
            and (following.kind in ("", NEWLINE) or bool(following.gap))
        )

    return [
        token._replace(kind=NUMBER, text="0") if is_zero(at) else token for at, token in enumerate(tokens)
    ]


def dense(lines: list[Tokens], captions: list[Tokens], target: Target) -> list[Tokens]:
    """The rows of a sparse matrix that is listed as `(1,2) 5`; none for anything else."""
    if not all(map(_is_listed, lines)):
        return []
    listed = {_place(line): line[-1:] for line in lines}
    first = first_index(listed)
    rows, columns = zip(*listed, strict=True)
    height, width = _size(max(rows) + 1 - first, max(columns) + 1 - first, captions, target)
    return [
        joined([listed.get((i + first, j + first), [_ZERO]) for j in range(width)], ",")
        for i in range(height)
    ]


def _is_listed(line: Tokens) -> bool:
    kinds = kinds_of(without(line[:8], {DIRECTION}))
    return kinds == ["(", NUMBER, ",", NUMBER, ")", NUMBER] and is_count(line[1]) and is_count(line[3])


def _place(line: Tokens) -> tuple[int, int]:
    row, column = float(line[1].text), float(line[3].text)
    if max(row, column) > LARGEST_INDEX:
        raise refused("index", line, most=LARGEST_INDEX)
    return int(row), int(column)


def _size(height: int, width: int, captions: list[Tokens], target: Target) -> tuple[int, int]:
    """Zeros at the end are not listed. A matrix has them only if its caption gives that size."""
    stated = {piece for line in captions for token in single_numbers(line) for piece in token.text.split(",")}
    for layout in target.layouts:
        rows, columns = (*layout.shape, 1, 1)[:2]
        if height <= rows and width <= columns and (columns == 1 or {str(rows), str(columns)} <= stated):
            return rows, columns
    return height, width
