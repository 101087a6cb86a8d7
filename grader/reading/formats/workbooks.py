"""The limits that all kinds of workbook share. In each, a small file can repeat one long cell many times."""

from collections.abc import Iterable

from grader.errors import refusal
from grader.reading.formats.delimited import grid_of
from grader.reading.grids import MOST_CELLS, Cell, Grid
from grader.reading.statements.splitting import MOST_CHARACTERS

MOST_WORKSHEETS = 200
MOST_VISITED = 40 * MOST_CELLS  # Empty cells between filled ones take time too.

PlacedCell = tuple[tuple[int, int], Cell]  # By row and column.


def grids_of(worksheets: Iterable[tuple[str, Iterable[PlacedCell]]]) -> list[tuple[str, Grid]]:
    """Each with its title. No cell is asked for after the first that breaks a limit."""
    room = _Room()
    grids = []
    for title, cells in worksheets:
        grids.append((title, grid_of(dict(map(room.take, cells)))))
        if len(grids) > MOST_WORKSHEETS:
            raise refusal("worksheets", most=MOST_WORKSHEETS)
    return grids


class _Room:
    def __init__(self) -> None:
        self._cells = self._characters = 0

    def take(self, placed: PlacedCell) -> PlacedCell:
        self._cells += 1
        self._characters += len(placed[1])
        if self._cells > MOST_CELLS:
            raise refusal("cells", most=MOST_CELLS)
        if self._characters > MOST_CHARACTERS:
            raise refusal("characters", most=MOST_CHARACTERS)
        return placed
