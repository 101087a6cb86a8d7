import io

import pytest

import grader
from exercises.generating.family import Family
from exercises.key import key_of
from exercises.mistakes.data import data_of, with_data
from exercises.registry import families, family_named
from exercises.screening.fairness import visible
from exercises.screening.families import screened
from exercises.wording import catalogue, languages
from grader.cli.practice import practice
from grader.course.causes import GENERAL
from grader.course.practice import followed_up, mistakes_in, next_problem, place_in
from grader.documents.answer_sheet import filled_sheet
from grader.documents.numbers import printed
from grader.results import CheckResult, Finding, PartResult
from tests.helpers import own_key, run

TRUSS = family_named("truss")


def sheet_with(problem, code):
    """The sheet of a simulated student who makes the mistake wherever it shows first; None if it shows nowhere."""
    key = key_of(problem)
    for mistake in visible(key, [each for each in key.mistakes if each.code == code and each.edits]):
        flawed = key.replay(key.ask, [(mistake,)], {})
        return {name: values.reshape(key.layout(name).shape) for name, values in flawed.items()}
    return None


def result_with(code, **place):
    part = PartResult(status="wrong", credit=0, points=1, findings=[Finding(code=code, message="", **place)])
    return CheckResult(score=0, parts={"u": part})


@pytest.fixture
def session(monkeypatch, capsys):
    def typed(text, family="truss", **options):
        monkeypatch.setattr("sys.stdin", io.StringIO(text))
        practice(family, seed=1, **options)
        return " ".join(capsys.readouterr().out.split())

    return typed


@pytest.mark.parametrize(
    ("family", "level", "code"), [("truss", 1, "rotation-sign"), ("truss", 3, "settlement-sign")]
)
def test_the_mistake_made_again_spoils_the_next_problem(family, level, code):
    family = family_named(family)
    first = screened(family, 0, level, [code]).problem
    result = grader.check(first, sheet_with(first, code))
    for seed in range(1, 5):
        problem, aim = next_problem(family, level, seed, result)
        assert aim == code
        assert problem != first
        again = grader.check(problem, sheet_with(problem, code))
        assert again.score < 1
        # Where an angle's sign shows only in a bar force, the sign of that force is as likely.
        assert code in {finding.code for part in again.parts.values() for finding in part.findings}


def test_another_level_is_used_only_if_needed():
    assert (
        next_problem(TRUSS, 2, 1, result_with("rotation-sign"))[0]
        == screened(TRUSS, 1, 2, ["rotation-sign"]).problem
    )
    assert next_problem(TRUSS, 1, 1, result_with("settlement-sign")) == (
        screened(TRUSS, 1, 3, ["settlement-sign"]).problem,
        "settlement-sign",
    )


@pytest.mark.parametrize("after", [None, result_with("unit-scale"), result_with("entry-slip")])
def test_with_nothing_to_aim_at_the_problem_is_an_ordinary_one(after):
    assert next_problem(TRUSS, 2, 5, after) == (grader.generate("truss", 5, 2), None)


def test_no_draw_is_spent_on_a_mistake_that_belongs_to_no_topic():
    def draw(dice, level):
        levels.append(level)
        return TRUSS.draw(dice, level)

    levels, family = [], Family("truss", "truss", draw)
    screened(family, 5, 2)
    ordinary = levels.copy()
    for code in GENERAL:
        levels.clear()
        assert next_problem(family, 2, 5, result_with(code, step="T_1"))[1] is None
        assert levels == ordinary


def test_general_codes_have_titles_and_are_in_no_catalogue_of_mistakes():
    keys = (screened(family, 0, level) for family in families().values() for level in family.levels)
    assert GENERAL.isdisjoint(mistake.code for key in keys for mistake in key.mistakes)
    for language in languages():
        assert {f"finding.{code}.title" for code in GENERAL} <= catalogue(language).keys()


@pytest.mark.parametrize(
    ("code", "place", "advice", "added"),
    [
        ("entry-slip", {"step": "k_loc_2"}, "So this problem asks for k_loc_1 (", ["k_loc_1"]),
        ("term-sign", {"step": "k_loc_12"}, "A term has the wrong sign. So this", ["k_loc_1"]),
        ("term-sign", {"step": "K_full"}, "asks for K_full", ["K_full"]),
        ("term-sign", {"step": "no_step"}, "Watch out for your last mistake: A term", []),
        ("wrong-inverse", {}, "Watch out for your last mistake: A system", []),
        ("data-misread", {"datum": "x"}, "you misread x.", []),
        ("data-misread", {"datum": "nu"}, "you misread a datum.", []),
    ],
)
def test_a_slip_is_followed_up_by_its_step_or_a_reminder(code, place, advice, added):
    result, drawn = result_with(code, **place), screened(TRUSS, 5, 2).problem
    problem, text = followed_up(drawn, None, mistakes_in(result), place_in(result))
    assert advice in text()
    assert [name for name in key_of(problem).ask if name not in key_of(drawn).ask] == added
    assert grader.check(problem, own_key(problem)).score == 1


