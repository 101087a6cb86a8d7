"""The speed of solving and checking one problem, beside CALFEM and PyNite."""

import tomllib
from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path

import numpy as np

import grader
from benchmarks.other_solvers import Tables, with_calfem, with_pynite
from benchmarks.timing import Row, milliseconds, python
from exercises.key import key_of
from grader.answer_sheet import filled_sheet
from reference_solutions.arithmetic import Arithmetic
from reference_solutions.validation import validated_problem

SQUARE = Path(__file__).parent.parent / "examples/braced-square"
TRUSS = tomllib.loads((SQUARE / "problem.toml").read_text(encoding="utf-8")) | {
    "ask": ["K_sys", "F_sys", "u", "reactions", "N"]
}
FRAME: Tables = {
    "kind": "frame",
    "section": {"E": 2.1e8, "A": 0.004, "I": 2e-5},
    "nodes": [
        {"id": n, "x": x, "y": y} for n, (x, y) in enumerate([(0, 0), (0, 4), (6, 5), (6, 0)], start=1)
    ],
    "elements": [{"id": n, "nodes": [n, n + 1]} for n in (1, 2, 3)],
    "supports": [{"node": 1, "fix": ["u", "v", "phi"]}, {"node": 4, "fix": ["u", "v"]}],
    "loads": [{"node": 2, "Fx": 10, "Fy": -20}],
}


def _beside(work: str, ours: float, theirs: float, yardstick: str, most: float) -> Row:
    measured = f"{ours:.3g} ms, {ours / theirs:.2g} × {yardstick}"
    return Row(work, measured, f"{most:g} × {theirs:.3g} ms", ours <= most * theirs)


def _within(work: str, ours: float, most: float) -> Row:
    return Row(work, f"{ours:.3g} ms", f"{most:g} ms", ours <= most)


def _all_steps(problem: grader.Problem) -> None:
    problem.chain(Arithmetic()).evaluate()


def sheets(problem: grader.Problem) -> dict[str, str]:
    """A right sheet, one with a mistake, and one in which every entry is off at random."""
    key, dice = key_of(problem), np.random.default_rng(1)
    mistake = next(m for m in key.mistakes if m.claim == ("rotation-sign", ("5",), ()))
    right = {name: key.value(name) for name in key.ask}
    values = {
        "right": right,
        "wrong": key.replay(key.ask, [(mistake,)], {}),
        "unexplained": {name: each * dice.uniform(0.5, 1.6, each.shape) for name, each in right.items()},
    }
    return {
        kind: filled_sheet(
            {name: each.reshape(key.layout(name).shape).round(12) for name, each in parts.items()}, 3
        )
        for kind, parts in values.items()
    }


def sheet_rows() -> Iterator[Row]:
    for tables in (TRUSS, FRAME):
        times = milliseconds(
            partial(_all_steps, validated_problem(tables)), partial(with_calfem, tables), repeats=50
        )
        yield _beside(f"all steps of a hand-sized {tables['kind']}", *times, "CALFEM", 1)
    problem, titles = validated_problem(TRUSS), map(str, count())
    typed = sheets(problem)

    def unseen() -> grader.Problem:
        """No key is kept for a problem with a new title."""
        return problem.changed(title=next(titles))

    pynite, right, wrong = milliseconds(
        lambda: with_pynite(TRUSS),
        lambda: grader.check_text(problem, typed["right"]),
        lambda: grader.check_text(unseen(), typed["wrong"]),
    )
    yield _beside("a right five-part sheet, on a problem seen before", right, pynite, "PyNite", 0.3)
    yield _beside("a wrong sheet with its diagnosis, on a problem never seen", wrong, pynite, "PyNite", 2)
    (worst,) = milliseconds(lambda: grader.check_text(unseen(), typed["unexplained"]), repeats=1)
    yield _within("a sheet that nothing explains, on a problem never seen", worst, 100)
    yield _within(
        "the exact key of braced-square", milliseconds(lambda: _exact_key(unseen()), repeats=1)[0], 50
    )


def _exact_key(problem: grader.Problem) -> None:
    from sympy.core.cache import clear_cache

    clear_cache()
    grader.solve(problem, exact=True)


def process_rows() -> Iterator[Row]:
    ours, theirs = milliseconds(
        lambda: python("-m", "grader", "check", SQUARE / "problem.toml", SQUARE / "flawed.txt"),
        lambda: python("-c", "import numpy, pydantic"),
        rounds=15,
        repeats=1,
    )
    yield _beside(
        "`grader check` of a wrong sheet, as a process", ours, theirs, "importing NumPy and pydantic", 3
    )
