"""Closed forms with roots of symbols: given where they are short, and refused before they take long."""

import numpy as np
import pytest
import sympy

import grader
from tests.helpers import problem_from, tables_of, values


def braced_rectangle(a, h, **keys):
    places = [(0, h), (a, h), (a, 0), (0, 0)]
    nodes = [{"id": number, "x": x, "y": y} for number, (x, y) in enumerate(places, start=1)]
    return problem_from(tables_of("braced-square") | {"nodes": nodes} | keys)


def test_a_braced_rectangle_is_solved_in_its_two_lengths():
    forms = grader.solve(braced_rectangle("a", "h", symbols=["a", "h"])).parts["N"].exact
    found = [float(sympy.parse_expr(form).subs({"a": 4, "h": 3})) for form in forms]
    np.testing.assert_allclose(found, values(braced_rectangle(4, 3))["N"])


def test_a_sway_frame_with_a_leaning_column_in_symbols_is_refused():
    places = {"A": (0, 0), "B": (1e-30, "2*L"), "C": ("2*L", "2*L"), "D": ("2*L", 0)}
    tables = {
        "kind": "frame",
        "symbols": ["EI", "L", "q"],
        "section": {"EA": "rigid", "EI": "EI"},
        "nodes": [{"id": name, "x": x, "y": y} for name, (x, y) in places.items()],
        "elements": [
            {"id": number, "nodes": list(ends)} for number, ends in enumerate(("AB", "BC", "CD"), 1)
        ],
        "supports": [{"node": "A", "fix": ["u", "v"]}, {"node": "D", "fix": ["u", "v", "phi"]}],
        "loads": [{"element": 2, "q": "-3*q"}, {"node": "C", "Fx": "5*q*L"}],
    }
    with pytest.raises(grader.NoClosedFormError, match="roots of sums of symbols"):
        grader.solve(problem_from(tables))
