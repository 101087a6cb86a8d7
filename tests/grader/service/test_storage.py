"""Attempts, scores and migrations, on SQLite and on PostgreSQL."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import func, select

import grader
from grader.service import attempts, courses, gradebook, works
from grader.service.refusals import Refusal
from grader.service.storage.columns import now
from grader.service.storage.database import Database
from grader.service.storage.tables import Attempt, Base, Delivery, Instructor, Work
from tests.grader.service.site import plan_with


def submit(site, assignment, student, answers, request, problem="p1"):
    with site.working(assignment, student, problem) as (db, assignment, work):
        try:
            return attempts.submit(db, assignment, work, answers, request, "en")
        except Refusal as refusal:
            return refusal.cause


def at_once(count, call):
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(call, range(count)))


def count(site, table):
    with site.session() as db:
        return db.scalar(select(func.count()).select_from(table))


def totals(site, assignment):
    with site.session() as db:
        return [record.total for record in gradebook.records_of(db, db.merge(assignment))]


def link_to_lms(site, assignment, student):
    with site.working(assignment, student) as (db, _, work):
        work.seat.line_item = "http://127.0.0.1:9/items/1"
        db.commit()


def test_servers_that_start_together_migrate_once_to_the_tables_of_the_code(database):
    def start(_):
        store = Database(database)
        store.migrate()
        with store.engine.connect() as connection:
            found = compare_metadata(MigrationContext.configure(connection), Base.metadata)
            admins = connection.scalar(select(func.count()).select_from(Instructor))
        store.engine.dispose()
        return found, admins

    assert at_once(3, start) == [([], 1)] * 3


def test_a_database_of_a_later_version_is_refused(each_site):
    with each_site.service.database.engine.begin() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(grader.GraderError, match="later version"):
        each_site.service.database.migrate()


def test_simultaneous_submissions_keep_to_the_limit(each_site):
    assignment, (student, _) = each_site.course(attempts=3)
    receipts = at_once(8, lambda n: submit(each_site, assignment, student, {"u": [1, n]}, str(n)))
    assert sorted(each.attempt.number for each in receipts if each != "no-attempts") == [1, 2, 3]
    assert (count(each_site, Attempt), count(each_site, Work)) == (3, 1)


def test_a_repeated_request_counts_once(each_site):
    assignment, (student, _) = each_site.course(attempts=1)
    answers = each_site.answers(assignment, student)
    receipts = at_once(6, lambda _: submit(each_site, assignment, student, answers, "same"))
    assert {(each.attempt.number, each.attempt.score) for each in receipts} == {(1, 1)}
    assert submit(each_site, assignment, student, {"u": "1"}, "same") == "other-answers"


def test_an_unreadable_or_empty_sheet_costs_no_attempt(each_site):
    assignment, (student, _) = each_site.course(attempts=1)
    answers = each_site.answers(assignment, student)
    assert list(submit(each_site, assignment, student, answers | {"u": "[1 +\0"}, "a").unreadable) == ["u"]
    assert submit(each_site, assignment, student, {"u": ""}, "b").attempt is None
    assert submit(each_site, assignment, student, answers | {"note": "\0\ud800"}, "c\0").attempt.score == 1


def test_the_score_for_the_lms_holds_simultaneous_attempts_at_all_problems(each_site):
    assignment, (student, _) = each_site.course(plan=plan_with("truss", "modal", "quadrature"))
    link_to_lms(each_site, assignment, student)
    sheets = [each_site.answers(assignment, student, f"p{n + 1}") for n in range(3)]
    at_once(3, lambda n: submit(each_site, assignment, student, sheets[n], "a", f"p{n + 1}"))
    with each_site.session() as db:
        delivery = db.scalars(select(Delivery)).one()
    assert (delivery.points, delivery.out_of, delivery.state) == (30, 30, "pending")


def test_no_attempt_is_stored_without_its_score(each_site, monkeypatch):
    assignment, (student, _) = each_site.course()
    monkeypatch.setattr(attempts, "queue_score", lambda db, *_, **__: db.flush() or 1 / 0)
    with pytest.raises(ZeroDivisionError):
        submit(each_site, assignment, student, {"u": "[1 2]"}, "a")
    assert count(each_site, Attempt) == 0


def test_an_extension_keeps_a_problem_open_and_its_solution_back(each_site):
    assignment, students = each_site.course(due=now() - timedelta(hours=1))
    with each_site.working(assignment, students[0]) as (db, _, work):
        work.seat.due = now() + timedelta(days=1)
        db.commit()
        assert not works.terms_of(assignment, work.seat, 0).shows_solution
    first, second = (submit(each_site, assignment, each, {"u": "[1 2]"}, "a") for each in students)
    assert (first.attempt.number, second) == (1, "overdue")


def test_the_best_attempt_counts_and_overrides_survive_a_regrade(each_site):
    assignment, students = each_site.course(students=3)
    for student in students[:2]:
        submit(each_site, assignment, student, each_site.answers(assignment, student, N=1.08), "a")
        submit(each_site, assignment, student, {"u": "[1 2]"}, "b")
    assert 5 < totals(each_site, assignment)[0] < 10
    with each_site.working(assignment, students[1]) as (db, own, work):
        gradebook.set_override(db, own, work, 2.5, "copied")
        plan = courses.plan_of(own)
        plan.exercises[0].rules = plan.exercises[0].rules.changed(tolerance=0.1)
        courses.change_plan(db, own, plan)
        db.commit()
        assert [(change.student, change.after) for change in gradebook.regrade(db, own)] == [("001", 10)]
        with pytest.raises(grader.GraderError, match="`family` was truss"):
            courses.change_plan(db, own, plan_with("beam"))
    assert totals(each_site, own) == [10, 2.5, None]
