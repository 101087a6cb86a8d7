"""Splits a sheet into its parts, and matches the names on it to those of the problem."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice

from exercises.key import Key
from exercises.wording import Text
from grader.errors import refusal
from grader.reading.answer import excerpt
from grader.reading.labels import folded, long_axis, positions
from reference_solutions.errors import nearest
from reference_solutions.schema.units import parse_unit

MOST_NOTES = 20
MOST_LINES = 10_000
DOFS = "dofs"
_INITIALS = {"reactions": "rm", "xy": "xy"}
_SIGNS = {"sigma": "stress", "σ": "stress", "epsilon": "strain", "ε": "strain"}
_END = ">>"  # A line that ends the value before it.

_NAME = r"\\?[^\W\d](?:[\w{}\\]|(?<=_) ){0,60}+(?:\(\w{1,20}\))?"
_STARTS = re.compile(
    r"^[ \t]*+(?:(?:[-*•]|\(?\w{1,2}[.)]|\\[\[(]) ++)?[$*`\"]*+(?:[\[{](?=\w{1,60}+[\]}]))?"
    rf"({_NAME})[\]*`\"]*+[ \t]*+"
    r"(?:[\[(]([^\[\]()=\n]{1,30}+)[\])][ \t]*+|(?<= )in ([^\s=:]{1,20}+) *+)?(?::=|&?=|[:≈])"
)
_FOLLOWS = re.compile(r"(?:[;,]|(?<=[\]\d])(?: [^\W\d]{1,3})?[ \t])[ \t]*+(?=([^\W\d]\w{0,60}+)[ \t]*+=)")
_PROMPT = re.compile(r"^[ \t]*+(?:>>++|octave:\d++>|In ?\[\d++\]:=?)[ \t]*+(.*)", re.MULTILINE)
_SHOWN = re.compile(r"(?:(?:disp|display|p?print|full)\()?(\w++)\)?")
# A name with no equals sign, as above or beside the cells of a spreadsheet.
_CAPTION = re.compile(
    r"^ *+(\w{1,60}+) *+[\t;\n][\s;]{0,20}+(?=[-+−]?\d++(?![.)] +[^\W\d])|\[)", re.MULTILINE
)
_BLANK = re.compile(r"[\s\[\];,?.…_]*+")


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
        self._entries: dict[str, set[str]] = {DOFS: set()}
        renamed = key.chain.parts if key.problem.conventions.names else ()
        self._own = {folded(key.name_of(part)): part for part in renamed if key.name_of(part) != part}

    def shown(self, part: str) -> str:
        return part if part == DOFS else self.key.name_of(part)

    def part(self, name: str) -> str | None:
        if self._own and (own := self._own.get(folded(name))):
            return own
        if name in self.key.chain.parts:
            return name
        if not self._folded:
            for known in self.known:
                self._folded[folded(known)] = None if folded(known) in self._folded else known
            self._folded = {sign: part for sign, part in _SIGNS.items() if part in self.known} | self._folded
        return self._folded.get(folded(name))

    def is_entry(self, name: str, part: str) -> bool:
        if part not in self._entries:
            layouts = map(self.key.layout, (part, *self.key.chain.steps[part].also))
            self._entries[part] = {
                each for axis in map(long_axis, layouts) if axis for each in positions(axis)
            }
        return folded(name) in self._entries[part]

    def owner(self, name: str) -> str | None:
        """The part that an entry standing on its own belongs to: `u_3` to u, `N_2` to N, `Rx_4` to reactions."""
        name = re.sub(r"^(?:sigma|σ)", "stress", folded(name))
        vectors = [part for part in self.key.chain.parts if self.is_entry(name, part)]
        by_name = [
            part for part in vectors if name.startswith(folded(part)) or name[0] in _INITIALS.get(part, "")
        ]
        if "u" in vectors and re.match("[uv]|phi", name):
            return "u"
        return by_name[0] if by_name else None


def assignments_in(text: str, names: Names) -> Iterator[tuple[str, str]]:
    """The `name = value` pairs of a text. A value runs until the next name that is not one of its entries."""
    name, unit, part, by_name = "", "", None, False
    lines: list[str] = []
    for line in _lines(text, names):
        if line == _END:
            if name:
                yield name, _value(lines, unit)
            name, part, lines = "", None, []
            continue
        start = _STARTS.match(line)
        if start and not names.part(start[1]):
            blank = len(lines) < 20 and not "".join(lines).strip(" \t[{(")
            is_entry = part and (by_name or blank) and names.is_entry(start[1], part)
            if is_entry or (start[1] in ("ans", "dtype") and (blank or start[1] == "dtype")):
                start, by_name = None, bool(is_entry)
        if start:
            if name:
                yield name, _value(lines, unit)
            name, unit, part, lines = (
                start[1],
                start[2] or start[3] or "",
                names.part(start[1]),
                [line[start.end() :]],
            )
            by_name = bool(_STARTS.match(lines[0].lstrip(" [{(")))
        else:
            lines.append(line)
    if name:
        yield name, _value(lines, unit)


def _lines(text: str, names: Names) -> Iterator[str]:
    """The lines without comments, cut again where a second part follows on the same line."""
    text = re.sub(r"[#%].*", "", re.sub("\r\n?|[\x85\u2028\u2029]", "\n", text))
    if text.count("\n") + text.count("=") > MOST_LINES:
        raise refusal("lines", most=MOST_LINES)
    text = re.sub("[\ufeff\u200b\u200e]", "", text).replace("\xa0", " ").replace("＝", "=")
    text = _CAPTION.sub(lambda match: f"{match[1]} = " if names.part(match[1]) else match[0], text)
    for line in _PROMPT.sub(lambda match: _command(match[1].strip(), names), text).split("\n"):
        begin = 0
        if line.count("=") > 1 and (first := _STARTS.match(line)):
            loose = not names.part(first[1])
            for match in _FOLLOWS.finditer(line):
                if loose or names.part(match[1]):
                    yield line[begin : match.start()]
                    begin, loose = match.end(), not names.part(match[1])
        yield line[begin:]


def _command(typed: str, names: Names) -> str:
    """What follows a prompt: an assignment, a request to show a part, or something whose output is no answer."""
    if (shown := _SHOWN.fullmatch(typed)) and names.part(shown[1]):
        return f"{shown[1]} ="
    return typed if _STARTS.match(typed) else _END


def _value(lines: list[str], unit: str) -> str:
    """The value, headed by the unit that stood beside its name."""
    value = "\n".join(lines).rstrip()
    return f"[{unit}]={value}" if unit and not is_blank(value) else value


def is_blank(value: object) -> bool:
    """Whether nothing was filled in, though a template's brackets and unit may be there."""
    if isinstance(value, str):
        rest = _BLANK.sub("", re.sub(r"[#%].*", "", value), count=1).strip()
        return not rest or (len(rest) < 20 and parse_unit(rest) is not None)
    return value is None or (isinstance(value, list | tuple | Mapping) and not value)


def _same_text(first: object, second: object) -> bool:
    return isinstance(first, str) and isinstance(second, str) and first.split() == second.split()


def sorted_sheet(pairs: Iterable[tuple[str, object]], names: Names) -> Sheet:
    """Files each value under its part. A name given twice counts as in MATLAB: the last time."""
    sheet = Sheet()
    entries: dict[str, dict[str, object]] = {}
    for name, value in islice(pairs, MOST_LINES):
        if is_blank(value):
            continue
        if part := names.part(name):
            if part in sheet.parts and not _same_text(sheet.parts[part], value):
                sheet.note("twice", name=names.shown(part))
            elif name.lower() not in (part.lower(), names.shown(part).lower()) and part not in sheet.parts:
                sheet.note("renamed", name=excerpt(name), part=names.shown(part))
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
            sheet.note("misspelt", name=excerpt(name), part=names.shown(guess))
        else:
            sheet.note("unknown", name=excerpt(name))
