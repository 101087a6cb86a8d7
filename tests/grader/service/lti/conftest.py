from functools import cache

import pytest

from grader.service.lti import keys
from tests.grader.service.lti.fake_lms import FakeLms
from tests.grader.service.lti.visitor import Visitor
from tests.grader.service.serving import served
from tests.grader.service.site import plan_with

_new_key = cache(keys._new_key)
_loaded_key = cache(keys.serialization.load_pem_private_key)


@pytest.fixture(autouse=True)
def one_key(monkeypatch):
    """Making a key for each test is slow, and so is checking it."""
    monkeypatch.setattr(keys, "_new_key", _new_key)
    monkeypatch.setattr(keys.serialization, "load_pem_private_key", _loaded_key)


class Switchboard:
    """Passes requests on to the LMS of the running test, since a server is slow to stop."""

    async def __call__(self, scope, receive, send):
        if scope["type"] == "http":
            await self.lms.app(scope, receive, send)


@pytest.fixture(scope="module")
def switchboard():
    with served(switchboard := Switchboard()) as switchboard.address:
        yield switchboard


@pytest.fixture
def lms(request, switchboard):
    """Canvas, unless a test asks for another."""
    switchboard.lms = FakeLms(getattr(request, "param", "canvas")).at(switchboard.address)
    return switchboard.lms


@pytest.fixture
def visitor(site, lms):
    lms.register(site)
    return Visitor(site, lms)


@pytest.fixture
def assignment(site, lms, visitor):
    """A published one in the LMS's course, whose roster has the students 001 and 002."""
    assignment, _ = site.course(plan=plan_with("truss-element"))
    lms.adopt(site, assignment.course_id)
    return assignment
