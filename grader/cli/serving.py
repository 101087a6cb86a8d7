"""The commands that start the service and sign in to it."""

import os
import re
import sys
from importlib.util import find_spec
from typing import Annotated

import typer

from grader.errors import GraderError

_NEEDED = ("alembic", "cryptography", "fastapi", "httpx", "jwt", "python_multipart", "sqlalchemy", "uvicorn")
_SHORTEST_TOKEN = 20
DatabaseUrl = Annotated[
    str, typer.Option(metavar="URL", envvar="GRADER_DATABASE", help="An SQLite file, or a PostgreSQL URL.")
]
PublicUrl = Annotated[
    str | None,
    typer.Option(envvar="GRADER_URL", help="The public address, such as https://grader.example.edu."),
]


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free one.")] = 8000,
    database: DatabaseUrl = "grader.db",
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    url: PublicUrl = None,
    workers: Annotated[int, typer.Option(min=1, max=64, help="Processes; one for each core is best.")] = 1,
    proxy: Annotated[
        str, typer.Option(help="The proxies whose X-Forwarded headers are believed.")
    ] = "127.0.0.1",
) -> None:
    """Start the web service."""
    _require_extra()
    from grader.service.accounts import SIGN_IN, administrator, sign_in_path
    from grader.service.app import opened
    from grader.service.running import listening, run
    from grader.service.settings import Settings

    token = os.environ.get("GRADER_ADMIN_TOKEN", "").strip() or None
    settings = Settings(database=database, url=_origin(url), admin_token=token)
    with listening(host, port) as listener:
        service = opened(settings)
        address = settings.url or f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        print(f"Serving {address} from {service.database.shown}")
        if token:
            print(f"Instructors sign in at {address}/sign-in with the value of GRADER_ADMIN_TOKEN.")
        elif sys.stdout.isatty():
            with service.database.session.begin() as db:
                link = address + sign_in_path(db, administrator(db))
            print(
                f"Instructor, sign in with this link. It works once, for {SIGN_IN.seconds // 60} minutes:\n  {link}"
            )
        else:  # Output that is no terminal is a log, and must hold no secret.
            own = "" if database == "grader.db" else " --database (as above)"
            print(
                f"Instructor, get your link to sign in by running this here: grader sign-in --url {address}{own}"
            )
        if token and len(token) < _SHORTEST_TOKEN:
            print(
                f"Warning: GRADER_ADMIN_TOKEN should have {_SHORTEST_TOKEN} characters or more.",
                file=sys.stderr,
            )
        sys.stdout.flush()
        service.database.engine.dispose()
        run(settings, listener, workers, proxy)


def sign_in(
    name: Annotated[
        str | None, typer.Argument(help="An instructor's name; the administrator if left out.")
    ] = None,
    database: DatabaseUrl = "grader.db",
    url: PublicUrl = None,
) -> None:
    """Print a link with which an instructor signs in to the service once."""
    _require_extra()
    from grader.service.accounts import administrator, instructor_named, sign_in_path
    from grader.service.storage.database import Database

    if "://" not in database and not os.access(database, os.F_OK):
        raise GraderError(
            f"{database}: there is no such file; run this where `grader serve` runs, or give --database"
        )
    store = Database(database)
    store.migrate()
    with store.session.begin() as db:
        path = sign_in_path(db, administrator(db) if name is None else instructor_named(db, name))
    store.engine.dispose()
    print((_origin(url) or "http://127.0.0.1:8000") + path)


def _origin(url: str | None) -> str | None:
    if url and not re.fullmatch(r"https?://[^/\s?#@]+/?", url):
        raise GraderError(
            "--url: expected a scheme and a host without a path, as in https://grader.example.edu"
        )
    return url.rstrip("/") if url else None


def _require_extra() -> None:
    if not all(map(find_spec, _NEEDED)):
        raise GraderError(
            'the service is not installed; in the project\'s folder, run: pip install ".[server]"'
        )
