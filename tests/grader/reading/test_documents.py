"""Documents, workbooks and notebooks are read as they look to their authors."""

from datetime import date

import docx
import pytest
import xlwt
from docx.enum.style import WD_STYLE_TYPE

import grader
from grader.errors import AnswerFileError
from grader.reading.sources import sections_in
from tests.grader.reading.cantilever import ALL_CORRECT, CANTILEVER, LINES, SAMPLES, checked, found_in
from tests.grader.reading.documents import (
    FORMULA,
    as_docx,
    as_notebook,
    as_ods,
    as_odt,
    as_rtf,
    as_xls,
    code_cell,
    markdown_cell,
    math,
    math_matrix,
    open_cell,
    open_row,
    open_table,
    paragraph,
    run,
    saved,
)
from tests.helpers import example

ROWS = [["K_sys", 1500, -3000], ["", -3000, 8000], ["F_sys", -12, 0], ["u [mm]", -32, -0.012]]
ROWS += [["reactions", 12, 48]]


@pytest.mark.parametrize(
    ("name", "problem", "part"),
    [
        ("unit-in-column-heading.xlsx", example("braced-square"), "u"),
        ("tc-column.xlsx", example("braced-square"), "N"),
        ("workspace-c-and-C.mat", example("distorted-quad"), "C"),
        ("factor-in-cell.xlsx", CANTILEVER, "K_sys"),
        ("wrapped.html", CANTILEVER, "K_sys"),
    ],
)
def test_a_sample_is_read_as_meant(name, problem, part):
    assert grader.check(problem, SAMPLES / name).all_parts[part].status == "correct"


@pytest.mark.parametrize(
    "name", ["notebook.ipynb", *(f"libreoffice.{kind}" for kind in ("docx", "odt", "rtf", "ods", "xls"))]
)
def test_a_right_file_from_a_real_program_is_read_whatever_it_is_called(name):
    assert found_in((SAMPLES / name).read_bytes()) == ALL_CORRECT


def test_paragraphs_and_tables_in_word():
    document = docx.Document()
    document.add_heading("Homework 3")
    document.add_paragraph("K_sys =")
    table = document.add_table(2, 2)
    for at, entry in enumerate(("1500", "−3000", "−3000", "8000")):
        table.cell(*divmod(at, 2)).text = entry
    document.add_paragraph("\n".join(LINES[1:3]))
    document.add_paragraph("reactions =\t12\t48")
    document.sections[0].footer.add_paragraph("20481234")
    assert found_in(saved(document.save)) == ALL_CORRECT


def span(style, text):
    return f'<text:span text:style-name="{style}">{text}</text:span>'


def aligned(place, text):
    return run(text, f'<w:vertAlign w:val="{place}"/>')


def with_a_style_for_exponents():
    document = docx.Document()
    style = document.styles.add_style("Exponent", WD_STYLE_TYPE.CHARACTER)
    style.font.superscript = True
    line = document.add_paragraph("F_sys = [-0.12*10")
    line.add_run("2", style)
    line.add_run("; 0]")
    return saved(document.save)


PLACED = {
    "docx by a style": with_a_style_for_exponents(),
    "docx by a shift": as_docx(paragraph("F_sys = [-0.12*10", run("2", '<w:position w:val="6"/>'), "; 0]")),
    "odt by a style": as_odt(
        f"<text:p>F_sys = [-0.12*10{span('b', '2')}; 0]</text:p>",
        styles='<style:style style:name="a"><style:text-properties style:text-position="super"/></style:style>'
        '<style:style style:name="b" style:parent-style-name="a"/>',
    ),
    "docx": as_docx(
        paragraph("F", aligned("subscript", "sys"), " = [-120×10", aligned("superscript", "-1"), "; 0]")
    ),
    "odt": as_odt(f"<text:p>F{span('lowered', 'sys')} = [-120×10{span('raised', '-1')}; 0]</text:p>"),
    "rtf": as_rtf(r"F{\sub sys} = [\u8722?120\'d710\super -1\nosupersub ; 0]"),
}


@pytest.mark.parametrize("kind", PLACED)
def test_indices_and_exponents_keep_their_meaning(kind):
    assert found_in(PLACED[kind]) == {"F_sys": "correct"}


def amid_word(piece):
    return as_docx(paragraph("F_sys = [-12", piece, "; 0]"))


def amid_opendocument(piece):
    return as_odt(f"<text:p>F_sys = [-12{piece}; 0]</text:p>")


