"""The exported questions, driven as PrairieLearn drives them, against `grader check`."""

import json
import shutil
from uuid import UUID

import lxml.html
import numpy as np
import pytest

import grader
from grader.documents.answer_sheet import filled_sheet
from grader.exports.prairielearn import course_files, export
from tests.grader.course.classes import Course
from tests.grader.exports.prairielearn_host import HookError, Host
from tests.helpers import run

MARKUP = r"<b>{{params.language}}</b> $x$ \(y\) '''"
ASSIGNMENT = """
title = "Homework 3"
tolerance = 0.03
conventions = { names = { K_sys = "S" } }
problems = [
  { id = "p1", family = "truss", level = 2, ask = ["S", "F_sys", "u"], weights = { u = 2.5 } },
  { id = "p2", family = "beam", level = 3, points = 5 },
  { id = "own", file = "own.toml" },
]
"""
OWN = f"""
kind = "truss"
title = {json.dumps(MARKUP)}
text = {json.dumps(MARKUP)}
units = {{ force = "kN", length = "m" }}
ask = ["u"]
nodes = [{{ id = 1, x = 0 }}, {{ id = 2, x = 2 }}]
elements = [{{ id = 1, nodes = [1, 2], EA = 1000 }}]
supports = [{{ node = 1, fix = ["u", "v"] }}, {{ node = 2, fix = ["v"] }}]
loads = [{{ node = 2, Fx = 127 }}]
"""
P1, P2, BAR = "homework-3/p1", "homework-3/p2", "homework-3/own"


def issued(root, assignment=ASSIGNMENT):
    (root / "own.toml").write_text(OWN, encoding="utf-8")
    course = Course(root, assignment)
    course.roster.write_text("id,name\n001,Simulated Learner\n", encoding="utf-8")
    course.issue()
    return course


def exported(course, output, feedback="hint", **changes):
    manifest = course.folder.manifest()
    manifest.plan = manifest.plan.model_copy(update=changes)
    return export(course.folder, manifest, output, feedback)


def contents(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def sheet(variant, **factors):
    parts = grader.solve(variant.problem).parts
    named = {part.name or name: part.exact or part.value for name, part in parts.items()}
    typed = {name: json.dumps(named[name]).replace('"', "") for name in variant.fields if name != "dofs"}
    wrong = {name: np.multiply(named[name], factor) for name, factor in factors.items()}
    return "".join(f"{name} = {text}\n" for name, text in typed.items() if name not in wrong) + filled_sheet(
        wrong, 4
    )


def words(html):
    return " ".join(lxml.html.fromstring(html).text_content().split())


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = issued(tmp_path_factory.mktemp("prairielearn"))
    done = run("export", "prairielearn", course.folder.path, "-o", course.out)
    assert done.returncode == 0, done.stderr
    assert "homework-3/p2, points: 5" in done.stdout
    return course


@pytest.fixture(scope="module")
def host(course):
    with Host(course.out) as host:
        yield host


def test_a_seed_gives_its_variant_under_the_assignments_rules(host):
    first, again, other = (host.variant(P1, seed) for seed in (2**32 - 1, 2**32 - 1, 0))
    assert first.data == again.data and first.problem != other.problem
    assert list(first.fields) == ["S", "F_sys", "u", "dofs"]
    assert (first.problem.tolerance, first.problem.points["u"]) == (0.03, 2.5)
    assert lxml.html.fromstring(first.panel("question")).xpath("//svg//*[@data-element]")


@pytest.mark.parametrize(
    ("question", "factors"), [(P1, {}), (P1, {"S": 1000}), (P1, {"F_sys": -1, "u": -1}), (P2, {})]
)
def test_scores_and_diagnosis_are_those_of_check(host, question, factors):
    variant = host.variant(question, 5)
    text = sheet(variant, **factors)
    graded, result = variant.submit(text), grader.check_text(variant.problem, text)
    assert graded.data["score"] == result.score and (result.score < 1) == bool(factors)
    shown, scores = words(graded.panel("submission")), graded.data["partial_scores"]
    for name, part in result.parts.items():
        assert scores[f"part_{name}"]["score"] == part.credit
        assert all(finding.message in shown for finding in part.findings)
    assert np.average(
        [each["score"] for each in scores.values()], weights=[each["weight"] for each in scores.values()]
    ) == pytest.approx(result.score)


def test_blank_parts_earn_nothing_and_own_dofs_count(host):
    variant = host.variant(P1, 5)
    u = grader.solve(variant.problem).parts["u"]
    backwards = {"u": str(u.value[::-1])}
    declared = variant.submit(backwards | {"dofs": "dofs = " + ", ".join(u.rows[::-1])})
    assert declared.data["score"] == pytest.approx(
        2.5 / sum(variant.problem.points.get(n, 1) for n in ("K_sys", "F_sys", "u"))
    )
    assert variant.submit(backwards).data["score"] < declared.data["score"]


@pytest.mark.parametrize(
    "typed", ["0.254", "254 mm", "u = [0,254]  % FL/EA", "[\n 127*2/1000\n]", "25.4 centimeters"]
)
def test_a_bar_stretches_by_fl_over_ea(host, typed):
    assert host.variant(BAR, 1).submit({"u": typed}).data["score"] == 1


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({}, "part_K_sys"),
        ({"u": " [ ] ", "dofs": "u_1"}, "part_K_sys"),
        ({"S": "[1 2; 3 4]", "u": "[1; 2 +* ]"}, "part_u"),
        ({"u": "[" * 200_000 + "1"}, "part_u"),
    ],
    ids=["empty", "only-dofs", "unreadable", "huge"],
)
def test_unreadable_or_empty_input_costs_no_attempt(host, typed, field):
    returned = host.variant(P1, 5).submit(typed)
    assert list(returned.data["format_errors"]) == [field] and "score" not in returned.data
    assert words(returned.data["format_errors"][field]) in words(returned.data["feedback"]["report"])


