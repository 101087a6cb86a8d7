"""Right sheets in random mixtures of habits: each part is read as meant or refused, and never misread."""

import random
from collections import Counter

import numpy as np
import pytest

import grader
from exercises.key import key_of
from grader.checking.modelling import read_sheet
from grader.checking.sheet_check import OpenSheet
from tests.grader.reading.habits import Student
from tests.helpers import DATA

PROBLEMS = ["braced-square", "cantilever", "beam", "us-beam", "two-masses-modal", "quadrature-2", "frame"]
SHEETS = 150


def outcomes(name, seeds):
    """For each part of each sheet, what became of it, with the sheet."""
    key = key_of(grader.load(DATA / "sheets" / "problems" / f"{name}.toml"))
    solved = grader.solve(key.problem).parts
    parts = {part: solved[part] for part in key.ask if np.size(solved[part].value) < 30}
    for seed in seeds:
        text = Student(random.Random(f"{name} {seed}")).sheet(parts)
        read = read_sheet(key, OpenSheet.of(key, text).sheet)
        for part in parts:
            yield part, _outcome(read, part, np.array(parts[part].value)), text, read


def _outcome(read, part, meant):
    if part not in read.answers:
        return "refused"
    answer = read.answers[part]
    is_same = answer.shape == meant.shape and np.allclose(
        answer.values[0], meant.ravel(), rtol=2e-4, atol=2e-8 * np.abs(meant).max()
    )
    return "read" if is_same else "misread"


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_right_sheet_is_never_misread(name):
    counts = Counter()
    for part, outcome, text, _ in outcomes(name, range(SHEETS)):
        assert outcome != "misread", f"{part} in:\n{text}"
        counts[outcome] += 1
    assert counts["read"] >= 0.95 * counts.total()
