"""Sorts the files of a folder or an LMS's download by student, and accounts for every one."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from grader.course.lms.archives import Entry, Source, entries_at, entries_of_zip
from grader.course.lms.class_lists import naming, read_class_list
from grader.course.lms.matching import Directory, NoMatchError, listed
from grader.course.lms.owners import Claim, Owners, is_receipt
from grader.course.student import Student
from grader.errors import AnswerFileError, refusal

LITTER = "is left by the operating system or an editor, and is no submission"
RECEIPT = "is Blackboard's receipt for an attempt"
UNOWNED = "has no clear owner"

_LITTER = re.compile(
    r"__MACOSX|\.DS_Store|Thumbs\.db|desktop\.ini|\._.*|~\$.*|\.~lock\..*|\.git", re.IGNORECASE
)


@dataclass(frozen=True)
class SubmittedFile:
    """`name` is the student's own, without their id: `answers.txt` if it was only the id.

    Of a student's files, the one with the larger `modified` is the later.
    """

    shown: str
    name: str
    modified: float
    late: bool
    source: Source

    def read(self) -> bytes:
        return self.source.read()


@dataclass(frozen=True)
class Submissions:
    """`files` has the ids of those who handed something in. A stray is a path and why it is nobody's."""

    files: dict[str, list[SubmittedFile]]
    strays: list[tuple[str, str]]


def open_submissions(path: Path, students: Iterable[Student], exports: Sequence[Path] = ()) -> Submissions:
    """`exports` are gradebooks, which link the LMS's numbers to students."""
    tables = []
    for export in exports:
        with naming(export):
            tables.append(read_class_list(Path(export)))
    with naming(path):
        entries = entries_at(Path(path))
    result = Submissions({}, [])
    entries = _without_litter(entries, "", result)
    owners = Owners(Directory(students), tables, {part for entry in entries for part in entry.parts})
    for entry, claim in _claims(entries, owners, result).items():
        file = SubmittedFile(
            shown="/".join(entry.parts),
            name=claim.own,
            modified=entry.modified if claim.order is None else claim.order,
            late=claim.late,
            source=entry.source,
        )
        result.files.setdefault(claim.student.id, []).extend(
            replace(each, name=owners.without_id(each.name, claim.student)) for each in _opened(file, result)
        )
    result.strays.sort(key=lambda stray: (not stray[1].startswith(UNOWNED), stray))
    return result


def own_files(path: Path, student: Student) -> list[SubmittedFile]:
    """The files of a folder that is known to be one student's."""
    result, owners = Submissions({}, []), Owners(Directory([student]), [], set())
    files = (
        SubmittedFile("/".join(entry.parts), entry.parts[-1], entry.modified, False, entry.source)
        for entry in _without_litter(entries_at(path), "", result)
    )
    opened = (each for file in files for each in _opened(file, result))
    return [replace(each, name=owners.without_id(each.name, student)) for each in opened]


def _without_litter(entries: list[Entry], prefix: str, result: Submissions) -> list[Entry]:
    kept = []
    for entry in entries:
        if any(map(_LITTER.fullmatch, entry.parts)):
            result.strays.append((prefix + "/".join(entry.parts), LITTER))
        elif is_receipt(entry.parts[-1]):
            result.strays.append((prefix + "/".join(entry.parts), RECEIPT))
        else:
            kept.append(entry)
    return kept


def _opened(file: SubmittedFile, result: Submissions) -> list[SubmittedFile]:
    """The members of a student's own zip. One that cannot be opened stays theirs, and says why when read."""
    if not file.name.lower().endswith(".zip"):
        return [file]
    try:
        if not (members := _without_litter(entries_of_zip(file.source), f"{file.shown}/", result)):
            raise refusal("zip-empty")
    except AnswerFileError as cause:
        return [replace(file, source=replace(file.source, fault=cause.text))]
    return [
        replace(file, shown="/".join((file.shown, *each.parts)), name=each.parts[-1], source=each.source)
        for each in members
    ]


def _claims(entries: list[Entry], owners: Owners, result: Submissions) -> dict[Entry, Claim]:
    layout = _Layout(entries, owners)
    claims = {}
    for entry in entries:
        try:
            claims[entry] = layout.claim(entry.parts)
        except NoMatchError as cause:
            result.strays.append(("/".join(entry.parts), f"{UNOWNED}: {cause}"))
    accounts = defaultdict(set)
    for claim in claims.values():
        accounts[claim.student].add(claim.account)
    for entry, claim in list(claims.items()):
        if claim.account and len(accounts[claim.student]) > 1:
            shared = f"{UNOWNED}: several senders have the name of {listed([claims.pop(entry).student])}"
            result.strays.append(("/".join(entry.parts), shared))
    return claims


class _Layout:
    """Weighs what the folders above a file say against what its name says."""

    def __init__(self, entries: list[Entry], owners: Owners) -> None:
        self._owners = owners
        self._folders: dict[str, Claim | NoMatchError | None] = {}
        for name in {part for entry in entries for part in entry.parts[:-1]}:
            try:
                self._folders[name] = owners.of_folder(name)
            except NoMatchError as cause:
                self._folders[name] = cause
        student_folders = {
            entry.parts[: depth + 1]
            for entry in entries
            for depth, part in enumerate(entry.parts[:-1])
            if self._folders[part]
        }
        self._class_folders = {folder[:-1] for folder in student_folders}
        # A lone folder that is named like a student may just wrap the files of the class.
        self._may_wrap = len(student_folders) == 1 and len(self._named_in_files(entries)) > 1

    def claim(self, parts: tuple[str, ...]) -> Claim:
        if ".." in parts:
            raise NoMatchError("its path leads out of its folder")
        *folders, name = parts
        said = [each for folder in folders if (each := self._folders[folder])]
        if not said:
            return self._owners.of_lms_file(name) or self._by_file_name(parts)
        if isinstance(outer := said[0], NoMatchError):
            raise NoMatchError(str(outer))
        claims = [replace(each, own=name) for each in said if isinstance(each, Claim)]
        with suppress(NoMatchError):
            claims += filter(None, [self._owners.of_lms_file(name)])
        if self._may_wrap:
            with suppress(NoMatchError):
                claims += filter(None, [self._owners.of_plain_file(name)])
        if len(named := list(dict.fromkeys(claim.student for claim in claims))) > 1:
            raise NoMatchError(f"its path names several students: {listed(named)}")
        return replace(claims[-1], account=outer.account)

    def _by_file_name(self, parts: tuple[str, ...]) -> Claim:
        for depth, folder in enumerate(parts[:-1]):
            if parts[:depth] in self._class_folders:
                raise NoMatchError(f"the folder '{folder}' is named after no student on the roster")
        if claim := self._owners.of_plain_file(parts[-1]):
            return claim
        raise NoMatchError("neither a folder above it nor its name holds an id on the roster")

    def _named_in_files(self, entries: list[Entry]) -> set[Student]:
        students = set()
        for entry in entries:
            if any(self._folders[folder] for folder in entry.parts[:-1]):
                with suppress(NoMatchError):
                    if claim := self._owners.of_plain_file(entry.parts[-1]):
                        students.add(claim.student)
        return students
