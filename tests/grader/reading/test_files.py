"""The same answers earn the same grade in every format, alone or among other problems."""

import csv
import io
import json
import pickle
import random
import shutil
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from openpyxl import Workbook, load_workbook
from typer.testing import CliRunner

import grader
from exercises.key import key_of
from exercises.registry import families
from grader.checking.sheet_check import check_sheet
from grader.cli import app
from grader.documents.answer_sheet import filled_sheet
from grader.documents.answer_text import blank_sheets
from grader.documents.contents import Heading, Task
from grader.documents.workbook import blank_workbook
from grader.errors import AnswerFileError
from grader.reading.sources import sections_in
from reference_solutions.schema.conventions import Conventions
from tests.grader.reading.documents import as_zip, saved

SQUARE = Path(__file__).parents[3] / "examples" / "braced-square" / "problem.toml"
KEYS = {"p1": key_of(grader.load(SQUARE)), "p2": key_of(grader.generate("frame", 1))}
IDS = list(KEYS)


def solved(key):
    parts = grader.solve(key.problem).parts
    return {key.name_of(name): np.array(parts[name].value) for name in key.ask}


VALUES = {id: solved(key) for id, key in KEYS.items()}
TEXTS = {id: filled_sheet(values, 6) for id, values in VALUES.items()}


def statuses(key, source):
    return {name: part.status for name, part in check_sheet(key, source, "hint", "en").parts.items()}


def assert_all_correct(data, name, ids=IDS):
    sections = sections_in(data, name, IDS)
    assert list(sections) == ids
    for id, source in sections.items():
        key = KEYS[id or "p1"]
        assert statuses(key, source) == dict.fromkeys(key.ask, "correct")


def table(value):
    return value.reshape(len(value), -1).tolist()


def beside(values):
    return [
        [None if at else name, *row] for name, value in values.items() for at, row in enumerate(table(value))
    ]


def under(values):
    return [row for name, value in values.items() for row in ([name], *table(value), [])]


def side_by_side(values):
    rows = [[] for _ in range(20)]
    for number, (name, value) in enumerate(values.items()):
        left = max(map(len, rows)) + 1
        for row, cells in zip(rows[number % 2 :], [[f"{name} ="], *table(value)], strict=False):
            row += [None] * (left - len(row)) + cells
    return rows


def with_rough_work(values):
    rows = [["Homework 3"], ["Name", "A simulated student"], []]
    for name, value in values.items():
        rows += [[*row, None, 99] for row in beside({name: value})] + [[], ["check", 1, 2]]
    return rows


def as_csv(rows, separator=",", decimal=".", **options):
    file = io.StringIO()
    width = max(map(len, rows))
    csv.writer(file, delimiter=separator, **options).writerows(
        [f"{cell:.6g}".replace(".", decimal) if isinstance(cell, float) else cell for cell in row]
        + [None] * (width - len(row))
        for row in rows
    )
    return file.getvalue().encode("utf-8-sig")


def as_workbook(sheets):
    book = Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def as_mat(values, **options):
    return saved(lambda file: scipy.io.savemat(file, values, **options))


def as_npz(values):
    return saved(lambda file: np.savez_compressed(file, **values))


def as_octave(name, value):
    if isinstance(value, dict):
        fields = "".join(as_octave(*field) for field in value.items())
        return (
            f"# name: {name}\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: {len(value)}\n{fields}\n\n"
        )
    rows = table(value)
    body = "".join(" " + " ".join(map(str, row)) + "\n" for row in rows)
    return f"# name: {name}\n# type: matrix\n# rows: {len(rows)}\n# columns: {len(rows[0])}\n{body}\n\n"


def prefixed(joint):
    return {f"{id}{joint}{name}": value for id, values in VALUES.items() for name, value in values.items()}


