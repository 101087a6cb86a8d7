"""The limits on size and rate, at their default values."""

import re
from types import SimpleNamespace

import pytest
from fastapi.testclient import TestClient

from grader.service import guards
from grader.service.refusals import Refusal
from grader.service.settings import Settings
from tests.grader.service.routes import served_routes
from tests.helpers import ROOT

LIMITS = Settings()


@pytest.fixture
def clock(monkeypatch):
    """It stands still, so that all requests come in the same moment."""
    clock = SimpleNamespace(now=0, monotonic=lambda: clock.now)
    monkeypatch.setattr(guards, "time", clock)
    return clock


def test_every_route_refuses_a_large_request(site):
    for route in served_routes(site.app):
        method, path = route.split()
        most = LIMITS.most_instructor_bytes if path.startswith("/teach/") else LIMITS.most_bytes
        for size in (most, most + 1):
            answer = site.client.request(
                method, path, headers={"Content-Length": str(size)}, follow_redirects=False
            )
            assert (answer.status_code == 413) == (size > most), route


def test_a_request_that_declares_no_size_is_measured(site):
    for extra, status in ((0, 401), (1, 413)):
        body = iter([b"{}", b" " * (LIMITS.most_bytes - 2 + extra)])
        assert site.client.post("/api/check", content=body).status_code == status


def test_only_an_instructor_s_large_upload_is_read_to_its_end(site):
    signed_in, csrf = site.signed_in()
    for size, statuses in ((100, (404, 404)), (LIMITS.most_bytes, (401, 404))):
        # No route is there, so only the guard can ask for a session.
        upload = {"url": "/teach/nowhere", "data": {"csrf": csrf}, "files": {"file": b" " * size}}
        assert tuple(client.post(**upload).status_code for client in (site.client, signed_in)) == statuses


def test_one_student_s_flood_stops_nobody_else(site, clock):
    _, students = site.course()
    flooded, other = (f"{site.service.student_path(student)}/no/such/page/here" for student in students)
    with site.client as client:
        assert {client.get(flooded).status_code for _ in range(LIMITS.student_rate.burst)} == {404}
        refused = client.get(flooded)
        assert (refused.status_code, refused.headers["Retry-After"]) == (429, "2")
        assert client.get(other).status_code == 404
        clock.now += 2
        assert client.get(flooded).status_code == 404


def test_a_hall_of_500_fits_behind_one_address(site, clock, monkeypatch):
    """One visit is made, and the other 499 are counted."""
    taken, take = [], guards.Buckets.take
    monkeypatch.setattr(guards.Buckets, "take", lambda *call: (taken.append(call), take(*call)))
    assignment, (student, _) = site.course()
    home = site.service.student_path(student)
    problem, files = f"{home}/{assignment.id}/p1", set()
    for path in (home, f"{home}/{assignment.id}", problem):
        files |= set(re.findall(r'"(/static/[^"]+)"', site.client.get(path).raise_for_status().text))
    for path in files:
        site.client.get(path).raise_for_status()
    sheet = {"sheet": "\n".join(map(" = ".join, site.answers(assignment, student).items()))}
    site.client.post(f"{problem}/draft", data=sheet).raise_for_status()
    assert "attempt=1" in str(site.client.post(problem, data=sheet | {"action": "submit"}).url)

    visit = [(buckets, sender) for buckets, sender in taken if sender == "testclient"]
    for buckets, sender in visit * 499:
        take(buckets, sender)
    assert site.client.get("/health").status_code == 200
    with pytest.raises(Refusal):
        for _ in range(LIMITS.address_rate.burst):
            take(*visit[0])
    assert site.client.get("/health").status_code == 429
    assert TestClient(site.app, client=("192.0.2.1", 1)).get("/health").status_code == 200


def test_the_manual_states_the_limits():
    manual = (ROOT / "docs/operations.md").read_text(encoding="utf-8")
    for size in (LIMITS.most_bytes, LIMITS.most_instructor_bytes):
        assert f"| {size // 10**6} MB |" in manual
    for rate in (LIMITS.address_rate, LIMITS.student_rate):
        assert f"| {rate.burst} at once, then {rate.per_second:g} a second |" in manual
