"""Says whose grade has moved since the last run, and why."""

from collections.abc import Iterator
from typing import Any

from grader.course.overrides import TOTAL
from grader.course.records import Change, ProblemRecord, StudentRecord

NEWER_CHECKER = "the checker is newer"
_REMOVED = "the override was removed"
_RULE_NAMES = {"points": "weights"}


def changes_between(before: StudentRecord, after: StudentRecord) -> Iterator[Change]:
    for name, new in after.problems.items():
        if (old := before.problems.get(name)) is None:
            continue
        was, now = before.earned[name], after.earned[name]
        if was != now:
            why = (
                "; ".join(_reasons(old, new, before.handed_in, after.handed_in))
                or "another problem's override"
            )
            if after.total_override and before.total == after.total:
                why += "; the total stays as it was set by hand"
            yield Change(student=after.id, problem=name, before=was, after=now, why=why)
    if before.total_override != after.total_override and before.total != after.total:
        why = _set_by_hand(after.total_override.reason) if after.total_override else _REMOVED
        yield Change(student=after.id, problem=TOTAL, before=before.total, after=after.total, why=why)


def _set_by_hand(reason: str) -> str:
    return f"set by hand: {reason}" if reason else "set by hand"


def _reasons(old: ProblemRecord, new: ProblemRecord, had_files: bool, has_files: bool) -> Iterator[str]:
    if new.overridden:
        yield _set_by_hand(new.reason)
        return
    if old.overridden:
        yield _REMOVED
    if new.unread:
        yield "a person has to read it"
        return
    if had_files != has_files:
        yield "handed in since" if has_files else "no longer among the submissions"
        return
    if old.digest != new.digest:
        yield (
            f"other answers, in {new.file}" if new.file else "its answers are no longer among the submissions"
        )
    if old.points != new.points:
        yield f"worth {new.points:g} points, not {old.points:g}"
    yield from rule_changes(old.rules, new.rules)
    if old.checker < new.checker:
        yield NEWER_CHECKER
    for name, part in new.parts.items():
        if (earlier := old.parts.get(name)) and earlier.credit != part.credit:
            yield f"{name} {earlier.status} ({earlier.credit:g}) → {part.status} ({part.credit:g})"


def rule_changes(old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    for key, value in new.items():
        if (was := old.get(key)) != value:
            yield f"{_RULE_NAMES.get(key, key)} {_shown(was)} → {_shown(value)}"


def _shown(value: Any) -> str:
    if value is None:
        return "default"
    if isinstance(value, dict):
        return ", ".join(f"{key} = {_shown(each)}" for key, each in value.items()) or "1 each"
    return f"{value:g}" if isinstance(value, float) else str(value)