FILES = {
    "prefixed.txt": filled_sheet(prefixed("."), 6).encode(),
    "underscored.txt": filled_sheet(prefixed("_"), 6).replace("p1_", "P1_").encode(),
    "nested.json": json.dumps(VALUES, default=np.ndarray.tolist).encode(),
    "texts.json": json.dumps({"answers": {"Aufgabe 1": TEXTS["p1"], "P2": TEXTS["p2"]}}).encode(),
    "headed.csv": as_csv([["[p1]"], *beside(VALUES["p1"]), ["Problem", "p2"], *under(VALUES["p2"])]),
    "prefixed.csv": as_csv(beside(prefixed("."))),
    "sheets.xlsx": as_workbook({"P1": beside(VALUES["p1"]), "Aufgabe 2": under(VALUES["p2"])}),
    "structs.mat": as_mat(VALUES, do_compression=True),
    "prefixed.mat": as_mat(prefixed("_")),
    "octave.mat": "".join(as_octave(*each) for each in VALUES.items()).encode(),
    "prefixed.npz": as_npz(prefixed("_")),
    "entry.html": "".join(
        f"<h2>{id}</h2><p>{text.replace(chr(10), '<br>').replace('  ', '&nbsp; ')}</p>"
        for id, text in TEXTS.items()
    ).encode(),
}


@pytest.mark.parametrize("name", FILES)
def test_all_problems_in_one_file_whatever_it_is_called(name):
    assert_all_correct(FILES[name], name)
    assert_all_correct(FILES[name], "answers.txt")


@pytest.mark.parametrize(
    "heading",
    [
        *("[{id}]", "# {id}", "% Problem {id}", "== {id} ==", "{id}:", "AUFGABE {id}", "Problem {n}"),
        *("%% Aufgabe {n}: Fachwerk", "## Problem {n} (10 points)", "**P{n}**", "--- {id} ---", "[{id}] % a"),
    ],
)
def test_headings(heading):
    text = "".join(f"{heading.format(id=id, n=n)}\n{TEXTS[id]}" for n, id in enumerate(IDS, 1))
    assert_all_correct(f"Name: A simulated student\n{text}".encode(), "all.txt")


@pytest.mark.parametrize(
    "line",
    [
        *("# p2 was harder", "% see p2", "# as in problem 2", "# Problem 2 uses the same K", "# 2", "[2]"),
        *("p2 = 5", "# p2 = 5", "% p2: the load", "# Problem 2: I could not find the sign of it", "# p2.txt"),
    ],
)
def test_a_comment_is_no_heading(line):
    assert list(sections_in(f"[p1]\n{line}\nu = [1 2]".encode(), "a.txt", IDS)) == ["p1"]


def test_a_number_means_the_place_unless_the_ids_are_numbered():
    text = b"Problem 2\nu = 1"
    assert list(sections_in(text, "a.txt", ["truss", "beam"])) == ["beam"]
    assert list(sections_in(text, "a.txt", ["p2", "p3"])) == ["p2"]


def test_a_number_named_above_the_headings_serves_the_sections():
    sections = sections_in(b"P = 10\n[p1]\nF_sys = P * [0 0 1 -1 0]", "a.txt", IDS)
    assert list(sections) == ["p1"]
    assert statuses(KEYS["p1"], sections["p1"])["F_sys"] == "correct"


@pytest.mark.parametrize("layout", [beside, under, side_by_side, with_rough_work])
def test_cells_in_any_layout_and_dialect(layout):
    rows = layout(VALUES["p1"])
    assert_all_correct(as_workbook({"Tabelle1": rows}), "a.xlsx", [""])
    for separator, decimal in (",.", ";,", ";.", "\t.", "\t,", ",,"):
        assert_all_correct(as_csv(rows, separator, decimal), "a.csv", [""])
    assert_all_correct(as_csv(rows, quoting=csv.QUOTE_ALL), "a.csv", [""])


@pytest.mark.parametrize(
    "rows",
    [
        [["F_sys [N]", 0, 0, 1e4, -1e4, 0]],
        [["F_sys", "=", 0, 0, 1e4, -1e4, 0, "N"]],
        [["F_sys", "N", 0, 0, 1e4, -1e4, 0]],
        [["F_sys", "[N]"], [0], [0], [1e4], [-1e4], [0]],
        [["part", "answer"], ["F_sys", "[0; 0; 10; -10; 0]"]],
        [["F_sys", 0, 0, 10, -10, 0, "checked twice"]],
        [["F_sys = [0 0 10 -10 0]"]],
        [["P", 10], ["F_sys", 0, 0, "P", "-P", 0]],
        [["F_sys", "=1-1", 0, "=SQRT(100)", "=-20/2", 0]],
        [["F_sys"], *zip(KEYS["p1"].free_dofs, [0, 0, 10, -10, 0], strict=True)],
        [["F_sys", *KEYS["p1"].free_dofs], [None, 0, 0, 10, -10, 0]],
    ],
)
def test_units_labels_and_expressions_in_cells(rows):
    source = sections_in(as_workbook({"a": rows}), "a.xlsx", IDS)[""]
    assert statuses(KEYS["p1"], source)["F_sys"] == "correct"


