"""A user's own `exercises.py` can hide our package of that name, since Python looks in their folder first."""

from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("grader", "exercises", "reference_solutions")
ROOT = Path(__file__).resolve().parents[2]


def shadows() -> list[Path]:
    """The files and folders that Python would import in place of our packages. None of them is run."""
    found = []
    for name in PACKAGES:
        spec = find_spec(name)
        if spec and spec.origin and Path(spec.origin).resolve() != (ROOT / name / "__init__.py").resolve():
            found.append(Path(spec.origin).parent if spec.submodule_search_locations else Path(spec.origin))
    return found


def refuse_shadows() -> None:
    """Taking the name back would hand our package to the user's own `import exercises`."""
    if found := shadows():
        path = found[0]
        raise ImportError(
            f"{path} hides grader's own package '{path.stem}'; rename it, such as to my_{path.name}"
        )
