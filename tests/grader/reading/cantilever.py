"""A problem whose answers are known by hand: L = 4 m, EI = 8000 kN m², and 12 kN downward at the tip."""

import grader
from exercises.key import key_of
from grader.checking.sheet_check import check_sheet
from grader.reading.sources import sections_in
from tests.helpers import DATA

SAMPLES = DATA / "answers"
CANTILEVER = grader.load(SAMPLES / "cantilever.toml")
LINES = (
    "K_sys = [1500 -3000; -3000 8000]",
    "F_sys = [-12; 0]",
    "u = [-0.032; -0.012]",
    "reactions = [12 48]",
)
ALL_CORRECT = dict.fromkeys(("K_sys", "F_sys", "u", "reactions"), "correct")

_KEY = key_of(CANTILEVER)


def checked(data, name="answers"):
    return check_sheet(_KEY, sections_in(data, name, [])[""], "hint", "en")


def found_in(data):
    """The status of each part that is not missing."""
    return {name: part.status for name, part in checked(data).parts.items() if part.status != "missing"}
