"""Divides the contents of a file among the problems."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from grader.errors import refusal
from grader.reading.grids import Cell, Grid, has_numbers
from grader.reading.headings import TITLED, Heading, Headings

# The text of a sheet, values by name, or cells.
Section = str | Mapping[str, object] | Grid

MOST_FILE_LINES = 50_000
_NAME = re.compile(r"[ \t]*+(?:>>++ *+)?([^\W\d][\w.\-]{0,100}+)(?=[^=\n]{0,40}=|[ \t]*+(?::|$))")
_ASSIGNED = re.compile(r"(?:^|[,;])[ \t]*+([^\W\d]\w*+)[ \t]*+=[ \t]*+[^\s#%]")
_LISTED = re.compile(r"(?<!\w)(\w++)[ \t]*+=(?:[ \t]*+$|[^=\n\[]{0,40}+[\[\\])", re.MULTILINE)

_Lines = dict[int, str]  # By their numbers.


def text_sections(text: str, headings: Headings) -> dict[str, str]:
    """Each keeps its lines where they were, so that a message can name them."""
    lines = text.split("\n")
    if len(lines) > MOST_FILE_LINES:
        raise refusal("lines", most=MOST_FILE_LINES)
    found = _by_problem(lines, _starts(lines, headings) or _counted_starts(lines, headings), headings)
    if len(found) == 1:
        return {"": text}
    loose = found.pop("")
    shared = {id: _numbers_for(own, loose) for id, own in found.items()}
    taken = {number for each in shared.values() for number in each}
    rest = re.sub(r"[#%].*", "", "\n".join(line for number, line in loose.items() if number not in taken))
    sections = {id: _in_place(shared[id] | own) for id, own in found.items()}
    return {"": _in_place(loose), **sections} if re.search(r"=[ \n]{0,20}[^\s=]|\[", rest) else sections


def _by_problem(lines: Sequence[str], starts: Mapping[int, Heading], headings: Headings) -> dict[str, _Lines]:
    found: dict[str, _Lines] = {"": {}}
    under = current = ""
    by_entries = False
    for number, line in enumerate(lines):
        name = _NAME.match(line)
        if number in starts:
            under = current = starts[number].id
            line = f">> {starts[number].rest}"  # The prompt ends the value before it.
        elif name and (prefixed := headings.prefixed(name[1])):
            current, line = prefixed[0], line[: name.start(1)] + prefixed[1] + line[name.end(1) :]
            by_entries = not line.partition("=")[2].strip(" [")
        elif name and "=" in line and not (by_entries and re.search(r"[_\d]|^ans$", name[1])):
            current = under
        found.setdefault(current, {})[number] = line
    return found


def _in_place(lines: _Lines) -> str:
    return "\n".join(lines.get(number, "") for number in range(max(lines, default=0) + 1))


def _starts(lines: Sequence[str], headings: Headings, most_doubt: int = TITLED) -> dict[int, Heading]:
    """The headings by line. A doubtful one is a remark if its problem has a plainer one."""
    found = {number: heading for number, line in enumerate(lines) if (heading := headings.heading(line))}
    least: dict[str, int] = {}
    for id, doubt, _ in found.values():
        least[id] = min(doubt, least.get(id, most_doubt))
    starts = {}
    for number, heading in found.items():
        if heading.doubt == least[heading.id]:
            starts[number] = heading
            least[heading.id] = 0 if heading.doubt == TITLED else heading.doubt
    return starts


def _counted_starts(lines: Sequence[str], headings: Headings) -> dict[int, Heading]:
    """`1)`, `2)` and so on, if each is that of another problem."""
    if headings.numbering == "never":
        return {}
    starts = {number: heading for number, line in enumerate(lines) if (heading := headings.counted(line))}
    ids = [heading.id for heading in starts.values()]
    if len(ids) < 2 or not all(ids) or len(set(ids)) < len(ids):
        return {}
    spans = pairwise([*starts, len(lines)])
    names = [name for start, end in spans for name in set(_LISTED.findall("\n".join(lines[start:end])))]
    return starts if headings.numbering == "always" or len(set(names)) < len(names) else {}


def _numbers_for(own: _Lines, loose: _Lines) -> _Lines:
    """Numbers that are named outside the sections serve each section that uses them."""
    used, needed = _words_used("\n".join(own.values())), {}
    for number, line in reversed(loose.items()):
        if "[" not in line and not used.isdisjoint(_ASSIGNED.findall(line)):
            used |= _words_used(line)
            needed[number] = line
    return needed


def _words_used(text: str) -> set[str]:
    return set(re.findall(r"(?<!\w)[^\W\d]\w*+(?![ \t]*+=)", re.sub(r"[#%].*", "", text)))


def named_sections(values: Mapping[str, object], headings: Headings) -> dict[str, Section]:
    """Values by name, as in JSON or a program's workspace."""
    if isinstance(inner := values.get("answers"), Mapping):
        values = inner
    texts: dict[str, Section] = {}
    found: dict[str, dict[str, object]] = {}
    for name, value in values.items():
        if isinstance(value, Mapping) and (id := headings.named(name)):
            inner = value.get("answers")
            found.setdefault(id, {}).update(inner if isinstance(inner, Mapping) else value)
        elif isinstance(value, str) and "=" in value and (id := headings.named(name)):
            texts[id] = value
        else:
            id, part = headings.prefixed(name) or ("", name)
            found.setdefault(id, {})[part] = value
    return {**texts, **found} or {"": {}}


def grid_sections(sheets: Iterable[tuple[str, Grid]], headings: Headings) -> dict[str, Section]:
    """Worksheets with their titles. The rows of all that belong to one problem go below one another."""
    found: dict[str, list[dict[int, Cell]]] = {}
    for title, grid in sheets:
        heading = headings.heading(title)
        under = current = headings.named(title) or (heading.id if heading else "")
        texts = [[cell for cell in row.values() if isinstance(cell, str)] for row in grid.rows]
        lines = [
            " ".join(cells)
            if (len(cells) == 1 or not has_numbers(row)) and "=" not in "".join(cells).strip("= ")
            else ""
            for cells, row in zip(texts, grid.rows, strict=True)
        ]
        starts = _starts(lines, headings, 0 if under else TITLED)
        for number, row in enumerate(grid.rows):
            if number in starts:
                under = current = starts[number].id
                row = {}
            elif texts[number] and isinstance(first := row[column := min(row)], str):
                if prefixed := headings.prefixed(first):
                    current, row = prefixed[0], {**row, column: prefixed[1]}
                elif column == 0 and len(row) > 1 and first[0].isalpha() and (id := headings.named(first)):
                    current, row = id, {at: cell for at, cell in row.items() if at}  # A column of ids.
                elif under and column == 0 and first.endswith("="):
                    current = under
            found.setdefault(current, []).append(row)
    if len(found) > 1 and not any(map(has_numbers, found.get("", []))):
        found.pop("", None)
    return {id: Grid(rows) for id, rows in found.items()} or {"": ""}
