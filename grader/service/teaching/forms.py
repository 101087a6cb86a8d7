"""Reads what an instructor has typed or uploaded. An error names the field by its label."""

import re
from collections.abc import AsyncIterator, Collection
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cache
from typing import Annotated
from zoneinfo import ZoneInfo, available_timezones

from fastapi import Depends, Request

from grader.errors import GraderError

_LONGEST_LINE = 200
_YEARS = range(2000, 2200)


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes


@dataclass
class Form:
    fields: dict[str, str] = field(default_factory=dict)
    uploads: list[Upload] = field(default_factory=list)

    def text(self, name: str) -> str:
        return self.fields.get(name, "").strip()

    def line(self, name: str, label: str, is_needed: bool = True) -> str:
        text = " ".join(self.text(name).split())
        if is_needed and not text:
            raise GraderError(f"{label}: must not be empty")
        if len(text) > _LONGEST_LINE:
            raise GraderError(f"{label}: is longer than the limit of {_LONGEST_LINE} characters")
        return text

    def choice(self, name: str, label: str, options: Collection[str]) -> str:
        if self.text(name) not in options:
            raise GraderError(f"{label}: choose one of {', '.join(options)}")
        return self.text(name)

    def count(self, name: str, label: str, least: int, most: int = 1000) -> int | None:
        if not (text := self.text(name)):
            return None
        if not re.fullmatch("[0-9]{1,9}", text) or not least <= int(text) <= most:
            raise GraderError(f"{label}: expected a whole number from {least} to {most}, not '{text[:30]}'")
        return int(text)

    def row_id(self, name: str) -> int:
        """The row that a button stands for, or 0, which none has."""
        return self.count(name, name, 1, 10**9) or 0

    def zone(self, name: str, label: str) -> str:
        text = self.line(name, label)
        found = next((zone for zone in zones() if zone.lower() == text.replace(" ", "_").lower()), None)
        if found is None:
            raise GraderError(f"{label}: there is no zone '{text[:40]}'; give a name such as Europe/Berlin")
        return found

    def moment(self, name: str, label: str, zone: str) -> datetime | None:
        """Of an hour that the clocks repeat, the second is taken."""
        if not (text := self.text(name)):
            return None
        try:
            typed = datetime.strptime(text.replace("T", " "), "%Y-%m-%d %H:%M")
        except ValueError:
            typed = datetime.min
        if typed.year not in _YEARS:
            raise GraderError(
                f"{label}: expected a date and time such as 2030-01-31 23:59, not '{text[:30]}'"
            )
        moment = typed.replace(tzinfo=ZoneInfo(zone), fold=1).astimezone(UTC)
        if moment.astimezone(ZoneInfo(zone)).replace(tzinfo=None) != typed:
            raise GraderError(f"{label}: the clocks in {zone} skip {typed:%H:%M} on that day")
        return moment

    def upload(self, label: str) -> Upload:
        if not self.uploads:
            raise GraderError(f"{label}: choose a file")
        return self.uploads[0]


async def _posted(request: Request) -> AsyncIterator[Form]:
    form = Form()
    async with request.form() as parts:
        for name, value in parts.multi_items():
            if isinstance(value, str):
                form.fields[name] = value.replace("\r\n", "\n")
            elif value.filename:
                form.uploads.append(Upload(value.filename[-100:], await value.read()))
        yield form


Posted = Annotated[Form, Depends(_posted)]


@cache
def zones() -> list[str]:
    return sorted(zone for zone in available_timezones() if "/" in zone or zone == "UTC")


def local_time(moment: datetime | None, zone: str, form: str = "%Y-%m-%d %H:%M %Z") -> str:
    return moment.astimezone(ZoneInfo(zone)).strftime(form) if moment else ""
