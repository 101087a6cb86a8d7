"""Finds the part that a name on a sheet means, or the part of which it is an entry."""

import re
from collections.abc import Iterator
from enum import IntEnum
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from exercises.key import Key
from grader.reading.names.entries import (
    Ends,
    Patterns,
    counting_stems,
    dof_of,
    long_axis,
    modes_axis,
    names_an_entry,
    patterns_of,
    spellings,
)
from grader.reading.names.spelling import counted, folded, paired
from grader.reading.words import entry_tables, table
from reference_solutions.steps.layout import Axis, Layout

DOFS = "dofs"


class Standing(IntEnum):
    """How surely a name means a part."""

    USUAL = 0  # A name that courses use, such as K or R.
    LIKELY = 1  # Its letter in the other case, or its name amid a sentence.
    OWN = 2


class Meaning(NamedTuple):
    parts: tuple[str, ...]
    standing: Standing


class SectionForce(NamedTuple):
    part: str
    label: str


def layouts_of(key: Key, part: str) -> list[Layout]:
    """Those in which it may be written, its own first."""
    step = key.chain.steps[part]
    return [*map(key.layout, (part, *step.also)), *(padding.layout for padding in step.paddings)]


class Names:
    def __init__(self, key: Key) -> None:
        self.key = key
        self.known = [*key.chain.parts, DOFS]
        self._meanings: dict[str, Meaning | None] = {}
        self._owners: dict[str, tuple[str, ...]] = {}
        renamed = key.chain.parts if key.problem.conventions.names else ()
        self._of_course = {key.name_of(part): part for part in renamed if key.name_of(part) != part}

    def shown(self, part: str) -> str:
        return part if part == DOFS else self.key.name_of(part)

    def layouts(self, part: str) -> list[Layout]:
        return [Layout()] if part == DOFS else layouts_of(self.key, part)

    @cached_property
    def ends(self) -> Ends:
        return self.key.problem.element_ends()

    def part(self, name: str) -> str | None:
        """The part that has this name, letter case and underscores aside."""
        meaning = self.meaning(name)
        return meaning.parts[0] if meaning and meaning.standing > Standing.USUAL else None

    def meaning(self, name: str) -> Meaning | None:
        if name not in self._meanings:
            self._meanings[name] = self._own(name) or self._usual(name)
        return self._meanings[name]

    def _own(self, name: str) -> Meaning | None:
        if name in self._of_course or (name in self.key.chain.parts and not self._of_course):
            return Meaning((self._of_course.get(name, name),), Standing.OWN)
        if not (part := self._by_folded.get(folded(name))):
            return None
        is_letter = re.fullmatch(r"[a-z]\d*", folded(name))
        is_other_case = is_letter and name[0] not in (part[0], self.shown(part)[0])
        return Meaning((part,), Standing.LIKELY if is_other_case else Standing.OWN)

    @cached_property
    def _by_folded(self) -> dict[str, str | None]:
        found: dict[str, str | None] = {}
        for part in self.known:
            found[folded(part)] = None if folded(part) in found else part
        return found | {folded(name): part for name, part in self._of_course.items()}

    def _usual(self, name: str) -> Meaning | None:
        parts = self._by_usual_name.get(_usual_spelling(name), [])
        return Meaning(tuple(dict.fromkeys(parts)), Standing.USUAL) if parts else None

    @cached_property
    def _by_usual_name(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for part, step in self.key.chain.parts.items():
            usual = _usual_names(step.stem) + ((_usual_spelling(step.stem),) if step.element else ())
            with_ids = [folded(name + step.element) for name in usual] if step.element else []
            for name in (*with_ids, *(usual if not step.element or part in self.key.ask else ())):
                found.setdefault(name, []).append(part)
        return found

    def at_section(self, name: str) -> SectionForce | None:
        """`V_a` is the shear force at the section a, and so is `V` where only one section is asked."""
        return self._section_forces.get(name)

    @cached_property
    def _section_forces(self) -> dict[str, SectionForce]:
        sections = {
            part: step.element or "" for part, step in self.key.chain.parts.items() if step.stem == "forces"
        }
        asked = [part for part in sections if part in self.key.ask]
        endings = {part: [f"_{id}", id] if id.islower() else [] for part, id in sections.items()}
        return {
            spelling + ending: SectionForce(part, label)
            for part in sections
            for ending in endings[part] + [""] * (asked == [part])
            for label, spellings in table("entry.forces").items()
            for spelling in spellings
        }

    def is_of_element(self, part: str) -> bool:
        return part != DOFS and bool(self.key.chain.steps[part].element)

    def is_entry(self, name: str, part: str) -> bool:
        """Whether `name` may be an entry of `part`, if it stands under the part's name."""
        return part in self.owners(name) or names_an_entry(name, self.layouts(part), self.ends)

    def owners(self, name: str) -> tuple[str, ...]:
        """The parts that an entry on its own may belong to, the likeliest first: `u_3` to u, `R_A` to reactions."""
        if name not in self._owners:
            initials = {part: set(self._initials(name, part)) for part in self._possible_owners(name)}
            owners = [part for part in initials if name[0] in initials[part]] or [
                p for p in initials if initials[p]
            ]
            owners.sort(key=lambda part: (not self.is_own_entry(name, part), part not in self.key.ask))
            self._owners[name] = tuple(owners)
        return self._owners[name]

    def parts(self, name: str) -> tuple[str, ...]:
        """Those that it may mean, as a whole or as an entry."""
        meaning = self.meaning(name)
        return meaning.parts if meaning else self.owners(name)

    def is_own_entry(self, name: str, part: str) -> bool:
        """Whether it is called after its part, or by the label that the solution gives it."""
        if part == "u" and re.match("[uv]|phi", folded(name)):
            return True
        return folded(name).startswith((folded(part), folded(self.shown(part))))

    def _possible_owners(self, name: str) -> Iterator[str]:
        """A quick sieve, since most parts never need their layouts."""
        spelt = folded(name)
        for part, starts in self._starts.items():
            if spelt.startswith(starts):
                yield part

    @cached_property
    def _starts(self) -> dict[str, tuple[str, ...]]:
        def starts(part: str, stem: str) -> tuple[str, ...]:
            if stem in entry_tables() or part == "xy":
                return ("",)
            return (
                folded(part),
                folded(self.shown(part)),
                *(() if stem != part else map(folded, _usual_names(stem))),
            )

        return {part: starts(part, step.stem) for part, step in self.key.chain.parts.items()}

    def _initials(self, name: str, part: str) -> Iterator[str]:
        """The first letter of each pattern of `part` that gives this name: V_A is a force, and v_A is none."""
        step, layout = self.key.chain.steps[part], self.key.layout(part)
        patterns = patterns_of("" if step.element else part, part, self.shown(part))
        vector = long_axis(layout)
        numbered = counted(name) if vector or modes_axis(layout) else None
        stems = [found[0] for found in (numbered, None if vector else paired(name)) if found and layout.axes]
        for stem in stems:
            if stem in counting_stems(patterns):
                yield from (
                    each[0] for row, each in patterns if row == "any" and folded(each.format("")) == stem
                )
        for axis in filter(None, (long_axis(self.key.layout(form)) for form in (part, *step.also))):
            yield from _initials_on(axis, patterns, self.ends, part == "xy").get(folded(name), ())


@lru_cache(maxsize=256)
def _initials_on(axis: Axis, patterns: Patterns, ends: Ends, by_label: bool) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {label: {label[0]} for label in axis.labels if by_label}
    for name, place in spellings(axis, patterns, ends):
        if (dof := dof_of(axis.labels[place])) is None or dof.node:
            found.setdefault(folded(name), set()).add(name[0])
    return found


def _usual_spelling(name: str) -> str:
    """The case of a single letter matters: t is a time, and T a period."""
    return name if len(name) == 1 and name.isascii() else folded(name)


@cache
def _usual_names(stem: str) -> tuple[str, ...]:
    return tuple(map(_usual_spelling, table("part").get(stem, ())))
