"""Builds the plain text of a document from its runs, paragraphs and tables."""

from itertools import groupby
from typing import Literal

from grader.reading.tokens.characters import PICTURE, lowered, raised

Place = Literal["line", "raised", "lowered"]


class Flow:
    def __init__(self) -> None:
        self._runs: list[tuple[Place, str]] = []

    def add(self, text: str, place: Place = "line") -> None:
        if text:
            self._runs.append((place if text.strip() else "line", text))

    def end_line(self) -> None:
        self.add("\n")

    def add_picture(self) -> None:
        """Stands for anything that only a person can read."""
        self.add(PICTURE)

    def add_row(self, cells: list[str]) -> None:
        """Only the last cell may take several lines, as a matrix does beside its name."""
        *others, last = [cell.strip() for cell in cells] or [""]
        self.add("\t".join([*(" ".join(cell.split("\n")) for cell in others), last]) + "\n")

    def __str__(self) -> str:
        return "".join(
            _placed("".join(text for _, text in runs), place)
            for place, runs in groupby(self._runs, lambda run: run[0])
        )


def _placed(text: str, place: Place) -> str:
    if place == "line":
        return text
    space = " " * text[-1].isspace()
    return (raised(text.strip()) if place == "raised" else lowered(text)) + space
