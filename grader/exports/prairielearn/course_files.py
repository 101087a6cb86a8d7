"""Writes into a course's folder: all files or none, and never over one that somebody else wrote or changed."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from grader.errors import GraderError
from grader.exports.prairielearn.loader import HOME, PACKAGES
from grader.files.writing import write_whole

_LEDGER = f"{HOME}/exported.json"


def write_course(course: Path, files: Mapping[str, bytes]) -> None:
    """Questions of earlier exports stay. Of their packages, the files that are no longer needed go."""
    if course.exists() and not course.is_dir():
        raise GraderError(f"{course}: is a file, but the questions need a folder")
    digests = TypeAdapter(dict[str, str])
    try:
        written = digests.validate_json(_content(course / _LEDGER) or b"{}")
    except ValidationError:
        raise GraderError(f"{course / _LEDGER}: is damaged; restore it, or export to a new folder") from None
    changes: dict[Path, bytes | None] = {}
    for name, content in files.items():
        present = _content(path := course / name)
        if present is not None and _digest(present) not in (written.get(name), _digest(content)):
            raise GraderError(f"{path}: is not as an export left it; move it away, and export again")
        if present != content:
            changes[path] = content
    for path in (course / HOME / PACKAGES).rglob("*"):
        name = path.relative_to(course).as_posix()
        if name in written and name not in files and written.pop(name) == _digest(_content(path) or b""):
            changes[path] = None
    written |= {name: _digest(content) for name, content in files.items()}
    changes[course / _LEDGER] = digests.dump_json(dict(sorted(written.items())), indent=1) + b"\n"
    _change_all(changes)
    # Python would import an emptied folder as a package.
    _remove_empty(path for path in (course / HOME / PACKAGES).rglob("*") if path.is_dir())


def _digest(content: bytes) -> str:
    """Git may change the line ends."""
    return sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return None
    except OSError as cause:
        raise GraderError(f"{path}: cannot be written: {cause.strerror}") from None


def _change_all(changes: Mapping[Path, bytes | None]) -> None:
    new_folders = {folder for path in changes for folder in path.parents if not folder.exists()}
    before: dict[Path, bytes | None] = {}
    try:
        for path, content in changes.items():
            before[path] = _content(path)
            _put(path, content)
    except BaseException:
        for path, content in before.items():
            with suppress(OSError, GraderError):
                _put(path, content)
        _remove_empty(new_folders)
        raise


def _remove_empty(folders: Iterable[Path]) -> None:
    for folder in sorted(folders, reverse=True):
        with suppress(OSError):
            folder.rmdir()


def _put(path: Path, content: bytes | None) -> None:
    if content is None:
        path.unlink(missing_ok=True)
    else:
        write_whole(path, content)
