"""From the tables of a problem file to a problem, with errors that name the place."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from reference_solutions.errors import ProblemError, suggestion
from reference_solutions.schema.fields import shown
from reference_solutions.schema.problem import Problem, check_name

Model = TypeVar("Model", bound=BaseModel)

_EXPECTED = {
    "tuple_type": "a list in square brackets",
    "list_type": "a list in square brackets",
    "model_type": "a table in curly brackets",
    "dict_type": "a table in curly brackets",
    "string_type": "text in quotes",
}


def validated_as(
    kinds: Collection[str],
    class_of: Callable[[str], type[Problem]],
    data: Mapping[str, Any],
    parameters: tuple[str, ...] = (),
) -> Problem:
    """`data` as a problem of the one among `kinds` that it names."""
    lower = {str(key).lower(): value for key, value in data.items()}
    if lower.get("format", 1) != 1:
        raise ProblemError(f"format: this version reads format 1, but the file has {shown(lower['format'])}")
    kind = kind_among(kinds, lower)
    symbols = lower.get("symbols", ())
    try:
        names = [check_name(str(name)) for name in symbols] if isinstance(symbols, list | tuple) else []
    except ValueError as error:
        raise ProblemError(f"symbols: {error}") from None
    tables = {key: value for key, value in data.items() if str(key).lower() != "kind"} | {"kind": kind}
    return validated(class_of(kind), tables, names=(*names, *parameters))


def kind_among(kinds: Collection[str], table: Mapping[str, Any]) -> str:
    """The kind that a table with keys in lower case names."""
    if "kind" not in table:
        raise ProblemError(f"the key 'kind' is missing{suggestion('', kinds)}")
    if (kind := str(table["kind"]).strip().lower()) not in kinds:
        raise ProblemError(f"kind: unknown kind {shown(table['kind'])}{suggestion(kind, kinds)}")
    return kind


def validated(model: type[Model], data: Any, names: tuple[str, ...] = ()) -> Model:
    """`data` as a `model`, whose expressions may use `names`."""
    try:
        return model.model_validate(data, context={"names": frozenset(names)})
    except ValidationError as error:
        details = error.errors(include_url=False)
        # A list whose only entry is faulty is also reported as too short, which is no news.
        details = [detail for detail in details if detail["type"] != "too_short"] or details
        raise ProblemError(
            "\n".join(dict.fromkeys(_message(detail, data) for detail in details[:5]))
        ) from None


def _message(detail: Mapping[str, Any], data: Any) -> str:
    path, kind, context = detail["loc"], detail["type"], detail.get("ctx", {})
    if kind == "missing" and isinstance(path[-1], str):
        path, cause = path[:-1], f"the key '{path[-1]}' is missing"
    elif kind == "missing":
        path, cause = path[:-1], "has too few entries"
    elif kind == "value_error":
        cause = str(context["error"])
    elif kind == "too_long":
        cause = f"has more than the limit of {context['max_length']} entries"
    elif kind == "too_short":
        cause = f"needs at least {context['min_length']} entries"
    else:
        expected = (
            f"expected {_EXPECTED[kind]}" if kind in _EXPECTED else detail["msg"].removeprefix("Input ")
        )
        cause = f"{expected}, but found {shown(detail['input'])}"
    return f"{_place(path, data)}: {cause}" if path else cause


def _place(path: tuple[int | str, ...], data: Any) -> str:
    words = []
    for key in path:
        try:
            data = data[key]
        except (KeyError, IndexError, TypeError):
            data = None
        named = f" (id {shown(data['id'])})" if isinstance(data, dict) and "id" in data else ""
        words.append(f"entry {key + 1}{named}" if isinstance(key, int) else str(key))
    return ", ".join(words)