def test_a_misread_datum_is_recalled_with_the_next_problem(session):
    problem = grader.generate("truss", 1)
    load = next(datum for datum in data_of(problem) if datum.key in ("Fx", "Fy"))
    sheet = own_key(with_data(problem, {load: 2 * load.number}))
    typed = "".join(f"{value}\n" + "\n" * (name == "F_sys") for name, value in sheet.items())
    assert f"Last time you misread {load.key}." in session(f"{typed}\nquit\n").partition("Problem 2")[2]


def test_a_mended_mistake_is_followed_up(session, tmp_path):
    problem = grader.generate("truss", 1)
    right, wrong = own_key(problem), sheet_with(problem, "rotation-sign")
    first = next(iter(right))
    typed = "\n" + filled_sheet({"K_sys": wrong["K_sys"]}, 4) + filled_sheet({"K_sys": right["K_sys"]}, 4)
    typed += "".join(f"{value}\n" for name, value in right.items() if name not in (first, "K_sys"))
    shown = session(f"{typed}again\n{right[first]}\n\nquit\n", figure=tmp_path / "f.svg")
    assert shown.index("[rotation-sign]") < shown.index("Try again") < shown.index("Score: 100 %")
    assert "your last mistake: The angle has the wrong sign" in shown.partition("Problem 2")[2]
    assert "<svg" in (tmp_path / "f.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "form", ["{}\n\n", "{}", "[{}\n]\n", "k =\n\n1.0e+00 *\n\n{}\n\n", "[{}] % mine\r\n"]
)
def test_a_matrix_may_span_lines(session, form):
    name, matrix = next(iter(own_key(grader.generate("truss", 1)).items()))
    rows = "\n".join(" ".join(map(str, row)) for row in matrix)
    assert f"✓ {name} correct" in session(form.replace("k", name).format(rows))


def test_an_order_of_the_dofs_may_be_stated(session):
    problem = grader.generate("truss", 1)
    u = grader.solve(problem).parts["u"]
    before = "\n" * key_of(problem).ask.index("u")
    assert "✓ u correct" in session(f"dofs = [{', '.join(u.rows[::-1])}]\n{before}{u.value[::-1]}\n")
    assert "does not list the free DOFs" in session("dofs = [u_9]\n")


def test_working_is_checked_and_the_part_is_asked_again(session):
    step = grader.solve(grader.generate("truss", 1)).parts["k_loc_1"].value
    assert "✓ k_loc_1 correct (working, not graded) k_glob_1 =" in session(f"k_loc_1 = {step}\n")


@pytest.mark.parametrize("family", families())
def test_the_key_of_every_family_earns_full_marks(session, family):
    typed = "".join(f"{value}\n".replace("'", "") for value in own_key(grader.generate(family, 1)).values())
    assert "Score: 100 %" in session(typed, family)


def test_the_solution_is_shown_only_when_asked_for(session):
    entry = printed(next(iter(own_key(grader.generate("truss", 1)).values()))[0][0])
    assert entry in session("SOLUTION\n")
    assert entry not in session("[1 2]\nhelp\nproblem\n\n")


def test_commands_are_those_of_the_language(session):
    shown = session("weiter\nEnde\nnext\n", language="de")
    assert "Aufgabe 2" in shown
    assert "Aufgabe 3" not in shown


def test_ctrl_c_leaves_politely(session, monkeypatch):
    def interrupted(prompt):
        raise KeyboardInterrupt

    monkeypatch.setattr("builtins.input", interrupted)
    assert session("").endswith("Goodbye.")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"level": 9}, "has the levels"),
        ({"family": "trus"}, "no family"),
        ({"language": "xx"}, "no language"),
    ],
)
def test_bad_options_are_refused(session, options, cause):
    with pytest.raises(grader.GraderError, match=cause):
        session("", **options)


def test_a_topic_is_picked_from_piped_input(tmp_path):
    done = run("practice", cwd=tmp_path, stdin="99\nTruss\n[<b>]\n")
    assert (done.returncode, done.stderr) == (0, "")
    assert all(text in done.stdout for text in ("no such topic", "Plane truss", "unreadable", "Goodbye."))
    assert not list(tmp_path.iterdir())
