import json
import re
from datetime import timedelta

import pytest
from sqlalchemy import event
from sqlalchemy.exc import OperationalError

import grader
from grader.service.storage.columns import now
from tests.grader.service.site import ADMIN_TOKEN, plan_with
from tests.helpers import EXAMPLES, expected, run

SQUARE = EXAMPLES / "braced-square"
PROBLEM, FLAWED = ((SQUARE / name).read_text(encoding="utf-8") for name in ("problem.toml", "flawed.txt"))


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


def client_of(site):
    site.client.headers.update(bearer(ADMIN_TOKEN))
    return site.client


@pytest.fixture
def api(site):
    return client_of(site)


def work_path(assignment, student, problem="p1"):
    return f"/api/assignments/{assignment.id}/students/{student.id}/problems/{problem}"


def test_health_follows_the_database(site):
    assert site.client.get("/health").json() == {"status": "ok"}

    @event.listens_for(site.service.database.engine, "before_cursor_execute")
    def gone(*_):
        raise OperationalError(None, None, OSError("connection refused"))

    answer = site.client.get("/health")
    assert (answer.status_code, answer.json()["code"]) == (503, "database")


@pytest.mark.parametrize("options", [{}, {"feedback": "full", "language": "de"}])
def test_check_gives_the_json_of_the_command(api, options):
    flags = [f"--{name}={value}" for name, value in options.items()]
    printed = json.loads(
        run("check", SQUARE / "problem.toml", SQUARE / "flawed.txt", "--json", *flags).stdout
    )
    assert 0 < printed["score"] < 1
    assert api.post("/api/check", json={"problem": PROBLEM, "answers": FLAWED} | options).json() == printed


def test_check_takes_numbers_and_text_by_name(api):
    known = expected("braced-square")["parts"]
    answers = {"K_sys": known["K_sys"], "u": str([-entry for entry in known["u"]])}
    parts = api.post("/api/check", json={"problem": PROBLEM, "answers": answers}).json()["parts"]
    assert (parts["K_sys"]["status"], parts["u"]["status"]) == ("correct", "wrong")


def test_families_draws_and_solutions_are_those_of_the_commands(api):
    assert api.get("/api/families").json() == json.loads(run("list", "--json").stdout)
    drawn = api.post("/api/draw", json={"family": "beam", "seed": 7, "level": 2}).json()
    assert drawn["problem"] == grader.dumps(grader.generate("beam", 7, 2))
    assert "<svg" in drawn["figure"]
    assert all(f"\n{name} =" in drawn["sheet"] for name in drawn["ask"])
    solved = api.post("/api/solve", json={"problem": PROBLEM, "exact": True}).json()
    assert solved == grader.solve(SQUARE / "problem.toml", exact=True).model_dump(mode="json")


