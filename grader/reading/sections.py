"""Divides the contents of a file among the problems."""

import re
from collections.abc import Iterable, Mapping, Sequence

from grader.errors import refusal
from grader.reading.grids import Cell, Grid, has_numbers
from grader.reading.headings import TITLED, Headings

# The answers to one problem: the text of a sheet, values by name, or cells.
Source = str | Mapping[str, object] | Grid

MOST_FILE_LINES = 50_000
_NAME = re.compile(r"[ \t]*+(?:>>++ *+)?([^\W\d][\w.\-]{0,100}+)(?=[^=\n]{0,40}=|[ \t]*+(?::|$))")
_ASSIGNED = re.compile(r"^[ \t]*+([^\W\d]\w*+)[ \t]*+=[ \t]*+[^\s#%].*", re.MULTILINE)


def text_sections(text: str, headings: Headings) -> dict[str, Source]:
    lines = text.split("\n")
    if len(lines) > MOST_FILE_LINES:
        raise refusal("lines", most=MOST_FILE_LINES)
    starts = _starts(lines, headings)
    found: dict[str, list[str]] = {"": []}
    under = current = ""
    by_entries = False
    for number, line in enumerate(lines):
        name = _NAME.match(line)
        if number in starts:
            under = current = starts[number]
            line = ">>"  # Ends the value before it, where a problem's heading comes twice.
        elif name and (prefixed := headings.prefixed(name[1])):
            current, line = prefixed[0], line[: name.start(1)] + prefixed[1] + line[name.end(1) :]
            by_entries = not line.partition("=")[2].strip(" [")
        elif name and "=" in line and not (by_entries and re.search(r"[_\d]|^ans$", name[1])):
            current = under
        found.setdefault(current, []).append(line)
    sections = {id: "\n".join(own) for id, own in found.items()}
    if len(sections) == 1:
        return {"": text}
    return dict(_with_shared_numbers(sections))


def _starts(lines: Sequence[str], headings: Headings, most_doubt: int = TITLED) -> dict[int, str]:
    """The headings by line. A doubtful one is a remark if its problem has a plainer one."""
    found = {number: heading for number, line in enumerate(lines) if (heading := headings.heading(line))}
    least: dict[str, int] = {}
    for id, doubt in found.values():
        least[id] = min(doubt, least.get(id, most_doubt))
    starts = {}
    for number, (id, doubt) in found.items():
        if doubt == least[id]:
            starts[number] = id
            least[id] = 0 if doubt == TITLED else doubt
    return starts


def _with_shared_numbers(sections: dict[str, str]) -> dict[str, str]:
    """Numbers that are named outside the sections serve each section that uses them."""
    loose = sections.pop("")
    named = {match[1]: match[0] for match in _ASSIGNED.finditer(loose) if "[" not in match[0]}
    shared: set[str] = set()
    for id, text in sections.items():
        used, lines = _words_used(text), list[str]()
        for name, line in reversed(named.items()):
            if name in used:
                used |= _words_used(line)
                lines.insert(0, line)
        shared.update(lines)
        sections[id] = "\n".join([*lines, text])
    rest = re.sub(r"[#%].*", "", "\n".join(line for line in loose.split("\n") if line not in shared))
    return {"": loose, **sections} if re.search(r"=[ \n]{0,20}[^\s=]|\[", rest) else sections


def _words_used(text: str) -> set[str]:
    return set(re.findall(r"(?<!\w)[^\W\d]\w*+(?![ \t]*+=)", re.sub(r"[#%].*", "", text)))


def named_sections(values: Mapping[str, object], headings: Headings) -> dict[str, Source]:
    """Values by name, as in JSON or a program's workspace."""
    if isinstance(inner := values.get("answers"), Mapping):
        values = inner
    texts: dict[str, Source] = {}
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


def grid_sections(sheets: Iterable[tuple[str, Grid]], headings: Headings) -> dict[str, Source]:
    """Worksheets with their titles. The rows of all that belong to one problem go below one another."""
    found: dict[str, list[dict[int, Cell]]] = {}
    for title, grid in sheets:
        heading = headings.heading(title)
        under = current = headings.named(title) or (heading.id if heading else "")
        texts = [[cell for cell in row.values() if isinstance(cell, str)] for row in grid.rows]
        lines = [
            " ".join(cells) if len(cells) == 1 or not has_numbers(row) else ""
            for cells, row in zip(texts, grid.rows, strict=True)
        ]
        starts = _starts(lines, headings, 0 if under else TITLED)
        for number, row in enumerate(grid.rows):
            if number in starts:
                under = current = starts[number]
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