REMOVED = {
    "deleted in Word": amid_word(f"<w:del>{run('5')}</w:del>"),
    "moved in Word": amid_word(f"<w:moveFrom>{run('5')}</w:moveFrom>"),
    "struck in Word": amid_word(run("5", "<w:strike/>")),
    "struck twice in Word": amid_word(run("5", '<w:dstrike w:val="1"/>')),
    "hidden in Word": amid_word(run("5", "<w:vanish/>")),
    "a field's code in Word": amid_word("<w:r><w:instrText>5</w:instrText></w:r>"),
    "deleted in an equation": amid_word(math("oMath", f"<w:del>{math('e', '5')}</w:del>")),
    "struck in an equation": amid_word(math("oMath", "<m:r><w:rPr><w:strike/></w:rPr><m:t>5</m:t></m:r>")),
    "crossed out in an equation": amid_word(
        math("oMath", math("borderBox", math("borderBoxPr", '<m:strikeBLTR m:val="1"/>'), math("e", "5")))
    ),
    "struck in odt": amid_opendocument(span("struck", "5")),
    "deleted in odt": amid_opendocument("<text:tracked-changes><text:p>5</text:p></text:tracked-changes>"),
    "a comment in odt": amid_opendocument("<office:annotation><text:p>5</text:p></office:annotation>"),
    "struck in RTF": as_rtf(r"F_sys = [-12\strike 5\strike0 ; 0]"),
    "deleted in RTF": as_rtf(r"F_sys = [-12{\deleted 5}; 0]"),
    "a link's address in RTF": as_rtf(r'F_sys = [{\field{\*\fldinst{HYPERLINK "5"}}{\fldrslt{ -12}}}; 0]'),
}


@pytest.mark.parametrize("case", REMOVED)
def test_what_is_removed_or_unseen_does_not_count(case):
    assert found_in(REMOVED[case]) == {"F_sys": "correct"}


@pytest.mark.parametrize("piece", [f"<w:ins>{run('5')}</w:ins>", run("5", '<w:strike w:val="0"/>')])
def test_what_is_inserted_or_restored_counts(piece):
    assert found_in(amid_word(piece)) == {"F_sys": "wrong"}


PICTURED = {
    "docx": amid_word("<w:r><w:drawing/></w:r>"),
    "a sum": amid_word(math("oMath", math("nary", math("e", "0")))),
    "a cube root": amid_word(math("oMath", math("rad", math("deg", "3"), math("e", "1")))),
    "odt": amid_opendocument("<draw:frame><draw:image/></draw:frame>"),
    "rtf": as_rtf(r"F_sys = [-12{\pict\pngblip " + "89504e47" * 100 + "}; 0]"),
    "ipynb": as_notebook(markdown_cell("F_sys = [-12 ![load](load.png); 0]")),
}


@pytest.mark.parametrize("case", PICTURED)
def test_a_picture_in_an_answer_is_not_passed_over(case):
    part = checked(PICTURED[case]).parts["F_sys"]
    assert part.status == "unreadable"
    assert "picture" in part.findings[0].message


def in_brackets(inner):
    return math("d", math("dPr", '<m:begChr m:val="["/>', '<m:endChr m:val="]"/>'), math("e", inner))


def test_equations_in_word():
    name = math("sSub", math("e", "K"), math("sub", "sys"))
    power = math("sSup", math("e", "10"), math("sup", "3"))
    fraction = math("f", math("num", "1+2"), math("den", "2"))
    root = math("rad", math("deg"), math("e", "60+4"))
    matrix = in_brackets(math_matrix([fraction, "−3"], ["−3", root]))
    assert found_in(as_docx(paragraph(math("oMath", name, "=", power, "⋅", matrix)))) == {"K_sys": "correct"}


def test_a_matrix_that_is_built_of_smaller_ones():
    columns = [math_matrix(["1500"], ["-3000"]), math_matrix(["-3000"], ["8000"])]
    equation = math("oMath", "K_sys=", in_brackets(math_matrix(columns)))
    assert found_in(as_docx(paragraph(equation))) == {"K_sys": "correct"}


def test_a_stack_without_a_bar_is_no_fraction():
    stack = math("f", math("fPr", '<m:type m:val="noBar"/>'), math("num", "12"), math("den", "48"))
    assert found_in(as_docx(math("oMath", "reactions=", in_brackets(stack)))) == {"reactions": "correct"}


def test_a_formula_and_a_table_in_opendocument():
    entries = ("<mfrac><mn>96</mn><msup><mn>2</mn><mn>3</mn></msup></mfrac>", "<msqrt><mn>2304</mn></msqrt>")
    column = "".join(f"<mtr><mtd>{entry}</mtd></mtr>" for entry in entries)
    formula = f"<mo>[</mo><mtable>{column}</mtable><mo>]</mo><annotation>96 over 2</annotation>"
    table = open_table(open_row(1500, -3000), open_row(-3000, 8000))
    body = f"<text:p>reactions = {FORMULA}</text:p><text:p>K_sys =</text:p>{table}"
    body += "<text:p>F_sys = [-12<text:s/>0]</text:p>"
    assert found_in(as_odt(body, formula)) == dict.fromkeys(("K_sys", "F_sys", "reactions"), "correct")


