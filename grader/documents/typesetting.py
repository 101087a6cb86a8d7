"""Runs Typst on a template. All text reaches it as JSON data, and it can open no file but the templates."""

import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any, Literal

TEMPLATES = Path(__file__).parent / "templates"
_PIXELS_PER_INCH = 100

_lock = Lock()


@cache
def _compiler(template: str) -> Any:
    import typst

    return typst.Compiler(TEMPLATES / f"{template}.typ", root=TEMPLATES, ignore_system_fonts=True)


def typeset(template: str, data: Mapping[str, object], form: Literal["pdf", "png"] = "pdf") -> bytes:
    """The document, or a picture of its first page. `data` may hold dataclasses."""
    # A file name in a broken encoding holds halves of characters, which Typst refuses.
    text = json.dumps(data, default=vars, ensure_ascii=False).encode(errors="replace").decode()
    with _lock:
        made: bytes | list[bytes] = _compiler(template).compile(
            format=form, ppi=_PIXELS_PER_INCH, sys_inputs={"data": text}, pdf_tags=False
        )
    return made[0] if isinstance(made, list) else made
