"""Runs a target under caps on time and memory, and keeps one input for each place that fails."""

import resource
import signal
import sys
import traceback
import warnings
from collections.abc import Callable
from pathlib import Path

from grader.errors import GraderError

MOST_SECONDS = 4  # Of the processor. Tracing the coverage about doubles the time.
MOST_MEGABYTES = 500


class OverLimit(BaseException):
    """No Exception, since the readers catch those of the libraries that they call."""


def _too_slow(*_: object) -> None:
    raise OverLimit(f"more than {MOST_SECONDS} s")


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


class Watched:
    def __init__(self, target: Callable[[bytes], None], findings: Path) -> None:
        self._target, self._findings = target, findings
        self._most_megabytes = _peak_megabytes() + MOST_MEGABYTES
        signal.signal(signal.SIGPROF, _too_slow)

    def __call__(self, data: bytes) -> None:
        try:
            self._run(data)
        except (Exception, OverLimit) as error:
            place = traceback.extract_tb(error.__traceback__)[-1 - isinstance(error, OverLimit)]
            path = self._findings / f"{type(error).__name__}-{Path(place.filename).stem}-{place.lineno}"
            if not path.exists():
                path.write_bytes(data)
                path.with_suffix(".txt").write_text(traceback.format_exc(), errors="replace")
                print(f"Finding: {path}", file=sys.stderr)

    def _run(self, data: bytes) -> None:
        signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
        try:
            with warnings.catch_warnings(action="error"):
                self._target(data)
        except GraderError as error:
            if not 0 < len(str(error).encode(errors="replace")) < 10_000:
                raise AssertionError("the message is empty, or too long to read") from error
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
        if (peak := _peak_megabytes()) > self._most_megabytes:
            self._most_megabytes = peak
            raise OverLimit(f"more than {MOST_MEGABYTES} MB")
