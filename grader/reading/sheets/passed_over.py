"""Says which names on a sheet were not graded, each with the part that it may stand for."""

from collections.abc import Iterator
from itertools import islice

from grader.reading.answer import excerpt
from grader.reading.names.parts import Names
from grader.reading.names.spelling import folded
from grader.reading.sheets.sheet import MOST_NOTES, Sheet
from reference_solutions.errors import nearest


def note_passed_over(passed_over: list[str], sheet: Sheet) -> None:
    names = sheet.names
    unused = (
        name for name in dict.fromkeys(passed_over) if name not in sheet.used_names | sheet.vocabulary.names
    )
    for name in islice(unused, MOST_NOTES):
        open_parts = [part for part in names.key.ask if part not in sheet.parts]
        if guess := next(_guesses(name, open_parts, names), None):
            sheet.note("misspelt", name=excerpt(name), part=names.shown(guess))
        else:
            sheet.note("unknown", name=excerpt(name))


def _guesses(name: str, open_parts: list[str], names: Names) -> Iterator[str]:
    meaning = names.meaning(name)
    yield from (part for part in open_parts if meaning and part in meaning.parts)
    yield from filter(None, [nearest(name, open_parts)])
    alike = [part for part in open_parts if folded(part).startswith(folded(name)[:3] or " ")]
    yield from alike if len(alike) == 1 else filter(None, [nearest(name, names.known)])
