"""Opens a file of answers."""

import json
from collections.abc import Mapping
from pathlib import Path

from grader.errors import AnswerFileError, naming
from grader.files import decoded, read_bytes

# What a file holds: the text of a sheet, or values by name.
Source = str | Mapping[str, object]


def read_answer_file(path: Path) -> Source:
    with naming(path):
        return answers_in(read_bytes(path, AnswerFileError), path.name)


def answers_in(data: bytes, file_name: str) -> Source:
    text = decoded(data, AnswerFileError)
    if text.lstrip().startswith("{") or (file_name.lower().endswith(".json") and text.strip()):
        return _json_answers(text)
    return text


def _json_answers(text: str) -> Mapping[str, object]:
    try:
        found = json.loads(text, parse_int=float, strict=False)
    except json.JSONDecodeError as error:
        raise AnswerFileError(
            f"is not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}"
        ) from None
    except RecursionError:
        raise AnswerFileError("has brackets nested too deeply") from None
    if not isinstance(found, dict):
        raise AnswerFileError('must map the names of parts to answers, as in {"u": [0.1, 0.2]}')
    return found["answers"] if isinstance(found.get("answers"), dict) else found
