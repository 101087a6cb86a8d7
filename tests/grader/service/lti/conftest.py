from functools import cache

import pytest

from grader.service.lti import keys
from tests.grader.service.lti.fake_lms import running_lms
from tests.grader.service.lti.visitor import Visitor
from tests.grader.service.site import plan_with

_new_key = cache(keys._new_key)


@pytest.fixture(autouse=True)
def one_key(monkeypatch):
    """Making a key for each test is slow."""
    monkeypatch.setattr(keys, "_new_key", _new_key)


@pytest.fixture
def lms(request):
    """Canvas, unless a test asks for another."""
    with running_lms(getattr(request, "param", "canvas")) as lms:
        yield lms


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
