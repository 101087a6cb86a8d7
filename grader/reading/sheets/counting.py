"""Decides which of the statements that claim a part is the answer to it."""

from collections.abc import Mapping, Sequence
from math import prod

from grader.reading.answer import excerpt
from grader.reading.names.parts import DOFS, Standing
from grader.reading.sheets.filing import Claim, Filing
from grader.reading.sheets.sheet import Sheet
from grader.reading.statements.runs import Run
from grader.reading.statements.statement import Weight, Writing

_MOST_TRIED = 20  # Trying a statement means reading it, so only this many of the last are tried.


def count_answers(filing: Filing, sheet: Sheet) -> list[str]:
    """Fills in the sheet's parts. Returns the names of the lists that went to none."""
    claims = _claims_by_part(filing.claims, sheet)
    entries = _entries_by_part(filing.runs, claims, sheet)
    for part in dict.fromkeys([*claims, *entries]):
        if writing := _answer_to(part, claims.get(part, []), entries.get(part), sheet):
            writing.hints = [hint for hint in writing.hints + filing.hints if hint not in writing.headings]
            sheet.parts[part] = writing.given
    taken = {claim.statement for part in sheet.parts for claim in claims.get(part, ())}
    return [
        claim.name.text for claim in filing.claims if claim.statement not in taken and claim.statement.is_list
    ]


def _claims_by_part(claims: Sequence[Claim], sheet: Sheet) -> dict[str, list[Claim]]:
    given = {claim.parts[0] for claim in claims if claim.standing is Standing.OWN and claim.statement.is_list}
    tried = [claim.statement for claim in claims if claim.standing is Standing.USUAL][-_MOST_TRIED:]
    found: dict[str, list[Claim]] = {}
    for claim in claims:
        if claim.standing is not Standing.USUAL:
            found.setdefault(claim.parts[0], []).append(claim)
        elif claim.statement in tried and (part := _meant_by(claim, given, sheet)):
            found.setdefault(part, []).append(claim)
    return found


def _meant_by(claim: Claim, given: set[str], sheet: Sheet) -> str | None:
    """A usual name goes to the one part that it fits, of those that have no answer under their own."""
    parts = [part for part in claim.parts if part not in given]
    asked = [part for part in parts if part in sheet.names.key.ask]
    for group in (asked, parts):
        if fitting := [part for part in group if sheet.fits(claim.writing, part)]:
            return fitting[0] if len(fitting) == 1 else None
    return asked[0] if len(asked) == 1 else None


def _entries_by_part(
    runs: Sequence[Run], claims: Mapping[str, list[Claim]], sheet: Sheet
) -> dict[str, Writing]:
    """All entries of a part as one writing, wherever they stand."""
    found: dict[str, Writing] = {}
    for at, run in enumerate(runs):
        strangers = [each for each in run.writing.strangers if each.names[0] not in sheet.used_names]
        if run.writing.entries or (run.is_headed and len(strangers) > 1):
            part = _owner(run, claims, sheet) if at >= len(runs) - _MOST_TRIED else run.parts[0]
            whole = found.setdefault(part, Writing())
            whole.entries += [
                entry._replace(writing=entry.writing.under(run.writing)) for entry in run.writing.entries
            ]
            whole.strangers += strangers
    return found


def _owner(run: Run, claims: Mapping[str, list[Claim]], sheet: Sheet) -> str:
    """F1 to F6 are bar forces if they are all of those, and not all the loads."""
    rivals = run.parts if len(run.parts) > 1 else ()
    open_parts = (
        part for part in rivals if not any(claim.statement.is_list for claim in claims.get(part, ()))
    )
    return next((part for part in open_parts if sheet.fits(run.writing, part)), run.parts[0])


def _answer_to(part: str, claims: list[Claim], entries: Writing | None, sheet: Sheet) -> Writing | None:
    """The last under the part's own name counts, as in a program. Failing that, the last that fits."""
    if (
        len(claims) == 1
        and entries is None
        and claims[0].name.text == part
        and claims[0].standing is Standing.OWN
    ):
        return claims[0].writing
    claims = claims[-_MOST_TRIED:]
    own = [claim for claim in claims if claim.standing is Standing.OWN]
    has_rivals = len(claims) > 1 or entries is not None
    counting = next(
        (claim for claim in reversed(own) if not has_rivals or _is_an_answer(claim, part, sheet)), None
    )
    if not counting and entries and _are_own(entries) and sheet.fits(entries, part):
        return entries
    ranked = sorted(claims, key=lambda claim: (claim.statement.weight > Weight.CHECK, claim.standing))[::-1]
    if counting := counting or next((claim for claim in ranked if sheet.fits(claim.writing, part)), None):
        _note_choice(counting, claims, part, sheet)
        return counting.writing
    if entries and _are_meant(entries, part, sheet):
        return entries
    ranked.sort(key=lambda claim: not claim.statement.is_list)
    return next((claim.writing for claim in ranked if _is_meant(claim, part, sheet)), None)


def _is_an_answer(claim: Claim, part: str, sheet: Sheet) -> bool:
    """A formula such as `u = K\\F`, or a single number for a matrix, is none. `u = -u` undoes the one before it."""
    statement = claim.statement
    if statement.is_list or part == DOFS or sheet.names.layouts(part)[0].words:
        return True
    return any(token.text == claim.name.text for token in statement.first_line) or bool(
        sheet.fits(claim.writing, part)
    )


def _are_own(entries: Writing) -> bool:
    return any(entry.is_own for entry in entries.entries)


def _are_meant(entries: Writing, part: str, sheet: Sheet) -> bool:
    """A few under names that may mean much else, such as a load F1, are no answer."""
    size = prod(sheet.names.layouts(part)[0].shape)
    are_most = len({entry.names for entry in entries.entries}) > max(size / 2, 1)
    return are_most or not entries.entries or _are_own(entries) or bool(sheet.fits(entries, part))


def _is_meant(claim: Claim, part: str, sheet: Sheet) -> bool:
    """Whether one that does not fit was meant for the part all the same, so that the student learns what is wrong."""
    if claim.standing is Standing.OWN:
        return True
    return claim.statement.is_list and (
        claim.standing is Standing.LIKELY or sheet.fits(claim.writing, part) is None
    )


def _note_choice(counting: Claim, claims: list[Claim], part: str, sheet: Sheet) -> None:
    shown, statement = sheet.names.shown(part), counting.statement
    others = (claim for claim in claims if claim is not counting and claim.statement.has_numbers)
    alike = (claim for claim in others if claim.statement.is_list == statement.is_list)
    rivals = [claim for claim in alike if statement.data is None or claim.standing is Standing.OWN]
    if any(
        claim.statement.data is not None or str(claim.writing) != str(counting.writing) for claim in rivals
    ):
        sheet.note("twice" if rivals[-1].statement.at < counting.statement.at else "earlier", name=shown)
    elif counting.name.text.lower() not in (part.lower(), shown.lower()):
        sheet.note("renamed", name=excerpt(counting.name.text), part=shown)
