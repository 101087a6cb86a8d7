"""A check's result as it is stored, and as much of it as a student may see."""

from typing import Any

from sqlalchemy import Text, type_coerce

from grader.course.records import CHECKER_VERSION, FIRST_CHECKER
from grader.results import CheckResult, PartResult
from grader.service.storage.tables import Attempt

# The version stands first in the stored text, so that the database finds it without parsing any.
BY_THIS_CHECKER = type_coerce(Attempt.result, Text).startswith(f'{{"checker":{CHECKER_VERSION},')


def stored(result: CheckResult) -> dict[str, Any]:
    """Unlike the JSON of `check`, this keeps what pages need to mark the wrong entries."""
    data = {"checker": CHECKER_VERSION, **result.model_dump(mode="json")}
    for group, parts in (("parts", result.parts), ("working", result.working or {})):
        for name, part in parts.items():
            given = part.given and part.given.model_dump(mode="json")
            data[group][name] |= {"given": given, "wrong_entries": part.wrong_entries}
    return data


def checker_of(data: dict[str, Any]) -> int:
    """The version of the checker that gave a stored result."""
    return int(data.get("checker", FIRST_CHECKER))


def with_key(data: dict[str, Any], result: CheckResult) -> dict[str, Any]:
    """A stored result with its own verdicts, and the key that `result` shows for the same sheet."""
    keys = {
        name: {"expected": part.expected.model_dump(mode="json")}
        for name, part in result.all_parts.items()
        if part.expected
    }
    groups = (group for group in ("parts", "working") if group in data)
    return data | {
        group: {name: part | keys.get(name, {}) for name, part in data[group].items()} for group in groups
    }


def shown(data: dict[str, Any], feedback: str = "full") -> CheckResult:
    """A stored result at a feedback level."""
    result = CheckResult.model_validate(data)
    hidden: dict[str, Any] = {} if feedback == "full" else {"expected": None}
    if feedback == "verdict":
        hidden |= {"findings": [], "given": None, "wrong_entries": []}

    def reduced(parts: dict[str, PartResult]) -> dict[str, PartResult]:
        return {name: part.model_copy(update=hidden) for name, part in parts.items()}

    return result.model_copy(
        update={"parts": reduced(result.parts), "working": reduced(result.working or {}) or None}
    )
