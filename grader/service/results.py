"""A check's result as it is stored, and as much of it as a student may see."""

from typing import Any

from grader.results import CheckResult, PartResult


def stored(result: CheckResult) -> dict[str, Any]:
    """Unlike the JSON of `check`, this keeps what pages need to mark the wrong entries."""
    data = result.model_dump(mode="json")
    for group, parts in (("parts", result.parts), ("working", result.working or {})):
        for name, part in parts.items():
            given = part.given and part.given.model_dump(mode="json")
            data[group][name] |= {"given": given, "wrong_entries": part.wrong_entries}
    return data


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
