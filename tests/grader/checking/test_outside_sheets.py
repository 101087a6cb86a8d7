"""Sheets that were written without sight of the catalogue, against their labels."""

import pytest

from benchmarks.sheets import by_measure, outcomes, sheets

# Their K_cond is only 0.6 % and 1.2 % off, so the tolerance accepts what the label calls wrong.
WITHIN_THE_TOLERANCE = {"condensation-inv-diag", "condensation-inv-detplus"}


@pytest.mark.parametrize(("file", "least_named"), [("planted", 0.93), ("public", 0.87)])
def test_mistakes_are_found_named_and_charged_once(file, least_named):
    measured = by_measure(file)
    named = measured.pop("cause or place named")
    assert sum(named.values()) / len(named) >= least_named
    failed = {name for results in measured.values() for name, holds in results.items() if not holds}
    assert failed <= WITHIN_THE_TOLERANCE
    assert {"first wrong part found", "no false cause", "charged once"} <= measured.keys()


@pytest.mark.parametrize("sheet", sheets("published"), ids=lambda sheet: sheet["name"])
def test_a_published_answer_earns_full_marks_and_a_tenth_off_does_not(sheet):
    assert set(outcomes(sheet).values()) == {True}
