"""Joins PDFs for printing.

pypdf's writer keeps every object of every file in memory until the end. Here each object is written as soon as it
is read, and one that several files share is written once.
"""

from collections.abc import Iterable
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from typing import Any

from grader.errors import GraderError, naming
from grader.files.opening import read_bytes

_LARGEST_SHEET = 100_000_000
_CATALOGUE, _PAGE_TREE = 1, 2


def combined_pdf(paths: Iterable[Path]) -> bytes:
    """The sheets in one file. Each starts on an odd page, and so on a leaf of its own."""
    from pypdf import PdfReader
    from pypdf.errors import PyPdfError

    output = _Output()
    for path in paths:
        with naming(path):
            data = read_bytes(path, most=_LARGEST_SHEET)
            try:
                with PdfReader(BytesIO(data), strict=True) as reader:
                    output.add_leaves(reader.pages)
            except PyPdfError:
                raise GraderError("is no complete PDF; delete it and write it again") from None
    return output.finished()


class _Output:
    def __init__(self) -> None:
        self.file = BytesIO()
        self.file.write(b"%PDF-1.7\n%\x80\x80\x80\x80\n")
        self.offsets = {_CATALOGUE: 0, _PAGE_TREE: 0}
        self.pages: list[int] = []
        self.by_digest: dict[bytes, int] = {}

    def add_leaves(self, pages: Any) -> None:
        numbers: dict[int, int] = {}
        for page in pages:
            self._add_page(
                {name: page.raw_get(name) for name in ("/MediaBox", "/Resources", "/Contents")}, numbers
            )
        if len(pages) % 2:
            self._add_page({"/MediaBox": pages[-1].mediabox}, numbers)

    def _add_page(self, entries: dict[str, Any], numbers: dict[int, int]) -> None:
        body = b"".join(
            b"%s %s" % (name.encode(), self._copy(value, numbers)) for name, value in entries.items()
        )
        resources = b"" if "/Resources" in entries else b"/Resources<<>>"
        self.pages.append(self._write(b"<</Type/Page/Parent %d 0 R%s%s>>" % (_PAGE_TREE, resources, body)))

    def _copy(self, value: Any, numbers: dict[int, int]) -> bytes:
        """A value in PDF syntax, after all that it refers to is written. `numbers` maps old objects to new."""
        from pypdf.generic import IndirectObject, StreamObject

        if isinstance(value, IndirectObject):
            if value.idnum not in numbers:
                body = self._copy(value.get_object(), numbers)
                if (digest := sha256(body).digest()) not in self.by_digest:
                    self.by_digest[digest] = self._write(body)
                numbers[value.idnum] = self.by_digest[digest]
            return b"%d 0 R" % numbers[value.idnum]
        if isinstance(value, list):
            return b"[%s]" % b" ".join(self._copy(item, numbers) for item in value)
        if isinstance(value, dict):
            body = b" ".join(self._copy(item, numbers) for pair in value.items() for item in pair)
            if isinstance(value, StreamObject):
                data = StreamObject.get_data(value)  # That of the base class leaves it compressed.
                return b"<<%s/Length %d>>\nstream\n%s\nendstream" % (body, len(data), data)
            return b"<<%s>>" % body
        written = BytesIO()
        value.write_to_stream(written)
        return written.getvalue()

    def _write(self, body: bytes, number: int | None = None) -> int:
        number = number or len(self.offsets) + 1
        self.offsets[number] = self.file.tell()
        self.file.write(b"%d 0 obj\n%s\nendobj\n" % (number, body))
        return number

    def finished(self) -> bytes:
        kids = b" ".join(b"%d 0 R" % number for number in self.pages)
        self._write(b"<</Type/Pages/Count %d/Kids[%s]>>" % (len(self.pages), kids), _PAGE_TREE)
        self._write(b"<</Type/Catalog/Pages %d 0 R>>" % _PAGE_TREE, _CATALOGUE)
        start, size = self.file.tell(), len(self.offsets) + 1
        self.file.write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self.file.writelines(b"%010d 00000 n \n" % offset for offset in self.offsets.values())
        self.file.write(
            b"trailer\n<</Size %d/Root %d 0 R>>\nstartxref\n%d\n%%%%EOF\n" % (size, _CATALOGUE, start)
        )
        return self.file.getvalue()
