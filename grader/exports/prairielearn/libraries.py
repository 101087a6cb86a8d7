"""What a question needs and PrairieLearn does not promise. It has NumPy, SciPy, SymPy, Pint and Jinja."""

from collections.abc import Iterator
from importlib.metadata import distribution, version
from pathlib import Path

from grader.errors import GraderError
from grader.exports.bundling import DISTRIBUTION, package_files
from grader.exports.prairielearn import loader
from grader.exports.prairielearn.loader import CORE_VERSION, HOME, PACKAGES, core_command, core_folder

_PURE = ("annotated-types", "lark", "pydantic", "typing-extensions", "typing-inspection")
_CORE = "pydantic-core"
_PRAIRIELEARN = ("linux", "x86_64", "3.13")
_LICENCES = ("LICEN", "COPYING", "NOTICE")


def library_files() -> Iterator[tuple[str, bytes]]:
    """Each file by its path from the course's folder."""
    yield f"{HOME}/__init__.py", Path(loader.__file__).read_bytes()
    yield f"{HOME}/{CORE_VERSION}", f"{version(_CORE)}\n".encode()
    yield (
        f"{HOME}/.gitignore",
        b"# Courses often ignore compiled files, but these are needed.\n!*.so\n__pycache__/\n",
    )
    for name, content in (*package_files(), *_licences(DISTRIBUTION)):
        yield f"{HOME}/{PACKAGES}/{name}", content
    for library in _PURE:
        for name, content in (*_code(library), *_licences(library)):
            yield f"{HOME}/{PACKAGES}/{name}", content
    for name, content in (*_code(_CORE), *_licences(_CORE)):
        yield f"{HOME}/{core_folder(version(_CORE), loader.this_runtime())}/{name}", content


def missing_core(course: Path) -> str | None:
    """The command that fetches pydantic's core for PrairieLearn, unless it is there."""
    if (course / HOME / core_folder(version(_CORE), _PRAIRIELEARN)).is_dir():
        return None
    return core_command(version(_CORE), _PRAIRIELEARN)


def _code(library: str) -> Iterator[tuple[str, bytes]]:
    if not (files := distribution(library).files):
        raise GraderError(f"the files of {library} are not listed; install it with pip, and export again")
    for file in files:
        if not file.parts[0].endswith(("..", "-info")) and "__pycache__" not in file.parts:
            yield file.as_posix(), Path(str(file.locate())).read_bytes()


def _licences(library: str) -> Iterator[tuple[str, bytes]]:
    for file in distribution(library).files or ():
        if file.parts[0].endswith("-info") and file.name.upper().startswith(_LICENCES):
            yield f"licences/{library}/{file.name}", Path(str(file.locate())).read_bytes()