def test_only_the_answer_panel_has_the_key(host):
    graded = host.variant(BAR, 1).submit({"u": "0.9"})
    assert "0.254" not in json.dumps(graded.data) + graded.panel("question") + graded.panel("submission")
    assert "0.254" in words(answer := graded.panel("answer")) and "textarea" not in answer


def test_no_secret_and_no_student_goes_along(course):
    private = (course.folder.secret().encode(), b"Simulated Learner")
    assert private[1] in (course.folder.path / "issued.json").read_bytes()
    files = contents(course.out).items()
    assert [name for name, content in files if content and any(each in content for each in private)] == []


def test_users_text_stays_text(host):
    returned = host.variant(BAR, 1).submit({"u": "<b>$x$</b> {{params.language}}"})
    assert words(returned.panel("question")).count(MARKUP) >= 2
    pieces = [
        returned.panel("question"),
        returned.panel("submission"),
        returned.data["format_errors"]["part_u"],
    ]
    for tree in map(lxml.html.fromstring, pieces):
        assert "mathjax_ignore" in tree.classes and not tree.xpath("//b")


def test_info_is_stable_and_licences_go_along(course, tmp_path):
    exported(course, tmp_path)
    assert contents(tmp_path / "questions") == contents(course.out / "questions")
    infos = [json.loads((tmp_path / "questions" / each / "info.json").read_bytes()) for each in (P1, P2, BAR)]
    assert len({info["uuid"] for info in infos}) == 3 and UUID(infos[0]["uuid"]).version == 4
    assert [info["singleVariant"] for info in infos] == [False, False, True]
    licensed = {path.parent.name for path in tmp_path.rglob("licences/*/*")}
    assert licensed >= {"lark", "pydantic", "pydantic-core", "typing-extensions"}


def test_a_new_export_changes_language_feedback_and_grading_keys(course, host, tmp_path):
    variant = host.variant(BAR, 1)
    assert variant.submit({"u": "0.27"}).data["score"] < 1
    exercise = course.folder.manifest().plan.exercises[2]
    exercise.rules = exercise.rules.model_copy(update={"tolerance": 0.1})
    exported(course, tmp_path, "full", language="de", title="Übung $1$", exercises=[exercise])
    (variant.folder,) = tmp_path.glob("questions/*/own")
    assert "$" not in json.loads((variant.folder / "info.json").read_bytes())["title"]
    assert variant.submit({"u": "0.27"}).data["score"] == 1
    assert "0.254" in words(variant.submit({"u": "0.9"}).panel("submission"))
    assert "Füllen Sie" in words(variant.submit({}).panel("submission"))


def test_a_missing_compiled_library_is_named_with_its_command(course, tmp_path):
    exported(course, tmp_path)
    (core,) = tmp_path.glob("serverFilesCourse/*/compiled/*")
    shutil.rmtree(core)
    with Host(tmp_path) as host, pytest.raises(HookError, match="pip install pydantic-core==") as error:
        host.variant(BAR, 1)
    assert f"--target {core.relative_to(tmp_path).as_posix()}" in str(error.value)


def test_other_files_are_kept_and_changed_ones_refused(course, tmp_path):
    (tmp_path / "infoCourse.json").write_text("{}")
    old = "serverFilesCourse/stiffness_grader/packages/old/old.py"
    course_files.write_course(tmp_path, {old: b"", "questions/earlier/server.py": b"pass"})
    exported(course, tmp_path)
    assert (tmp_path / "infoCourse.json").exists() and (tmp_path / "questions/earlier/server.py").exists()
    assert not (tmp_path / old).parent.exists()
    exported(course, tmp_path, "full")
    (tmp_path / "questions" / P2 / "question.html").write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(grader.GraderError, match=r"question\.html: is not as an export left it"):
        exported(course, tmp_path)
    assert contents(tmp_path) == before
    with pytest.raises(grader.GraderError, match="is a file"):
        exported(course, tmp_path / "infoCourse.json")


def test_a_failed_export_leaves_nothing_behind(tmp_path, monkeypatch):
    course_files.write_course(tmp_path, {"a": b"old"})
    before, write = contents(tmp_path), course_files.write_whole

    def full_disk(path, content):
        if path.name == "c":
            raise grader.GraderError("no space left")
        write(path, content)

    monkeypatch.setattr(course_files, "write_whole", full_disk)
    with pytest.raises(grader.GraderError, match="no space"):
        course_files.write_course(tmp_path, {"a": b"new", "in/b": b"new", "c": b"new"})
    assert contents(tmp_path) == before
