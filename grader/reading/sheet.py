"""Decides which of a sheet's statements is the answer to each part."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from math import prod

from exercises.wording import Text
from grader.reading.answer import Answer, Unreadable, excerpt
from grader.reading.filing import Claim, Filing
from grader.reading.named_numbers import with_named_numbers
from grader.reading.names.parts import DOFS, Names, Standing
from grader.reading.names.spelling import folded
from grader.reading.part import read_part
from grader.reading.statements.runs import Run
from grader.reading.statements.splitting import MOST_LINES, statements_in
from grader.reading.statements.statement import Name, Statement, Writing
from grader.reading.tokens import tokens_of
from grader.reading.tokens.token import LINE, WORD
from grader.reading.vocabulary import Vocabulary, vocabulary_of
from reference_solutions.algebra.expressions import names_within
from reference_solutions.errors import nearest

MOST_NOTES = 20
_MOST_RIVALS = 5  # Of a part's statements, only this many of the last are tried.


@dataclass
class Sheet:
    """The answers by part, as yet unread. It `has_lines` if their numbers mean something to the student."""

    names: Names
    statements: Sequence[Statement]
    vocabulary: Vocabulary
    has_lines: bool
    parts: dict[str, object] = field(default_factory=dict)
    notes: list[Text] = field(default_factory=list)

    def note(self, key: str, **details: object) -> None:
        if len(self.notes) < MOST_NOTES:
            self.notes.append(Text(f"sheet.{key}", **details))

    def placed(self, fault: Unreadable) -> Text:
        return (
            Text("reading.line", line=fault.line, cause=fault.text)
            if fault.line and self.has_lines
            else fault.text
        )

    def read(self, given: object, part: str) -> Answer:
        return read_part(given, self.names.layouts(part), self.vocabulary, part)


def is_blank(value: object) -> bool:
    """Whether nothing was filled in, though a template's brackets and unit may be there."""
    if isinstance(value, str):
        return len(value) < 1000 and Statement([], 0, tokens_of(value)).is_blank
    return value is None or (isinstance(value, list | tuple | Mapping) and not value)


def text_sheet(text: str, names: Names) -> Sheet:
    return sheet_of(statements_in(text, names), names, has_lines=True)


def named_sheet(values: Mapping[str, object], names: Names) -> Sheet:
    """Values by name, as in JSON or a form."""
    filled = (
        item
        for item in islice(values.items(), MOST_LINES)
        if isinstance(item[0], str) and not is_blank(item[1])
    )
    return sheet_of(
        [_statement(name, value, line, names) for line, (name, value) in enumerate(filled, 1)], names
    )


def _statement(name: str, value: object, line: int, names: Names) -> Statement:
    """The text of a part is read later, as that of its field."""
    if isinstance(value, str) and not names.meaning(name):
        return Statement([Name(name or "?")], line * LINE, tokens_of(value[:1000], line))
    return Statement([Name(name or "?")], line * LINE, data=value)


def sheet_of(statements: Sequence[Statement], names: Names, has_lines: bool = False) -> Sheet:
    sheet = Sheet(names, statements, with_named_numbers(vocabulary_of(names.key), statements), has_lines)
    filing = Filing(statements, names)
    claims = _by_part(filing.claims, sheet)
    runs = _runs_by_part(filing.runs, claims, sheet)
    taken: set[Statement] = set()
    for part in dict.fromkeys([*claims, *runs]):
        claim = _counting(claims.get(part, []), runs.get(part), part, sheet)
        if writing := claim.writing if claim else _partial(runs.get(part), claims.get(part, []), part, sheet):
            writing.hints += [
                hint
                for hint in filing.hints.get(part, []) + filing.hints[""]
                if hint not in writing.headings + writing.hints
            ]
            sheet.parts[part] = writing if writing.data is None or writing.entries else writing.data
            taken.update(each.statement for each in claims.get(part, []))
    passed_over = filing.others + [
        (each.name, each.statement)
        for each in filing.claims
        if each.statement not in taken and each.statement.is_list
    ]
    if passed_over:
        _note_unknown(sheet, [name.text for name, _ in passed_over])
    return sheet


def _by_part(claims: Sequence[Claim], sheet: Sheet) -> dict[str, list[Claim]]:
    """A usual name goes to the one part that it fits, of those that lack an answer under their own."""
    given = {claim.parts[0] for claim in claims if claim.standing is Standing.OWN and claim.statement.is_list}
    found: dict[str, list[Claim]] = {}
    usual = [claim for claim in claims if claim.standing is Standing.USUAL][-4 * _MOST_RIVALS :]
    for claim in claims:
        if claim.standing is not Standing.USUAL:
            found.setdefault(claim.parts[0], []).append(claim)
        elif claim in usual and (
            part := _meant([part for part in claim.parts if part not in given], claim, sheet)
        ):
            found.setdefault(part, []).append(claim)
    return found


def _meant(parts: list[str], claim: Claim, sheet: Sheet) -> str | None:
    asked = [part for part in parts if part in sheet.names.key.ask]
    for group in (asked, parts):
        if fitting := [part for part in group if _fits(claim.writing, part, sheet)]:
            return fitting[0] if len(fitting) == 1 else None
    return asked[0] if len(asked) == 1 else None


def _fits(writing: Writing, part: str, sheet: Sheet) -> bool | None:
    """None if it cannot be read."""
    try:
        shape = (
            sheet.read(writing if writing.data is None else writing.data, part).shape if part != DOFS else ()
        )
    except Unreadable:
        return None
    return any(layout.shape == shape for layout in sheet.names.layouts(part))


