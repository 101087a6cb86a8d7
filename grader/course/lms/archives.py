"""Lists and reads the files of a folder or a zip, within limits and without unpacking to disk."""

import io
import os
import re
import stat
import time
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import IO

from exercises.wording import Text
from grader.errors import AnswerFileError, GraderError, refusal
from grader.files.opening import read_bytes

MOST_ENTRIES = 100_000
MOST_UNPACKED = 2_000_000_000
MOST_FILE_BYTES = 20_000_000
MOST_INNER_ENTRIES = 200
MOST_INNER_UNPACKED = 100_000_000
MOST_PATH_LENGTH = 1_000
MOST_DEPTH = 50

_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)


@dataclass(frozen=True)
class Source:
    """A file on disk, or a member of it, or a member of that. A `fault` is why it cannot be read."""

    path: str
    members: tuple[int, ...] = ()
    fault: Text | None = field(default=None, compare=False)

    def read(self) -> bytes:
        if self.fault:
            raise AnswerFileError(self.fault)
        if not self.members:
            return read_bytes(Path(self.path), AnswerFileError, MOST_FILE_BYTES)
        archive = _archive(replace(self, members=self.members[:-1]))
        if self.members[-1] >= len(archive.infolist()):
            raise refusal("zip-changed")
        return _unpacked(archive, archive.infolist()[self.members[-1]])


@dataclass(frozen=True)
class Entry:
    parts: tuple[str, ...]
    source: Source
    modified: float


def entries_at(path: Path) -> list[Entry]:
    if not path.exists():
        raise GraderError("there is no such file or folder")
    if not path.is_dir():
        return entries_of_zip(Source(str(path.resolve())), MOST_ENTRIES, MOST_UNPACKED)
    entries = []
    for entry in _walk(path.resolve()):
        entries.append(entry)
        _check_count(len(entries), MOST_ENTRIES)
    return sorted(entries, key=lambda entry: entry.parts)


def entries_of_zip(
    source: Source, most_entries: int = MOST_INNER_ENTRIES, most_bytes: int = MOST_INNER_UNPACKED
) -> list[Entry]:
    archive = _archive(source)
    _check_size(archive, most_entries, most_bytes)
    entries = []
    for index, member in enumerate(archive.infolist()):
        name = _name(member).replace("\\", "/")
        if len(name) > MOST_PATH_LENGTH or name.count("/") > MOST_DEPTH:
            raise refusal("zip-path", most=f"{MOST_PATH_LENGTH:,}", depth=MOST_DEPTH)
        if not name.endswith("/"):
            parts = tuple(_printable(part) for part in name.split("/") if part not in ("", "."))
            inner = Source(source.path, (*source.members, index))
            entries.append(Entry(parts or ("?",), inner, time.mktime((*member.date_time, 0, 0, -1))))
    return sorted(entries, key=lambda entry: entry.parts)


def files_in_zip(data: bytes) -> dict[str, Callable[[], bytes]]:
    """By its path, what reads each member of a zip that is in memory."""
    _check_count(data.count(b"PK\x01\x02"), MOST_ENTRIES)
    archive = opened_zip(io.BytesIO(data), MOST_ENTRIES, MOST_UNPACKED)
    return {_name(each).replace("\\", "/"): partial(_unpacked, archive, each) for each in archive.infolist()}


def opened_zip(file: IO[bytes], most_entries: int, most_bytes: int) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(file)
    except GraderError:
        raise
    except _ZIP_ERRORS:
        raise refusal("no-zip") from None
    _check_size(archive, most_entries, most_bytes)
    return archive


def _check_size(archive: zipfile.ZipFile, most_entries: int, most_bytes: int) -> None:
    _check_count(len(archive.infolist()), most_entries)
    if sum(member.file_size for member in archive.infolist()) > most_bytes:
        raise refusal("zip-size", most=f"{most_bytes / 1e6:,g}")


def _check_count(entries: int, most: int) -> None:
    if entries > most:
        raise refusal("zip-files", most=f"{most:,}")


class _ZipOnDisk(io.FileIO):
    """Counts the entries of the zip's directory before they are parsed, which is the slow part."""

    is_listed = False

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(-1 if size is None else size)
        if not self.is_listed:
            _check_count(data.count(b"PK\x01\x02"), MOST_ENTRIES)
        return data

    def __del__(self) -> None:
        self.close()


def _archive(source: Source) -> zipfile.ZipFile:
    if source.fault:
        raise AnswerFileError(source.fault)
    try:
        status = Path(source.path).stat()
        # A forked process must not share its parent's position in the file.
        return _cached(source, os.getpid(), status.st_mtime_ns, status.st_size)
    except OSError as cause:
        raise refusal("closed", cause=cause.strerror) from None


@lru_cache(maxsize=4)
def _cached(source: Source, *_version: int) -> zipfile.ZipFile:
    if source.members:
        data = source.read()
        _check_count(data.count(b"PK\x01\x02"), MOST_ENTRIES)
        return opened_zip(io.BytesIO(data), MOST_INNER_ENTRIES, MOST_INNER_UNPACKED)
    file = _ZipOnDisk(source.path)
    archive = opened_zip(file, MOST_ENTRIES, MOST_UNPACKED)
    file.is_listed = True
    return archive


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if stat.S_ISLNK(member.external_attr >> 16):
        raise refusal("link")
    if member.flag_bits & 1:
        raise refusal("encrypted")
    if member.file_size > MOST_FILE_BYTES:
        raise refusal("large", most=f"{MOST_FILE_BYTES / 1e6:g}")
    # Python unpacks the other methods without a bound, whatever size the header states.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise refusal("packing")
    with suppress(*_ZIP_ERRORS), archive.open(member) as file:
        if len(data := file.read(member.file_size + 1)) == member.file_size:
            return data
    raise refusal("checksum")


def _name(member: zipfile.ZipInfo) -> str:
    """macOS and Linux write UTF-8 without saying so."""
    if not member.flag_bits & 0x800:
        with suppress(UnicodeError):
            return member.filename.encode("cp437").decode("utf-8")
    return member.filename


def _printable(name: str) -> str:
    return unicodedata.normalize("NFC", re.sub("[\x00-\x1f\x7f\ud800-\udfff]", "?", name))


def _walk(root: Path) -> Iterator[Entry]:
    pending: list[tuple[Path, tuple[str, ...]]] = [(path, ()) for path in _listed(root)]
    while pending:
        path, above = pending.pop()
        parts = (*above, *(_printable(part) for part in path.name.split("\\")))
        try:
            status = path.lstat()
            if stat.S_ISDIR(status.st_mode):
                pending += [(inner, parts) for inner in path.iterdir()]
                continue
        except OSError as cause:
            yield Entry(parts, Source(str(path), fault=Text("file.closed", cause=cause.strerror)), 0)
            continue
        odd = Text("file.link" if stat.S_ISLNK(status.st_mode) else "file.special")
        yield Entry(
            parts, Source(str(path), fault=None if stat.S_ISREG(status.st_mode) else odd), status.st_mtime
        )


def _listed(folder: Path) -> list[Path]:
    try:
        return list(folder.iterdir())
    except OSError as cause:
        raise refusal("closed", cause=cause.strerror) from None
