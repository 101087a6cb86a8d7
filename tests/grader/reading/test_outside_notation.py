"""Sheets in notation that was written without sight of the reader, against their labels."""

import pytest

from benchmarks.sheets import outcomes, sheets


@pytest.mark.parametrize("file", ["typed", "habits"])
def test_every_sheet_is_read_as_meant_but_for_its_known_shortfall(file):
    excused = {"refused": {"read as meant"}, "misread": {"read as meant", "nothing misread"}}
    failed = [
        (sheet["name"], measure)
        for sheet in sheets(file)
        for measure, holds in outcomes(sheet).items()
        if not holds and measure not in excused.get(sheet.get("known"), ())
    ]
    assert failed == []
