"""Each limit on a file holds and is named in its refusal, and no small file takes without end."""

import struct
from random import Random

import pytest
import scipy.io
import scipy.sparse
from openpyxl import Workbook

from grader.errors import AnswerFileError
from grader.reading.sources import sections_in
from tests.grader.reading.cantilever import SAMPLES, checked, found_in
from tests.grader.reading.documents import (
    FORMULA,
    as_docx,
    as_notebook,
    as_ods,
    as_odt,
    as_pdf,
    as_rtf,
    as_xls,
    as_zip,
    code_cell,
    drawn,
    markdown_cell,
    math,
    open_cell,
    open_row,
    open_table,
    paragraph,
    pdf_with_form,
    saved,
)


def as_xlsx(sheets):
    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def as_csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def nested(opening, inner, closing, depth):
    return opening * depth + inner + closing * depth


FULL = [[1] * 250] * 200
FULL_ODS = open_row(open_cell(1, times=250), times=200)
LONG_CELLS = {"a": [["x" * 30_000] * 34]}
MANY_SHEETS = {f"s{number}": [[1]] for number in range(201)}
LOAD = "F_sys = [-12; 0]"

# By the words of the refusal.
BEYOND = {
    "50000 cells": {
        "csv": lambda: as_csv([*FULL, [1]]),
        "xlsx": lambda: as_xlsx({"a": FULL, "b": [[1]]}),
        "xls": lambda: as_xls({"a": FULL, "b": [[1]]}),
        "ods": lambda: as_ods(open_table(FULL_ODS), open_table(open_row(1))),
        "ods of billions": lambda: as_ods(open_table(open_row(open_cell(1, times=10**9), times=10**9))),
    },
    "2000000 cells": {
        "xlsx": lambda: as_xlsx({"a": [[None] * 16_000 + [1]] * 126}),
        "xls": lambda: as_xls({"a": [[None] * 255 + [1]] * 7_900}),
    },
    "200 worksheets": {
        "xlsx": lambda: as_xlsx(MANY_SHEETS),
        "xls": lambda: as_xls(MANY_SHEETS),
        "ods": lambda: as_ods(open_table(open_row(1)) * 201),
    },
    "1000000 characters": {
        "xlsx": lambda: as_xlsx(LONG_CELLS),
        "xls": lambda: as_xls(LONG_CELLS),
        "ods": lambda: as_ods(open_table(open_row("u", open_cell("1 " * 400_000, times=40_000)))),
        "docx": lambda: as_docx(paragraph("x" * 1_000_001)),
        "odt": lambda: as_odt(f"<text:p>{'x' * 1_000_001}</text:p>"),
        "ipynb": lambda: as_notebook(code_cell("", printed="x" * 1_000_001)),
        "pdf": lambda: as_pdf(drawn("x" * 1_000_001)),
    },
    "50000 lines": {"txt": lambda: b"\n" * 50_001},
    "10000 lines": {"txt": lambda: b"a = 1\n" * 5_001},
    "limit of 1 MB": {
        "txt": lambda: b" " * 1_000_001,
        "json": lambda: b'{"metadata": "' + b"x" * 1_000_000 + b'"}',
        "npz": lambda: as_zip({"u.npy": Random(0).randbytes(1_000_000)}),
        "rtf": lambda: as_rtf(r"\b " * 333_334),
    },
    "limit of 1.5 MB": {
        "pdf": lambda: as_pdf(" " * 750_001, " " * 750_001),
        "pdf with a form": lambda: pdf_with_form("/X Do " * 4, f"({'x' * 400_000}) 0 d"),
    },
    "limit of 3 MB": {"xls": lambda: as_xls({"a": [[1]]}).ljust(3_000_001)},
    "limit of 10 MB": {"docx": lambda: as_docx(" " * 10_000_000), "odt": lambda: as_odt(" " * 10_000_000)},
    "limit of 20 MB": {"pdf": lambda: as_pdf(drawn(LOAD)).ljust(20_000_001)},
    "2000 files": {"docx": lambda: as_docx("", {f"{number}.png": "" for number in range(1996)})},
    "400000 XML tags": {
        "docx": lambda: as_docx("<w:p/>" * 400_001),
        "odt": lambda: as_odt("<text:p/>" * 400_001),
        "ods": lambda: as_ods("<table:table/>" * 400_001),
        "xlsx": lambda: as_zip({"xl/workbook.xml": "", "[Content_Types].xml": "<a/>" * 40_001}),
    },
    "30 pages": {"pdf": lambda: as_pdf(*[drawn(LOAD)] * 31)},
    "100000 drawing commands": {"pdf": lambda: as_pdf("n " * 50_000, "n " * 50_001)},
}


@pytest.mark.parametrize(("words", "kind"), [(words, kind) for words in BEYOND for kind in BEYOND[words]])
def test_a_limit_is_named_in_its_refusal(words, kind):
    with pytest.raises(AnswerFileError, match=rf"\b{words}") as caught:
        checked(BEYOND[words][kind](), f"a.{kind}")
    number = next(word for word in words.split() if word[0].isdigit())
    assert number in caught.value.text("de")


