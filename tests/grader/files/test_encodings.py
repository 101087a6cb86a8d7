"""Text in an old encoding is read rightly, or not at all."""

import pytest

import grader
from grader.course.lms.roster import roster_in
from tests.helpers import EXAMPLES

SQUARE = EXAMPLES / "braced-square" / "problem.toml"
WORDS = [
    *((encoding, "Студент Один") for encoding in ("cp1251", "koi8-r", "cp866")),
    ("cp1253", "Φοιτητής"),
    ("gbk", "学生"),
    ("big5", "測試學生"),
    ("shift_jis", "テスト"),
    ("shift_jis", "学生一号"),
    ("euc-jp", "がくせい"),
    ("euc-kr", "학생"),
]


@pytest.mark.parametrize(("encoding", "word"), WORDS)
def test_a_roster_in_another_script_is_refused(encoding, word):
    with pytest.raises(grader.GraderError, match=r"line 3: .* save it as UTF-8"):
        roster_in(f"id,name\n1,Simulated\n2,{word}\n".encode(encoding))


@pytest.mark.parametrize("name", ["Größe", "Hämäläinen Jää", "Conceição", "Þórður", "«Éloïse»"])
def test_western_names_are_not_taken_for_another_script(name):
    assert roster_in(f"id,name\n1,{name}\n".encode("cp1252")).students[0].name == name


@pytest.mark.parametrize(("encoding", "word"), WORDS)
def test_words_around_the_answers_cost_nothing(tmp_path, encoding, word):
    text = f"{word}\nreactions = [20 -10 -10] % {word}\n{word}\nF_sys = [0 0 10 -10 0]\n"
    (path := tmp_path / "answers.txt").write_bytes(text.encode(encoding))
    parts = grader.check(SQUARE, path).parts
    assert parts["reactions"].status == parts["F_sys"].status == "correct"


@pytest.mark.parametrize(
    ("encoding", "value"),
    [("cp1251", "[20 -10 -10] кН"), ("gbk", "10×[2 -1 -1]"), ("shift_jis", "[20 −10 −10]")],
)
def test_an_answer_with_unknown_characters_names_the_encoding(tmp_path, encoding, value):
    (path := tmp_path / "answers.txt").write_bytes(f"reactions = {value}".encode(encoding))
    assert "UTF-8" in grader.check(SQUARE, path).parts["reactions"].findings[0].message
