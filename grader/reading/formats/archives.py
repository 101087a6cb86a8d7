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


def unpacked(data: bytes, most: int = MOST_UNPACKED) -> dict[str, bytes]:
    members = {}
    with reading("xlsx, npz, zip"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        listed = archive.infolist()
        if len(listed) > MOST_MEMBERS or sum(each.file_size for each in listed) > most:
            raise too_large(most)
        for each in listed:
            if each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise refusal("archive")
            with archive.open(each) as member:
                members[each.filename] = member.read(each.file_size + 1)  # Even if the size is a lie.
    return members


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
