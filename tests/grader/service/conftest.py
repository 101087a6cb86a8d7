import os
import secrets
import shutil

import pytest
from sqlalchemy import create_engine, make_url

from grader.service.storage.database import Database
from tests.grader.service.serving import served
from tests.grader.service.site import Site


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    """The address of an empty database of each kind."""
    if request.param == "sqlite":
        yield str(tmp_path / "grader.db")
        return
    if not (address := os.environ.get("GRADER_TEST_POSTGRESQL")):
        pytest.skip("needs a PostgreSQL server: set GRADER_TEST_POSTGRESQL to its URL")
    url, name = make_url(address), f"test_{secrets.token_hex(6)}"
    engine = create_engine(url.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT")
    with engine.connect() as server:
        server.exec_driver_sql(f"CREATE DATABASE {name}")
        yield url.set(database=name).render_as_string(hide_password=False)
        server.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
    engine.dispose()


@pytest.fixture(scope="session")
def migrated(tmp_path_factory):
    """An SQLite file with empty tables."""
    database = Database(str(path := tmp_path_factory.mktemp("migrated") / "grader.db"))
    database.migrate()
    database.engine.dispose()
    return path


@pytest.fixture
def site(migrated, tmp_path):
    """A service on SQLite."""
    yield (site := Site(str(shutil.copy(migrated, tmp_path))))
    site.close()


@pytest.fixture
def each_site(database):
    """A service on each kind of database."""
    yield (site := Site(database))
    site.close()


@pytest.fixture
def address(site):
    """Where `site` listens on loopback."""
    with served(site.app) as address:
        yield address


@pytest.fixture(scope="module")
def browser(request):
    """A module may give further flags as an indirect parameter."""
    if not (
        path := next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    ):
        pytest.skip("needs Chromium on the PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)  # A busy machine may need more than the usual five seconds.

    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-quic", *getattr(request, "param", ())]
        launched = playwright.chromium.launch(executable_path=path, args=flags)
        yield launched
        launched.close()
