"""Scores reach the LMS, whatever happens on the way."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from threading import Event

import pytest
from fastapi import HTTPException
from sqlalchemy import select, update

from grader.service import attempts, gradebook
from grader.service.lti import deliveries, sending_scores
from grader.service.lti.grade_service import GradeService
from grader.service.lti.protocol import web_client
from grader.service.lti.sender import send_next
from grader.service.storage.columns import now
from grader.service.storage.tables import Delivery, Platform, Seat
from tests.grader.service.lti.fake_lms import running_lms
from tests.grader.service.site import plan_with

both_kinds = pytest.mark.parametrize("lms", ["canvas", "moodle"], indirect=True)


class Queue:
    """A course in an LMS, whose scores are sent one at a time."""

    def __init__(self, site, lms, students=1):
        self.site, self.lms = site, lms
        self.assignment, self.students = site.course(plan=plan_with("truss-element"), students=students)
        lms.register(site)
        lms.connect(site, self.assignment)

    def give(self, points, student=0):
        with self.site.working(self.assignment, self.students[student]) as (db, assignment, work):
            gradebook.set_override(db, assignment, work, points, "")

    def submit(self):
        answers = self.site.answers(self.assignment, self.students[0])
        with self.site.working(self.assignment, self.students[0]) as (db, assignment, work):
            attempts.submit(db, assignment, work, answers, "request", "en")

    def drain(self):
        with web_client(5) as client:
            grades = GradeService(self.site.service, client)
            while send_next(self.site.service, grades, self.lms.platform.id):
                pass
        return self.row()

    def row(self):
        with self.site.session() as db:
            return db.scalars(select(Delivery).order_by(Delivery.id)).first()

    def change(self, table, **values):
        with self.site.session.begin() as db:
            db.execute(update(table).values(**values))


@pytest.fixture
def later(monkeypatch):
    """Puts the sender's clock so many seconds ahead."""
    return lambda seconds: monkeypatch.setattr(deliveries, "now", lambda: now() + timedelta(seconds=seconds))


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def failing(status, message="no", **headers):
    def fail(score):
        raise HTTPException(status, message, headers)

    return fail


@both_kinds
def test_an_attempt_an_override_and_a_cleared_grade(site, lms, later):
    queue = Queue(site, lms, students=2)
    queue.submit()
    queue.give(3, student=1)
    assert queue.drain().state == "sent"
    assert lms.grades() == {"user-001": 10, "user-002": 3}
    assert lms.requests == ["token", "scores", "scores"]
    queue.give(4)
    queue.give(None, student=1)
    later(1)
    queue.drain()
    assert lms.grades() == {"user-001": 4, "user-002": None}
    is_new = [
        each["https://canvas.instructure.com/lti/submission"]["new_submission"] for each in lms.accepted
    ]
    assert is_new == [True, False, False, False]
    assert lms.accepted[0]["scoreMaximum"] == 10


def test_timestamps_are_a_second_apart(site, lms, monkeypatch):
    queue, start = Queue(site, lms), now() + timedelta(seconds=30)
    for step in range(6):
        monkeypatch.setattr(deliveries, "now", lambda step=step: start + timedelta(seconds=0.4 * step))
        queue.give(step)
        queue.drain()
    assert [(datetime.fromisoformat(each["timestamp"]) - start).total_seconds() for each in lms.accepted] == (
        pytest.approx([0, 1.2], abs=0.01)
    )


@both_kinds
def test_a_later_timestamp_in_the_lms_is_overtaken(site, lms, later):
    queue = Queue(site, lms)
    lms.scores[1, "user-001"] = {"timestamp": (now() + timedelta(seconds=100)).isoformat()}
    queue.give(5)
    assert queue.drain().state == "pending"
    later(102)
    assert (queue.drain().state, lms.grades()) == ("sent", {"user-001": 5})


def test_a_score_queued_during_a_send_follows(each_site, lms, later):
    queue = Queue(each_site, lms)
    queue.submit()
    lms.before_score = lambda score: queue.give(2)
    queue.drain()
    later(1)
    assert (queue.drain().state, lms.grades()) == ("sent", {"user-001": 2})
    assert lms.accepted[1]["https://canvas.instructure.com/lti/submission"] == {"new_submission": False}


