"""The form in which a student answers: what it holds, and the sheet that this amounts to."""

import re
from dataclasses import dataclass, field
from typing import Annotated

from fastapi import Depends, Request
from starlette.datastructures import UploadFile

from exercises.key import Key
from exercises.wording import Text
from grader.reading.names.parts import DOFS, Names
from grader.reading.sheets import SHEET, is_blank, text_sheet
from grader.service.attempts import Answers, Receipt

_PART = "part."
# The grid writes a question mark for a cell that was left empty.
_EMPTY_CELL = re.compile(r"(?<![^\[\s])\?(?![^\]\s;])")


def field_of(part: str) -> str:
    return DOFS if part == DOFS else _PART + part


@dataclass(frozen=True)
class Posted:
    """All that a browser sent. `file` is the name and the contents of an upload."""

    texts: dict[str, str]
    file: tuple[str, bytes] | None

    def __getitem__(self, name: str) -> str:
        return self.texts.get(name, "")

    @property
    def answers(self) -> dict[str, str]:
        """What the student typed, by part."""
        own = (name for name in self.texts if name in (DOFS, SHEET) or name.startswith(_PART))
        return {name.removeprefix(_PART): self[name] for name in own if self[name].strip()}


async def _posted(request: Request) -> Posted:
    async with request.form(max_files=1) as form:
        texts = {name: text.replace("\r\n", "\n") for name, text in form.items() if isinstance(text, str)}
        upload = form.get("file")
        if isinstance(upload, UploadFile) and upload.filename:
            return Posted(texts, (upload.filename, await upload.read()))
        return Posted(texts, None)


FromForm = Annotated[Posted, Depends(_posted)]


@dataclass
class Form:
    """`typed` is by field, and is what a draft stores. `errors` are by part, and `notes` concern the whole."""

    key: Key
    language: str
    typed: dict[str, str] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def parts(self) -> tuple[str, ...]:
        """Those with a field of their own."""
        return (*self.key.ask, DOFS)

    def text(self, part: str) -> str:
        return self.typed.get(field_of(part), "")

    def fill(self, posted: Posted) -> None:
        self.typed = {
            name: posted[name] for name in (*map(field_of, self.parts), SHEET) if posted[name].strip()
        }

    def answers(self) -> Answers:
        """A part that is both in its field and on the sheet is an error, since either may be the stale one."""
        names, sheet = Names(self.key), self.typed.get(SHEET, "")
        own = {part: self.text(part) for part in self.parts if not is_blank(self.text(part))}
        if not own:
            return sheet
        if DOFS in own:
            own[DOFS] = own[DOFS].rpartition("=")[2]
        for part, value in text_sheet(sheet, names).parts.items():
            if part in own and str(value).split() != own[part].split():
                self.errors[part] = Text("web.twice")(self.language)
        further = {SHEET: sheet} if sheet else {}
        return further | {names.shown(part): text for part, text in own.items()}

    def refuse(self, part: str, cause: str) -> None:
        has_gap = _EMPTY_CELL.search(self.text(part))
        self.errors.setdefault(part, Text("web.empty_cell")(self.language) if has_gap else cause)

    def take_back(self, receipt: Receipt) -> None:
        for part, cause in receipt.unreadable.items():
            self.refuse(part, cause)
        self.notes += receipt.notes
