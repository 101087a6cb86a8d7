"""Checked, stored submissions at a fixed rate on loopback: `python -m benchmarks.load`.

The load is open: a request leaves on schedule however slow the server is, and its latency counts from that moment.
"""

import argparse
import asyncio
import json
import random
import secrets
import time
from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
from sqlalchemy import func, select

from benchmarks.servers import started
from benchmarks.simulated_class import ASSIGNMENT, typed_sheet
from grader.course.assignment import Plan, read_plan
from grader.course.student import Student
from grader.service import accounts, courses, works
from grader.service.storage.database import Database
from grader.service.storage.tables import Attempt, Seat, Work

_PATIENCE = 30
_WARM_UP = 20  # Further students, whose sheets make the servers load their code before the clock starts.


class Sheet(NamedTuple):
    path: str
    body: bytes


class Outcome(NamedTuple):
    status: str
    due: float
    done: float


def prepared(database: Database, plan: Plan, students: int) -> tuple[int, str, list[list[Sheet]]]:
    """An assignment's id, a token, and a right and a flawed sheet of each student, for a variant of their own."""
    database.migrate()
    dice, sheets = random.Random(0), []
    with database.session() as db:
        course = courses.new_course(db, owner := accounts.administrator(db), "Load benchmark")
        assignment = courses.new_assignment(db, course, plan)
        assignment.is_published, assignment.secret = True, "the same variants in every run"
        token = accounts.new_token(db, owner, "api", accounts.SESSION, "load benchmark")
        roster = [Student(f"{number:06}", f"Student {number}") for number in range(students)]
        for number, student in enumerate(courses.enrol(db, course, roster)):
            problem = plan.exercises[number % len(plan.exercises)].id
            key = works.key_of_work(assignment, works.work_of(db, assignment, student, problem))
            path = f"/api/assignments/{assignment.id}/students/{student.id}/problems/{problem}/attempts"
            texts = (typed_sheet(key, dice, is_flawed) for is_flawed in (False, True))
            sheets.append([Sheet(path, json.dumps({"answers": text}).encode()) for text in texts])
    return assignment.id, token, sheets


async def _sent(port: int, token: str, sheet: Sheet, due: float) -> Outcome:
    """Plain HTTP on a new connection, since a full client would take the server's share of the cores."""
    head = (
        f"POST {sheet.path} HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n"
        f"Authorization: Bearer {token}\r\nIdempotency-Key: {secrets.token_hex(8)}\r\n"
        f"Content-Type: application/json\r\nContent-Length: {len(sheet.body)}\r\n\r\n"
    )
    try:
        async with asyncio.timeout(_PATIENCE):
            reader, writer = await asyncio.open_connection("127.0.0.1", port)
            try:
                writer.write(head.encode() + sheet.body)
                status = (await reader.read())[9:12].decode() or "no answer"
            finally:
                writer.close()
    except OSError as error:
        status = type(error).__name__
    return Outcome(status, due, time.perf_counter())


async def offered(ports: list[int], token: str, sheets: list[Sheet], rate: float) -> list[Outcome]:
    start, requests = time.perf_counter(), []
    for number, sheet in enumerate(sheets):
        due = start + number / rate
        await asyncio.sleep(due - time.perf_counter())
        requests.append(asyncio.create_task(_sent(ports[number % len(ports)], token, sheet, due)))
    return await asyncio.gather(*requests)


def _stored(database: Database, assignment_id: int) -> int:
    query = select(func.count()).select_from(Attempt).join(Work).join(Seat)
    with database.session() as db:
        return db.scalar(query.filter_by(assignment_id=assignment_id)) or 0


def measured(options: argparse.Namespace, folder: Path) -> dict[str, object]:
    url = options.database or str(folder / "grader.db")
    (folder / "assignment.toml").write_text(ASSIGNMENT, encoding="utf-8")
    plan, database = read_plan(folder / "assignment.toml"), Database(url)
    assignment_id, token, sheets = prepared(database, plan, _WARM_UP + options.students)
    dice = random.Random(0)
    load = [dice.choice(sheets[_WARM_UP:])[n % 2] for n in range(round(options.rate * options.seconds))]
    dice.shuffle(load)
    with ExitStack() as stack:
        stack.callback(database.engine.dispose)
        ports = [
            stack.enter_context(started(folder, "--workers", options.workers, GRADER_DATABASE=url)).port
            for _ in range(options.servers)
        ]
        for port in ports:
            asyncio.run(offered([port], token, [each for own in sheets[:_WARM_UP] for each in own], 20))
        before = _stored(database, assignment_id)
        outcomes = asyncio.run(offered(ports, token, load, options.rate))
        stored = _stored(database, assignment_id) - before
    statuses = Counter(outcome.status for outcome in outcomes)
    seconds = max(outcome.done for outcome in outcomes) - outcomes[0].due
    p50, p95 = np.percentile([1000 * (outcome.done - outcome.due) for outcome in outcomes], [50, 95])
    return {
        "database": database.engine.dialect.name,
        "servers × workers": f"{options.servers} × {options.workers}",
        "offered /s": f"{options.rate:g}",
        "served /s": f"{statuses.pop('201', 0) / seconds:.1f}",
        "p50 ms": round(p50),
        "p95 ms": round(p95),
        "stored": f"{stored} of {len(load)}",
        "errors": ", ".join(f"{count} × {status}" for status, count in statuses.items()) or 0,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rate", type=float, default=100, help="submissions a second")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--workers", type=int, default=2, help="processes of each server")
    parser.add_argument("--servers", type=int, default=1, help="they share the database, and take turns")
    parser.add_argument(
        "--database", metavar="URL", help="a scratch PostgreSQL; a new SQLite file if left out"
    )
    with TemporaryDirectory() as folder:
        row = measured(parser.parse_args(), Path(folder))
    for cells in (row, ["---"] * len(row), row.values()):
        print("|", " | ".join(map(str, cells)), "|")


if __name__ == "__main__":
    main()
