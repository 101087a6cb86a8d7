"""The PDFs say what they should, keep users' text as text, and stay on the page."""

import re
import tomllib
from io import BytesIO

import numpy as np
import pytest
from pypdf import PdfReader

import grader
from exercises.key import key_of
from exercises.registry import families
from exercises.screening.families import screened
from exercises.wording import Text, languages
from grader.documents.answer_sheet import part_units
from grader.documents.contents import Heading, MarkedTask, Task
from grader.documents.mathematics import formula
from grader.documents.matrices import matrix_of
from grader.documents.numbers import printed
from grader.documents.pdf import combined_pdf, feedback_pdf, sheet_pdf, solution_pdf
from grader.documents.prose import prose
from grader.documents.worked import worked_solution
from grader.results import PartSolution
from tests.helpers import EXAMPLES, example, expected, own_key, problem_from, run, tables_of

HEADING = Heading("en", "Homework 1", "Simulated student", "007")
SQUARE = example("braced-square")


def pages(pdf):
    return PdfReader(BytesIO(pdf), strict=True).pages


def text_of(pdf):
    """Without spaces, which a PDF does not keep reliably."""
    return squeezed("".join(page.extract_text() for page in pages(pdf)))


def squeezed(text):
    return "".join(text.split())


def spelt(node):
    """A tree in one line, with its structure in brackets."""
    if isinstance(node, str):
        return node.strip("\u2009")
    kind, *items = node
    if kind == "matrix":
        return "matrix(" + ";".join(",".join(map(spelt, row)) for row in items[0]) + ")"
    if kind in ("row", "formula", "operator"):
        return "".join(map(spelt, items))
    return f"<{items[0]}>" if kind == "variable" else f"{kind}({','.join(map(spelt, items))})"


def tasks_of(*problems):
    return [Task(key_of(problem), f"p{number}", 12) for number, problem in enumerate(problems, start=1)]


def marked(answers, feedback):
    result = grader.check(SQUARE, answers, feedback)
    return MarkedTask("p1", "Truss", 12, 12 * result.score, result)


def cantilever(elements):
    nodes = [{"id": str(n), "x": n} for n in range(elements + 1)]
    members = [{"id": str(n + 1), "nodes": [str(n), str(n + 1)], "EI": 12345} for n in range(elements)]
    supports, loads = [{"node": "0", "fix": ["v", "phi"]}], [{"node": str(elements), "Fy": -7}]
    return problem_from(
        {"kind": "beam", "nodes": nodes, "elements": members, "supports": supports, "loads": loads}
    )


@pytest.mark.parametrize("family", families().values(), ids=lambda family: family.name)
def test_every_family_has_a_sheet_and_a_solution(family):
    (task,) = tasks = tasks_of(screened(family, 1, family.levels[0]).problem)
    language = languages()[len(family.name) % len(languages())]
    for document in (sheet_pdf, solution_pdf):
        text = text_of(document(Heading(language, student_id="007"), tasks))
        assert [name for name in task.key.ask if name not in text] == []
        assert "007" in text
        assert "\0" not in text, "a glyph is missing"


def test_a_rotation_matrix_has_no_unit():
    key = key_of(screened(families()["frame-element"], 1, 1).problem)
    assert (part_units(key, "T_1"), part_units(key, "k_loc_1")) == ("", "kN, kN/m, kN·m")


def test_the_solution_holds_the_answer_and_the_sheet_does_not():
    forces = [printed(abs(force)) for force in expected("braced-square")["parts"]["N"][-2:]]
    sheet, solution = (text_of(document(HEADING, tasks_of(SQUARE))) for document in (sheet_pdf, solution_pdf))
    assert [force for force in forces if force in solution] == forces
    assert [force for force in forces if force in sheet] == []


