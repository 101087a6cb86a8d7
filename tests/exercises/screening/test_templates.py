import pytest

import grader
from tests.helpers import EXAMPLES, values

TEMPLATE = EXAMPLES / "roof-truss.toml"


def changed(tmp_path, old, new):
    text = TEMPLATE.read_text(encoding="utf-8")
    assert old in text
    (tmp_path / "t.toml").write_text(text.replace(old, new), encoding="utf-8")
    return tmp_path / "t.toml"


def test_draws_are_concrete_repeatable_and_varied():
    drawn = [grader.generate(TEMPLATE, seed) for seed in range(12)]
    assert grader.generate(TEMPLATE, 3) == drawn[3]
    assert len(set(map(grader.dumps, drawn))) > 8
    for problem in drawn:
        assert "parameters" not in grader.dumps(problem)
        assert -problem.loads[0].Fy in range(10, 61, 5)
        assert f"{-problem.loads[0].Fy} kN" in problem.text
        assert sum(values(problem)["reactions"][1:]) == pytest.approx(-problem.loads[0].Fy)


def test_a_derived_value_stays_exact(tmp_path):
    problem = grader.generate(changed(tmp_path, 'h = "3*a/4"', 'h = "a*sqrt(2)"'), 0)
    assert problem.nodes[2].y.endswith("*sqrt(2)")


def test_a_template_that_never_passes_the_screen_warns(tmp_path):
    with pytest.warns(grader.ProblemWarning, match="sin-cos-swapped would not show"):
        grader.generate(changed(tmp_path, 'h = "3*a/4"', 'h = "a"'), 0)


def test_draws_that_are_mechanisms_are_passed_over(tmp_path):
    path = changed(tmp_path, 'h = "3*a/4"', 'h = { choose = [0, "3*a/4"] }')
    assert all(grader.generate(path, seed).nodes[2].y for seed in range(8))


@pytest.mark.parametrize(
    ("new", "message"),
    [
        ("h = 0", "none of 60 draws.*mechanism"),
        ('h = "h + 1"', "depend on each other"),
        ('h = "c"', "parameters, h: .*unknown name 'c'"),
        ("h = { from = 3, to = 1 }", "`from` is larger than `to`"),
        ("h = { chose = [1] }", "did you mean 'choose'"),
        ("h = [1, 2]", "choose"),
    ],
)
def test_faulty_parameters_are_named(tmp_path, new, message):
    with pytest.raises(grader.ProblemError, match=message):
        grader.generate(changed(tmp_path, 'h = "3*a/4"', new), 0)
