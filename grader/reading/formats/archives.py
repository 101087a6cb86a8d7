"""Zip archives, of which workbooks and NumPy's .npz files are two kinds."""

import io
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from grader.errors import AnswerFileError, refusal
from grader.reading.answer import Unreadable

MOST_UNPACKED = 10_000_000
MOST_MEMBERS = 2_000

_ZIP = "docx, xlsx, npz, zip"
_MARKUP = (".xml", ".rels", "mimetype")


@contextmanager
def reading(format: str) -> Iterator[None]:
    """Parsers raise all manner of exceptions on a damaged file, and warn of features that we do not need."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except AnswerFileError:
        raise
    except Exception:
        raise refusal("damaged", format=format) from None


def too_large(most: int = MOST_UNPACKED) -> AnswerFileError:
    return refusal("unpacks", most=f"{most / 1e6:g}")


def is_document(data: bytes) -> bool:
    """Whether an archive is an office file, and not one of other files."""
    with reading(_ZIP), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return not {"[Content_Types].xml", "mimetype"}.isdisjoint(archive.namelist())


def unpacked(data: bytes, most: int = MOST_UNPACKED, without_media: bool = False) -> dict[str, bytes]:
    """`without_media`, an office file's pictures, fonts and embedded files come empty."""
    with reading(_ZIP), zipfile.ZipFile(io.BytesIO(data)) as archive:
        listed = archive.infolist()
        wanted = [each for each in listed if not without_media or each.filename.endswith(_MARKUP)]
        if len(listed) > MOST_MEMBERS:
            raise refusal("zip-files", most=MOST_MEMBERS)
        if sum(each.file_size for each in wanted) > most:
            raise too_large(most)
        return dict.fromkeys(archive.namelist(), b"") | {
            each.filename: _member(archive, each) for each in wanted
        }


def _member(archive: zipfile.ZipFile, listed: zipfile.ZipInfo) -> bytes:
    if listed.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise refusal("archive")
    with archive.open(listed) as member:
        return member.read(listed.file_size + 1)  # Even if the size is a lie.


def numpy_arrays(members: Mapping[str, bytes]) -> dict[str, object]:
    with reading("npz"):
        return {name.removesuffix(".npy"): _array(data) for name, data in members.items()}


def _array(data: bytes) -> object:
    file, npy = io.BytesIO(data), np.lib.format
    read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.kind not in "fiucbUS":
        return Unreadable("object")
    if np.prod(shape, dtype=float) * max(dtype.itemsize, 1) > len(data):
        raise ValueError("more entries than bytes")
    array = npy.read_array(io.BytesIO(data), allow_pickle=False)
    if not array.size:
        return None
    if dtype.kind in "US":
        if dtype.kind == "U" and np.frombuffer(array.tobytes(), dtype.str[0] + "u4").max() > 0x10FFFF:
            raise ValueError("no characters")
        return array.astype(str).tolist()
    return array
