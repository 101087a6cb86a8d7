"""Times calls and whole commands."""

import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from statistics import median
from typing import NamedTuple

import psutil


class Row(NamedTuple):
    work: str
    measured: str
    target: str
    is_met: bool


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def milliseconds(*calls: Callable[[], object], rounds: int = 40, repeats: int = 5) -> list[float]:
    """The median time of each call. They take turns, so that a busy moment slows them all alike."""
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(rounds + 1):
        for call, own in zip(calls, times, strict=True):
            start = time.perf_counter()
            for _ in range(repeats):
                call()
            own.append(1000 * (time.perf_counter() - start) / repeats)
    return [median(own[1:]) for own in times]


def python(*arguments: object) -> None:
    subprocess.run([sys.executable, *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)


def command_cost(*arguments: object) -> Cost:
    """The time of a `grader` command, and the most memory that it and its workers held together."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen([sys.executable, "-m", "grader", *map(str, arguments)], stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children())))
        time.sleep(0.02)
    if process.returncode:
        raise SystemExit(f"grader {arguments[0]} failed")
    return Cost(time.perf_counter() - start, peak / 1e6)
