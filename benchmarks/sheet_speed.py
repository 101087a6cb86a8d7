"""The speed of solving and checking one problem, beside CALFEM and PyNite."""

import tomllib
from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import grader
from benchmarks.other_solvers import Tables, with_calfem, with_pynite
from benchmarks.timing import Row, command_cost, milliseconds, python
from exercises.key import key_of
from exercises.mistakes.data import data_of, with_data
from exercises.mistakes.mistake import Mistake
from exercises.registry import validated_problem
from grader.documents.answer_sheet import filled_sheet
from grader.files.problems import toml_text
from reference_solutions.algebra.arithmetic import Arithmetic
from reference_solutions.steps.replay import Edit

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
_SLOW_SHEETS = {
    "slip": ("a sheet with a slip in a hidden step", 50),
    "misread": ("a sheet with a misread coordinate", 50),
    "unexplained": ("a sheet that nothing explains", 150),
}


def _beside(work: str, ours: float, theirs: float, yardstick: str, most: float) -> Row:
    measured = f"{ours:.3g} ms, {ours / theirs:.2g} × {yardstick}"
    return Row(work, measured, f"{most:g} × {theirs:.3g} ms", ours <= most * theirs)


def _within(work: str, ours: float, most: float) -> Row:
    return Row(work, f"{ours:.3g} ms", f"{most:g} ms", ours <= most)


def _all_steps(problem: grader.Problem) -> None:
    problem.chain(Arithmetic()).evaluate()


def sheets(problem: grader.Problem) -> dict[str, str]:
    """A right sheet, three with one fault each, and one in which every entry is off at random."""
    key, dice = key_of(problem), np.random.default_rng(1)
    mistake = next(m for m in key.mistakes if m.claim == ("rotation-sign", ("5",), ()))
    slip = Mistake("slip", (Edit("k_loc_5", lambda k: 2.37 * k),))
    height = next(datum for datum in data_of(problem) if (datum.key, datum.node) == ("y", "1"))
    misread = key_of(with_data(problem, {height: height.number + 0.7}))
    right = {name: key.value(name) for name in key.ask}
    values = {
        "right": right,
        "wrong": key.replay(key.ask, [(mistake,)], {}),
        "slip": key.replay(key.ask, [(slip,)], {}),
        "misread": {name: misread.value(name) for name in key.ask},
        "unexplained": {name: each * dice.uniform(0.5, 1.6, each.shape) for name, each in right.items()},
    }
    return {
        kind: filled_sheet(
            {name: each.reshape(key.layout(name).shape).round(12) for name, each in parts.items()},
            key.figures,
        )
        for kind, parts in values.items()
    }


def long_truss(bays: int) -> Tables:
    """A Warren girder of 2 · bays + 1 nodes."""
    count = 2 * bays + 1
    ends = [(n, n + step) for step in (1, 2) for n in range(1, count + 1 - step)]
    return {
        "kind": "truss",
        "ask": TRUSS["ask"],
        "section": {"E": 2.1e8, "A": 0.002},
        "nodes": [{"id": n + 1, "x": 1.5 * n, "y": 2 * (n % 2)} for n in range(count)],
        "elements": [{"id": n, "nodes": list(pair)} for n, pair in enumerate(ends, start=1)],
        "supports": [{"node": 1, "fix": ["u", "v"]}, {"node": count, "fix": ["v"]}],
        "loads": [{"node": n, "Fy": -10} for n in range(3, count, 2)],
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
    yield _beside("a right five-part sheet, on a problem seen before", right, pynite, "PyNite", 0.15)
    yield _beside("a sheet with a typical mistake, on a problem never seen", wrong, pynite, "PyNite", 2)
    for kind, (work, most) in _SLOW_SHEETS.items():
        [time] = milliseconds(lambda text=typed[kind]: grader.check_text(unseen(), text), repeats=1)
        yield _within(f"{work}, on a problem never seen", time, most)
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
    tables, costs = long_truss(20), {}
    with TemporaryDirectory() as folder:
        problem, sheet = Path(folder, "problem.toml"), Path(folder, "sheet.txt")
        problem.write_text(toml_text(tables), encoding="utf-8")
        for kind, text in sheets(validated_problem(tables)).items():
            sheet.write_text(text, encoding="utf-8")
            costs[kind] = command_cost("check", problem, sheet)
    seconds, megabytes = map(max, zip(*costs.values(), strict=True))
    measured = f"{seconds:.2g} s, {megabytes:.0f} MB"
    yield Row(
        "`grader check` of the worst of those sheets for a truss of 41 nodes",
        measured,
        "150 MB",
        megabytes < 150,
    )
