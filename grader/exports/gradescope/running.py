"""Grades the one submission that Gradescope has laid out under a root."""

import json
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from exercises.wording import Text
from grader.course.issued import Folder, Manifest
from grader.course.lms.archives import MOST_INNER_ENTRIES, entries_at
from grader.course.lms.matching import Directory, NoMatchError
from grader.course.lms.owners import Owners
from grader.course.lms.submissions import own_files
from grader.course.marked_files import Submission, marked_files, ungraded_files
from grader.course.student import Student
from grader.exports.gradescope.members import Metadata, User, student_of
from grader.exports.gradescope.packing import FEEDBACK, ISSUED
from grader.exports.gradescope.results import Results, graded, ungraded
from grader.files.writing import write_whole
from grader.results import Feedback


def run(root: Path) -> None:
    """Any exception leaves the message that run_autograder wrote, and a traceback for the staff."""
    folder = Folder(root / "source" / ISSUED)
    level = (root / "source" / FEEDBACK).read_text(encoding="utf-8").strip()
    autograder = Autograder(root, folder, folder.manifest(), TypeAdapter(Feedback).validate_python(level))
    write_whole(root / "results" / "results.json", json.dumps(autograder.results(), allow_nan=False))


@dataclass(frozen=True)
class Autograder:
    root: Path
    folder: Folder
    manifest: Manifest
    feedback: Feedback

    def results(self) -> Results:
        language, directory = self.manifest.plan.language, Directory(self.manifest.students)
        try:
            users = Metadata.model_validate_json((self.root / "submission_metadata.json").read_bytes()).users
        except (OSError, ValidationError) as error:
            print(error, file=sys.stderr)
            return ungraded(Text("gradescope.no-metadata"), language)
        if not users:
            student = self._stand_in(directory)
            return self._on_variant(student, [Text("gradescope.test-run", name=student.name, id=student.id)])
        members, strangers = _members(users, directory)
        unknown = Text("gradescope.unknown", names=strangers)
        if not members:
            return ungraded(unknown, language)
        if len(users) == 1:
            return self._on_variant(next(iter(members)), [])
        others = [unknown] if strangers else []
        attempts = (
            self._on_variant(student, [Text("gradescope.group", name=name), *others])
            for student, name in members.items()
        )
        return max(attempts, key=lambda results: results["score"])

    def _stand_in(self, directory: Directory) -> Student:
        """For a test run: the student whom a file or folder is named after, or else the first."""
        owners = Owners(directory, [], set())
        for entry in entries_at(self.root / "submission"):
            with suppress(NoMatchError):
                claims = [*map(owners.of_folder, entry.parts[:-1]), owners.of_plain_file(entry.parts[-1])]
                if claim := next(filter(None, claims), None):
                    return claim.student
        return directory.students[0]

    def _on_variant(self, student: Student, notes: list[Text]) -> Results:
        plan = self.manifest.plan
        files = own_files(self.root / "submission", student)
        if len(files) > MOST_INNER_ENTRIES:
            return ungraded(Text("gradescope.many-files", most=MOST_INNER_ENTRIES), plan.language)
        problems, outcomes = marked_files(self.folder, plan, Submission(student, files, {}), self.feedback)
        return graded(problems, notes + ungraded_files(outcomes), plan.language)


def _members(users: Sequence[User], directory: Directory) -> tuple[dict[Student, str], list[str]]:
    """Those on the roster with their names, and the names of the others. Only the staff is told why."""
    members, strangers = {}, []
    for user in users:
        try:
            members[student_of(user, directory)] = user.shown
        except NoMatchError as cause:
            print(f"No variant for {user.shown!a}: {str(cause)!a}", file=sys.stderr)
            strangers.append(user.shown)
    return members, strangers
