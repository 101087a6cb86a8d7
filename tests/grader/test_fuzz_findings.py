"""Small files that once took minutes or gigabytes, or ended in a traceback."""

import io
import zipfile

import pytest

from fuzz import targets
from fuzz.mutating import zipped
from grader import GraderError
from grader.course.lms.grid_workbooks import workbook_bytes
from grader.course.lms.roster import roster_in
from tests.grader.course.lms.lms_exports import CANVAS

ROOTS = "*".join(f"(sqrt({prime})+1)" for prime in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37))
SHEET = "xl/worksheets/sheet1.xml"


def workbook_with(member, old, new):
    with zipfile.ZipFile(io.BytesIO(workbook_bytes([["id", "name"], ["1", "Simulated"]]))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    return zipped(members | {member: members[member].replace(old, new, 1)})


@pytest.mark.parametrize("target", [targets.answer_file, roster_in])
@pytest.mark.parametrize(
    ("member", "tag", "before"),
    [(SHEET, b"<a/>", b"<sheetData>"), ("xl/styles.xml", b"<xf/>", b"</cellXfs>")],
)
def test_a_workbook_of_a_million_tags(target, member, tag, before):
    with pytest.raises(GraderError, match="too many cells or formats"):
        target(workbook_with(member, before, tag * 10**6 + before))


def test_a_row_that_excel_does_not_have():
    with pytest.raises(GraderError, match="damaged"):
        roster_in(workbook_with(SHEET, b'<row r="2"', b'<row r="2900000"'))


@pytest.mark.parametrize(("columns", "rows"), [(100_000, 1), (4_000, 1_000)])
def test_a_wide_roster(columns, rows):
    with pytest.raises(GraderError, match="5,000 columns or 3,000,000 cells"):
        roster_in(b"id," * columns + b"name\n" + b"1\n" * rows)


def test_a_long_run_of_digits_in_a_roster():
    assert len(roster_in(CANVAS.replace(",101,", f",{'1' * 100_000}x,").encode()).students) == 3


@pytest.mark.parametrize(
    "path", ["00123/" * 10_000 + "p1.txt", "a/" * 60 + "p1.txt"], ids=lambda text: text[:12]
)
def test_a_deep_path_in_a_zip(path):
    with pytest.raises(GraderError, match="1,000 characters or 50 folders"):
        targets.archive(zipped({path: b""}))


@pytest.mark.parametrize(
    ("name", "cause"), [(r"a\u0000", "no such file"), ("a" * 2000, "1000")], ids=lambda text: text[:12]
)
def test_an_impossible_name_of_a_problem_file(name, cause):
    with pytest.raises(GraderError, match=cause):
        targets.assignment(f'problems = [{{ id = "p1", file = "{name}" }}]'.encode())


@pytest.mark.parametrize("factor", ["(1+L)^6*(1+EI)^6*(L+EI)^5", ROOTS, "((((1+L)^99+1)^99+1)^99+1)^99"])
def test_a_datum_that_multiplies_out_to_many_terms(factor):
    text = (targets.EXAMPLES / "propped-cantilever" / "problem.toml").read_bytes()
    with pytest.raises(GraderError, match="more than 200 terms"):
        targets.problem(text.replace(b'EI = "EI"', f'EI = "EI*{factor}"'.encode()))