def test_only_an_assignment_speaks_of_templates_and_scales_the_points():
    problem = SQUARE.changed(ask=("u", "N"), points={"u": 3})
    assigned = text_of(sheet_pdf(HEADING, tasks_of(problem)))
    alone = text_of(sheet_pdf(Heading("en"), [Task(key_of(problem))]))
    assert "answers.xlsx" in assigned
    assert re.search(r"12points.*uDisplacements\D*9NAxial\D*3", assigned)
    assert "answers.xlsx" not in alone
    assert re.search(r"4points.*uDisplacements\D*3NAxial\D*1", alone)


@pytest.mark.parametrize("name", ['#read("x")', "<b>", "=1+1", "$x$ *a* _b_", "../x", "@a \\ // ]"])
def test_users_text_stays_text(name):
    heading = Heading("en", f"T{name}", f"N{name}", f"I{name}")
    tasks = tasks_of(problem_from(tables_of("braced-square") | {"title": f"P{name}", "text": f"X{name}"}))
    for pdf in (
        sheet_pdf(heading, tasks),
        feedback_pdf(heading, [MarkedTask("p1", f"P{name}", 1, 0, None, [f"X{name}"])]),
    ):
        text = text_of(pdf)
        assert [mark for mark in "TNIPX" if squeezed(mark + name) not in text] == []


@pytest.mark.parametrize("name", ["李 😀", "طالب", "a\0\x1b\nb", "\udc80", "x" * 500])
def test_any_name_can_be_printed(name):
    assert "007" in text_of(sheet_pdf(Heading("en", "", name, "007"), tasks_of(SQUARE)))


def test_the_same_input_gives_the_same_bytes_in_another_process(tmp_path):
    path = EXAMPLES / "braced-square/problem.toml"
    for command, document in (("show", sheet_pdf), ("solve", solution_pdf)):
        assert run(command, path, "--pdf", tmp_path / "a.pdf").returncode == 0
        assert (tmp_path / "a.pdf").read_bytes() == document(Heading("en"), [Task(key_of(SQUARE))])


def test_new_writes_a_sheet_but_not_under_another_suffix(tmp_path):
    assert run("new", "beam", "--seed", 1, "--pdf", "a.pdf", cwd=tmp_path).returncode == 0
    assert "Handin" in text_of((tmp_path / "a.pdf").read_bytes())
    refused = run("new", "beam", "--pdf", "a.toml", cwd=tmp_path)
    assert (refused.returncode, "must end in .pdf" in refused.stderr) == (2, True)


def test_feedback_shows_the_key_only_at_the_full_level():
    answers = own_key(SQUARE)
    secret, answers["u"][3] = printed(-1e9 * answers["u"][3]), 98765e-9
    hint, full, verdict = (
        text_of(feedback_pdf(HEADING, [marked(answers, level)])).replace(".", "")
        for level in ("hint", "full", "verdict")
    )
    assert ("98765" in hint, "98765" in verdict) == (True, False)
    assert (secret in full, secret in hint, secret in verdict) == (True, False, False)
    assert squeezed(Text("document.yours")()) in hint


def test_feedback_adds_up_the_problems():
    tasks = [marked(own_key(SQUARE), "hint"), MarkedTask("p2", "Beam", 4, 0, None, ["Nothing came."])]
    text = text_of(feedback_pdf(HEADING, tasks))
    assert "75%(12of16points)" in text
    assert "0of4Nothingcame." in text


@pytest.mark.parametrize("elements", [10, 22])
def test_large_matrices_stay_on_the_page(elements):
    pdf = solution_pdf(HEADING, tasks_of(cantilever(elements)))
    places = []
    for page in pages(pdf):
        page.extract_text(visitor_text=lambda text, cm, tm, *_: places.append(cm[4] + tm[4] * cm[0]))
    assert max(places) < 190 / 25.4 * 72
    assert ("Abridged" in text_of(pdf)) == (elements == 22)


def test_an_abridged_answer_keeps_its_wrong_entry():
    labels = PartSolution(value=None, title="", rows=[f"u_{n}" for n in range(100)])
    matrix = matrix_of(np.arange(100.0), labels, "en", wrong=[[51, 1]])
    assert [matrix.cells[i][j] for i, j in matrix.marked] == ["50"]
    assert len(matrix.cells) < 30


