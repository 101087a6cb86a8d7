"""The one place where a student's code is run."""

import inspect
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numpy as np

from exercises.wording import Text
from grader.programming.task import Case, Task

_LONGEST_QUOTE = 200


class Fault(Exception):
    """Something that keeps a function's result from being marked."""

    def __init__(self, cause: str, /, **details: object) -> None:
        super().__init__(cause)
        self.cause = cause
        self.text = Text(f"programming.fault.{cause}", **details)


class _UncachedLoader(SourceFileLoader):
    """Cached bytecode misses an edit of equal length within the second."""

    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)


class StudentModule:
    """A file that is run once, on first use. It may import the files beside it."""

    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        # Not the file's own name, which may be that of a module in use.
        self._name = f"student_{self.path.stem}"
        self._module: ModuleType | Fault | None = None
        self._earlier: set[str] = set()

    def function(self, name: str, task: Task) -> Callable[..., object]:
        if self._module is None:
            try:
                self._module = self._loaded()
            except Fault as fault:
                self._module = fault
        if isinstance(self._module, Fault):
            raise self._module
        signature = f"{name}({', '.join(task.parameters)})"
        if not callable(function := vars(self._module).get(name)):
            raise Fault("no_function", file=self.path.name, signature=signature)
        try:
            with suppress(ValueError):  # Compiled functions may have no signature.
                inspect.signature(function).bind(*task.parameters)
        except TypeError:
            raise Fault("signature", signature=signature) from None
        return function  # type: ignore[no-any-return]

    def call(self, function: Callable[..., object], task: Task, case: Case) -> object:
        arguments = case.fresh_arguments()
        with self._running("raised"):
            result = function(*arguments)
        pairs = zip(task.parameters, arguments, case.arguments, strict=True)
        if changed := [name for name, now, before in pairs if not np.array_equal(now, before)]:
            raise Fault("mutated", names=changed, first=changed[0])
        return result

    def unload(self) -> None:
        """Another assignment may have other files of the same names."""
        for name in sys.modules.keys() - self._earlier if self._earlier else ():
            if self._is_own(getattr(sys.modules[name], "__file__", None)):
                del sys.modules[name]
        self._module = None

    def _loaded(self) -> ModuleType:
        if not self.path.is_file():
            raise Fault("no_module", file=self.path.name, folder=self.path.parent)
        self._earlier = set(sys.modules)
        module = sys.modules[self._name] = ModuleType(self._name)
        module.__file__ = str(self.path)
        with self._running("not_imported"):
            _UncachedLoader(self._name, str(self.path)).exec_module(module)
        return module

    def _is_own(self, file: Any) -> bool:
        return isinstance(file, str) and Path(file).parent == self.path.parent

    @contextmanager
    def _running(self, cause: str) -> Iterator[None]:
        sys.path.insert(0, folder := str(self.path.parent))
        try:
            yield
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # Neither sys.exit nor pytest.skip may end the test.
            raise Fault(cause, file=self.path.name, error=self._described(error)) from None
        finally:
            with suppress(ValueError):
                sys.path.remove(folder)

    def _described(self, error: BaseException) -> Text | str:
        """The error, with the last of the student's own lines that led to it."""
        places = [(at.filename, at.lineno, at.line) for at in traceback.extract_tb(error.__traceback__)]
        message = str(error)
        if isinstance(error, SyntaxError):
            places.append((error.filename or "", error.lineno, error.text))
            message = error.msg
        said = _quoted(f"{type(error).__name__}: {message}".removesuffix(": "))
        for file, line, code in reversed(places):
            if self._is_own(file):
                return Text(
                    "programming.at_line",
                    error=said,
                    file=Path(file).name,
                    line=line,
                    code=_quoted(code or ""),
                )
        return said


def _quoted(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}..."
