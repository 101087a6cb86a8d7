"""All that a student reads comes from a catalogue, one file for each language in `locales`."""

import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from reference_solutions.errors import GraderError, suggestion

LOCALES = Path(__file__).parent / "locales"
DEFAULT_LANGUAGE = "en"


class Text:
    """A phrase in no language yet. An argument is a string, another Text, or a list that is joined by "and"."""

    def __init__(self, key: str, /, **arguments: Any) -> None:
        self.key = key
        self.arguments = arguments

    def __call__(self, language: str = DEFAULT_LANGUAGE) -> str:
        filled = {name: say(value, language) for name, value in self.arguments.items()}
        return catalogue(language)[self.key].format_map(filled)

    def __repr__(self) -> str:
        return f"Text({self.key!r}, **{self.arguments!r})"


def say(value: Any, language: str) -> str:
    """Any argument of a Text, in `language`."""
    if isinstance(value, Text):
        return value(language)
    if not isinstance(value, list | tuple):
        return str(value)
    words = [say(item, language) for item in value]
    if len(words) < 2:
        return "".join(words)
    return Text("word.and", first=", ".join(words[:-1]), last=words[-1])(language)


def languages() -> list[str]:
    return sorted(path.stem for path in LOCALES.glob("*.toml"))


@cache
def catalogue(language: str) -> dict[str, str]:
    """Every phrase of a language by its dotted key."""
    if language not in languages():
        raise GraderError(f"there is no language '{language[:20]}'{suggestion(language, languages())}")
    return dict(_flattened(tomllib.loads((LOCALES / f"{language}.toml").read_text(encoding="utf-8"))))


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
