"""Opens files as people save them, and writes files whole or not at all."""

import codecs
import os
import re
from pathlib import Path

from reference_solutions.errors import GraderError

MOST_BYTES = 1_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"%PDF-": "a PDF",
    b"PK\x03\x04": "a zip archive or an office document",
    b"\xd0\xcf\x11\xe0": "an old Word or Excel document",
    b"{\\rtf": "a rich-text document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_WESTERN = re.compile(r"[\x00-\x7f\xa0§°±²³µ·¹¼½¾À-ÿ–—‘’“”„…€•]*")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def read_bytes(path: Path, error: type[GraderError] = GraderError, most: int = MOST_BYTES) -> bytes:
    try:
        if path.is_dir():
            raise error("is a folder, not a file")
        with path.open("rb") as file:
            data = file.read(most + 1)
    except FileNotFoundError:
        raise error("there is no such file") from None
    except OSError as cause:
        raise error(f"cannot be opened: {cause.strerror}") from None
    if len(data) > most:
        raise error(f"is larger than the limit of {most / 1e6:g} MB")
    return data


def decoded(data: bytes, error: type[GraderError] = GraderError) -> str:
    """The text of a file in any usual encoding, with plain line ends."""
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise error(f"is {what}; save it as plain text")
    text = _decoded(data)
    if text is None or _CONTROL.search(text):
        raise error("is a binary file, not text")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").replace("\x1a", "")


def _decoded(data: bytes) -> str | None:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data.count(0) > len(data) // 3:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        if 0 in data:
            return None
    # A detector is unsure about a few signs among numbers, so Windows' Western code page goes first.
    if _WESTERN.fullmatch(western := data.decode("cp1252", errors="replace")):
        return western
    from charset_normalizer import from_bytes

    best = from_bytes(data).best()
    return None if best is None else str(best)


def write_whole(path: Path, content: str | bytes) -> None:
    """Replaces `path` in one step, so that an interrupted run leaves no half-written file."""
    data = content.encode("utf-8") if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():  # A device such as the terminal must not be replaced.
            path.write_bytes(data)
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
        try:
            partial.write_bytes(data)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as cause:
        raise GraderError(f"{path}: cannot be written: {cause.strerror}") from None
