"""Bounds the time and memory that an office file takes, since a small one can unpack to millions of XML tags."""

import io
import re
import zipfile
from collections.abc import Mapping

from grader.errors import refusal

MOST_DOCUMENT_TAGS = 400_000

_OF_CELLS = re.compile(rb"<(?:\w{1,9}:)?(?:[cvft]|is|si|row)[ />]")


def tags_in(xml: bytes) -> int:
    return xml.count(b"<") - xml.count(b"</")


class MeteredArchive(io.BytesIO):
    """An archive whose sizes are true. Tags count whenever they are read, as many sheets can share one member.

    Those of no cell count `other_weight` times: openpyxl builds an object for each style, name or rule.
    """

    def __init__(
        self,
        members: Mapping[str, bytes],
        most_tags: int,
        cause: str = "workbook-size",
        other_weight: int = 10,
    ) -> None:
        super().__init__()
        self._tags_left, self._other_weight = most_tags, other_weight
        self._refusal = refusal(cause, most=most_tags)
        with zipfile.ZipFile(self, "w") as archive:
            for name, data in members.items():
                archive.writestr(name, data)

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        tags = tags_in(data)
        if tags <= self._tags_left:
            tags += (self._other_weight - 1) * (tags - len(_OF_CELLS.findall(data)))
        self._tags_left -= tags + len(data) // 100
        if self._tags_left < 0:
            raise self._refusal
        return data

    def __exit__(self, *_: object) -> None:
        if self._tags_left < 0:  # openpyxl puts an error of its own in place of ours.
            raise self._refusal
