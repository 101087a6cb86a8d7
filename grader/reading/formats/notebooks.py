"""The stored output and the Markdown of a Jupyter notebook, as a pasted session. Nothing is run."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from grader.reading.formats.archives import reading
from grader.reading.tokens.characters import PICTURE

_PROMPT = ">>>"
_PRINTING = re.compile(r"\s*(?:print|display|disp|pprint|println)\(")
_PICTURE = re.compile(r"!\[[^\]\n]*+\]\([^)\s]*+\)|<img\b[^>]*+>")


def is_notebook(found: Mapping[str, object]) -> bool:
    return "nbformat" in found and isinstance(found.get("cells"), list)


def notebook_text(notebook: Mapping[str, Any]) -> str:
    with reading("ipynb"):
        return "\n".join(line for cell in notebook["cells"] for line in (*_lines(cell), _PROMPT))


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
        yield f"{_PROMPT} {_request(printing[0]) if len(printing) == 1 else ''}\n{printed}"
    for output in (each for each in outputs if "text/plain" in each.get("data", {})):
        requests = code[-1:] if output["output_type"] == "execute_result" else printing * (not printed)
        shown = _joined(output["data"]["text/plain"])
        latex = _joined(output["data"].get("text/latex", "")) if shown.startswith("<") else ""
        yield f"{_PROMPT} {_request(requests[0]) if len(requests) == 1 else ''}\n{latex or shown}"


def _request(line: str) -> str:
    """What asked for an output can name it, but a value in the code is no answer."""
    return "" if "=" in line else line.strip()
