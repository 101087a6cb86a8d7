"""A server is killed in mid-load while the LMS is down."""

import time
from concurrent.futures import ThreadPoolExecutor

import httpx
from sqlalchemy import select, update

from benchmarks.servers import started
from grader.service.storage.columns import now
from grader.service.storage.tables import Attempt, Delivery
from tests.grader.service.lti.fake_lms import running_lms
from tests.grader.service.site import ADMIN_TOKEN, plan_with

STUDENTS, ROUNDS = 12, 5


def eventually(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    raise AssertionError("it never came about")


class Load:
    """Students submit side by side, each in order, and stop when the server is gone.

    Only the last sheet of a student is right, so the LMS must get the score of the very last request.
    """

    def __init__(self, site, assignment, students):
        self.sheets = {
            f"/api/assignments/{assignment.id}/students/{student.id}/problems/p1/attempts": [
                site.answers(assignment, student, u=factor) for factor in range(ROUNDS, 0, -1)
            ]
            for student in students
        }

    def send(self, pool, server, students=STUDENTS):
        """The receipts by the names of their requests, which go on arriving, and the students' futures."""
        receipts = {}
        own = list(self.sheets.items())[:students]
        return receipts, [pool.submit(self.submit, server, path, sheets, receipts) for path, sheets in own]

    def submit(self, server, path, sheets, receipts):
        with httpx.Client(base_url=server.address, timeout=60, trust_env=False) as client:
            for number, sheet in enumerate(sheets, start=1):
                name = f"{path}/{number}"
                headers = {"Authorization": f"Bearer {ADMIN_TOKEN}", "Idempotency-Key": name}
                try:
                    answer = client.post(path, json={"answers": sheet}, headers=headers)
                except httpx.TransportError:
                    return
                receipts[name] = answer.raise_for_status().json()
                assert receipts[name]["number"] == number


def stored(site):
    with site.session() as db:
        return sorted((each.request, each.number, each.score) for each in db.scalars(select(Attempt)))


def acknowledged(receipts):
    return sorted((name, each["number"], each["result"]["score"]) for name, each in receipts.items())


def test_no_acknowledged_attempt_is_lost_or_doubled_and_every_score_arrives(each_site, database, tmp_path):
    assignment, students = each_site.course(plan=plan_with("truss"), students=STUDENTS, attempts=ROUNDS)
    load = Load(each_site, assignment, students)
    with running_lms() as lms, ThreadPoolExecutor(STUDENTS) as pool:
        lms.register(each_site)
        lms.connect(each_site, assignment)
        lms.is_down = True

        with started(tmp_path, GRADER_DATABASE=database) as server:
            # One student goes ahead, so that the server has met the outage before the load begins.
            path, sheets = next(reversed(load.sheets.items()))
            load.submit(server, path, sheets[:1], {})
            eventually(lambda: lms.requests)
            before, working = load.send(pool, server)
            eventually(lambda: len(before) >= STUDENTS * ROUNDS // 3)
            server.process.kill()
            for student in working:
                student.result()
        assert len(before) < STUDENTS * ROUNDS
        assert set(acknowledged(before)) <= set(stored(each_site))
        assert lms.grades() == {}

        with each_site.session.begin() as db:  # Spares the wait for a lease that the dead server may hold.
            db.execute(update(Delivery).where(Delivery.leased > now()).values(leased=now()))
        with started(tmp_path, GRADER_DATABASE=database) as server:
            # Half of the class never comes back, so their scores can only come from before the crash.
            after, working = load.send(pool, server, STUDENTS // 2)
            for student in working:
                student.result()
            lms.is_down = False
            receipts = before | after
            assert all(receipts[name] == receipt for name, receipt in before.items())
            rows = stored(each_site)
            assert set(acknowledged(receipts)) <= set(rows)
            assert len(after) == STUDENTS // 2 * ROUNDS
            assert all(name.endswith(f"/{number}") for name, number, _ in rows)
            best = {
                f"user-{student.student}": round(10 * max(scores), 2)
                for student, path in zip(students, load.sheets, strict=True)
                if (scores := [score for name, _, score in rows if name.startswith(path)])
            }
            assert list(best.values()).count(10) >= STUDENTS // 2
            assert len(best) > STUDENTS // 2
            eventually(lambda: lms.grades() == best)
