"""What all of an instructor's pages share."""

from starlette.requests import Request
from starlette.responses import HTMLResponse

from grader.service.access import form_token
from grader.service.rendering import page
from grader.service.storage.tables import Instructor


def screen(
    request: Request, instructor: Instructor, template: str, status: int = 200, **values: object
) -> HTMLResponse:
    """A page that extends teaching/base.html."""
    return page(template, status=status, instructor=instructor, form_token=form_token(request), **values)
