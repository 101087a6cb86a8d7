"""Spreads long work over the cores, and shows how far it is."""

import os
import signal
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import get_context, parent_process
from pathlib import Path
from threading import Thread
from typing import TypeVar

from grader.errors import GraderError

Item = TypeVar("Item")
Result = TypeVar("Result")

_BATCH = 4
_MOST_WORKERS = 8


def in_parallel(work: Callable[[Item], Result], items: Sequence[Item], label: str) -> Iterator[Result]:
    """The results in the order of the items. Only a few wait at a time, so memory does not grow with the class."""
    from rich.console import Console
    from rich.progress import track

    console = Console(stderr=True)
    results = _pooled(work, items) if len(items) > 2 * _BATCH and _cores() > 1 else map(work, items)
    yield from track(
        results,
        label,
        len(items),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    )


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _pooled(work: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
    workers = min(_cores(), _MOST_WORKERS)
    # A forked worker would inherit the typesetter's locks without its threads.
    pool = ProcessPoolExecutor(workers, get_context("spawn"), _follow_parent)
    waiting: deque[Future[list[Result]]] = deque()
    try:
        for start in range(0, len(items), _BATCH):
            waiting.append(pool.submit(_each, work, items[start : start + _BATCH]))
            if len(waiting) > 4 * workers:
                yield from waiting.popleft().result()
        while waiting:
            yield from waiting.popleft().result()
    except BrokenProcessPool:
        raise GraderError(
            "a worker process was stopped, perhaps for lack of memory; run this again"
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _each(work: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    return list(map(work, items))


def _follow_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    end_with_parent()


def end_with_parent() -> None:
    """A worker must not outlive a parent that was killed."""

    def watch() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    Thread(target=watch, daemon=True).start()


def sweep(folder: Path) -> None:
    """Removes the temporary files of a run that was killed."""
    for path in folder.rglob(".*.partial") if folder.is_dir() else ():
        path.unlink(missing_ok=True)
