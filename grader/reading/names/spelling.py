"""The one spelling under which names are compared."""

import re
from functools import cache, lru_cache

from grader.reading.words import meanings

SQUARED = "²"


@lru_cache(maxsize=4096)
def folded(name: str) -> str:
    """A name without the letter case and the marks in which spellings differ, and with Greek letters spelt out."""
    bare = re.sub(r"[\W_]", "", name[:100].lower())
    return _letters().sub(lambda match: meanings("letter")[match[0]], bare)


@cache
def _letters() -> re.Pattern[str]:
    return re.compile("|".join(sorted(meanings("letter"), key=len, reverse=True)))


def counted(name: str) -> tuple[str, int] | None:
    """The stem and the number of a name such as `D3`, `u[0]` or `4`."""
    match = re.fullmatch(rf"(.*?)([0-9]{{1,4}})({SQUARED}?)", folded(name))
    return (match[1] + match[3], int(match[2])) if match else None


def paired(name: str) -> tuple[str, int, int] | None:
    """The stem, the row and the column of a name such as `K12` or `K_1_2`."""
    match = re.fullmatch(r"(.*\D)(\d)(\d)", name) or re.fullmatch(r"(.*?)_?(\d{1,3})_(\d{1,3})", name)
    return (folded(match[1]), int(match[2]), int(match[3])) if match else None
