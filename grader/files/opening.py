"""Opens files as people save them."""

import codecs
import re
from pathlib import Path

from grader.errors import AnswerFileError, GraderError, refusal

MOST_BYTES = 1_000_000
UNKNOWN_LETTER = "\N{LATIN LETTER GLOTTAL STOP}"  # It looks like a question mark, but words stay words.

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"%PDF-": "pdf",
    b"PK\x03\x04": "archive",
    b"\xd0\xcf\x11\xe0": "old-office",
    b"{\\rtf": "document",
    b"\x89PNG": "picture",
    b"\xff\xd8\xff": "picture",
    b"GIF8": "picture",
    b"II*\x00": "picture",
    b"\x00\x00\x00\x18ftyphei": "picture",
    b"\x93NUMPY": "one-array",
    b"\x89HDF": "matlab-version",
    b"Octave-1-": "matlab-version",
}
_LATIN = ["cp1252", "cp1250", "cp1254", "cp1257", "iso8859_2", "mac_roman", "cp850", "cp852"]
_WESTERN = re.compile(r"[\x00-\x7f\xa0§«°±²³µ·¹»¼½¾À-ÿ–—‘’“”„…€•]*")
# Latin alphabets have a byte above 127 here and there. Cyrillic, Greek and East Asian words are made of them.
_OTHER_WORD = re.compile(
    rb"(?<![A-Za-z\x80-\xff])[\xc0-\xd6\xd8-\xf6\xf8-\xff]{2,3}(?![A-Za-z])|[\xc0-\xff][\x80-\xff]{3}"
)
_OTHER_SIGNS = re.compile(rb"[\x80-\xff]{4}|\xa1[\xa1-\xfe]|\xa3[\xa1-\xbf]|\x81[{-~]|(?:\x83[@-~]){2}")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def read_bytes(path: Path, error: type[GraderError] = GraderError, most: int = MOST_BYTES) -> bytes:
    try:
        if path.is_dir():
            raise _refused(error, "folder")
        with path.open("rb") as file:
            data = file.read(most + 1)
    except GraderError:
        raise
    except (FileNotFoundError, ValueError):  # No file has a null character in its name.
        raise _refused(error, "absent") from None
    except OSError as cause:
        raise _refused(error, "closed", cause=cause.strerror) from None
    check_size(data, error, most)
    return data


def check_size(data: bytes, error: type[GraderError] = GraderError, most: int = MOST_BYTES) -> None:
    if len(data) > most:
        raise _refused(error, "large", most=f"{most / 1e6:g}")


def _refused(error: type[GraderError], reason: str, **details: object) -> GraderError:
    refused = refusal(reason, **details)
    return refused if error is AnswerFileError else error(str(refused))


def refuse_other_than_text(data: bytes, error: type[GraderError]) -> None:
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise _refused(error, what)


def decoded(data: bytes, error: type[GraderError] = GraderError) -> str:
    """The text of a file in any usual encoding, with plain line ends."""
    refuse_other_than_text(data, error)
    if (at := _other_script_at(data)) is None:
        encoding = encoding_of(data)
    elif error is AnswerFileError:  # Mostly a name or a comment, which must not cost the answers.
        data = re.sub(rb"[\x81-\x9f][@-~]|[\x80-\xff]", UNKNOWN_LETTER.encode(), data)
        encoding = "utf-8"
    else:
        line = len(data[: at + 1].splitlines())
        raise error(f"line {line}: the letters are in an old encoding that cannot be told; save it as UTF-8")
    if encoding is None or _CONTROL.search(text := data.decode(encoding, errors="replace")):
        raise _refused(error, "binary")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").replace("\x1a", "")


def _other_script_at(data: bytes) -> int | None:
    """Where a script other than Latin starts, if it is not in Unicode. A few words fit many code pages."""
    if data.isascii() or 0 in data:
        return None
    valid = data.decode(errors="ignore")
    if len(data) - len(valid.encode()) < sum(not letter.isascii() for letter in valid) / 1.5:
        return None  # UTF-8, perhaps with a stray byte.
    found = _OTHER_WORD.search(data)
    if not found and not _WESTERN.fullmatch(data.decode("cp1252", errors="replace")):
        found = _OTHER_SIGNS.search(data)
    return found.start() if found else None


def encoding_of(data: bytes) -> str | None:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data.count(0) > len(data) // 3:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        data.decode(encoding)
        return encoding
    except UnicodeDecodeError:
        if 0 in data:
            return None
    # A detector is unsure about a few signs among numbers, so Windows' Western code page goes first.
    if _WESTERN.fullmatch(data.decode("cp1252", errors="replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=_LATIN).best()
    return None if best is None else best.encoding
