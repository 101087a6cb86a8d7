"""Puts the service together."""

import secrets
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext
from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import Response
from fastapi.staticfiles import StaticFiles
from sqlalchemy.exc import OperationalError
from starlette.exceptions import HTTPException

from grader.errors import GraderError
from grader.service import api, lti, students, teaching
from grader.service.access import Service
from grader.service.accounts import adopt_admin_token
from grader.service.guards import Guard, log
from grader.service.refusals import Refusal, not_found
from grader.service.rendering import refused
from grader.service.settings import Settings
from grader.service.signing import Signer
from grader.service.storage.database import Database


def opened(settings: Settings) -> Service:
    """The service on its database, which is migrated first."""
    database = Database(settings.database)
    database.migrate()
    if settings.admin_token:
        with database.session.begin() as db:
            adopt_admin_token(db, settings.admin_token)
    return Service(settings, database, Signer(database.secret("signing", lambda: secrets.token_hex(32))))


def create_app(settings: Settings) -> FastAPI:
    service = opened(settings)

    @asynccontextmanager
    async def running(_: FastAPI) -> AsyncIterator[None]:
        with lti.sending_scores(service) if settings.sends_scores else nullcontext():
            yield
        service.database.engine.dispose()

    # FastAPI's own docs pages load their scripts from other hosts.
    app = FastAPI(
        title="grader", version=version("stiffness-grader"), lifespan=running, docs_url=None, redoc_url=None
    )
    app.state.service = service
    app.include_router(api.router)
    for pages in (students, teaching, lti):
        app.include_router(pages.router, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    for kind in (Refusal, GraderError, HTTPException, RequestValidationError, OperationalError):
        app.add_exception_handler(kind, _handle)
    app.add_middleware(Guard, settings=settings)
    return app


def _handle(request: Request, error: Exception) -> Response:
    return refused(request, _refusal(error))


def _refusal(error: Exception) -> Refusal:
    match error:
        case Refusal():
            return error
        case HTTPException(status_code=404):
            return not_found()
        case HTTPException():
            return Refusal(error.status_code, "input", cause=error.detail)
        case RequestValidationError():
            if any(each["loc"][0] == "path" for each in error.errors()):
                return not_found()
            causes = (
                f"{'.'.join(map(str, each['loc'][1:])) or 'body'}: {each['msg']}"
                for each in error.errors()[:5]
            )
            return Refusal(422, "input", cause=ascii("; ".join(causes))[1:-1])
        case OperationalError():
            log.error("The database does not answer: %s", error.orig)
            return Refusal(503, "database")
    return Refusal(422, "input", cause=str(error).encode(errors="replace").decode())