@pytest.mark.parametrize(
    ("path", "body", "cause"),
    [
        ("check", {"problem": "kind = truss", "answers": {}}, "problem: is not valid TOML"),
        ("check", {"problem": PROBLEM}, "answers: Field required"),
        ("check", {"problem": PROBLEM, "answers": [1]}, "answers"),
        ("check", {"problem": PROBLEM, "answers": {}, "feedbak": "full"}, "feedbak"),
        ("check", {"problem": PROBLEM, "answers": {}, "language": "xx"}, "there is no language 'xx'"),
        ("check", {"problem": PROBLEM, "answers": {"u": "\ud800"}}, "Unicode"),
        ("check", {"problem": PROBLEM, "answers": "u = 1\n" * 20_000}, "answers: "),
        ("draw", {"family": str(SQUARE / "problem.toml"), "seed": 1}, "there is no family"),
        ("draw", {"family": "truss", "seed": 1, "level": 9}, "has the levels"),
        ("tokens", {"label": "script", "days": 10**30}, "days"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_bad_input_is_refused_with_its_cause(api, path, body, cause):
    answer = api.post(f"/api/{path}", content=json.dumps(body), headers={"Content-Type": "application/json"})
    assert (answer.status_code, answer.json()["code"]) == (422, "input")
    assert cause in answer.json()["detail"]


@pytest.mark.parametrize(
    "value",
    ["NaN", "1e999", "9" * 400, "9" * 5000, "true", '{"a": null}', "[" * 200 + "]" * 200, "[" * 9999],
    ids=lambda value: f"{value[:5]}-{len(value)}",
)
def test_odd_json_is_no_fault(site, api, value):
    assignment, (student, _) = site.course()
    right = json.dumps(site.answers(assignment, student))[:-1]
    path, headers = f"{work_path(assignment, student)}/attempts", {"Content-Type": "application/json"}
    for name in ("u", "remark"):
        answer = api.post(path, content=f'{{"answers": {right}, "{name}": {value}}}}}', headers=headers)
        assert answer.status_code in (201, 400, 422)
    assert api.get(path).status_code == 200


def test_a_program_runs_an_assignment(each_site):
    api = client_of(each_site)
    assignment, (student, _) = each_site.course(plan=plan_with("truss", "beam"), attempts=2)
    (course,) = api.get("/api/courses").json()
    (listed,) = api.get(f"/api/courses/{course['id']}/assignments").json()
    assert (listed["id"], listed["problems"]) == (assignment.id, {"p1": 10, "p2": 10})
    roster = api.get(f"/api/courses/{course['id']}/students").json()
    assert roster[0] == {"id": student.id, "student": "001", "name": "Student 1"}

    path = work_path(assignment, student)
    variant = api.get(path).json()
    solution = api.post("/api/solve", json={"problem": variant["problem"]}).json()["parts"]
    right = {name: solution[name]["value"] for name in variant["ask"]}
    sheets = [right, each_site.answers(assignment, student, u=-1), right]
    first, second, third = (api.post(f"{path}/attempts", json={"answers": sheet}) for sheet in sheets)
    assert (first.status_code, first.json()["result"]["score"]) == (201, 1)
    assert second.json()["result"]["parts"]["u"]["status"] == "wrong"
    assert (third.status_code, third.json()["code"]) == (409, "no-attempts")
    assert api.get(f"{path}/attempts").json() == [first.json(), second.json()]
    assert api.get(path).json() == variant | {"attempts_left": 0}
    assert api.get(f"/api/assignments/{assignment.id}/grades").json() == [
        {"student": "001", "name": "Student 1", "problems": {"p1": 10, "p2": 0}, "total": 10},
        {"student": "002", "name": "Student 2", "problems": {"p1": None, "p2": None}, "total": None},
    ]


def test_a_repeated_request_counts_once(site, api):
    assignment, (student, _) = site.course(attempts=1)
    path, once = f"{work_path(assignment, student)}/attempts", {"Idempotency-Key": "first"}
    sheets = [site.answers(assignment, student, u=factor) for factor in (1, 1, 2)]
    first, again, other = (api.post(path, json={"answers": sheet}, headers=once) for sheet in sheets)
    assert (again.status_code, again.json()) == (201, first.json())
    assert (other.status_code, other.json()["code"]) == (409, "other-answers")
    assert len(api.get(path).json()) == 1


def test_an_unreadable_sheet_costs_no_attempt(site, api):
    assignment, (student, _) = site.course()
    path = f"{work_path(assignment, student)}/attempts"
    answer = api.post(path, json={"answers": site.answers(assignment, student) | {"u": "[1 + ; ]]"}})
    assert (answer.status_code, answer.json()["code"]) == (422, "handed-back")
    assert list(answer.json()["unreadable"]) == ["u"]
    assert api.get(path).json() == []


def test_the_receipt_keeps_to_the_feedback_level(site, api):
    assignment, (student, _) = site.course(feedback="verdict")
    path = f"{work_path(assignment, student)}/attempts"
    receipt = api.post(path, json={"answers": site.answers(assignment, student, u=1000)}).json()
    assert receipt["result"]["parts"]["u"]["findings"] == []
    assert api.get(path).json()[0]["result"]["parts"]["u"]["findings"][0]["code"] == "unit-scale"


@pytest.mark.parametrize(
    ("terms", "problem", "code"),
    [
        ({"is_published": False}, "p1", "unpublished"),
        ({"due": now() - timedelta(days=1)}, "p1", "overdue"),
        ({}, "p9", "not-found"),
    ],
)
def test_submissions_keep_the_terms(site, api, terms, problem, code):
    assignment, (student, _) = site.course(**terms)
    sheet = {"answers": site.answers(assignment, student)}
    assert api.post(f"{work_path(assignment, student, problem)}/attempts", json=sheet).json()["code"] == code


def test_a_token_works_until_it_is_revoked(site, api):
    made = api.post("/api/tokens", json={"label": "gradebook script", "days": 30}).json()
    own = bearer(text := made.pop("token"))
    listed = api.get("/api/tokens", headers=own)
    assert listed.json()[-1] == made
    assert text not in listed.text
    assert api.delete(f"/api/tokens/{made['id']}").status_code == 204
    refused = api.get("/api/tokens", headers=own)
    assert (refused.status_code, refused.headers["WWW-Authenticate"]) == (401, "Bearer")
    assert made not in api.get("/api/tokens").json()


def test_the_docs_page_shows_the_whole_schema(site):
    schema, text = site.client.get("/openapi.json").json(), site.client.get("/docs").text.replace("<wbr>", "")
    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            assert f"{method.upper()} {path}<" in text
            assert ("security" in operation) == path.startswith("/api/")
    assert set(re.findall(r'href="#([^"]+)"', text)) <= set(re.findall(r'id="([^"]+)"', text))
    assert "//" not in "".join(re.findall(r'(?:href|src)="([^"]*)"', text))
    models = schema["components"]["schemas"]
    assert {"status", "credit", "findings"} <= models["PartResult"]["properties"].keys()
    assert "given" not in models["PartResult"]["properties"]


def test_the_manual_lists_every_route(site):
    manual = (EXAMPLES.parent / "docs/http-api.md").read_text(encoding="utf-8")
    work = "/api/assignments/{assignment_id}/students/{enrolment_id}/problems/{problem}"
    routes = site.app.openapi()["paths"]
    served = {f"{method.upper()} {path.replace(work, 'WORK')}" for path in routes for method in routes[path]}
    assert set(re.findall(r"^\| `([A-Z]+ \S+)`", manual, re.MULTILINE)) == served
