"""Writes the zip that is uploaded to Gradescope."""

import io
import json
import re
import stat
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path

from exercises.wording import Text
from grader.course.issued import MANIFEST, Folder, Manifest
from grader.documents.numbers import printed
from grader.errors import GraderError, naming
from grader.exports.bundling import package_files, requirements
from grader.exports.gradescope.results import ungraded
from grader.files.opening import read_bytes
from grader.files.writing import write_whole
from grader.results import Feedback

ISSUED = "issued"
FEEDBACK = "feedback.txt"
_SCRIPTS = ("setup.sh", "run_autograder")
_MARK = b"Written by grader export gradescope"


def export(folder: Folder, manifest: Manifest, output: Path, feedback: Feedback) -> list[str]:
    if output.exists() and not _is_own(output):
        raise GraderError(f"{output}: is there already, and is no earlier export; name a new zip file")
    if output.resolve().is_relative_to((folder.path / "handouts").resolve()):
        raise GraderError(f"{output}: lies inside what students are given; write it to another folder")
    if not manifest.students:
        raise GraderError(f"{folder.path}: has no students; run `grader assign` again")
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.comment = _MARK
        for name, content in _files(folder, manifest, feedback):
            member = zipfile.ZipInfo(name)
            member.create_system = 3  # Unix, or else the mode is ignored.
            member.external_attr = (stat.S_IFREG | (0o755 if name in _SCRIPTS else 0o644)) << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    write_whole(output, packed.getvalue())
    return _notes(manifest, feedback)


def _is_own(path: Path) -> bool:
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        return archive.comment == _MARK
    return False


def _files(folder: Folder, manifest: Manifest, feedback: Feedback) -> Iterator[tuple[str, str | bytes]]:
    for name in _SCRIPTS:  # Read as text, since a checkout on Windows may have other line ends.
        yield name, Path(__file__).with_name(name).read_text(encoding="utf-8")
    yield "python-version.txt", f"{sys.version_info.major}.{sys.version_info.minor}\n"
    yield "requirements.txt", "".join(f"{each}\n" for each in requirements())
    yield "versions.txt", "".join(f"{name}=={version}\n" for name, version in sorted(_versions().items()))
    yield FEEDBACK, f"{feedback}\n"
    for name in ("stopped", "not-installed"):
        yield f"{name}.json", json.dumps(ungraded(Text(f"gradescope.{name}"), manifest.plan.language))
    for name, content in package_files():
        yield f"package/{name}", content
    yield f"{ISSUED}/{MANIFEST}", manifest.model_dump_json(exclude={"source"}, exclude_none=True)
    for student in manifest.students:
        for exercise in manifest.plan.exercises:
            with naming(path := folder.problem(student, exercise.id)):
                content = read_bytes(path)
            yield Folder(Path(ISSUED)).problem(student, exercise.id).as_posix(), content


def _versions() -> dict[str, str]:
    """The installed version of all that the package needs, directly or not."""
    found: dict[str, str] = {}
    pending = requirements()
    while pending:
        with suppress(PackageNotFoundError):  # It is needed on another platform only.
            installed = distribution(re.split(r"[^\w.-]", pending.pop())[0])
            if installed.name not in found:
                found[installed.name] = installed.version
                pending += [each for each in installed.requires or () if "extra ==" not in each]
    return found


def _notes(manifest: Manifest, feedback: Feedback) -> list[str]:
    points = printed(sum(manifest.plan.points.values()), 9)
    notes = [
        f"Upload it as the autograder of a programming assignment with {points} autograder points.",
        "It holds the roster and everyone's problems, so keep it from students.",
    ]
    if feedback == "full":
        notes.append("Students see the solution after each submission, and may then submit it.")
    return notes
