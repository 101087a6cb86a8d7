"""A PDF's own text is read where its layout leaves no doubt, and the rest is left to a person."""

import pytest
from pypdf.annotations import FreeText, Link
from pypdf.generic import DecodedStreamObject, NameObject

from grader.errors import AnswerFileError
from tests.grader.reading.cantilever import ALL_CORRECT, LINES, SAMPLES, checked, found_in
from tests.grader.reading.documents import as_pdf, drawn, pdf_with_form, pdf_writer, saved, typeset

TYPED = "".join(drawn(line, y=700 - 12 * at) for at, line in enumerate(LINES))
PHOTO = "q {0} 0 0 {0} 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q\n"


@pytest.mark.parametrize(
    "data",
    [
        as_pdf(TYPED),
        as_pdf(*map(drawn, LINES)),
        as_pdf(PHOTO.format(100) + TYPED),
        pdf_with_form("/X Do", TYPED),
        typeset("= Homework 3\n```\n" + "\n".join(LINES) + "\n```"),
        (SAMPLES / "latex.pdf").read_bytes(),
    ],
    ids=["lines", "pages", "beside a figure", "in a form", "Typst", "LaTeX"],
)
def test_its_own_text_is_read_and_said_to_come_from_a_pdf(data):
    assert found_in(data) == ALL_CORRECT
    assert "from the text of a PDF" in checked(data).notes[0]


def test_other_files_are_not_said_to_be_pdfs():
    assert not checked((SAMPLES / "libreoffice.docx").read_bytes()).notes


def test_a_wrong_number_is_wrong():
    assert found_in(as_pdf(drawn("F_sys = [-13; 0]"))) == {"F_sys": "wrong"}


def test_indices_and_exponents_are_told_by_their_place():
    source = "#set sub(typographic: false)\n#set super(typographic: false)\n"
    assert found_in(typeset(source + r"F#sub[sys] = \[-120×10#super[-1]\; 0\]")) == {"F_sys": "correct"}


@pytest.mark.parametrize(
    "formula",
    ["$ u = [-32/1000, -0.012] $", "$u = [-32/1000, -0.012]$", "$ u = [-sqrt(0.001024), -0.012] $"],
)
def test_stacked_fractions_and_roots_are_not_guessed(formula):
    assert found_in(typeset(formula)) == {"u": "unreadable"}


@pytest.mark.parametrize(
    "data",
    [
        typeset(r"#strike[F\_sys = \[-10\; 0\]]"),
        as_pdf("50 702.5 80 0.6 re f " + drawn("F_sys = [-10; 0]")),
        as_pdf("BT /F 10 Tf 50 700 Td (F_sys = [-0.12*10) Tj 4 Ts (2) Tj 0 Ts (; 0]) Tj ET"),
    ],
    ids=["struck by a line", "struck by a box", "lifted"],
)
def test_struck_or_lifted_text_is_not_taken_as_it_stands(data):
    assert found_in(data) == {"F_sys": "unreadable"}


@pytest.mark.parametrize("value", [r"\[-0.0012×10#super[4]\; 0\]", r"10#super[2] \[-0.12\; 0\]"])
def test_a_power_of_ten_that_has_sunk_to_the_line_is_not_guessed(value):
    assert found_in(typeset(f"F#sub[sys] = {value}")) == {"F_sys": "unreadable"}


def test_fonts_that_map_millions_of_letters_are_refused():
    writer = pdf_writer(TYPED)
    (letters := DecodedStreamObject()).set_data(
        b"30 beginbfrange\n" + b"<0000> <FFFF> <0000>\n" * 30 + b"endbfrange"
    )
    writer.pages[0]["/Resources"]["/Font"]["/F"][NameObject("/ToUnicode")] = writer._add_object(letters)
    with pytest.raises(AnswerFileError, match=r"1\.5 MB"):
        checked(saved(writer.write))


def test_an_underlined_or_boxed_answer_is_read():
    source = r"#underline[F\_sys = \[-12\; 0\]] #table[reactions = \[12 48\]]"
    assert found_in(typeset(source)) == {"F_sys": "correct", "reactions": "correct"}


def test_a_shape_that_the_text_may_have_lost_is_not_marked_wrong():
    assert found_in(as_pdf(drawn("F_sys = [-12 0 1]"))) == {"F_sys": "unreadable"}


SCANS = {
    "no text": as_pdf(""),
    "only a photo": as_pdf(PHOTO.format(100)),
    "only strokes": as_pdf("0 0 m " + "1 2 3 4 5 6 c " * 300 + "S"),
    "invisible text": as_pdf("3 Tr " + TYPED),
    "invisible text in a form": pdf_with_form(TYPED + "/X Do", "3 Tr " + TYPED),
    "text under an inline photo": as_pdf(TYPED + PHOTO.format(600)),
    "text under a photo": typeset(
        "#set page(width: 10cm, height: 10cm, margin: 0cm)\nu = 1\n"
        '#place(top, image(bytes((0,)), format: (encoding: "luma8", width: 1, height: 1), width: 100%))'
    ),
}


@pytest.mark.parametrize("case", SCANS)
def test_a_scan_is_refused_even_with_a_layer_of_text(case):
    with pytest.raises(AnswerFileError, match="is a scan"):
        checked(SCANS[case])


def annotated(annotation):
    writer = pdf_writer(TYPED)
    writer.add_annotation(0, annotation)
    return saved(writer.write)


def test_a_note_on_the_page_may_correct_an_answer_but_a_link_does_not():
    with pytest.raises(AnswerFileError, match="notes or fields"):
        checked(annotated(FreeText(text="u = [1 2]", rect=(0, 0, 99, 20))))
    assert found_in(annotated(Link(rect=(0, 0, 99, 20), target_page_index=0))) == ALL_CORRECT


def encrypted(password):
    writer = pdf_writer(TYPED)
    writer.encrypt(password, "owner", algorithm="RC4-128")
    return saved(writer.write)


def test_only_a_password_for_opening_stops_the_reading():
    with pytest.raises(AnswerFileError, match="encrypted"):
        checked(encrypted("secret"))
    assert found_in(encrypted("")) == ALL_CORRECT


def test_a_pdf_that_is_cut_short_is_refused():
    with pytest.raises(AnswerFileError, match=r"damaged or incomplete \(PDF\)"):
        checked(as_pdf(TYPED)[:400])
