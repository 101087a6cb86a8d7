"""Sound inputs to start from."""

import io
import json
import tomllib
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse

import grader
from fuzz.mutating import zipped
from fuzz.targets import CASES, EXAMPLES, ROOT, keys
from grader.course.lms.grid_workbooks import workbook_bytes
from grader.documents.answer_sheet import blank_sheet
from tests.grader.course.lms import lms_exports

_STORED = ROOT / "tests" / "fixtures" / "format-1"
_SETTINGS = b"""conventions = "conventions.toml"
language = "de"
tolerance = 0.01
problems = [
  { id = "p1", file = "roof-truss.toml", points = 5, ask = ["u", "N"], weights = { u = 2 }, figures = 4 },
  { id = 2, family = "beam", level = 1 },
]
"""


def sheets() -> Iterator[bytes]:
    for at, key in enumerate(keys().values()):
        parts = grader.solve(key.problem).parts
        lines = [f"{name} = {parts[name].exact or parts[name].value}".replace("'", "") for name in key.ask]
        yield from (
            bytes([at]) + text.encode() for text in (*lines, "\n".join(lines), blank_sheet(key, "en"))
        )
    yield from (b"\0" + path.read_bytes() for path in sorted(EXAMPLES.glob("braced-square/*.txt")))
    for each in tomllib.loads((ROOT / "tests/data/typed-answers.toml").read_text("utf-8"))["answer"]:
        if each["case"] in CASES:
            yield bytes([CASES.index(each["case"])]) + f"{each['part']} = {each['text']}".encode()


def answer_files() -> Iterator[bytes]:
    parts = grader.solve(keys()["p1"].problem).parts
    values: dict[str, Any] = {name: parts[name].value for name in ("K_sys", "u", "N")}
    rows: list[list[Any]] = [
        ["K_sys"],
        *values["K_sys"],
        [],
        ["u", *values["u"]],
        ["F_sys", 0, 0, "=2*5", -10, 0],
    ]
    yield json.dumps(values).encode()
    yield json.dumps(
        {"p1": values, "p2": {"u": ["q*L^3/(48*EI)"]}, "p4": {"modes": [[1, 1], [2, -1]]}}
    ).encode()
    yield workbook_bytes(rows)
    for separator, encoding in ((",", "utf-8"), (";", "cp1252"), ("\t", "utf-16")):
        yield "\n".join(separator.join(map(str, row)) for row in [["Größe"], *rows]).encode(encoding)
    cells = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    yield f"<p>Problem p1</p><table>{cells}</table><p>N = [5 7]&nbsp;10<sup>3</sup></p>".encode()
    yield b"# name: u\n# type: matrix\n# rows: 1\n# columns: 5\n 1 2 3 4 5\n\n# name: N\n# type: scalar\n2\n"
    yield b"# name: K_sys\n# type: sparse matrix\n# nnz: 1\n# rows: 5\n# columns: 5\n1 1 2.5\n"
    np.savez(file := io.BytesIO(), **values, F_sys=np.array(["1", "2"]), reactions=np.arange(3))
    yield file.getvalue()
    sparse = scipy.sparse.csc_matrix(values["K_sys"])
    for variables in (values, {"p1": {"K_sys": sparse, "u": "[1 2]", "N": np.array([1, "a"], object)}}):
        scipy.io.savemat(file := io.BytesIO(), variables)
        yield file.getvalue()


def problems() -> Iterator[bytes]:
    paths = (*EXAMPLES.glob("*.toml"), *EXAMPLES.glob("*/problem.toml"), *_STORED.glob("problems/*.toml"))
    return (path.read_bytes() for path in sorted(paths) if path.stem != "conventions")


def assignments() -> Iterator[bytes]:
    yield _SETTINGS
    yield from (path.read_bytes() for path in sorted(ROOT.glob("grader/course/ready/*.toml")))


def class_lists() -> Iterator[bytes]:
    yield lms_exports.blackboard_xls()
    for text in (lms_exports.CANVAS, lms_exports.MOODLE, lms_exports.MOODLE_GERMAN, lms_exports.BLACKBOARD):
        yield text.encode()
    yield workbook_bytes([line.split(",") for line in lms_exports.BLACKBOARD.replace('"', "").splitlines()])
    yield lms_exports.CANVAS.replace(",", ";").encode("cp1252")


def archives() -> Iterator[bytes]:
    text = b"u = [1 2 3]"
    inner = zipped({"p1.txt": text, "__MACOSX/._p1.txt": b""})
    yield zipped({"00123/p1.txt": text, "00456/all.zip": inner, "00456_p2.txt": text})
    yield zipped({"mullerjorg_101_5001_p1.txt": text, "doejane_LATE_102_5002_p1-1.zip": inner})
    yield zipped(
        {
            "Jörg Müller_11_assignsubmission_file_/p1.txt": text,
            "Jane Doe_12_assignsubmission_file_a.zip": inner,
        }
    )
    yield zipped({f"HW 3_jdoe_attempt_2026-01-31-12-00-00{end}": text for end in (".txt", "_p1.txt")})
