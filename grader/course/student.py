"""A student of a course."""

import re
from dataclasses import dataclass
from hashlib import sha256

_PLAIN = re.compile(r"[A-Za-z0-9](?:[A-Za-z0-9_.@+-]{0,62}[A-Za-z0-9_])?")
_WINDOWS_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\..*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Student:
    """`aliases` are the other identifiers in the roster, such as an e-mail address, a login or the LMS's number."""

    id: str
    name: str = ""
    aliases: tuple[str, ...] = ()

    @property
    def folder(self) -> str:
        """The id, or a stand-in where the id would not be a harmless file name on every system."""
        if _PLAIN.fullmatch(self.id) and not _WINDOWS_DEVICE.fullmatch(self.id):
            return self.id
        readable = re.sub(r"[^A-Za-z0-9]+", "_", self.id).strip("_")[:30] or "id"
        return f"{readable}~{sha256(self.id.encode()).hexdigest()[:8]}"