@pytest.mark.parametrize(
    ("cell", "cause"), [(datetime(2025, 1, 2), "date"), ("=B1*2", "never calculated"), ("#DIV/0!", "error")]
)
def test_a_spoilt_cell_is_named_and_costs_only_its_part(cell, cause):
    rows = [["F_sys", 0, cell, 10, -10, 0], ["N", *VALUES["p1"]["N"]]]
    parts = check_sheet(KEYS["p1"], sections_in(as_workbook({"p1": rows}), "", IDS)["p1"], "hint", "en").parts
    assert (parts["F_sys"].status, parts["N"].status) == ("unreadable", "correct")
    assert cause in parts["F_sys"].findings[0].message
    assert "C1" in parts["F_sys"].findings[0].message


@pytest.mark.parametrize(
    "text",
    [
        "F_sys [N];0;0;10.000;-10.000,0;0",
        "F_sys,0,0,10.00,(10.00),0",
        "sep=|\nF_sys|0|0|10|-10|0",
        "F_sys\n0\n0\n10,0\n-10,0\n0",
        "F_sys = [0, 0, 10, -10, 0]",
    ],
)
def test_numbers_as_a_spreadsheet_formats_them(text):
    assert statuses(KEYS["p1"], sections_in(text.encode(), "a.csv", IDS)[""])["F_sys"] == "correct"


def test_a_comma_that_may_mark_thousands_is_not_guessed():
    source = sections_in(b'F_sys,0,0,"10,000","-10,000",0', "a.csv", IDS)[""]
    assert statuses(KEYS["p1"], source)["F_sys"] == "unreadable"


def test_a_page_with_a_table_and_raised_exponents():
    cells = "".join(f"<td><p>{entry}</p></td>\n" for entry in (0, 0, "10<sup>1</sup>", "&minus;10", 0))
    page = f"<html><style>u = 1</style><p>F<sub>sys</sub> =</p><table><tr>{cells}</tr></table>"
    found = statuses(KEYS["p1"], sections_in(page.encode(), "a", IDS)[""])
    assert (found["F_sys"], found["u"]) == ("correct", "missing")


def test_matlab_values_of_every_usual_class():
    values = VALUES["p1"] | {"F_sys": np.array([0, 0, 10, -10, 0], "i1"), "reactions": "[20 -10 -10] kN"}
    values |= {"K_sys": scipy.sparse.csc_array(values["K_sys"]), "u": values["u"] + 0j, "empty": []}
    assert_all_correct(as_mat(values | {"N": values["N"].astype(object)}), "a.mat", [""])


def test_a_pickle_is_left_alone_and_costs_only_its_part(tmp_path):
    class Marker:
        def __reduce__(self):
            return Path.touch, (tmp_path / "unpickled",)

    source = sections_in(as_npz(VALUES["p1"] | {"N": np.array([Marker()])}), "a.npz", IDS)[""]
    assert statuses(KEYS["p1"], source) == dict.fromkeys(VALUES["p1"], "correct") | {"N": "unreadable"}
    assert not list(tmp_path.iterdir())


