"""The stored output and the Markdown of a Jupyter notebook, as a pasted session. Nothing is run."""

import io
import re
from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any

from grader.errors import refusal
from grader.reading.formats.archives import reading
from grader.reading.statements.splitting import MOST_CHARACTERS
from grader.reading.tokens.characters import PICTURE

_PROMPT = ">>>"
_PRINTING = re.compile(r"\s*(?:print|display|disp|pprint|println)\(")
_PICTURE = re.compile(r"!\[[^\[\]\n]*+\]\([^()\s]*+\)|<img\b[^<>]*+>")


def is_notebook(found: Mapping[str, object]) -> bool:
    return "nbformat" in found and isinstance(found.get("cells"), list)


def notebook_text(notebook: Mapping[str, Any]) -> str:
    text = io.StringIO()
    with reading("ipynb"):
        for line in (line for cell in notebook["cells"] for line in chain(_lines(cell), [_PROMPT])):
            text.write(f"{line}\n")
            if text.tell() > MOST_CHARACTERS:
                raise refusal("characters", most=MOST_CHARACTERS)
    return text.getvalue().removesuffix("\n")


def _joined(text: str | list[str]) -> str:
    return "".join(text)


def _lines(cell: Mapping[str, Any]) -> Iterator[str]:
    source = _joined(cell.get("source", ""))
    if cell.get("cell_type") != "code":
        yield _PICTURE.sub(PICTURE, source)
        return
    code = [line for line in source.split("\n") if line.strip()]
    yield from (line for line in code if line.startswith("#"))  # One may head a problem.
    printing = [line.strip() for line in code if _PRINTING.match(line)]
    outputs = cell.get("outputs", [])
    printed = "".join(_joined(each["text"]) for each in outputs if each.get("name") == "stdout")
    if printed:
        yield f"{_PROMPT} {_request(printing)}\n{printed}"
    for_result, for_display = _request(code[-1:]), "" if printed else _request(printing)
    for output in (each for each in outputs if "text/plain" in each.get("data", {})):
        request = for_result if output["output_type"] == "execute_result" else for_display
        yield f"{_PROMPT} {request}\n{_shown(output['data'])}"


def _shown(forms: Mapping[str, Any]) -> str:
    """An object that has no plain form, such as <IPython.core.display.Math object>, may have one in LaTeX."""
    plain = _joined(forms["text/plain"])
    return _joined(forms.get("text/latex", plain)) if plain.startswith("<") else plain


def _request(lines: list[str]) -> str:
    """The one line that asked for an output can name it, but a value in the code is no answer."""
    return lines[0].strip() if len(lines) == 1 and "=" not in lines[0] else ""
