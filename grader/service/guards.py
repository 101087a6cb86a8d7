"""What every request passes before it reaches a route: limits on size and rate, safe headers, and the log."""

import logging
import re
import time
from collections import OrderedDict

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from grader.service.access import require_session
from grader.service.refusals import Refusal
from grader.service.rendering import refused
from grader.service.settings import Rate, Settings
from grader.service.turns import Turns

log = logging.getLogger("grader")

_STUDENT = re.compile(r"/+s/+([^/]*)")
_SIGNATURE = re.compile(r"[\w-]{24,}")
_FRAMED = ("/s/", "/lti/", "/practice")
_POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'"
_MOST_BUCKETS = 100_000


class Buckets:
    """A token bucket for each sender. Each process keeps its own, since losing them does no harm."""

    def __init__(self, rate: Rate) -> None:
        self._rate = rate
        self._levels: OrderedDict[str, tuple[float, float]] = OrderedDict()

    def take(self, sender: str) -> None:
        moment = time.monotonic()
        level, then = self._levels.pop(sender, (self._rate.burst, moment))
        level = min(self._rate.burst, level + (moment - then) * self._rate.per_second)
        self._levels[sender] = level - (level >= 1), moment
        if len(self._levels) > _MOST_BUCKETS:
            self._levels.popitem(last=False)
        if level < 1:
            raise Refusal(429, "too-often")


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings
        self._addresses, self._students = Buckets(settings.address_rate), Buckets(settings.student_rate)
        self._turns = Turns(settings.head_start)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        request, path, started = Request(scope, receive), scope["path"], time.monotonic()
        answer: list[Message] = []

        async def keep(message: Message) -> None:
            answer.append(message)

        try:
            self._addresses.take(request.client.host if request.client else "")
            if student := _STUDENT.match(path):
                self._students.take(student[1][:100])
            waiting = [{"type": "http.request", "body": await self._body(request)}]

            async def replay() -> Message:
                return waiting.pop() if waiting else await receive()

            # A slow sender or reader holds no turn: the body is read before it, and the answer is sent after it.
            async with self._turns.turn():
                await self._app(scope, replay, keep)
        except ClientDisconnect:
            return
        except Exception as error:
            if not isinstance(error, Refusal):
                log.exception("%s %s failed", request.method, _loggable(path))
            answer.clear()
            await refused(request, error if isinstance(error, Refusal) else Refusal(500, "fault"))(
                scope, receive, keep
            )
        _add_headers(MutableHeaders(scope=answer[0]), path)
        for message in answer:
            await send(message)
        log.info(
            "%s %s %d %.0f ms",
            request.method,
            _loggable(path),
            answer[0]["status"],
            1000 * (time.monotonic() - started),
        )

    async def _body(self, request: Request) -> bytes:
        is_upload = request.scope["path"].startswith("/teach/")
        most = self._settings.most_instructor_bytes if is_upload else self._settings.most_bytes
        declared, body = request.headers.get("content-length", ""), bytearray()
        too_large = Refusal(413, "too-large", megabytes=f"{most / 1e6:g}")
        if declared.isdecimal() and int(declared[:20]) > most:
            raise too_large
        async for chunk in request.stream():
            if is_upload and len(body) <= self._settings.most_bytes < len(body) + len(chunk):
                await run_in_threadpool(require_session, request)  # Or anybody could fill the memory.
            body += chunk
            if len(body) > most:
                raise too_large
        return bytes(body)


def _loggable(path: str) -> str:
    """A student's token is left out, even in a mistyped link, as is every query."""
    return ascii(_SIGNATURE.sub("-", _STUDENT.sub("/s/-", path))[:200])[1:-1]


def _add_headers(headers: MutableHeaders, path: str) -> None:
    framing = "" if path.startswith(_FRAMED) else "; frame-ancestors 'none'"
    headers.setdefault("Content-Security-Policy", _POLICY + framing)
    headers.setdefault("Cache-Control", "no-cache" if path.startswith("/static/") else "no-store")
    headers["X-Content-Type-Options"] = "nosniff"
    headers["Referrer-Policy"] = "same-origin"
