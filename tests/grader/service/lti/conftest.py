import pytest

from tests.grader.service.lti.fake_lms import running_lms


@pytest.fixture
def lms(request):
    """Canvas, unless a test asks for another."""
    with running_lms(getattr(request, "param", "canvas")) as lms:
        yield lms
