import grader
from exercises.key import key_of
from grader.course.recording import part_records
from grader.course.records import Change, FileRecord, PartRecord, ProblemRecord, Resemblance, StudentRecord
from grader.course.report import ClassReport
from grader.results import CheckResult, Finding, PartResult
from tests.pages import Page


def part(status="correct", *codes, element=1, places=()):
    credit = {"correct": 1, "follow-through": 1, "wrong": 0.5}.get(status, 0)
    return PartRecord(
        stem="k_glob",
        title=f"Matrix of element {element}",
        status=status,
        credit=credit,
        weight=1,
        codes=codes,
        places=dict(places),
    )


def student(id, earned=10, *parts, name="Simulated", files=(), **more):
    named = {f"k_glob_{number}": each for number, each in enumerate(parts or [part()])}
    problem = ProblemRecord(points=10, earned=earned, parts=named, **more)
    return StudentRecord(id=id, name=name, handed_in=True, problems={"p1": problem}, files=files)


def absent(id, **problem):
    return StudentRecord(
        id=id, name="", handed_in=False, problems={"p1": ProblemRecord(points=10, **problem)}
    )


def report_of(*records, title="Week 3"):
    report = ClassReport(title, {"p1": 10})
    for record in records:
        report.add(record)
    return report


def test_headline_numbers_leave_out_the_absent():
    report = report_of(*(student(f"s{n}", earned) for n, earned in enumerate([0, 3, 10, 11])), absent("gone"))
    page = Page(report.page())
    assert page.texts("dd") == ["4 of 5", "6 of 10", "6.5", "0 to 11"]
    assert report.distribution == [1, 0, 0, 1, 0, 0, 0, 0, 0, 2]
    assert page.texts("section", id="absent") == ["Absent students gone"]
    assert page.is_self_contained


def test_like_parts_share_a_row():
    report = report_of(student("a", 8, part(), part("wrong", element=2)), student("b", 0, part("missing")))
    assert "k_glob Matrix of element … 50 % 1 0 1 1 0" in Page(report.page()).texts("tr")


def test_mistakes_count_students_and_descriptions_are_no_causes():
    twice = [part("wrong", "unit-scale")] * 2
    report = report_of(
        student("a", 5, *twice, part("wrong", "entry-slip"), part("unreadable", "ambiguous")),
        student("b", 5, part("wrong", "transposed")),
        student("c", 5, part("wrong", "transposed")),
    )
    page = Page(report.page())
    assert page.texts("details") == [
        "Rows and columns are exchanged transposed 2 students Simulated b (p1) Simulated c (p1)",
        "Off by a power of ten, as in other units unit-scale 1 student Simulated a (p1)",
    ]
    assert "No cause is known for 1 wrong answer." in page.texts("p")


def test_misread_data_are_counted_by_datum_and_located_slips_by_step():
    def wrong(code, *places):
        return part("wrong", code, places={code: places})

    report = report_of(
        student("a", 5, wrong("data-misread", "x"), wrong("data-misread", "EA"), wrong("data-misread", "EA")),
        student("b", 5, wrong("data-misread", "EA"), wrong("entry-slip", "p_loc")),
        student("c", 5, part("wrong", "entry-slip")),
    )
    page = Page(report.page())
    assert page.texts("details") == [
        "A datum is misread data-misread 2 students By datum: EA 2, x 1 Simulated a (p1: x, EA) Simulated b (p1: EA)",
        "A slip in single numbers entry-slip 1 student By step: p_loc 1 Simulated b (p1: p_loc)",
    ]
    assert "No cause is known for 1 wrong answer." in page.texts("p")


def test_a_place_is_a_datum_or_a_step_without_its_element():
    def wrong(*findings):
        told = [Finding(message="", **each) for each in findings]
        return PartResult(status="wrong", credit=0, points=1, findings=told)

    parts = {
        "K_sys": wrong({"code": "entry-slip", "step": "k_loc_2"}, {"code": "term-sign", "rank": 2}),
        "F_sys": wrong({"code": "data-misread", "datum": "Fx"}, {"code": "load-sign"}),
        "u": wrong({"code": "not-solved"}, {"code": "entry-slip"}),
        "N": wrong({"code": "term-doubled"}),
    }
    result = CheckResult(score=0, parts=parts, working={"S_1": wrong({"code": "term-doubled"})})
    records = part_records(key_of(grader.generate("truss", 1, 2)), result)
    assert [each.places for each in records.values()] == [
        {"entry-slip": ["k_loc"]},
        {"data-misread": ["Fx"]},
        {"not-solved": ["u"]},
        {"term-doubled": ["S"]},
    ]


def test_all_that_needs_a_look_is_listed():
    files = [FileRecord(file="good.txt", problems=["p1"]), FileRecord(file="a.pdf", cause="is a PDF")]
    report = report_of(student("a", files=files), absent("b", earned=7, overridden=True, reason="oral exam"))
    html = report.page(
        [FileRecord(file="x.txt", cause="names nobody")],
        [Resemblance(student="a", problem="p1", others=["b"], parts=["u", "N"])],
        [Change(student="a", problem="p1", before=0, after=10, why="a wider tolerance")],
    )
    assert {
        "a.pdf Simulated a is a PDF",
        "x.txt not known names nobody",
        "Simulated a p1 u, N b",
        "Simulated a p1 0 10 a wider tolerance",
        "b p1 blank 7 oral exam",
    } <= set(Page(html).texts("tr"))
    assert "good.txt" not in html


def test_a_class_without_submissions_has_a_report():
    assert Page(report_of(absent("a")).page()).texts("dd") == ["0 of 1"]


def test_long_lists_start_closed_and_are_complete():
    page = Page(report_of(*(absent(f"s{number}") for number in range(1000))).page())
    assert page.texts("summary") == ["1000 students"]
    assert page.texts("details")[0].split()[2:] == [f"s{number}" for number in range(1000)]


def test_users_text_stays_text():
    text = '"><b>'
    file = FileRecord(file=text, cause=text)
    record = student(
        text,
        5,
        part("wrong", text, places={text: [text]}),
        name=text,
        files=[file],
        overridden=True,
        reason=text,
    )
    record.problems = {text: record.problems["p1"]}
    report = ClassReport(text, {text: 10})
    report.add(record)
    resemblance = Resemblance(student=text, problem=text, others=[text], parts=[text])
    page = Page(
        report.page([file], [resemblance], [Change(student=text, problem=text, before=1, after=2, why=text)])
    )
    assert not page.texts("b")
    assert page.texts("h1") == page.texts("h3") == [text]
