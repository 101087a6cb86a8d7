"""The words and signs that carry meaning in answers. They are tables beside the catalogues, of all languages."""

import tomllib
from functools import cache

from exercises.wording.text import LOCALES


@cache
def _tables() -> dict[str, dict[str, list[str]]]:
    tables: dict[str, dict[str, list[str]]] = {}

    def merge(name: str, rows: dict[str, object]) -> None:
        for meaning, row in rows.items():
            if isinstance(row, dict):
                merge(f"{name}.{meaning}".lstrip("."), row)
            else:
                tables.setdefault(name, {}).setdefault(meaning, []).extend(
                    map(str.strip, str(row).split(","))
                )

    for path in sorted(
        (LOCALES / "words").glob("*.toml"), key=lambda path: (path.stem != "notation", path.stem)
    ):
        merge("", tomllib.loads(path.read_text(encoding="utf-8")))
    return tables


def table(name: str) -> dict[str, list[str]]:
    """The spellings of each meaning."""
    return _tables().get(name, {})


@cache
def meanings(name: str) -> dict[str, str]:
    """The meaning of each spelling."""
    return {spelling: meaning for meaning, spellings in table(name).items() for spelling in spellings}


@cache
def words(*rows: str) -> frozenset[str]:
    """Those in these rows of the table `word`, in lower case."""
    return frozenset(word.lower() for row in rows for word in table("word")[row])


def entry_tables() -> list[str]:
    """The parts whose entries have usual names."""
    return [name.removeprefix("entry.") for name in _tables() if name.startswith("entry.")]
