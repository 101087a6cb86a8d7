"""What all of an instructor's pages share."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated

from fastapi import Depends, Request
from starlette.responses import HTMLResponse, Response

from exercises.wording import DEFAULT_LANGUAGE
from grader.course.lms.spreadsheets import Cell, csv_text
from grader.errors import GraderError
from grader.service.access import AsInstructor, Db, form_token, own_assignment, own_course, service_of
from grader.service.rendering import page, see
from grader.service.storage.tables import Assignment, Course, Instructor
from grader.service.teaching.forms import Posted, local_time


def screen(
    request: Request, instructor: Instructor, template: str, status: int = 200, **values: object
) -> HTMLResponse:
    """A page that extends teaching/base.html."""
    return page(
        template, DEFAULT_LANGUAGE, status, instructor=instructor, form_token=form_token(request), **values
    )


class _Visit:
    """One request of an instructor. The page that it shows holds its `notes`, its fault and all that was typed."""

    def __init__(self, request: Request, db: Db, instructor: AsInstructor, form: Posted) -> None:
        self.request, self.db, self.instructor, self.form = request, db, instructor, form
        self.notes = ["Saved."] if "saved" in request.query_params else []
        self._fault = ""

    @property
    def url(self) -> str:
        return service_of(self.request).url(self.request)

    def course(self, course_id: int) -> Course:
        return own_course(self.db, self.instructor, course_id)

    def assignment(self, assignment_id: int) -> Assignment:
        return own_assignment(self.db, self.instructor, assignment_id)

    @contextmanager
    def trying(self) -> Iterator[None]:
        """Faulty input ends the block and undoes it. Show the form's page after it."""
        try:
            yield
        except GraderError as error:
            self.db.rollback()
            self._fault = str(error)

    def saved(self, path: str) -> Response:
        self.db.commit()
        return see(f"{path}?saved")

    def show(self, name: str, /, **values: object) -> Response:
        shared = {
            "fault": self._fault,
            "notes": self.notes,
            "typed": self.form.fields if self._fault else {},
            "local_time": local_time,
        }
        status = 422 if self._fault else 200
        return screen(self.request, self.instructor, f"teaching/{name}.html", status, **shared | values)


Visit = Annotated[_Visit, Depends(_Visit)]


def csv_download(name: str, rows: Iterable[Sequence[Cell]]) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(csv_text(rows), media_type="text/csv", headers=headers)