def test_the_lease_of_a_dead_server_runs_out(each_site, lms, later):
    queue = Queue(each_site, lms)
    queue.give(5)
    with each_site.session.begin() as db:
        abandoned = deliveries.claim(db, lms.platform.id)
    later(5)
    assert (queue.drain().state, lms.requests) == ("pending", [])
    later(31)
    assert (queue.drain().state, lms.grades()) == ("sent", {"user-001": 5})
    with each_site.session.begin() as db:
        deliveries.settle(db, abandoned, deliveries.Outcome("refused", "too late to say so"))
    assert queue.row().state == "sent"


def test_several_servers_send_each_score_once(each_site, lms):
    queue = Queue(each_site, lms, students=12)
    for student in range(12):
        queue.give(student / 2, student)
    with ThreadPoolExecutor(4) as servers:
        list(servers.map(lambda _: queue.drain(), range(4)))
    assert sorted(each["scoreGiven"] for each in lms.accepted) == [student / 2 for student in range(12)]


@pytest.mark.parametrize(
    ("status", "message", "state"),
    [
        (500, "fault", "pending"),
        (429, "slow down", "pending"),
        (403, "Rate Limit Exceeded", "pending"),
        (400, 'Incorrect score {"timestamp": 1}', "refused"),
        (401, "concluded", "refused"),
        (404, "no such line item", "refused"),
        (422, "unpublished", "refused"),
    ],
)
def test_what_an_answer_means(site, lms, status, message, state):
    queue = Queue(site, lms)
    queue.give(5)
    lms.before_score = failing(status, message)
    row = queue.drain()
    assert (row.state, row.leased) == (state, None)
    assert str(status) in row.error and message[:12] in row.error
    assert lms.requests[:4] == ["token", "scores"] * 2 if status == 401 else lms.requests.count("token") == 1


def test_waits_grow_up_to_a_cap(site, lms, later):
    queue, waits, lms.is_down = Queue(site, lms), [], True
    queue.give(5)
    for step in range(11):
        later(400 * step)
        row = queue.drain()
        waits.append((row.next_try - row.stamp).total_seconds())
    assert all(
        wait >= least for wait, least in zip(waits, [1, 2, 4, 8, 16, 32, 64, 128, 256, 300, 300], strict=True)
    )
    assert waits[-1] < 400
    lms.is_down = False
    later(5000)
    assert (queue.drain().error, lms.grades()) == ("", {"user-001": 5})


def test_a_revoked_token_is_renewed(site, lms):
    queue = Queue(site, lms, students=2)
    queue.give(1)
    queue.give(2, student=1)
    lms.before_score = lambda score: lms.tokens.clear()
    queue.drain()
    assert lms.requests == ["token", "scores", "scores", "token", "scores"]
    assert lms.grades() == {"user-001": 1, "user-002": 2}


@both_kinds
def test_scores_wait_for_a_registration_to_be_mended(site, lms, later):
    queue = Queue(site, lms)
    queue.give(5)
    queue.change(Platform, token_audience="another")
    assert "invalid_client" in queue.drain().error
    queue.change(Platform, token_audience="")
    later(100)
    assert queue.drain().state == "sent"


def test_an_lms_that_is_gone_and_a_column_without_an_address(site, later):
    with running_lms() as lms:
        queue = Queue(site, lms)
    queue.give(5)
    assert "does not answer" in queue.drain().error
    queue.change(Seat, line_item="no address")
    later(100)
    assert queue.drain().state == "refused"


def test_a_token_that_the_lms_repeats_is_not_kept(site, lms, caplog):
    queue = Queue(site, lms)
    queue.give(5)
    lms.before_score = lambda score: failing(403, f"{min(lms.tokens)} may not")(score)
    caplog.set_level("DEBUG")
    assert "may not" in (error := queue.drain().error)
    assert min(lms.tokens) not in error + caplog.text


def test_an_lms_that_hangs_holds_up_no_other(each_site, lms):
    with running_lms("moodle") as hanging:
        stuck, healthy, release = Queue(each_site, hanging), Queue(each_site, lms), Event()
        hanging.before_score = lambda score: release.wait(30)
        stuck.give(1)
        with sending_scores(each_site.service):
            eventually(lambda: "scores" in hanging.requests)
            healthy.give(2)
            eventually(lambda: lms.grades() == {"user-001": 2})
            assert (stuck.row().tries, hanging.grades()) == (0, {})
            release.set()
            eventually(lambda: stuck.row().state == "sent")
