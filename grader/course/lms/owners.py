"""Tells from a file's path whose it is, in the layouts of the LMSs and in plain folders."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from os.path import commonprefix

from grader.course.lms.class_lists import CANVAS, MOODLE, PARTICIPANT, ClassList
from grader.course.lms.export_rows import students_by_row
from grader.course.lms.matching import Directory, NoMatchError, listed, lms_alias
from grader.course.student import Student

_CANVAS = re.compile(
    r"(?P<name>\S*?)(?P<late>(?:^|_)(?i:LATE))?_(?P<number>\d+)_"
    r"(?:(?P<attachment>\d{1,18})_(?P<own>.+)|(?P<entry>(?:text|link)\.html))"
)
_MOODLE = re.compile(r"(?P<name>.*?)_(?P<number>\d+)_assignsubmission_[a-z]+(?:_(?P<own>.*))?")
_BLACKBOARD = re.compile(
    r"(?P<head>.+?)_(?:attempt|Versuch)_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<own>.+)|\.txt)", re.IGNORECASE
)
_ILIAS = re.compile(r"(?P<words>.+)_(?P<number>\d+)")
# A hyphen after a letter may be part of somebody else's id.
_AFTER_ID = re.compile(r"[_ ][-_ ]*|(?<=\d)-")
# A shorter id may be the number of a problem or a sheet.
_LEAST_ID = 3
_GAP = re.compile(r"[_ ,()][-_ ,()]*|(?<=\d)-|-(?=\d{3})")
UNNAMED = "answers"


@dataclass(frozen=True)
class Claim:
    """What one part of a path says. `account` is the LMS's number for the sender, if the name alone decided."""

    student: Student
    own: str = ""
    order: float | None = None
    late: bool = False
    account: str = ""


