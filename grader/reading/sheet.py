"""Splits a sheet into its parts, and matches the names on it to those of the problem."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from exercises.key import Key
from exercises.wording import Text
from grader.reading.answer import excerpt
from grader.reading.labels import folded, long_axis, positions
from reference_solutions.errors import nearest

MOST_NOTES = 20
DOFS = "dofs"

_NAME = r"\\?[^\W\d](?:[\w{}\\]|(?<=_) ){0,60}+(?:\(\w{1,20}\))?"
_STARTS = re.compile(
    rf"^[ \t]*+(?:(?:>>+|[-*•]|\w{{1,2}}[.)]) +)?[$*`\"]*+({_NAME})[*`\"]*+[ \t]*+"
    r"(?:[\[(]([^\[\]()=\n]{1,20})[\])][ \t]*+)?(?::=|[=:≈])"
)
_FOLLOWS = re.compile(r"[;,][ \t]*+(?=([^\W\d]\w{0,60}+)[ \t]*+=)")


@dataclass
class Sheet:
    """The answers by part name, as yet unread. `extra` holds names that are no parts, such as helpers."""

    parts: dict[str, object] = field(default_factory=dict)
    extra: dict[str, object] = field(default_factory=dict)
    notes: list[Text] = field(default_factory=list)

    def note(self, key: str, **details: str) -> None:
        if len(self.notes) < MOST_NOTES:
            self.notes.append(Text(f"sheet.{key}", **details))


class Names:
    """Finds the part that a name on a sheet means."""

    def __init__(self, key: Key) -> None:
        self.key = key
        self.known = [*key.chain.parts, DOFS]
        self._folded: dict[str, str | None] = {}

    def part(self, name: str) -> str | None:
        if name in self.key.chain.parts:
            return name
        if not self._folded:
            for known in self.known:
                self._folded[folded(known)] = None if folded(known) in self._folded else known
        return self._folded.get(folded(name))

    def is_entry(self, name: str, part: str) -> bool:
        if part == DOFS:
            return False
        layouts = map(self.key.layout, (part, *self.key.chain.steps[part].also))
        return any(folded(name) in positions(axis) for axis in map(long_axis, layouts) if axis)

    def owner(self, name: str) -> str | None:
        """The part that an entry standing on its own belongs to: `u_3` to u, `N_2` to N, `Rx_4` to reactions."""
        name = re.sub(r"^(?:sigma|σ)", "stress", folded(name))
        vectors = [part for part in self.key.chain.parts if self.is_entry(name, part)]
        by_name = [
            part
            for part in vectors
            if name.startswith(folded(part)) or (part == "reactions" and name[0] in "rm")
        ]
        if "u" in vectors and re.match("[uv]|phi", name):
            return "u"
        return by_name[0] if by_name else None


def assignments_in(text: str, names: Names) -> Iterator[tuple[str, str]]:
    """The `name = value` pairs of a text. A value runs until the next name that is not one of its entries."""
    name, unit, part, by_name = "", "", None, False
    lines: list[str] = []
    for line in _lines(text, names):
        start = _STARTS.match(line)
        if start and not names.part(start[1]):
            blank = len(lines) < 20 and not "".join(lines).strip(" \t[{(")
            is_entry = part and (by_name or blank) and names.is_entry(start[1], part)
            if is_entry or (start[1] in ("ans", "dtype") and (blank or start[1] == "dtype")):
                start, by_name = None, bool(is_entry)
        if start:
            if name:
                yield name, _value(lines, unit)
            name, unit, part, lines = start[1], start[2] or "", names.part(start[1]), [line[start.end() :]]
            by_name = bool(_STARTS.match(lines[0].lstrip(" [{(")))
        else:
            lines.append(line)
    if name:
        yield name, _value(lines, unit)


def _lines(text: str, names: Names) -> Iterator[str]:
    """The lines without comments, cut again where a second part follows on the same line."""
    for line in re.sub(r"[#%].*", "", text).split("\n"):
        begin = 0
        if line.count("=") > 1 and (first := _STARTS.match(line)):
            loose = not names.part(first[1])
            for match in _FOLLOWS.finditer(line):
                if loose or names.part(match[1]):
                    yield line[begin : match.start()]
                    begin, loose = match.end(), not names.part(match[1])
        yield line[begin:]


def _value(lines: list[str], unit: str) -> str:
    value = "\n".join(lines).rstrip()
    return f"{value.rstrip(';')} {unit}" if unit and value else value


def is_blank(value: object) -> bool:
    if isinstance(value, str):
        return not re.sub(r"[#%].*", "", value).strip(" \t\r\n[];?.…_")
    return value is None or (isinstance(value, list | tuple | Mapping) and not value)


def sorted_sheet(pairs: Iterable[tuple[str, object]], names: Names) -> Sheet:
    """Files each value under its part. A name given twice counts as in MATLAB: the last time."""
    sheet = Sheet()
    entries: dict[str, dict[str, object]] = {}
    for name, value in pairs:
        if is_blank(value):
            continue
        if part := names.part(name):
            if part in sheet.parts and str(sheet.parts[part]).split() != str(value).split():
                sheet.note("twice", name=part)
            elif name.lower() != part.lower() and part not in sheet.parts:
                sheet.note("renamed", name=excerpt(name), part=part)
            sheet.parts[part] = value
        elif len(sheet.extra) < 10 * MOST_NOTES:
            if owner := names.owner(name):
                entries.setdefault(owner, {})[name] = value
            else:
                sheet.extra[name] = value
    sheet.parts = entries | sheet.parts
    return sheet


def note_unknown_names(sheet: Sheet, names: Names, used: Iterable[str]) -> None:
    """Says which names were passed over, each with the part that it may stand for."""
    open_parts = [part for part in names.key.ask if part not in sheet.parts]
    for name in [name for name in sheet.extra if name not in set(used)][:MOST_NOTES]:
        stems = [part for part in open_parts if folded(part).startswith(folded(name)[:3] or " ")]
        if guess := nearest(name, open_parts) or (
            stems[0] if len(stems) == 1 else nearest(name, names.known)
        ):
            sheet.note("misspelt", name=excerpt(name), part=guess)
        else:
            sheet.note("unknown", name=excerpt(name))
