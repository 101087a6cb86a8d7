"""Finds the students behind a submission, and never guesses between two."""

from pydantic import BaseModel, ConfigDict

from grader.course.lms.matching import Directory, NoMatchError, folded
from grader.course.student import Student


class User(BaseModel):
    model_config = ConfigDict(coerce_numbers_to_str=True, str_strip_whitespace=True)

    name: str | None = None
    email: str | None = None
    sid: str | None = None

    @property
    def shown(self) -> str:
        return (self.name or self.email or self.sid or "?")[:100]


class Metadata(BaseModel):
    """`users` are the members of a group, one student, or nobody in an instructor's test run."""

    users: list[User]


def student_of(user: User, directory: Directory) -> Student:
    """The address counts most, since Gradescope confirms it, while people may type their own sid and name."""
    by_sid = directory.holders(user.sid) if user.sid else []
    by_email = directory.exact_holders(user.email) if user.email else []
    holders = [each for each in by_email if each in by_sid or not by_sid] if by_email else by_sid
    if by_email and not holders:
        raise NoMatchError(f"the sid {user.sid} and the address {user.email} belong to different students")
    if by_email and len(holders) == 1:
        return holders[0]
    student = directory.agreed(holders, user.sid or user.email or "", user.name or "")
    if not holders and _is_namesake(user, student):
        raise NoMatchError(f"the roster has another sid or address for {student.name} ({student.id})")
    return student


def _is_namesake(user: User, student: Student) -> bool:
    """Whether the roster knows the student by another number of the same length, or address of the same domain."""
    sid, domain = user.sid or "", folded(user.email or "").partition("@")[2]
    return any(
        (sid.isdecimal() and known.isdecimal() and len(known) == len(sid))
        or (domain and folded(known).endswith(f"@{domain}"))
        for known in (student.id, *student.aliases)
    )
