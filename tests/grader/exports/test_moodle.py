"""The Moodle question bank, read back and marked by a reader of its own."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest

import grader
from exercises.key import checked_key
from exercises.presenting import right_choice
from exercises.registry import families
from exercises.wording import Text, catalogue
from grader.course.issued import SECRET
from grader.documents.mathematics import formula
from grader.documents.prose import prose
from grader.errors import GraderError
from grader.exports.moodle import bank, export, question
from grader.exports.moodle.parts import gap_weights, sorted_parts
from grader.exports.moodle.typesetting import typeset
from grader.files.problems import toml_text
from grader.files.writing import write_whole
from tests.grader.course.classes import Course
from tests.grader.exports.moodle_host import plain, read_bank
from tests.helpers import problem_from, run

NUMERIC = sorted(set(families()) - {"sway-frame", "model-check"})
BARS = {
    "kind": "truss",
    "units": {"force": "kN", "length": "m"},
    "section": {"EA": 1000},
    "nodes": [{"id": 1, "x": 0}, {"id": 2, "x": 4, "y": 3}, {"id": 3, "x": 4}],
    "elements": [{"id": 1, "nodes": [1, 2]}, {"id": 2, "nodes": [3, 2]}],
    "supports": [{"node": 1, "fix": ["u", "v"]}, {"node": 3, "fix": ["u", "v"]}],
    "loads": [{"node": 2, "Fx": 8}],
    "ask": ["k_glob_1", "u", "N"],
}
# By hand: the inclined bar has EA/L = 200, cos = 0.8 and sin = 0.6, and the joint's equilibrium gives N.
BY_HAND = {
    "k_glob_1": 200 * np.outer([0.8, 0.6, -0.8, -0.6], [0.8, 0.6, -0.8, -0.6]),
    "u": [0.076, -0.018],
    "N": [10, -6],
}
MASSES = {"kind": "dynamics", "M": [[2, 0], [0, 1]], "K": [[6, -2], [-2, 4]], "load": [0, 10]}


def issue_seeded(course):
    write_whole(course.folder.path / SECRET, "moodle")
    course.issue()


class Exported:
    def __init__(self, root, problems, top="", students=1, feedback="hint"):
        self.course, self.path = Course(root, f"{top}\nproblems = [{problems}]", students), root / "bank.xml"
        issue_seeded(self.course)
        self.manifest = self.course.folder.manifest()
        self.notes = "\n".join(export(self.course.folder, self.manifest, self.path, feedback))
        self.bank = read_bank(self.path)
        self.questions = {category[-1]: questions for category, questions in self.bank.items()}

    def first(self, name="p"):
        return self.course.folder.key(self.manifest.students[0], name), self.questions[name][0]


def of_file(root, tables, **options):
    (root / "own.toml").write_text(toml_text(tables), encoding="utf-8")
    return Exported(root, '{ id = "p", file = "own.toml" }', **options)


@pytest.fixture(scope="module")
def every_family(tmp_path_factory):
    levels = dict.fromkeys(families(), 2) | {
        "frame-element": 3,
        "mass-matrix": 3,
    }  # Their level 2 has symbols.
    problems = (f'{{ id = "{name}", family = "{name}", level = {level} }}' for name, level in levels.items())
    return Exported(tmp_path_factory.mktemp("moodle"), ", ".join(problems))


def three_figures(values):
    return np.reshape([float(f"{entry:.3g}") for entry in np.ravel(values)], np.shape(values))[()]


def hand_calculation(key):
    """Every written step is rounded, and the next one goes on from it."""
    values = {}
    for name, step in key.chain.steps.items():
        value = step.compute(*(values[need] for need in step.needs))
        values[name] = three_figures(value) if step.rounded else value
    return {name: three_figures(values[name]) for name in key.ask}


def shown(text):
    return plain(typeset(prose(text())))


@pytest.mark.parametrize("family", NUMERIC)
def test_a_calculation_to_three_figures_earns_full_marks(every_family, family):
    key, cloze = every_family.first(family)
    assert cloze.score(hand_calculation(key)) == 1
    assert cloze.score({}) == 0
    for name in set(key.ask) - set(cloze.parts):
        assert re.search(f"  {name.rstrip('_0123456789')} is left out", every_family.notes)


@pytest.mark.parametrize("family", NUMERIC)
def test_a_gap_takes_the_allowance_of_the_key_and_little_more(every_family, family):
    key, cloze = every_family.first(family)
    for name in cloze.parts:
        for share, fraction in ((1, 1), (-1, 1), (1.06, 0), (-1.06, 0)):
            answer = key.value(name)[0] + share * key.allowance(name).max(axis=0)
            assert {met.fraction for _, met in cloze.matches(name, answer)} == {fraction}
    for right, *wrong in (gap.alternatives for gap in cloze.gaps):
        low, high = right.interval
        assert not [
            each for each in wrong if each.feedback and each.interval[0] <= high and each.interval[1] >= low
        ]


@pytest.mark.parametrize("family", NUMERIC)
def test_a_mistake_is_among_the_causes_offered_and_none_is_a_fact(every_family, family):
    key, cloze = every_family.first(family)
    named = 0
    for mistake in key.mistakes:
        for name in cloze.parts:
            if mistake.edits:
                with np.errstate(all="ignore"):
                    answer = key.replay([name], [(mistake,)], {})[name][0, 0]
            elif (
                (model := key.variant(mistake))
                and model.shape(name)
                and model.layout(name) == key.layout(name)
            ):
                answer = model.value(name)[0]
            else:
                continue
            if not np.abs(answer).max() < 1e6 * np.abs(key.value(name)).max():
                continue
            causes = shown(mistake.explanation()), shown(Text(f"finding.{mistake.code}.title"))
            for said in {met.feedback for _, met in cloze.matches(name, three_figures(answer))} - {""}:
                assert re.search("cannot prove|may be yet another|many causes", said)
                if not said.endswith("many causes.") and not mistake.repeats:
                    assert any(cause in said for cause in causes), (name, mistake.claim)
                    named += 1
    assert named


def test_figures_are_files_and_the_markup_is_what_the_editor_keeps(every_family):
    for (cloze,) in every_family.questions.values():
        for field, html in (("questiontext", cloze.html), ("generalfeedback", cloze.solution)):
            assert re.findall(r'src="@@PLUGINFILE@@/([^"]+)"', html) == list(cloze.files[field])
            assert all(ElementTree.fromstring(svg).tag.endswith("svg") for svg in cloze.files[field].values())
            assert not re.search("<(math|svg|style|script)|class=", html)
        assert "Worked solution" in cloze.solution
    assert every_family.first("frame")[1].files["questiontext"]


def test_closed_forms_are_tex():
    assert typeset(formula("-sqrt(2)*q*L**2/12")) == (
        r"\(\displaystyle -\frac{\sqrt{\mathrm{2}}\,q\,{L}^{\mathrm{2}}}{\mathrm{12}}\)"
    )


def test_the_statement_promises_nothing_that_moodle_cannot_do(every_family):
    assert set(question._REWORDED) <= set(catalogue("en"))
    for (cloze,) in every_family.questions.values():
        assert not re.search(
            "dofs =|either way|another unit|accepted too|any sign|in words", plain(cloze.html)
        )


def test_the_instructor_learns_what_is_left_out(every_family):
    for words in (
        "Problem sway-frame is left out",
        "K_sys is left out: it is symbolic",
        "modes is left out: it depends on the free scale",
        "no follow-through",
        "order of the DOFs",
    ):
        assert words in every_family.notes
    assert "sway-frame" not in every_family.questions


def test_choices_are_marked_as_check_marks_them(tmp_path):
    exported = Exported(tmp_path, ", ".join(f'{{ id = "p{n}", family = "model-check" }}' for n in range(6)))
    for name in exported.questions:
        key, cloze = exported.first(name)
        assert cloze.score({part: right_choice(key, part)() for part in key.ask}) == 1
        for part, (gap,) in cloze.parts.items():
            for option in gap.alternatives:
                sheet = {"fault": right_choice(key, "fault")(), part: plain(option.answer)}
                status = grader.check(key.problem, sheet).parts[part].status
                assert (status == "correct") == (option.fraction == 1)
        assert all(each.feedback for each in cloze.parts["fault"][0].alternatives if not each.fraction)


def test_a_truss_solved_by_hand(tmp_path):
    _, cloze = of_file(tmp_path, BARS | {"points": {"u": 2}}).first()
    assert cloze.score(BY_HAND) == 1
    assert cloze.score({"u": BY_HAND["u"]}) == 0.5
    swapped = 200 * np.outer([0.6, 0.8, -0.6, -0.8], [0.6, 0.8, -0.6, -0.8])
    assert cloze.score(BY_HAND | {"k_glob_1": swapped}) == 1 - 0.25 / 2
    assert "Sine and cosine are exchanged" in cloze.matches("k_glob_1", swapped)[0][1].feedback
    assert {met.feedback for _, met in cloze.matches("u", [0, 0])} == {""}
    assert (
        len({max(len(each.answer.split(":")[0]) for each in gap.alternatives) for gap in cloze.parts["u"]})
        == 1
    )


def test_the_course_has_its_signs_names_and_language(tmp_path):
    top = 'language = "de"\nconventions = { y = "down", names = { u = "d" } }'
    _, cloze = of_file(tmp_path, BARS | {"ask": ["u"]}, top=top).first()
    assert cloze.score({"d": [0.076, 0.018]}) == 1
    assert "Tragen Sie" in cloze.html


def test_a_verdict_names_no_mistake(tmp_path):
    _, cloze = of_file(tmp_path, BARS, feedback="verdict").first()
    assert {each.feedback for gap in cloze.gaps for each in gap.alternatives} == {""}


def test_undetermined_entries_and_parts_without_points_are_not_asked(tmp_path):
    repeated = {"M": np.eye(3).tolist(), "K": np.diag([4, 4, 9]).tolist(), "normalise": "mass"}
    tables = {"kind": "dynamics", "ask": ["omega", "K_modal"], "points": {"omega": 0}} | repeated
    _, cloze = of_file(tmp_path, tables).first()
    assert list(cloze.parts) == ["K_modal"]
    assert [gap is not None for gap in cloze.parts["K_modal"]] == [False, False, True]


@pytest.mark.parametrize(
    ("changes", "left_out"),
    [
        ({}, {"modes", "M_modal", "F_modal"}),
        ({"normalise": "mass"}, {"modes", "F_modal"}),
        ({"normalise": "first"}, set()),
        ({"normalise": "largest"}, set()),
        ({"normalise": "largest", "M": [[1, 0], [0, 1]], "K": [[2, -1], [-1, 2]]}, {"modes", "F_modal"}),
    ],
)
def test_modes_are_asked_only_where_one_answer_is_right(changes, left_out):
    key = checked_key(problem_from(MASSES | {"ask": ["omega", "modes", "M_modal", "F_modal"]} | changes))
    assert set(sorted_parts(key)[1]) == left_out


@pytest.mark.parametrize("seed", range(5))
def test_weights_keep_the_parts_in_proportion(seed):
    random = np.random.default_rng(seed)
    counts, points = random.choice([1, 2, 3, 4, 6, 9, 16], 6), random.integers(1, 3, 6)
    weights = gap_weights(dict(enumerate(counts)), dict(enumerate(points)))
    shares = counts * list(weights.values())
    assert shares / shares.sum() == pytest.approx(points / points.sum(), rel=0.01)


def test_the_text_of_users_stays_text(tmp_path):
    text = r"{1:NUMERICAL:=5} {#1} ]]> <script>a</script> &amp; \(x\) $$y$$ @@PLUGINFILE@@ ~"
    top = 'title = "/Week 1/2 <b> ]]>\\u0007/"'
    exported = of_file(tmp_path, BARS | {"title": "{:SA:=a}\x01", "text": text}, top=top)
    assert list(exported.bank) == [("$course$", "top", "/Week 1/2 ＜b＞ ]]＞ /", "p")]
    _, cloze = exported.first()
    assert len(cloze.gaps) == 20
    assert text in plain(cloze.html)
    assert not re.search(r"<script|\\\(|\$\$", cloze.html)


def test_the_command_writes_each_variant_once_and_names_nobody(tmp_path):
    (tmp_path / "own.toml").write_text(toml_text(BARS), encoding="utf-8")
    course = Course(
        tmp_path, 'problems = [{ id = "a", family = "truss-element" }, { id = "b", file = "own.toml" }]'
    )
    course.roster.write_text("id,name\n" + "".join(f"id-{n},Simulated {n}\n" for n in range(9)), "utf-8")
    issue_seeded(course)
    done = run("export", "moodle", course.folder.path, "-o", path := tmp_path / "bank.xml")
    assert done.returncode == 0, done.stderr
    assert [len({each.html for each in questions}) for questions in read_bank(path).values()] == [9, 1]
    assert "Problem b: 1 question." in done.stdout
    assert not re.search("id-|Simulated", path.read_text(encoding="utf-8"))


def test_only_its_own_file_is_replaced_and_a_large_one_is_announced(tmp_path, monkeypatch):
    exported = of_file(tmp_path, BARS)
    folder, before = exported.course.folder, exported.path.read_bytes()
    assert "MB" not in exported.notes
    monkeypatch.setattr(bank, "USUAL_UPLOAD_BYTES", 1000)
    assert any("MB" in note for note in export(folder, exported.manifest, exported.path, "hint"))
    assert exported.path.read_bytes() == before
    for other in (exported.course.roster, folder.path):
        with pytest.raises(GraderError, match="choose another name"):
            export(folder, exported.manifest, other, "hint")


def test_nothing_is_written_if_no_gap_is_left(tmp_path):
    with pytest.raises(GraderError, match=r"(?s)no part that Moodle can take.*symbolic"):
        Exported(tmp_path, '{ id = "p", family = "sway-frame", level = 2 }')
    assert not list(tmp_path.glob("*bank*"))
