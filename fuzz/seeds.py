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
from tests.grader.reading import documents
from tests.grader.reading.documents import math, open_row, open_table, paragraph, run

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
    yield from _documents()
    yield documents.as_xls({"p1": rows, "notes": [["a", True]]}, hidden=["notes"])
    yield documents.as_ods(open_table(*(open_row(*row) for row in rows), open_row("", times=1000), name="p1"))
    yield from (path.read_bytes() for path in sorted(ROOT.glob("tests/data/answers/libreoffice.*")))


def _documents() -> Iterator[bytes]:
    entries = [math("f", math("num", "1"), math("den", "2")), math("rad", math("deg"), math("e", "2"))]
    name = math("sSub", math("e", "K"), math("sub", "sys"))
    matrix = math("d", math("e", documents.math_matrix(entries, entries)))
    yield documents.as_docx(
        paragraph("u = [1 2 3 4 5] 10", run("3", '<w:vertAlign w:val="superscript"/>'), in_list=1)
        + paragraph(math("oMath", name, "=", matrix), f"<w:del>{run('7', '<w:strike/>')}</w:del>")
        + f"<w:tbl><w:tr><w:tc>{paragraph('N')}</w:tc><w:tc>{paragraph('5 kN')}</w:tc></w:tr></w:tbl>"
    )
    yield documents.as_odt(
        '<text:p>u =<text:s text:c="2"/>[1 2] 10<text:span text:style-name="raised">3</text:span></text:p>'
        f"<text:p>N = {documents.FORMULA}</text:p>{open_table(open_row('F_sys', 1, 2))}",
        "<mtable><mtr><mtd><mfrac><mn>1</mn><msup><mn>2</mn><mn>3</mn></msup></mfrac></mtd></mtr></mtable>",
    )
    yield documents.as_rtf(
        r"F{\sub sys} = [\u8722?1 {\strike 2} 10\super 3\nosupersub ]\par N\cell 5\'b0\cell\row {\pict 00}"
    )
    yield documents.as_notebook(
        documents.markdown_cell("# Problem 1\n$N = [1, 2]$ ![a](b.png)"),
        documents.code_cell("print(u)\nF_sys", "[1. 2. 3. 4. 5.]\n", "array([0, 0, 10, -10, 0])"),
    )
    pieces = [("u = 10", 50, 700, 10), ("3", 80, 704, 7), ("[", 90, 708, 10), ("1 2", 95, 706, 10)]
    pieces += [("3 4", 95, 694, 10), ("]", 120, 708, 10), ("N = [5 7]", 50, 660, 10)]
    commands = "".join(documents.drawn(*piece) for piece in pieces)
    yield documents.as_pdf(commands, "0 Tr 1 0 0 1 5 5 cm 1 2 3 4 5 6 c")
    yield documents.pdf_with_form("/X Do", commands)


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