@pytest.mark.parametrize(
    "make", [lambda: as_csv(FULL), lambda: as_ods(open_table(FULL_ODS))], ids=["csv", "ods"]
)
def test_the_last_cell_within_the_limit_is_read(make):
    assert sum(map(len, sections_in(make(), "a.csv", [])[""].rows)) == 50_000


def test_the_last_page_within_the_limit_is_read():
    assert found_in(as_pdf(*[""] * 29, drawn(LOAD))) == {"F_sys": "correct"}


def test_pictures_do_not_count_as_text():
    word = as_docx(paragraph(LOAD), {"word/media/photo.png": bytes(11_000_000)})
    rich = as_rtf(r"{\pict " + ("0f" * 64 + "\n") * 20_000 + r"}\par " + LOAD)
    assert found_in(word) == found_in(rich) == {"F_sys": "correct"}


def with_named_numbers(count):
    names = [f"a{number}" for number in range(count)]
    lines = [*(f"{name} = 1" for name in names), f"F_sys = [-12*({'+'.join(names)})/{count}; 0]"]
    return checked("\n".join(lines).encode()).parts["F_sys"]


def test_an_answer_may_use_thirty_named_numbers():
    assert with_named_numbers(30).status == "correct"
    assert "limit of 30 named numbers" in with_named_numbers(31).findings[0].message


def test_a_matrix_of_too_many_entries_costs_only_its_part():
    values = {"K_sys": scipy.sparse.eye(224, format="csc"), "F_sys": [-12, 0]}
    matlab = saved(lambda file: scipy.io.savemat(file, values))
    octave = b"# name: K_sys\n# type: sparse matrix\n# nnz: 1\n# rows: 71\n# columns: 71\n1 1 1\n\n"
    octave += b"# name: F_sys\n# type: matrix\n# rows: 1\n# columns: 2\n -12 0\n"
    for data, most in ((matlab, 50_000), (octave, 5_000)):
        parts = checked(data).parts
        assert f"limit of {most} numbers" in parts["K_sys"].findings[0].message
        assert parts["F_sys"].status == "correct"


def with_a_ring_of_sectors():
    data = bytearray((SAMPLES / "libreoffice.xls").read_bytes())
    (table,) = struct.unpack_from("<i", data, 60)  # Where the small sectors are chained.
    struct.pack_into("<i", data, 512 * (table + 1), 0)
    return bytes(data)


DAMAGED = {
    "a ring in xls": with_a_ring_of_sectors,
    "deep odt": lambda: as_odt(nested("<text:span>", "u", "</text:span>", 5_000)),
    "deep docx": lambda: as_docx(nested("<w:sdt>", "", "</w:sdt>", 5_000)),
    "indices that double in odt": lambda: as_odt(
        FORMULA, nested("<msubsup><mi/>", "<mi>b</mi>", "</msubsup>", 60)
    ),
    "indices that double in docx": lambda: as_docx(
        math("oMath", nested("<m:sSubSup><m:e/>", "<m:t>b</m:t>", "</m:sSubSup>", 60))
    ),
    "a notebook with a number for a cell": lambda: as_notebook(1),
}


@pytest.mark.parametrize("case", DAMAGED)
def test_a_file_that_no_program_saves_is_called_damaged(case):
    with pytest.raises(AnswerFileError, match="damaged"):
        checked(DAMAGED[case]())


def test_json_that_is_nested_too_deeply():
    with pytest.raises(AnswerFileError, match="nested too deeply"):
        checked(b'{"u": ' + b"[" * 400_000)


LOAD_ROW = open_row("F_sys", -12, 0)
AWKWARD = {
    "deep groups": lambda: as_rtf(nested("{", LOAD, "}", 20_000)),
    "fonts without an end": lambda: (
        rb"{\rtf1{\fonttbl" + rb"\f1\fcharset0 " * 5_000 + b"}" + LOAD.encode() + b"}"
    ),
    "links without an end": lambda: as_rtf(
        LOAD + r'{\field{\*\fldinst{HYPERLINK "a" ' * 5_000 + "}}}" * 5_000
    ),
    "tables in tables": lambda: as_ods(nested("<table:table>", LOAD_ROW, "</table:table>", 20_000)),
    "a column beyond all others": lambda: as_ods(
        open_table(open_row(open_cell("", times="9" * 4_000), *["#N/A"] * 5_000), LOAD_ROW)
    ),
    "a long style": lambda: as_odt(
        f'<style:style style:name="a"><p text-position="{"1 " * 10**6}"/></style:style>'
        + '<text:span style-name="a"/>' * 20_000
        + LOAD
    ),
}


@pytest.mark.parametrize("case", AWKWARD)
def test_an_awkward_file_is_still_read(case):
    assert found_in(AWKWARD[case]()) == {"F_sys": "correct"}


@pytest.mark.parametrize("start", ["![", "![](", "<img "])
def test_pictures_without_an_end_stay_text(start):
    text = start * 190_000
    assert sections_in(as_notebook(markdown_cell(text)), "a", [])[""].text.startswith(text)
