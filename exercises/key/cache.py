"""Keeps the keys of the problems that were checked last."""

from collections import OrderedDict
from threading import Lock

from exercises.key.checked import checked_key
from exercises.key.key import Key
from reference_solutions.schema.problem import Problem

_KEPT_KEYS = 128

_kept: OrderedDict[str, Key] = OrderedDict()
_lock = Lock()


def key_of(problem: Problem) -> Key:
    """The key of a problem, kept for the next sheet. Raises ProblemError if the problem cannot be solved."""
    fingerprint = f"{problem.fixes_figures} {problem.model_dump_json(exclude_defaults=True)}"
    with _lock:
        if fingerprint in _kept:
            _kept.move_to_end(fingerprint)
            return _kept[fingerprint]
    key = checked_key(problem)
    with _lock:
        _kept[fingerprint] = key
        if len(_kept) > _KEPT_KEYS:
            _kept.popitem(last=False)
    return key
