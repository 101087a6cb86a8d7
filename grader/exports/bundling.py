"""This package as files, for systems that must carry it because it is on no index."""

from collections.abc import Iterator
from importlib.metadata import requires

from grader.files.shadowing import PACKAGES, ROOT

DISTRIBUTION = "stiffness-grader"


def package_files() -> Iterator[tuple[str, bytes]]:
    """Each file that marking needs, by its path from the folder that holds the packages."""
    for package in PACKAGES:
        for path in sorted((ROOT / package).rglob("*")):
            name = path.relative_to(ROOT).as_posix()
            if path.is_file() and "__pycache__" not in name and not name.startswith("grader/service/"):
                yield name, path.read_bytes()


def requirements() -> list[str]:
    """What the package needs without any extra."""
    return [each for each in requires(DISTRIBUTION) or () if "extra ==" not in each]
