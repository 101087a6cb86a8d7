"""Bounds the time and memory that a workbook takes, since a small file can unpack to millions of XML tags."""

import io
import re
import zipfile
from collections.abc import Mapping

from grader.errors import refusal

_OF_CELLS = re.compile(rb"<(?:\w{1,9}:)?(?:[cvft]|is|si|row)[ />]")
_OTHER_WEIGHT = 10  # openpyxl builds an object for each style, name or rule.


class MeteredWorkbook(io.BytesIO):
    """An archive whose sizes are true. Tags count whenever they are read, as many sheets can share one member."""

    def __init__(self, members: Mapping[str, bytes], most_tags: int) -> None:
        super().__init__()
        self._tags_left = most_tags
        with zipfile.ZipFile(self, "w") as archive:
            for name, data in members.items():
                archive.writestr(name, data)

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        tags = data.count(b"<") - data.count(b"</")
        if tags <= self._tags_left:
            tags += (_OTHER_WEIGHT - 1) * (tags - len(_OF_CELLS.findall(data)))
        self._tags_left -= tags + len(data) // 100
        if self._tags_left < 0:
            raise refusal("workbook-size")
        return data

    def __exit__(self, *_: object) -> None:
        if self._tags_left < 0:  # openpyxl puts an error of its own in place of ours.
            raise refusal("workbook-size")
