"""A short run of the diagnosis benchmark, with bounds wide enough for so few problems."""

import pytest

from benchmarks.diagnosis import INDEPENDENT, outcomes, shares
from exercises.registry import families


@pytest.mark.parametrize("row", [*INDEPENDENT, *families()])
def test_simulated_students_are_marked_well(row):
    measured = shares(outcome for seed in range(9) for outcome in outcomes(row, seed))
    assert measured["accepted"] == measured.get("refused", 1) == 1
    assert measured["named"] > 0.85
    assert (
        min(measured.get("named alone", 1), measured.get("both named", 1), measured.get("two slips", 1)) > 0.6
    )
    assert min(measured.get("located", 1), measured.get("charged once", 1)) > 0.8
    assert row != "model-check" or measured["named alone"] == 1  # A choice is never in doubt.
    assert measured.get("false cause", 0) < 0.15