def test_a_beam_element_in_symbols_reads_as_in_a_textbook():
    tables = tomllib.loads("""
        kind = "beam-element"
        symbols = ["EI", "L"]
        nodes = [{ id = "1", x = 0 }, { id = "2", x = "L" }]
        elements = [{ id = "1", nodes = ["1", "2"], EI = "EI" }]
    """)
    (matrix,) = worked_solution(key_of(problem_from(tables)), "en").steps[0].values
    assert spelt(matrix.factor) == "fraction(<EI>,power(<L>,3))"
    assert list(map(spelt, matrix.cells[1])) == ["6<L>", "4power(<L>,2)", "−6<L>", "2power(<L>,2)"]


def test_decimals_stand_alone_where_there_is_no_closed_form():
    tables = tables_of("braced-square")
    for node, shift in zip(tables["nodes"], (0.13, 0.29, 0.47, 0.71), strict=False):
        node["x"] += shift
        node["y"] += shift**2
    with pytest.raises(grader.NoClosedFormError):
        grader.solve(problem_from(tables), exact=True)
    assert {len(step.values) for step in worked_solution(key_of(problem_from(tables)), "en").steps} == {1}


@pytest.mark.parametrize(
    ("closed_form", "tree"),
    [
        ("-3*sqrt(2)/4", "−fraction(3root(2),4)"),
        ("a - (b - c)/(2*L**2)", "<a>−fraction(<b>−<c>,2power(<L>,2))"),
        ("-(r - 1)*(s + 1)", "−brackets(<r>−1)brackets(<s>+1)"),
        ("a - (b + c)", "<a>−brackets(<b>+<c>)"),
        ("(rho_1/2)**(3/2)", "power(brackets(fraction(index(<ρ>,1),2)),fraction(3,2))"),
        ("…", "…"),
    ],
)
def test_closed_forms(closed_form, tree):
    assert spelt(formula(closed_form)) == tree


@pytest.mark.parametrize(
    ("phrase", "tree"),
    [
        ("phi_B, u'_2", "<φ>sub(B), <u′>sub(2)"),
        ("k_glob = Tᵀ · K_sys", "<k>sub(glob) = <T>sup(T) · typed(K_sys)"),
        ("Fy = -2.1e-8 N/m", "<F>sub(y) = −2.1·10sup(−8) N/m"),
        ("A bar's end at node B, a mid-side node", "A bar's end at node B, a mid-side node"),
        ("as in: dofs = [v_2, u_2]", "as in: typed(dofs = [v_2, u_2])"),
        ("[1 −1; 0 (1 − ν)/2]", "matrix(1,−1;0,(1 − <ν>)/2)"),
    ],
)
def test_mathematics_in_phrases(phrase, tree):
    assert spelt(prose(phrase, typed=["K_sys"], upright=["B"])) == tree


def test_each_student_starts_on_a_fresh_leaf(tmp_path):
    paths = []
    for number, count in enumerate((1, 2, 3)):
        paths.append(tmp_path / f"{number}.pdf")
        paths[-1].write_bytes(
            sheet_pdf(Heading("en", "", f"Simulated {number}"), tasks_of(*[SQUARE] * count))
        )
    singles = [[page.extract_text() for page in pages(path.read_bytes())] for path in paths]
    assert list(map(len, singles)) == [1, 2, 3]
    together = [page.extract_text() for page in pages(combined_pdf(paths))]
    assert together == [*singles[0], "", *singles[1], *singles[2], ""]
    assert len(combined_pdf(paths * 10)) < 1.2 * len(combined_pdf(paths))


def test_a_damaged_sheet_is_named(tmp_path):
    (tmp_path / "cut.pdf").write_bytes(sheet_pdf(HEADING, tasks_of(SQUARE))[:5000])
    with pytest.raises(grader.GraderError, match=r"cut\.pdf: is no complete PDF"):
        combined_pdf([tmp_path / "cut.pdf"])