def test_a_table_in_rich_text():
    data = as_rtf(r"K_sys =\par\trowd 1500\cell -3000\cell\row\trowd -3000\cell 8000\cell\row")
    assert found_in(data) == {"K_sys": "correct"}


def test_rich_text_takes_its_letters_from_the_font():
    data = rb"{\rtf1{\fonttbl{\f0\fcharset0 Arial;}{\f1\fswiss\fcharset161 Arial Greek;}}\f1\'f9\f0\'f9}"
    assert sections_in(data, "a.rtf", [])[""].text == "ωù"


def test_the_numbers_of_a_list_in_word_head_the_problems():
    body = "".join(paragraph("Truss", in_list=1) + paragraph(line) for line in ("u = [1 2]", "u = [3 4]"))
    sections = sections_in(as_docx(body), "a.docx", ["p1", "p2"])
    assert {id: each.text.strip().splitlines()[-1] for id, each in sections.items()} == {
        "p1": "u = [1 2]",
        "p2": "u = [3 4]",
    }


def test_a_hidden_worksheet_does_not_count():
    draft = [["F_sys", 1, 1]]
    assert found_in(as_xls({"draft": draft, "a": ROWS, "b": draft}, hidden=["draft", "b"])) == ALL_CORRECT
    hidden = open_table(open_row(*draft[0]), style="hidden")
    assert found_in(as_ods(hidden, open_table(*(open_row(*row) for row in ROWS)), hidden)) == ALL_CORRECT


def test_the_titles_of_worksheets_part_the_problems():
    tables = [open_table(open_row("u", 1), name=name) for name in ("p2", "Problem 1")]
    for data in (as_ods(*tables), as_xls({"p2": [["u", 1]], "Problem 1": [["u", 1]]})):
        assert set(sections_in(data, "a", ["p1", "p2"])) == {"p1", "p2"}


def test_a_cell_counts_by_its_value_and_not_as_it_is_shown():
    row = open_row("u", open_cell(-0.032, shown="-0,0"), open_cell(-0.012, shown="-0,0"))
    assert found_in(as_ods(open_table(row))) == {"u": "correct"}


def test_repeated_cells_are_written_out_but_empty_ones_are_not():
    blank = open_row(open_cell("", times=16_384), times=1_048_000)
    data = as_ods(open_table(blank, open_row(open_cell("", times=3), open_cell(7, times=2), 8, times=2)))
    assert list(filter(None, sections_in(data, "a", [])[""].rows)) == [{3: "7", 4: "7", 5: "8"}] * 2


@pytest.mark.parametrize(
    "data",
    [
        as_xls({"a": [["F_sys", (date(2025, 1, 2), xlwt.easyxf(num_format_str="D-MMM")), 0]]}),
        as_ods(open_table(open_row("F_sys", '<table:table-cell office:value-type="date"/>', 0))),
    ],
    ids=["xls", "ods"],
)
def test_a_number_that_became_a_date_is_named(data):
    message = checked(data).parts["F_sys"].findings[0].message
    assert "date" in message and "B1" in message


def test_an_output_is_named_by_the_line_that_asked_for_it():
    data = as_notebook(
        code_cell("K_sys = assemble()\nK_sys", shown="array([[ 1500., -3000.],\n       [-3000.,  8000.]])"),
        code_cell("u = solve(K, F)\nprint(u)", printed="[-0.032 -0.012]\n"),
        markdown_cell("F_sys = [-12, 0]"),
        code_cell("report()", printed="reactions = [12 48]\n"),
    )
    assert found_in(data) == ALL_CORRECT


def test_the_code_of_a_notebook_is_neither_run_nor_read(tmp_path):
    code = f"open({str(tmp_path / 'ran')!r}, 'w')\nF_sys = [-12, 0]\nprint('u = [-0.032, -0.012]')"
    assert found_in(as_notebook(code_cell(code), code_cell("", printed=LINES[3]))) == {"reactions": "correct"}
    assert not list(tmp_path.iterdir())


def test_the_output_of_two_prints_is_given_to_neither():
    assert found_in(as_notebook(code_cell("print(u)\nprint(F_sys)", printed="[-12 0]\n"))) == {}


@pytest.mark.parametrize("kind", ["docx", "odt", "ods", "xls", "rtf"])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.8])
def test_a_file_that_is_cut_short_is_refused(kind, share):
    data = (SAMPLES / f"libreoffice.{kind}").read_bytes()
    with pytest.raises(AnswerFileError):
        sections_in(data[: int(share * len(data))], "a", [])
