"""Opens the database, and brings its tables up to date."""

import sqlite3
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.orm import Session, sessionmaker

from grader.errors import GraderError
from grader.service.storage.tables import Base, Secret

Stored = TypeVar("Stored", bound=Base)

CONNECTIONS = 12
_MIGRATION_LOCK = 0x67726164
_MIGRATING = Lock()  # Alembic keeps its context in globals.


class Database:
    def __init__(self, url: str) -> None:
        self.engine = _engine(_parsed(url))
        self.session = sessionmaker(self.engine, expire_on_commit=False)
        self._secrets: dict[str, str] = {}

    @property
    def shown(self) -> str:
        """The address without anything that may hold a password."""
        return self.engine.url.set(query={}).render_as_string(hide_password=True)

    def migrate(self) -> None:
        """Servers that start together take turns, and a failed migration changes nothing."""
        try:
            with _MIGRATING, self.engine.begin() as connection:
                if connection.dialect.name == "sqlite":
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                else:
                    connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})")
                command.upgrade(migrations(connection), "head")
        except DBAPIError as error:
            raise GraderError(f"{self.shown}: cannot be opened: {str(error.orig).splitlines()[0]}") from None
        except CommandError:
            raise GraderError(f"{self.shown}: was written by a later version; upgrade to open it") from None

    def secret(self, name: str, make: Callable[[], str]) -> str:
        """The secret of this name, which the first server to need it makes."""
        if name not in self._secrets:
            with self.session.begin() as db:
                found = db.get(Secret, name) or found_or_added(db, Secret, {"name": name}, value=make())
                self._secrets[name] = found.value
        return self._secrets[name]


def migrations(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent / "migrations").replace("%", "%%"))
    return config


def found_or_added(db: Session, table: type[Stored], unique: dict[str, Any], **rest: Any) -> Stored:
    """The row with these unique values. If two requests add it at once, both get the same one."""
    query = select(table).filter_by(**unique)
    if (found := db.scalar(query)) is not None:
        return found
    dialect = sqlite if db.get_bind().dialect.name == "sqlite" else postgresql
    db.execute(dialect.insert(table).values(**unique, **rest).on_conflict_do_nothing())
    return db.scalars(query).one()


def _parsed(text: str) -> URL:
    try:
        url = make_url(text if "://" in text else f"sqlite:///{text}")
    except (ArgumentError, ValueError):
        raise GraderError("--database: expected a file, or postgresql://user:password@host/name") from None
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise GraderError("--database: must be an SQLite file or a PostgreSQL database")
    return url.set(drivername="sqlite")


def _engine(url: URL) -> Engine:
    # Errors must not quote their parameters, which hold secrets and students' answers.
    options: dict[str, Any] = {"pool_size": CONNECTIONS, "max_overflow": CONNECTIONS, "hide_parameters": True}
    if url.drivername != "sqlite":
        return create_engine(url, pool_pre_ping=True, connect_args={"connect_timeout": 10}, **options)
    with suppress(OSError):
        Path(url.database or "").touch(mode=0o600)
    engine = create_engine(url, connect_args={"timeout": 30}, **options)
    event.listen(engine, "connect", _configure_sqlite)
    return engine


def _configure_sqlite(connection: sqlite3.Connection, _: object) -> None:
    with suppress(sqlite3.OperationalError):  # Another server is setting it at this moment.
        connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA foreign_keys = ON")