class Owners:
    """`names` are all the names of folders and files in the download."""

    def __init__(self, directory: Directory, exports: Sequence[ClassList], names: set[str]) -> None:
        self._directory = directory
        self._strangers: dict[tuple[str, str], str] = {}
        self._accounts = {system: self._known_accounts(system, exports) for system in (CANVAS, MOODLE)}
        numbers = {found["number"] for name in names if (found := _MOODLE.fullmatch(name))}
        if not numbers & self._accounts[MOODLE].keys():
            self._accounts[MOODLE] = {}  # They are the numbers of another assignment.
        self._numbered = {
            system: {student.id for student, _ in accounts.values()}
            for system, accounts in self._accounts.items()
        }
        heads = [found["head"] for name in names if (found := _BLACKBOARD.fullmatch(name))]
        self._shared_title = commonprefix(heads)  # noqa: RUF071

    def of_folder(self, name: str) -> Claim | None:
        if found := _MOODLE.fullmatch(name):
            return self._moodle(found)
        if holders := self._directory.holders(name):
            return Claim(self._directory.agreed(holders, name, ""))
        if (found := _ILIAS.fullmatch(name)) and (claim := self._ilias(found)):
            return claim
        if " " in name and self._directory.namesakes(name):
            return Claim(self._directory.agreed([], name, name))
        for student, rest in self._inner_ids(name).items():
            if student in self._directory.namesakes(rest):
                return Claim(student)
        return None

    def of_lms_file(self, name: str) -> Claim | None:
        if found := _MOODLE.fullmatch(name):
            return self._moodle(found)
        if found := _BLACKBOARD.fullmatch(name):
            return self._blackboard(found)
        if re.match("(?:LATE_)?anon_", name) and not self._leading_ids(name):
            raise NoMatchError("Canvas hides the student; download again with anonymous grading turned off")
        found = _CANVAS.fullmatch(name)
        if found and (self._directory.namesakes(found["name"]) or not self._leading_ids(name)):
            claim = self._by_account(CANVAS, found["number"], found["name"])
            order = float(found["attachment"] or 0)
            return replace(claim, own=found["own"] or found["entry"], order=order, late=bool(found["late"]))
        return None

    def of_plain_file(self, name: str) -> Claim | None:
        rests = self._leading_ids(name) or dict.fromkeys(self._inner_ids(_split(name)[0]), name)
        if len(rests) > 1:
            raise NoMatchError(f"the file's name fits several students: {listed(list(rests))}")
        return next((Claim(student, rest) for student, rest in rests.items()), None)

    def without_id(self, name: str, student: Student) -> str:
        """A file's name without its owner's id, unless that is short."""
        stem, suffix = _split(name)
        ids = [each for each in (student.id, student.folder, *student.aliases) if len(each) >= _LEAST_ID]
        if not ids:
            return name
        either = "|".join(map(re.escape, sorted(ids, key=len, reverse=True)))
        rest = re.sub(rf"(?:^|[-_ ]+)(?:{either})(?=$|[-_ ])", "", stem, flags=re.IGNORECASE)
        return name if rest == stem else (rest.lstrip("-_ ") or UNNAMED) + suffix

    def _leading_ids(self, name: str) -> dict[Student, str]:
        """Each student whose id starts the file's name, with the rest of the name."""
        stem, suffix = _split(name)
        if whole := self._directory.holders(stem):
            return dict.fromkeys(whole, UNNAMED + suffix)
        return {
            student: (stem[gap.end() :] or UNNAMED) + suffix
            for gap in _AFTER_ID.finditer(stem[:200])
            for student in self._directory.holders(stem[: gap.start()])
        }

    def _inner_ids(self, name: str) -> dict[Student, str]:
        """Each student whose id stands in full among the words of a name, with the rest of the name."""
        name = name[:200]
        gaps = list(_GAP.finditer(name))
        return {
            student: name[:start] + name[end:]
            for start in (0, *(gap.end() for gap in gaps))
            for end in (*(gap.start() for gap in gaps), len(name))
            if end - start >= _LEAST_ID
            for student in self._directory.exact_holders(name[start:end])
        }

    def _known_accounts(self, system: str, exports: Sequence[ClassList]) -> dict[str, tuple[Student, str]]:
        """For each of the LMS's numbers, the student and the name that the LMS knows them by."""
        tag = lms_alias(system, "")
        accounts = {
            alias.removeprefix(tag): (student, student.name)
            for student in self._directory.students
            for alias in student.aliases
            if alias.startswith(tag)
        }
        for table in exports:
            if table.system == system:
                matched, causes = students_by_row(table, self._directory)
                self._strangers |= {(system, table.lms_number(row)): causes[row] for row in causes}
                for row, student in matched.items():
                    accounts[table.lms_number(row)] = (student, table.name(row))
        return accounts

    def _by_account(self, system: str, number: str, name: str) -> Claim:
        shown = f"the {system} number {number}"
        if known := self._accounts[system].get(number):
            holders = [known[0]]
            if Directory([Student(number, known[1])]).by_name(name):
                return Claim(known[0])
        elif reason := self._strangers.get((system, number)):
            raise NoMatchError(f"in the export, {reason}")
        elif self._accounts[system]:
            holders = []
        else:
            holders = self._directory.with_alias(number)
            if system == CANVAS:
                holders = [*dict.fromkeys(holders + self._directory.holders(number))]
        try:
            student = self._directory.agreed(holders, shown, name)
        except NoMatchError as cause:
            advice = (
                ""
                if self._accounts[system]
                else f"; give {system}'s export with --gradebook to link its numbers"
            )
            raise NoMatchError(f"{cause}{advice}") from None
        if not holders and student.id in self._numbered[system]:
            raise NoMatchError(f"the name is that of {listed([student])}, but {shown} is not theirs")
        return Claim(student, account="" if holders else number)

    def _moodle(self, found: re.Match[str]) -> Claim:
        name = "" if PARTICIPANT.fullmatch(found["name"].replace("_", "")) else found["name"]
        return replace(self._by_account(MOODLE, found["number"], name), own=found["own"] or "")

    def _blackboard(self, found: re.Match[str]) -> Claim:
        # The title and the username may both hold underscores, but the title is the same in every name.
        head = found["head"]
        title = self._shared_title if "_" in self._shared_title else head
        logins = [head[gap.end() :] for gap in re.finditer("_", title)] or [head]
        holders = [*dict.fromkeys(each for login in logins for each in self._directory.holders(login))]
        student = self._directory.agreed(holders, f"the username {logins[-1]}", "")
        return Claim(student, found["own"], float(found["time"].replace("-", "")))

    def _ilias(self, found: re.Match[str]) -> Claim | None:
        words = found["words"].split("_")[:20]
        readings = [(" ".join(words[:cut]), "_".join(words[cut:])) for cut in range(2, len(words))]
        for name, login in readings:
            if holders := self._directory.holders(login):
                return Claim(self._directory.agreed(holders, f"the login {login}", name))
        for name, login in reversed(readings):
            if self._directory.namesakes(name):
                return Claim(self._directory.agreed([], login, name), account=found["number"])
        return None


def is_receipt(name: str) -> bool:
    return bool((found := _BLACKBOARD.fullmatch(name)) and not found["own"])


def _split(name: str) -> tuple[str, str]:
    stem, dot, suffix = name.rpartition(".")
    return (stem, dot + suffix) if stem else (name, "")
