"""Finds the student that an identifier or a name stands for, and never guesses between two."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from grader.course.student import Student
from reference_solutions.errors import GraderError

_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_NO_ACCENT_FORM = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})


class NoMatchError(GraderError):
    """The message says why a file or a row belongs to no one student."""


class Directory:
    def __init__(self, students: Iterable[Student]) -> None:
        self.students = list(students)
        self._ids = self._index(lambda student: {folded(student.id), folded(student.folder)})
        self._aliases = self._index(lambda student: set(map(folded, student.aliases)))
        self._numbers = self._index(
            lambda student: {each.lstrip("0") for each in (student.id, *student.aliases) if each.isdecimal()}
        )

    def find(self, identifier: str) -> Student | None:
        return _only(self.holders(identifier))

    def by_name(self, name: str) -> Student | None:
        return _only(self.namesakes(name))

    def holders(self, identifier: str) -> list[Student]:
        """Those with this id, or else this alias, or else this number but for leading zeros."""
        if exact := self.exact_holders(key := folded(identifier)):
            return exact
        return self._numbers.get(key.lstrip("0"), []) if key.isdecimal() else []

    def exact_holders(self, identifier: str) -> list[Student]:
        return self._ids.get(folded(identifier)) or self.with_alias(identifier)

    def with_alias(self, alias: str) -> list[Student]:
        return self._aliases.get(folded(alias), [])

    def namesakes(self, name: str) -> list[Student]:
        return next(filter(None, (self._names.get("".join(words)) for words in _spellings(name))), [])

    def agreed(self, holders: Sequence[Student], identifier: str, name: str) -> Student:
        """The one student whom both point to. `holders` are those known by `identifier`, if any are."""
        named = self.namesakes(name)
        fitting = [each for each in holders if (each in named if named else _resembles(name, each.name))]
        if holders and not fitting:
            raise NoMatchError(f"{identifier} belongs to {listed(holders)}, but the name is '{name}'")
        if student := _only(fitting or named):
            return student
        if fitting or named:
            raise NoMatchError(f"'{name or identifier}' fits several students: {listed(fitting or named)}")
        raise NoMatchError(f"{f'{name} ({identifier})' if name else identifier} is not on the roster")

    @cached_property
    def _names(self) -> dict[str, list[Student]]:
        return self._index(
            lambda student: {
                "".join(words[start:] + words[:start])
                for words in _spellings(student.name)
                for start in range(min(len(words), 10))
            }
        )

    def _index(self, keys: Callable[[Student], set[str]]) -> dict[str, list[Student]]:
        index: dict[str, list[Student]] = {}
        for student in self.students:
            for key in keys(student):
                index.setdefault(key, []).append(student)
        return index


def folded(identifier: str) -> str:
    return unicodedata.normalize("NFC", identifier.strip()).casefold()


def lms_alias(system: str, number: str) -> str:
    """An alias that tells an LMS's own number from a student number with the same digits."""
    return f"{system.lower()}:{number}"


def listed(students: Sequence[Student]) -> str:
    shown = [f"{each.name} ({each.id})" if each.name else each.id for each in students[:10]]
    return "; ".join(shown) + (f" and {len(students) - 10} more" if len(students) > 10 else "")


def _only(students: Sequence[Student]) -> Student | None:
    return students[0] if len(students) == 1 else None


def _spellings(name: str) -> list[list[str]]:
    """The words of a name: as written, with umlauts spelt out, and with accents dropped."""
    written = folded(name)
    forms = [written]
    if not written.isascii():
        for form in (written.translate(_SPELT_OUT), written):
            letters = unicodedata.normalize("NFKD", form.translate(_NO_ACCENT_FORM))
            forms.append("".join(letter for letter in letters if not unicodedata.combining(letter)))
    return [re.findall(r"[^\W_]+", form) for form in forms]


def _resembles(name: str, known: str) -> bool:
    """Nothing speaks against one person: a name is missing, or the two differ by a middle name or the like."""

    def holds(whole: list[str], words: list[str]) -> bool:
        return sum(word in "".join(whole) for word in words if len(word) > 1) >= min(len(words), 2)

    return any(holds(a, b) or holds(b, a) for a in _spellings(name) for b in _spellings(known))