def _runs_by_part(runs: Sequence[Run], claims: Mapping[str, list[Claim]], sheet: Sheet) -> dict[str, Writing]:
    """All of a part's entries as one writing. F1 to F6 are bar forces if they are all of those, and not all loads."""
    found: dict[str, Writing] = {}
    used = _used_names(sheet) if any(run.writing.strangers for run in runs) else set()
    for run in runs:
        strangers = [each for each in run.writing.strangers if each.names[0] not in used]
        if not run.writing.entries and (len(strangers) < 2 or not run.is_headed):
            continue
        open_parts = [
            part for part in run.parts if not any(each.statement.is_list for each in claims.get(part, []))
        ]
        rivals = open_parts if len(run.parts) > 1 else []
        part = next((part for part in rivals if _fits(run.writing, part, sheet)), run.parts[0])
        whole = found.setdefault(part, Writing())
        whole.entries += [
            entry._replace(writing=entry.writing.under(run.writing)) for entry in run.writing.entries
        ]
        whole.strangers += strangers
    return found


def _counting(claims: list[Claim], entries: Writing | None, part: str, sheet: Sheet) -> Claim | None:
    """The last under the part's own name counts, as in a program. Failing that, the last that fits."""
    if len(claims) == 1 and claims[0].standing is Standing.OWN and not entries:
        counting: Claim | None = claims[0]
    else:
        firm = [
            each
            for each in claims[-10 * _MOST_RIVALS :]
            if each.standing is Standing.OWN and _is_an_answer(each, part, sheet)
        ]
        counting = firm[-1] if firm else _last_that_fits(claims, entries, part, sheet)
        others = [each for each in claims if each is not counting and each.statement.is_list]
        if counting and any(
            str(each.writing) != str(counting.writing) for each in (firm if len(firm) > 1 else others)
        ):
            is_last = all(each.statement.at < counting.statement.at for each in others)
            sheet.note("twice" if is_last else "earlier", name=sheet.names.shown(part))
    if counting and counting.name.text.lower() not in (part.lower(), sheet.names.shown(part).lower()):
        sheet.note("renamed", name=excerpt(counting.name.text), part=sheet.names.shown(part))
    return counting


def _is_an_answer(claim: Claim, part: str, sheet: Sheet) -> bool:
    """A formula such as `u = K\\F`, or a single number for a matrix, is none. `u = -u` undoes the one before it."""
    layout, statement = sheet.names.layouts(part)[0], claim.statement
    if statement.is_list or statement.data is not None or layout.words or part == DOFS:
        return True
    return any(token.text == claim.name.text for token in statement.first_line) or bool(
        _fits(claim.writing, part, sheet)
    )


def _last_that_fits(claims: list[Claim], entries: Writing | None, part: str, sheet: Sheet) -> Claim | None:
    if entries and any(entry.is_own for entry in entries.entries) and _fits(entries, part, sheet):
        return None
    ranked = sorted(claims[-_MOST_RIVALS:], key=lambda claim: claim.standing)
    return next((claim for claim in reversed(ranked) if _fits(claim.writing, part, sheet)), None)


def _partial(entries: Writing | None, claims: list[Claim], part: str, sheet: Sheet) -> Writing | None:
    """Where no statement fits, what was most likely meant for the part, so that the student learns what is wrong."""
    if entries:
        size = prod(sheet.names.layouts(part)[0].shape)
        is_much = len({entry.names for entry in entries.entries}) > max(size / 2, 1) or not entries.entries
        if is_much or any(entry.is_own for entry in entries.entries) or _fits(entries, part, sheet):
            return entries
    for claim in reversed(
        sorted(claims[-_MOST_RIVALS:], key=lambda claim: (claim.statement.is_list, claim.standing))
    ):
        is_unreadable = claim.standing is Standing.USUAL and _fits(claim.writing, part, sheet) is None
        if claim.standing is Standing.OWN or (
            claim.statement.is_list and (claim.standing is Standing.LIKELY or is_unreadable)
        ):
            return claim.writing
    return None


def _used_names(sheet: Sheet) -> set[str]:
    tokens = (token for statement in sheet.statements for token in statement.tokens)
    texts = {token.text for token in tokens if token.kind == WORD}
    texts |= {
        token.text
        for each in sheet.statements
        if isinstance(each.data, str | list)
        for token in tokens_of(str(each.data)[:20_000])
    }
    return {name for text in texts for name in names_within(text, sheet.vocabulary.all_names)}


def _note_unknown(sheet: Sheet, passed_over: list[str]) -> None:
    """Says which names were passed over, each with the part that it may stand for."""
    used, names = _used_names(sheet) | sheet.vocabulary.names, sheet.names
    open_parts = [part for part in names.key.ask if part not in sheet.parts]
    for name in islice((name for name in dict.fromkeys(passed_over) if name not in used), MOST_NOTES):
        if guess := next(_guesses(name, open_parts, names), None):
            sheet.note("misspelt", name=excerpt(name), part=names.shown(guess))
        else:
            sheet.note("unknown", name=excerpt(name))


def _guesses(name: str, open_parts: list[str], names: Names) -> Iterator[str]:
    meaning = names.meaning(name)
    stems = [part for part in open_parts if folded(part).startswith(folded(name)[:3] or " ")]
    yield from (part for part in open_parts if meaning and part in meaning.parts)
    yield from filter(
        None, [nearest(name, open_parts), stems[0] if len(stems) == 1 else nearest(name, names.known)]
    )
