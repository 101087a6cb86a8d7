"""The worked examples, against a separate solver, and the answers that students type to them."""

import tomllib

import numpy as np
import pytest
import sympy

import grader
from tests.helpers import EXAMPLES, ROOT, example, expected

CASES = sorted(path.parent.name for path in EXAMPLES.glob("*/expected.json"))
TYPED = tomllib.loads((ROOT / "tests/data/typed-answers.toml").read_text(encoding="utf-8"))["answer"]


def closed_form(solution, nested):
    symbols = {name: sympy.Symbol(name, positive=True) for name in solution.symbols}
    return np.array([sympy.parse_expr(text, symbols) for text in np.ravel(nested)]), symbols


def assert_close(name, found, wanted):
    found, wanted = np.array(found, dtype=float).ravel(), np.ravel(wanted)
    if name == "modes":
        found, wanted = np.abs(found), np.abs(wanted)
    np.testing.assert_allclose(found, wanted, rtol=2e-9, atol=1e-11 * np.abs(wanted).max(), err_msg=name)


@pytest.mark.parametrize("case", CASES)
def test_every_step_matches(case):
    solution, wanted = grader.solve(example(case)), expected(case)
    if "dofs" in wanted:
        assert solution.parts["u"].rows == wanted["dofs"]
    for name, value in wanted.get("parts", {}).items():
        found = solution.parts[name].value
        if "at" in wanted:
            forms, symbols = closed_form(solution, solution.parts[name].exact)
            found = [form.subs({symbols[s]: x for s, x in wanted["at"].items()}) for form in forms]
        else:
            assert np.shape(found) == np.shape(value), name
        assert_close(name, found, value)


@pytest.mark.parametrize("case", [case for case in CASES if "exact" in expected(case)])
def test_closed_forms_match(case):
    solution = grader.solve(example(case), exact=True)
    for name, forms in expected(case)["exact"].items():
        difference = closed_form(solution, solution.parts[name].exact)[0] - closed_form(solution, forms)[0]
        assert all(sympy.simplify(entry) == 0 for entry in difference), name


def test_the_published_hand_calculation_earns_full_marks():
    result = grader.check(example("braced-square"), EXAMPLES / "braced-square/answers.txt")
    assert {part.status for part in result.parts.values()} == {"correct"}
    assert result.score == 1


@pytest.mark.parametrize(
    "typed", [each for each in TYPED if each["case"] in CASES], ids=lambda each: each["kind"]
)
def test_typed_answer_gets_its_verdict(typed):
    answers = {typed["part"]: typed["text"]} | typed.get("with", {})
    part = grader.check(example(typed["case"]), answers).parts[typed["part"]]
    assert part.status == typed["status"]
    if "code" in typed:
        first = part.findings[0]
        assert (first.code, first.rank) == (typed["code"], 1)
        assert all(getattr(first, key) == typed[key] for key in ("element", "dof") if key in typed)