REFUSED = {
    "unpacks": as_npz({"u": np.zeros(2_000_000)}),
    "unpacks to": as_mat({"u": np.zeros(2_000_000)}, do_compression=True),
    "-v7": b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM",
    r"\.xlsx or \.csv": as_zip({"[Content_Types].xml": "", "xl/workbook.bin": ""}),
    "plain text": as_zip({"[Content_Types].xml": "", "ppt/presentation.xml": ""}),
    "inside the archive": as_zip({"p1.txt": "u = 1"}),
    "old": b"\xd0\xcf\x11\xe0\0",
    "savez": saved(lambda file: np.save(file, [1.0])),
    "cells": b"u," + b"1," * 300_000,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_says_what_to_do_in_each_language(cause):
    with pytest.raises(AnswerFileError, match=cause) as caught:
        sections_in(REFUSED[cause], "a.csv", IDS)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.text("en") == str(error) != error.text("de")


@pytest.mark.parametrize("name", FILES)
def test_a_damaged_file_is_read_or_refused(name):
    draw, outcomes = random.Random(name), set()
    for _ in range(40):
        data = bytearray(FILES[name][: draw.choice([None, None, draw.randrange(len(FILES[name]))])])
        for at in draw.sample(range(len(data)), min(len(data), draw.choice([1, 3, 20]))):
            data[at] = draw.randrange(256)
        try:
            outcomes |= set(sections_in(bytes(data), name, IDS))
        except AnswerFileError:
            outcomes.add("refused")
    assert "refused" in outcomes


def filled_in(workbook, tasks):
    book = load_workbook(io.BytesIO(workbook))
    for sheet, task in zip(book, tasks, strict=True):
        tops = {cell.value: cell.row for cell in sheet["A"]}
        for name, value in solved(task.key).items():
            for i, row in enumerate(np.atleast_2d(value.T).T.tolist()):
                for j, entry in enumerate(row):
                    sheet.cell(tops[f"{name} ="] + i, 2 + j, entry)
    return saved(book.save)


HEADING = Heading("en", "Problem 2", "=1+1\nu = 3", "007")


@pytest.mark.parametrize("family", families())
def test_templates_are_missing_until_they_are_filled_in(family):
    renamed = KEYS["p1"].problem.changed(conventions=Conventions(names={"K_sys": "S", "u": "D"}))
    tasks = [Task(key_of(renamed), "1"), Task(key_of(grader.generate(family, 0)), "a-long-id-" * 4)]
    ids, workbook = [task.id for task in tasks], blank_workbook(HEADING, tasks)
    for data in (blank_sheets(HEADING, tasks).encode(), workbook):
        sections = sections_in(data, "answers", ids)
        assert list(sections) == ids
        assert {each for task in tasks for each in statuses(task.key, sections[task.id]).values()} == {
            "missing"
        }
    tasks = [task for task in tasks if not task.key.problem.symbols]
    sections = sections_in(filled_in(blank_workbook(HEADING, tasks), tasks), "answers.xlsx", ids)
    assert {each for task in tasks for each in statuses(task.key, sections[task.id]).values()} == {"correct"}


@pytest.mark.parametrize("title", ["Problem 2", "Problem 2: frames", "p2"])
def test_a_title_in_a_template_heads_nothing(title):
    tasks = [Task(key, id) for id, key in KEYS.items()]
    assert_all_correct(filled_in(blank_workbook(Heading("en", title), tasks), tasks), "a.xlsx")
    text = blank_sheets(Heading("en", title), tasks).replace("[p2]", TEXTS["p1"] + "[p2]") + TEXTS["p2"]
    assert_all_correct(text.encode(), "a.txt")


def test_a_name_is_no_formula():
    book = load_workbook(io.BytesIO(blank_workbook(Heading("en", "=1+1\x01"), [Task(KEYS["p1"], "p1")])))
    assert {cell.data_type for cell in book["p1"]["A"] if cell.value} == {"s"}


@pytest.mark.parametrize("name", ["prefixed.txt", "nested.json", "sheets.xlsx", "structs.mat", "entry.html"])
def test_check_chooses_the_section_or_says_that_it_cannot(tmp_path, name):
    (answers := tmp_path / name).write_bytes(FILES[name])
    assert grader.check(shutil.copy(SQUARE, tmp_path / "p1.toml"), answers).score == 1
    assert grader.check(KEYS["p2"].problem, answers, problem_id="p2").score == 1
    with pytest.raises(AnswerFileError, match="--problem"):
        grader.check(SQUARE, answers)
    arguments = ["check", str(SQUARE), str(answers), "--problem", "p1", "--fail-under", "1"]
    assert CliRunner().invoke(app, arguments).exit_code == 0


def test_a_file_for_one_problem_needs_no_choice(tmp_path):
    (answers := tmp_path / "a.mat").write_bytes(as_mat({"p7": VALUES["p1"]}))
    assert grader.check(SQUARE, answers).score == 1
    answers.write_text("# Question 1\n" + TEXTS["p1"].replace("F_sys", "# Question 2\nF_sys"))
    assert grader.check(SQUARE, answers).score == 1
