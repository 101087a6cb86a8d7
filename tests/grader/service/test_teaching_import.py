"""Importing what `grader assign` issued."""

import io
import zipfile

import pytest

from grader.course.issued import Folder
from grader.course.issuing import issue
from grader.course.starters import SAMPLE_ROSTER
from grader.files.problems import problem_tables
from grader.service.storage.tables import Assignment, Enrolment, Work
from tests.grader.service.teacher import TWO_BARS, Teacher, count, fault, stored, words


@pytest.fixture
def teacher(site):
    return Teacher(site)


def issued_zip(tmp_path, **replaced):
    (tmp_path / "bar.toml").write_text(TWO_BARS)
    (tmp_path / "roster.csv").write_text(SAMPLE_ROSTER)
    (tmp_path / "a.toml").write_text(
        'problems = [{ id = "p1", family = "truss", weights = { u = 3 } }, { id = "p2", file = "bar.toml" }]'
    )
    manifest = issue(
        tmp_path / "a.toml", tmp_path / "roster.csv", folder := Folder(tmp_path / "out")
    ).manifest
    files = {each.relative_to(folder.path).as_posix(): each.read_bytes() for each in folder.path.rglob("*.*")}
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            if (content := replaced.get(name, bytes)(content)) is not None:
                archive.writestr(f"term/out/{name}", content)
    return folder, manifest, ("out.zip", data.getvalue())


def test_an_import_keeps_every_variant_even_without_the_secret(each_site, tmp_path):
    site, teacher = each_site, Teacher(each_site)
    site.course(students=0)
    folder, manifest, upload = issued_zip(tmp_path, **{"secret.txt": lambda _: None})
    assert "share a variant" in words(teacher.post("/teach/courses/1/import", file=upload))
    for number, student in enumerate(manifest.students, start=1):
        for name in ("p1", "p2"):
            key = site.key(stored(site, Assignment, 2), stored(site, Enrolment, number), name)
            assert problem_tables(key.problem) == problem_tables(folder.key(student, name).problem)


def test_an_import_is_not_made_twice(site, teacher, tmp_path):
    site.course(students=0)
    folder, _, upload = issued_zip(tmp_path)
    teacher.post("/teach/courses/1/import", file=upload)
    assert stored(site, Assignment, 2).secret == folder.secret()
    assert "already in this course" in fault(teacher.post("/teach/courses/1/import", file=upload))
    assert fault(teacher.post("/teach/courses/1/import", file=("out.zip", b"text"))).startswith("out.zip: ")


@pytest.mark.parametrize(
    ("name", "edit", "cause"),
    [
        ("issued.json", lambda _: None, "holds no issued.json"),
        ("issued.json", lambda data: data[:50], "issued.json: is damaged"),
        ("issued.json", lambda data: data.replace(b'"p2"', b'"p1"'), "used twice"),
        ("issued.json", lambda data: data.replace(b'"002"', b'"001"'), "an id of their own"),
        ("problems/003/p2.toml", lambda _: None, "problems/003/p2.toml: is missing"),
        ("problems/003/p2.toml", lambda data: data[:-9] + b"[", "problems/003/p2.toml: is not valid TOML"),
        ("problems/003/p2.toml", lambda data: data.replace(b"0.03", b"0.3"), "grading keys differ"),
    ],
)
def test_a_faulty_import_leaves_nothing(site, teacher, tmp_path, name, edit, cause):
    site.course(students=0)
    assert cause in fault(
        teacher.post("/teach/courses/1/import", file=issued_zip(tmp_path, **{name: edit})[2])
    )
    assert [count(site, table) for table in (Assignment, Enrolment, Work)] == [1, 0, 0]
