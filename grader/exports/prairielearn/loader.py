"""Makes the grader importable inside PrairieLearn. Exported as serverFilesCourse/stiffness_grader/__init__.py.

The packages lie in a folder of their own, so that they shadow nothing for the course's other questions.
"""

import platform
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

HOME = "serverFilesCourse/stiffness_grader"
PACKAGES = "packages"
CORE_VERSION = "core-version.txt"
# The system, the processor and the version of Python.
Runtime = tuple[str, str, str]


def this_runtime() -> Runtime:
    return sys.platform, platform.machine(), f"{sys.version_info.major}.{sys.version_info.minor}"


def core_folder(version: str, runtime: Runtime) -> str:
    """pydantic's core is compiled, so each runtime needs its own copy."""
    return "compiled/" + "-".join((version, *runtime))


def core_command(version: str, runtime: Runtime) -> str:
    _, processor, python = runtime
    return (
        f"python -m pip install pydantic-core=={version} --no-deps --only-binary :all: --upgrade "
        f"--python-version {python} --platform manylinux2014_{processor} --platform manylinux_2_28_{processor} "
        f"--target {HOME}/{core_folder(version, runtime)}"
    )


def question(settings: str) -> Any:
    """Called by each hook, because PrairieLearn resets the import path between them."""
    home, runtime = Path(__file__).parent, this_runtime()
    version = (home / CORE_VERSION).read_text(encoding="utf-8").strip()
    core = home / core_folder(version, runtime)
    if not any(file.suffix in (".so", ".pyd") for file in core.glob("pydantic_core/*")):
        raise ImportError(
            "This question lacks the compiled library pydantic-core. Run this in the course's folder, "
            f"commit all that it adds, and sync:\n{core_command(version, runtime)}"
        )
    sys.path[:0] = [str(core), str(home / PACKAGES)]
    _forget_others(home, {"pydantic_core", *(path.stem for path in (home / PACKAGES).iterdir())})
    return import_module("grader.exports.prairielearn.hooks").Question.model_validate_json(settings)


def _forget_others(home: Path, carried: set[str]) -> None:
    """PrairieLearn has imported its own typing_extensions by now, which may be too old for our pydantic."""
    loaded = {name: getattr(sys.modules[name], "__file__", None) for name in carried & sys.modules.keys()}
    others = {name for name, file in loaded.items() if not (file and Path(file).is_relative_to(home))}
    for name in [name for name in sys.modules if name.partition(".")[0] in others]:
        del sys.modules[name]
